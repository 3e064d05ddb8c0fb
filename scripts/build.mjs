// Bundles the extension, the server and the command line into dist/, beside CMake's standard modules.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { buildReference } from './help/build.mjs';
import { thirdPartyNotices } from './notices.mjs';
import { referenceRoot } from './reference.mjs';

/** These are started as they are. */
const PLAIN = {
  extension: 'client/src/extension.ts',
  'host-worker': 'server/src/host/worker/main.ts',
};
/** These go into dist/bundles, and a launcher in dist loads them through V8's code cache. */
const CACHED = {
  'analysis-worker': 'server/src/lsp/worker/main.ts',
};
/** These are small. What they `import()` becomes a cached bundle of its own, which is read only when it is needed. */
const DISPATCHERS = {
  'cmake-lens': 'server/src/cli/main.ts',
  server: 'server/src/lsp/main.ts',
  'run-process': 'server/src/lsp/run/process/main.ts',
};
/** What a run loads at its start, and the bundles that share that code. */
const RUN_CORE = 'server/src/cli/evaluate';
const RUNS = [RUN_CORE, 'server/src/lsp/run/process/evaluate'];
/** What a run loads through `require`, when it needs them. */
const ON_DEMAND = [
  'server/src/commands/files',
  'server/src/commands/build',
  'server/src/cli/configure',
  'server/src/cli/presets',
];

const inputs = [];
/** The source file of each bundle in dist/bundles, by its name. */
const bundles = {};

async function bundle(options) {
  const result = await build({
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
    // The CommonJS build of jsonc-parser hides its imports from a bundler.
    mainFields: ['module', 'main'],
    // Code that comes from the cache has no module loader of its own.
    supported: { 'dynamic-import': false },
    // Less to read at each start. Names stay, for stack traces and profiles.
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
    logLevel: 'warning',
    ...options,
  });
  inputs.push(...Object.keys(result.metafile.inputs));
  return result;
}

function bundleName(source) {
  return path.relative('server/src', source).replaceAll(path.sep, '-');
}

/** Replaces a source file by code that loads its bundle. */
const launchers = {
  name: 'launchers',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.|^server\// }, ({ kind, path: file, resolveDir }) => {
      if (kind !== 'dynamic-import' && !Object.values(CACHED).includes(path.posix.normalize(file))) return undefined;
      const source = path.resolve(resolveDir, file).replace(/\.ts$/, '');
      const name = bundleName(source);
      bundles[name] = source;
      return { path: name, namespace: 'launcher' };
    });
    onLoad({ filter: /./, namespace: 'launcher' }, ({ path: name }) => ({
      contents: `import { loadBundle } from './code-cache'; module.exports = loadBundle('${name}');`,
      resolveDir: 'server/src/host',
    }));
  },
};

/** The formatter of jsonc-parser fills tables as it loads. We never call it, so it can be left out. */
const withoutJsonFormatter = {
  name: 'without-json-formatter',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/(?:impl\/)?(?:format|edit|string-intern)$/ }, ({ path: file, resolveDir }) =>
      resolveDir.includes('jsonc-parser')
        ? { path: path.resolve(resolveDir, `${file}.js`), sideEffects: false }
        : undefined,
    );
  },
};

/** Code goes into a file for each set of entries that reach it. All reach the whole core, so that it is one file. */
const sharedCore = {
  name: 'shared-core',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^\.|^server\// }, ({ kind, path: file, resolveDir }) => {
      if (kind === 'entry-point') return { path: file, namespace: 'entry' };
      if (kind !== 'require-call' || resolveDir.includes('node_modules')) return undefined;
      const name = bundleName(path.resolve(resolveDir, file));
      if (!ON_DEMAND.map(bundleName).includes(name)) throw new Error(`${file} is required, but not in ON_DEMAND`);
      return { path: `./${name}.js`, external: true };
    });
    onLoad({ filter: /./, namespace: 'entry' }, ({ path: file }) => ({
      contents: `import './${RUN_CORE}'; export * from './${path.posix.normalize(file)}';`,
      resolveDir: '.',
    }));
  },
};

const IN_BUNDLES = { outdir: 'dist/bundles', write: false, minify: true };

/** esbuild shares code only among ES modules, and V8's cache is for scripts. */
async function runBundles() {
  const { outputFiles } = await bundle({
    ...IN_BUNDLES,
    entryPoints: Object.fromEntries([...RUNS, ...ON_DEMAND].map((source) => [bundleName(source), source])),
    format: 'esm',
    splitting: true,
    plugins: [sharedCore, withoutJsonFormatter],
  });
  const options = { format: 'cjs', minify: true, lineLimit: 200, target: 'node20', banner: '"use strict";' };
  const toScript = async (text) => (await transform(withPlainExports(text), options)).code;
  return Promise.all(outputFiles.map(async (file) => ({ path: file.path, text: await toScript(file.text) })));
}

/** esbuild would make a getter of each export, which is slower to define and to use. */
function withPlainExports(module) {
  const plain = (_, list) => `module.exports={${list.replace(/([\w$]+)\s+as\s+([\w$]+)/g, '$2:$1')}};`;
  return module.replace(/export\s*\{([\w$\s,]*)\};\s*$/, plain);
}

async function buildCode() {
  await bundle({ entryPoints: PLAIN });
  await bundle({ entryPoints: { ...CACHED, ...DISPATCHERS }, plugins: [launchers] });
  for (const source of RUNS) delete bundles[bundleName(source)];
  const { outputFiles } = await bundle({ ...IN_BUNDLES, entryPoints: bundles, plugins: [withoutJsonFormatter] });
  mkdirSync('dist/bundles', { recursive: true });
  const current = [...outputFiles, ...(await runBundles())].map(({ path: file, text: code }) => {
    // A bundle is read as ASCII. esbuild escapes other characters everywhere but in regular expressions.
    const text = code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
    const hash = createHash('sha256').update(text).digest('hex').slice(0, 16);
    writeFileSync(file, `(function (exports, require, module, __filename, __dirname) {${text}})\n// ${hash}\n`);
    return { name: path.basename(file), hash };
  });
  for (const file of readdirSync('dist/bundles')) {
    const isCurrent = current.some(({ name, hash }) => file === name || file.startsWith(`${name}.${hash}`));
    if (!isCurrent) rmSync(path.join('dist/bundles', file), { force: true });
  }
}

function copyModules() {
  // It is copied last, so it shows that the rest is there.
  if (existsSync('dist/cmake/LICENSE.rst')) return;
  for (const folder of ['Modules', 'Templates']) {
    cpSync(path.join(referenceRoot, folder), path.join('dist/cmake', folder), { recursive: true });
  }
  cpSync(path.join(referenceRoot, '../../doc', path.basename(referenceRoot), 'LICENSE.rst'), 'dist/cmake/LICENSE.rst');
}

await buildCode();
copyModules();
buildReference(referenceRoot, 'dist/reference');
writeFileSync('dist/ThirdPartyNotices.txt', thirdPartyNotices(inputs, readFileSync('dist/cmake/LICENSE.rst', 'utf8')));

// Bundles the product's code with esbuild. docs/development.md describes the files that this writes.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { compileFunction } from 'node:vm';
import { build, context } from 'esbuild';

const EXTENSION = { extension: 'client/src/extension.ts' };
/** The scripts of the webviews. They use nothing of Node. */
const PAGES = { 'link-graph': 'client/webview/link-graph.ts', profile: 'client/webview/profile.ts' };
const THREADS = {
  'host-worker': 'server/src/host/worker/main.ts',
  'profile-worker': 'server/src/engine/run/profile/worker.ts',
};
/** Small programs that load their real code with `import()`. In a release, each such import is a cached bundle. */
const LAUNCHERS = {
  'cmake-lens': 'server/src/cli/main.ts',
  server: 'server/src/lsp/main.ts',
  'analysis-worker': 'server/src/lsp/worker/launch.ts',
  'run-process': 'server/src/engine/run/process/main.ts',
  'debug-process': 'server/src/debug/debuggee/main.ts',
};

const COMMON = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  // The CommonJS build of jsonc-parser hides its imports from a bundler.
  mainFields: ['module', 'main'],
  // Code that comes from the cache has no module loader of its own.
  supported: { 'dynamic-import': false },
  logLevel: 'warning',
};
const RELEASE = { ...COMMON, minifyWhitespace: true, lineLimit: 200, metafile: true };
/** A page's style sheet is in media/ and follows the editor's theme, so those of libraries are left out. */
const FOR_BROWSER = { platform: 'browser', target: 'es2023', format: 'iife', loader: { '.css': 'empty' } };

/** Turns each `import()` into a call of `loadBundle`, and adds the imported file to `sources` by its bundle's name. */
function importFromCache(sources) {
  return {
    name: 'import-from-cache',
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^\./ }, ({ kind, path: file, resolveDir }) => {
        if (kind !== 'dynamic-import') return undefined;
        const source = path.resolve(resolveDir, file);
        const name = path.relative('server/src', source).replaceAll(path.sep, '-');
        sources[name] = source;
        return { path: name, namespace: 'cached' };
      });
      onLoad({ filter: /./, namespace: 'cached' }, ({ path: name }) => ({
        contents: `import { loadBundle } from './code-cache'; module.exports = loadBundle('${name}');`,
        resolveDir: 'server/src/host',
      }));
    },
  };
}

/** Runs each `*.precomputed.ts` now, and bundles its exports as JSON in place of its code and all that it imports. */
const precompute = {
  name: 'precompute',
  setup({ onLoad }) {
    onLoad({ filter: /\.precomputed\.ts$/ }, async ({ path: file }) => {
      const { outputFiles } = await build({ ...COMMON, entryPoints: [file], write: false });
      const module = { exports: {} };
      compileFunction(outputFiles[0].text, ['module', 'require'])(module, createRequire(file));
      return { contents: JSON.stringify(module.exports), loader: 'json' };
    });
  },
};

/** Cached bundles are read as ASCII. esbuild escapes other characters everywhere but in regular expressions. */
function escapeNonAscii(code) {
  return code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Writes the bundles in the form that host/code-cache.ts loads, and removes older ones with their caches. */
function writeCachedBundles(outputFiles) {
  mkdirSync('dist/bundles', { recursive: true });
  const written = outputFiles.map(({ path: file, text }) => {
    const code = escapeNonAscii(text);
    const hash = createHash('sha256').update(code).digest('hex').slice(0, 16);
    writeFileSync(file, `(function (exports, require, module, __filename, __dirname) {${code}})\n// ${hash}\n`);
    return { name: path.basename(file), hash };
  });
  for (const file of readdirSync('dist/bundles')) {
    const isCurrent = written.some(({ name, hash }) => file === name || file.startsWith(`${name}.${hash}`));
    if (!isCurrent) rmSync(path.join('dist/bundles', file), { force: true });
  }
}

/** Builds the code that is shipped. Returns the paths of the source files that went into it. */
export async function buildRelease() {
  for (const file of ['dist/development', 'dist/extension.js.map']) rmSync(file, { recursive: true, force: true });
  const sources = {};
  const results = [
    await build({ ...RELEASE, entryPoints: { ...EXTENSION, ...THREADS } }),
    await build({ ...RELEASE, ...FOR_BROWSER, entryPoints: PAGES }),
    await build({ ...RELEASE, entryPoints: LAUNCHERS, plugins: [importFromCache(sources)] }),
    await build({
      ...RELEASE,
      entryPoints: sources,
      outdir: 'dist/bundles',
      minify: true,
      write: false,
      plugins: [precompute],
    }),
  ];
  writeCachedBundles(results.at(-1).outputFiles);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/** Node maps the stack traces of only those files that it loads after source maps were switched on. */
function writeSourceMapLauncher(name) {
  const lines = ['#!/usr/bin/env node', 'process.setSourceMapsEnabled(true);', `require('./development/${name}.js');`];
  writeFileSync(`dist/${name}.js`, `${lines.join('\n')}\n`, { mode: 0o755 });
}

/** The problem matcher in .vscode/tasks.json reads these lines. */
const announceBuilds = {
  name: 'announce-builds',
  setup({ onStart, onEnd }) {
    onStart(() => console.log('Build started'));
    onEnd(({ errors }) => {
      for (const { location, text } of errors) {
        if (location) console.log(`${location.file}:${location.line}:${location.column + 1}: error: ${text}`);
      }
      console.log(errors.length > 0 ? 'Build finished with errors' : 'Build finished');
    });
  },
};

/** Builds one readable file with a source map for each program. With `watch`, builds again after each change. */
export async function buildForDevelopment({ watch }) {
  const programs = Object.entries({ ...LAUNCHERS, ...THREADS });
  const options = {
    ...COMMON,
    entryPoints: {
      ...EXTENSION,
      ...Object.fromEntries(programs.map(([name, source]) => [`development/${name}`, source])),
    },
    sourcemap: true,
    // The programs find each other and CMake's modules in dist, which is one folder above their files.
    define: { __dirname: 'distFolder' },
    banner: { js: `"use strict"; const distFolder = ${JSON.stringify(path.resolve('dist'))};` },
  };
  mkdirSync('dist', { recursive: true });
  for (const [name] of programs) writeSourceMapLauncher(name);
  const pages = { ...COMMON, ...FOR_BROWSER, entryPoints: PAGES, sourcemap: 'inline' };
  if (watch) {
    await (await context(pages)).watch();
    await (await context({ ...options, plugins: [announceBuilds] })).watch();
  } else {
    await Promise.all([build(options), build(pages)]);
  }
}

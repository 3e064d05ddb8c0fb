// Bundles the extension and the command line into dist/, beside CMake's standard modules.
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { buildReference } from './help/build.mjs';
import { referenceRoot } from './reference.mjs';

const entryPoints = {
  'cmake-lens': 'server/src/cli/main.ts',
  'host-worker': 'server/src/host/worker/main.ts',
  'run-process': 'server/src/lsp/run/process/main.ts',
  server: 'server/src/lsp/main.ts',
  'analysis-worker': 'server/src/lsp/worker/main.ts',
  extension: 'client/src/extension.ts',
};

await build({
  entryPoints: Object.fromEntries(Object.entries(entryPoints).filter(([, file]) => existsSync(file))),
  // The CommonJS build of jsonc-parser hides its imports from a bundler.
  mainFields: ['module', 'main'],
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  logLevel: 'warning',
});

if (!existsSync('dist/cmake/Modules')) {
  for (const folder of ['Modules', 'Templates']) {
    cpSync(path.join(referenceRoot, folder), path.join('dist/cmake', folder), { recursive: true });
  }
  cpSync(path.join(referenceRoot, '../../doc', path.basename(referenceRoot), 'LICENSE.rst'), 'dist/cmake/LICENSE.rst');
}

buildReference(referenceRoot, 'dist/reference');

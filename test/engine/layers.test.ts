import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';

const IMPORTS = [
  ['cli/main.ts', '../engine', true],
  ['cli/main.ts', '../debug/main', true],
  ['cli/main.ts', '../lsp/server', false],
  ['lsp/server.ts', '../cli/output', false],
  ['debug/main.ts', '../lsp/main', false],
  ['engine/run/plan.ts', '../../host/disk', true],
  ['engine/run/plan.ts', '../../lsp/services', false],
  ['features/trace.ts', '../engine', false],
  ['analysis/visit.ts', '../generate/expressions', true],
  ['analysis/visit.ts', '../host/disk', false],
  ['commands/index.ts', '../generate', false],
  ['project/model/index.ts', '../../commands', false],
  ['interpreter/sub/file.ts', '../host', true],
  ['interpreter/file.ts', '../host', false],
  ['host/real.ts', '../project/toolchain', true],
  ['host/real.ts', '../commands', false],
  ['syntax/tree.ts', '../settings', true],
  ['newcomer/file.ts', '../syntax/tree', false],
];

test('the linter allows only the imports that point down the list of layers', async () => {
  const { layerViolation } = await import(pathToFileURL('scripts/lint-layers.mjs').href);
  const isAllowed = (file, specifier) => layerViolation(path.resolve('server/src', file), specifier) === undefined;
  assert.deepEqual(
    IMPORTS.map(([file, specifier]) => [file, specifier, isAllowed(file, specifier)]),
    IMPORTS,
  );
});

import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { scratchFolder } from '../support/differential';

test('a stack trace of the development build names the TypeScript file and line', () => {
  // It is built in another folder, because the other tests are using dist.
  const cwd = scratchFolder({ 'fault.cjs': 'process.exit = () => { throw new Error("fault"); };' });
  for (const folder of ['client', 'server']) symlinkSync(path.resolve(folder), path.join(cwd, folder), 'junction');
  const bundles = JSON.stringify(pathToFileURL('scripts/bundles.mjs'));
  execFileSync(process.execPath, ['-e', `import(${bundles}).then((it) => it.buildForDevelopment({}))`], { cwd });

  const args = ['--require', './fault.cjs', 'dist/cmake-lens.js', '--version'];
  const { stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  const [, file, line] = /\(([^()]+\.ts):(\d+):\d+\)/.exec(stderr) ?? assert.fail(stderr);
  assert.match(readFileSync(file, 'utf8').split('\n')[line - 1], /process\.exit\(/);
});

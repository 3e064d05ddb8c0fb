// `cmake-lens check --platform`, `check --all-presets` and `diff`, as built.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { product, scratchFolder } from '../support/differential';
import { PROJECT } from '../support/fixture';

const onMac = { type: 'equals', lhs: '${hostSystemName}', rhs: 'Darwin' };
const root = scratchFolder({
  'CMakeLists.txt': `${PROJECT}option(DOCS "Docs" OFF)
option(BROKEN "Broken" OFF)
if(DOCS)
  add_custom_target(docs)
endif()
if(BROKEN OR APPLE)
  message(SEND_ERROR "broken")
endif()
`,
  'CMakePresets.json': JSON.stringify({
    version: 3,
    configurePresets: [
      { name: 'docs', cacheVariables: { DOCS: 'ON' } },
      { name: 'broken', cacheVariables: { BROKEN: 'ON' } },
      { name: 'mac', condition: onMac },
      { name: 'base', hidden: true },
    ],
  }),
});
const skip = process.platform === 'darwin';

function run(...args) {
  return spawnSync(process.execPath, [product, ...args, '--cmake', referenceCMake], { cwd: root, encoding: 'utf8' });
}

test('check --platform checks the branches of that platform', () => {
  assert.deepEqual(
    ['macos', 'windows'].map((name) => run('check', '--platform', name).status),
    [1, 0],
  );
});

test('check --all-presets covers each preset, and names those that have a problem', { skip }, () => {
  const { status, stdout } = run('check', '--all-presets');
  assert.equal(status, 1);
  assert.match(
    stdout,
    /With the presets broken, mac\n\nPresets: docs, broken, mac \(as on macOS\)\nChecked 1 file: 1 error/,
  );
  const found = JSON.parse(run('check', '--all-presets', '--platform', 'windows', '--json').stdout);
  assert.deepEqual(
    found.map(({ presets }) => presets),
    [['broken']],
  );
});

test('diff prints what a definition changes, and writes nothing', () => {
  const { status, stdout } = run('diff', '-DDOCS=ON');
  assert.equal(
    stdout,
    'Targets\n  + docs (custom target)\n\nOptions\n  - DOCS=OFF\n  + DOCS=ON\n\nDifferences: 1 target, 1 option.\n',
  );
  assert.equal(status, 0);
  assert.deepEqual(readdirSync(root).sort(), ['CMakeLists.txt', 'CMakePresets.json']);
});

test('with -D a preset holds on both sides, and without it is the change', { skip }, () => {
  const same = run('diff', '--preset', 'docs', '-DDOCS=ON', '--exit-code');
  assert.deepEqual([same.status, same.stdout], [0, 'Nothing differs.\n']);
  const { status, stdout } = run('diff', '--from-preset', 'docs', '--preset', 'broken', '--json', '--exit-code');
  const { targets, problems } = JSON.parse(stdout);
  assert.deepEqual([status, targets[0].change, targets[0].name], [1, 'removed', 'docs']);
  assert.deepEqual(problems, [
    { change: 'added', value: 'error: broken', location: { file: 'CMakeLists.txt', line: 9 } },
  ]);
});

test('bad usage is explained', () => {
  for (const [args, message] of [
    [['diff'], /Give a change/],
    [['diff', '--preset', 'base'], /it is hidden/],
    [['check', '--platform', 'amiga'], /must be one of host, linux, windows, macos/],
    [['check', '--platform', 'windows', '-B', '.'], /describes this machine/],
    [['check', '--all-presets', '--preset', 'docs'], /does not go with/],
  ]) {
    const { status, stderr } = run(...args);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

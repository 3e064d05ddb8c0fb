// Which CMake judges the presets, version 12 and later versions of their format, and files that cannot be read.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { product, scratchFolder } from '../support/differential';
import { analyse, PROJECT } from '../support/fixture';
import { valuesIn } from '../support/hover';
import { problemsIn, release, runWith } from '../support/newer-cmake';

const [old, current, future] = ['3.25.1', '4.4.2', '9.1.0'].map((version) => release(version));
const LIST = `${PROJECT}message("X=\${‸X}")`;
const presets = (version, fields, root = {}) =>
  JSON.stringify(
    { version, ...root, configurePresets: [{ name: 'p', binaryDir: 'out', cacheVariables: { X: 'set' }, ...fields }] },
    undefined,
    1,
  );
const project = (text, others = {}) => ({ 'CMakeLists.txt': LIST, 'CMakePresets.json': text, ...others });
const onDisk = (files) => ({ ...files, 'CMakeLists.txt': files['CMakeLists.txt'].replace('‸', '') });

function lens(root, args, env = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [product, ...args], {
    cwd: root,
    env: { ...process.env, ...env },
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr };
}

test("the build folder's CMake judges the presets, not an older one on PATH", () => {
  const root = scratchFolder(onDisk(project(presets(8))));
  const env = { PATH: `${old.replace(/\/cmake$/, '')}:${process.env.PATH}`, CMAKE_LENS_CMAKE: undefined };
  assert.match(lens(root, ['check', '--preset=p'], env).output, /CMakePresets\.json:2: Unrecognized "version" 8/);
  assert.equal(spawnSync(referenceCMake, ['--preset=p'], { cwd: root }).status, 0);
  for (const args of [['check', '--preset=p'], ['check', '--preset=p', '--trust'], ['check']]) {
    assert.match(lens(root, args, env).output, /no problems/, args.join(' '));
  }
  assert.match(lens(root, ['--preset=p'], env).output, /X=set/);
});

test('version 12 needs CMake 4.4, and renames dev to author', () => {
  const errorWith = (cmake, text) => runWith(cmake, onDisk(project(text)), ['--list-presets']).stderr;
  assert.equal(errorWith(current, presets(12, { warnings: { author: false }, errors: { unusedCli: true } })), '');
  assert.match(errorWith(referenceCMake, presets(12)), /Unrecognized "version" 12/);
  assert.match(errorWith(current, presets(13)), /Unrecognized "version" 13: must be >=1 and <=12/);
  assert.match(errorWith(current, presets(12, { warnings: { dev: false } })), /11 or lower for warnings\.dev/);
  assert.match(errorWith(current, presets(11, { warnings: { policy: false } })), /12 or higher for warnings\.policy/);
  assert.match(errorWith(current, presets(12, { warnings: { policy: false }, errors: { policy: true } })), /Invalid/);
});

test("a preset's warnings give the diagnostics their actions", () => {
  const files = {
    'CMakeLists.txt': `${PROJECT}cmake_diagnostic(GET CMD_POLICY P)\ncmake_diagnostic(GET CMD_EXPERIMENTAL E)\nset(X \${P}/\${E})\nmessage(\${‸X})`,
    'CMakePresets.json': presets(12, { cacheVariables: {}, warnings: { author: false, policy: true } }),
  };
  assert.deepEqual(valuesIn(files, { cmakePath: current, preset: 'p' }), ['WARN/IGNORE']);
  assert.equal(runWith(current, onDisk(files), ['--preset=p']).stderr, 'WARN/IGNORE\n');
});

test('from version 12 on, ${fileDir} is the folder of the file that it is written in', () => {
  const valueWith = (version) => {
    const base = { name: 'base', hidden: true, cacheVariables: { X: '${fileDir}' } };
    const files = project(presets(12, { inherits: 'base', cacheVariables: {} }, { include: ['sub/base.json'] }), {
      'sub/base.json': JSON.stringify({ version, configurePresets: [base] }),
    });
    return valuesIn(files, { cmakePath: current, preset: 'p' })[0];
  };
  assert.deepEqual([11, 12].map(valueWith), ['<root>', '<root>/sub']);
});

test('--presets-file replaces the two files from CMake 4.4 on', () => {
  const files = onDisk(project('broken', { 'other.json': presets(10) }));
  const args = ['--preset=p', '--presets-file', 'other.json'];
  assert.equal(runWith(current, files, args).stderr, 'X=set\n');
  assert.match(runWith(referenceCMake, files, args).stderr, /Unknown argument --presets-file/);
});

for (const [name, text] of Object.entries({
  version: presets(40),
  field: presets(12, { novelty: true }),
  'field of a later version': presets(40, { warnings: { novelty: true } }, { dreamPresets: [] }),
  condition: presets(40, { condition: { type: 'not', condition: { type: 'rhymes' } } }),
  value: presets(12, { toolset: { strategy: 'novel' } }),
})) {
  test(`with a newer CMake, an unknown ${name} gives one notice and the preset is used`, () => {
    const files = project(text);
    assert.deepEqual(valuesIn(files, { cmakePath: future, preset: 'p' }), ['set']);
    assert.match(problemsIn(files, future).join('|'), /^1: 3 newer-cmake: [^|]* at CMakePresets\.json:\d+,[^|]*$/);
    assert.deepEqual(analyse(files, { cmakePath: future }).diagnostics('CMakePresets.json'), []);
    const { status, stderr } = runWith(future, onDisk(files), ['--preset=p']);
    assert.equal(status, 0);
    assert.match(stderr, /^CMake Warning:\n {2}CMake 9\.1\.0 is newer[^]*\nX=set\n$/);
  });
}

test('a later version that we cannot make sense of is no error', () => {
  for (const text of [presets(40, { binaryDir: { per: 'config' } }), presets(40, { binaryDir: '${novelty}' })]) {
    assert.deepEqual(analyse(project(text), { cmakePath: future }).diagnostics('CMakePresets.json'), []);
    assert.match(problemsIn(project(text), future).join('|'), /^1: 3 newer-cmake: [^|]*$/);
  }
});

for (const [name, content, cause] of [
  ['broken', '{\n"version": 3\n"configurePresets": []\n}', /CMakePresets\.json:3: Missing ',' or '}'/],
  ['UTF-16', Buffer.from(`\ufeff${presets(3)}`, 'utf16le'), /CMakePresets\.json:1: The file is saved as UTF-16/],
  ['big-endian', Buffer.from(presets(3), 'utf16le').swap16(), /CMakePresets\.json:1: The file is saved as UTF-16/],
]) {
  test(`a ${name} presets file is named with the line and the cause`, () => {
    const root = scratchFolder(onDisk(project('')));
    writeFileSync(`${root}/CMakePresets.json`, content);
    assert.equal(spawnSync(referenceCMake, ['--preset=p'], { cwd: root }).status, 1);
    for (const args of [[], ['check'], ['explain', 'X', '--at=CMakeLists.txt:3']]) {
      const { status, output } = lens(root, [...args, '--preset=p'], { CMAKE_LENS_CMAKE: referenceCMake });
      assert.notEqual(status, 0);
      assert.match(output, cause);
    }
    const { diagnostics } = analyse(project(content.toString('latin1')), { preset: 'p' });
    assert.match(diagnostics().find(({ code }) => code === 'configuration').message, cause);
    assert.equal(diagnostics('CMakePresets.json').length, 1);
  });
}

test('a hidden preset is refused with that reason', () => {
  const { diagnostics } = analyse(project(presets(3, { hidden: true })), { preset: 'p' });
  assert.match(diagnostics().find(({ code }) => code === 'configuration').message, /cannot be used: it is hidden/);
});

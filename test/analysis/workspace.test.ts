import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { realpathSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { configurations } from '../../server/src/features/configurations';
import { hover } from '../../server/src/features/hover';
import { valueAt } from '../../server/src/features/value-at';
import { writeFiles } from '../support/differential';
import { analyse, PROJECT } from '../support/fixture';
import { shortly, valuesIn } from '../support/hover';
import { hasOldCMake, OLD_CMAKE } from '../support/old-cmake';

const READ = 'message("${‸A}")';
const valueOf = (fixture) => fixture.tidy(shortly(valueAt(fixture.context, fixture.position)));

function check(title, files, expected, settings = {}) {
  test(title, () => assert.deepEqual(valuesIn(files, settings), [expected]));
}

check(
  'a subdirectory sees its parent',
  { 'CMakeLists.txt': `${PROJECT}set(A 1)\nadd_subdirectory(a/b)`, 'a/b/CMakeLists.txt': READ },
  '1',
);
check(
  'so does one with a project() of its own',
  { 'CMakeLists.txt': `${PROJECT}set(A 1)\nadd_subdirectory(a)`, 'a/CMakeLists.txt': PROJECT + READ },
  '1',
);
check(
  'a project below another that does not add it stands alone',
  { 'CMakeLists.txt': `${PROJECT}set(A 1)`, 'a/CMakeLists.txt': `${PROJECT}set(A 2)\n${READ}` },
  '2',
);
check(
  'a file that is included from many places',
  { 'CMakeLists.txt': `${PROJECT}foreach(A 1 2)\ninclude(m.cmake)\nendforeach()`, 'm.cmake': READ },
  '1 | 2',
);
check(
  'a module beside the project that includes it',
  { 'app/CMakeLists.txt': `${PROJECT}set(A 1)\ninclude(../common/m.cmake)`, 'common/m.cmake': READ },
  '1',
);
check(
  'a script that no project reaches',
  { 'CMakeLists.txt': `${PROJECT}set(A 1)`, 'run.cmake': `set(A "\${A}\${CMAKE_SCRIPT_MODE_FILE}")\n${READ}` },
  '<root>/run.cmake',
);
check(
  'two projects side by side',
  { 'a/CMakeLists.txt': `${PROJECT}set(A 1)`, 'b/CMakeLists.txt': `${PROJECT}set(A 2)\n${READ}` },
  '2',
);
check(
  'spaces and other letters in paths',
  {
    'my prøject/CMakeLists.txt': `${PROJECT}add_subdirectory("漢 字")`,
    'my prøject/漢 字/CMakeLists.txt': `set(A \${CMAKE_CURRENT_SOURCE_DIR})\n${READ}`,
  },
  '<root>/my prøject/漢 字',
);
check('a definition from the settings', { 'CMakeLists.txt': `${PROJECT}option(A "" OFF)\n${READ}` }, 'ON', {
  definitions: { 'A:BOOL': true },
});
check(
  'the bundled modules',
  { 'CMakeLists.txt': `${PROJECT}include(CMakeDependentOption)\ncmake_dependent_option(A "" ON TRUE OFF)\n${READ}` },
  'ON',
  { cmakePath: 'none' },
);
check(
  'the compiler is unknown without CMake',
  { 'CMakeLists.txt': `project(P C)\nset(A "\${CMAKE_C_COMPILER_ID}")\n${READ}` },
  '<unknown>',
  { cmakePath: 'none' },
);

test('unsaved text, closing without saving, and changes on disk', () => {
  const fixture = analyse({
    'CMakeLists.txt': `${PROJECT}include(m.cmake OPTIONAL)\n${READ}`,
    'm.cmake': 'set(A saved)',
  });
  const { engine, uriOf, root } = fixture;
  assert.equal(valueOf(fixture), 'saved');
  engine.setText(uriOf('m.cmake'), 'set(A unsaved)');
  assert.equal(valueOf(fixture), 'unsaved');
  engine.setText(uriOf('m.cmake'), undefined);
  assert.equal(valueOf(fixture), 'saved');
  writeFiles(root, { 'm.cmake': 'set(A other)' });
  assert.equal(engine.changedOnDisk([uriOf('m.cmake')]), true);
  assert.equal(valueOf(fixture), 'other');
  rmSync(path.join(root, 'm.cmake'));
  assert.equal(engine.revalidate(), true);
  assert.equal(valueOf(fixture), '<unset>');
});

test('a file that the project reaches through a link', { skip: process.platform === 'win32' }, () => {
  const fixture = analyse({
    'CMakeLists.txt': `${PROJECT}set(B 1)\ninclude(link/m.cmake)`,
    'real/m.cmake': `set(A \${B}x)\n${READ}`,
  });
  symlinkSync('real', path.join(fixture.root, 'link'));
  assert.equal(valueOf(fixture), '1x');
  fixture.engine.setText(fixture.uri, 'set(A ${B}y)\nmessage("${A}")');
  assert.equal(valueOf(fixture), '1y');
});

test('the CMake that made the build folder supplies the version, trusted or not', () => {
  for (const trusted of [true, false]) {
    const fixture = analyse(
      { 'CMakeLists.txt': `${PROJECT}set(A \${CMAKE_VERSION} \${CMAKE_COMMAND})\n${READ}` },
      { cmakePath: '', trusted },
    );
    execFileSync(referenceCMake, ['-S', '.', '-B', 'build'], { cwd: fixture.root });
    assert.equal(valueOf(fixture), `4.3.1;${realpathSync(referenceCMake)}`);
  }
});

test('a nearby build folder is found once it is configured, and the hover says so', () => {
  const fixture = analyse({ 'CMakeLists.txt': `${PROJECT}option(A "" OFF)\n${READ}` });
  assert.equal(valueOf(fixture), 'OFF');
  execFileSync(referenceCMake, ['-S', '.', '-B', 'out/build/debug', '-DA=ON'], { cwd: fixture.root });
  fixture.engine.revalidate();
  assert.equal(valueOf(fixture), 'ON');
  assert.match(hover(fixture.context, fixture.position).contents.value, /read from the build folder’s CMakeCache\.txt/);
  const { buildDirectory, buildDirectorySource, configured } = configurations(fixture.context);
  assert.deepEqual(
    [fixture.tidy(buildDirectory), buildDirectorySource, configured],
    ['<root>/out/build/debug', 'nearby', true],
  );
});

check(
  'another project’s cache is not used',
  {
    'CMakeLists.txt': PROJECT + READ,
    'build/CMakeCache.txt': 'A:STRING=1\nCMAKE_HOME_DIRECTORY:INTERNAL=/elsewhere\n',
  },
  '<unset>',
  { buildDirectory: 'build' },
);

const PRESETS = JSON.stringify({
  version: 6,
  configurePresets: [
    { name: 'base', hidden: true, binaryDir: 'out/${presetName}', environment: { E: 'env' } },
    { name: 'one', inherits: 'base', cacheVariables: { B: '1' } },
    { name: 'two', inherits: 'base', cacheVariables: { B: '2' } },
  ],
});

test('switching the preset changes the values', () => {
  const fixture = analyse(
    {
      'CMakeLists.txt': `${PROJECT}set(A "\${B} $ENV{E} \${CMAKE_BINARY_DIR}")\n${READ}`,
      'CMakePresets.json': PRESETS,
    },
    { preset: 'one' },
  );
  const { project, presets } = configurations(fixture.context);
  assert.deepEqual(
    presets.map(({ name }) => name),
    ['one', 'two'],
  );
  assert.equal(valueOf(fixture), '1 env <root>/out/one');
  fixture.engine.select({ project, preset: 'two' });
  assert.equal(valueOf(fixture), '2 env <root>/out/two');
  fixture.engine.select({ project, preset: null, cmakeToolsBuildDirectory: path.join(fixture.root, 'tools') });
  assert.equal(valueOf(fixture), '  <root>/tools');
});

for (const [name, content, settings] of [
  ['build/CMakeCache.txt', 'A:STRING=cached\n\0\0garbage\n', { buildDirectory: 'build' }],
  ['CMakePresets.json', '{ "version": 6,\n oops', {}],
]) {
  test(`a damaged ${name} is named, and analysis goes on without it`, () => {
    const fixture = analyse(
      { 'CMakeLists.txt': `${PROJECT}set(A own CACHE STRING "")\n${READ}`, [name]: content },
      settings,
    );
    assert.equal(valueOf(fixture), 'own');
    assert.deepEqual(
      fixture.diagnostics(name).map(({ code, range }) => [code, range.start.line]),
      [['configuration', 1]],
    );
  });
}

for (const cmakePath of hasOldCMake ? [referenceCMake, OLD_CMAKE] : [referenceCMake]) {
  const text =
    'cmake_minimum_required(VERSION 3.20)\nproject(P C)\nset(A 1)\ninclude(CheckTypeSize)\ncheck_type_size(int SIZE)\n';
  check(
    `a size check leaves other variables alone, with ${path.dirname(cmakePath) === '/usr/bin' ? 'the system’s' : 'the reference'} CMake`,
    { 'CMakeLists.txt': `${text}set(A "\${A}\${B}")\n${READ}` },
    '1',
    { cmakePath },
  );
}

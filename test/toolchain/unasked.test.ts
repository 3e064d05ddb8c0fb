// What CMake does without being asked: the project() that it makes up, PreLoad.cmake, and defaults from the environment.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { seedScratchFolder } from '../../server/src/engine/run/process/seed';
import { valueAt } from '../../server/src/features/value-at';
import { scratchFolder } from '../support/differential';
import { analyse } from '../support/fixture';
import { needsOldCMake, OLD_CMAKE } from '../support/old-cmake';
import { MINIMUM, ours, sameRuns, valuesAfter } from './support';

const linux = { skip: process.platform !== 'linux' };
const SHOW_PROJECT = 'message("${PROJECT_NAME} ${CMAKE_CXX_COMPILER_ID}")';

test('an empty CMakeLists.txt', () => void sameRuns(''));
test('a CMakeLists.txt without project()', () => void sameRuns(MINIMUM + SHOW_PROJECT));

test('CMake 3 makes up a project() too', needsOldCMake, () => {
  const root = scratchFolder({ 'CMakeLists.txt': MINIMUM + SHOW_PROJECT });
  const { status, stderr } = ours(root, ['-DPROJECT_VERSION=1'], { CMAKE_LENS_CMAKE: OLD_CMAKE });
  assert.equal(status, 0);
  assert.match(stderr, /^Project \w+$/m);
  assert.doesNotMatch(stderr, /CMP0048/);
});

test('analysis has only warnings for a file without project()', linux, () => {
  for (const text of ['', '# soon\n', 'add_library(a INTERFACE)\n']) {
    const problems = analyse({ 'CMakeLists.txt': text }).diagnostics();
    assert.match(problems[0].message, /^No project\(\) command is present/);
    assert.deepEqual([...new Set(problems.map(({ severity }) => severity))], [2]);
  }
  assert.deepEqual(valuesAfter('', ['PROJECT_NAME', 'CMAKE_CXX_COMPILER_LOADED']), ['Project', '1']);
});

const HELPERS = 'include_guard(GLOBAL)\nfunction(helper)\nendfunction()\nmessage(helpers)';
const PRE_LOAD = `message("\${CMAKE_CURRENT_LIST_FILE} \${GIVEN} \${CMAKE_GENERATOR} \${CMAKE_BINARY_DIR}")
  set(NORMAL 1)
  set(CACHED 2 CACHE STRING "")
  set(ENV{EXPORTED} 3)
  set(CMAKE_GENERATOR Ninja CACHE INTERNAL "" FORCE)
  set_property(GLOBAL PROPERTY KEPT 4)
  include(\${CMAKE_CURRENT_LIST_DIR}/helpers.cmake)`;
const AFTER_PRE_LOAD = `project(A NONE)
  set(exported $ENV{EXPORTED})
  get_property(kept GLOBAL PROPERTY KEPT)
  if(COMMAND helper)
    set(defined yes)
  endif()
  include(helpers.cmake)
  helper()`;
const PRE_LOADED = {
  NORMAL: '<unset>',
  CACHED: '2',
  exported: '3',
  kept: '<unset>',
  defined: '<unset>',
  CMAKE_GENERATOR: 'Ninja',
};
const preLoadFiles = { 'PreLoad.cmake': PRE_LOAD, 'helpers.cmake': HELPERS };

test('of PreLoad.cmake, the cache and the environment remain', () => {
  const shown = Object.keys(PRE_LOADED).map((name) => `\nmessage("${name}=\${${name}}")`);
  const files = {
    ...preLoadFiles,
    'build/PreLoad.cmake': 'message("${CACHED} ${NORMAL}")',
    'first.cmake': 'message(first)',
  };
  sameRuns(MINIMUM + AFTER_PRE_LOAD + shown.join(''), { files, runs: [['-DGIVEN=1', '-Cfirst.cmake'], []] });
  assert.deepEqual(
    valuesAfter(AFTER_PRE_LOAD, Object.keys(PRE_LOADED), { files: preLoadFiles }),
    Object.values(PRE_LOADED),
  );
});

for (const text of ['message(FATAL_ERROR stop)', 'message(SEND_ERROR fault)', 'set(', 'return()\nmessage(late)']) {
  test(`PreLoad.cmake holds ${text.split('\n')[0]}`, () => {
    sameRuns(`${MINIMUM}message(top)\nproject(A NONE)`, { files: { 'PreLoad.cmake': text } });
  });
}

test('PreLoad.cmake is part of its project, and an edit to it shows', () => {
  const preLoad = (name) => `set(name ${name})\nset(CMAKE_GENERATOR "\${name}" CACHE INTERNAL "")`;
  const fixture = analyse({
    'CMakeLists.txt': `${MINIMUM}project(A NONE)\nmessage(\${‸CMAKE_CFG_INTDIR})`,
    'PreLoad.cmake': preLoad('Ninja'),
  });
  const folder = () => valueAt(fixture.context, fixture.position).values[0].value;
  assert.equal(folder(), '.');
  assert.equal(fixture.engine.contextFor(fixture.uriOf('PreLoad.cmake')).evaluation.configuration.kind, 'project');
  fixture.engine.setText(fixture.uriOf('PreLoad.cmake'), preLoad('"Ninja Multi-Config"'));
  assert.equal(folder(), '${CONFIGURATION}');
});

test('a generator that PreLoad.cmake chooses by running a program', linux, () => {
  const preLoad = `execute_process(COMMAND ninja --version RESULT_VARIABLE failed)
    if(NOT failed)
      set(CMAKE_GENERATOR Ninja CACHE INTERNAL "")
    endif()`;
  const names = ['CMAKE_MAKE_PROGRAM', 'CMAKE_GENERATOR', 'CMAKE_C_COMPILER_WORKS'];
  const [program, ...rest] = valuesAfter('project(A C)', names, { files: { 'PreLoad.cmake': preLoad } });
  assert.match(program, /^<it depends on the generator/);
  assert.deepEqual(rest, ['Ninja | Unix Makefiles', 'TRUE']);
});

test("Run Script's scratch folder leads to the build folder's PreLoad.cmake", () => {
  const root = scratchFolder({
    'CMakeLists.txt': `${MINIMUM}project(A NONE)\nmessage(\${WHERE})`,
    'theirs/PreLoad.cmake': 'set(WHERE ${CMAKE_CURRENT_LIST_DIR} CACHE STRING "")',
  });
  fs.mkdirSync(`${root}/build`);
  seedScratchFolder(root, `${root}/theirs`, `${root}/build`);
  assert.equal(ours(root).stderr, `${root}/theirs\n`);
});

for (const hook of ['INCLUDE', 'INCLUDE_BEFORE', 'A_INCLUDE', 'TOP_LEVEL_INCLUDES']) {
  test(`a CMAKE_PROJECT_${hook} that is not known may define anything`, () => {
    const code = `execute_process(COMMAND git describe OUTPUT_VARIABLE CMAKE_PROJECT_${hook})\nproject(A NONE)\ninjected()`;
    const [any, ...rest] = valuesAfter(code, ['ANY', 'PROJECT_NAME', 'CMAKE_CROSSCOMPILING']);
    assert.match(any, new RegExp(`CMAKE_PROJECT_${hook} is not known`));
    assert.deepEqual(rest, ['A', 'FALSE']);
  });
}

const ENVIRONMENTS = {
  'launchers and folder strategies': {
    CMAKE_CROSSCOMPILING_EMULATOR: 'qemu;-L',
    CMAKE_TEST_LAUNCHER: 'valgrind',
    CMAKE_INTERMEDIATE_DIR_STRATEGY: 'SHORT',
    CMAKE_AUTOGEN_INTERMEDIATE_DIR_STRATEGY: 'FULL',
  },
  'empty launchers': { CMAKE_CROSSCOMPILING_EMULATOR: '', CMAKE_TEST_LAUNCHER: '' },
  'a policy version': { CMAKE_POLICY_VERSION_MINIMUM: '3.22' },
  'what the modules read': {
    CMAKE_INSTALL_PREFIX: '/opt/a',
    CMAKE_EXPORT_COMPILE_COMMANDS: '1',
    CMAKE_COLOR_DIAGNOSTICS: 'ON',
  },
  'options without a generator': {
    CMAKE_GENERATOR_TOOLSET: 't',
    CMAKE_GENERATOR_PLATFORM: 'p',
    CMAKE_GENERATOR_INSTANCE: '',
  },
  'an instance': { CMAKE_GENERATOR: 'Ninja', CMAKE_GENERATOR_INSTANCE: 'i' },
  'a generator that does not exist': { CMAKE_GENERATOR: 'Nonesuch' },
};
for (const [title, env] of Object.entries(ENVIRONMENTS)) {
  test(`the environment has ${title}`, () => {
    const shown = Object.keys(env).map((name) => `message("\${${name}}")\n`);
    sameRuns(`${MINIMUM}${shown.join('')}project(A NONE)`, { env, runs: [[], ['-DCMAKE_TEST_LAUNCHER=given']] });
  });
}

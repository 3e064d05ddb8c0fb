import { test } from 'node:test';
import { MINIMUM, PRINT_VARIABLES, sameRuns } from './support';
import { needsOldCMake, OLD_CMAKE } from '../support/old-cmake';

const SHOW = `
get_cmake_property(names VARIABLES)
list(FILTER names INCLUDE REGEX "PROJECT|^[AB]_")
foreach(name IN LISTS names)
  message("\${name}=\${\${name}} $CACHE{\${name}}")
endforeach()
`;

const ARGUMENTS = [
  '',
  'A NONE',
  'A LANGUAGES',
  'A VERSION 01.2.03.4 COMPAT_VERSION 1.0 DESCRIPTION "a;b" HOMEPAGE_URL h SPDX_LICENSE MIT LANGUAGES NONE',
  'A VERSION "" LANGUAGES',
  'A NONE LANGUAGES NONE',
  'A NONE NONE',
  'VERSION NONE',
  'A LANGUAGES NONE VERSION 1 NONE',
  'A SPDX_LICENSE MIT NONE',
  'A LANGUAGES NONE DESCRIPTION VERSION',
  'A LANGUAGES NONE LANGUAGES',
  'A VERSION 1 VERSION',
  'A VERSION 1 NONE',
  'A VERSION 1.x LANGUAGES',
  'A VERSION 1.2.3.4.5 LANGUAGES',
  'A COMPAT_VERSION 1 LANGUAGES',
  'A VERSION 1 COMPAT_VERSION x LANGUAGES',
  'A VERSION 1 COMPAT_VERSION 2 LANGUAGES',
  'A VERSION 1 COMPAT_VERSION "" LANGUAGES',
  'A Foo',
];
for (const args of ARGUMENTS) test(`project(${args})`, () => void sameRuns(`${MINIMUM}project(${args})${SHOW}`));

for (const minimum of ['3.10', '3.21', '4.3']) {
  test(`nested and repeated projects, with the policies of ${minimum}`, () => {
    const top = `cmake_minimum_required(VERSION ${minimum})
      set(A_SOURCE_DIR mine)
      project(A DESCRIPTION top LANGUAGES)
      add_subdirectory(sub)${SHOW}
      project(B VERSION 4294967297.010.999999999999999999999 LANGUAGES)${SHOW}
      project(A NONE)${SHOW}`;
    sameRuns(top, { files: { 'sub/CMakeLists.txt': `project(B VERSION 2.1 LANGUAGES)${SHOW}` }, runs: [[], []] });
  });
}

test('a deferred call may not enable languages', () => {
  const deferred = ['enable_language NONE', 'project B NONE'].map((call) => `cmake_language(DEFER CALL ${call})\n`);
  sameRuns(`${MINIMUM}project(A NONE)\n${deferred.join('')}`);
});

test('injected code runs in order', () => {
  const hooks = ['INCLUDE_BEFORE', 'A_INCLUDE_BEFORE', 'TOP_LEVEL_INCLUDES', 'INCLUDE', 'A_INCLUDE'];
  const say = 'message("${CMAKE_CURRENT_LIST_FILE} ${PROJECT_NAME} ${CMAKE_SYSTEM_NAME} ${CMAKE_DL_LIBS}")';
  const files = Object.fromEntries([...hooks, 'Module'].map((hook) => [`${hook}.cmake`, say]));
  const settings = hooks.map((hook) => `set(CMAKE_PROJECT_${hook} ${hook}.cmake Module)\n`).join('');
  sameRuns(`${MINIMUM}set(CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR})\n${settings}project(A NONE)\nproject(B NONE)`, {
    files,
  });
});

for (const hook of ['INCLUDE', 'TOP_LEVEL_INCLUDES']) {
  for (const item of ['missing.cmake', 'Missing', '${CMAKE_SOURCE_DIR}', 'broken.cmake', 'fatal.cmake']) {
    test(`CMAKE_PROJECT_${hook} names ${item}`, () => {
      const files = { 'broken.cmake': 'set(', 'fatal.cmake': 'message(FATAL_ERROR stop)' };
      sameRuns(`${MINIMUM}set(CMAKE_PROJECT_${hook} ${item})\nproject(A NONE)\nmessage(after)`, { files });
    });
  }
}

test('project() before cmake_minimum_required()', () => void sameRuns('project(A NONE)\nenable_language()'));

for (const minimum of ['3.20', '3.30']) {
  test(`enable_language() before project(), with the policies of ${minimum}`, () => {
    sameRuns(`cmake_minimum_required(VERSION ${minimum})\nenable_language(NONE)\nmessage(after)\nproject(A NONE)`);
  });
}

test('CMP0048 in CMake 3', needsOldCMake, () => {
  const listFile = `cmake_minimum_required(VERSION 2.8.12)\nset(A_VERSION 1)\nproject(A NONE)${SHOW}project(A VERSION 1)`;
  sameRuns(listFile, { cmake: OLD_CMAKE });
});

const GENERATORS = [['-GNinja'], ['-GNinja Multi-Config'], ['-Ax64'], ['-Tclang'], ['-DCMAKE_SYSTEM_NAME=Generic']];
for (const args of GENERATORS) {
  test(`configuring with ${args}`, () =>
    void sameRuns(`${MINIMUM}project(A NONE)${PRINT_VARIABLES}`, { runs: [args, []] }));
}

test('the environment supplies defaults', () => {
  const env = { CMAKE_GENERATOR: 'Ninja', CMAKE_BUILD_TYPE: 'Fast', CMAKE_TOOLCHAIN_FILE: 'tools.cmake' };
  sameRuns(`${MINIMUM}project(A NONE)${PRINT_VARIABLES}`, {
    env,
    files: { 'tools.cmake': 'message(tools)' },
    runs: [[], []],
  });
});

test('a generator other than that of the cache', () =>
  void sameRuns(`${MINIMUM}project(A NONE)`, { runs: [[], ['-GNinja'], ['-Ax']] }));

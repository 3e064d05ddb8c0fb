import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inactiveRegions } from '../../server/src/features/inactive-regions';
import { valueAt } from '../../server/src/features/value-at';
import { analyse, PROJECT } from '../support/fixture';
import { hoverText, shortly, valuesIn } from '../support/hover';

const UNKNOWN = '<unknown>';
const reading = (...names) => `message(${names.map((name) => `"\${‸${name}}"`).join(' ')})\n`;
const findModule = (text) => ({ 'CMakeLists.txt': PROJECT, 'cmake/FindSdk.cmake': text });

test('what a find module gets from its includer is unknown', () => {
  const names = ['SDK_PATH', 'CMAKE_BINARY_DIR', 'CMAKE_CURRENT_SOURCE_DIR', 'PROJECT_NAME', 'CMAKE_C_COMPILER_ID'];
  names.push('WIN32', 'UNIX', 'Sdk_FIND_REQUIRED', 'CMAKE_MODULE_PATH', 'CMAKE_SCRIPT_MODE_FILE');
  assert.deepEqual(
    valuesIn(findModule(reading(...names))),
    names.map(() => UNKNOWN),
  );
  assert.deepEqual(valuesIn(findModule('message("$CACHE{‸SDK_PATH}")')), [UNKNOWN]);
  assert.match(hoverText(findModule(reading('SDK_PATH'))), /Unknown because it comes from whoever includes this file/);
});

test('what the module sets, and what does not depend on the includer, is known', () => {
  const text = 'set(A 1)\nunset(B)\ninclude(FindPackageHandleStandardArgs)\n';
  const values = valuesIn(findModule(text + reading('A', 'B', 'CMAKE_CURRENT_LIST_DIR', 'CMAKE_VERSION')));
  assert.deepEqual(values, ['1', '<unset>', '<root>/cmake', '4.3.1']);
});

test('a definition in the settings stands in for the includer', () => {
  assert.deepEqual(valuesIn(findModule(reading('SDK_PATH')), { definitions: { SDK_PATH: '/sdk' } }), ['/sdk']);
});

test("a relative path starts in the includer's folder, which is unknown", () => {
  const text = [
    'get_filename_component(A x ABSOLUTE)',
    'file(GLOB B *.cmake)',
    'file(REAL_PATH x C)',
    'get_property(D GLOBAL PROPERTY CMAKE_ROLE)',
    'file(GLOB E RELATIVE ${CMAKE_CURRENT_LIST_DIR} ${CMAKE_CURRENT_LIST_DIR}/*.cmake)',
    reading(...'ABCDE'),
  ];
  assert.deepEqual(valuesIn(findModule(text.join('\n'))), [UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN, 'FindSdk.cmake']);
});

test('no branch that the includer decides is dimmed', () => {
  const conditions = ['SDK_PATH', 'WIN32', 'TARGET Sdk::Sdk', 'COMMAND helper', 'DEFINED CACHE{X}', 'FALSE'];
  const { context } = analyse(findModule(`‸${conditions.map((each) => `if(${each})\nset(A 1)\nendif()\n`).join('')}`));
  assert.deepEqual(
    inactiveRegions(context).map(({ start }) => start.line),
    [16],
  );
});

const READ = reading('FROM_OUTSIDE', 'CMAKE_BINARY_DIR');
const MODULES = {
  'a package file': { 'SdkConfig.cmake': READ },
  'a toolchain file': { 'arm.cmake': `set(CMAKE_SYSTEM_NAME Generic)\n${READ}` },
  'a file with project commands': { 'a.cmake': `add_compile_options(-Wall)\n${READ}` },
  'a file with an include guard': { 'a.cmake': `include_guard()\n${READ}` },
  "a file that reads the project's folder": { 'a.cmake': `set(A \${PROJECT_SOURCE_DIR})\n${READ}` },
  'a file that an unreached directory includes': {
    'CMakeLists.txt': `${PROJECT}if(TESTS)\nadd_subdirectory(tests)\nendif()`,
    'tests/CMakeLists.txt': 'include(Helpers)',
    'cmake/Helpers.cmake': READ,
  },
  'a file that a script includes': { 'main.cmake': 'include(${CMAKE_CURRENT_LIST_DIR}/a.cmake)', 'a.cmake': READ },
  "a file that calls the project's function": {
    'CMakeLists.txt': `${PROJECT}function(add_board)\nendfunction()`,
    'boards/a.cmake': `add_board()\n${READ}`,
  },
  'an install script': { 'CMakeLists.txt': `${PROJECT}install(SCRIPT a.cmake)`, 'a.cmake': READ },
  'a file on the module path': {
    'CMakeLists.txt': `${PROJECT}list(APPEND CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR}/cmake)`,
    'cmake/Unused.cmake': READ,
  },
};
for (const [title, files] of Object.entries(MODULES))
  test(`${title} lacks its includer`, () => assert.deepEqual(valuesIn(files), [UNKNOWN, UNKNOWN]));

test('a script stays a script, also on the module path or with a name that ends like another', () => {
  const top = `${PROJECT}list(APPEND CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR}/cmake)`;
  const script = `cmake_minimum_required(VERSION 3.25)\n${READ}`;
  assert.deepEqual(valuesIn({ 'CMakeLists.txt': top, 'cmake/run.cmake': script }), ['<unset>', '<root>/cmake']);
  assert.deepEqual(valuesIn({ 'main.cmake': 'include(data.cmake)', 'a.cmake': READ }), ['<unset>', '<root>']);
});

test('a script that a command runs gets its definitions and its folder from there', () => {
  const run = (options) => ({
    'CMakeLists.txt': `${PROJECT}add_custom_target(t COMMAND \${CMAKE_COMMAND} ${options} -P \${CMAKE_SOURCE_DIR}/s.cmake)`,
    's.cmake': reading('IN', 'OUT', 'OTHER', 'CMAKE_CURRENT_BINARY_DIR'),
  });
  assert.deepEqual(valuesIn(run('-DIN=a -D OUT:PATH=b')), [UNKNOWN, UNKNOWN, '<unset>', UNKNOWN]);
  assert.deepEqual(valuesIn(run('${ARGUMENTS}')), [UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN]);
});

test('an edit, here or in another file, turns a script into a module and back', () => {
  const fixture = analyse({ 'main.cmake': '', 'a.cmake': reading('A') });
  const value = () => shortly(valueAt(fixture.context, fixture.position));
  const values = [value()];
  for (const [file, text] of [
    ['main.cmake', 'include(a.cmake)'],
    ['main.cmake', ''],
    ['a.cmake', 'message("${A}")\ninclude_guard()'],
    ['a.cmake', 'message("${A}")\nset(B 1)\ninclude_guard()'],
  ]) {
    fixture.engine.setText(fixture.uriOf(file), text);
    values.push(value());
  }
  assert.deepEqual(values, ['<unset>', UNKNOWN, '<unset>', UNKNOWN, UNKNOWN]);
});

test('an included file is spared the errors that its includer would prevent, but not its own', () => {
  const text = '‸set(A 1 PARENT_SCOPE)\nhelper()\nmath(EXPR B "${COUNT} + 1")\nlist(GET)';
  const found = analyse({ 'main.cmake': 'include(a.cmake)', 'a.cmake': text }).diagnostics();
  assert.deepEqual(
    found.map(({ range }) => range.start.line),
    [3],
  );
});

test('a typo in a module is still found', () => {
  const found = analyse(findModule('‸set(SDK_LIBRARIES a)\nmessage("${SDK_LIBRAIRES} ${SDK_PATH}")')).diagnostics();
  assert.deepEqual(
    found.map(({ code }) => code),
    ['misspelled-variable'],
  );
});

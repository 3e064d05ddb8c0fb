// Toolchain files, and the other files of a project that CMake runs while it detects a compiler.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { inactiveRegions } from '../../server/src/features/inactive-regions';
import { valueAt } from '../../server/src/features/value-at';
import { scratchFolder } from '../support/differential';
import { analyse } from '../support/fixture';
import { MINIMUM, ours, sameRuns, theirs, valuesAfter } from './support';

const linux = { skip: process.platform !== 'linux' };
const hasArm = spawnSync('arm-none-eabi-gcc', ['--version']).status === 0;
const arm = { skip: !hasArm && "it needs arm-none-eabi-gcc, from Debian's package gcc-arm-none-eabi" };

const FACTS = `CMAKE_SYSTEM_NAME CMAKE_C_COMPILER_ID CMAKE_C_COMPILER_VERSION CMAKE_C_COMPILER_WORKS CMAKE_SIZEOF_VOID_P
  CMAKE_C_STANDARD_COMPUTED_DEFAULT CMAKE_C_FLAGS CMAKE_C_FLAGS_RELEASE CMAKE_AR`.split(/\s+/);

/** Asserts that analysis without a build folder, and a run, have the values of CMake's first configure step. */
function sameFacts(code, files, names = FACTS) {
  const printed = names.map((name) => `\nmessage(STATUS "=\${${name}}")`).join('');
  const factsOf = (configure) => {
    const { status, stdout, stderr } = configure(
      scratchFolder({ 'CMakeLists.txt': MINIMUM + code + printed, ...files }),
    );
    assert.equal(status, 0, stderr);
    return [...stdout.matchAll(/^-- =(.*)$/gm)].map(([, value]) => value);
  };
  const expected = factsOf(theirs);
  assert.deepEqual(valuesAfter(code, names, { files, trusted: true, storageDirectory: scratchFolder() }), expected);
  assert.deepEqual(factsOf(ours), expected);
  return Object.fromEntries(names.map((name, index) => [name, expected[index]]));
}

const USES_TOOLS = 'set(CMAKE_TOOLCHAIN_FILE ${CMAKE_SOURCE_DIR}/tools.cmake)\n';
const standardOf = (code, files) => sameFacts(code, files).CMAKE_C_STANDARD_COMPUTED_DEFAULT;

const BOARD = {
  'tools.cmake': 'set(CMAKE_SYSTEM_NAME Board)\ninclude(${CMAKE_CURRENT_LIST_DIR}/sdk/compiler.cmake)',
  'sdk/compiler.cmake': `find_program(BOARD_CC \${BOARD_TRIPLE}-gcc REQUIRED)
    set(CMAKE_C_COMPILER \${BOARD_CC})
    set(CMAKE_C_FLAGS_INIT "-mcpu=$ENV{BOARD_CPU} -mthumb")`,
  'sdk/Platform/Board.cmake': 'set(CMAKE_EXECUTABLE_SUFFIX .elf)\nset(CMAKE_C_LINK_FLAGS -nostdlib)',
};
const FOR_BOARD = `set(BOARD_TRIPLE arm-none-eabi)
  set(ENV{BOARD_CPU} cortex-m0plus)
  list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES BOARD_TRIPLE)
  list(APPEND CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR}/sdk)
  ${USES_TOOLS}`;

test('a bare-metal SDK with a platform module of its own', arm, () => {
  const names = [...FACTS, 'CMAKE_EXECUTABLE_SUFFIX', 'CMAKE_ASM_COMPILER_ID', 'CMAKE_OBJCOPY'];
  const facts = sameFacts(`${FOR_BOARD}project(A C ASM)`, BOARD, names);
  assert.deepEqual([facts.CMAKE_SIZEOF_VOID_P, facts.CMAKE_EXECUTABLE_SUFFIX], ['4', '.elf']);
});

test("the toolchain file runs under the project's policies", linux, () => {
  // Unless CMP0126 is NEW, making the cache entry removes the normal variable.
  const tools = 'set(DIALECT c11)\nset(DIALECT c99 CACHE STRING "" FORCE)\nset(CMAKE_C_FLAGS_INIT -std=${DIALECT})';
  const files = { 'tools.cmake': tools };
  const standards = ['OLD', 'NEW'].map((state) => `cmake_policy(SET CMP0126 ${state})\n${USES_TOOLS}project(A C)`);
  assert.deepEqual(
    standards.map((code) => standardOf(code, files)),
    ['99', '11'],
  );
});

test('a cross compiler that the project sets up itself', arm, () => {
  const code = `set(CMAKE_SYSTEM_NAME Generic)
    set(CMAKE_C_COMPILER arm-none-eabi-gcc)
    set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
    project(A C)`;
  assert.equal(sameFacts(code, {}).CMAKE_SIZEOF_VOID_P, '4');
});

test('a file that the toolchain file includes sees the variables and the environment', linux, () => {
  const files = {
    'tools.cmake': 'include(${CMAKE_CURRENT_LIST_DIR}/flags.cmake)',
    'flags.cmake': 'if(DEFINED EMPTY)\nset(CMAKE_C_FLAGS_INIT -std=${DIALECT}$ENV{YEAR})\nendif()\nset(DIALECT gnu)',
  };
  assert.equal(standardOf(`set(DIALECT c)\nset(EMPTY "")\nset(ENV{YEAR} 99)\n${USES_TOOLS}project(A C)`, files), '99');
});

for (const folder of ['CMAKE_SOURCE_DIR', 'PROJECT_SOURCE_DIR']) {
  test(`a toolchain file sees the project's ${folder}`, linux, () => {
    const files = { 'tools.cmake': `if(EXISTS \${${folder}}/old)\nset(CMAKE_C_FLAGS_INIT -std=c99)\nendif()`, old: '' };
    assert.equal(standardOf(`${USES_TOOLS}project(A C)`, files), '99');
  });
}

test('detection completes the tools that a toolchain file puts in the cache', linux, () => {
  const tools = 'set(CMAKE_C_COMPILER cc CACHE FILEPATH "")\nset(CMAKE_OBJCOPY objcopy CACHE FILEPATH "")';
  sameRuns(`${MINIMUM}${USES_TOOLS}project(A C)\nmessage($CACHE{CMAKE_C_COMPILER})`, {
    files: { 'tools.cmake': tools },
  });
});

test('what is set after the toolchain file has run takes precedence', linux, () => {
  const files = { 'tools.cmake': 'set(CMAKE_C_FLAGS -std=c11)' };
  assert.equal(
    standardOf(`${USES_TOOLS}project(A NONE)\nset(CMAKE_C_FLAGS -std=c99)\nenable_language(C)`, files),
    '99',
  );
});

for (const hook of ['CMAKE_PROJECT_TOP_LEVEL_INCLUDES', 'CMAKE_PROJECT_INCLUDE_BEFORE']) {
  test(`${hook} chooses flags`, linux, () => {
    const files = { 'hook.cmake': 'set(CMAKE_C_FLAGS_INIT -std=c99)' };
    assert.equal(standardOf(`set(${hook} \${CMAKE_SOURCE_DIR}/hook.cmake)\nproject(A C)`, files), '99');
  });
}

for (const variable of ['CMAKE_USER_MAKE_RULES_OVERRIDE', 'CMAKE_USER_MAKE_RULES_OVERRIDE_C']) {
  test(`${variable} bears on the test of the compiler`, linux, () => {
    const code = `set(${variable} rules.cmake)\nproject(A C)`;
    const files = {
      'rules.cmake': 'set(CMAKE_C_FLAGS_INIT "-isystem /usr/share")\nset(CMAKE_C_FLAGS_RELEASE_INIT -O1)',
    };
    const folders = 'CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES';
    assert.match(sameFacts(code, files, [...FACTS, folders])[folders], /^\/usr\/share;/);
    assert.match(
      valuesAfter(code, [folders], { files })[0],
      new RegExp(`${variable}, which is followed only in a trusted`),
    );
  });
}

test('the environment excludes implicit libraries', linux, () => {
  const name = 'CMAKE_C_IMPLICIT_LINK_LIBRARIES';
  assert.doesNotMatch(sameFacts(`set(ENV{${name}_EXCLUDE} gcc_s)\nproject(A C)`, {}, [name])[name], /gcc_s/);
});

test('a compiler gets the environment that the project adds', linux, () => {
  const folder = scratchFolder();
  fs.writeFileSync(`${folder}/cc`, '#!/bin/sh\nexec cc -std=$SDK_DIALECT "$@"\n', { mode: 0o755 });
  assert.equal(standardOf(`set(ENV{SDK_DIALECT} c99)\nset(CMAKE_C_COMPILER ${folder}/cc)\nproject(A C)`, {}), '99');
});

test('the platform modules run before the pointer size is known', linux, () => {
  const files = { 'rules.cmake': 'set(early "[${CMAKE_SIZEOF_VOID_P}]")' };
  const code = 'set(CMAKE_USER_MAKE_RULES_OVERRIDE rules.cmake)\nproject(A C)';
  assert.equal(sameFacts(code, files, ['early', 'CMAKE_SIZEOF_VOID_P']).early, '[]');
});

test('a variable that the toolchain does not read costs no new probe, even if it is unknown', linux, () => {
  const folder = scratchFolder({ 'tools.cmake': 'set(CMAKE_C_FLAGS_INIT -std=${DIALECT})' });
  const settings = { trusted: true, storageDirectory: `${folder}/storage` };
  const standardAfter = (code) =>
    valuesAfter(
      `${code}\nset(CMAKE_TOOLCHAIN_FILE ${folder}/tools.cmake)\nproject(A C)`,
      ['CMAKE_C_STANDARD_COMPUTED_DEFAULT'],
      settings,
    )[0];
  assert.equal(standardAfter('set(DIALECT c99)\nset(OTHER 1)'), '99');
  assert.equal(standardAfter('set(DIALECT c99)\nexecute_process(COMMAND git describe OUTPUT_VARIABLE OTHER)'), '99');
  assert.equal(fs.readdirSync(`${folder}/storage/toolchains`).length, 1);
  assert.match(standardAfter('execute_process(COMMAND git describe OUTPUT_VARIABLE DIALECT)'), /which is not known/);
});

test('a line of a toolchain file that the project skips may run in a compiler check', linux, () => {
  const { context, position } = analyse({
    'CMakeLists.txt': `${MINIMUM}${USES_TOOLS}project(A C)`,
    'tools.cmake': 'get_property(checking GLOBAL PROPERTY IN_TRY_COMPILE)\nif(checking)\nset(a ${‸checking})\nendif()',
  });
  assert.match(valueAt(context, position).values[0].reason, /compiler check/);
  assert.deepEqual(inactiveRegions(context), []);
});

test('the compiler is unknown while the toolchain file is not saved', linux, () => {
  const flags = (dialect) => `set(CMAKE_C_FLAGS_INIT -std=${dialect})`;
  const fixture = analyse(
    {
      'CMakeLists.txt': `${MINIMUM}${USES_TOOLS}project(A C)\nmessage(\${‸CMAKE_C_STANDARD_COMPUTED_DEFAULT})`,
      'tools.cmake': flags('c99'),
    },
    { trusted: true, storageDirectory: scratchFolder() },
  );
  const { engine, root, uriOf, position } = fixture;
  const standard = () => valueAt(fixture.context, position).values[0];
  assert.equal(standard().value, '99');
  engine.setText(uriOf('tools.cmake'), flags('c11'));
  assert.match(standard().reason, /tools\.cmake, which is not saved$/);
  fs.writeFileSync(`${root}/tools.cmake`, flags('c11'));
  engine.changedOnDisk([uriOf('tools.cmake')]);
  assert.equal(standard().value, '11');
});

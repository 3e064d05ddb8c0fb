import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import os from 'node:os';
import { test } from 'node:test';
import { scratchFolder } from '../support/differential';
import { analyse } from '../support/fixture';
import { MINIMUM, theirs, valuesAfter } from './support';

const linux = { skip: process.platform !== 'linux' };

/** A program that leaves a trace, and then does as `cc` does. */
function trap() {
  const folder = scratchFolder();
  fs.writeFileSync(`${folder}/cc`, `#!/bin/sh\n: > '${folder}/started'\nPATH=/usr/bin:/bin exec cc "$@"\n`, {
    mode: 0o755,
  });
  return { folder, program: `${folder}/cc`, wasStarted: () => fs.existsSync(`${folder}/started`) };
}

test('without a build folder, the values are those of a first configure step', linux, () => {
  const names =
    `CMAKE_C_COMPILER_ID CMAKE_C_COMPILER_VERSION CMAKE_SIZEOF_VOID_P CMAKE_C_FLAGS CMAKE_C_FLAGS_RELEASE CMAKE_AR
    CMAKE_SYSTEM CMAKE_SYSTEM_PROCESSOR CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT CMAKE_MAKE_PROGRAM`.split(/\s+/);
  const code = 'set(CMAKE_C_FLAGS_INIT "-Wall -O1")\nset(CMAKE_OSX_DEPLOYMENT_TARGET 11)\nproject(A C)\n';
  const printed = names.map((name) => `message("\${${name}}")\n`).join('');
  const { stderr } = theirs(scratchFolder({ 'CMakeLists.txt': MINIMUM + code + printed }));
  assert.deepEqual(valuesAfter(code, names), stderr.split('\n').slice(0, -1));
});

test('without CMake, the compiler is unknown and the system is known', linux, () => {
  const code = 'set(CMAKE_CXX_STANDARD 17)\nset(CMAKE_CXX_FLAGS -Wall)\nproject(A C CXX)';
  const reason = '<no build folder describes the compiler, and no CMake is installed to detect it>';
  const expected = {
    CMAKE_CXX_COMPILER_ID: reason,
    CMAKE_C_FLAGS_DEBUG: reason,
    CMAKE_SIZEOF_VOID_P: reason,
    CMAKE_COMPILER_IS_GNUCXX: reason,
    CMAKE_CXX_STANDARD: '17',
    CMAKE_C_STANDARD: '<unset>',
    CMAKE_CXX_FLAGS: '-Wall',
    CMAKE_BUILD_TYPE: '',
    CMAKE_SYSTEM_PROCESSOR: os.machine(),
    CMAKE_SHARED_LIBRARY_SUFFIX: '.so',
    MSVC: '<unset>',
  };
  assert.deepEqual(valuesAfter(code, Object.keys(expected), { cmakePath: 'none' }), Object.values(expected));
  const forWindows = valuesAfter(`set(CMAKE_SYSTEM_NAME Windows)\n${code}`, ['MSVC', 'WIN32'], { cmakePath: 'none' });
  assert.deepEqual(forWindows, [reason, '1']);
});

const NAMED = {
  CMAKE_C_COMPILER: ({ program }) => `set(CMAKE_C_COMPILER ${program})`,
  CMAKE_C_FLAGS: ({ program }) => `set(CMAKE_C_FLAGS "-Wall -wrapper ${program}")`,
  CMAKE_EXE_LINKER_FLAGS: ({ folder }) => `set(CMAKE_EXE_LINKER_FLAGS -B${folder})`,
  CMAKE_TOOLCHAIN_FILE: () => 'set(CMAKE_TOOLCHAIN_FILE tools.cmake)',
  CFLAGS: ({ folder }) => `set(ENV{CFLAGS} "-pthread -B${folder}")`,
  CMAKE_C_FLAGS_INIT: ({ program }) => `set(CMAKE_C_FLAGS_INIT "-std=c99\\t-wrapper\\t${program}")`,
  CC: ({ program }) => `set(ENV{CC} ${program})`,
  PATH: ({ folder }) => `set(ENV{PATH} ${folder}:$ENV{PATH})`,
};
for (const [name, setting] of Object.entries(NAMED)) {
  test(`an untrusted workspace's ${name} is not followed`, linux, () => {
    const set = trap();
    const files = { 'tools.cmake': `execute_process(COMMAND ${set.program})` };
    const values = valuesAfter(`${setting(set)}\nproject(A C)`, ['CMAKE_C_COMPILER_ID'], { files });
    assert.deepEqual(values, [`<the compiler depends on ${name}, which is followed only in a trusted workspace>`]);
    assert.equal(set.wasStarted(), false);
  });
}

test("an untrusted workspace's harmless flags reach the probe", linux, () => {
  const code = 'set(CMAKE_C_FLAGS "-Wall -std=c99  -pthread")\nset(ENV{LDFLAGS} -pthread)\nproject(A C)';
  assert.deepEqual(valuesAfter(code, ['CMAKE_C_STANDARD_COMPUTED_DEFAULT']), ['99']);
});

test('a probe is repeated when a file that the toolchain file includes changes', linux, () => {
  const folder = scratchFolder({ 'tools.cmake': 'include(${CMAKE_CURRENT_LIST_DIR}/flags.cmake)' });
  const standardWith = (flags) => {
    fs.writeFileSync(`${folder}/flags.cmake`, `set(CMAKE_C_FLAGS_INIT ${flags})`);
    const code = `set(CMAKE_TOOLCHAIN_FILE ${folder}/tools.cmake)\nproject(A C)`;
    const settings = { trusted: true, storageDirectory: `${folder}/storage` };
    return valuesAfter(code, ['CMAKE_C_STANDARD_COMPUTED_DEFAULT'], settings)[0];
  };
  assert.deepEqual(['-std=c99', '-std=gnu11'].map(standardWith), ['99', '11']);
});

test('what has no bearing on the compiler stays out of a probe', linux, () => {
  const { program, folder, wasStarted } = trap();
  const code = `set(CMAKE_MAKE_PROGRAM ${program})
    set(CMAKE_C_COMPILER_LAUNCHER ${program})
    set(ENV{CMAKE_C_COMPILER_LAUNCHER} ${program})
    set(CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR})
    set(CMAKE_USER_MAKE_RULES_OVERRIDE \${CMAKE_SOURCE_DIR}/Platform/Linux-Determine-C.cmake)
    project(A C)`;
  const files = { 'Platform/Linux-Determine-C.cmake': `execute_process(COMMAND ${program})` };
  const values = valuesAfter(code, ['CMAKE_C_COMPILER_WORKS'], { files, storageDirectory: `${folder}/storage` });
  assert.deepEqual([values, wasStarted()], [['TRUE'], false]);
});

test("a trusted workspace's compiler is probed once, and again when it changes", linux, () => {
  const { program, folder, wasStarted } = trap();

  const settings = { trusted: true, storageDirectory: `${folder}/storage` };
  const probe = () => {
    fs.rmSync(`${folder}/started`, { force: true });
    return [
      ...valuesAfter(`set(CMAKE_C_COMPILER ${program})\nproject(A C)`, ['CMAKE_C_COMPILER_ID'], settings),
      wasStarted(),
    ];
  };
  assert.deepEqual(
    [probe(), probe()],
    [
      ['GNU', true],
      ['GNU', false],
    ],
  );
  fs.writeFileSync(program, `#!/bin/sh\n: > '${folder}/started'\nexit 1\n`);
  const [failure, wasRetried] = probe();
  assert.match(
    failure,
    /^<CMake could not detect the compiler: The C compiler ".*" is not able to compile a simple test program>$/,
  );
  assert.deepEqual([wasRetried, probe()], [true, [failure, false]]);
});

test('a compiler check has two possible results', linux, () => {
  const code = `project(A C)
    execute_process(COMMAND unknown OUTPUT_VARIABLE flags)
    try_compile(BUILT SOURCE_FROM_CONTENT a.c "\${flags}" COMPILE_DEFINITIONS \${flags} OUTPUT_VARIABLE output)
    try_run(CODE RAN SOURCES a.c NO_CACHE)`;
  assert.deepEqual(valuesAfter(code, ['BUILT', 'RAN', 'CODE', 'output']), [
    'FALSE | TRUE',
    'FALSE | TRUE',
    '<it is the exit code of a test program>',
    '<it is the output of a compiler check>',
  ]);
});

test('check_language() is unknown until the project is configured', linux, () => {
  const code = `project(A NONE)
    set(mine 1)
    include(CheckLanguage)
    check_language(CXX)
    set(found \${CMAKE_CXX_COMPILER})
    set(branch without)
    if(CMAKE_CXX_COMPILER)
      set(branch with)
      enable_language(CXX)
    endif()`;
  const [found, ...rest] = valuesAfter(code, ['found', 'branch', 'mine', 'other']);
  assert.match(found, /<check_language\(\) starts CMake to look for a CXX compiler>/);
  assert.deepEqual(rest, ['with | without', '1', '<unset>']);
  assert.deepEqual(valuesAfter(code, ['branch'], { configured: true, buildDirectory: 'build' }), ['with']);
});

test('a language enabled on an undecided path', linux, () => {
  const code =
    'project(A NONE)\nenable_language(C)\ntry_compile(R SOURCES a.c)\nif(R)\nenable_language(ASM)\nendif()\nproject(B C ASM)';
  assert.deepEqual(valuesAfter(code, ['CMAKE_ASM_COMPILER_LOADED', 'PROJECT_NAME']), ['1', 'B']);
});

test('a version that is not known leaves the rest known', () => {
  const code = 'execute_process(COMMAND git OUTPUT_VARIABLE v)\nproject(A VERSION ${v} DESCRIPTION d LANGUAGES NONE)';
  const [major, ...rest] = valuesAfter(code, ['A_VERSION_MAJOR', 'PROJECT_DESCRIPTION', 'CMAKE_CROSSCOMPILING']);
  assert.match(major, /<.*git/);
  assert.deepEqual(rest, ['d', 'FALSE']);
});

test('a name that is not known leaves the toolchain known', linux, () => {
  const code = 'execute_process(COMMAND git OUTPUT_VARIABLE name)\nproject(${name} VERSION 1.2 LANGUAGES C)';
  const [named, ...rest] = valuesAfter(code, ['Any_VERSION', 'PROJECT_VERSION_MINOR', 'CMAKE_C_COMPILER_WORKS']);
  assert.match(named, /<.*git/);
  assert.deepEqual(rest, ['2', 'TRUE']);
});

test('languages that are not known leave no compiler unset', () => {
  const code =
    'execute_process(COMMAND git OUTPUT_VARIABLE languages)\nproject(A NONE)\nenable_language("${languages}")';
  assert.match(valuesAfter(code, ['CMAKE_Fortran_COMPILER_ID'])[0], /<.*git/);
});

test('a toolchain file whose values are partly unknown', () => {
  const files = {
    'tools.cmake': 'set(CMAKE_SYSTEM_NAME Generic)\nexecute_process(COMMAND sdk OUTPUT_VARIABLE CMAKE_SYSTEM_VERSION)',
  };
  const names = ['CMAKE_SYSTEM_VERSION', 'CMAKE_SYSTEM_NAME', 'CMAKE_CROSSCOMPILING', 'PROJECT_NAME'];
  const [version, ...rest] = valuesAfter('set(CMAKE_TOOLCHAIN_FILE tools.cmake)\nproject(A C)', names, { files });
  assert.match(version, /<.*sdk/);
  assert.deepEqual(rest, ['Generic', 'TRUE', 'A']);
});

test('a compiler given by name is not taken for its path', linux, () => {
  assert.match(valuesAfter('set(CMAKE_C_COMPILER gcc)\nproject(A C)', ['CMAKE_C_COMPILER'])[0], /<.*trusted/);
});

test('each undecided branch has its own compiler settings', linux, () => {
  const code = `project(A NONE)
    try_compile(R SOURCES a.c)
    if(R)
      enable_language(C)
    else()
      set(CMAKE_C_FLAGS -specs=mine)
      enable_language(C)
    endif()`;
  assert.match(valuesAfter(code, ['CMAKE_C_COMPILER_WORKS'])[0], /^<.*CMAKE_C_FLAGS.*> \| TRUE$/);
});

test('a build folder supplies the facts, even without CMake, until a definition names another compiler', linux, () => {
  const code = 'project(A C)\ninclude(CheckIncludeFile)\ncheck_include_file(stdio.h HAVE_STDIO)';
  const settings = { configured: true, buildDirectory: 'build', cmakePath: 'none' };
  const names = ['CMAKE_C_COMPILER_WORKS', 'HAVE_STDIO', 'CMAKE_INSTALL_PREFIX_INITIALIZED_TO_DEFAULT'];
  assert.deepEqual(valuesAfter(code, names, settings), ['TRUE', '1', '<unset>']);
  const [works] = valuesAfter(code, names, { ...settings, definitions: { CMAKE_C_COMPILER: 'clang' } });
  assert.match(works, /no CMake is installed/);
});

test('a misspelled language is one error', () => {
  const messages = analyse({ 'CMakeLists.txt': `${MINIMUM}project(A Cxx)` })
    .diagnostics()
    .map(({ message }) => message);
  assert.deepEqual(messages, ['Could not find cmake module file: CMakeDetermineCxxCompiler.cmake']);
});

test('ExternalProject_Add() with an unknown argument leaves the rest of the project known', () => {
  const code = `cmake_policy(SET CMP0114 NEW)
    project(A NONE)
    set(mine 1)
    execute_process(COMMAND git describe OUTPUT_VARIABLE version)
    include(ExternalProject)
    ExternalProject_Add(tool SOURCE_DIR \${CMAKE_SOURCE_DIR}/tool CMAKE_CACHE_ARGS "-DVERSION:STRING=\${version}")`;
  assert.deepEqual(valuesAfter(code, ['mine', 'other'], { files: { 'tool/CMakeLists.txt': '' } }), ['1', '<unset>']);
});

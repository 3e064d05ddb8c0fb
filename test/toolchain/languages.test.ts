import assert from 'node:assert/strict';
import { test } from 'node:test';
import { scratchFolder } from '../support/differential';
import { MINIMUM, ours, PRINT_VARIABLES, sameRuns } from './support';
import { needsOldCMake, OLD_CMAKE } from '../support/old-cmake';

const BOTH = `${MINIMUM}project(A C CXX)${PRINT_VARIABLES}`;

test('C and C++, on a first and a second run', () => void sameRuns(BOTH, { runs: [[], []] }));

test('C and C++ with CMake 3', needsOldCMake, () => void sameRuns(BOTH, { runs: [[], []], cmake: OLD_CMAKE }));

test('a compiler and flags of the user', () => {
  const listFile = `cmake_minimum_required(VERSION 4.3)\nset(CMAKE_C_FLAGS_INIT -std=gnu99)\nproject(A C ASM)${PRINT_VARIABLES}`;
  sameRuns(listFile, { env: { CFLAGS: '-Wall' }, runs: [['-DCMAKE_C_COMPILER=gcc', '-DCMAKE_INSTALL_PREFIX=/opt']] });
});

test('a language that two directories enable is detected once', () => {
  const directory = `enable_language(C C)\nmessage("\${CMAKE_C_COMPILER_ID} \${CMAKE_C_FLAGS_DEBUG}")`;
  const files = { 'a/CMakeLists.txt': directory, 'b/CMakeLists.txt': directory };
  sameRuns(`${MINIMUM}project(A NONE)\nadd_subdirectory(a)\nadd_subdirectory(b)\nmessage("\${CMAKE_C_COMPILER_ID}")`, {
    files,
  });
});

test('a toolchain file', () => {
  const files = {
    'tools.cmake': `set(CMAKE_SYSTEM_NAME Generic)
      set(CMAKE_C_COMPILER \${PREFIX}cc)
      set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES PREFIX)
      set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)`,
  };
  sameRuns(`${MINIMUM}project(A C)${PRINT_VARIABLES}`, {
    files,
    runs: [['--toolchain=tools.cmake', '-DPREFIX=g'], []],
  });
});

test('a compiler that is missing', () => {
  sameRuns(`${MINIMUM}project(A C)\nmessage(after)`, { runs: [['-DCMAKE_C_COMPILER=/missing/cc']] });
});

test('a language that the project defines', () => {
  const files = {
    'CMakeDetermineToyCompiler.cmake': `set(CMAKE_Toy_COMPILER \${CMAKE_COMMAND})
      set(CMAKE_Toy_COMPILER_ENV_VAR TOY)
      file(WRITE \${CMAKE_PLATFORM_INFO_DIR}/CMakeToyCompiler.cmake
        "set(CMAKE_Toy_COMPILER \${CMAKE_COMMAND})\\nset(CMAKE_Toy_COMPILER_LOADED 1)\\nmessage(loaded)")`,
    'CMakeToyInformation.cmake': 'message(information)\nset(CMAKE_Toy_INFORMATION_LOADED 1)',
    'CMakeTestToyCompiler.cmake': 'message(tested)\nset(CMAKE_Toy_COMPILER_WORKS 1)',
  };
  sameRuns(`${MINIMUM}set(CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR})\nproject(A Toy)`, { files, runs: [[], []] });
});

test('without CMake, a run says what is needed', () => {
  const { status, stderr } = ours(scratchFolder({ 'CMakeLists.txt': BOTH }), [], { CMAKE_LENS_CMAKE: 'none' });
  assert.equal(status, 1);
  assert.match(stderr, /The C compiler cannot be detected, because that needs an installed CMake/);
});

test('in a traced run the modules detect two languages at once', () => {
  sameRuns('cmake_minimum_required(VERSION 4.3)\nproject(A C CXX)', { runs: [['--trace-redirect=trace.txt']] });
});

import { test } from 'node:test';
import { MINIMUM, sameRuns } from './support';
import { needsOldCMake, OLD_CMAKE } from '../support/old-cmake';

const START = `${MINIMUM}project(A C)\nset(HERE \${CMAKE_SOURCE_DIR})\n`;
const files = {
  'answer.c': '#include <stdio.h>\nint main(int n, char** a) { printf("%s;\\"$", a[n - 1]); return ANSWER; }',
  'sub/CMakeLists.txt': `${MINIMUM}project(Sub NONE)\nmessage(STATUS "given \${GIVEN}")`,
};

test('the signatures of try_compile() and try_run()', () => {
  const listFile = `${START}
    try_compile(OLD \${CMAKE_BINARY_DIR} \${HERE}/answer.c COMPILE_DEFINITIONS -DANSWER=1 COPY_FILE \${CMAKE_BINARY_DIR}/copy)
    set(code "#error \\"a;b\\" \\\${c} @HERE@")
    try_compile(NEW SOURCE_FROM_VAR a.c code NO_CACHE OUTPUT_VARIABLE output)
    string(REGEX MATCH "#error [^\\n]*" output "\${output}")
    try_compile(WHOLE PROJECT Sub SOURCE_DIR \${HERE}/sub CMAKE_FLAGS -DGIVEN=this OUTPUT_VARIABLE log)
    try_run(CODE BUILT SOURCES \${HERE}/answer.c COMPILE_DEFINITIONS -DANSWER=42 RUN_OUTPUT_VARIABLE printed ARGS x y)
    file(SIZE \${CMAKE_BINARY_DIR}/copy size)
    message("\${OLD} \${NEW} \${output} \${WHOLE} \${CODE} \${BUILT} \${printed} \${size}")`;
  sameRuns(listFile, { files });
});

test('flags, standards and imported targets reach the check', () => {
  sameRuns(`${START}
    add_library(Lib::inner INTERFACE IMPORTED)
    set_property(TARGET Lib::inner PROPERTY INTERFACE_COMPILE_DEFINITIONS INNER=1 SECOND=1)
    add_library(Lib::outer INTERFACE IMPORTED)
    set_property(TARGET Lib::outer PROPERTY INTERFACE_LINK_LIBRARIES $<1:Lib::inner> m)
    add_library(other ALIAS Lib::outer)
    set(CMAKE_C_FLAGS -DFLAG=1)
    set(CMAKE_C_STANDARD 11)
    try_compile(R SOURCE_FROM_CONTENT a.c "_Static_assert(INNER && SECOND && FLAG && __STDC_VERSION__ == 201112, \\"\\"); int main() {}"
      LINK_LIBRARIES other)
    if(NOT R)
      message(FATAL_ERROR "not forwarded")
    endif()`);
});

const MISUSES = `${START}
  try_compile(A)
  try_run(A B)
  try_compile(B SOURCE_FROM_CONTENT a.f "")
  try_compile(C SOURCE_FROM_CONTENT a/b.c "")
  try_compile(D relative \${HERE}/answer.c)
  try_compile(E SOURCES \${HERE}/answer.c COPY_FILE)
  try_compile(F \${CMAKE_BINARY_DIR} SOURCES \${HERE}/answer.c NO_CACHE stray)
  add_executable(tool IMPORTED)
  try_compile(G SOURCES \${HERE}/answer.c LINK_LIBRARIES tool)
  add_custom_target(job)
  try_compile(H SOURCES \${HERE}/answer.c LINK_LIBRARIES job)
  message("\${B} \${F} \${G}")`;
test('misuse is reported at the call', () => void sameRuns(MISUSES, { files }));

test('try_run() when cross compiling', () => {
  const listFile = `${START}set(CMAKE_CROSSCOMPILING TRUE)
    try_run(CODE BUILT SOURCES \${HERE}/answer.c COMPILE_DEFINITIONS -DANSWER=1 RUN_OUTPUT_VARIABLE printed)
    message("\${CODE} \${printed}")`;
  sameRuns(listFile, { files, runs: [[], ['-DCODE=7', '-DCODE__TRYRUN_OUTPUT=given']] });
});

const MODULES = `${START}
  include(CheckIncludeFile)
  include(CheckTypeSize)
  include(CheckCCompilerFlag)
  check_include_file(missing.h HAVE_MISSING)
  check_type_size(int INT BUILTIN_TYPES_ONLY)
  check_c_compiler_flag(-fno-such-flag HAVE_FLAG)
  find_package(Threads)`;
test('the Check modules and FindThreads', () => void sameRuns(MODULES, { runs: [[], []] }));
test('the same with CMake 3', needsOldCMake, () => void sameRuns(MODULES, { cmake: OLD_CMAKE }));

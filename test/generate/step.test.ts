// Each mistake is run beside CMake, and analysed. `# here` marks the command that analysis must blame.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { sameProject } from '../support/differential';
import { analyse } from '../support/fixture';

const START = 'cmake_minimum_required(VERSION 4.3)\nproject(Demo C)\nadd_executable(app a.c)\n';
const FILES = { 'a.c': '', 'a.h': '', 'sub/CMakeLists.txt': 'add_library(Sub::lib INTERFACE IMPORTED)\n' };

function errorsIn(code) {
  const found = analyse({ 'CMakeLists.txt': `${START}${code}\n`, ...FILES }).diagnostics();
  return found.filter(({ severity }) => severity === 1);
}

const MISTAKES = [
  ['target_compile_options(app PRIVATE $<$<CONFG:Debug>:-O0>) # here', /Did you mean "CONFIG"/],
  ['set(FAST ON)\ntarget_compile_definitions(app PRIVATE $<IF:${FAST},a,b>) # here', /\$<BOOL:\.\.\.> converts/],
  ['target_compile_options(app PRIVATE "$<$<NOT: $<CONFIG:Debug> >:-O2>") # here', /A space is text/],
  ['add_library(empty) # here', /No SOURCES given to target: empty/],
  ['add_library(headers a.h) # here', /linker language for target: headers/],
  ['find_library(ABSENT no-such-library)\ntarget_link_libraries(app PRIVATE ${ABSENT}) # here', /set to NOTFOUND/],
  ['add_subdirectory(sub)\ntarget_link_libraries(app PRIVATE Sub::lib) # here', /the target was not found/],
  [
    'add_library(i INTERFACE)\ntarget_compile_definitions(i INTERFACE $<NOT:2>) # here\ntarget_link_libraries(app PRIVATE i)',
    /\$<NOT> parameter/,
  ],
  [
    'target_include_directories(app PUBLIC sub) # here\ninstall(TARGETS app EXPORT x)\ninstall(EXPORT x DESTINATION lib)',
    /prefixed in the source directory/,
  ],
  [
    'add_library(a a.c)\nadd_library(b a.c)\ntarget_link_libraries(a PRIVATE b) # here\ninstall(TARGETS a EXPORT x)\ninstall(EXPORT x DESTINATION lib)',
    /not in any export set/,
  ],
  [
    'add_library(a SHARED a.c)\nadd_library(b a.c)\ntarget_link_libraries(a PRIVATE b)\ntarget_link_libraries(b PRIVATE a) # here',
    /Cyclic dependencies/,
  ],
  ['add_library(i STATIC IMPORTED) # here\ntarget_link_libraries(app PRIVATE i)', /IMPORTED_LOCATION not set/],
  [
    'add_library(i INTERFACE IMPORTED)\ntarget_include_directories(i INTERFACE /no/such/folder) # here\ntarget_link_libraries(app PRIVATE i)',
    /non-existent path/,
  ],
  [
    'add_library(i INTERFACE)\nset_property(TARGET i PROPERTY INTERFACE_POSITION_INDEPENDENT_CODE ON)\ntarget_link_libraries(app PRIVATE i)\nset_property(TARGET app PROPERTY POSITION_INDEPENDENT_CODE OFF) # here',
    /does\s+not match/,
  ],
  [
    'add_custom_command(OUTPUT x COMMAND $<TARGET_FILE:none>) # here\nadd_custom_target(t DEPENDS x)',
    /No target "none"/,
  ],
  ['enable_testing()\nadd_test(NAME t COMMAND app $<COMPILE_LANGUAGE>) # here', /may only be used/],
  ['file(GENERATE OUTPUT o CONTENT x CONDITION ON) # here', /did not evaluate to valid content/],
];

for (const [code, words] of MISTAKES) {
  test(`reports ${words.source}`, () => {
    assert.equal(sameProject(`${START}${code}\n`, { files: FILES }).status, 1);
    const [error, ...others] = errorsIn(code);
    assert.match(error.message, words);
    assert.match((START + code).split('\n')[error.range.start.line], /# here$/);
    assert.deepEqual(others, []);
  });
}

test('what CMake never evaluates is no error', () => {
  const code = `add_library(unused INTERFACE)
target_compile_options(unused INTERFACE $<WRONG>)
target_link_libraries(unused INTERFACE No::target)
add_custom_command(OUTPUT never COMMAND $<WRONG>)
add_test(NAME off COMMAND $<WRONG>)
target_compile_options(app PRIVATE $<$<CONFIG:Other>:$<WRONG>>)
add_library(a a.c)
add_library(b a.c)
target_link_libraries(a PRIVATE b)
target_link_libraries(b PRIVATE a)
file(GENERATE OUTPUT objects CONTENT "$<TARGET_OBJECTS:app>" NEWLINE_STYLE CRLF)`;
  assert.equal(sameProject(`${START}${code}\n`, { files: FILES }).status, 0);
  assert.deepEqual(errorsIn(code), []);
});

test('nothing is an error that rests on an unknown value or an undecided branch', () => {
  const code = `execute_process(COMMAND tool OUTPUT_VARIABLE U)
target_compile_options(app PRIVATE $<IF:\${U},a,b> $<\${U}:c> $<$<BOOL:\${U}>:$<WRONG>>)
add_library(maybe \${U})
add_library(later)
if(U)
  target_sources(later PRIVATE a.c)
  target_compile_options(app PRIVATE $<WRONG>)
  target_link_libraries(app PRIVATE X-NOTFOUND)
  add_library(empty)
  add_library(Some::lib INTERFACE IMPORTED)
  install(TARGETS maybe EXPORT x)
  file(GENERATE OUTPUT o CONTENT $<WRONG>)
endif()
target_link_libraries(app PRIVATE Some::lib)
install(EXPORT x DESTINATION lib)`;
  assert.deepEqual(errorsIn(code), []);
});

test('a known mistake is found beside an unknown value', () => {
  const errors = errorsIn(
    'execute_process(COMMAND tool OUTPUT_VARIABLE U)\ntarget_compile_options(app PRIVATE "-D${U}" $<WRONG>)',
  );
  assert.equal(errors.length, 1);
  assert.match(errors[0].message, /\$<WRONG>/);
});

// What analysis says of properties when some arguments are not known. Each case ends by reading `v`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAt } from '../../../server/src/features/value-at';
import { analyse, PROJECT } from '../../support/fixture';

const START = `${PROJECT}
set_property(GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS TRUE)
execute_process(COMMAND tool OUTPUT_VARIABLE anything)
execute_process(COMMAND tool RESULT_VARIABLE failed)
if(failed)
  set(either a)
  set(maybe a)
  set(scope PRIVATE)
  set(kind STATIC)
else()
  set(either b)
  set(scope PUBLIC)
  set(kind SHARED)
endif()
add_library(lib STATIC)
`;
const UNKNOWN = ['?'];
const of = (property, target = 'lib') => `\nget_target_property(v ${target} ${property})`;

const CASES = [
  ['add_library(t STATIC ${anything})' + of('TYPE', 't'), ['STATIC_LIBRARY']],
  ['add_library(t ${anything})' + of('NAME', 't'), ['t']],
  ['add_library(t ${anything})' + of('TYPE', 't'), UNKNOWN],
  ['add_library(t ${either}.c)' + of('TYPE', 't'), ['STATIC_LIBRARY']],
  ['add_library(t ${kind})' + of('TYPE', 't'), ['SHARED_LIBRARY', 'STATIC_LIBRARY']],
  ['set(BUILD_SHARED_LIBS ${maybe})\nadd_library(t)' + of('TYPE', 't'), ['SHARED_LIBRARY', 'STATIC_LIBRARY']],
  ['add_library(t STATIC ${maybe} z)' + of('SOURCES', 't'), ['a;z', 'z']],
  ['add_library(t STATIC z ${maybe})' + of('SOURCES', 't'), ['z', 'z;a']],
  ['add_library("t_${anything}" INTERFACE)\nset(v no)\nif(TARGET t_x)\nset(v yes)\nendif()', ['no', 'yes']],
  ['add_library("t_${anything}" INTERFACE)\nset(v no)\nif(TARGET other)\nset(v yes)\nendif()', ['no']],
  ['if(failed)\nadd_library(t INTERFACE)\nendif()\nget_directory_property(v BUILDSYSTEM_TARGETS)', ['lib', 'lib;t']],
  ['set(CMAKE_CXX_STANDARD ${maybe})\nadd_library(t STATIC)' + of('CXX_STANDARD', 't'), ['a', 'v-NOTFOUND']],
  ['target_link_libraries(lib PUBLIC m ${maybe})' + of('LINK_LIBRARIES'), ['m', 'm;a']],
  ['target_link_libraries(lib PRIVATE ${maybe})' + of('INTERFACE_LINK_LIBRARIES'), ['$<LINK_ONLY:a>', 'v-NOTFOUND']],
  ['target_link_libraries(lib ${scope} m)' + of('INTERFACE_LINK_LIBRARIES'), ['$<LINK_ONLY:m>', 'm']],
  ['target_link_libraries(lib ${anything} m)\ntarget_link_libraries(lib PUBLIC z)' + of('LINK_LIBRARIES'), UNKNOWN],
  ['target_link_libraries(lib PUBLIC ${anything})' + of('COMPILE_OPTIONS'), ['v-NOTFOUND']],
  ['target_compile_definitions(lib PRIVATE -D${either})' + of('COMPILE_DEFINITIONS'), ['a', 'b']],
  ['target_compile_options(lib ${anything} -x)' + of('COMPILE_OPTIONS'), UNKNOWN],
  ['target_include_directories(lib PRIVATE ${either})' + of('INCLUDE_DIRECTORIES'), ['<root>/a', '<root>/b']],
  ['if(failed)\ntarget_sources(lib PUBLIC FILE_SET HEADERS)\nendif()' + of('HEADER_SETS'), ['', 'HEADERS']],
  ['add_compile_options(${maybe})\nadd_library(t STATIC)' + of('COMPILE_OPTIONS', 't'), ['a', 'v-NOTFOUND']],
  ['if(failed)\nadd_library(t STATIC)\nendif()\ninclude_directories(/i)' + of('INCLUDE_DIRECTORIES'), ['/i']],
  ['set_target_properties(lib PROPERTIES A ${anything} B b)' + of('B'), ['b']],
  ['set_target_properties(${anything} PROPERTIES A a)' + of('A'), UNKNOWN],
  ['set_target_properties(${anything} PROPERTIES A a)' + of('B'), ['v-NOTFOUND']],
  ['set_property(TARGET lib PROPERTY "A_${anything}" a)' + of('A_x'), UNKNOWN],
  ['set_property(TARGET lib PROPERTY "A_${anything}" a)' + of('B_x'), ['v-NOTFOUND']],
  ['set_property(GLOBAL PROPERTY p ${maybe})\nget_property(v GLOBAL PROPERTY p SET)', ['0', '1']],
  ['set_property(GLOBAL APPEND_STRING PROPERTY p ${either})\nget_cmake_property(v p)', ['a', 'b']],
  ['set_property(GLOBAL PROPERTY p_${anything} 1)\nget_cmake_property(v p_x)', UNKNOWN],
  [
    'set_property(GLOBAL PROPERTY p_${anything} 1)\nset_property(GLOBAL PROPERTY p_x 2)\nget_cmake_property(v p_x)',
    ['2'],
  ],
  ['set(c 1 CACHE STRING "")\nset_property(CACHE c PROPERTY STRINGS ${anything})\nset(v ${c})', ['1']],
  ['set_source_files_properties(${anything} PROPERTIES A a)\nget_source_file_property(v x.c A)', UNKNOWN],
  ['add_custom_command(OUTPUT x.c COMMAND ${anything})\nget_source_file_property(v x.c GENERATED)', ['1']],
  ['add_test(NAME t COMMAND ${anything})\nget_directory_property(v TESTS)', ['t']],
  ['install(FILES ${anything} DESTINATION ${anything} COMPONENT c)\nget_cmake_property(v COMPONENTS)', ['c']],
  ['install(TARGETS lib ${anything} EXPORT e)\nexport(EXPORT e)\nset(v 1)', ['1']],
  ['include(${anything})\ntarget_link_libraries(elsewhere m)' + of('A'), UNKNOWN],
];

function run(code) {
  return analyse({ 'CMakeLists.txt': `${START}${code}\nmessage(STATUS "\${‸v}")\n` });
}

for (const [code, expected] of CASES) {
  test(code.replaceAll('\n', ' '), () => {
    const { context, position, tidy, diagnostics } = run(code);
    const { values } = valueAt(context, position);
    const shown = values.map(({ state, value }) => (state === 'known' ? tidy(value) : state === 'unset' ? state : '?'));
    if (expected === UNKNOWN) assert.ok(shown.includes('?'), shown.join(', '));
    else assert.deepEqual(shown.sort(), expected);
    // Most of these targets have no sources, which only the generate step minds.
    assert.deepEqual(
      diagnostics().filter(({ severity, code }) => severity === 1 && code !== 'generate'),
      [],
    );
  });
}

test('a missing target is an error whatever the other arguments are', () => {
  const messages = run('target_compile_options(typo PRIVATE ${anything})')
    .diagnostics()
    .map(({ message }) => message);
  assert.match(messages.join('\n'), /"typo"/);
});

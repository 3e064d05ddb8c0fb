import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { completion } from '../../server/src/features/completion';
import { hover } from '../../server/src/features/hover';
import { signatureHelp } from '../../server/src/features/signature-help';
import { documentedSignature } from '../../server/src/features/usage-notation';
import { parseForm } from '../../server/src/interpreter/signature';
import { analyse, PROJECT } from '../support/fixture';

const project = (text, files = {}) => ({ 'CMakeLists.txt': PROJECT + text, ...files });
const PARSES =
  'function(part name)\nset(one FOLDER)\ncmake_parse_arguments(PARSE_ARGV 1 arg "STATIC" "${one}" "SOURCES")\nendfunction()\n';

/** `offered` and `withheld` are labels, divided by spaces. */
function check(input, offered, withheld = '') {
  test(`${(input['CMakeLists.txt'] ?? input).split('\n').find((line) => line.includes('‸'))} offers ${offered || 'nothing'}`, () => {
    const { context, position } = analyse(input);
    const labels = new Set(completion(context, position).items.map(({ label }) => label));
    if (offered === '') assert.deepEqual([...labels], []);
    assert.deepEqual(
      offered.split(' ').filter((label) => label && !labels.has(label)),
      [],
    );
    assert.deepEqual(
      withheld.split(' ').filter((label) => labels.has(label)),
      [],
    );
  });
}

check('macro(mine)\nendmacro()\nadd_ex‸', 'add_executable mine FetchContent_Declare', 'ctest_build');
check('# add_ex‸', '');
check('function(f)\n  set(A "${b}.${c}" PARENT_SCOPE)\nend‸\n', 'endfunction');
check('set(A 1 # ${‸\n)', '');
check('string(‸', 'REGEX TOUPPER JSON', 'MATCH');
check('string(REGEX ‸)\nset(A 1)', 'MATCH REPLACE', 'TOUPPER');
check('message(‸)', 'STATUS FATAL_ERROR');
check('set(A 1 ‸)', 'CACHE PARENT_SCOPE');
check('set(A 1 CACHE ‸)', 'BOOL STRING', 'PARENT_SCOPE FORCE');
check('execute_process(COMMAND a OUTPUT_QUIET ‸)', 'TIMEOUT COMMAND', 'OUTPUT_QUIET');
check('execute_process(COMMAND a TIMEOUT ‸)', '');
check('set(L a)\nlist(APPEND ‸)', 'L');
check('set(A 1)\nif(‸)\nendif()', 'NOT DEFINED A', 'STREQUAL');
check('if(A ‸)\nendif()', 'STREQUAL AND', 'NOT');
check(
  'function(f)\nset(INNER 1)\nendfunction()\nf()\nset(A 1)\nmessage(${‸\nset(LATER 1)',
  'A CMAKE_CXX_FLAGS',
  'INNER LATER',
);
check(
  'set(A 1)\nfunction(g)\nset(OTHER 1)\nendfunction()\nfunction(never p)\nset(own 1)\nmessage("${‸}")\nendfunction()',
  'p own A ARGN',
  'OTHER',
);
check('message($ENV{‸})', 'PATH', 'CMAKE_VERSION');
check('cmake_policy(SET ‸)', 'CMP0054');
check('message($<‸)', 'CONFIG TARGET_FILE');
check('message($<$<CONFIG:Debug,‸>:a>)', 'Release', 'CONFIG');
check('message("$<$<AND:$<BOOL:1>,$<COMPILE_LANG_AND_ID:CXX,‸")', 'GNU MSVC', 'CXX');
check('message($<COMPILE_LANGUAGE:C‸>)', 'CXX CUDA', 'GNU');
check('message($<LIST:‸>)', 'APPEND TRANSFORM');
check(project('add_library(core INTERFACE)\nmessage($<TARGET_PROPERTY:‸>)'), 'core TYPE');
check(project('add_library(core INTERFACE)\nmessage($<TARGET_PROPERTY:$<1:core>,‸>)'), 'TYPE', 'core');
check(`${PARSES}part(a ‸)`, 'STATIC FOLDER SOURCES');
check(project('add_library(core INTERFACE)\ntarget_link_libraries(‸)'), 'core', 'PRIVATE');
check(project('add_library(core INTERFACE)\ntarget_link_libraries(core ‸)'), 'core PRIVATE INTERFACE');
check(project('add_library(core INTERFACE)\nmessage($<TARGET_FILE:‸>)'), 'core');
check(project('set_target_properties(a PROPERTIES ‸)'), 'CXX_STANDARD', 'WILL_FAIL');
check(project('set_property(TEST a PROPERTY ‸)'), 'WILL_FAIL', 'CXX_STANDARD');
check(
  project('set(CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/m)\ninclude(‸', { 'm/Own.cmake': '', 'm/FindOwn.cmake': '' }),
  'Own GNUInstallDirs m',
  'FindOwn',
);
check(
  project('set(CMAKE_MODULE_PATH m)\nset(CMAKE_PREFIX_PATH p)\nfind_package(‸)', {
    'm/FindOwn.cmake': '',
    'p/lib/cmake/x/XConfig.cmake': '',
  }),
  'Own X ZLIB',
);
check(project('add_subdirectory(‸)', { 'sub/CMakeLists.txt': '', 'a.c': '' }), 'sub', 'a.c');
check(project('add_executable(app ${CMAKE_CURRENT_SOURCE_DIR}/src/‸)', { 'src/main.c': '' }), 'main.c', 'src WIN32');

// Values.
check('option(X "doc" O‸)', 'ON OFF', 'OUTPUT_NAME');
check('option(X "O‸")', '');
check('set(X "O‸")', '');
check('set(CMAKE_BUILD_TYPE ‸)', 'Debug RelWithDebInfo', 'ON');
check('set(CMAKE_CXX_STANDARD ‸)', '17 20', 'ON 99');
check('project(a ‸)', 'CXX NONE VERSION');
check('project(a VERSION 1 LANGUAGES C ‸)', 'CXX Fortran');
check('enable_language(‸)', 'CUDA', 'NONE');
check('if(CMAKE_CXX_COMPILER_ID STREQUAL "‸")\nendif()', 'GNU AppleClang', 'Linux CMAKE_VERSION');
check('if("${CMAKE_SYSTEM_NAME}" MATCHES ‸)\nendif()', 'Linux Darwin', 'GNU');
check('target_compile_features(a PUBLIC ‸)', 'cxx_std_20 c_std_11 cxx_constexpr');
check('set_target_properties(a PROPERTIES CXX_EXTENSIONS ‸)', 'ON OFF');
check('set_target_properties(a PROPERTIES CXX_EXTENSIONS ON OUTPUT_NAME ‸)', '');
check('set_property(TARGET a PROPERTY CXX_VISIBILITY_PRESET ‸)', 'hidden', 'ON');
const TLS =
  'set(TLS a CACHE STRING "")\nset(all openssl gnutls)\nset_property(CACHE TLS PROPERTY STRINGS ${all} none)\n';
check(project(`${TLS}if(TLS STREQUAL "‸")\nendif()`), 'openssl gnutls none');
check(project(`${TLS}set(TLS ‸)`), 'openssl none', 'ON');
check(project(`${TLS}set(OTHER ‸)`), 'ON', 'openssl');
check('find_package(Python3 COMPONENTS ‸)', 'Interpreter Development.Module', 'Crypto');
check(
  project('set(CMAKE_PREFIX_PATH p)\nfind_package(Kit REQUIRED ‸)', {
    'p/lib/cmake/KitGui/KitGuiConfig.cmake': '',
    'p/lib/cmake/Kitten/KittenConfig.cmake': '',
  }),
  'Gui',
  'ten',
);
check(
  project('set(ENV{CMAKE_PREFIX_PATH} ${PROJECT_SOURCE_DIR}/p)\nfind_package(‸)', {
    'p/share/Robot/cmake/RobotConfig.cmake': '',
  }),
  'Robot',
);
check('target_link_libraries(a PRIVATE Far::away)\ntarget_link_libraries(b PRIVATE Fa‸)', 'Far::away', 'Fa');

// The commands of the standard modules.
check('FetchContent_Declare(a ‸)', 'GIT_REPOSITORY GIT_TAG URL URL_HASH SOURCE_SUBDIR SYSTEM', 'BUILD_COMMAND');
check('include(FetchContent)\nFetchContent_Declare(a GIT_REPOSITORY b ‸)', 'GIT_TAG', 'GIT_REPOSITORY');
check('FetchContent_Declare(a GIT_SHALLOW ‸)', 'TRUE', 'GIT_TAG');
check('ExternalProject_Add(a ‸)', 'URL CMAKE_ARGS INSTALL_COMMAND', 'REBASE');
check('ExternalProject_Add_Step(a b ‸)', 'COMMAND DEPENDEES');
check('FetchContent_Declare(a URL u)\nFetchContent_Declare(b URL u)\nFetchContent_MakeAvailable(a ‸)', 'b', 'a SYSTEM');
check('write_basic_package_version_file(f COMPATIBILITY ‸)', 'SameMajorVersion', 'VERSION');
check('gtest_discover_tests(a WORKING_DIRECTORY ‸)', '');
check('pkg_check_modules(A REQUIRED ‸)', 'IMPORTED_TARGET', 'REQUIRED');

for (const [modules, call, keyword, text] of [
  ['include(FetchContent)', 'FetchContent_Declare(a GIT_REPOSITORY b', 'GIT_TAG', /branch name, tag or commit hash/],
  ['include(ExternalProject)', 'ExternalProject_Add(a', 'CMAKE_ARGS', /command line/],
  ['include(CMakePackageConfigHelpers)', 'configure_package_config_file(a b', 'INSTALL_DESTINATION', /FooConfig/],
  ['find_package(PkgConfig)', 'pkg_search_module(A', 'IMPORTED_TARGET', /imported target/i],
]) {
  test(`${keyword} in ${call}) has its own hover`, () => {
    const { context, position } = analyse(project(`${modules}\n${call} ‸${keyword} c)`));
    const { value } = hover(context, position).contents;
    assert.match(value, text);
    assert.ok(!value.includes(`\`\`\`cmake\n${call.split('(')[0]}`), value);
  });
}

test('each keyword in the usage of a module’s command is a keyword of its signature', () => {
  const { reference } = analyse('').context;
  for (const entry of reference.commands().filter(({ modules }) => modules)) {
    const forms = documentedSignature(entry).map(parseForm);
    const known = forms.flatMap(({ groups }) => groups.flatMap(({ keywords }) => keywords));
    const written = entry.usage
      .join('\n')
      .replace(/#.*|<[^<>]*>/g, '')
      .match(/(?<=[[\s])[A-Z][A-Z\d_]+(?=[\]\s])/g);
    assert.deepEqual(
      (written ?? []).filter((word) => !known.includes(word)),
      [],
      entry.name,
    );
  }
});

for (const [input, label, expected, files] of [
  ['set(ABC 1)\nmessage(${A‸', 'ABC', 'message(${ABC}'],
  ['set(ABC 1)\nmessage("x${A‸}")', 'ABC', 'message("x${ABC}")'],
  ['mess‸(a)', 'message', 'message(a)'],
  ['mess‸', 'message', 'message($0)'],
  ['wh‸', 'while … endwhile', 'endwhile()'],
  ['file(READ d/m‸)', 'my file.txt', 'file(READ d/my\\ file.txt)', { 'd/my file.txt': '' }],
]) {
  test(`accepting ${label} gives ${expected}`, () => {
    const { context, position } = analyse({ 'script.cmake': input, ...files });
    const { textEdit } = completion(context, position).items.find((item) => item.label === label);
    const text = TextDocument.applyEdits(TextDocument.create('', 'cmake', 0, context.document.tree.text), [textEdit]);
    assert.equal(text.split('\n').at(-1), expected);
  });
}

test('variables come with their values, and the project’s own come first', () => {
  const { context, position } = analyse('set(ZED "a b")\nmessage(${‸})');
  const [first] = completion(context, position).items.sort((a, b) => (a.sortText < b.sortText ? -1 : 1));
  assert.deepEqual([first.label, first.detail], ['ZED', '"a b"']);
});

test('without an evaluation, the text and the documentation still answer', () => {
  const { context, position } = analyse('set(A 1)\nmessage(${‸})');
  const labels = completion({ ...context, evaluation: undefined }, position).items.map(({ label }) => label);
  assert.ok(labels.includes('A') && labels.includes('CMAKE_VERSION'));
});

for (const [input, start, active] of [
  ['string(REPLACE a ‸', 'string(REPLACE <', /replace/],
  ['list(GET L 0 ‸out)', 'list(GET <', /out|result|variable/],
  ['execute_process(COMMAND a TIMEOUT ‸)', 'execute_process(', /seconds/],
  [`${PARSES}part(‸)`, 'part(<name> [STATIC] [FOLDER <value>] [SOURCES <value>...])', /^<name>$/],
  [`${PARSES}part(a FOLD‸ER b)`, 'part(<name>', /^FOLDER$/],
  ['check_include_file(a.h ‸)', 'check_include_file(<include> <variable>', /^<variable>$/],
]) {
  test(`signature help in ${input.split('\n').at(-1)}`, () => {
    const { context, position } = analyse(input);
    const {
      signatures: [{ label, parameters }],
      activeParameter,
    } = signatureHelp(context, position);
    assert.ok(label.startsWith(start), label);
    assert.match(label.slice(...parameters[activeParameter].label), active);
  });
}

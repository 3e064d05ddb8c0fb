import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analysedTarget } from '../../server/src/engine/run/target';
import { hover } from '../../server/src/features/hover';
import { valueAt } from '../../server/src/features/value-at';
import { analyse } from '../support/fixture';

const START = 'cmake_minimum_required(VERSION 3.25)\nproject(Demo C CXX)\n';

/** What each reference gives after `code`: its values, with `?` for an unknown one and `-` for unset. */
function valuesOn(platform, references, { code = '', files = {}, settings = {} } = {}) {
  const lines = references.map((each) => `message("${each.includes('{') ? each : `\${${each}}`}")`.replace('{', '{‸'));
  const { context, positions, tidy } = analyse(
    { 'CMakeLists.txt': `${START}${code}\n${lines.join('\n')}\n`, ...files },
    { platform, ...settings },
  );
  const shown = ({ state, value }) => (state === 'known' ? tidy(value) : state === 'unset' ? '-' : '?');
  const valuesAt = (position) => [...new Set(valueAt(context, position).values.map(shown))].sort().join(' | ');
  return Object.fromEntries(references.map((each, index) => [each, valuesAt(positions[index])]));
}

function expectOn(platform, expected, options) {
  assert.deepEqual(valuesOn(platform, Object.keys(expected), options), expected);
}

const WINDOWS = {
  WIN32: '1',
  UNIX: '-',
  CMAKE_HOST_WIN32: '1',
  MSVC: '1',
  CMAKE_SYSTEM_NAME: 'Windows',
  CMAKE_CROSSCOMPILING: 'FALSE',
  CMAKE_CXX_COMPILER_ID: 'MSVC',
  CMAKE_CXX_FLAGS: '/DWIN32 /D_WINDOWS /EHsc',
  CMAKE_C_FLAGS_RELEASE: '/O2 /Ob2 /DNDEBUG',
  CMAKE_EXECUTABLE_SUFFIX: '.exe',
  CMAKE_STATIC_LIBRARY_SUFFIX: '.lib',
  CMAKE_SIZEOF_VOID_P: '8',
  CMAKE_SYSTEM_PROCESSOR: 'AMD64 | ARM64',
  MSVC_VERSION: '?',
  MSVC_TOOLSET_VERSION: '?',
  CMAKE_CXX_COMPILER_VERSION: '?',
  CMAKE_CXX_COMPILER: '?',
};

test("Windows has the values of CMake's modules for MSVC", () => expectOn('windows', WINDOWS));

test('the bundled modules serve for another platform without any CMake', () =>
  expectOn('windows', WINDOWS, { settings: { cmakePath: 'none' } }));

test('macOS has those for AppleClang, and Linux those for GCC', () => {
  expectOn('macos', {
    APPLE: '1',
    UNIX: '1',
    LINUX: '-',
    CMAKE_SYSTEM_NAME: 'Darwin',
    CMAKE_C_COMPILER_ID: 'AppleClang',
    CMAKE_SHARED_LIBRARY_SUFFIX: '.dylib',
    CMAKE_C_FLAGS_RELEASE: '-O3 -DNDEBUG',
    CMAKE_SYSTEM_VERSION: '?',
  });
  expectOn('linux', {
    LINUX: '1',
    CMAKE_C_COMPILER_ID: 'GNU',
    CMAKE_COMPILER_IS_GNUCXX: '1',
    CMAKE_DL_LIBS: 'dl',
    CMAKE_C_COMPILER_VERSION: '?',
  });
});

test("nothing of this machine's programs, files, hardware or environment is stated", () => {
  const code = `find_program(SHELL sh)
    find_path(HEADER stdio.h)
    find_file(HINTED stdio.h PATHS ENV SOME_FOLDER NO_DEFAULT_PATH)
    find_file(OWN own.h PATHS \${CMAKE_SOURCE_DIR} NO_DEFAULT_PATH)
    execute_process(COMMAND uname -s OUTPUT_VARIABLE NAME)
    cmake_host_system_information(RESULT CORES QUERY NUMBER_OF_LOGICAL_CORES)
    set(HAS no)
    if(EXISTS /etc/passwd)
      set(HAS yes)
    endif()`;
  const unknown = { SHELL: '?', HEADER: '?', HINTED: '?', NAME: '?', CORES: '?', '$ENV{PATH}': '?' };
  const expected = { ...unknown, HAS: 'no | yes', OWN: '<root>/own.h', '$ENV{VCPKG_ROOT}': '?', '$ENV{GIVEN}': 'x' };
  for (const platform of ['windows', 'linux'])
    expectOn(platform, expected, { code, files: { 'own.h': '' }, settings: { environment: { GIVEN: 'x' } } });
});

test("a preset is read as on that machine, and its environment's values are unknown", () => {
  const preset = {
    name: 'win',
    generator: 'Visual Studio 17 2022',
    architecture: 'Win32',
    condition: { type: 'equals', lhs: '${hostSystemName}', rhs: 'Windows' },
    cacheVariables: { PLAIN: 'x', HOME_DIR: '$env{HOME}/x' },
  };
  const files = { 'CMakePresets.json': JSON.stringify({ version: 3, configurePresets: [preset] }) };
  expectOn(
    'windows',
    { PLAIN: 'x', HOME_DIR: '?', CMAKE_SIZEOF_VOID_P: '4', MSVC_IDE: '1' },
    { files, settings: { preset: 'win' } },
  );
});

test('the groups of a regular expression that each possible value matches are not those of one of them', () => {
  const code = 'if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(A..)64")\nset(FAMILY "${CMAKE_MATCH_1}")\nendif()';
  expectOn('windows', { FAMILY: '?' }, { code });
});

test('another compiler than that of the platform is unknown', () => {
  const settings = { definitions: { CMAKE_C_COMPILER: 'clang', CMAKE_CXX_COMPILER: 'clang++' } };
  const values = valuesOn('windows', ['WIN32', 'CMAKE_C_COMPILER_ID'], { settings });
  assert.equal(values.WIN32, '1');
  assert.match(values.CMAKE_C_COMPILER_ID, /^(?:- \| )?\?$/);
});

test("this machine's build folder is left out, but a run still starts from it", () => {
  const { engine, root, uri, position } = analyse(
    { 'CMakeLists.txt': `${START}message(\${‸FROM_CACHE})\n` },
    { platform: 'windows', buildDirectory: 'build' },
  );
  const cache = `CMAKE_HOME_DIRECTORY:INTERNAL=${root}\nFROM_CACHE:STRING=linux\n`;
  engine.setText(`${uri.replace(/CMakeLists.txt$/, '')}build/CMakeCache.txt`, cache);
  const context = engine.contextFor(uri);
  assert.deepEqual(valueAt(context, position).values, [{ state: 'unset' }]);
  assert.equal(analysedTarget(context.evaluation.configuration, true).buildDirectory, `${root}/build`);
});

test('a missing source and a misspelt target are found there, beside a package that cannot be read', () => {
  const files = {
    'CMakeLists.txt': `${START}find_package(Foo CONFIG REQUIRED)
add_library(corelib a.c)
if(WIN32)
  add_subdirectory(PORT)
  target_sources(corelib PRIVATE win.c gone.c)
  target_link_libraries(corelib PRIVATE Foo::foo portlibb)
endif()\n`,
    'port/CMakeLists.txt': 'add_library(portlib ../a.c)\n',
    'a.c': '',
    'Win.c': '',
  };
  const found = analyse(files, { platform: 'windows' })
    .diagnostics()
    .filter(({ severity }) => severity <= 2);
  assert.deepEqual(found.map(({ severity, message }) => [severity, /"(.*?)"/.exec(message)[1]]).sort(), [
    [1, 'gone.c'],
    [2, 'portlibb'],
  ]);
});

test('a hover in a branch for another platform offers to switch', () => {
  const offers = (code, platform = 'linux') => {
    const { context, position } = analyse({ 'CMakeLists.txt': `${START}set(X 1)\n${code}\nendif()\n` }, { platform });
    return [...hover(context, position).contents.value.matchAll(/\[Evaluate as on (.*?)\]/g)].map(([, name]) => name);
  };
  const line = 'message(${‸X})';
  assert.deepEqual(offers(`if(WIN32 AND X)\n${line}`), ['Windows']);
  assert.deepEqual(offers(`if(‸MSVC OR APPLE)`), ['Windows', 'macOS']);
  assert.deepEqual(offers(`if(UNIX)\nelse()\n${line}`), ['Windows']);
  assert.deepEqual(offers(`if(NOT ("\${CMAKE_SYSTEM_NAME}" MATCHES "Linux|Windows"))\n${line}`), ['macOS']);
  assert.deepEqual(offers(`if(UNIX AND NOT X)\n${line}`), []);
  assert.deepEqual(offers(`if(ANDROID)\n${line}`), []);
  if (process.platform === 'linux') assert.deepEqual(offers(`if(LINUX)\n${line}`, 'windows'), ['this machine']);
});

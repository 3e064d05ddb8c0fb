import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PROJECT } from '../support/fixture';
import { hoverText } from '../support/hover';

const START = `${PROJECT}set(CMAKE_FIND_USE_CMAKE_SYSTEM_PATH OFF)
set(CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH OFF)
set(CMAKE_FIND_USE_CMAKE_ENVIRONMENT_PATH OFF)
set(CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR}/modules)
set(CMAKE_PREFIX_PATH \${CMAKE_SOURCE_DIR}/new \${CMAKE_SOURCE_DIR}/old \${CMAKE_SOURCE_DIR}/typo)
`;
const versionFile = (version) => `set(PACKAGE_VERSION ${version})
if(PACKAGE_FIND_VERSION VERSION_LESS_EQUAL PACKAGE_VERSION)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()`;
const FILES = {
  'new/lib/cmake/Foo/FooConfig.cmake': 'if(NOT TARGET Foo::foo)\nadd_library(Foo::foo INTERFACE IMPORTED)\nendif()',
  'new/lib/cmake/Foo/FooConfigVersion.cmake': versionFile('2.1'),
  'old/lib/cmake/Foo/FooConfig.cmake': '',
  'new/lib/cmake/Shy/ShyConfig.cmake': 'set(Shy_FOUND FALSE)\nset(Shy_NOT_FOUND_MESSAGE "needs *Bar*")',
  'new/lib/cmake/Wide/WideConfig.cmake': '',
  'new/lib/cmake/Wide/WideConfigVersion.cmake': 'set(PACKAGE_VERSION 1)\nset(PACKAGE_VERSION_UNSUITABLE TRUE)',
  'new/include/bar.h': '',
  'old/include/bar.h': '',
  'modules/FindBar.cmake': `find_path(BAR_INCLUDE bar.h)
find_library(BAR_LIBRARY bar)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Bar REQUIRED_VARS BAR_LIBRARY BAR_INCLUDE)`,
};

/** The hover's section about the search. */
function said(code, settings = {}) {
  const sections = hoverText({ 'CMakeLists.txt': START + code, ...FILES }, settings).split('\n\n---\n\n');
  return sections.slice(0, -1).join('\n\n---\n\n');
}

function has(text, ...parts) {
  for (const part of parts) assert.ok(text.includes(part), `no "${part}" in:\n${text}`);
}

test('a package that is found shows its version, file and targets', () => {
  const expected =
    '**Found** `Foo` 2.1\n\nConfiguration file: [`<root>/new/lib/cmake/Foo/FooConfig.cmake`]\n\nTargets: `Foo::foo`';
  assert.equal(said('find_pa‸ckage(Foo 2)'), expected);
  has(hoverText({ 'CMakeLists.txt': `${START}find_package(F‸oo 2)`, ...FILES }), expected);
});

test('each refused candidate has its own reason, also where the package is required', () => {
  for (const required of ['', 'REQUIRED']) {
    has(
      said(`find_pa‸ckage(Foo 3 ${required})`),
      '**Not found:** `Foo` 3',
      'new/lib/cmake/Foo/FooConfig.cmake`], version 2.1: The version found is not compatible',
      'old/lib/cmake/Foo/FooConfig.cmake`]: A version is requested, but there is no version file',
      'under `<root>/new`, `<root>/old`.',
      'Given, but not on the disk: `<root>/typo`.',
      'Set `Foo_DIR` to the folder that holds a suitable configuration file',
    );
  }
  has(said('find_pa‸ckage(Foo 2 EXACT)'), 'version 2.1: It is not exactly the version requested.');
  has(said('find_pa‸ckage(Wide)'), 'declares it unsuitable');
  has(said('find_pa‸ckage(Shy)'), '**Not found:** `Shy`', 'declared it not found: needs \\*Bar\\*');
});

test('the advice fits the places that the call searches', () => {
  has(said('find_pa‸ckage(None NO_DEFAULT_PATH)'), 'This search ignores `CMAKE_PREFIX_PATH`.');
  has(said('find_pa‸ckage(None MODULE)'), 'There is no `FindNone.cmake`', 'to `CMAKE_MODULE_PATH`.');
});

test('a find module that fails tells which of its searches did', () => {
  for (const keyword of ['QUIET', 'REQUIRED']) {
    has(
      said(`find_pa‸ckage(Bar ${keyword})`),
      '**Not found:** `Bar`',
      'Could NOT find Bar (missing: BAR_LIBRARY)',
      '- `BAR_LIBRARY`: found no `bar`\n- `BAR_INCLUDE`: `<root>/new/include`',
      'set `Bar_ROOT`',
    );
  }
});

test('a search that is skipped says what skipped it', () => {
  has(
    said('find_package(Foo)\nfind_pa‸ckage(Foo)'),
    '**Search skipped:** `Foo_DIR` already names this folder.',
    'set by `find_package()` at [CMakeLists.txt:8]',
    'Targets: `Foo::foo`',
  );
  has(
    said('find_pro‸gram(TOOL tool)', { definitions: { 'TOOL:FILEPATH': '/no/such/tool' } }),
    '**Search skipped:** `TOOL` is already `/no/such/tool`, which **does not exist**.',
    '`cmake -U TOOL`',
  );
  assert.doesNotMatch(said('set(TOOL mine)\nfind_pro‸gram(TOOL tool)'), /cmake -U/);
  has(said('set(CMAKE_DISABLE_FIND_PACKAGE_Foo ON)\nfind_pa‸ckage(Foo)'), '`CMAKE_DISABLE_FIND_PACKAGE_Foo` is on');
});

test('a search for a file names the folders that it looked in, and what a validator refused', () => {
  has(
    said('find_fi‸le(HEADER none.h HINTS /no/such/hint)'),
    '**Not found:** `none.h`.',
    'Looked in `<root>/new/include`, `<root>/new`, `<root>/old/include`, `<root>/old`.',
    '`<root>/typo`, `/no/such/hint`.',
  );
  const validator = 'function(old ok path)\nif(path MATCHES /new/)\nset(${ok} NO PARENT_SCOPE)\nendif()\nendfunction()';
  has(
    said(`${validator}\nfind_f‸ile(HEADER bar.h VALIDATOR old)`),
    '**Found** `<root>/old/include/bar.h`\n\nIts validator refused `<root>/new/include/bar.h`.',
  );
});

test('a search that runs several times, never, or with unknown arguments says so', () => {
  has(
    said('foreach(name Foo None)\nfind_pa‸ckage(${name} QUIET)\nendforeach()'),
    'This search runs 2 times.',
    '**Found** `Foo`',
    '**Not found:** `None`',
  );
  has(said('if(OFF)\nfind_pa‸ckage(Foo)\nendif()'), 'This search never runs');
  has(
    said('execute_process(COMMAND x OUTPUT_VARIABLE name)\nfind_fi‸le(HEADER ${name})'),
    'The result of this search is **unknown**, because',
  );
});

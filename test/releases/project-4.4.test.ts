// Projects with CMake 4.4. The expected values follow its documentation, since its program was not at hand.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { PROJECT } from '../support/fixture';
import { valuesIn } from '../support/hover';
import { needsRootOf44, problemsIn, release, ROOT_OF_4_4, runWith, wrapperFor } from '../support/newer-cmake';

const cmakePath = release('4.4.2');
const project = (text) => ({ 'CMakeLists.txt': PROJECT + text, 'a.c': '', 'b.c': '' });
const LIBRARY = 'add_library(lib INTERFACE)\ntarget_sources(lib PRIVATE FILE_SET own TYPE SOURCES FILES a.c)\n';

test('a file set of sources has properties of its own and of its target', () => {
  const queries = [
    ['TARGET lib', 'SOURCE_SETS', 'own'],
    ['TARGET lib', 'INTERFACE_SOURCE_SETS', 'SOURCES'],
    ['TARGET lib', 'SOURCE_SET_own', '<root>/a.c'],
    ['TARGET lib', 'SOURCE_SET', '<root>/b.c'],
    ['TARGET lib', 'SOURCE_DIRS_own', '<root>'],
    ['FILE_SET own TARGET lib', 'TYPE', 'SOURCES'],
    ['FILE_SET own TARGET lib', 'SCOPE', 'PRIVATE'],
    ['FILE_SET own TARGET lib', 'BASE_DIRS', '<root>'],
    ['FILE_SET own TARGET lib', 'SOURCES', '<root>/a.c'],
    ['FILE_SET own TARGET lib', 'INTERFACE_SOURCES', '<unset>'],
    ['FILE_SET SOURCES TARGET lib', 'INTERFACE_SOURCES', '<root>/b.c'],
  ];
  const text = `${LIBRARY}target_sources(lib INTERFACE FILE_SET SOURCES FILES b.c)
set_property(FILE_SET own TARGET lib PROPERTY INTERFACE_SOURCES ignored.c)
${queries.map(([scope, name]) => `get_property(X ${scope} PROPERTY ${name})\nmessage("\${‸X}")`).join('\n')}`;
  assert.deepEqual(
    valuesIn(project(text), { cmakePath }),
    queries.map((query) => query[2]),
  );
  const written = `${LIBRARY}set_property(FILE_SET own TARGET lib PROPERTY TYPE HEADERS)`;
  assert.match(problemsIn(project(written), cmakePath).join(), /TYPE property is read-only/);
});

for (const text of [
  LIBRARY,
  'add_test(NAME t BUILD_DEPENDS a.c COMMAND t)',
  'discover_tests(COMMAND t DISCOVERY_ARGS -N DISCOVERY_MATCH "(.+)" TEST_NAME x TEST_ARGS y)',
  'cmake_file_api(QUERY API_VERSION 1 CODEMODEL 2.11)',
  'cmake_instrumentation(API_VERSION 1 DATA_VERSION 1.1 OPTIONS compileTrace)',
]) {
  test(`only 4.4 accepts ${text.replaceAll('\n', ' ')}`, () => {
    const errorsWith = (cmake) => problemsIn(project(text), cmake).filter((problem) => /^\d+: 1 /.test(problem));
    assert.deepEqual(errorsWith(cmakePath), []);
    assert.equal(errorsWith(referenceCMake).length, 1);
  });
}

test('discover_tests() needs each of its parts', () => {
  assert.match(problemsIn(project('discover_tests(COMMAND t)'), cmakePath).join(), /must be given DISCOVERY_ARGS/);
});

test("the default component may be the project's name", () => {
  const text = `set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME <PROJECT_NAME>)
install(FILES a.c DESTINATION lib)
get_cmake_property(X COMPONENTS)
message(\${‸X})`;
  assert.deepEqual(valuesIn(project(text), { cmakePath }), ['Demo']);
  assert.deepEqual(valuesIn(project(text)), ['<PROJECT_NAME>']);
});

test('an absolute destination is reported on request, and the build folder keeps the request', () => {
  const files = project('install(FILES a.c DESTINATION /opt)');
  assert.equal(runWith(cmakePath, files, ['-S.', '-Bb']).stderr, '');
  const { stderr, root } = runWith(cmakePath, files, ['-S.', '-Bb', '-Winstall-absolute-destination']);
  assert.match(stderr, /absolute DESTINATION "\/opt"/);
  assert.match(runWith(cmakePath, {}, [`${root}/b`]).stderr, /absolute DESTINATION/);
});

test('the environment can turn precompiled headers off', () => {
  const input = project('message("${‸CMAKE_DISABLE_PRECOMPILE_HEADERS}")');
  const environment = { CMAKE_DISABLE_PRECOMPILE_HEADERS: 'ON' };
  assert.deepEqual(valuesIn(input, { cmakePath, environment }), ['ON']);
  assert.deepEqual(valuesIn(input, { environment }), ['<unset>']);
});

test('unused definitions follow their category', () => {
  const stderrWith = (...args) => runWith(cmakePath, project(''), ['-S.', '-Bb', '-DUNUSED=1', ...args]).stderr;
  assert.match(stderrWith(), /^CMake Warning:\n {2}Manually-specified/);
  assert.match(stderrWith('-Werror=unused-cli'), /^CMake Error:\n {2}Manually-specified/);
  assert.equal(stderrWith('-Wno-unused-cli'), '');
});

for (const version of ['4.4.2', '9.1.0']) {
  test(`the real modules of 4.4 give a policy warning and no error as ${version}`, needsRootOf44, () => {
    const input = {
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.10)
project(P NONE)
include(CMakeDependentOption)
cmake_dependent_option(A "" ON "NOT B;(C OR D)" OFF)
message(\${‸A})`,
    };
    const real = wrapperFor(version, ROOT_OF_4_4);
    assert.match(problemsIn(input, real).join('|'), /^4: 2 : Policy CMP0127[^|]*$/);
    assert.deepEqual(valuesIn(input, { cmakePath: real }), ['OFF']);
  });
}

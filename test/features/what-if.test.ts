import assert from 'node:assert/strict';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { analysedTarget } from '../../server/src/engine/run/target';
import { differenceOf } from '../../server/src/features/diff';
import { hover } from '../../server/src/features/hover';
import { valueAt } from '../../server/src/features/value-at';
import { options } from '../../server/src/features/what-if/options';
import { analyse, PROJECT } from '../support/fixture';

function withWhatIf(fixture, whatIf) {
  fixture.engine.select({ project: pathToFileURL(fixture.root).href, ...whatIf });
  return fixture.context;
}

const OPTIONS = `${PROJECT}include(CMakeDependentOption)
option(‸FAST "Go [fast]" ON)
option(GIVEN "Given" OFF)
set(MODE a CACHE STRING "The mode")
set_property(CACHE MODE PROPERTY STRINGS a b)
option(RARE "Rare")
mark_as_advanced(RARE)
cmake_dependent_option(FASTER "Faster" ON FAST OFF)
set(HIDDEN OFF)
option(HIDDEN "Hidden" ON)
set(FORCED 1 CACHE STRING "Forced" FORCE)
set(SECRET 1 CACHE INTERNAL "")
message(\${‸FAST})
`;

function described(context) {
  return Object.fromEntries(options(context).options.map((option) => [option.name, option]));
}

test('options have their help, value, default and source', () => {
  const all = described(analyse({ 'CMakeLists.txt': OPTIONS }, { definitions: { GIVEN: 'yes', FORCED: '2' } }).context);
  const brief = ({ help, value, default: fallback, origin, group }) => [help, value, fallback, origin, group];
  assert.deepEqual(brief(all.FAST), ['Go [fast]', 'ON', 'ON', 'the default', 'project']);
  assert.deepEqual(brief(all.GIVEN), ['Given', 'yes', 'OFF', 'from the cmakeLens.definitions setting', 'project']);
  assert.deepEqual(brief(all.RARE), ['Rare', 'OFF', 'OFF', 'the default', 'advanced']);
  assert.deepEqual(brief(all.FASTER), ['Faster', 'ON', 'ON', 'the default', 'project']);
  assert.equal(all.FASTER.location.range.start.line, 9);
  assert.deepEqual(all.MODE.choices, ['a', 'b']);
  assert.equal(all.HIDDEN.value, 'OFF');
  assert.match(all.HIDDEN.overruled, /normal variable from set\(\) at CMakeLists.txt:11/);
  assert.match(all.FORCED.overruled, /overwrites it/);
  assert.equal(all.CMAKE_INSTALL_PREFIX.group, 'cmake');
  assert.equal(all.SECRET, undefined);
});

test('a what-if changes values and runs until it is reset', () => {
  const fixture = analyse({ 'CMakeLists.txt': OPTIONS }, { definitions: { FAST: 'TRUE' } });
  const context = withWhatIf(fixture, { definitions: { 'FAST:BOOL': 'OFF' } });
  assert.deepEqual(valueAt(context, fixture.positions[1]).values, [{ state: 'known', value: 'OFF' }]);
  const { origin, isWhatIf } = described(context).FAST;
  assert.deepEqual([origin, isWhatIf], ['from the what-if', true]);
  assert.deepEqual(analysedTarget(context.evaluation.configuration, true).whatIf, ['-DFAST:BOOL=OFF']);
  assert.equal(described(withWhatIf(fixture, { platform: 'amiga' })).FAST.value, 'OFF');
  assert.equal(described(withWhatIf(fixture, { definitions: null })).FAST.value, 'TRUE');
});

test('the hover of an option has its help and default, where it is declared and where it is read', () => {
  const { context, positions } = analyse({ 'CMakeLists.txt': OPTIONS });
  for (const position of positions) {
    const text = hover(context, position).contents.value;
    assert.match(text, /\*\*Option\*\*: Go \\\[fast\\\]\n\nThe default is `ON`/);
    assert.match(text, /\[Try OFF\]\(command:cmakeLens.changeOption\?%5B%22FAST%22/);
  }
});

const FILES = {
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(Demo C)
option(TLS "Use TLS" OFF)
add_executable(app main.c)
target_include_directories(app PRIVATE \${CMAKE_BINARY_DIR}/generated)
message(STATUS "TLS is \${TLS}")
if(TLS)
  find_package(Nothing QUIET)
  add_library(tls STATIC tls.c)
  target_compile_definitions(tls PUBLIC WITH_TLS)
  target_compile_options(app PRIVATE -Wall)
  target_sources(app PRIVATE gone.c)
  target_link_libraries(app PRIVATE tls)
  try_compile(WORKS SOURCES \${CMAKE_SOURCE_DIR}/tls.c)
  if(WORKS)
    target_compile_definitions(app PRIVATE WORKS)
  endif()
  message(SEND_ERROR "No keys")
endif()
if(WIN32)
  target_link_libraries(app PRIVATE ws2_32)
endif()
`,
  'CMakePresets.json': JSON.stringify({ version: 3, configurePresets: [{ name: 'elsewhere', binaryDir: 'out' }] }),
  'main.c': '',
  'tls.c': '',
};

function marks(changes) {
  return changes.map(({ change, value, name, uncertain }) => `${change} ${value ?? name}${uncertain ? '?' : ''}`);
}

test('a difference lists what an option changes, and leaves the evaluation as it is', () => {
  const fixture = analyse(FILES, { platform: 'linux' });
  const { context } = fixture;
  const difference = differenceOf(context, { definitions: { TLS: 'ON' } });
  assert.deepEqual(marks(difference.targets), ['added tls', 'changed app']);
  const app = difference.targets[1];
  assert.deepEqual(marks(app.sources), ['added gone.c (does not exist)']);
  assert.deepEqual(marks(app.definitions).sort(), ['added WITH_TLS', 'added WORKS?']);
  assert.deepEqual(marks(app.flags), ['added -Wall']);
  assert.deepEqual(marks(app.libraries), ['added <build>/libtls.a']);
  assert.deepEqual(marks(difference.options), ['removed TLS=OFF', 'added TLS=ON']);
  assert.deepEqual(marks(difference.packages), ['added Nothing']);
  assert.deepEqual(marks(difference.messages), ['removed TLS is OFF', 'added TLS is ON']);
  assert.deepEqual(marks(difference.problems), ['added error: No keys']);
  assert.equal(fixture.context.evaluation, context.evaluation);
  const ofWhatIf = differenceOf(withWhatIf(fixture, { definitions: { TLS: 'ON' } }), { ofWhatIf: true });
  assert.deepEqual(ofWhatIf, difference);
});

test('another build folder is no difference, another platform is, and a missing preset is refused', () => {
  const { context } = analyse(FILES, { platform: 'linux' });
  assert.deepEqual(differenceOf(context, { preset: 'elsewhere' }).targets, []);
  assert.ok(marks(differenceOf(context, { platform: 'windows' }).targets[0].libraries).includes('added ws2_32.lib'));
  assert.throws(() => differenceOf(context, { preset: 'nope' }), /no usable configure preset "nope"/);
});

test('a difference follows an edit', () => {
  const fixture = analyse(FILES, { platform: 'linux' });
  differenceOf(fixture.context, { definitions: { TLS: 'ON' } });
  fixture.engine.setText(fixture.uri, FILES['CMakeLists.txt'].replace('-Wall', '-Wextra'));
  assert.deepEqual(marks(differenceOf(fixture.context, { definitions: { TLS: 'ON' } }).targets[1].flags), [
    'added -Wextra',
  ]);
});

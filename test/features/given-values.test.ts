// The hover and the trace of a cache entry whose value the user gave.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { traceAt } from '../../server/src/features/trace';
import { analyse, PROJECT } from '../support/fixture';
import { hoverText } from '../support/hover';

const READ = 'message("${‸X}")\n';
const PRESETS = JSON.stringify({ version: 3, configurePresets: [{ name: 'p', cacheVariables: { X: 'ON' } }] });
const project = (text, others = {}) => ({ 'CMakeLists.txt': PROJECT + text, 'CMakePresets.json': PRESETS, ...others });
const headline = (...args) => hoverText(...args).split('\n')[0];

function traceOf(files, settings) {
  const { context, position } = analyse(files, settings);
  return traceAt(context, position).rows[0].children.map(({ label, description }) => `${label} | ${description}`);
}

const DECLARATIONS = {
  'option()': 'option(X "" OFF)\n',
  'set()': 'set(X OFF CACHE BOOL "")\n',
  'cmake_dependent_option()': 'include(CMakeDependentOption)\ncmake_dependent_option(X "" OFF "TRUE" OFF)\n',
};
const SOURCES = [
  ['from the preset', { preset: 'p' }],
  ['from the cmakeLens.definitions setting', { definitions: { X: 'ON' } }],
  ['from the cmakeLens.definitions setting', { definitions: { 'X:BOOL': 'ON' } }],
  ['from the command line', { definitions: { X: 'ON' }, fromCommandLine: true }],
  ['read from the build folder’s CMakeCache.txt', { buildDirectory: 'b' }],
] as const;

for (const [command, declaration] of Object.entries(DECLARATIONS)) {
  test(`a value given for ${command} is shown with its source and the default`, () => {
    const files = project(declaration + READ, { 'b/CMakeCache.txt': 'X:BOOL=ON\n' });
    const place = `CMakeLists.txt:${declaration.split('\n').length + 1}`;
    for (const [source, settings] of SOURCES) {
      assert.equal(
        hoverText(files, settings),
        `**\`X\`** is \`ON\`, ${source}; the default is \`OFF\`.\n\nA cache entry (BOOL), declared by \`${command}\` at [${place}].`,
      );
      assert.doesNotMatch(traceOf(files, settings).join('\n'), /changed since/);
    }
  });
}

test('the declaration’s own hover does not claim to have set it', () => {
  assert.equal(
    hoverText(project('option(‸X "" OFF)'), { preset: 'p' }),
    '**`X`** is `ON`, from the preset; the default is `OFF`.\n\nA cache entry (BOOL), declared by `option()` at [CMakeLists.txt:3].',
  );
});

test('a value that equals the default, a list, a path and an empty value', () => {
  const given = (declaration, X) => hoverText(project(`${declaration}\n${READ}`), { definitions: { X } });
  assert.match(given('option(X "" ON)', 'ON'), /setting; that is also the default\./);
  assert.match(
    given('set(X "" CACHE STRING "")', 'a;b'),
    /```\n\nFrom the cmakeLens\.definitions setting; the default is empty\./,
  );
  assert.match(
    given('set(X /usr CACHE PATH "")', 'rel'),
    /is `<root>\/build\/rel`, from the .*; the default is `\/usr`/,
  );
  assert.match(given('option(X "" ON)', ''), /is set, and \*\*empty\*\*, from the .*; the default is `ON`/);
  assert.match(given('set(X "${X}" CACHE STRING "")', 'a'), /is `a`, from the cmakeLens\.definitions setting\.\n/);
  assert.match(
    given('find_program(X nothing)', '/bin/x'),
    /A cache entry \(FILEPATH\), set by the cmakeLens\.definitions/,
  );
});

test('no default is stated where the project has another for a missing value', () => {
  const declaration = 'set(X "" CACHE STRING "")\n';
  for (const text of [
    `${declaration}if(NOT X)\nset(X Release CACHE STRING "" FORCE)\nendif()\n`,
    `${declaration}if("\${X}" STREQUAL "")\nset(X Release)\nendif()\n`,
    `if(DEFINED X)\nelse()\nset_verbose(X Release)\nendif()\n${declaration}`,
  ])
    assert.equal(headline(project(text + READ), { preset: 'p' }), '**`X`** is `ON`, from the preset.');
  const unrelated = `${declaration}if(X AND NEVER)\nset(X OFF)\nendif()\n`;
  assert.match(headline(project(unrelated + READ), { preset: 'p' }), /the default is empty/);
});

test('a value that the project forces is the project’s, even if it is the same', () => {
  for (const value of ['OFF', 'ON']) {
    const files = project(`option(X "" OFF)\nset(X ${value} CACHE BOOL "" FORCE)\n${READ}`);
    assert.equal(
      hoverText(files, { preset: 'p' }),
      `**\`X\`** is \`${value}\`\n\nA cache entry (BOOL), set at [CMakeLists.txt:4].`,
    );
    assert.equal(traceOf(files, { preset: 'p' })[0], '"ON" set by the preset | set in the cache, and changed since');
  }
});

test('a dependent option that is not available hides the user’s value', () => {
  const files = project(`include(CMakeDependentOption)\ncmake_dependent_option(X "" ON "FALSE" OFF)\n${READ}`);
  assert.match(
    hoverText(files, { preset: 'p' }),
    /is `OFF`\n[^]*It hides the cache entry \(INTERNAL\) `ON`, set by the preset\./,
  );
});

test('a declaration in an undecided branch keeps the value too', () => {
  const files = project(`execute_process(COMMAND x OUTPUT_VARIABLE U)\nif(U)\noption(X "" OFF)\nendif()\n${READ}`);
  assert.equal(headline(files, { preset: 'p' }), '**`X`** is `ON`, from the preset; the default is `OFF`.');
});

test('the trace tells which source replaced which, and that option() kept the value', () => {
  const files = project(`option(X "" OFF)\n${READ}`, { 'b/CMakeCache.txt': 'X:BOOL=OFF\n' });
  assert.deepEqual(traceOf(files, { preset: 'p', buildDirectory: 'b', definitions: { X: 'ON' } }), [
    '"OFF" read from the build folder’s CMakeCache.txt | replaced by the preset',
    '"ON" set by the preset | given again by the cmakeLens.definitions setting',
    '"ON" set by the cmakeLens.definitions setting | set in the cache',
    '"ON" kept by option() | declares the cache entry, whose default is "OFF" · CMakeLists.txt:3',
  ]);
});

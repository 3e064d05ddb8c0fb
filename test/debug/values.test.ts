import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withDebugger } from '../support/debugger';

const NESTED = {
  'CMakeLists.txt': [
    'cmake_minimum_required(VERSION 3.25)',
    'project(p NONE)',
    'set(x "top é")',
    'set(x cached CACHE STRING "")',
    'macro(m arg)',
    '  list(APPEND items ${arg} $ENV{GIVEN})',
    '  message(STATUS "x=${x} y=${y} c=$CACHE{x}")',
    'endmacro()',
    'function(f x)',
    '  m(one)',
    'endfunction()',
    'add_subdirectory(sub)',
    'message(STATUS "after x=${x}")',
  ],
  'sub/CMakeLists.txt': ['add_library(t INTERFACE)', 'target_link_libraries(t INTERFACE m)', 'include(inc.cmake)'],
  'sub/inc.cmake': ['f(inner extra)'],
};

function insideMacro(use) {
  return withDebugger(NESTED, async (client) => {
    await client.breakAt('CMakeLists.txt', 7);
    await client.run('CMakeLists.txt');
    await use(client);
  });
}

test('the stack goes through macros, functions, includes and directories, each with its scopes', () =>
  insideMacro(async (client) => {
    assert.deepEqual(
      (await client.frames()).map(({ name, line, column }) => `${name} ${line}:${column}`),
      ['macro m() 7:3', 'f() 10:3', 'sub/inc.cmake 1:1', 'sub/CMakeLists.txt 3:1', 'CMakeLists.txt 12:1'],
    );
    const names = async (frame) => (await client.scopes(frame)).map(({ name }) => name);
    const [top, ...global] = await names(4);
    assert.deepEqual(global, ['Cache', 'Environment', 'Targets']);
    assert.deepEqual(await names(0), ['Macro arguments', 'Function f', 'Directory sub', top, ...global]);
    const shown = async (path, frame) => (await client.row(path, frame)).value;
    assert.equal(await shown(['Macro arguments', 'arg']), 'one');
    assert.equal(await shown(['Function f', 'ARGN']), 'extra');
    assert.equal(await shown(['Function f', 'items', '[1]']), 'from outside');
    assert.equal(await shown([top, 'x']), 'top é (hidden by Function f)');
    assert.equal(await shown([top, 'x'], 2), 'top é');
    assert.equal(await shown(['Cache', 'x']), 'cached (hidden by Function f)');
    assert.equal(await shown(['Environment', 'GIVEN']), 'from outside');
    assert.equal(await shown(['Targets', 't', 'TYPE']), 'INTERFACE_LIBRARY');
    for (const { name } of await client.children(await client.row(['Targets', 't']))) assert.match(name, /^[A-Z_]+$/);
  }));

test('the console evaluates names, text and conditions in the chosen frame and moment', () =>
  insideMacro(async (client) => {
    for (const [expression, expected, frame] of [
      ['x', 'inner'],
      ['x', 'top é', 3],
      ['arg', 'one'],
      ['arg', '(not set)', 1],
      ['<${x}|${arg}|$CACHE{x}|$ENV{GIVEN}|${none}>', '<inner|one|cached|from outside|>'],
      ['${CMAKE_CURRENT_LIST_LINE}', '12', 4],
      ['one IN_LIST items AND TARGET t', 'TRUE'],
      ['if(none)', 'FALSE'],
      ['$<TARGET_PROPERTY:t,SOURCE_DIR>', client.pathOf('sub')],
    ]) {
      assert.equal(await client.value(expression, frame), expected, expression);
    }
    await assert.rejects(client.value('${x'), /Syntax error/);
    await assert.rejects(client.value('file(REMOVE x)'), /runs no commands/);
    await assert.rejects(client.ask('evaluate', { expression: 'STATUS', context: 'hover' }));
    await client.go('reverseContinue');
    assert.equal(await client.value('TARGET t OR COMMAND f OR DEFINED x'), 'FALSE');
    await client.walk('continue', 'continue');
    assert.match(client.output, /-- x=inner y= c=cached\n-- after x=top é\n-- Configuring done/);
  }));

test('a variable can be set at the newest moment only, and the run goes on with it', () =>
  insideMacro(async (client) => {
    const set = async (scope, name, value) => {
      const { variablesReference } = (await client.scopes()).at(scope);
      await client.ask('setVariable', { variablesReference, name, value });
    };
    await client.go('stepBack');
    await assert.rejects(set(1, 'x', 'early'), /past cannot be changed/);
    await client.go('next');
    await set(1, 'x', 'local');
    await set(3, 'x', '"outer"');
    await set(-3, 'x', 'entry');
    await client.value('set(y ${x} 2)', 4);
    await client.go('stepBack');
    assert.equal(await client.value('x'), 'inner');
    await client.walk('continue', 'continue');
    assert.match(client.output, /-- x=local y=outer;2 c=entry\n-- after x=outer\n/);
  }));

test('inline values and hovers are those of the moment', () =>
  insideMacro(async (client) => {
    const inline = async () => {
      const { values } = await client.ask('cmakeLens/inlineValues', { frameId: 1 });
      return values.map(({ line, text }) => `${line}: ${text}`);
    };
    assert.deepEqual(await inline(), [
      ...['6: arg = one', '6: items = one;from outside', '6: $ENV{GIVEN} = from outside'],
      ...['7: x = inner', '7: y = (not set)', '7: $CACHE{x} = cached'],
    ]);
    await client.go('stepBack');
    assert.deepEqual(await inline(), ['6: arg = one', '6: $ENV{GIVEN} = from outside']);
    const text = 'set(a ${b_$ENV{c}})';
    const hovered = async (character) => {
      const { range } = await client.ask('cmakeLens/expressionAt', { text, character });
      return text.slice(range.start, range.end);
    };
    assert.deepEqual(await Promise.all([4, 8, 15].map(hovered)), ['a', '${b_$ENV{c}}', '$ENV{c}']);
  }));

test("looking at a variable does not run the script's watcher", () => {
  const script = ['set(x 1)', 'variable_watch(x)', 'set(y 2)', 'set(z ${x})'];
  return withDebugger({ 's.cmake': script }, async (client) => {
    await client.breakAt('s.cmake', 3);
    await client.run('s.cmake');
    assert.equal(await client.value('x EQUAL ${x}'), 'TRUE');
    await client.go('continue');
    assert.equal(client.output.match(/was accessed/g).length, 1);
  });
});

test('evaluated code is a source of its own', () =>
  withDebugger({ 's.cmake': 'cmake_language(EVAL CODE "set(a 1)\\nnope()")' }, async (client) => {
    assert.equal(await client.run('s.cmake'), 'exception s.cmake:1:EVAL:2');
    const [{ source }] = await client.frames();
    assert.equal((await client.ask('source', { source })).content, 'set(a 1)\nnope()');
  }));

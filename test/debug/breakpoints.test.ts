import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withDebugger } from '../support/debugger';

const LOOP = {
  's.cmake': [
    'function(Add n)',
    '  math(EXPR sum "${sum} + ${n}")',
    '  set(sum ${sum} PARENT_SCOPE)',
    'endfunction()',
    '# the work',
    '',
    'set(sum',
    '  0)',
    'foreach(i RANGE 1 5)',
    '  add(${i})',
    'endforeach()',
    'message(STATUS "sum ${sum}")',
    '# nothing more',
  ],
};

/** The value of an expression at each stop that a request leads to, until it comes to either end of the run. */
async function valuesAtStops(client, request, expression) {
  const values = [];
  while (!/^(end|entry)/.test(await client.go(request))) values.push(await client.value(expression));
  return values;
}

test('a breakpoint moves to its command, or says why it cannot stop', () =>
  withDebugger(LOOP, async (client) => {
    const bad = [
      { line: 2, hitCondition: 'often' },
      { line: 3, condition: '(a' },
    ];
    const placed = await client.breakAt('s.cmake', 5, 8, 11, 13, ...bad);
    assert.deepEqual(
      placed.map(({ line, message }) => line ?? message),
      [
        ...[7, 7, 11, 'There is no command on this line or after it.'],
        ...['A hit count is written as 3, >= 3 or % 3.', 'The condition has a syntax error.'],
      ],
    );
    assert.equal((await client.breakAt('missing.cmake', 1))[0].verified, false);
    assert.equal(await client.run('s.cmake'), 'breakpoint s.cmake:7');
    const stops = await client.walk('continue', 'continue', 'continue');
    assert.deepEqual(stops, ['breakpoint s.cmake:11', 'end s.cmake:12', 'terminated']);
    assert.equal(client.exitCode, 0);
  }));

for (const [breakpoint, expected] of [
  [{ condition: 'i GREATER 3' }, ['4', '5']],
  [{ condition: '"${i}" MATCHES "[13]" AND NOT TARGET t' }, ['1', '3']],
  [{ hitCondition: '2' }, ['2']],
  [{ hitCondition: '>= 4' }, ['4', '5']],
  [{ hitCondition: '% 2', condition: 'i GREATER 1' }, ['3', '5']],
]) {
  test(`${JSON.stringify(breakpoint)} stops at the same moments live, backward and replayed`, () =>
    withDebugger(LOOP, async (client) => {
      await client.breakAt('s.cmake', { line: 10, ...breakpoint });
      await client.run('s.cmake', { stopOnEntry: true });
      assert.deepEqual(await valuesAtStops(client, 'continue', 'i'), expected);
      assert.equal(await client.value('CMAKE_MATCH_0'), '(not set)');
      assert.deepEqual(await valuesAtStops(client, 'reverseContinue', 'i'), expected.toReversed());
      assert.deepEqual(await valuesAtStops(client, 'continue', 'i'), expected);
    }));
}

test('a condition that CMake rejects stops, says why, and does not fail the run', () =>
  withDebugger(LOOP, async (client) => {
    await client.breakAt('s.cmake', { line: 12, condition: 'a b c' });
    assert.equal(await client.run('s.cmake', { stopAtEnd: false }), 'breakpoint s.cmake:12');
    assert.match(client.output, /condition cannot be evaluated: .*Unknown arguments/);
    assert.equal(await client.go('continue'), 'terminated');
    assert.equal(client.exitCode, 0);
  }));

test('a log point speaks once for each moment, also when it is added afterwards', () =>
  withDebugger(LOOP, async (client) => {
    await client.breakAt('s.cmake', { line: 10, logMessage: 'i=${i} sum={sum} {${i} EQUAL 2}', condition: 'i LESS 3' });
    assert.equal(await client.run('s.cmake'), 'end s.cmake:12');
    assert.match(client.output, /\ni=1 sum=0 FALSE\ni=2 sum=1 TRUE\n-- sum 15\n/);
    client.output = '';
    await client.walk('reverseContinue', 'continue', 'reverseContinue');
    await client.breakAt('s.cmake', { line: 12, logMessage: 'late ${sum}' });
    await client.go('continue');
    assert.equal(client.output, 'late 15\n');
  }));

test('a function breakpoint stops inside a function, and before a built-in command', () =>
  withDebugger(LOOP, async (client) => {
    const breakpoints = [{ name: 'ADD', condition: 'n EQUAL 4' }, { name: 'message()' }];
    await client.ask('setFunctionBreakpoints', { breakpoints });
    assert.equal(await client.run('s.cmake'), 'function breakpoint s.cmake:2');
    assert.equal(await client.value('sum'), '6');
    const stops = await client.walk('continue', 'reverseContinue');
    assert.deepEqual(stops, ['function breakpoint s.cmake:12', 'function breakpoint s.cmake:2']);
  }));

test('a data breakpoint stops on the line that changed the value, and not where a scope ends', () => {
  const script = [
    'set(x 1)',
    'set(x 1)',
    'function(local)',
    '  set(x 2)',
    'endfunction()',
    'function(outer)',
    '  set(x 3 PARENT_SCOPE)',
    'endfunction()',
    'local()',
    'outer()',
    'unset(x)',
    'set(x 4 CACHE STRING "")',
    'set(ENV{x} 5)',
  ];
  return withDebugger({ 's.cmake': script }, async (client) => {
    await client.watch('x', '$ENV{x}');
    await client.run('s.cmake', { stopOnEntry: true });
    const stops = [1, 4, 7, 11, 12, 13].map((line) => `data breakpoint s.cmake:${line}`);
    assert.deepEqual(await client.walk(...Array(7).fill('continue')), [...stops, 'end s.cmake:13']);
    assert.match(client.output, /x changed from 1 to 3\nx changed from 3 to \(not set\)\n/);
    assert.deepEqual(await client.walk(...Array(5).fill('reverseContinue')), stops.slice(1).toReversed());
    assert.equal(await client.value('x'), '2');
    assert.equal(await client.go('stepBack'), 'step s.cmake:4');
    assert.equal(await client.value('x'), '1');
  });
});

test("from an error, a data breakpoint leads back to a cache entry's and a property's change", () => {
  const files = {
    'CMakeLists.txt': [
      'cmake_minimum_required(VERSION 3.20)',
      'project(p NONE)',
      'add_library(t INTERFACE)',
      'set(MODE a CACHE STRING "")',
      'add_subdirectory(sub)',
      'set(MODE hidden)',
      'message(FATAL_ERROR "wrong {mode}")',
    ],
    'sub/CMakeLists.txt': ['target_compile_definitions(t INTERFACE ONE)', 'set(MODE b CACHE STRING "" FORCE)'],
  };
  return withDebugger(files, async (client) => {
    assert.equal(await client.run('CMakeLists.txt'), 'exception CMakeLists.txt:7');
    assert.equal((await client.ask('exceptionInfo')).description, 'wrong {mode}');
    const breakpoints = [];
    for (const [names, name] of [
      [['Cache'], 'MODE'],
      [['Targets', 't'], 'INTERFACE_COMPILE_DEFINITIONS'],
    ]) {
      const { variablesReference } = await client.row(names);
      breakpoints.push(await client.ask('dataBreakpointInfo', { variablesReference, name }));
    }
    await client.ask('setDataBreakpoints', { breakpoints });
    assert.deepEqual(await client.walk(...Array(4).fill('reverseContinue')), [
      'data breakpoint sub/CMakeLists.txt:2',
      'data breakpoint sub/CMakeLists.txt:1',
      'data breakpoint CMakeLists.txt:4',
      'entry CMakeLists.txt:1',
    ]);
    assert.deepEqual(await client.children(await client.row(['Targets'])), []);
  });
});

test('going back to a change needs no breakpoint, and stays put if there is none', () =>
  withDebugger(LOOP, async (client) => {
    await client.run('s.cmake');
    const back = (expression) => client.go('cmakeLens/backToChange', { expression });
    await assert.rejects(back('other'), /no earlier change of other/);
    // Without this event, an editor would keep showing the reason of the stop before.
    const continued = client.waitForEvent('continued');
    assert.equal(await back('${sum}'), 'data breakpoint s.cmake:3');
    await continued;
    assert.match(client.output, /\nsum changed from 10 to 15\n/);
    assert.equal(await back('sum'), 'data breakpoint s.cmake:2');
    assert.equal(await client.value('sum'), '15');
  }));

test('going back to a change passes over a local variable of the same name', () =>
  withDebugger({ 's.cmake': ['set(x 1)', 'function(f)', '  set(x 2)', 'endfunction()', 'f()'] }, async (client) => {
    await client.run('s.cmake');
    assert.equal(await client.go('cmakeLens/backToChange', { expression: 'x' }), 'data breakpoint s.cmake:1');
  }));

test('errors stop by default and warnings on request, and a syntax error stops on its line', async () => {
  const files = { 's.cmake': ['message(WARNING w)', 'include(bad.cmake)'], 'bad.cmake': ['set(a 1)', 'set(b) stray'] };
  await withDebugger(files, async (client) => {
    assert.equal(await client.run('s.cmake'), 'exception bad.cmake:2');
    assert.equal((await client.frames())[1].line, 2);
  });
  await withDebugger(files, async (client) => {
    await client.ask('setExceptionBreakpoints', { filters: ['warning'] });
    assert.equal(await client.run('s.cmake'), 'exception s.cmake:1');
    assert.deepEqual(await client.walk('continue', 'continue'), ['end s.cmake:2', 'terminated']);
    assert.equal(client.exitCode, 1);
  });
});

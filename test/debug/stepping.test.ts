import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { referenceCMake } from '../../scripts/reference.mjs';
import { withDebugger } from '../support/debugger';

const CALLS = {
  's.cmake': [
    'function(f)',
    '  set(a 1)',
    '  set(b 2)',
    'endfunction()',
    'f()',
    'include(CMakePrintHelpers)',
    'cmake_print_variables(a)',
    'f()',
    'message(FATAL_ERROR no)',
  ],
};

const linesOf = (stops) => stops.map((stop) => Number(stop.split(':').at(-1)));

test("steps go in, over and out, and pass over CMake's modules", () =>
  withDebugger(CALLS, async (client) => {
    assert.equal(await client.run('s.cmake', { stopOnEntry: true }), 'entry s.cmake:1');
    const stops = await client.walk('next', 'stepIn', 'stepOut', 'stepIn', 'stepIn', 'next');
    assert.deepEqual(linesOf(stops), [5, 2, 6, 7, 8, 9]);
    assert.deepEqual(linesOf(await client.walk(...Array(7).fill('stepBack'))), [8, 7, 6, 2, 5, 1, 1]);
  }));

test('steps enter the modules on request', () =>
  withDebugger(CALLS, async (client) => {
    await client.breakAt('s.cmake', 7);
    await client.run('s.cmake', { stepIntoModules: true });
    assert.match(await client.go('stepIn'), /^step .*Modules.CMakePrintHelpers\.cmake:\d+$/);
  }));

test('stepping back works from an error, and after the run has ended', () =>
  withDebugger(CALLS, async (client) => {
    assert.equal(await client.run('s.cmake'), 'exception s.cmake:9');
    assert.deepEqual(linesOf(await client.walk(...Array(4).fill('stepBack'))), [3, 2, 8, 7]);
    const stops = await client.walk('continue', 'continue', 'stepBack');
    assert.deepEqual(stops, ['exception s.cmake:9', 'end s.cmake:9', 'step s.cmake:9']);
  }));

test('going forward again starts no program, writes no file and prints no message twice', () => {
  const script = [
    'file(APPEND out.txt "file ")',
    `execute_process(COMMAND [[${process.execPath}]] -e "fs.appendFileSync('out.txt', 'program ')")`,
    'message(STATUS once)',
    'file(APPEND out.txt "end")',
  ];
  return withDebugger({ 's.cmake': script }, async (client) => {
    await client.breakAt('s.cmake', 4);
    await client.run('s.cmake');
    await client.walk('reverseContinue', 'next', 'continue', 'continue', 'reverseContinue', 'continue');
    assert.equal(readFileSync(client.pathOf('out.txt'), 'utf8'), 'file program end');
    assert.equal(client.output.match(/-- once/g).length, 1);
  });
});

test("stepping stops on the lines of CMake's trace, in order", () => {
  const files = {
    'CMakeLists.txt': [
      'cmake_minimum_required(VERSION 3.25)',
      'project(p NONE)',
      'macro(m x)',
      '  if(${x} EQUAL 1)',
      '    continue()',
      '  elseif(${x} EQUAL 2)',
      '    set(two',
      '        yes)',
      '  else()',
      '    break()',
      '  endif()',
      'endmacro()',
      'function(f depth)',
      '  if(depth LESS 2)',
      '    math(EXPR depth "${depth} + 1")',
      '    f(${depth})',
      '    return()',
      '  endif()',
      'endfunction()',
      'foreach(i 1 2 3 4)',
      '  m(${i})',
      'endforeach()',
      'while(NOT n STREQUAL "xx")',
      '  string(APPEND n x)',
      'endwhile()',
      'block()',
      '  include(inc.cmake)',
      'endblock()',
      'cmake_language(DEFER CALL f 1)',
      'cmake_language(CALL f 2)',
      'add_subdirectory(sub)',
    ],
    'inc.cmake': ['set(a 1)', 'return()', 'set(a 2)'],
    'sub/CMakeLists.txt': ['foreach(none IN LISTS empty)', '  f(9)', 'endforeach()', 'f(0)'],
  };
  return withDebugger(files, async (client) => {
    const args = ['--trace-format=json-v1', '-S', client.root, '-B', client.pathOf('traced')];
    const { stderr } = spawnSync(referenceCMake, args, { encoding: 'utf8' });
    const expected = stderr
      .split('\n')
      .filter((line) => line.startsWith('{"args"'))
      .map((line) => JSON.parse(line))
      .filter(({ file, cmd }) => file.startsWith(client.root) && !file.includes('/traced/') && !cmd.startsWith('end'))
      .map(({ file, line }) => `${file.slice(client.root.length + 1)}:${line}`);
    const stops = [];
    let stop = await client.run('CMakeLists.txt', { stopOnEntry: true });
    for (; !stop.startsWith('end'); stop = await client.go('stepIn')) stops.push(stop.split(' ')[1]);
    assert.ok(expected.length > 40);
    assert.deepEqual(stops, expected);
  });
});

const name = fc.constantFrom('a', 'b', 'c');
const value = fc.constantFrom('1', 'x;y', '${a}', '"${b}${c}"', '${ARGN}', '${p}');
const simple = fc
  .tuple(name, value)
  .chain(([variable, text]) =>
    fc.constantFrom(
      `set(${variable} ${text})`,
      `set(${variable} ${text} PARENT_SCOPE)`,
      `set(${variable} "v" ${text} CACHE INTERNAL "")`,
      `set(ENV{GIVEN} ${text})`,
      `list(APPEND ${variable} ${text})`,
      `string(APPEND ${variable} ${text})`,
      `unset(${variable})`,
      `unset(${variable} CACHE)`,
    ),
  );

/** A few statements, which may make these calls. */
function bodyOf(calls) {
  const flat = fc.array(fc.oneof(simple, fc.constantFrom(...calls)), { minLength: 1, maxLength: 3 });
  const heads = fc.constantFrom('if(a MATCHES "(x)")', 'if(NOT b)', 'foreach(c 1 2)', 'block(PROPAGATE a)');
  const block = fc.tuple(heads, flat).map(([head, body]) => [head, ...body, `end${head.split('(')[0]}()`]);
  return fc.array(fc.oneof(flat, block), { minLength: 1, maxLength: 3 }).map((parts) => parts.flat());
}

const programs = fc
  .tuple(bodyOf(['set(p 0)']), bodyOf(['m(${a} 2)']), bodyOf(['f(q ${b})', 'm(3)']))
  .map(([macro, func, top]) => [
    'macro(m p)',
    ...macro,
    'endmacro()',
    'function(f p)',
    ...func,
    'endfunction()',
    ...top,
  ]);

/** Every frame, with every row of each of its scopes. */
async function stateOf(client) {
  const frames = await client.frames();
  return Promise.all(
    frames.map(async ({ id, name: title, line }) => {
      const { scopes } = await client.ask('scopes', { frameId: id });
      const rows = await Promise.all(scopes.map((scope) => client.children(scope)));
      const shown = rows.map((each, at) => [scopes[at].name, ...each.map((row) => `${row.name}=${row.value}`)]);
      return { title, line, shown };
    }),
  );
}

test("stepping back gives each stop's stack and variables again, and so does replaying", () =>
  fc.assert(
    fc.asyncProperty(programs, (script) =>
      withDebugger({ 's.cmake': script }, async (client) => {
        const states = [];
        let stop = await client.run('s.cmake', { stopOnEntry: true });
        for (; !stop.startsWith('end'); stop = await client.go('stepIn')) states.push(await stateOf(client));
        // Going back then has to find each stop in the record, and cannot retrace the steps.
        await client.walk('reverseContinue', 'continue');
        for (const state of states.toReversed()) {
          await client.go('stepBack');
          assert.deepEqual(await stateOf(client), state);
        }
        for (const state of states.slice(1)) {
          await client.go('stepIn');
          assert.deepEqual(await stateOf(client), state);
        }
      }),
    ),
    { seed: 7, numRuns: 6 },
  ));

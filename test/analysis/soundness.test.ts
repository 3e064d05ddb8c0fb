// Whatever the unknown inputs of a program turn out to be, analysis must have allowed for the values that follow.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { valueAt } from '../../server/src/features/value-at';
import { analyse } from '../support/fixture';

const INPUTS = ['U', 'V'];
const INPUT_VALUES = ['', '1', 'OFF', 'a', 'b;c', 'A'];

const name = fc.constantFrom('A', 'B', 'C', 'L');
const readable = fc.constantFrom(
  'A',
  'B',
  'C',
  'L',
  'U',
  'V',
  'item',
  'p',
  'ARGN',
  'N_a',
  'N_1',
  'arg_ONE',
  'arg_MANY',
);
const word = fc.oneof(
  fc.constantFrom('a', 'b', '1', '0', '""', 'x;y'),
  readable.map((each) => `\${${each}}`),
  readable.map((each) => `"\${${each}}"`),
  readable.map((each) => `-\${${each}}`),
  readable.map((each) => `"\${N_\${${each}}}"`),
);
const words = fc.array(word, { maxLength: 3 }).map((list) => list.join(' '));
const format = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
const simpleCondition = fc.oneof(
  readable,
  fc.constantFrom(...INPUTS),
  format`DEFINED ${readable}`,
  format`"\${${readable}}" STREQUAL "${fc.constantFrom('a', '', '1')}"`,
  format`a IN_LIST ${readable}`,
  format`"\${${readable}}" MATCHES "^(a|b)"`,
);
const condition = fc.oneof(
  simpleCondition,
  format`NOT ${simpleCondition}`,
  format`${simpleCondition} ${fc.constantFrom('AND', 'OR')} ${simpleCondition}`,
);
const probe = format`set(probe "\${${fc.oneof(readable, name, fc.constant('CMAKE_MATCH_1'))}}")`;

function statements(depth, inLoop, calls) {
  const simple = [
    probe,
    probe,
    format`set(${name} ${words})`,
    format`set(${name} ${words} PARENT_SCOPE)`,
    format`set(${name} ${word} CACHE STRING "" ${fc.constantFrom('', 'FORCE')})`,
    format`set("N_\${${readable}}" ${word})`,
    format`unset(${name} ${fc.constantFrom('', 'CACHE')})`,
    format`list(${fc.constantFrom('APPEND', 'APPEND', 'PREPEND')} ${name} ${words})`,
    format`list(LENGTH ${readable} ${name})`,
    format`list(REMOVE_DUPLICATES ${name})`,
    format`string(APPEND ${name} ${word})`,
    format`string(TOUPPER "\${${readable}}" ${name})`,
    format`set_property(GLOBAL ${fc.constantFrom('', 'APPEND')} PROPERTY P ${words})`,
    format`get_property(${name} GLOBAL PROPERTY P)`,
    format`cmake_parse_arguments(arg "" ONE MANY ONE a MANY ${words})`,
    ...calls.map((call) => format`${fc.constant(call)}("\${${readable}}" ${words})`),
  ];
  if (depth === 0)
    return fc.array(fc.oneof(...simple), { minLength: 1, maxLength: 3 }).map((lines) => lines.join('\n'));
  const body = statements(depth - 1, inLoop, calls);
  const loopBody = statements(depth - 1, true, calls);
  const exit = fc.constantFrom(
    'return()',
    'return(PROPAGATE A)',
    'message(FATAL_ERROR no)',
    ...(inLoop ? ['break()', 'continue()'] : []),
  );
  const blocks = [
    format`if(${condition})\n${body}\nendif()`,
    format`if(${condition})\n${body}\nelseif(${condition})\n${body}\nelse()\n${body}\nendif()`,
    format`if(${condition})\n${body}\n${exit}\nendif()`,
    format`foreach(item ${words})\n${loopBody}\nendforeach()`,
    format`foreach(item IN LISTS ${readable})\n${loopBody}\nendforeach()`,
    format`set(W "\${${readable}}")\nwhile(W)\nlist(POP_FRONT W item)\n${statements(0, true, [])}\nendwhile()`,
    format`block(PROPAGATE ${name})\n${body}\nendblock()`,
  ];
  const statement = fc.oneof(fc.oneof(...simple), fc.oneof(...blocks));
  return fc.array(statement, { minLength: 1, maxLength: 4 }).map((lines) => lines.join('\n'));
}

const program = format`cmake_policy(VERSION 3.25)
function(f p)\n${statements(2, false, [])}\nendfunction()
macro(m p)\n${statements(0, false, ['f'])}\nendmacro()
function(main)\n${statements(2, false, ['f', 'm'])}
${fc.constant(['A', 'B', 'C', 'L'].map((each) => `set(probe "\${${each}}")`).join('\n'))}
endfunction()
main()
set(probe "\${A}")
set(probe "\${L}")`;

const fixture = analyse('');
function evaluate(prelude, body) {
  const lines = [...prelude, ...body.split('\n')];
  fixture.engine.setText(fixture.uri, lines.join('\n'));
  const { context } = fixture;
  const probes = lines.flatMap((text, line) => (text.startsWith('set(probe') ? [line] : []));
  const { problems, limits } = context.evaluation;
  return {
    fails: limits.length > 0 || problems.some(({ problem }) => problem.kind === 'error'),
    answers: probes.map((line) => ({
      line: lines[line],
      at: line + 1,
      values: valueAt(context, { line, character: 13 }).values,
    })),
  };
}

const keyOf = ({ state, value }) => (state === 'unset' ? '(unset)' : value);

test('no value that a program can have is ruled out, and none is stated that it may not have', () => {
  let compared = 0;
  fc.assert(
    fc.property(program, (body) => {
      const open = evaluate(
        INPUTS.map((input) => `execute_process(COMMAND probe OUTPUT_VARIABLE ${input})`),
        body,
      );
      for (const [index, first] of INPUT_VALUES.entries()) {
        for (const second of [
          first,
          INPUT_VALUES[(index + 1) % INPUT_VALUES.length],
          INPUT_VALUES[(index + 3) % INPUT_VALUES.length],
        ]) {
          const real = evaluate([`set(U "${first}")`, `set(V "${second}")`], body);
          if (real.fails) continue;
          assert.ok(!open.fails, 'an error is reported that not every run has');
          real.answers.forEach(({ line, at, values }, probeIndex) => {
            const told = open.answers[probeIndex].values;
            const where = `line ${at}: ${line} with U="${first}" V="${second}": ${JSON.stringify({ values, told })}`;
            if (told.length > 1) compared++;
            const truth = values.map(keyOf);
            for (const each of told)
              assert.ok(each.state === 'unknown' || each.conditional || truth.includes(keyOf(each)), where);
            if (told.every(({ state }) => state !== 'unknown'))
              assert.ok(
                truth.every((key) => told.map(keyOf).includes(key)),
                where,
              );
          });
        }
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 200), includeErrorInReport: true },
  );
  assert.ok(compared > 1000, `only ${compared} answers with several values were compared`);
});

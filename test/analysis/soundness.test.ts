// Whatever the unknown inputs of a program turn out to be, analysis must have allowed for the values that follow.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { valueAt } from '../../server/src/features/value-at';
import { analyse } from '../support/fixture';
import { INPUTS, program } from '../support/programs';

const INPUT_VALUES = ['', '1', 'OFF', 'a', 'b;c', 'A'];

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
  assert.ok(compared > 500, `only ${compared} answers with several values were compared`);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hover } from '../../server/src/features/hover';
import { runsAt } from '../../server/src/features/runs';
import { scopesOfRun } from '../../server/src/features/scopes';
import { traceAt } from '../../server/src/features/trace';
import { analyse } from '../support/fixture';

const CALLS = `function(f x)
  set(out \${‸x} PARENT_SCOPE)
endfunction()
foreach(i a b)
  f(\${i})
endforeach()
message(\${out})
`;

function shown(context, run) {
  const { rows, note } = scopesOfRun(context, JSON.parse(JSON.stringify(run)));
  const variables = rows.flatMap(({ children }) => children).filter(({ label }) => /^(x|out)$/.test(label));
  return [
    note.replace(/ \S+:(\d+)/, ' line $1'),
    ...variables.map(({ label, description }) => `${label} ${description}`),
  ];
}

test("a hover with several runs offers them, and the scopes are the picked one's", () => {
  const { context, position } = analyse(CALLS);
  assert.match(hover(context, position).contents.value, /\(command:cmakeLens\.pickRun\?/);
  const { runs, total } = runsAt(context, position);
  assert.equal(total, 2);
  assert.deepEqual(
    runs.map(({ label, description }) => `${label}: ${description}`),
    ['1. f(${i}) in iteration 1 (i = "a"): x = "a"', '2. f(${i}) in iteration 2 (i = "b"): x = "b"'],
  );
  assert.deepEqual(shown(context, runs[1].run).slice(1), ['x "b"', 'out "a"']);
  assert.match(shown(context, runs[1].run)[0], /^Before .*iteration 2/);
  assert.match(shown(context, { ...runs[1].run, run: { start: -5, time: 0 } })[0], /no longer/);
});

test("a trace's write leads to the scopes just after it", () => {
  const { context } = analyse(CALLS);
  const position = { line: 6, character: 11 };
  assert.doesNotMatch(hover(context, position).contents.value, /pickRun/);
  const [first] = traceAt(context, position).rows[0].children;
  const [note, ...variables] = shown(context, first.run);
  assert.match(note, /^After .*iteration 1/);
  assert.ok(variables.includes('x "a"'), `${variables}`);
});

test('of very many runs, the first ones and the last are listed', () => {
  const { context, position } = analyse('foreach(i RANGE 1 1500)\n  s‸et(a 1)\nendforeach()\n');
  const { runs, total } = runsAt(context, position);
  assert.deepEqual([runs.length, total, runs.at(-1).label], [1000, 1500, '1500. iteration 1500 (i = "1500")']);
});

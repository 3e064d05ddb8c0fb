// Values with many alternatives, in hovers and traces, read at a glance.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { isCertain } from '../../server/src/analysis/unknowns/list-items';
import { subjectAt } from '../../server/src/features/subject';
import { traceAt } from '../../server/src/features/trace';
import { expandList } from '../../server/src/interpreter/lists';
import { analyse, PROJECT } from '../support/fixture';
import { hoverText } from '../support/hover';

const undecided = (...names) => names.map((name) => `string(TIMESTAMP ${name})\n`).join('');
const appendIf = (condition, item) => `if(${condition})\nlist(APPEND L ${item})\nendif()\n`;
const firstParagraph = (input) => hoverText(input).split('\n\n')[0];

function traceRows(input) {
  const { context, position } = analyse(input);
  return traceAt(context, position).rows[0].children;
}

test('a list shows its certain items, and then each possible one with its condition', () => {
  const script = `${undecided('A', 'B', 'C')}set(L first)\n${appendIf('A', 'a')}list(APPEND L middle)
if(B)\n${appendIf('C', 'both')}else()\nlist(APPEND L other)\nendif()\nmessage("\${‸L}")`;
  assert.equal(
    firstParagraph(script),
    '**`L`** is a list that has\n```text\nfirst\nmiddle\n```\nand may have:\n- `a` if `A`\n- `both` if `B` and `C`\n- `other` if `NOT B`',
  );
});

test('twenty conditions give twenty rows, and their one reason is said once', () => {
  const names = Array.from({ length: 20 }, (_, index) => `U${index}`);
  const text = hoverText(
    `${undecided(...names)}set(L x)\n${names.map((name) => appendIf(name, `i${name}`)).join('')}message("\${‸L}")`,
  );
  assert.deepEqual(
    text.match(/^- .*/gm),
    names.map((name) => `- \`i${name}\` if \`${name}\``),
  );
  assert.equal(text.match(/because/g).length, 1);
  assert.match(text, /and 18 more\)/);
});

test('an item that several branches add is not given one condition', () => {
  const script = `${undecided('A', 'B', 'C')}set(L x)\n${appendIf('A', 'a')}${appendIf('B', 'a')}${appendIf('C', 'c')}message("\${‸L}")`;
  assert.match(firstParagraph(script), /may have:\n- `a`\n- `c` if `C`$/);
});

test('the items of random lists agree with every possibility', () => {
  const step = fc.tuple(
    fc.constantFrom('TRUE', 'A', 'B', 'NOT A', 'A AND C', 'B OR C'),
    fc.constantFrom(
      'list(APPEND L a)',
      'list(APPEND L b c)',
      'list(PREPEND L d)',
      'list(REMOVE_ITEM L a)',
      'set(L e ${L})',
      'set(L "")',
      'string(APPEND L f)',
      'list(APPEND L ${L})',
    ),
  );
  fc.assert(
    fc.property(fc.array(step, { minLength: 2, maxLength: 5 }), (steps) => {
      const body = steps.map(([condition, command]) => `if(${condition})\n${command}\nendif()\n`).join('');
      const { context, position } = analyse(`${undecided('A', 'B', 'C')}set(L x)\n${body}message("\${‸L}")`);
      const [{ moment, value }] = subjectAt(context, position).samples;
      const { items, unknownRest } = moment.items(value);
      for (const { state, text } of moment.alternatives(value)) {
        if (state === 'unknown') continue;
        const actual = expandList(text);
        for (const [item, presence] of items)
          assert.ok(!isCertain(presence) || actual.includes(item), `${item} is certain`);
        for (const item of unknownRest ? [] : actual) assert.ok(items.has(item), `${item} is missing`);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a nested reference shows each computed name with its own runs', () => {
  const script = 'set(V_a same)\nset(V_b same)\nforeach(n a b a)\nmessage(${‸V_${n}})\nendforeach()';
  assert.equal(
    firstParagraph(script),
    '**`V_${n}`** names 2 variables here:\n- `V_a` is `same` — iteration 1 (n = "a"), and 1 more time\n- `V_b` is `same` — iteration 2 (n = "b")',
  );
});

test('a reason that follows from another names only the first', () => {
  const text = hoverText(`${undecided('U')}include(\${U})\ninclude(\${X})\nset(N_\${Y} 1)\nmessage(\${‸N_a})`);
  assert.equal(text.match(/may set it/g).length, 1);
});

test('a trace row shows what changed', () => {
  const rows = traceRows(`${undecided('A')}set(L one two)\nlist(APPEND L three)\nlist(REMOVE_ITEM L one)
${appendIf('A', 'maybe')}list(APPEND L last)\nset(L "-Wall")\nstring(APPEND L " -O2")\nmessage(\${‸L})`);
  assert.deepEqual(
    rows.map(({ label }) => label),
    [
      '"one;two" by set()',
      '+ three by list()',
      '− one by list()',
      '+ maybe by list(), perhaps',
      '+ last by list()',
      '"-Wall" by set()',
      '+ " -O2" by string()',
    ],
  );
  assert.deepEqual(
    rows.slice(2, 4).map(({ description }) => description.split(' · ')[0]),
    ['set in the script', 'set in the script, only if A'],
  );
});

test('a trace folds the commands that did not run, after the first ten', () => {
  const appends = Array.from({ length: 12 }, (_, index) => `list(APPEND L item${index})\n`);
  const { label, children } = traceRows(`if(NO)\n${appends.join('')}endif()\nmessage(\${‸L})`).at(-1);
  assert.equal(label, '2 more commands');
  assert.deepEqual(
    children.map((row) => row.label),
    ['list(APPEND L item10)', 'list(APPEND L item11)'],
  );
});

test('a trace shows a search that the cache skipped', () => {
  const rows = traceRows({
    'CMakeLists.txt': `${PROJECT}foreach(part a b)\nfind_file(F \${part}.dat PATHS \${CMAKE_SOURCE_DIR})\nendforeach()\nmessage(\${‸F})`,
    'a.dat': '',
    'b.dat': '',
  });
  assert.equal(rows.at(-1).description, 'did not search, because the cache already had a result · CMakeLists.txt:4');
  assert.equal(rows.at(-1).children[0].label, 'in iteration 2 (part = "b")');
});

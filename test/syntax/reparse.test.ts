import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { parse } from '../../server/src/syntax/parser';
import { reparse, reparseText } from '../../server/src/syntax/reparse';
import { anyText, referenceModules, typedText } from './samples';

const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 1, 2, 20), typedText, fc.boolean()), {
  maxLength: 8,
});

function equalsFreshParse(text, steps) {
  let tree = parse(text);
  for (const [place, removed, typed, byText] of steps) {
    const start = place % (text.length + 1);
    const end = Math.min(start + removed, text.length);
    text = text.slice(0, start) + typed + text.slice(end);
    tree = byText ? reparseText(tree, text) : reparse(tree, { start, end, text: typed });
    assert.equal(JSON.stringify(tree), JSON.stringify(parse(text)));
  }
}

test('after any edits the tree equals a fresh parse', () => {
  fc.assert(fc.property(anyText, edits, equalsFreshParse), { seed: 1, numRuns: 3000 });
});

test('after any edits of a real module the tree equals a fresh parse', () => {
  const texts = referenceModules().map(({ text }) => text.slice(-6000));
  fc.assert(fc.property(fc.constantFrom(...texts), edits, equalsFreshParse), { seed: 2, numRuns: 400 });
});

test('edits around the limit on errors give a fresh parse', () => {
  fc.assert(fc.property(fc.constant(`${'a(\nb()\n'.repeat(100)}c()\n`), edits, equalsFreshParse), {
    seed: 3,
    numRuns: 20,
  });
});

for (const typed of ['x', '\n', '(', '"', ' [[', ')']) {
  test(`typing ${JSON.stringify(typed)} and deleting it reuses the nodes of all other lines`, () => {
    const old = parse('a()\n# note\nb(1)\nc("x")\n  d(\ny)\n');
    const others = new Set(old.nodes.filter((node) => node.name !== 'b'));
    const start = old.text.indexOf('1') + 1;
    const edited = reparse(old, { start, end: start, text: typed });
    assert.equal(edited.nodes.filter((node) => others.has(node)).length, others.size);
    const restored = reparseText(edited, old.text);
    assert.equal(restored.nodes.filter((node) => others.has(node)).length, others.size);
  });
}

test('an unchanged text keeps its tree', () => {
  const tree = parse('a()\n');
  assert.equal(reparseText(tree, 'a()\n'), tree);
});

test('a paste of very many commands', () => {
  equalsFreshParse('a()\nb()\n', [[4, 0, 'c()\n'.repeat(25_000), false]]);
});

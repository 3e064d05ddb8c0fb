// The features that need only the syntax: positions, folding, selection ranges and the outline.
import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { SymbolKind } from 'vscode-languageserver-types';
import { documentSymbols } from '../../server/src/features/document-symbols';
import { foldingRanges } from '../../server/src/features/folding';
import { formatDocument } from '../../server/src/features/formatting';
import { selectionRanges } from '../../server/src/features/selection-ranges';
import { anyText, documentOf, joined } from '../syntax/samples';

function check(feature, cases) {
  for (const [text, ...expected] of cases) test(JSON.stringify(text), () => assert.deepEqual(feature(text), expected));
}

const textOf = (document, { start, end }) => document.tree.text.slice(document.offsetAt(start), document.offsetAt(end));

test("positions agree with the protocol's own documents", () => {
  const property = fc.property(
    joined(['a', '😀', '漢', '\n', '\r', '\r\n'], 10),
    fc.nat(12),
    fc.nat(5),
    (text, a, b) => {
      const expected = TextDocument.create('', 'cmake', 0, text);
      const position = { line: b, character: a };
      assert.deepEqual(documentOf(text).positionAt(a), expected.positionAt(a));
      assert.equal(documentOf(text).offsetAt(position), expected.offsetAt(position));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

describe('folding', () => {
  const folds = (text) =>
    foldingRanges(documentOf(text)).map(({ startLine, endLine, kind = '' }) => `${startLine}-${endLine}${kind}`);
  check(folds, [
    ['if(a)\n b()\nelse()\n c()\n d()\nendif()', '0-1', '2-4'],
    ['if(a)\nendif()'],
    ['if(a\n   b)\n c()\nendif()', '0-2'],
    ['function(f)\n  a()\nb()', '0-1'],
    ['a(\n b\n)\nc(\n d)', '0-1', '3-4'],
    ['a(\n "b\nc"\n #[[\n]]\n)', '0-4', '1-2', '3-4comment'],
    ['a() # b\n# c\n# d\n# e\n\n# f\n#[[\n]]', '1-3comment', '6-7comment'],
    ['# region a\n# b\n# c\nd()\n#endregion\n#endregion', '0-4region', '1-2comment'],
  ]);
});

function selections(marked) {
  const document = documentOf(marked.replace('|', ''));
  const steps = [];
  const [innermost] = selectionRanges(document, [document.positionAt(marked.indexOf('|'))]);
  for (let step = innermost; step.parent; step = step.parent) steps.push(textOf(document, step.range));
  return steps;
}

describe('selection ranges', () => {
  check(selections, [
    [
      'a(b "c ${d_${e|}}")\n',
      'e',
      '${e}',
      'd_${e}',
      '${d_${e}}',
      'c ${d_${e}}',
      '"c ${d_${e}}"',
      'b "c ${d_${e}}"',
      'a(b "c ${d_${e}}")',
    ],
    ['a([=[${|b}]=])', '${b}', '[=[${b}]=]'],
    ['a(b (|c d))', 'c', 'c d', '(c d)', 'b (c d)'],
    [
      'if(a)\n|b()\nc()\nelse()\nendif()\n',
      'b',
      'b()',
      'b()\nc()',
      'if(a)\nb()\nc()',
      'if(a)\nb()\nc()\nelse()\nendif()',
    ],
    ['a("${b|\nc()', 'b', '${b', '"${b', 'a("${b'],
    ['a()\n|\nb()'],
  ]);
});

describe('document symbols', () => {
  const kindName = (kind) => Object.keys(SymbolKind).find((name) => SymbolKind[name] === kind);
  const lines = (symbols, indent) =>
    symbols.flatMap(({ name, kind, detail, children = [] }) => [
      `${indent}${kindName(kind)} ${name} ${detail}`.trimEnd(),
      ...lines(children, `${indent}  `),
    ]);
  check(
    (text) => lines(documentSymbols(documentOf(text)), ''),
    [
      ['PROJECT(p C)\noption(O "Use it" ON)', 'Module p project', 'Boolean O Use it'],
      [
        'add_library(a STATIC IMPORTED)\nadd_executable(b b.c)',
        'Class a static imported library',
        'Class b executable',
      ],
      ['add_custom_target(a ALL)\nadd_test(NAME b COMMAND c)', 'Class a custom target', 'Event b test'],
      ['set(a 1)\nif(b)\nset(a 2)\nset(c 1 CACHE BOOL "")\nendif()', 'Variable a', 'Property c cache BOOL'],
      [
        'function(f x y)\nset(a)\nmacro(m)\nset(a)\nendmacro()\nendfunction()\nset(a)',
        'Function f function(x y)',
        '  Variable a',
        '  Function m macro()',
        '    Variable a',
        'Variable a',
      ],
      ['function(f)\n  set(a\nset(b)', 'Function f function()', '  Variable a', 'Variable b'],
      ['set()\nset(" ")\nfunction()\nendfunction()'],
    ],
  );
});

function assertWithin(document, inner, outer) {
  const offsets = [outer.start, inner.start, inner.end, outer.end].map((position) => document.offsetAt(position));
  assert.deepEqual(
    offsets,
    offsets.toSorted((a, b) => a - b),
  );
}

test('in any text, ranges nest as the protocol demands', () => {
  const property = fc.property(anyText, fc.nat(), (text, place) => {
    const document = documentOf(`function(f)\n${text}`);
    const position = document.positionAt(place % document.tree.text.length);
    let inner = { start: position, end: position };
    for (let [step] = selectionRanges(document, [position]); step; inner = step.range, step = step.parent) {
      assertWithin(document, inner, step.range);
    }
    const [outer] = documentSymbols(document);
    for (const symbol of outer.children) {
      assertWithin(document, symbol.selectionRange, symbol.range);
      assertWithin(document, symbol.range, outer.range);
    }
    for (const { startLine, endLine } of foldingRanges(document)) assert.ok(startLine < endLine);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('very deep nesting gives answers that can be sent', () => {
  const depth = 20_000;
  const document = documentOf(
    `${'function(f)\n'.repeat(depth)}a(${'('.repeat(depth)}${')'.repeat(depth)})\n${'endfunction()\n'.repeat(depth)}`,
  );
  const answers = [
    documentSymbols(document),
    foldingRanges(document),
    selectionRanges(document, [{ line: depth, character: depth }]),
    formatDocument(document, { tabSize: 2, insertSpaces: true }),
  ];
  for (const answer of answers) assert.ok(JSON.parse(JSON.stringify(answer)).length > 0);
});

import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { formatDocument, formatRange } from '../../server/src/features/formatting';
import { parse } from '../../server/src/syntax/parser';
import { anyText, documentOf, joined, referenceModules } from '../syntax/samples';

const DEFAULTS = { tabSize: 2, insertSpaces: true, commandCase: 'lower', isBuiltIn: (name) => name === 'set' };

function format(text, options = {}, range = undefined) {
  const settings = { ...DEFAULTS, ...options };
  const edits = range ? formatRange(documentOf(text), range, settings) : formatDocument(documentOf(text), settings);
  return TextDocument.applyEdits(TextDocument.create('', 'cmake', 0, text), edits);
}

function check(cases) {
  for (const [name, [text, expected = text, options = {}]] of Object.entries(cases)) {
    test(name, () => assert.equal(format(text, options), expected));
  }
}

describe('indentation', () => {
  check({
    blocks: [
      'if(a)\nwhile(b)\nc()\n    endwhile()\n else()\nd()\nendif()',
      'if(a)\n  while(b)\n    c()\n  endwhile()\nelse()\n  d()\nendif()',
    ],
    tabs: ['if(a)\nb(c\n  d)\nendif()', 'if(a)\n\tb(c\n\t  d)\nendif()', { tabSize: 4, insertSpaces: false }],
    comments: ['if(a)\n# b\nc()\n# d\nelse()\nendif()', 'if(a)\n  # b\n  c()\n  # d\nelse()\nendif()'],
    'a comment about a clause': ['if(a)\n  b()\n# c\nelse()\nendif()'],
    'a comment that goes on below': ['a ( b ) # c\n        # d\n', 'a(b) # c\n     # d\n'],
    'a bracket comment of several lines': ['if(a)\n#[[\nb\n#]]\nendif()'],
    'blocks that do not match': ['if (a)\n      b()\nc()\n', 'if(a)\n      b()\nc()\n'],
  });
});

describe('spacing', () => {
  check({
    'one line': ['IF ( a  AND\t( b ) )# c  \nENDIF ()  \n  \n', 'if(a AND (b)) # c  \nendif()\n\n'],
    'a table of commands': ['a (bcd e )\na (b   e)\na(b    e)', 'a(bcd e)\na(b   e)\na(b e)'],
    'arguments that touch': ['a("b"c d(e))'],
    'parentheses that would become a make variable': ['a($( b ))'],
    'aligned lines': ['  set ( a  b\n           c\n        d )', 'set(a  b\n       c\n    d)'],
    'hanging lines': ['if(a)\nb (\n    c  \n      d\n)\nendif()', 'if(a)\n  b(\n      c\n        d\n  )\nendif()'],
    'lines without indentation': ['a(\nb\n# c\n)', 'a(\n  b\n  # c\n)'],
    'strings of several lines': ['  a("b  \n c" [[\n d]] )', 'a("b  \n c" [[\n d]])'],
    'line ends and the byte-order mark': ['\ufeff a( \r\nb) \r\nc()\n', '\ufeffa(\r\n  b)\r\nc()\n'],
    'a final newline': ['a()\r\nb() ', 'a()\r\nb()\r\n', { insertFinalNewline: true }],
    'final blank lines': ['a()\n \n\n', 'a()\n', { trimFinalNewlines: true }],
  });
});

describe('command case', () => {
  const text = 'Set(a)\nMY_F(b)\nmy_g(c)\nExternalProject_Add(d)';
  check({
    lower: [text, 'set(a)\nmy_f(b)\nmy_g(c)\nExternalProject_Add(d)'],
    upper: [text, 'SET(a)\nMY_F(b)\nMY_G(c)\nExternalProject_Add(d)', { commandCase: 'upper' }],
    unchanged: [text, text, { commandCase: 'unchanged' }],
  });
});

describe('broken text', () => {
  check({
    'an open parenthesis': [' A ( b  c\n D ( )', ' A ( b  c\nd()'],
    'an open quote': [' A ( )\n B ( "c\n MAIN ( )  \n', 'a()\n B ( "c\n MAIN ( )  \n'],
  });
});

test('a range formats the commands on its lines, and no others', () => {
  const range = { start: { line: 3, character: 1 }, end: { line: 5, character: 0 } };
  assert.equal(
    format('IF(a) \nB( ) \nC(\nd) \nE( ) \nF( ) \nENDIF()', {}, range),
    'IF(a) \nB( ) \n  c(\n    d)\n  e()\nF( ) \nENDIF()',
  );
});

function tokens(text) {
  return parse(text).nodes.map((node) => {
    const source = ({ offset, length }) => text.substr(node.start + offset, length);
    if (node.kind !== 'command') return [node.line, source({ offset: 0, length: node.length })];
    return [node.line, node.lowerName, node.args.map(source), node.comments.map(source), node.problems.length];
  });
}

function assertSafe(text, options) {
  const formatted = format(text, options);
  assert.equal(JSON.stringify(tokens(formatted)), JSON.stringify(tokens(text)));
  assert.deepEqual(formatted.match(/\r\n?|\n|\ufeff/g), text.match(/\r\n?|\n|\ufeff/g));
  assert.equal(format(formatted, options), formatted);
}

test("the reference's modules keep their tokens, and formatting again changes nothing", () => {
  referenceModules().forEach(({ text }, index) =>
    assertSafe(text, index % 2 ? { tabSize: 4, insertSpaces: false } : {}),
  );
});

test('any text keeps its tokens, and formatting again changes nothing', () => {
  const blank = joined([' ', ' ', '  ', '\t', '\n', '\r\n', '\r'], 3);
  const inner = joined([' ', '  ', '\t', '\n', '\n  ', 'a', '$', '( a )', '"b\n"', '# c\n', ' #[[c]] '], 8);
  const line = fc.oneof(
    inner.map((args) => `SET (${args})`),
    fc.constantFrom('# a', 'b() # c', '#[[a]]'),
  );
  const lines = fc
    .array(fc.tuple(blank, line, blank), { maxLength: 3 })
    .map((all) => all.map((parts) => `${parts.join('')}\n`).join(''));
  const block = fc.tuple(lines, blank, lines).map(([a, b, c]) => `if(a)\n${a}${b}else()\n${c}endif()`);
  const options = fc.record({ tabSize: fc.constantFrom(2, 4), insertSpaces: fc.boolean() });
  fc.assert(fc.property(fc.oneof(anyText, block), options, assertSafe), { seed: 1, numRuns: 3000 });
});

// Inputs that the tests of the parser, the syntax features and the grammar share.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { referenceRoot } from '../../scripts/reference.mjs';
import { Document } from '../../server/src/features/document';
import { parse } from '../../server/src/syntax/parser';

export const documentOf = (text) => new Document('file:///t.cmake', '/t.cmake', parse(text));

/** Every list file among the reference's modules. */
export function referenceModules() {
  const root = path.join(referenceRoot, 'Modules');
  return readdirSync(root, { recursive: true })
    .filter((name) => /(\.cmake|CMakeLists\.txt)$/.test(name))
    .sort()
    .map((name) => ({ name, text: readFileSync(path.join(root, name), 'utf8') }));
}

export const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((parts) => parts.join(''));

/** What the lexer treats specially. */
export const FRAGMENTS = [
  ...'()"#\\[]=$; \t\n\r\0abé',
  ...['\r\n', '[[', ']]', '[=[', ']=]', '#[[', '$(a)', '${a}', '\\"', '\\\n', '"a b"', ' ', ' ', 'set(', 'f('],
];

const LINES = [
  'set(a b)\n',
  'message("x y" z) # note\n',
  '  IF (A AND\n  NOT (B) OR f(c))\n',
  'endif()\n',
  'set(code "\nmain()\n{}" b)\n',
  'set(a\nf(b) # note\n\n   c\n)\n',
  'set(a [=[\ng()\n]=] #[[x]] b)\r\n',
  '#[[\nf()\n]] #[[b]]\n',
  '# say "\n',
  '\n',
];
const HALF_TYPED = ['include(\n', 'message("abc\n', 'set(a [[\n', '#[[\n', ')\n', 'name\n'];

const soundText = joined(LINES, 12);
export const anyText = fc.oneof(
  soundText,
  joined([...LINES, ...LINES, ...HALF_TYPED], 12),
  joined([...LINES, ...FRAGMENTS, '\ufeff'], 30),
);
export const typedText = joined([...FRAGMENTS, ...HALF_TYPED], 2);

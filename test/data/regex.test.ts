import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { compileRegex } from '../../server/src/interpreter/regex';
import { lines, sameCases, testCases } from './cases';
import { oneOf, pattern, quote, sample, textOf } from './random';

const documented = lines`
  string(REGEX MATCH "a**" r a)
  string(REGEX MATCHALL "()*" r a)
  string(REGEX REPLACE "*a" b r a)
  string(REGEX MATCH "[a-c-e]+" r abcde-)
  string(REGEX MATCH "[]-a]+" r "]^a-")
  string(REGEX MATCH "[^]a]+" r "]a\n\\")
  string(REGEX MATCH "[\\d]+" r "1\\d")
  string(REGEX MATCH "\\d{2}" r "12 d{2}")
  string(REGEX MATCH "^.$" r "é")
  string(REGEX MATCH "a$" r "a\n")
  string(REGEX MATCH "((a)|b)*" r ab)
  string(REGEX MATCH "(a*)?b" r b)
  string(REPEAT "(a)" 10 p) && string(REGEX MATCH "#{p}" r aaaaaaaaaaa)
  string(REPEAT "(a)" 32 p) && string(REGEX MATCH "#{p}" r a)
  string(REGEX MATCH "(a)(b)" r ab) && string(REGEX MATCH "x" r ab)
  string(REGEX MATCHALL "|a" r aab)
  string(REGEX MATCHALL "^a" r aaa)
  string(REGEX REPLACE "x*" - r axxb)
  string(REGEX REPLACE "^a" b r aaa)
  string(REGEX REPLACE "(a)|b" "<\\1\\0\\n\\\\$&>" r aab)
  string(REGEX REPLACE "(a)" "\\5" r a)
  string(REGEX REPLACE "(a)" "\\x" r a)
  string(REGEX REPLACE "(" "x\\" r a)
  string(REGEX QUOTE r "a-b{}^$.[]|()?*+\\/ " x)
`;
testCases('regular expressions', documented);
test('regular expressions under CMP0186', () => sameCases(documented, { policies: '4.3' }));

const { expression } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2 },
    oneOf('a', 'a', 'b', 'c', '.', '[ab]', '[^a]'),
    oneOf('a', 'b', '^', '$'),
    pattern`(${tie('expression')})`,
  ),
  branch: fc
    .array(pattern`${tie('atom')}${oneOf('', '', '', '', '*', '+', '?')}`, { minLength: 1, maxLength: 3 })
    .map((pieces) => pieces.join('')),
  expression: fc.oneof(tie('branch'), tie('branch'), pattern`${tie('branch')}|${tie('branch')}`),
}));
const noise = textOf([...'ab()[]^$-*+?|.\\{'], 6);
const regex = fc.oneof({ arbitrary: expression, weight: 4 }, { arbitrary: noise, weight: 1 }).map(quote);
const input = textOf([...'aaabbc-'], 12).map(quote);
const generated = sample(
  fc.oneof(
    pattern`string(REGEX ${oneOf('MATCH', 'MATCHALL')} ${regex} r ${input})`,
    pattern`string(REGEX REPLACE ${regex} ${oneOf('<\\\\0>', '<\\\\1>', '""')} r ${input})`,
  ),
  1200,
);
testCases('generated regular expressions', generated);
test('generated regular expressions under CMP0186', () => sameCases(generated, { policies: '4.3' }));

test('patterns that would backtrack without end give their answer', () => {
  const text = 'a'.repeat(50_000);
  for (const source of ['(a+)+b', '(a|a)*b', '(a|aa)+$b', 'a*a*a*a*b', '.*b', `${'a?'.repeat(30)}${'a'.repeat(30)}b`]) {
    assert.equal(compileRegex(source).exec(text), null, source);
  }
  assert.equal(compileRegex('(a+)+b|(a*)c').exec(`${text}c`)[2], text);
  assert.equal(compileRegex('a.*b|a').all(text, false).length, text.length);
});

test('a search that is too large even so is refused', () => {
  assert.throws(() => compileRegex('a*'.repeat(3000)).exec('a'.repeat(1_000_000)), /too costly/);
});

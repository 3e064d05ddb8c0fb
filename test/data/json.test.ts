import fc from 'fast-check';
import { lines, testCases } from './cases';
import { oneOf, pattern, quote, sample, textOf } from './random';

testCases(
  'string(JSON)',
  lines`
    string(JSON r ERROR_VARIABLE)
    string(JSON r ERROR_VARIABLE e)
    string(JSON r GET)
    string(JSON r GET "{}" a)
    string(JSON r ERROR_VARIABLE r GET "{}" a)
    string(JSON r ERROR_VARIABLE r GET "[1]" 0)
    string(JSON r GET "/*c*/[1 /*d*/, //e\n 2 //f\n ] // g")
    string(JSON r GET "[1,2.0,1e3,0.1,-0,-0.0,1e30,1e-7,0.0001,1e16,1e17,01,1.,-,+1,123456.789e3]")
    string(JSON r GET "[18446744073709551615,18446744073709551616,-9223372036854775808,-9223372036854775809]")
    string(JSON r GET "[1e999,-1e999,1e-999]")
    string(JSON r GET "[1,2]" 4294967296)
    string(JSON r GET "[1,2]" 4294967295)
    string(JSON r GET [=[["é😀\u0001\/\b\u00e9\ud83d\ude00\udc00"]]=]) && string(JSON e GET "#{r}" 0)
    string(ASCII 127 128 65 255 224 65 66 195 bytes) && string(JSON r GET "[\"#{bytes}\"]")
    string(JSON r STRING_ENCODE "é\n\"\\;" ignored)
    string(JSON r EQUAL 1)
    string(JSON r EQUAL 1 1.0)
    string(JSON r EQUAL [[{"a":1,"b":null}]] [[{"b":null,"a":1}]])
    string(JSON r SET "[]")
    string(JSON r SET "[]" x)
    set(j [[{"a":1}]]) && string(JSON e SET "#{j}" a 2) && string(JSON r GET "#{j}" a)
  `,
  { except3: /1e999/ },
);

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    oneOf('1', '-2.5', 'null', 'true', 'false', '"a;b"', '"a string that is rather long, to fill a line"', '[]', '{}'),
    fc.array(tie('value'), { maxLength: 4 }).map((items) => `[${items}]`),
    fc.array(fc.integer({ min: 0, max: 120 }), { maxLength: 26, size: 'max' }).map((items) => `[${items}]`),
    fc.array(pattern`"${oneOf('a', 'b', 'B', '0', '')}":${tie('value')}`, { maxLength: 4 }).map((all) => `{${all}}`),
  ),
}));
const document = value.map(quote);
const path = fc
  .array(oneOf('a', 'b', '0', '0', '1', '9', '-1', '""'), { maxLength: 3 })
  .map((steps) => steps.join(' '));
const mode = oneOf('GET', 'GET_RAW', 'TYPE', 'MEMBER', 'LENGTH', 'REMOVE');
const query = fc.oneof(
  pattern`${mode} ${document} ${path}`,
  pattern`${mode} ${document} ${oneOf('', 'a', '0')}`,
  pattern`SET ${document} ${path} ${document}`,
  pattern`EQUAL ${document} ${document}`,
);
testCases('generated JSON queries', sample(pattern`string(JSON r ERROR_VARIABLE e ${query})`, 800));

const TOKENS = [
  ...'[[[]]{{}},,::"\\1-+.eI \n\r/',
  '"a"',
  '"a":',
  '"":',
  '/**/',
  '//\n',
  'true',
  'nul',
  '"\\u12',
  '"\\ud83d',
];
const noise = pattern`${oneOf('', '[', '{', '{"a":', '[1,', '{"":1,')}${textOf(TOKENS, 6)}`.map(quote);
testCases('generated malformed JSON', sample(pattern`string(JSON r ERROR_VARIABLE e TYPE ${noise})`, 1000), {
  except3: /\/[*/]/,
});

const real = fc.double({ noNaN: true, noDefaultInfinity: true });
const fraction = fc.integer().map((numerator) => numerator / 2 ** 20);
testCases('generated JSON numbers', sample(pattern`string(JSON r GET "[${fc.oneof(real, fraction)}]" 0)`, 300));

import { test } from 'node:test';
import fc from 'fast-check';
import { lines, sameCases, testCases, testOldCases } from './cases';
import { oneOf, pattern, quote, sample, textOf } from './random';

const SUBCOMMANDS = `LENGTH GET JOIN SUBLIST FIND APPEND PREPEND INSERT POP_BACK POP_FRONT REMOVE_ITEM REMOVE_AT
  REMOVE_DUPLICATES REVERSE FILTER SORT TRANSFORM OTHER`.split(/\s+/);
const STARTS = ['unset(r)', 'set(r "")', 'set(r a b)'];

testCases(
  'list() with each number of arguments',
  SUBCOMMANDS.flatMap((name) =>
    STARTS.flatMap((start) =>
      ['', 'r', 'r e', 'r 0 e', 'r 0 1 e', 'r 0 1 2 e'].map(
        (args) => `${start} && set(e old) && list(${name} ${args})`,
      ),
    ),
  ),
);

testCases(
  'list() misused',
  lines`
    list(FILTER L OTHER REGEX a)
    list(FILTER L INCLUDE OTHER a)
    list(FILTER r INCLUDE OTHER a)
    list(FILTER L INCLUDE REGEX)
    list(FILTER L INCLUDE REGEX "(")
    list(SORT L COMPARE)
    list(SORT L COMPARE OTHER)
    list(SORT L CASE SENSITIVE CASE SENSITIVE)
    list(SORT L CASE SENSITIVE ORDER ASCENDING COMPARE STRING x)
    set(r a b c) && list(POP_FRONT r r e)
    set(r a) && list(POP_BACK r e r)
    set(r a) && list(POP_BACK r e e)
    list(TRANSFORM L APPEND)
    list(TRANSFORM L REPLACE a)
    list(TRANSFORM L TOUPPER x y)
    list(TRANSFORM L TOUPPER AT)
    list(TRANSFORM L TOUPPER AT 1 x)
    list(TRANSFORM L TOUPPER AT 1 REGEX a)
    list(TRANSFORM L TOUPPER REGEX)
    list(TRANSFORM L TOUPPER REGEX "(")
    list(TRANSFORM L TOUPPER FOR 1)
    list(TRANSFORM L TOUPPER FOR 1 x)
    list(TRANSFORM L TOUPPER FOR 1 2 3 4)
    list(TRANSFORM L TOUPPER OUTPUT_VARIABLE)
    list(TRANSFORM L REPLACE "(" x)
    list(TRANSFORM L REPLACE "(" "\\x")
    list(TRANSFORM L REPLACE a "\\x")
    list(TRANSFORM L REPLACE "(a)" "\\2")
    list(TRANSFORM r REPLACE "(" x)
  `,
);

const text = textOf(['a', 'b', 'B', ';', ';', ';', ';', '[', ']', '\\', ' ', 'x/', '$<', '>'], 12).map(quote);
const item = oneOf('a', 'b', '""', '"a;b"', '#{L}', '#{EMPTY}', '#{HOLES}', '"#{HOLES}"');
const index = oneOf(
  0,
  0,
  1,
  1,
  2,
  3,
  -1,
  -1,
  -2,
  -4,
  9,
  '1x',
  'x',
  '""',
  '" 1"',
  '+1',
  4294967296,
  '99999999999999999999',
);
const small = oneOf(0, 1, 2, -1, -2, 5);
const action = oneOf(
  'APPEND "x;y"',
  'PREPEND x',
  'TOLOWER',
  'TOUPPER',
  'STRIP',
  'GENEX_STRIP',
  'REPLACE "^(a|b)" "\\\\1."',
);
const selector = fc.oneof(
  oneOf('', 'REGEX a'),
  pattern`AT ${small} ${small}`,
  pattern`FOR ${small} ${small} ${oneOf('', 0, 2, -1)}`,
);
const operation = fc.oneof(
  oneOf('LENGTH r e', 'JOIN r , e', 'REVERSE r', 'REMOVE_DUPLICATES r', 'SORT r', 'SORT r ORDER DESCENDING'),
  pattern`${oneOf('POP_BACK', 'POP_FRONT')} r ${oneOf('', 'e', 'x e', 'x y z e')}`,
  pattern`${oneOf('APPEND', 'PREPEND', 'REMOVE_ITEM')} r ${item} ${oneOf('', 'b')}`,
  pattern`FIND r ${item} e`,
  pattern`GET r ${index} ${oneOf('', 0, -1)} e`,
  pattern`SUBLIST r ${index} ${index} e`,
  pattern`INSERT r ${index} ${item}`,
  pattern`REMOVE_AT r ${index} ${oneOf('', 0, -1)}`,
  pattern`FILTER r ${oneOf('INCLUDE', 'EXCLUDE')} REGEX ${oneOf('a', '^$', '^b')}`,
  pattern`TRANSFORM r ${action} ${selector} ${oneOf('', 'OUTPUT_VARIABLE e')}`,
);
const generated = sample(pattern`set(r ${text}) && list(${operation})`, 1500);
testCases('generated lists', generated);
testCases('generated lists before CMP0121', generated.slice(0, 500), { policies: '3.20' });
test('generated lists with CMP0121 OLD', () => {
  sameCases(generated.slice(0, 500), { policies: '3.20', args: ['-DCMAKE_POLICY_DEFAULT_CMP0121=OLD'] });
});

testOldCases('generated lists before CMP0007', generated.slice(0, 400), {
  policies: '2.4',
  args: ['-DCMAKE_POLICY_DEFAULT_CMP0053=NEW'],
});
testOldCases(
  'generated lists with CMP0007 OLD',
  generated.slice(0, 400).map((text) => `cmake_policy(SET CMP0007 OLD) && ${text}`),
);

const step = fc.oneof(
  pattern`list(APPEND r ${oneOf('"item-#{i}"', 'x y', '""', '"a;;b"', '#{L}', '#{HOLES}', 'x', 'y', '"[z;"', '"]"')})`,
  pattern`list(${oneOf('POP_FRONT', 'POP_BACK')} r ${oneOf('', 'x')}) && string(APPEND e "#{x},")`,
  pattern`list(${oneOf('LENGTH r', 'GET r -1', 'FIND r y', 'LENGTH copy')} x) && string(APPEND e "#{x},")`,
  pattern`if(${oneOf('"item-#{i}"', 'y', '""', 'first')} IN_LIST ${oneOf('r', 'r', 'copy')}) && string(APPEND e +) && endif()`,
  oneOf('set(copy "#{r}")', 'list(REVERSE r)', 'list(REMOVE_ITEM r y)', 'list(FILTER r EXCLUDE REGEX 1)'),
);
const steps = fc.array(step, { minLength: 3, maxLength: 6 }).map((all) => all.join(' && '));
testCases(
  'generated loops that change and query one list',
  sample(
    pattern`string(REPEAT "padding;" 90 r) && list(PREPEND r first) && foreach(i RANGE 24) && ${steps} && endforeach()`,
    150,
  ),
);

const names = fc
  .array(textOf(['0', '0', '1', '9', '10', '.', 'a', 'A', '/'], 4), { maxLength: 10 })
  .map((all) => quote(all.join(';')));
const [comparison, sensitivity, order] = [
  oneOf('STRING', 'FILE_BASENAME', 'NATURAL', 'NATURAL'),
  oneOf('SENSITIVE', 'INSENSITIVE'),
  oneOf('ASCENDING', 'DESCENDING'),
];
testCases(
  'generated sorting',
  sample(pattern`set(r ${names}) && list(SORT r COMPARE ${comparison} CASE ${sensitivity} ORDER ${order})`, 500),
);

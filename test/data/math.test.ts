import fc from 'fast-check';
import { lines, testCases } from './cases';
import { oneOf, pattern, quote, sample, textOf } from './random';

/** CMake 3.25 is killed by a remainder of zero. */
const except3 = /%/;

testCases(
  'math()',
  lines`
    math()
    math(OTHER r 1)
    math(EXPR r)
    math(EXPR r 1 + 1)
    math(EXPR r 1 OUTPUT_FORMAT)
    math(EXPR r 1/0 OUTPUT_FORMAT OTHER)
    math(EXPR r -1 OUTPUT_FORMAT HEXADECIMAL)
    math(EXPR r 0X1f OUTPUT_FORMAT DECIMAL)
    math(EXPR r "1 % 0")
    math(EXPR r "0 * -1")
    math(EXPR r "010 + 0x")
    math(EXPR r 9223372036854775808)
    math(EXPR r 0xFFFFFFFFFFFFFFFF)
    math(EXPR r "1 + é2")
    math(EXPR r #{EMPTY})
    math(EXPR r #{L})
    set(r 5) && math(EXPR r "#{r} / 0")
    set(n "1 + 2") && math(EXPR r "#{n} * 3")
    set(n 2) && math(EXPR r "1#{n} + #{n}#{n} + 0x#{n} + #{n}0")
    set(n 0) && math(EXPR r "#{n}x10")
    set(n -2) && math(EXPR r "1 #{n}")
    set(n -2) && math(EXPR r "1 - #{n} * ~#{n}")
    set(n 1) && set(v1 7) && math(EXPR r "#{v#{n}} + $ENV{UNSET} 1")
    macro(twice n) && math(EXPR r "#{n} * 2") && endmacro() && twice(4)
  `,
  { except3 },
);

const NUMBERS =
  '0 1 2 3 7 63 64 255 0x10 2147483647 2147483648 4294967296 9007199254740991 9007199254740993 0x7ffffffffffffffe';
const number = oneOf(...NUMBERS.split(' '));
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(number, oneOf('#{a}', '#{b}')),
    pattern`${tie('expression')} ${oneOf(...'+ - * / % | & ^ << >>'.split(' '))} ${tie('expression')}`,
    pattern`(${tie('expression')}${oneOf(...'+ - * / % | & ^ << >>'.split(' '))}${tie('expression')})`,
    pattern`${oneOf('-', '~', '+')}${tie('expression')}`,
  ),
}));
const value = fc.oneof(number, number, pattern`-${number}`, oneOf('""', '1+1', '007', 'x'));
const format = oneOf('', '', '', 'OUTPUT_FORMAT HEXADECIMAL');
testCases(
  'generated 64-bit arithmetic',
  sample(pattern`set(a ${value}) && set(b ${value}) && math(EXPR r "${expression}" ${format})`, 1000),
  { except3 },
);

const noise = textOf([...'1120+-*/()~|<x. \t\n\r', '<<', '0x'], 7)
  .filter((text) => !text.includes('\n\n'))
  .map(quote);
testCases('generated malformed expressions', sample(pattern`math(EXPR r ${noise})`, 600));

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAt } from '../../server/src/features/value-at';
import { analyse } from '../support/fixture';
import { valuesIn } from '../support/hover';

/** `U` and `V` are unknown. */
const START = 'cmake_policy(VERSION 3.25)\nexecute_process(COMMAND a OUTPUT_VARIABLE U ERROR_VARIABLE V)\n';

function check(title, script, ...expected) {
  test(title, () => assert.deepEqual(valuesIn(START + script), expected));
}

check('no variable at the position', 'mess‸age(te‸xt [[${‸U}]]) # ${‸U}', null, null, null, null);
check('a line never reached has no values', 'if(NO)\nmessage(${‸U})\nendif()', '');
check(
  'bytes come back as text, and positions count UTF-16 units',
  'set(A "é😀")\nstring(LENGTH "${A}" N)\nmessage("😀漢 ${‸A} ${‸N}")',
  'é😀',
  '6',
);
check(
  'CRLF and line continuations do not shift positions',
  'set(A 1)\r\nset(B 2)\r\nmessage("x\\\r\n${‸A}\r\n${‸B}")',
  '1',
  '2',
);
check(
  'a bare name that a command reads or writes',
  'set(L a b)\nlist(LENGTH ‸L ‸N)\nif(DEFINED ‸N AND a IN_LIST ‸L)\nendif()',
  'a;b',
  '2',
  '2',
  'a;b',
);
check('a computed name being assigned', 'set(P x)\nset(${P}_‸y 1)', '1');
check('a match is seen by the rest of its condition', 'if(ab MATCHES "(a)" AND ‸CMAKE_MATCH_1)\nendif()', 'a');
check(
  'a while() condition has a value for each test',
  'set(i 0)\nwhile(${‸i} LESS 2)\nmath(EXPR i "${i}+1")\nendwhile(${‸i} LESS 2)',
  '0 | 1 | 2',
  '0 | 1 | 2',
);
check(
  'what a macro pastes in is expanded again',
  'set(A 1)\nmacro(m p)\nmessage("${‸p}")\nendmacro()\nm("\\${A}")',
  '1',
);
check('CMAKE_CURRENT_LIST_LINE', 'message(\n${‸CMAKE_CURRENT_LIST_LINE})', '4');
check(
  'evaluation goes on past a half-typed command',
  'set(A 1)\nstring(TOUPPER a B\nset(C 3)\nmessage(${‸A} ${‸B} ${‸C})',
  '1',
  '<unknown>',
  '3',
);
check(
  'a half-typed include() or set() spoils nothing',
  'set(A 1)\ninclude(\nset(${\nmessage(${‸A} ${‸B})',
  '1',
  '<unset>',
);
check('an unknown name does not reach back', 'message("${‸HAVE_A}")\nset(HAVE_${U} 1)', '<unset>');
check('a failed command leaves its output unknown', 'math(EXPR A "1 +")\nmessage(${‸A})', '<unknown>');

check('an output is unknown when an input is', 'string(LENGTH "${U}" A)\nmessage(${‸A})', '<unknown>');
check('both branches are joined', 'if(U)\nset(A 1)\nelse()\nset(A 2)\nendif()\nmessage(${‸A})', '1? | 2?');
check('the same value on both branches is certain', 'if(U)\nset(A 1)\nelse()\nset(A 1)\nendif()\nmessage(${‸A})', '1');
check(
  'a command runs for each alternative',
  'set(A a)\nif(U)\nset(A bb)\nendif()\nstring(LENGTH ${A} N)\nmessage(${‸N})',
  '2? | 1?',
);
check(
  'the same condition goes the same way',
  'if(U)\nset(A 1)\nendif()\nif(U)\nmessage(${‸A})\nelse()\nmessage("${‸A}")\nendif()',
  '1?',
  '<unset>?',
);
check('a conjunction implies its parts', 'if(U)\nset(A 1)\nendif()\nif(V AND U)\nmessage(${‸A})\nendif()', '1?');
check('a known operand can decide a condition', 'set(A 1)\nif(U AND NO)\nset(A 2)\nendif()\nmessage(${‸A})', '1');
check(
  'a branch that ends in FATAL_ERROR drops out',
  'set(A 1)\nif(U)\nset(A 2)\nmessage(FATAL_ERROR no)\nendif()\nmessage(${‸A})',
  '1',
);
check(
  'an undecided return()',
  'function(f)\nset(A 1 PARENT_SCOPE)\nif(U)\nreturn()\nendif()\nset(B 1)\nmessage(${‸B})\nset(A 2 PARENT_SCOPE)\nendfunction()\nf()\nset(C 1)\nmessage(${‸A} ${‸C})',
  '1?',
  '1? | 2?',
  '1',
);
check(
  'an undecided break()',
  'foreach(i 1 2)\nset(A ${i})\nif(U)\nbreak()\nendif()\nendforeach()\nmessage(${‸A})',
  '1? | 2?',
);
check(
  'a block that is left early still propagates',
  'foreach(i 1)\nblock(PROPAGATE A)\nset(A 1)\nif(U)\nbreak()\nendif()\nset(A 2)\nendblock()\nendforeach()\nmessage(${‸A})',
  '1? | 2?',
);
check(
  'a loop over an unknown list',
  'set(A 0)\nset(B 1)\nforeach(i ${U})\nmath(EXPR A "${A}+1")\nendforeach()\nmessage(${‸A} ${‸B})',
  '<unknown>',
  '1',
);
check(
  'the known items of a partly known list',
  'set(L a)\nif(U)\nlist(APPEND L b)\nendif()\nlist(APPEND L c)\nforeach(i ${L})\nmessage(${‸i})\nendforeach()',
  'a | b? | c',
);
check(
  'an undecided recursion ends',
  'function(f n)\nif(U LESS n)\nmath(EXPR n "${n}+1")\nf(${n})\nendif()\nendfunction()\nf(0)\nset(A 1)\nmessage(${‸A})',
  '1',
);
check(
  'a partly known name touches only names like it',
  'set(HAVE_A 0)\nset(B 1)\nset(HAVE_${U} 1)\nmessage(${‸HAVE_A} ${‸HAVE_C} ${‸B} ${‸C})',
  '0? | <unknown>',
  '<unknown>',
  '1',
  '<unset>',
);
check(
  'a function that only one branch defines',
  'if(U)\nmacro(m)\nset(A 1)\nendmacro()\nelse()\nmacro(m)\nset(A 2)\nendmacro()\nendif()\nm()\nmessage(${‸A})',
  '1? | 2?',
);
check(
  'an unknown file may set anything',
  'set(A 1)\ninclude("${U}")\nmessage(${‸A} ${‸B} ${‸WIN32})',
  '1? | <unknown>',
  '<unknown>',
  process.platform === 'win32' ? '1' : '<unset>',
);
check(
  'keyword arguments beside an unknown one',
  'function(f)\ncmake_parse_arguments(PARSE_ARGV 0 a "" NAME "FLAGS;FILES")\nmessage(${‸a_NAME} ${‸a_FILES})\nendfunction()\nf(NAME n FLAGS ${U} FILES x y)',
  'n',
  'x;y',
);
check(
  'a file written in the sandbox can be read back',
  'file(WRITE made.cmake "set(A 1)")\ninclude(${CMAKE_CURRENT_LIST_DIR}/made.cmake)\nmessage(${‸A})',
  '1',
);
check(
  'the clock and random values are unknown',
  'string(TIMESTAMP A)\nstring(RANDOM B)\nmessage(${‸A} ${‸B})',
  '<unknown>',
  '<unknown>',
);

check(
  'return() leaves, and propagates what it can name',
  'function(f)\nset(A 1)\nreturn(PROPAGATE A B_${U})\nset(A 2 PARENT_SCOPE)\nendfunction()\nf()\nmessage(${‸A} ${‸B_1} ${‸C})',
  '1',
  '<unknown>',
  '<unset>',
);
const CHAIN = Array.from({ length: 200 }, (_, at) => `if(U EQUAL ${at})\nset(A ${(at % 2) + 1})\nendif()\n`).join('');
check(
  'a value that many conditions lead to stays one of few',
  `set(A 1)\n${CHAIN}if(A GREATER 0)\nset(C 1)\nendif()\nmessage(\${‸C})`,
  '1',
);

test('many values are cut off, and the answer says so', () => {
  const { context, position } = analyse('foreach(i RANGE 500)\nmessage(${‸i})\nendforeach()');
  const { name, values, truncated } = valueAt(context, position);
  assert.deepEqual([name, values.length, values[19], truncated], ['i', 50, { state: 'known', value: '19' }, true]);
});

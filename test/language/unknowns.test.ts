// What analysis keeps when the language commands meet unknown values. U is unknown, and C is "x" or "y;z".
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { analyse, PROJECT } from '../support/fixture';
import { valuesIn } from '../support/hover';

const PRELUDE = `${PROJECT}execute_process(COMMAND program OUTPUT_VARIABLE U)
if(U)
  set(C x)
else()
  set(C y z)
endif()
`;
const show = (names) =>
  `\nset(shown ${names
    .split(' ')
    .map((name) => `"\${‸${name}}"`)
    .join(' ')})\n`;
const parsing = (call, names) =>
  `function(f)\ncmake_parse_arguments(PARSE_ARGV 0 p FLAG "ONE;TWO" MANY)${show(names)}endfunction()\nf(${call})`;

const CASES = {
  'known keywords keep their values': [
    `cmake_parse_arguments(p FLAG ONE MANY FLAG ONE a MANY \${U})${show('p_FLAG p_ONE p_MANY p_UNPARSED_ARGUMENTS')}`,
    ['TRUE', 'a', '<unknown>', '<unset>'],
  ],
  'a list after a one-value keyword spills over': [
    `cmake_parse_arguments(p "" ONE MANY ONE \${C} MANY m)${show('p_ONE p_MANY p_UNPARSED_ARGUMENTS')}`,
    ['x? | y?', 'm', '<unset>? | z?'],
  ],
  'an unknown list before any keyword may hold keywords': [
    `cmake_parse_arguments(p FLAG "" "" \${U})${show('p_FLAG')}`,
    ['<unknown>'],
  ],
  'PARSE_ARGV sees past a list of unknown length': [
    parsing('MANY ${U} ONE a', 'p_FLAG p_ONE p_TWO'),
    ['FALSE', 'a', '<unset>'],
  ],
  'PARSE_ARGV escapes each possible list': [parsing('MANY "${C}"', 'p_MANY'), ['x? | y\\;z?']],
  'an option with an unknown default is still a switch': [`option(O "\${U}" "\${C}")${show('O')}`, ['OFF']],
  'a block and a return carry values out': [
    `function(f)\nblock(PROPAGATE A)\nset(A -\${C})\nendblock()\nreturn(PROPAGATE A)\nendfunction()\nf()${show('A')}`,
    ['-x? | -y;z?'],
  ],
  'CALL passes its arguments on': [`cmake_language(CALL set A "\${C}")${show('A')}`, ['x? | y;z?']],
  'an unknown file may set anything': [`include("\${U}")${show('A')}`, ['<unknown>']],
  'unknown code may set anything': [`cmake_language(EVAL CODE "\${U}")${show('A')}`, ['<unknown>']],
  'a call that is deferred on one path runs on that path': [
    `function(last)${show('A')}endfunction()\nif(U)\ncmake_language(DEFER CALL set A 1)\nendif()\ncmake_language(DEFER CALL last)`,
    ['1? | <unset>?'],
  ],
  'a watcher hears of writes': [
    `function(seen name access value)\nset(B \${value} PARENT_SCOPE)\nendfunction()\nvariable_watch(A seen)\nset(A 1)${show('B')}`,
    ['1'],
  ],
};

for (const [name, [text, expected]] of Object.entries(CASES)) {
  test(name, () => assert.deepEqual(valuesIn({ 'CMakeLists.txt': PRELUDE + text }), expected));
}

const errorsIn = (text) =>
  analyse({ 'CMakeLists.txt': text })
    .diagnostics()
    .filter(({ severity }) => severity === 1)
    .map(({ message }) => message.split('\n')[0]);

test('each path has its own policy stack', () => {
  const text =
    'function(f)\ncmake_policy(PUSH)\nif(U)\ncmake_policy(POP)\nreturn()\nendif()\ncmake_policy(POP)\nendfunction()\nf()';
  assert.deepEqual(errorsIn(PRELUDE + text), []);
});

test('a minimum version that is too old is reported, and evaluation goes on', () => {
  const text = `cmake_minimum_required(VERSION 2.8)\nproject(P NONE)\nset(A 1)${show('A')}`;
  assert.deepEqual(errorsIn(text), ['Compatibility with CMake < 3.5 has been removed from CMake.']);
  assert.deepEqual(valuesIn({ 'CMakeLists.txt': text }), ['1']);
});

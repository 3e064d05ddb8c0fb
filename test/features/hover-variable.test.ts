import assert from 'node:assert/strict';
import { test } from 'node:test';
import MarkdownIt from 'markdown-it';
import { hover } from '../../server/src/features/hover';
import { analyse, PROJECT } from '../support/fixture';
import { hoverText } from '../support/hover';

const GIT = 'execute_process(COMMAND git describe OUTPUT_VARIABLE U)\n';
const WHY = 'it is the output of git, and analysis starts no programs (`execute_process()` at [script.cmake:1])';
const OFFER = 'A run would settle it.\n\n[Run the script]';
const block = (text) => `\n\`\`\`text\n${text}\n\`\`\``;

function check(title, input, ...paragraphs) {
  test(title, () => assert.equal(hoverText(input), paragraphs.join('\n\n')));
}

check(
  'a list shows as its items',
  'set(L a "" "b c")\nmessage(${‸L})',
  `**\`L\`** is a list of 3 items${block('a\n""\nb c')}`,
  'In the script, set at [script.cmake:1].',
);
check(
  'empty is not unset',
  'set(E "")\nmessage("${‸E}")',
  '**`E`** is set, and **empty**.',
  'In the script, set at [script.cmake:1].',
);
check('unset', 'message("${‸N}")', '**`N`** is **unset**.');
check(
  'a name being assigned',
  'set(A 1)\nset(‸A 2)',
  `**\`A\`** is now \`2\``,
  'Before this line: `1`.',
  'In the script.',
);
check(
  'a bare name in a condition, and the cache entry that it hides',
  'set(A 1 CACHE STRING "")\nset(A 2)\nif(‸A)\nendif()',
  `**\`A\`** is \`2\``,
  'In the script, set at [script.cmake:2].',
  'It hides the cache entry (STRING) `1`, set at [script.cmake:1].',
);
check(
  '$CACHE{}',
  'set(A 1 CACHE STRING "")\nset(A 2)\nmessage($CACHE{‸A})',
  `**\`CACHE{A}\`** is \`1\``,
  'A cache entry (STRING), set at [script.cmake:1].',
);
check(
  '$ENV{}',
  'set(ENV{X} 1)\nmessage($ENV{‸X})',
  `**\`ENV{X}\`** is \`1\``,
  'In the environment, set at [script.cmake:1].',
);
check(
  'the outer level of a nested reference',
  'set(B x)\nset(A_x 5)\nmessage(${‸A_${B}})',
  `**\`A_x\`** is \`5\``,
  'In the script, set at [script.cmake:2].',
);
check(
  'the inner level',
  'set(B x)\nset(A_x 5)\nmessage(${A_${‸B}})',
  `**\`B\`** is \`x\``,
  'In the script, set at [script.cmake:1].',
);
check(
  'each iteration',
  'foreach(i a b)\nset(x ${i}1)\nmessage(${‸x})\nendforeach()',
  '**`x`** takes 2 values here:\n- `a1` — iteration 1 (i = "a")\n- `b1` — iteration 2 (i = "b")',
  'In the script, set at [script.cmake:2].',
);
check(
  'each call',
  'function(f ‸p)\nmessage(${p})\nendfunction()\nf(1)\nf(2)',
  '**`p`** takes 2 values here:\n- `1` — `f(1)` at [script.cmake:4]\n- `2` — `f(2)` at [script.cmake:5]',
  'In function f(), passed at [script.cmake:4], or passed at [script.cmake:5].',
);
check(
  'a macro’s argument',
  'macro(m p)\nmessage(${‸p})\nendmacro()\nm(1)',
  `**\`p\`** is \`1\``,
  'An argument of macro `m()`, which is pasted in and is no variable.',
  'In the call `m(1)` at [script.cmake:4].',
);
check(
  'a scope that ended',
  'function(f)\nset(X 1)\nendfunction()\nf()\nmessage("${‸X}")',
  '**`X`** is **unset**.',
  '`set()` at [script.cmake:2] set it in function f(), whose scope ended.',
);
check(
  'the output argument of a function',
  'function(f o)\nset(${o} 1 PARENT_SCOPE)\nendfunction()\nf(‸R)',
  `**\`R\`** is now \`1\``,
  'Before this line: unset.',
  'In the script, set at [script.cmake:2] in function f().',
);
check(
  'unknown says why',
  `${GIT}message(\${‸U})`,
  '**`U`** is **unknown**.',
  `Unknown because ${WHY}.`,
  OFFER,
  'In the script, set by `execute_process()` at [script.cmake:1].',
);
check(
  'the known part of an unknown value',
  `${GIT}set(F -I\${U}/include)\nmessage("\${‸F}")`,
  `**\`F\`** is \`-I‹unknown›/include\``,
  `Unknown because ${WHY}.`,
  OFFER,
  'In the script, set at [script.cmake:2].',
);
check(
  'an undecided chain of conditions',
  `${GIT}if(U STREQUAL a)\nset(A 1)\nelseif(U STREQUAL b)\nset(A 2)\nendif()\nmessage(\${‸A})`,
  '**`A`** is one of:\n- `1` if `U STREQUAL a`\n- `2` if `NOT (U STREQUAL a)` and `U STREQUAL b`\n- unset if `NOT (U STREQUAL a)` and `NOT (U STREQUAL b)`',
  `Undecided because ${WHY}.`,
  OFFER,
  'In the script, set at [script.cmake:3], or set at [script.cmake:5].',
);
check(
  'a compiler check',
  {
    'CMakeLists.txt':
      'cmake_minimum_required(VERSION 3.25)\nproject(Demo C)\ninclude(CheckIncludeFile)\ncheck_include_file(pthread.h HAVE_PTHREAD)\nif(HAVE_PTHREAD)\nset(F -pthread)\nendif()\nmessage("${‸F}")',
  },
  '**`F`** is `-pthread` if `HAVE_PTHREAD`, otherwise unset.',
  'Undecided because it is the result of a compiler check (`check_include_file()` at [CMakeLists.txt:4]).',
  'Configuring the project once would settle it. So would a run.',
  '[Run the project]',
  'In the top directory, set at [CMakeLists.txt:6].',
);
check(
  'after an error that stops CMake',
  'set(A 1)\nmessage(FATAL_ERROR no)\nmessage(${‸A})',
  `**\`A\`** is \`1\``,
  'CMake stops before this line, at `message()` at [script.cmake:2]. This is the value if it went on.',
  'In the script, set at [script.cmake:1].',
);
check(
  'a generator expression, and a build folder that is only assumed',
  { 'CMakeLists.txt': `${PROJECT}set(A \${CMAKE_BINARY_DIR}/$<CONFIG>)\nmessage(\${‸A})` },
  `**\`A\`** is \`<root>/build/$<CONFIG>\``,
  'In the top directory, set at [CMakeLists.txt:3].',
  'Generator expressions stay as text here. CMake evaluates them later, when it generates the build system.',
  'No build folder is chosen, so this assumes `<root>/build`.',
);

check(
  'after code that could not be read',
  `${GIT}include("\${U}")\nmessage(\${‸A})`,
  '**`A`** is **unknown**.',
  'Unknown because code that could not be read may set it: it is the output of git, and analysis starts no programs (`include()` at [script.cmake:2]).',
  OFFER,
);

for (const [input, why] of [
  [
    'set(M off)\nif(M STREQUAL on)\nmessage(${‸M})\nendif()',
    '`if(M STREQUAL on)` at [script.cmake:2] is false, where `M` is "off"',
  ],
  ['if(TRUE)\nelse()\nif(1)\nmessage(${‸M})\nendif()\nendif()', '`if(TRUE)` at [script.cmake:1] is true'],
  ['if(TRUE)\nelseif(‸M)\nendif()', '`if(TRUE)` at [script.cmake:1] is true'],
  ['function(f)\nmessage(${‸M})\nendfunction()', '`function(f)` at [script.cmake:1] is never called'],
  ['if(TRUE)\nreturn()\nendif()\nmessage(${‸M})', '`return()` at [script.cmake:2] leaves before it'],
  ['foreach(i ${E})\nmessage(${‸M})\nendforeach()', '`foreach(i ${E})` at [script.cmake:1] has no items'],
  [
    {
      'CMakeLists.txt': `${PROJECT}option(T "" OFF)\nif(T)\nadd_subdirectory(t)\nendif()`,
      't/u/CMakeLists.txt': 'message(${‸M})',
    },
    '`if(T)` at [CMakeLists.txt:4] is false, where `T` is "OFF"',
  ],
]) {
  check(`never reached: ${why}`, input, '**`M`** has no value here.', `This line is never reached: ${why}.`);
}

test('a value, a name or a path that looks like Markdown stays text', () => {
  const hostile = '``` `x` [a](command:evil) <img src=x> ![i](http://h/i) **b** http://h.example';
  const inputs = [
    `set(A "${hostile}\n\`\`\`\n# heading")\nmessage("\${‸A}")`,
    `set(A "${hostile};\`\`\`")\nmessage("\${‸A}")`,
    `foreach(A "${hostile}" "\n\n${hostile}")\nmessage("\${‸A}")\nendforeach()`,
    `set(A "${hostile}")\nif(A STREQUAL "x${hostile}")\nmessage("\${‸A}")\nendif()`,
    `function("${hostile}" A)\nmessage("\${‸A}")\nendfunction()\ncmake_language(CALL "${hostile}" 1)`,
    `execute_process(COMMAND "${hostile}" OUTPUT_VARIABLE A)\nmessage("\${‸A}")`,
    { 'a](command:evil) <b>.cmake': 'set(A 1)\nmessage(${‸A})' },
  ];
  for (const input of inputs) {
    const { context, position } = analyse(input);
    const html = new MarkdownIt({ html: true, linkify: true }).render(hover(context, position).contents.value);
    assert.doesNotMatch(html, /<(?:img|h1|b)\b|<strong>b<|href="(?:http|command:evil)/, html);
  }
});

test('a keyword of a module that is not included has its documentation, and is no variable', () => {
  const { context, position } = analyse('FetchContent_Declare(dep ‸GIT_TAG v1)');
  const { value } = hover(context, position).contents;
  assert.doesNotMatch(value, /is now/);
  assert.match(value, /GIT_TAG/);
});

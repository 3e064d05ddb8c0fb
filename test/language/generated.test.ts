// Seeded programs, run by CMake and by the interpreter, with and without the trace that turns specialization off.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { repeated } from '../support/differential';
import { byCMake, byInterpreter } from './compare';

const SEED = Number(process.env.SEED ?? 1);
const words = (text) => fc.constantFrom(...text.trim().split(/\s+/));
const joined = (part, separator, maxLength, minLength = 0) =>
  fc.array(part, { minLength, maxLength, size: 'max' }).map((parts) => parts.join(separator));
const format = (template, ...parts) =>
  fc.tuple(...parts).map((values) => template.reduce((text, piece, at) => text + values[at - 1] + piece));

const PRELUDE = `cmake_minimum_required(VERSION 3.31)
set(a b)
set(b "x;y")
set(e "")
set(n 10)
set(off OFF)
set(op STREQUAL)
set(holes ";p;;q;")
set(odd "[r;s];t\\\\;u")
set(ref [[\${a}]])
function(show)
  message("\${ARGC}<\${ARGV0}|\${ARGV1}|\${ARGN}>")
endfunction()
`;

const name = words('a b e n off op holes odd ref unset x y');
const piece = fc.oneof(
  words('a b x 1 ; ; \\; \\\\ \\t \\$ \\" [ ] $ { } @a@ é'),
  name.map((variable) => `\${${variable}}`),
  words('${${a}} ${x} ${y} ${ARGN} ${ARGV} ${ARGC} ${ARGV0} ${ARGV${n}} ${${x}} $CACHE{a} $ENV{a}'),
);
const argument = fc.oneof(
  joined(piece, '', 3, 1).filter((text) => !text.startsWith('[')),
  joined(piece, '', 3).map((text) => `"${text}"`),
  words('[[${a}]] [[${y}]] [[x;y]] PARENT_SCOPE'),
);
const args = joined(argument, ' ', 3);

const operand = words(`a b e n off unset holes x 0 1 2 10 1.0 1e1 0x10 -0 .5 10x 1.2.3 1.02 ON y no notfound NOTFOUND
  x-NOTFOUND ignore "" "a" "b" "1" "NOT" "x;y" \${a} \${b} \${e} \${n} "\${b}" \${op} CMAKE_MATCH_1`);
const binary = words(
  `STREQUAL STRLESS STRGREATER_EQUAL EQUAL LESS GREATER_EQUAL VERSION_LESS VERSION_EQUAL IN_LIST PATH_EQUAL`,
);
const { condition } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 3 },
    operand,
    format`${operand} ${binary} ${operand}`,
    format`${operand} MATCHES ${words('"(.)" "^(1)" x')}`,
    format`${words('DEFINED COMMAND POLICY IS_ABSOLUTE')} ${operand}`,
    format`NOT ${tie('condition')}`,
    format`( ${tie('condition')} )`,
    format`${tie('condition')} ${words('AND OR')} ${tie('condition')}`,
  ),
}));

const variable = words('x y a ARGN ARGV0');
const { statements } = fc.letrec((tie) => ({
  statements: joined(tie('statement'), '\n', 3, 1),
  statement: fc.oneof(
    { maxDepth: 3 },
    format`show(${args})`,
    format`set(${variable} ${args})\nshow("\${x}" "\${y}" \${a})`,
    format`${words('set unset')}(${variable} PARENT_SCOPE)`,
    format`unset(${variable})`,
    format`if(DEFINED ${variable})\n${tie('statements')}\nendif()`,
    format`foreach(x ${words('IN_ITEMS_a IN_LISTS_holes_odd RANGE_1 ${b}').map((text) => text.replaceAll('_', ' '))})\n${tie('statements')}\nendforeach()`,
    format`block(${words('PROPAGATE')} ${variable})\n${tie('statements')}\nendblock()`,
    fc
      .tuple(words('function macro'), words('x y'), tie('statements'), args)
      .map(([kind, parameter, body, passed]) => `${kind}(f ${parameter})\n${body}\nend${kind}()\nf(y ${passed})`),
  ),
}));

const keywordArguments = joined(words('O S S T M M N v w "" "v;w" "S;v" [[v\\;w]] "[" "]"'), ' ', 7);
const parsing = (policy) => format`
block()
${fc.constant(policy)}
function(parse)
  cmake_parse_arguments(PARSE_ARGV 0 p O "S;T" "M;N")
  cmake_parse_arguments(q O "S;T" "M;N" \${ARGV})
  foreach(prefix p q)
    foreach(name O S T M N UNPARSED_ARGUMENTS KEYWORDS_MISSING_VALUES)
      if(DEFINED \${prefix}_\${name})
        message("\${prefix}_\${name}=\${\${prefix}_\${name}}")
      endif()
    endforeach()
  endforeach()
endfunction()
parse(${keywordArguments})
endblock()`;

const prose = joined(
  fc.oneof(
    words('a word end. . a.b longer-than-most-words'),
    fc.constantFrom(' ', ' ', ' ', '  ', '\n', '\n', '\t', 'x'.repeat(70)),
  ),
  '',
  40,
);

/** An error ends a script, so there are many short ones where errors are likely. */
const KINDS = {
  'expansion, scopes and macros': [statements, 20, 9],
  conditions: [format`if(${condition})\nmessage("yes \${CMAKE_MATCH_1}")\nelse()\nmessage(no)\nendif()`, 30, 8],
  'keyword arguments': [fc.oneof(parsing(''), parsing('cmake_policy(VERSION 3.30)')), 2, 100],
  'the layout of warnings': [prose.map((text) => `message(WARNING "${text}")`), 2, 200],
};

for (const [kind, [part, scripts, partsEach]] of Object.entries(KINDS)) {
  test(kind, () => {
    for (const body of fc.sample(joined(part, '\n', partsEach, partsEach), { seed: SEED, numRuns: scripts })) {
      for (const tracing of [[], ['--trace']]) {
        const input = { files: { 'main.cmake': PRELUDE + repeated(body) }, args: [...tracing, '-P', 'main.cmake'] };
        assert.deepEqual(
          { body, output: byInterpreter(input).split('\n') },
          { body, output: byCMake(input).split('\n') },
        );
      }
    }
  });
}

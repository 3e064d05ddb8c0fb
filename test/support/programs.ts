// Random programs that use scopes, lists and control flow, and read the variables in INPUTS.
import fc from 'fast-check';

export const INPUTS = ['U', 'V'];

const name = fc.constantFrom('A', 'B', 'C', 'L');
const readable = fc.constantFrom(
  'A',
  'B',
  'C',
  'L',
  'U',
  'V',
  'item',
  'p',
  'ARGN',
  'N_a',
  'N_1',
  'arg_ONE',
  'arg_MANY',
);
const word = fc.oneof(
  fc.constantFrom('a', 'b', '1', '0', '""', 'x;y'),
  readable.map((each) => `\${${each}}`),
  readable.map((each) => `"\${${each}}"`),
  readable.map((each) => `-\${${each}}`),
  readable.map((each) => `"\${N_\${${each}}}"`),
);
const words = fc.array(word, { maxLength: 3 }).map((list) => list.join(' '));
const format = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
const simpleCondition = fc.oneof(
  readable,
  fc.constantFrom(...INPUTS),
  format`DEFINED ${readable}`,
  format`"\${${readable}}" STREQUAL "${fc.constantFrom('a', '', '1')}"`,
  format`a IN_LIST ${readable}`,
  format`"\${${readable}}" MATCHES "^(a|b)"`,
);
export const condition = fc.oneof(
  simpleCondition,
  format`NOT ${simpleCondition}`,
  format`${simpleCondition} ${fc.constantFrom('AND', 'OR')} ${simpleCondition}`,
);
const probe = format`set(probe "\${${fc.oneof(readable, name, fc.constant('CMAKE_MATCH_1'))}}")`;

export function statements(depth, inLoop, calls) {
  const simple = [
    probe,
    probe,
    format`set(${name} ${words})`,
    format`set(${name} ${words} PARENT_SCOPE)`,
    format`set(${name} ${word} CACHE STRING "" ${fc.constantFrom('', 'FORCE')})`,
    format`set("N_\${${readable}}" ${word})`,
    format`unset(${name} ${fc.constantFrom('', 'CACHE')})`,
    format`list(${fc.constantFrom('APPEND', 'APPEND', 'PREPEND')} ${name} ${words})`,
    format`list(LENGTH ${readable} ${name})`,
    format`list(REMOVE_DUPLICATES ${name})`,
    format`string(APPEND ${name} ${word})`,
    format`string(TOUPPER "\${${readable}}" ${name})`,
    format`set_property(GLOBAL ${fc.constantFrom('', 'APPEND')} PROPERTY P ${words})`,
    format`get_property(${name} GLOBAL PROPERTY P)`,
    format`cmake_parse_arguments(arg "" ONE MANY ONE a MANY ${words})`,
    ...calls.map((call) => format`${fc.constant(call)}("\${${readable}}" ${words})`),
  ];
  if (depth === 0)
    return fc.array(fc.oneof(...simple), { minLength: 1, maxLength: 3 }).map((lines) => lines.join('\n'));
  const body = statements(depth - 1, inLoop, calls);
  const loopBody = statements(depth - 1, true, calls);
  const exit = fc.constantFrom(
    'return()',
    'return(PROPAGATE A)',
    'message(FATAL_ERROR no)',
    ...(inLoop ? ['break()', 'continue()'] : []),
  );
  const blocks = [
    format`if(${condition})\n${body}\nendif()`,
    format`if(${condition})\n${body}\nelseif(${condition})\n${body}\nelse()\n${body}\nendif()`,
    format`if(${condition})\n${body}\n${exit}\nendif()`,
    format`foreach(item ${words})\n${loopBody}\nendforeach()`,
    format`foreach(item IN LISTS ${readable})\n${loopBody}\nendforeach()`,
    format`set(W "\${${readable}}")\nwhile(W)\nlist(POP_FRONT W item)\n${statements(0, true, [])}\nendwhile()`,
    format`block(PROPAGATE ${name})\n${body}\nendblock()`,
  ];
  const statement = fc.oneof(fc.oneof(...simple), fc.oneof(...blocks));
  return fc.array(statement, { minLength: 1, maxLength: 4 }).map((lines) => lines.join('\n'));
}

export const program = format`cmake_policy(VERSION 3.25)
function(f p)\n${statements(2, false, [])}\nendfunction()
macro(m p)\n${statements(0, false, ['f'])}\nendmacro()
function(main)\n${statements(2, false, ['f', 'm'])}
${fc.constant(['A', 'B', 'C', 'L'].map((each) => `set(probe "\${${each}}")`).join('\n'))}
endfunction()
main()
set(probe "\${A}")
set(probe "\${L}")`;

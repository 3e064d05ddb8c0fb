// What the data commands keep of a value when part of their input is not known.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAt } from '../../server/src/features/value-at';
import { analyse } from '../support/fixture';

/** `opaque` may be anything, and `maybe` is `x` or not set. */
const PRELUDE = `cmake_minimum_required(VERSION 3.25)
execute_process(COMMAND probe OUTPUT_VARIABLE opaque RESULT_VARIABLE failed)
if(failed)
  set(maybe x)
endif()
`;

const CASES = {
  'set(r a) && list(APPEND r ${maybe} b)': ['a;b', 'a;x;b'],
  'list(APPEND r ${maybe})': ['<unset>', 'x'],
  'set(r a) && list(PREPEND r ${maybe})': ['a', 'x;a'],
  'list(PREPEND r ${maybe})': ['<unset>', 'x'],
  'list(PREPEND maybe a) && set(r "${maybe}")': ['a', 'a;x'],
  'string(APPEND r ${maybe})': ['<unset>', 'x'],
  'string(APPEND r "${maybe}")': ['', 'x'],
  'set(r a) && string(PREPEND r ${maybe} -)': ['-a', 'x-a'],
  'list(APPEND maybe y) && string(CONCAT r ${maybe} z)': ['xyz', 'yz'],
  'string(TOUPPER "${maybe}" r)': ['', 'X'],
  'string(LENGTH "${maybe}" n) && math(EXPR r "${n} + 1")': ['1', '2'],
  'string(CONFIGURE "#cmakedefine01 maybe\\n@maybe@." r)': ['#define maybe 0\n.', '#define maybe 1\nx.'],
  'string(CONFIGURE "@opaque@" r)': ['<unknown>'],
  'set(r a) && list(TRANSFORM r APPEND "${opaque}" OUTPUT_VARIABLE other)': ['a'],
  'set(r a) && list(TRANSFORM r APPEND "${opaque}")': ['<unknown>'],
  'set(r a) && cmake_path(APPEND r "${opaque}" OUTPUT_VARIABLE other)': ['a'],
  'set(r a) && cmake_path(APPEND other "${opaque}" OUTPUT_VARIABLE r)': ['<unknown>'],
  'set(r a) && cmake_path(GET opaque STEM LAST_ONLY r)': ['<unknown>'],
  'set(r a) && string(JSON other ERROR_VARIABLE r GET "${opaque}" a)': ['<unknown>'],
  'set(r a) && get_filename_component(other "${opaque}" PROGRAM PROGRAM_ARGS r)': ['<unknown>'],
  'set(r a) && get_filename_component(r "${opaque}" NAME)': ['<unknown>'],
  'set(r a) && separate_arguments(r UNIX_COMMAND "${opaque}")': ['<unknown>'],
  'set(r a) && list(POP_FRONT opaque other r)': ['<unknown>'],
  'string(REGEX MATCH "(a)" other "${opaque}") && set(r "${CMAKE_MATCH_1}")': ['<unknown>'],
  'set(r a) && string(RANDOM LENGTH 3 r)': ['<unknown>'],
  'set(r a) && string(TIMESTAMP r "%Y" UTC)': ['<unknown>'],
  'set(ENV{SOURCE_DATE_EPOCH} 0) && string(TIMESTAMP r "%Y" UTC)': ['1970'],
};

for (const [commands, expected] of Object.entries(CASES)) {
  test(commands, () => {
    const { context, position } = analyse(`${PRELUDE}${commands.replaceAll(' && ', '\n')}\nmessage("\${‸r}")\n`);
    const shown = valueAt(context, position).values.map(({ state, value }) => value ?? `<${state}>`);
    assert.deepEqual([...new Set(shown)].sort(), expected);
  });
}

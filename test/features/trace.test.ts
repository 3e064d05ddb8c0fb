import assert from 'node:assert/strict';
import { test } from 'node:test';
import { scopesAt } from '../../server/src/features/scopes';
import { traceAt } from '../../server/src/features/trace';
import { analyse, PROJECT } from '../support/fixture';

/** One line a row, with the line that it jumps to. */
function outline(rows, indent = '') {
  return rows
    .filter(({ label }) => label !== 'From CMake and its modules')
    .flatMap(({ kind, label, description, location, children = [] }) => [
      `${indent}${kind}: ${label}${description ? ` | ${description}` : ''}${location ? ` -> ${location.range.start.line + 1}` : ''}`,
      ...outline(children, `${indent}  `),
    ]);
}

function check(title, feature, input, expected) {
  test(title, () => {
    const { context, position } = analyse(input);
    assert.equal(outline(feature(context, position).rows).join('\n'), expected.trim());
  });
}

check(
  'a trace has each write in order, and says why some do not arrive',
  traceAt,
  `set(X 0 CACHE STRING "")
set(X 1)
function(f v)
  set(X lost)
  set(X \${v} PARENT_SCOPE)
endfunction()
f(2)
if(NO)
  set(X 9)
endif()
set(X 7 CACHE STRING "")
message(\${‸X})
unset(X)`,
  `
value: X = "2" | at script.cmake:12 -> 12
  lost-write: "0" by set(CACHE) | set in the cache, but hidden here by a normal variable · script.cmake:1 -> 1
  write: "1" by set() | set in the script, and changed since · script.cmake:2 -> 2
  lost-write: "lost" by set() | set in function f(), whose scope ended · script.cmake:4 -> 4
    call: in f(2) | script.cmake:7 -> 7
  write: "2" by set(PARENT_SCOPE) | set in the script · script.cmake:5 -> 5
    variable: reads v = "2" | from script.cmake:7 -> 7
    call: in f(2) | script.cmake:7 -> 7
  lost-write: set(X 9) | not run: if(NO) at script.cmake:8 is false · script.cmake:9 -> 9
  lost-write: set(X 7 CACHE STRING "") | changed nothing, because the variable was already there · script.cmake:11 -> 11
  lost-write: unset by unset() | unset in the script, but only after this line · script.cmake:13 -> 13`,
);

check(
  'PROPAGATE, and PARENT_SCOPE seen from the scope that used it',
  traceAt,
  'block(PROPAGATE X)\nset(X 1)\nendblock()\nblock()\nset(X 2 PARENT_SCOPE)\nmessage(${‸X})\nendblock()',
  `
value: X = "1" | at script.cmake:6 -> 6
  lost-write: "1" by set() | set in the block at script.cmake:1, whose scope ended · script.cmake:2 -> 2
  write: "1" by block(PROPAGATE) | set in the script · script.cmake:1 -> 1
  lost-write: "2" by set(PARENT_SCOPE) | set in the script only: the scope that uses PARENT_SCOPE keeps its own value · script.cmake:5 -> 5`,
);

check(
  'the scopes run from the block out to the cache, with hidden variables marked',
  scopesAt,
  {
    'CMakeLists.txt': `${PROJECT}option(A "" ON)\nset(A top)\nadd_subdirectory(sub)`,
    'sub/CMakeLists.txt': 'set(B 1)\nfunction(f A)\nblock()\nset(C 2)\n‸\nendblock()\nendfunction()\nf(x)',
  },
  `
scope: Block at sub/CMakeLists.txt:3 -> 3
  variable: C | "2" -> 4
scope: Function f() | from sub/CMakeLists.txt:8 -> 8
  variable: A | "x" -> 8
  variable: ARGN | "" -> 8
scope: Directory sub | from CMakeLists.txt:5 -> 5
  variable: B | "1" -> 1
scope: Top directory
  hidden-variable: A | "top" (hidden by function f()) -> 4
cache: Cache
  hidden-variable: A | "ON" (hidden by function f()) -> 3`,
);

test('the scopes of a line that is never reached say why', () => {
  const { context, position } = analyse('if(NO)\n‸set(A 1)\nendif()');
  assert.deepEqual(scopesAt(context, position), {
    rows: [],
    note: 'This line is never reached: if(NO) at script.cmake:1 is false.',
  });
});

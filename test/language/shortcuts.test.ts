// Commands take shortcuts when they run again and again. These run each shortcut, and each way out of it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { repeated, sameScript } from '../support/differential';

function check(body) {
  const { status, stderr } = sameScript(
    `cmake_minimum_required(VERSION 3.25)\n${repeated(`block()\n${body}\nendblock()`)}`,
  );
  assert.equal(status, 0, stderr);
}

test('any sequence of edits to two lists', () => {
  const name = fc.constantFrom('a', 'b');
  const item = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom('x', 'y', '""', 'z'.repeat(70), '"p;q"') },
    { weight: 1, arbitrary: fc.constantFrom('"[s;t]"', '"u\\;v"', '";"') },
  );
  const index = fc.constantFrom(0, 1, -1, -2);
  const edit = fc.tuple(name, name, item, index).chain(([list, other, value, at]) => {
    const ifLong = (command) => `list(LENGTH ${list} n)\nif(n GREATER 1)\n${command}\nendif()`;
    return fc
      .constantFrom(
        `list(APPEND ${list} ${value})`,
        `list(APPEND ${list} ${value} x ${value})`,
        `list(POP_FRONT ${list} out)`,
        `list(POP_BACK ${list} out)`,
        `list(POP_FRONT ${list})`,
        `list(REMOVE_ITEM ${list} ${value})`,
        `list(FIND ${list} ${value} out)`,
        `list(REVERSE ${list})`,
        `list(SUBLIST ${other} 0 5 ${list})`,
        `set(${list} \${${other}} ${value})`,
        `set(${list} \${${list}})`,
        `if(${value} IN_LIST ${list})\nset(out found)\nendif()`,
        ifLong(`list(INSERT ${list} ${at} ${value})`),
        ifLong(`list(REMOVE_AT ${list} ${at})`),
        ifLong(`list(GET ${list} ${at} out)`),
      )
      .map((command) => `${command}\nmessage(STATUS "<\${a}> <\${b}> <\${out}>")`);
  });
  check(fc.sample(edit, { seed: 1, numRuns: 4000 }).join('\n'));
});

test('long values that grow side by side, and in inner scopes', () =>
  check(`
function(grow_copy)
  string(APPEND text inner)
  list(APPEND left inner)
endfunction()
foreach(i RANGE 3000)
  string(APPEND text "line \${i}")
  list(APPEND left l\${i})
  list(APPEND right r\${i})
  if(i MATCHES "77$")
    grow_copy()
    list(POP_BACK right)
    string(TOUPPER "\${text}" text)
  endif()
endforeach()
message("\${text}\\n\${left}\\n\${right}")`));

test('set() with keywords that come from variables', () =>
  check(`
function(assign name values)
  set(\${name} first \${values})
  message("inside: \${\${name}}")
endfunction()
foreach(values "" "a;;b" "a;PARENT_SCOPE" "CACHE;STRING;help" "CACHE;STRING;help;FORCE" "CACHED;FORCED" "a\\\\;b")
  unset(v)
  assign(v "\${values}")
  message("outside: \${v} $CACHE{v}")
endforeach()
assign(ENV{FROM_SCRIPT} "")
message("$ENV{FROM_SCRIPT}")`));

test('more computed names than are remembered', () =>
  check(`
foreach(round 1 2)
  foreach(i RANGE 9000)
    string(APPEND v_\${i}_x \${round})
  endforeach()
endforeach()
message("\${v_0_x} \${v_100_x} \${v_9000_x}")`));

test('the match variables after many matches', () =>
  check(`
macro(show)
  foreach(n 0 1 2 3 COUNT)
    if(DEFINED CMAKE_MATCH_\${n})
      message("\${n}=\${CMAKE_MATCH_\${n}}")
    endif()
  endforeach()
endmacro()
foreach(text aaa abba aabbcc ccbbaa none accca)
  block()
    string(REGEX MATCHALL "(a)|(b)|(c)" all \${text})
    show()
    string(REGEX REPLACE "(a)|(b)" "<\\\\0>" replaced \${text})
    show()
  endblock()
  message("\${all} \${replaced}")
endforeach()`));

test('cmake_parse_arguments() with keywords that change between calls', () =>
  check(`
function(parse prefix options)
  cmake_parse_arguments(\${prefix} "\${options}" ONE MANY \${ARGN} "MANY;last")
  message("\${p_A} \${p_B} \${q_A} \${p_ONE} \${p_MANY} \${p_UNPARSED_ARGUMENTS}")
  cmake_parse_arguments(PARSE_ARGV 2 r "\${options}" ONE MANY)
  message("\${r_A} \${r_B} \${r_ONE} \${r_MANY} \${r_UNPARSED_ARGUMENTS}")
endfunction()
parse(p A A B ONE 1)
parse(p B A B MANY 1 "2\\\\;3")
parse(q "A;B" A OnE)
parse(p "" "" A)`));

test('evaluated code and called names that repeat', () =>
  check(`
function(one x)
  message("one \${x}")
endfunction()
foreach(i 1 2 1 1 2 1)
  cmake_language(EVAL CODE "function(f\${i} x)\\nmessage(\\"\${i} \\\${x} \\\${i}\\")\\nendfunction()")
  cmake_language(CALL f\${i} \${i})
  cmake_language(CALL one \${i})
endforeach()`));

test('calls that take over the scope of an earlier call see nothing of it', () =>
  check(`
function(inner out)
  message("inner: \${CMAKE_CURRENT_FUNCTION} [\${a}] [\${b}] [\${\${out}}]")
  set(b inner)
  set(\${out} "from \${out}" PARENT_SCOPE)
  set(\${out} again PARENT_SCOPE)
  message("still: [\${\${out}}]")
endfunction()
function(first)
  set(a first)
  cmake_policy(SET CMP0124 OLD)
  inner(a)
  inner(c)
  inner(b)
  message("first: [\${a}] [\${b}] [\${c}]")
endfunction()
function(second)
  cmake_policy(GET CMP0124 policy)
  message("second: \${CMAKE_CURRENT_FUNCTION} \${policy} [\${a}] [\${b}] [\${c}]")
  inner(c)
  set(a \${c} PARENT_SCOPE)
endfunction()
first()
second()
first()
message("[\${a}] [\${b}] [\${c}]")`));

test('the match variables when one match follows another', () =>
  check(`
foreach(text abc a "" xbc ac c abc)
  if(text MATCHES "^(a)?(b)?(c)?$")
  endif()
  message("\${CMAKE_MATCH_COUNT}|\${CMAKE_MATCH_0}|\${CMAKE_MATCH_1}|\${CMAKE_MATCH_2}|\${CMAKE_MATCH_3}")
endforeach()`));

test('numbers in conditions, which may be the names of variables', () =>
  check(`
foreach(value 1 2 nan inf x "" 2.0)
  set(2 "\${value}")
  foreach(round 1 2)
    if(2 EQUAL 2.0 OR 1 GREATER_EQUAL 2)
      message("\${value}: holds")
    endif()
    unset(2)
  endforeach()
endforeach()`));

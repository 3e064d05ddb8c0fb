// Compares many one-line cases with CMake in one configure step, which goes on after most errors.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { repeated, sameProject } from '../support/differential';
import { needsOldCMake, OLD_CMAKE } from '../support/old-cmake';

const MARK = '@@ ';
const PRELUDE = `set(L a b c d)
set(HOLES "a;;b;")
set(EMPTY "")
function(show)
  foreach(name r e CMAKE_MATCH_COUNT CMAKE_MATCH_0 CMAKE_MATCH_1 CMAKE_MATCH_2 CMAKE_MATCH_3)
    if(DEFINED \${name})
      string(APPEND shown "\${name}=<\${\${name}}> ")
    endif()
  endforeach()
  message("\${shown}")
endfunction()
`;
/** CMake wants a project() somewhere, but the cases need none of its work. */
const ENDING = 'message(FATAL_ERROR done)\nproject(Cases NONE)\n';

/** Each line is a case. Its commands are divided by ` && `, and it leaves its results in `r` and `e`. */
export function lines(strings, ...values) {
  const text = String.raw(strings, ...values).replaceAll('#{', '${');
  return text.split('\n').flatMap((line) => line.trim() || []);
}

function describeDifferences(cases, { actual, expected }) {
  const [ours, theirs] = [actual, expected].map((text) => text.split(MARK));
  const differing = theirs.flatMap((text, at) =>
    text === ours[at] ? [] : [`${cases[at - 1]}\nCMake: ${text}ours: ${ours[at]}`],
  );
  return `${differing.length} cases differ:\n${differing.slice(0, 5).join('\n')}`;
}

export function sameCases(cases, { policies = '3.25', ...options } = {}) {
  const blocks = cases.map(
    (text, at) =>
      `message("${MARK}${at}")\n${repeated(`block()\n${text.replaceAll(' && ', '\n')}\nshow()\nendblock()`)}`,
  );
  try {
    const { stderr } = sameProject(
      `cmake_minimum_required(VERSION ${policies})\n${PRELUDE}${blocks.join('')}${ENDING}`,
      options,
    );
    assert.ok(stderr.includes(`${MARK}${cases.length - 1}\n`), 'a case stopped the configure step');
  } catch (error) {
    if (typeof error.expected !== 'string' || !error.expected.includes(MARK)) throw error;
    assert.fail(describeDifferences(cases, error));
  }
}

export function testOldCases(name, cases, options = {}) {
  test(`${name}, as CMake 3.25`, needsOldCMake, () => sameCases(cases, { ...options, cmake: OLD_CMAKE }));
}

/** Tests the cases on the specialized paths, on the general ones that tracing takes, and against CMake 3.25. */
export function testCases(name, cases, { except3 = /$^/, ...options } = {}) {
  test(name, () => sameCases(cases, options));
  test(`${name}, traced`, () => sameCases(cases, { ...options, args: ['--trace-source=none'] }));
  testOldCases(
    name,
    cases.filter((text) => !except3.test(text)),
    options,
  );
}

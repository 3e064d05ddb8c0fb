import assert from 'node:assert/strict';
import { test } from 'node:test';
import { completion } from '../../server/src/features/completion';
import { analyse, PROJECT } from '../support/fixture';

const project = (text, files = {}) => ({ 'CMakeLists.txt': PROJECT + text, ...files });

/** The items that start with the word before the cursor, in order. */
function matching(input) {
  const { context, position } = analyse(input);
  const typed = /\w*$/.exec(context.document.tree.text.slice(0, context.document.offsetAt(position)))[0];
  return completion(context, position)
    .items.filter(({ label }) => label.startsWith(typed))
    .sort((a, b) => (a.sortText < b.sortText ? -1 : 1));
}

for (const [why, input, expected] of [
  ['a file starts with its minimum', { 'CMakeLists.txt': 'cm‸' }, 'cmake_minimum_required'],
  ['real projects use the command most', project('target_l‸'), 'target_link_libraries'],
  ['real projects set the variable most', project('set(CMAKE_CXX_S‸)'), 'CMAKE_CXX_STANDARD'],
  [
    'it follows the line above',
    project('set(CMAKE_CXX_STANDARD 17)\nset(CMAKE_CXX_S‸)'),
    'CMAKE_CXX_STANDARD_REQUIRED',
  ],
  ['real projects use the keyword most', project('find_package(Threads R‸)'), 'REQUIRED'],
  ['it ends the innermost block', 'if(A)\nforeach(x a)\nif(B)\nendif()\nend‸', 'endforeach'],
  ['the signature has it first', 'FetchContent_Declare(a GIT‸)', 'GIT_REPOSITORY'],
  ['content has been declared', 'FetchContent_Declare(a URL b)\nFet‸', 'FetchContent_MakeAvailable'],
  ['it was set last', 'set(MY_A 1)\nset(MY_LONGER 1)\nmessage(${MY_‸})', 'MY_LONGER'],
  [
    'another file of the project uses it',
    project('include(a.cmake)\nadd_c‸', { 'a.cmake': 'add_compile_definitions(A)\n'.repeat(9) }),
    'add_compile_definitions',
  ],
]) {
  test(`${expected} is first, since ${why}`, () => assert.equal(matching(input)[0].label, expected));
}

test('a module that the file includes already is no longer first', () => {
  const [{ label }] = matching(project('include(Check‸)'));
  assert.notEqual(matching(project(`include(${label})\ninclude(Check‸)`))[0].label, label);
});

test('what is newer than the minimum comes last, and says so', () => {
  const withMinimum = (version) => matching(`cmake_minimum_required(VERSION ${version})\ntarget_link_‸`);
  const old = withMinimum('3.10...3.30');
  assert.deepEqual(
    old.map(({ labelDetails }) => labelDetails?.description),
    [undefined, 'needs CMake 3.13', 'needs CMake 3.13'],
  );
  assert.ok(withMinimum('3.13').every(({ labelDetails }) => !labelDetails));
  const keywords = matching('cmake_minimum_required(VERSION 3.10)\nfile(GLOB x ‸)');
  assert.equal(keywords.at(-1).label, 'CONFIGURE_DEPENDS');
});

test('a completed end of a block moves to the indentation of its start', () => {
  const [{ label, additionalTextEdits }] = matching('if(A)\n  foreach(x a)\n    message(a)\n    end‸');
  const range = { start: { line: 3, character: 0 }, end: { line: 3, character: 4 } };
  assert.deepEqual([label, additionalTextEdits], ['endforeach', [{ range, newText: '  ' }]]);
});

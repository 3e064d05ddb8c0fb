// An evaluation that goes on from a checkpoint after an edit ends in the same state as a fresh one.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { valueAt } from '../../server/src/features/value-at';
import { Engine } from '../../server/src/lsp/engine';
import { allAnswers } from '../support/answers';
import { analyse, PROJECT, withoutCursors } from '../support/fixture';
import { shortly } from '../support/hover';
import { statements } from '../support/programs';
import { differenceInState } from '../support/same-state';

/** Enough commands for a checkpoint to follow. */
const FILLER = 'foreach(filler RANGE 16)\nendforeach()\n';

/** Two engines on the same files, of which `fresh` evaluates from the start after each edit. */
function twins(files) {
  const edited = analyse(files);
  const fresh = edited.twin();
  const visitsOf = (evaluation) => evaluation.listFiles().flatMap((file) => evaluation.visitsIn(file.path));
  return {
    edited,
    fresh,
    textOf: (file) => readFileSync(path.join(edited.root, file), 'utf8'),
    /** Returns the names of the files in which some command did not run again. */
    edit(texts) {
      const { history } = edited.context.evaluation;
      const before = new Set(visitsOf(edited.context.evaluation));
      for (const [file, text] of Object.entries(texts))
        for (const { engine } of [edited, fresh]) engine.setText(edited.uriOf(file), text);
      fresh.engine.workspace.everythingChanged();
      const { evaluation } = edited.context;
      const kept = visitsOf(evaluation).filter((visit) => before.has(visit));
      // A revision leaves the ends of finished directories as they were, and its own tests compare its answers.
      const isRevised = evaluation.history === history;
      if (!isRevised) assert.equal(differenceInState(evaluation, fresh.context.evaluation), undefined);
      const own = kept.filter(({ call }) => !evaluation.isCMakesOwn(call.file.path));
      const paths = own.map(({ call }) => path.relative(edited.root, call.file.path));
      return [...new Set(paths)].sort();
    },
  };
}

const top = statements(1, false, ['f']).map((text) => text.replaceAll('return(PROPAGATE A)', 'return()'));
const spaced = (count) =>
  fc.array(top, { minLength: count, maxLength: count }).map((parts) => parts.join(`\n${FILLER}`));
const randomProject = fc
  .tuple(
    fc.constantFrom('set(U a)', 'string(TIMESTAMP U)'),
    statements(1, false, []),
    spaced(2),
    spaced(2),
    spaced(2),
    spaced(2),
  )
  .map(([input, body, first, last, included, below]) => ({
    'CMakeLists.txt': `${PROJECT}${input}\nset(V a)\nfunction(f p)\n${body}\nendfunction()\n${first}
if(NOT V)\nelse()\nadd_subdirectory(sub)\nset(B inside)\nendif()\n${last}\n`,
    'sub/CMakeLists.txt': `${FILLER}include(part.cmake RESULT_VARIABLE C)\n${below}\n`,
    'sub/part.cmake': `${included}\n`,
  }));
const newLines = fc.oneof(
  statements(0, false, ['f']),
  fc.constantFrom('', 'if(U)', 'endif()', 'else()', 'return()', 'set(A "', 'set(A ${CMAKE_CURRENT_LIST_LINE})'),
);
const randomEdit = fc.tuple(fc.nat(2), fc.nat(), fc.nat(1), fc.array(newLines, { maxLength: 1 }));

test('random edits of random projects', () => {
  let resumed = 0;
  fc.assert(
    fc.property(randomProject, fc.array(randomEdit, { minLength: 6, maxLength: 6 }), (original, edits) => {
      const files = { ...original };
      const { edited, fresh, edit } = twins(files);
      for (const [which, at, removed, added] of edits) {
        const name = Object.keys(files)[which];
        const lines = files[name].split('\n');
        files[name] = lines.toSpliced(at % lines.length, removed, ...added).join('\n');
        if (edit({ [name]: files[name] }).length > 0) resumed++;
        assert.deepEqual(allAnswers(edited), allAnswers(fresh));
      }
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 10), includeErrorInReport: true },
  );
  assert.ok(resumed > 30, `only ${resumed} edits were resumed`);
});

/** Each leaves something that outlasts a branch. */
const LASTING = [
  'add_library(lib INTERFACE a.h)\nadd_library(a::lib ALIAS lib)\nadd_dependencies(first lib)',
  'target_sources(first PRIVATE b.c)\nset_source_files_properties(a.c b.c PROPERTIES GENERATED 1)',
  'add_subdirectory(other)\nset(CHANGED 2)\nenable_testing()\nadd_test(NAME t COMMAND t)',
  'define_property(TARGET PROPERTY P INHERITED)\nset_property(INSTALL a PROPERTY P 1)\ninstall(FILES a DESTINATION b)',
  'set(CACHED 1 CACHE STRING "")\nset_property(CACHE CACHED PROPERTY STRINGS 1 2)',
  'file(WRITE ${CMAKE_BINARY_DIR}/a/b text)\nfile(GENERATE OUTPUT c CONTENT d)\nfile(READ ${CMAKE_SOURCE_DIR}/data E)',
  'cmake_language(DEFER DIRECTORY ${CMAKE_SOURCE_DIR} CALL set D 1)\nmessage(CONFIGURE_LOG text)\ncmake_language(TRACE ON)',
  'string(TIMESTAMP U)\nif(U)\nfunction(maybe)\nendfunction()\nendif()\nset(HAVE_${U} 1)\nmessage(STATUS ${HAVE_X})',
  'string(TIMESTAMP U)\nset_property(GLOBAL PROPERTY ${U} 1)\nset_property(TARGET ${U} PROPERTY P 1)\ninclude(${U})',
  'variable_watch(W)\nset(W 1)',
  'cmake_policy(PUSH)\nmessage(WARNING careful)\nmessage(FATAL_ERROR stop)',
  'cmake_language(EXIT 1)',
  'while(TRUE)\nstring(APPEND S "${S}x")\nendwhile()',
];

test('what the commands after a checkpoint left behind is taken back', () => {
  const start = `${FILLER}set(CHANGED 1)\n${FILLER}`;
  const { edit } = twins({
    'CMakeLists.txt': `${PROJECT}add_custom_target(first SOURCES a.c)\nget_source_file_property(P a.c P)\nadd_subdirectory(sub)\n`,
    'sub/CMakeLists.txt': start,
    'sub/other/CMakeLists.txt': '',
    data: '',
  });
  for (const code of LASTING) {
    for (const text of [`${start}${code}\n`, start])
      assert.deepEqual(edit({ 'sub/CMakeLists.txt': text }), ['CMakeLists.txt', 'sub/CMakeLists.txt'], code);
  }
});

/** Adds lines at the end of the file `edited`. `kept` names the files of which something did not run again. */
function check(title, files, [edited, added], expected, kept) {
  test(title, () => {
    const project = twins(files);
    const notRunAgain = project.edit({ [edited]: project.textOf(edited) + added });
    assert.deepEqual(
      [shortly(valueAt(project.edited.context, project.edited.position)), notRunAgain],
      [expected, kept],
    );
  });
}

const BOTH = ['CMakeLists.txt', 'part.cmake'];
const PART = `${FILLER}set(A 1)\n`;

check(
  'out of an included file and the if() around it',
  {
    'CMakeLists.txt': `${PROJECT}if(NOT X)\ninclude(part.cmake)\nlist(APPEND A 3)\nendif()\nmessage("\${‸A}")`,
    'part.cmake': PART,
  },
  ['part.cmake', 'list(APPEND A 2)'],
  '1;2;3',
  BOTH,
);
check(
  'a file that is included twice',
  {
    'CMakeLists.txt': `${PROJECT}include(part.cmake)\n${FILLER}include(part.cmake)\nmessage("\${‸L}")`,
    'part.cmake': PART,
  },
  ['part.cmake', 'list(APPEND L x)'],
  'x;x',
  BOTH,
);
check(
  'a file that a function includes runs again from before the call',
  {
    'CMakeLists.txt': `${PROJECT}function(f)\ninclude(part.cmake)\nendfunction()\nf()\nmessage("\${‸B}")`,
    'part.cmake': PART,
  },
  ['part.cmake', 'set(B 2 PARENT_SCOPE)'],
  '2',
  ['CMakeLists.txt'],
);
check(
  'a file that the project writes over',
  {
    'CMakeLists.txt': `${PROJECT}file(WRITE part.cmake "${PART}")\ninclude(part.cmake)\nmessage("\${‸A}")`,
    'part.cmake': PART,
  },
  ['part.cmake', 'set(A 2)'],
  '1',
  [],
);
check(
  'a file of which a copy is included',
  {
    'CMakeLists.txt': `${PROJECT}configure_file(part.cmake copy.cmake COPYONLY)\ninclude(\${CMAKE_BINARY_DIR}/copy.cmake)\nmessage("\${‸A}")`,
    'part.cmake': PART,
  },
  ['part.cmake', 'set(A 2)'],
  '2',
  [],
);

test('an endif() further down takes in the commands before the checkpoint', () => {
  const text = (end) => `${PROJECT}set(A 1)\nif(X)\nset(A 2)\n${FILLER}set(A 3)\n${FILLER}${end}\nmessage("\${‸A}")`;
  const { edited, edit } = twins({ 'CMakeLists.txt': text('') });
  edit({ 'CMakeLists.txt': withoutCursors(text('endif()')).text });
  assert.equal(shortly(valueAt(edited.context, edited.position)), '1');
});

test('a function that was revised in place is called as it is now', () => {
  const text = (value, last) =>
    `function(f)\nset(A ${value} PARENT_SCOPE)\nendfunction()\n${FILLER}set(B 1)\n${last}\nmessage("\${‸A}")`;
  const { edited, edit } = twins({ 'script.cmake': text('old', '') });
  for (const last of ['', 'f()']) edit({ 'script.cmake': withoutCursors(text('new', last)).text });
  assert.equal(shortly(valueAt(edited.context, edited.position)), 'new');
});

test('a value in a file that the project writes over is not revised', () => {
  const { edited, edit } = twins({
    'CMakeLists.txt': `${PROJECT}file(WRITE part.cmake "set(A 1)")\ninclude(part.cmake)\nmessage("\${‸A}")`,
    'part.cmake': 'set(A 1)',
  });
  edit({ 'part.cmake': 'set(A 2)' });
  assert.equal(shortly(valueAt(edited.context, edited.position)), '1');
});

test('taking project() away', () => {
  const text = (name) =>
    `cmake_minimum_required(VERSION 3.25)\n${FILLER}message("\${‸PROJECT_NAME}")\n${FILLER}${name}(Demo NONE)\n`;
  const { edited, edit } = twins({ 'CMakeLists.txt': text('project') });
  edit({ 'CMakeLists.txt': withoutCursors(text('set')).text });
  assert.match(shortly(valueAt(edited.context, edited.position)), /^Project\b/);
});

test('an evaluation that was interrupted in an undecided branch goes on from its last checkpoint', () => {
  let interrupts = true;
  const interruption = Symbol();
  const watchdog = () => {
    if (interrupts) throw interruption;
  };
  const text = `${FILLER}string(TIMESTAMP U)\nif(U)\nforeach(i RANGE 600)\nset(A \${i})\nendforeach()\nendif()\nset(B \${A})\n`;
  const fresh = analyse(text);
  const interrupted = fresh.twin(new Engine(path.resolve('dist'), () => watchdog));
  assert.throws(
    () => interrupted.context,
    (thrown) => thrown === interruption,
  );
  interrupts = false;
  assert.equal(differenceInState(interrupted.context.evaluation, fresh.context.evaluation), undefined);
});

test('an exit code from before the checkpoint stays', () => {
  const start = `set(ENV{SOURCE_DATE_EPOCH} never)\nstring(TIMESTAMP T)\n${FILLER}set(A 1)\n`;
  const { edited, edit } = twins({ 'script.cmake': start });
  assert.deepEqual(edit({ 'script.cmake': `${start}set(B 2)\n` }), ['script.cmake']);
  assert.equal(edited.context.evaluation.cmake.exitCode, 27);
});

// An evaluation that is replayed up to a change ends in the same state as a fresh one, and answers early as it does.
import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { hover } from '../../server/src/features/hover';
import { valueAt } from '../../server/src/features/value-at';
import { Engine } from '../../server/src/engine';
import { localMachine } from '../../server/src/engine/machine';
import { structureOf } from '../../server/src/syntax/blocks';
import { parse } from '../../server/src/syntax/parser';
import { allAnswers, variablePositions } from '../support/answers';
import { analyse, PROJECT, withoutCursors } from '../support/fixture';
import { shortly } from '../support/hover';
import { statements } from '../support/programs';
import { differenceInState } from '../support/same-state';

/** Two engines on the same files, of which `fresh` evaluates from the start after each change. */
function twins(files) {
  const edited = analyse(files);
  const fresh = edited.twin();
  const visitsOf = (evaluation) => evaluation.listFiles().flatMap((file) => evaluation.visitsIn(file.path));
  const engines = [edited.engine, fresh.engine];

  /** Returns the commands of the project that did not run again, as `file:line`. */
  function after(change) {
    const before = new Set(visitsOf(edited.context.evaluation));
    change();
    fresh.engine.workspace.clear();
    const { evaluation } = edited.context;
    assert.equal(differenceInState(evaluation, fresh.context.evaluation), undefined);
    const kept = visitsOf(evaluation).filter(
      (visit) => before.has(visit) && !evaluation.isCMakesOwn(visit.call.file.path),
    );
    return [...new Set(kept.map(({ call }) => `${path.relative(edited.root, call.file.path)}:${call.node.line}`))];
  }

  const setTexts = (texts) => {
    for (const [file, text] of Object.entries(texts))
      for (const engine of engines) engine.setText(edited.uriOf(file), text);
  };
  return {
    edited,
    fresh,
    after,
    setTexts,
    textOf: (file) => readFileSync(path.join(edited.root, file), 'utf8'),
    edit: (texts) => after(() => setTexts(texts)),
    /** Undefined removes the file. */
    save: (file, text) =>
      after(() => {
        if (text === undefined) rmSync(path.join(edited.root, file));
        else writeFileSync(path.join(edited.root, file), text);
        for (const engine of engines) engine.changedOnDisk([edited.uriOf(file)]);
      }),
  };
}

const top = statements(1, false, ['f']).map((text) => text.replaceAll('return(PROPAGATE A)', 'return()'));
const randomProject = fc
  .tuple(fc.constantFrom('set(U a)', 'string(TIMESTAMP U)'), statements(1, false, []), top, top, top, top, top)
  .map(([input, body, first, last, included, below, found]) => ({
    'CMakeLists.txt': `${PROJECT}${input}\nset(V a)\nfunction(f p)\n${body}\nendfunction()\n${first}
if(U STREQUAL "b")\nelse()\nadd_subdirectory(sub)\nset(B inside)\nendif()\n${last}
find_package(P CONFIG PATHS \${CMAKE_SOURCE_DIR} NO_DEFAULT_PATH)\nset(probe "\${A}")\n`,
    'sub/CMakeLists.txt': `foreach(round 1 2)\ninclude(part.cmake RESULT_VARIABLE C)\nendforeach()\n${below}\n`,
    'sub/part.cmake': `${included}\n`,
    'PConfig.cmake': `${found}\n`,
  }));
const newLines = fc.oneof(
  statements(0, false, ['f']),
  fc.constantFrom('', 'if(U)', 'endif()', 'else()', 'return()', 'set(A "', 'set(A ${CMAKE_CURRENT_LIST_LINE})'),
  fc.constantFrom(
    'string(TIMESTAMP A)',
    'include(${U})',
    'set(N_${U} 1)',
    'set(A ${CMAKE_CURRENT_FUNCTION_LIST_LINE})',
  ),
);
const randomEdit = fc.tuple(fc.nat(3), fc.nat(), fc.nat(1), fc.array(newLines, { maxLength: 1 }), fc.nat());
const RANDOM = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 12),
  includeErrorInReport: true,
};

/** A loop that no longer ends leaves too much state to compare quickly. */
function mayNotEnd(text) {
  const tree = parse(text);
  const count = (name) => tree.nodes.filter(({ lowerName }) => lowerName === name).length;
  const emptying = tree.nodes.filter(({ start, end }) => text.slice(start, end).startsWith('list(POP_FRONT W')).length;
  return count('while') > emptying || structureOf(tree).unmatched.some(({ lowerName }) => lowerName === 'while');
}

/** Returns the file's name. */
function applyEdit(files, [which, at, removed, added]) {
  const name = Object.keys(files)[which];
  const lines = files[name].split('\n');
  const edited = lines.toSpliced(at % lines.length, removed, ...added).join('\n');
  if (!mayNotEnd(edited)) files[name] = edited;
  return name;
}

test('random edits of random projects, with known and unknown values', () => {
  let replayed = 0;
  fc.assert(
    fc.property(randomProject, fc.array(randomEdit, { minLength: 6, maxLength: 6 }), (original, edits) => {
      const files = { ...original };
      const { edited, fresh, edit } = twins(files);
      for (const each of edits) {
        const name = applyEdit(files, each);
        // Answering adds placeholders to the log, which stay until a text changes. So one always does.
        files['CMakeLists.txt'] = `${files['CMakeLists.txt']}\nset(LAST 1)`;
        if (edit({ [name]: files[name], 'CMakeLists.txt': files['CMakeLists.txt'] }).length > 2) replayed++;
        assert.deepEqual(allAnswers(edited), allAnswers(fresh));
      }
    }),
    RANDOM,
  );
  assert.ok(replayed > 40, `only ${replayed} edits were replayed`);
});

test('early answers after random edits are those of a finished evaluation', () => {
  let early = 0;
  fc.assert(
    fc.property(randomProject, fc.array(randomEdit, { minLength: 6, maxLength: 6 }), (original, edits) => {
      const files = { ...original };
      const { edited, fresh, setTexts } = twins(files);
      assert.ok(edited.context.evaluation.isFinished);
      for (const [index, each] of edits.entries()) {
        // Every other edit comes while the evaluation is still unfinished.
        if (index % 2 === 0) allAnswers(edited);
        const name = applyEdit(files, each);
        setTexts({ [name]: files[name] });
        fresh.engine.workspace.clear();
        const uri = edited.uriOf(name);
        const context = fresh.engine.contextFor(uri);
        const positions = variablePositions(context.document);
        for (const position of [0, 1].flatMap((step) => positions[(each[4] + step) % positions.length] ?? [])) {
          const { evaluating, ...answer } = edited.engine.answerEarly(uri, position, (at) => valueAt(at, position));
          if (evaluating) early++;
          assert.deepEqual(answer, valueAt(context, position));
          const text = (found) => found?.contents.value.replace(/\n\nEvaluation is still going on[^\n]*/, '');
          assert.equal(
            text(edited.engine.answerEarly(uri, position, (at) => hover(at, position))),
            text(hover(context, position)),
          );
        }
      }
      assert.deepEqual(allAnswers(edited), allAnswers(fresh));
    }),
    RANDOM,
  );
  assert.ok(early > 15, `only ${early} answers came early`);
});

/** Each leaves something that outlasts a branch. */
const LEAVING_STATE = [
  'add_library(lib INTERFACE a.h)\nadd_library(a::lib ALIAS lib)\nadd_dependencies(first lib)',
  'target_sources(first PRIVATE b.c)\nset_source_files_properties(a.c b.c PROPERTIES GENERATED 1)',
  'add_subdirectory(other)\nset(CHANGED 2)\nenable_testing()\nadd_test(NAME t COMMAND t)',
  'define_property(TARGET PROPERTY P INHERITED)\nset_property(INSTALL a PROPERTY P 1)\ninstall(FILES a DESTINATION b)',
  'set(CACHED 1 CACHE STRING "")\nset_property(CACHE CACHED PROPERTY STRINGS 1 2)',
  'file(WRITE ${CMAKE_BINARY_DIR}/a/b text)\nfile(GENERATE OUTPUT c CONTENT d)\nfile(READ ${CMAKE_SOURCE_DIR}/data E)',
  'cmake_language(DEFER DIRECTORY ${CMAKE_SOURCE_DIR} CALL set D 1)\nmessage(CONFIGURE_LOG text)\ncmake_language(TRACE ON)',
  'string(TIMESTAMP U)\nif(U)\nfunction(maybe)\nendfunction()\nendif()\nset(HAVE_${U} 1)\nmessage(STATUS ${HAVE_X})',
  'string(TIMESTAMP U)\nset_property(GLOBAL PROPERTY ${U} 1)\nset_property(TARGET ${U} PROPERTY P 1)\ninclude(${U})',
  'add_custom_target(drive COMMAND $<CONFIG>)\ninstall(TARGETS first EXPORT set)\ninstall(EXPORT set DESTINATION d)',
  'variable_watch(W)\nset(W 1)',
  'cmake_policy(PUSH)\nmessage(WARNING careful)\nmessage(FATAL_ERROR stop)',
  'cmake_language(EXIT 1)',
  'message(CHECK_START a)\nset(ENV{E} 1)\nfind_package(None QUIET)\ncmake_language(EVAL CODE "set(E 1)")',
  'while(TRUE)\nstring(APPEND S "${S}x")\nendwhile()',
];

test('what the commands after an edit left behind is taken back', () => {
  const start = 'set(CHANGED 1)\nset(AFTER 1)\n';
  const { edit } = twins({
    'CMakeLists.txt': `${PROJECT}add_custom_target(first SOURCES a.c)\nget_source_file_property(P a.c P)\nadd_subdirectory(sub)\n`,
    'sub/CMakeLists.txt': start,
    'sub/other/CMakeLists.txt': '',
    data: '',
  });
  for (const code of LEAVING_STATE) {
    for (const text of [`${start}${code}\n`, start])
      assert.ok(edit({ 'sub/CMakeLists.txt': text }).includes('sub/CMakeLists.txt:1'), code);
  }
});

/** Puts `added` in place of the line `#here`. `kept` and `rerun` are lines that must, and must not, stay as they ran. */
function check(title, files, added, expected, { kept = [], rerun = [] }) {
  test(title, () => {
    const project = twins(files);
    const name = Object.keys(files).find((each) => files[each].includes('#here'));
    const notRunAgain = project.edit({ [name]: project.textOf(name).replace('#here', () => added) });
    assert.equal(shortly(valueAt(project.edited.context, project.edited.position)), expected);
    assert.deepEqual(
      [...kept, ...rerun].filter((line) => notRunAgain.includes(line)),
      kept,
    );
  });
}

const PART = 'set(A 1)\nset(B 1)\n#here\nset(C 1)\n';
const IN_PART = { kept: ['part.cmake:1', 'part.cmake:2'], rerun: ['part.cmake:4'] };
const around = (code) => ({ 'CMakeLists.txt': `${PROJECT}${code}\nmessage("\${‸A}")`, 'part.cmake': PART });

check(
  'in an included file',
  around('if(NOT X)\ninclude(part.cmake)\nlist(APPEND A 3)\nendif()'),
  'list(APPEND A 2)',
  '1;2;3',
  IN_PART,
);
check(
  'in a file that is included twice',
  around('include(part.cmake)\nset(Z ${A})\ninclude(part.cmake)'),
  'set(A x${Z})',
  'xx',
  IN_PART,
);
check(
  'inside a function',
  around('function(f)\ninclude(part.cmake)\nendfunction()\nf()'),
  'set(A 2 PARENT_SCOPE)',
  '2',
  IN_PART,
);
check(
  'inside a macro and a block',
  around('macro(m)\nblock(PROPAGATE A)\ninclude(part.cmake)\nendblock()\nendmacro()\nm()'),
  'set(A 2)',
  '2',
  IN_PART,
);
check(
  'in a later iteration of a loop',
  around('foreach(i 1 2 3)\nif(i EQUAL 3)\ninclude(part.cmake)\nendif()\nendforeach()'),
  'set(A ${i})',
  '3',
  IN_PART,
);
check('in a while() loop', around('while(NOT C)\ninclude(part.cmake)\nendwhile()'), 'set(A 2)', '2', IN_PART);
check('in evaluated code', around('cmake_language(EVAL CODE "include(part.cmake)")'), 'set(A 2)', '2', IN_PART);
check(
  'in the second of two undecided branches',
  around('string(TIMESTAMP U)\nif(U)\nset(A 2)\nelse()\ninclude(part.cmake)\nendif()'),
  'set(A 2)',
  '2',
  { ...IN_PART, kept: ['CMakeLists.txt:5', ...IN_PART.kept] },
);
check(
  'inside find_package()',
  { ...around('set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR})\nfind_package(P)'), 'FindP.cmake': 'include(part.cmake)' },
  'set(A ${CMAKE_FIND_PACKAGE_NAME})',
  'P',
  IN_PART,
);
check(
  'inside project()',
  { ...around(''), 'CMakeLists.txt': `set(CMAKE_PROJECT_INCLUDE part.cmake)\n${PROJECT}message("\${‸A}")` },
  'set(A 2)',
  '2',
  IN_PART,
);
check(
  'in the body of a function, from its first call on',
  { 'script.cmake': 'function(f)\nset(B 1)\n#here\nendfunction()\nset(C 1)\nf()\nmessage("${‸A}")' },
  'set(A 2 PARENT_SCOPE)',
  '2',
  { kept: ['script.cmake:5'] },
);
test('a line that was used before it moved', () => {
  const text = (added) =>
    `set(B 1)\nfunction(f)\n${added}endfunction()\nset(A \${CMAKE_CURRENT_LIST_LINE})\nmessage("\${A}")`;
  const { edited, edit } = twins({ 'script.cmake': text('') });
  edit({ 'script.cmake': text('\n') });
  assert.equal(shortly(valueAt(edited.context, { line: 5, character: 11 })), '5');
});
check(
  'a file that the project writes over',
  around('file(WRITE part.cmake "set(A 1)")\ninclude(part.cmake)'),
  'set(A 2)',
  '1',
  {},
);
check(
  'a file of which a copy is included',
  around('configure_file(part.cmake copy.cmake COPYONLY)\ninclude(${CMAKE_BINARY_DIR}/copy.cmake)'),
  'set(A 2)',
  '2',
  { kept: ['CMakeLists.txt:3'] },
);

test('after a change on disk, evaluation goes on from the first command that it concerns', () => {
  const { edited, save } = twins({
    'CMakeLists.txt': `${PROJECT}set(A 1)\nfile(GLOB B RELATIVE \${CMAKE_SOURCE_DIR} *.c)\nfile(READ data C)
if(EXISTS \${CMAKE_SOURCE_DIR}/sub/flag)\nset(D yes)\nendif()\ninclude(part.cmake)\nset(ALL "\${B} \${C} \${D} \${E}")\nmessage(\${‸ALL})`,
    'a.c': '',
    data: 'old',
    'sub/other': '',
    'part.cmake': 'set(F 1)\nset(E 1)',
  });
  const lastKept = (kept) => kept.filter((line) => line.startsWith('CMakeLists')).at(-1);
  const steps = [
    ['part.cmake', 'set(F 1)\nset(F 2)\nset(E 2)', 'CMakeLists.txt:9', 'a.c old  2'],
    ['sub/flag', '', 'CMakeLists.txt:6', 'a.c old yes 2'],
    ['data', 'new', 'CMakeLists.txt:5', 'a.c new yes 2'],
    ['b.c', '', 'CMakeLists.txt:4', 'a.c;b.c new yes 2'],
    ['sub/flag', undefined, 'CMakeLists.txt:6', 'a.c;b.c new  2'],
  ];
  for (const [file, text, reached, value] of steps) {
    assert.equal(lastKept(save(file, text)), reached, file);
    assert.equal(shortly(valueAt(edited.context, edited.position)), value);
  }
});

const MUCH_MORE = 'foreach(step RANGE 100)\nendforeach()\n';

test('a question is answered before the rest of the project has run', () => {
  const { engine, uri, position } = analyse(`set(A 1)\nmessage(\${‸A})\n${MUCH_MORE}set(B 2)\n`);
  const context = engine.contextFor(uri, position);
  assert.deepEqual(valueAt(context, position), {
    name: 'A',
    values: [{ state: 'known', value: '1' }],
    evaluating: true,
  });
  assert.throws(
    () => valueAt(context, { line: 4, character: 4 }),
    (thrown) => thrown.constructor.name === 'StillEvaluating',
  );
  assert.equal(engine.contextFor(uri).evaluation.isFinished, true);
  assert.throws(() => valueAt(context, position), /used after an edit/);
});

test('a line in a loop waits for the last iteration, and one in a function for the last call', () => {
  const text = (added) =>
    `function(f p)\n${added}message(\${p})\nendfunction()\nforeach(i 1 2)\nf(\${i})\nendforeach()\nf(3)\n${MUCH_MORE}`;
  const { engine, uri } = analyse(text(''));
  const ask = (line, character) => {
    const { values, evaluating } = engine.answerEarly(uri, { line, character }, (context) =>
      valueAt(context, { line, character }),
    );
    return [values.map(({ value }) => value), evaluating];
  };
  assert.deepEqual(ask(4, 4), [['1', '2'], true]);
  // Nothing tells yet how often the function is called.
  assert.deepEqual(ask(1, 10), [['1', '2', '3'], undefined]);
  engine.setText(uri, text('string(APPEND p x)\n'));
  assert.deepEqual(ask(2, 10), [['1x', '2x', '3x'], true]);
});

test('two evaluations of one project live side by side', () => {
  const text = `${PROJECT}function(f)\nset(A \${X}\${ARGN} PARENT_SCOPE)\nendfunction()\nf(a)\nmessage(\${‸A})\n`;
  const [first, second] = ['1', '2'].map((X) => analyse({ 'CMakeLists.txt': text }, { definitions: { X } }));
  const contexts = [first, second].map(({ engine, uri, position }) => engine.contextFor(uri, position));
  assert.deepEqual(
    contexts.map((context) => shortly(valueAt(context, first.position))),
    ['1a', '2a'],
  );
});

test('an endif() further down takes in the commands before it', () => {
  const text = (end) => `${PROJECT}set(A 1)\nif(X)\nset(A 2)\nset(A 3)\n${end}\nmessage("\${‸A}")`;
  const { edited, edit } = twins({ 'CMakeLists.txt': text('') });
  edit({ 'CMakeLists.txt': withoutCursors(text('endif()')).text });
  assert.equal(shortly(valueAt(edited.context, edited.position)), '1');
});

test('a function that was revised in place is called as it is now', () => {
  const text = (value, last) =>
    `function(f)\nset(A ${value} PARENT_SCOPE)\nendfunction()\nset(B 1)\n${last}\nmessage("\${‸A}")`;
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
  const text = (name) => `cmake_minimum_required(VERSION 3.25)\nmessage("\${‸PROJECT_NAME}")\n${name}(Demo NONE)\n`;
  const { edited, edit } = twins({ 'CMakeLists.txt': text('project') });
  edit({ 'CMakeLists.txt': withoutCursors(text('set')).text });
  assert.match(shortly(valueAt(edited.context, edited.position)), /^Project\b/);
});

test('an evaluation that was interrupted in an undecided branch goes on from there', () => {
  let interrupts = true;
  const interruption = Symbol();
  const watchdog = () => {
    if (interrupts) throw interruption;
  };
  const text = `string(TIMESTAMP U)\nif(U)\nforeach(i RANGE 600)\nset(A \${i})\nendforeach()\nendif()\nset(B \${A})\n`;
  const fresh = analyse(text);
  const interrupted = fresh.twin(new Engine(localMachine(path.resolve('dist')), { check: watchdog }));
  assert.throws(
    () => interrupted.context,
    (thrown) => thrown === interruption,
  );
  interrupts = false;
  assert.equal(differenceInState(interrupted.context.evaluation, fresh.context.evaluation), undefined);
});

test('an exit code from before the edit stays', () => {
  const start = `set(ENV{SOURCE_DATE_EPOCH} never)\nstring(TIMESTAMP T)\nset(A 1)\n`;
  const { edited, edit } = twins({ 'script.cmake': start });
  assert.ok(edit({ 'script.cmake': `${start}set(B 2)\n` }).includes('script.cmake:2'));
  assert.equal(edited.context.evaluation.final.exitCode, 27);
});

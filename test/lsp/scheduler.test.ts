// The worker's scheduler in this thread, with a clock, timers and messages that the test controls.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { referenceCMake } from '../../scripts/reference.mjs';
import { localMachine } from '../../server/src/engine/machine';
import { Scheduler } from '../../server/src/lsp/worker/scheduler';
import { readSettings } from '../../server/src/settings';
import { scratchFolder, writeFiles } from '../support/differential';
import { PROJECT } from '../support/fixture';

const LOOP = 'foreach(i RANGE 3000)\nset(LAST ${i})\nendforeach()\n';
const SCRIPT = `set(A 1)\nmessage(\${A})\n${LOOP}message(\${LAST})\n`;

function workerFor(t, files = {}) {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const root = scratchFolder(files);
  const uriOf = (name) => pathToFileURL(path.join(root, name)).href;
  const real = localMachine(path.resolve('dist'));
  const worker = { root, uriOf, sent: [], now: 0, msPerLook: 0, diskReads: 0, roots: [] };
  const linkStatOf = (file) => (worker.diskReads++, real.disk.linkStatOf(file));
  const machine = { ...real, disk: { ...real.disk, linkStatOf }, clock: () => (worker.now += worker.msPerLook) };
  const waiting = [];
  let planned;
  const scheduler = new Scheduler(machine, {
    send: (message) => worker.sent.push(message),
    poll: () => waiting.shift(),
  });
  const check = scheduler.check.bind(scheduler);
  scheduler.check = (activity) => {
    if (planned?.activity === activity && --planned.checks === 0) waiting.push(...planned.messages);
    check(activity);
  };
  const settings = readSettings({ cmakePath: referenceCMake });
  const request = (id, method, name, params) => ({
    type: 'request',
    id,
    method,
    params: { textDocument: { uri: uriOf(name) }, ...params },
  });
  scheduler.receive({ type: 'configure', folders: [{ uri: uriOf('.'), settings }], defaults: settings });
  return Object.assign(worker, {
    engine: scheduler.engine,
    send(first, ...others) {
      waiting.push(...others);
      scheduler.receive(first);
    },
    /** The messages arrive in the middle of the work, at that check of the watchdog. */
    during: (activity, checks, ...messages) => (planned = { activity, checks, messages }),
    wait(milliseconds) {
      for (let left = milliseconds; left > 0; left -= 50) {
        worker.now += 50;
        t.mock.timers.tick(50);
      }
    },
    open: (name, text) => ({ type: 'open', uri: uriOf(name), text }),
    close: (name) => ({ type: 'close', uri: uriOf(name) }),
    edit: (name, text) => ({ type: 'edit', uri: uriOf(name), changes: [{ text }] }),
    value: (id, name, line) => request(id, 'cmakeLens/valueAt', name, { position: { line, character: 10 } }),
    links: (id, name) => request(id, 'textDocument/documentLink', name),
    /** The ids of the answers and the word "diagnostics", in the order in which they were sent. */
    order: () =>
      worker.sent
        .filter(({ type }) => !['evaluating', 'busy'].includes(type))
        .map(({ type, id }) => (type === 'answer' ? id : type)),
    answer: (id) => worker.sent.find((message) => message.id === id),
    valueOf: (id) =>
      worker
        .answer(id)
        .result.values.map(({ value }) => value)
        .join(),
    diagnostics: (name) => worker.sent.findLast(({ type }) => type === 'diagnostics').diagnostics.get(uriOf(name)),
    evaluated: () => worker.sent.splice(0).flatMap(({ name }) => name ?? []),
  });
}

test('a request about one line is answered before an earlier one that needs the end', (t) => {
  const w = workerFor(t);
  w.send(w.open('a.cmake', SCRIPT), w.links(1, 'a.cmake'), w.value(2, 'a.cmake', 1));
  assert.deepEqual(w.order(), [2, 1]);
  assert.equal(w.answer(2).result.evaluating, true);
});

test('it interrupts the evaluation for a line further down, which is then answered too', (t) => {
  const w = workerFor(t);
  w.during('evaluation', 3, w.value(2, 'a.cmake', 1));
  w.send(w.open('a.cmake', SCRIPT), w.value(1, 'a.cmake', 5));
  assert.deepEqual(w.order(), [2, 1]);
  assert.deepEqual([w.valueOf(2), w.answer(2).result.evaluating, w.valueOf(1)], ['1', true, '3000']);
});

test('it interrupts the background evaluation, which goes on afterwards', (t) => {
  const w = workerFor(t);
  w.send(w.open('a.cmake', `${SCRIPT}no_such_command()`));
  w.during('evaluation', 3, w.value(1, 'a.cmake', 1));
  w.wait(150);
  assert.deepEqual(w.order(), [1, 'diagnostics']);
  assert.equal(w.answer(1).result.evaluating, true);
  assert.match(w.diagnostics('a.cmake')[0].message, /no_such_command/);
});

test('after an early answer evaluation goes on, even for a file that is not open', (t) => {
  const w = workerFor(t, { 'a.cmake': SCRIPT });
  w.wait(150);
  w.send(w.value(1, 'a.cmake', 1));
  w.wait(150);
  w.send(w.value(2, 'a.cmake', 1));
  assert.deepEqual(
    [1, 2].map((id) => w.answer(id).result.evaluating),
    [true, undefined],
  );
});

test('wherever a request interrupts lint, the diagnostics come out the same', (t) => {
  const text = `${PROJECT}foreach(n A B)\nset(\${n}_X 1 CACHE STRING "")\nendforeach()\nset(B_X 2 CACHE STRING "")\nset(NAME 1)\nmessage("\${NAEM}")\n`;
  const w = workerFor(t, { 'CMakeLists.txt': text });
  w.msPerLook = 1;
  w.send(w.open('CMakeLists.txt', text));
  w.wait(150);
  const expected = w.diagnostics('CMakeLists.txt');
  assert.ok(expected.length > 0);
  let checks = 1;
  for (; ; checks++) {
    w.sent.length = 0;
    w.send(w.edit('CMakeLists.txt', `${text}set(EDIT ${checks})`));
    w.during('feature', checks, w.value(1, 'CMakeLists.txt', 7));
    w.wait(150);
    assert.deepEqual(w.diagnostics('CMakeLists.txt'), expected, `at check ${checks}`);
    if (!w.answer(1)) break;
    assert.deepEqual(w.order(), [1, 'diagnostics']);
  }
  assert.ok(checks > 5);
});

/** A chain of libraries, some on undecided paths. The generate step has an error for the first and for the last. */
const chainOf = (count) => `${PROJECT}execute_process(COMMAND x OUTPUT_VARIABLE OPEN)
add_library(lib0 INTERFACE)
foreach(i RANGE 1 ${count})
  math(EXPR before "\${i} - 1")
  add_library(lib\${i} INTERFACE)
  target_link_libraries(lib\${i} INTERFACE lib\${before})
endforeach()
if(OPEN)
  target_compile_definitions(lib0 INTERFACE SOMETIMES)
endif()
add_custom_target(first COMMAND echo $<FIRST:1>)
add_custom_target(last COMMAND echo $<LAST:1>)
file(GENERATE OUTPUT out.txt CONTENT $<TARGET_PROPERTY:lib${count},INTERFACE_COMPILE_DEFINITIONS>)
`;
const isGenerating = () => new Error().stack.includes('runGenerateStep');

/** Calls `atCheck` with the number of each check that the watchdog makes during the generate step. */
function watchGenerateStep(t, { engine: { watchdog } }, atCheck) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = Infinity;
  t.after(() => (Error.stackTraceLimit = stackTraceLimit));
  const seen = { checks: 0 };
  const checkFeature = watchdog.checkFeature.bind(watchdog);
  watchdog.checkFeature = () => {
    if (isGenerating()) atCheck(++seen.checks);
    checkFeature();
  };
  return seen;
}

test('wherever a request interrupts the generate step, the diagnostics come out the same', (t) => {
  const text = chainOf(2);
  const w = workerFor(t, { 'CMakeLists.txt': text });
  let interruptAt = 0;
  const seen = watchGenerateStep(t, w, (number) => {
    if (number === interruptAt) w.during('feature', 1, w.value(1, 'CMakeLists.txt', 5));
  });
  w.msPerLook = 1;
  w.send(w.open('CMakeLists.txt', text));
  w.wait(150);
  const [expected, total] = [w.diagnostics('CMakeLists.txt'), seen.checks];
  assert.equal(expected.filter(({ code }) => code === 'generate').length, 2);
  assert.ok(total >= 5);
  for (interruptAt = 1; interruptAt <= total; interruptAt++) {
    w.sent.length = seen.checks = 0;
    w.send(w.edit('CMakeLists.txt', `${text}set(EDIT ${interruptAt})`));
    w.wait(150);
    assert.deepEqual(w.order(), [1, 'diagnostics'], `at check ${interruptAt}`);
    assert.deepEqual(w.diagnostics('CMakeLists.txt'), expected, `at check ${interruptAt}`);
  }
});

test('the generate step is checked for each target, and an edit ends it at once', (t) => {
  const text = chainOf(50);
  const w = workerFor(t, { 'CMakeLists.txt': text });
  const seen = watchGenerateStep(t, w, (number) => {
    if (number === 100) w.during('feature', 1, w.edit('CMakeLists.txt', text.replace('$<FIRST:1>', '')));
  });
  w.msPerLook = 1;
  w.send(w.open('CMakeLists.txt', text));
  w.wait(150);
  assert.deepEqual([seen.checks, w.order()], [100, []]);
  w.wait(150);
  const messages = w.diagnostics('CMakeLists.txt').map(({ message }) => message);
  assert.deepEqual(messages.join().match(/FIRST|LAST/g), ['LAST']);
});

test('the generate step ends at the time limit, says so, and is not tried again', (t) => {
  const text = `${chainOf(50)}message(WARNING "still shown")`;
  const w = workerFor(t, { 'CMakeLists.txt': text });
  const seen = watchGenerateStep(t, w, () => (w.now += 1000));
  w.send(w.open('CMakeLists.txt', text));
  w.wait(150);
  assert.deepEqual(
    w
      .diagnostics('CMakeLists.txt')
      .map(({ message }) => message)
      .sort(),
    [
      'The search for problems of the generate step is incomplete because it had not ended after 10 seconds.',
      'still shown',
    ],
  );
  const range = { start: { line: 0, character: 0 }, end: { line: 1, character: 0 } };
  const params = { textDocument: { uri: w.uriOf('CMakeLists.txt') }, range, context: { diagnostics: [] } };
  w.send({ type: 'request', id: 1, method: 'textDocument/codeAction', params });
  assert.deepEqual([w.answer(1).type, seen.checks], ['answer', 11]);
});

test('an edit during the background work leaves no diagnostics for the old text', (t) => {
  const w = workerFor(t);
  w.send(w.open('a.cmake', `${SCRIPT}no_such_command()`));
  w.during('evaluation', 3, w.edit('a.cmake', SCRIPT));
  w.wait(400);
  assert.deepEqual([w.order(), w.diagnostics('a.cmake')], [['diagnostics'], []]);
});

for (const [what, msPerLook, value] of [
  ['a quick request finish on its own text', 0, '3000'],
  ['a slow request start again on the new text', 10, 'new'],
]) {
  test(`an edit lets ${what}`, (t) => {
    const w = workerFor(t);
    w.msPerLook = msPerLook;
    w.during('evaluation', 1, w.edit('a.cmake', SCRIPT.replace('${i}', 'new')));
    w.send(w.open('a.cmake', SCRIPT), w.value(1, 'a.cmake', 5));
    assert.deepEqual([w.valueOf(1), w.answer(1).changes], [value, value === 'new' ? 3 : 2]);
  });
}

test('cancelling a request stops its work', (t) => {
  const w = workerFor(t);
  w.during('evaluation', 2, { type: 'cancel', id: 1 });
  w.send(w.open('a.cmake', SCRIPT), w.links(1, 'a.cmake'));
  assert.deepEqual(w.order(), []);
});

test('the disk is checked between edits, and not on the way to their answers', (t) => {
  const text = 'include(${CMAKE_CURRENT_LIST_DIR}/b.cmake)\nmessage(${A})\n';
  const w = workerFor(t, { 'a.cmake': text, 'b.cmake': 'set(A 1)' });
  w.send(w.open('a.cmake', text));
  w.wait(150);
  writeFiles(w.root, { 'b.cmake': 'set(A 22)' });
  w.wait(1500);
  const revalidate = t.mock.method(w.engine, 'revalidate');
  w.now += 1000;
  w.send(w.edit('a.cmake', `${text}set(B 1)`), w.value(1, 'a.cmake', 1));
  assert.deepEqual([w.valueOf(1), revalidate.mock.callCount()], ['22', 0]);

  // Once the user has gone the checks stop, so the first answer after that has to look.
  w.wait(40_000);
  w.diskReads = 0;
  writeFiles(w.root, { 'b.cmake': 'set(A 333)' });
  w.wait(40_000);
  assert.equal(w.diskReads, 0);
  w.send(w.edit('a.cmake', text), w.value(2, 'a.cmake', 1));
  assert.equal(w.valueOf(2), '333');
});

test('a request and the lint of a file end at their time limit, and say so', (t) => {
  const text = `${'set(A 1)\nif(A)\nmessage(${A})\nendif()\n'.repeat(20)}no_such_command()`;
  const w = workerFor(t);
  w.send(w.open('a.cmake', text), w.links(1, 'a.cmake'));
  w.msPerLook = 200;
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  w.send({
    type: 'request',
    id: 2,
    method: 'textDocument/inlayHint',
    params: { textDocument: { uri: w.uriOf('a.cmake') }, range },
  });
  assert.deepEqual(
    [w.answer(2).isRefusal, w.answer(2).message],
    [true, 'CMake Lens gave up on this because it had not ended after 10 seconds.'],
  );
  w.wait(150);
  const limit = w.diagnostics('a.cmake').find(({ code }) => code === 'limit');
  assert.match(limit.message, /because it had not ended after 10 seconds/);
});

test('interruptions do not give an endless evaluation more time', (t) => {
  const w = workerFor(t);
  w.msPerLook = 20;
  w.send(w.open('a.cmake', 'foreach(i RANGE 2000000000)\nset(A 1)\nendforeach()'));
  let rounds = 0;
  for (; !w.answer(rounds) && rounds < 50;) {
    w.during('evaluation', 100, { type: 'cancel', id: ++rounds });
    w.send(w.links(rounds, 'a.cmake'));
  }
  assert.ok(rounds > 1 && rounds < 50);
  assert.match(w.engine.contextFor(w.uriOf('a.cmake')).evaluation.cutShort.reason, /after 30 seconds/);
});

const TWO_PROJECTS = {
  'a/CMakeLists.txt': `${PROJECT}include(../shared.cmake)\nmessage(\${A})`,
  'b/CMakeLists.txt': `${PROJECT}include(../shared.cmake)\nmessage(\${A})`,
  'shared.cmake': 'set(A 1)',
};

test('a project is released a minute after its last document was closed, and one with an open document is kept', (t) => {
  const w = workerFor(t, TWO_PROJECTS);
  const [a, b] = Object.keys(TWO_PROJECTS);
  w.send(w.open(a, TWO_PROJECTS[a]), w.open(b, TWO_PROJECTS[b]));
  w.wait(150);
  assert.deepEqual(w.evaluated(), ['a', 'b']);
  for (const [seconds, evaluated] of [
    [40, []],
    [80, ['b']],
  ]) {
    w.send(w.close(b));
    w.wait(seconds * 1000);
    w.send(w.value(1, a, 3), w.value(2, b, 3));
    assert.deepEqual([w.valueOf(1), w.valueOf(2), w.evaluated()], ['1', '1', evaluated]);
  }
});

test('the project that is kept still follows a file that it shared with the released one', (t) => {
  const w = workerFor(t, TWO_PROJECTS);
  const [a, b] = Object.keys(TWO_PROJECTS);
  w.send(w.open(a, TWO_PROJECTS[a]), w.value(1, b, 3));
  w.wait(80_000);
  writeFiles(w.root, { 'shared.cmake': 'set(A 22)' });
  w.send({ type: 'disk', uris: [w.uriOf('shared.cmake')] }, w.value(2, a, 3));
  assert.equal(w.valueOf(2), '22');
});

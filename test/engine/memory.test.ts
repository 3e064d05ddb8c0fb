import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Engine } from '../../server/src/engine';
import { localMachine } from '../../server/src/engine/machine';
import { KEEP_UNUSED_MS } from '../../server/src/engine/memory';
import { analyse, PROJECT } from '../support/fixture';

const LOOP = 'foreach(i RANGE 500)\nset(A ${i})\nendforeach()\n';
const FILES = { 'a/CMakeLists.txt': PROJECT + LOOP, 'b/CMakeLists.txt': PROJECT + LOOP };

function engineWith(heap = {}) {
  const real = localMachine(path.resolve('dist'));
  const time = { now: 0 };
  const engine = new Engine({ ...real, clock: () => time.now, heap: { ...real.heap, ...heap } });
  const { uriOf } = analyse(FILES).twin(engine);
  const contextOf = (name) => engine.watchdog.watch(() => engine.contextFor(uriOf(`${name}/CMakeLists.txt`)));
  return { engine, time, contextOf };
}

test('the evaluation and the parsed files of a released project become garbage', async () => {
  const { engine, time, contextOf } = engineWith();
  const partsOf = (name) => {
    const { evaluation, document } = contextOf(name);
    return [evaluation, evaluation.cacheScope, document.tree].map((part) => new WeakRef(part));
  };
  const unused = partsOf('b');
  time.now += KEEP_UNUSED_MS + 1;
  const used = partsOf('a');
  assert.equal(engine.memory.releaseUnused(time.now), true);
  await nextTurn();
  engine.memory.collectReleased();
  const areAlive = (parts) => parts.map((part) => part.deref() !== undefined);
  assert.deepEqual(
    [areAlive(unused), areAlive(used)],
    [
      [false, false, false],
      [true, true, true],
    ],
  );
  assert.equal(engine.memory.releaseUnused(time.now), false);
});

test('with much memory in use, an unused project is released at once', () => {
  let megabytes = 100;
  const { engine, time, contextOf } = engineWith({ usedMegabytes: () => megabytes });
  contextOf('b');
  assert.equal(engine.memory.releaseUnused(++time.now), false);
  megabytes = 600;
  assert.equal(engine.memory.releaseUnused(time.now), true);
});

test('an evaluation that meets the limit takes the memory of other projects before it gives up', (t) => {
  let usedMegabytes = () => 100;
  const heap = {
    usedMegabytes: () => usedMegabytes(),
    limitMegabytes: () => 4000,
    collectGarbage() {},
    growSlowly() {},
  };
  const { engine, time, contextOf } = engineWith(heap);
  contextOf('b');
  time.now++;
  const drop = t.mock.method(engine.workspace, 'dropEvaluations');
  usedMegabytes = () => (drop.mock.calls.some(({ result }) => result === 1) ? 100 : 1300);
  assert.equal(contextOf('a').evaluation.cutShort, undefined);
  assert.equal(drop.mock.callCount(), 1);

  usedMegabytes = () => 1300;
  const { evaluation } = contextOf('b');
  assert.equal(evaluation.cutShort.reason, 'evaluation needed more than 1280 MB of memory');
  const ask = () => engine.watchdog.watch(() => (time.now++, evaluation.before(evaluation.end().visit)));
  assert.ok(ask());
  usedMegabytes = () => 1700;
  assert.throws(ask, { reason: 'it needed more than 1600 MB of memory' });
});

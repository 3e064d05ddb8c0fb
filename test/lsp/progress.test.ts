import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { EvaluationProgress } from '../../server/src/lsp/evaluation-progress';
import { scratchFolder } from '../support/differential';
import { eventually, startServer } from '../support/server';

test('only a long evaluation is shown, and a short rest does not hide it', async (t) => {
  t.mock.timers.enable({ apis: ['setTimeout'] });
  const shown = [];
  const progress = new EvaluationProgress(async () => ({
    begin: (title, _, message) => shown.push(`${title}: ${message}`),
    report: (message) => shown.push(message),
    done: () => shown.push('done'),
  }));
  const spend = async (name, milliseconds) => {
    progress.update(name);
    t.mock.timers.tick(milliseconds);
    await nextTurn();
    return shown.splice(0);
  };
  assert.deepEqual(await spend('app', 400), []);
  assert.deepEqual(await spend(undefined, 120), []);
  assert.deepEqual(await spend('app', 400), []);
  assert.deepEqual(await spend('$(zap)', 100), ['CMake Lens: evaluating $ (zap)']);
  assert.deepEqual(await spend(undefined, 120), []);
  assert.deepEqual(await spend('app', 1000), ['evaluating app']);
  assert.deepEqual(await spend(undefined, 1000), ['done']);
});

test('the editor gets work-done progress until an edit ends an endless evaluation', async (t) => {
  const server = await startServer(scratchFolder(), {}, { capabilities: { window: { workDoneProgress: true } } });
  t.after(server.stop);
  const events = [];
  server.connection.onRequest('window/workDoneProgress/create', () => null);
  server.connection.onUnhandledProgress(({ value }) => events.push(value));
  await server.open('slow.cmake', 'foreach(i RANGE 2000000000)\nstring(SHA512 H ${i})\nendforeach()');
  const { kind, title, message } = await eventually(() => events[0]);
  assert.deepEqual([kind, title, message], ['begin', 'CMake Lens', 'evaluating slow.cmake']);
  await server.change('slow.cmake', '');
  await eventually(() => events.at(-1).kind === 'end');
});

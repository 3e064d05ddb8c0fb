// The files in which results are stored, and the command line that makes and removes them.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { LARGEST_RECORD, pruneResults, ResultStore } from '../../server/src/host/results/store';
import { product, scratchFolder } from '../support/differential';
import { HEAD, skip, storedFiles, TOP } from './support';

const [A, B, C] = ['a', 'b', 'c'].map((digit) => digit.repeat(32));
const recordOf = (outcome) => ({ source: 'run', time: 1, results: [{ dependencies: [], outcome, files: [] }] });
const storeIn = (storage) => new ResultStore(storage, '/source', '/build');
const fileOf = (storage, key) => storedFiles(storage).find((file) => path.basename(file) === key);

test('a record that is cut off is dropped, and one of a later format is left alone', () => {
  const storage = scratchFolder();
  for (const key of [A, B, C]) storeIn(storage).put(key, recordOf('caf\xc3\xa9\0'));
  const rewrite = (key, change) =>
    writeFileSync(fileOf(storage, key), change(readFileSync(fileOf(storage, key), 'latin1')), 'latin1');
  rewrite(A, (text) => text.slice(0, -5));
  rewrite(B, (text) => text.replace('results 1', 'results 2'));
  const store = storeIn(storage);
  assert.deepEqual(
    [A, B, C].map((key) => store.find(key)?.record),
    [undefined, undefined, recordOf('caf\xc3\xa9\0')],
  );
  assert.deepEqual(
    storedFiles(storage)
      .map((file) => path.basename(file))
      .sort(),
    [B, C],
  );
});

test('over the limit the oldest records go, and one that is too large is never written', () => {
  const storage = scratchFolder();
  [B, A, C].forEach((key, index) => {
    storeIn(storage).put(key, recordOf('x'));
    utimesSync(fileOf(storage, key), index + 1, index + 1);
  });
  pruneResults(storage, 2 * statSync(fileOf(storage, A)).size);
  assert.deepEqual(
    [A, B, C].map((key) => fileOf(storage, key) !== undefined),
    [true, false, true],
  );
  storeIn(storage).put(A, recordOf('x'.repeat(LARGEST_RECORD)));
  assert.equal(fileOf(storage, A), undefined);
});

test('--run settles values for the command line, until they are forgotten', { skip }, () => {
  const root = scratchFolder({
    'main.c': '',
    [TOP]:
      HEAD +
      'execute_process(COMMAND sh -c "echo \'set(NAME tool)\' > made.cmake" WORKING_DIRECTORY ${CMAKE_BINARY_DIR})\n' +
      'include(${CMAKE_BINARY_DIR}/made.cmake)\nadd_library(${NAME} INTERFACE)\nadd_dependencies(${NAME} missing)\n',
  });
  const env = { ...process.env, TMPDIR: scratchFolder(), CMAKE_LENS_CMAKE: referenceCMake };
  const lens = (...args) => spawnSync(process.execPath, [product, ...args], { cwd: root, env, encoding: 'utf8' });
  const name = (...args) => JSON.parse(lens('explain', 'NAME', '--at', `${TOP}:6`, '--json', ...args).stdout).values[0];
  assert.equal(lens('check').stdout.match(/cannot read.*--run/g).length, 1);
  assert.deepEqual(name('--run'), { state: 'known', value: 'tool' });
  assert.match(lens('check').stdout, /missing/);
  assert.match(lens('forget').stdout, /^Removed [1-9]\d* stored result/);
  assert.equal(name().state, 'unknown');
  assert.deepEqual(
    JSON.parse(lens('targets', '--json', '--run').stdout).map((target) => target.name),
    ['tool'],
  );
  assert.equal(existsSync(path.join(root, 'build')), false);
});

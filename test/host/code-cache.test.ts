// On a copy of the built command, so that its cache can be damaged.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../support/differential';

const BUNDLE = 'bundles/cli-evaluate.js';

function installed() {
  const files = Object.fromEntries(['cmake-lens.js', BUNDLE].map((name) => [name, fs.readFileSync(`dist/${name}`)]));
  const root = scratchFolder(files);
  const folder = path.join(root, 'bundles');
  return {
    bundle: path.join(root, BUNDLE),
    caches: () =>
      fs
        .readdirSync(folder)
        .filter((name) => !name.endsWith('.js'))
        .map((name) => path.join(folder, name)),
    start: () => execFileSync(process.execPath, [path.join(root, 'cmake-lens.js'), '--version'], { encoding: 'utf8' }),
  };
}

test('the first start writes a cache that the second accepts', () => {
  const { caches, start } = installed();
  const printed = start();
  assert.equal(caches().length, 1);
  const written = fs.statSync(caches()[0]);
  assert.equal(start(), printed);
  assert.equal(fs.statSync(caches()[0]).mtimeMs, written.mtimeMs);
});

test('a cache that is cut short or foreign is replaced', () => {
  const { caches, start } = installed();
  const printed = start();
  const [cache] = caches();
  for (const damaged of [fs.readFileSync(cache).subarray(0, 1000), Buffer.alloc(1000, 7), Buffer.alloc(0)]) {
    fs.writeFileSync(cache, damaged);
    assert.equal(start(), printed);
    assert.ok(fs.statSync(cache).size > 1000);
  }
});

test('the cache of another build of the same length is not used', () => {
  const { bundle, start } = installed();
  start();
  const rebuilt = fs.readFileSync(bundle, 'utf8').replace('cmake-lens version', 'cmake-lens VERSION');
  fs.writeFileSync(bundle, rebuilt.replace(/\w{16}\n$/, `${'0'.repeat(16)}\n`));
  assert.match(start(), /VERSION/);
});

test('a cache that cannot be written costs nothing but time', () => {
  const { caches, start } = installed();
  const printed = start();
  const [cache] = caches();
  fs.rmSync(cache);
  fs.mkdirSync(cache);
  assert.equal(start(), printed);
  assert.deepEqual(caches(), [cache]);
});

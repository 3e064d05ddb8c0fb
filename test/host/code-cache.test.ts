// On a copy of the built command, so that its cache can be damaged.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../support/differential';

function installed() {
  const bundles = fs.readdirSync('dist/bundles').filter((name) => name.endsWith('.js'));
  const names = ['cmake-lens.js', ...bundles.map((name) => `bundles/${name}`)];
  const root = scratchFolder(Object.fromEntries(names.map((name) => [name, fs.readFileSync(`dist/${name}`)])));
  const inBundles = (pattern) =>
    fs
      .readdirSync(path.join(root, 'bundles'))
      .filter((name) => pattern.test(name))
      .map((name) => path.join(root, 'bundles', name));
  const run = (...args) =>
    execFileSync(process.execPath, [path.join(root, 'cmake-lens.js'), ...args], { encoding: 'utf8' });
  return {
    bundle: inBundles(/^chunk.*\.js$/).find((file) => fs.readFileSync(file, 'utf8').includes('cmake-lens version')),
    caches: (pattern = /^chunk.*\.cache/) => inBundles(pattern),
    start: () => run('--version'),
    script: (text) => run('-P', path.join(scratchFolder({ 'main.cmake': text }), 'main.cmake')),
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

test('a script loads the file commands only if it uses them, and their cache is accepted too', () => {
  const { caches, script } = installed();
  assert.equal(script('message(STATUS plain)'), '-- plain\n');
  assert.deepEqual(caches(/^commands-.*\.cache/), []);
  const withFiles = 'file(RELATIVE_PATH way /a /a/b)\nmessage(STATUS ${way})';
  assert.equal(script(withFiles), '-- b\n');
  const stamps = () => caches(/^commands-.*\.cache/).map((cache) => fs.statSync(cache).mtimeMs);
  const written = stamps();
  assert.equal(written.length, 1);
  assert.equal(script(withFiles), '-- b\n');
  assert.deepEqual(stamps(), written);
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

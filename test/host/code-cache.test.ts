// On a copy of the built command, so that its cache can be damaged.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { buildSync } from 'esbuild';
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
    bundle: inBundles(/^cli-evaluate\.js$/)[0],
    caches: () => inBundles(/\.cache/),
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

test('the cache of a script is accepted by later scripts, which run under other V8 flags', () => {
  const { caches, script } = installed();
  assert.equal(script('message(STATUS plain)'), '-- plain\n');
  const stamps = () => caches().map((cache) => fs.statSync(cache).mtimeMs);
  const written = stamps();
  assert.equal(written.length, 1);
  const withFiles = 'file(RELATIVE_PATH way /a /a/b)\nmessage(STATUS ${way})';
  for (let run = 0; run < 2; run++) assert.equal(script(withFiles), '-- b\n');
  assert.deepEqual(stamps(), written);
});

test('a process that lives on adds the functions that it has used to the cache', () => {
  const { caches, bundle } = installed();
  const root = path.dirname(path.dirname(bundle));
  buildSync({ entryPoints: ['server/src/host/code-cache.ts'], bundle: true, platform: 'node', outdir: root });
  const functions = Array.from({ length: 100 }, (_, index) => `exports.f${index} = function () { return ${index}; };`);
  const sample = `(function (exports) { ${functions.join('')} })\n// ${'0'.repeat(16)}\n`;
  fs.writeFileSync(path.join(root, 'bundles/sample.js'), sample);
  const sizeAfter = (code) => {
    // Its timers run a hundred times as fast.
    const hurry = 'const wait = setTimeout; setTimeout = (action, ms) => wait(action, ms / 100);';
    const program = `${hurry} const sample = require('./code-cache').loadBundle('sample'); ${code}`;
    execFileSync(process.execPath, ['-e', program], { cwd: root });
    assert.equal(caches().length, 1);
    return fs.statSync(caches()[0]).size;
  };
  const unused = sizeAfter('');
  assert.ok(sizeAfter('Object.values(sample).forEach((call) => call()); setTimeout(() => {}, 15_000);') > unused);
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

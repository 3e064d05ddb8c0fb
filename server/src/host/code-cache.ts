/**
 * Loads one of our bundles with the code that V8 compiled for it on an earlier start. The cache is written beside the
 * bundle on first use, because it fits only the runtime that made it. In a read-only folder we only start more slowly.
 */
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import { endV8StartTuning, restoreV8Defaults, tuneV8ForLargeHeap } from './v8-flags';

/** By this time a server has answered its first requests, so V8 has compiled the functions that those need. */
const WARM_MS = 1000;
/** By this time it has often seen an edit and worked out diagnostics too. */
const IN_USE_MS = 10_000;
/** The build ends each bundle with a hash of this length. V8 itself compares only the length of the source. */
const HASH_LENGTH = 16;
/** A cache is replaced by one that is at least this many times its size. */
const WORTHWHILE_GROWTH = 1.05;

function read(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/**
 * V8 accepts a cache only under the flags that it was saved with, and the next start loads it under the defaults.
 * Undefined if another thread changed the flags meanwhile.
 */
function cacheUnderDefaults(script: Script): Buffer | undefined {
  const { cachedDataVersionTag } = require('node:v8') as typeof import('node:v8');
  restoreV8Defaults();
  const tag = cachedDataVersionTag();
  const data = script.createCachedData();
  return cachedDataVersionTag() === tag ? data : undefined;
}

/** Saves the functions that V8 has compiled so far, unless they are hardly more than the `knownSize` bytes in `file`. */
function save(script: Script, file: string, knownSize: number): void {
  const temporary = `${file}.${Math.random().toString(36).slice(2)}`;
  try {
    // A folder that is read-only fails here, before the costly step.
    writeFileSync(temporary, '');
    const data = cacheUnderDefaults(script);
    if (!data || data.length < knownSize * WORTHWHILE_GROWTH) return;
    writeFileSync(temporary, data);
    renameSync(temporary, file);
  } catch {
    // The next start tries again.
  } finally {
    if (read(temporary)) rmSync(temporary, { force: true });
  }
}

/** Returns the bundle's exports. It runs with the `__filename` and `__dirname` of the launcher that holds this code. */
export function loadBundle(name: string): unknown {
  const filename = `${__dirname}/bundles/${name}.js`;
  // The build writes only ASCII, and decoding it as UTF-8 would add a twentieth to the start of a script.
  const source = readFileSync(filename, 'latin1');
  const hash = source.trimEnd().slice(-HASH_LENGTH);
  // Scripts have a cache of their own, so that they do not load the functions that only a project needs.
  const isScript = process.argv.includes('-P');
  const cache = `${filename}.${hash}-${isScript ? 'script' : 'other'}-${process.versions.v8}-${process.arch}.cache`;
  const cachedData = read(cache);
  const script = new Script(source, { filename, cachedData });
  const cachedSize = cachedData && !script.cachedDataRejected ? cachedData.length : 0;

  const endWarmUp = (): void => {
    process.off('exit', endWarmUp);
    endV8StartTuning();
    if (cachedSize === 0) save(script, cache, 0);
  };
  if (cachedSize === 0) process.on('exit', endWarmUp);
  if (!isScript) {
    setTimeout(endWarmUp, WARM_MS).unref();
    // A server also adds to an existing cache, which may come from a start that had little to do. Its two threads
    // rarely pick the same moment.
    setTimeout(
      () => {
        save(script, cache, cachedSize);
        // One garbage collection under the default flags would let a large heap grow fourfold.
        tuneV8ForLargeHeap();
      },
      IN_USE_MS * (1 + Math.random() / 10),
    ).unref();
  }

  const bundle = { exports: {} };
  script.runInThisContext()(bundle.exports, require, bundle, __filename, __dirname);
  return bundle.exports;
}

/**
 * Loads one of our bundles with the code that V8 compiled for it on an earlier start. The cache is written beside the
 * bundle, on first use, because it fits only the runtime that made it. Where it cannot be, we merely start slower.
 */
import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** By then a server has answered its first requests, so the cache holds the functions that those need. */
const WARM_MS = 1000;
/** The build ends each bundle with a hash of this length. V8 itself compares only the length of the source. */
const HASH_LENGTH = 16;

const loaded = new Map<string, unknown>();
/** Whether a cache is yet to be written. */
let isCold = false;
let isTuned = false;

function read(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

function saveLater(script: Script, file: string): void {
  isCold = true;
  const save = (): void => {
    process.off('exit', save);
    const temporary = `${file}.${Math.random().toString(36).slice(2)}`;
    try {
      // A folder that is read-only fails here, before the costly step.
      writeFileSync(temporary, '');
      writeFileSync(temporary, script.createCachedData());
      renameSync(temporary, file);
    } catch {
      if (read(temporary)) rmSync(temporary, { force: true });
    }
  };
  process.on('exit', save);
  setTimeout(save, WARM_MS).unref();
}

/**
 * A script mostly ends before the engine's large optimizations pay, and its heap is too small to share among threads.
 * A cache fits only the flags that it was made with, so these are not set while one is yet to be written.
 */
function tuneForShortRuns(): void {
  // An engine prints an error for a flag that it does not have.
  if (!/^1[1-3]\./.test(process.versions.v8)) return;
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  setFlagsFromString('--max-inlined-bytecode-size=60');
  setFlagsFromString('--no-parallel-scavenge');
  isTuned = true;
}

function isScript(): boolean {
  return process.argv.includes('-P');
}

/** Bundles name each other by their files. */
function requireFromBundle(id: string): unknown {
  return id.startsWith('./') ? load(id.slice('./'.length, -'.js'.length)) : require(id);
}

/** The bundle is a function of a module's usual variables. It runs as if it were the file that holds this code. */
function load(name: string): unknown {
  if (loaded.has(name)) return loaded.get(name);
  const filename = `${__dirname}/bundles/${name}.js`;
  const source = readFileSync(filename, 'latin1');
  // A cache holds the functions that had run when it was made, and a script should not have to load a project's.
  const use = isTuned ? 'tuned' : isScript() ? 'script' : 'other';
  const hash = source.trimEnd().slice(-HASH_LENGTH);
  const cache = `${filename}.${hash}-${use}-${process.versions.v8}-${process.arch}.cache`;
  const cachedData = read(cache);
  const script = new Script(source, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) saveLater(script, cache);
  const bundle = { exports: {} };
  script.runInThisContext()(bundle.exports, requireFromBundle, bundle, __filename, __dirname);
  loaded.set(name, bundle.exports);
  return bundle.exports;
}

export function loadBundle(name: string): unknown {
  const bundle = load(name);
  if (isScript() && !isCold) tuneForShortRuns();
  return bundle;
}

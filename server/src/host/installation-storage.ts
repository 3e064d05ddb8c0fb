/** Where we keep what we learn about installations and toolchains. Several processes may share the folder. */
import fs = require('node:fs');
import path from 'node:path';
import { load } from './system-calls';

/** A folder of this user's below the temporary folder. Programs are run on the word of its files, so it is private. */
export function defaultStorageDirectory(): string {
  const user = process.getuid?.();
  const directory = path.join(load.os().tmpdir(), user === undefined ? 'cmake-lens' : `cmake-lens-${user}`);
  const stats = fs.lstatSync(directory, { throwIfNoEntry: false }) ?? create(directory);
  const isPrivate = user === undefined || (stats.uid === user && (stats.mode & 0o022) === 0);
  return stats.isDirectory() && isPrivate ? directory : fs.mkdtempSync(`${directory}-`);
}

function create(directory: string): fs.Stats {
  fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
  return fs.lstatSync(directory);
}

/** On Windows, a worker thread's copy of the environment has lost its indifference to case. */
export function inheritedVariable(name: string): string | undefined {
  if (process.platform !== 'win32') return process.env[name];
  return Object.entries(process.env).find(([other]) => other.toUpperCase() === name.toUpperCase())?.[1];
}

/** Undefined if the file is missing or damaged. */
export function readRecord<Content>(file: string): Content | undefined {
  try {
    return (JSON.parse(fs.readFileSync(file, 'utf8')) as Content | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** A reader sees the old content or the new, never a part. */
export function writeAtomically(file: string | Buffer, content: string | Buffer): void {
  const temporary = Buffer.concat([Buffer.from(file), Buffer.from(`.${Math.random().toString(36).slice(2)}.tmp`)]);
  try {
    fs.writeFileSync(temporary, content);
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Changes when the file is replaced. Undefined if it is missing. */
export function stampOf(file: string): string | undefined {
  try {
    // An error for each folder on the PATH would cost milliseconds of every start.
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return stats && `${stats.mtimeMs} ${stats.size} ${stats.ino}`;
  } catch {
    return undefined;
  }
}

/**
 * The stored results of one project or script: a folder with a file for each step. Several processes may use it at
 * once. Failing to read or write it only leaves values unknown.
 */
import fs = require('node:fs');
import path from 'node:path';
import { defaultStorageDirectory, stampOf } from '../installation-storage';
import { orUndefined } from '../system-calls';
import { digestOf, type StepRecord } from './record';

const FORMAT = 'cmake-lens-results 1';
const RECORD_NAME = /^[0-9a-f]{32}$/;
const HEADER = /^(cmake-lens-results \d+) ([0-9a-f]{32})\n/;

export const LARGEST_RECORD = 24 << 20;
/** For all projects together. */
const STORAGE_LIMIT = 256 << 20;

/** A native path. */
function resultsFolder(storageDirectory: string): string {
  return path.join(storageDirectory || defaultStorageDirectory(), 'results');
}

function namesIn(folder: string): string[] {
  return orUndefined(() => fs.readdirSync(folder)) ?? [];
}

function remove(file: string): void {
  orUndefined(() => fs.rmSync(file, { recursive: true, force: true }));
}

/** A record as one version of its file has it. */
export interface Stored {
  readonly record: StepRecord;
  /** It changes with the record. */
  readonly checksum: string;
}

export class ResultStore {
  private readonly allResults: string;
  private ownFolder: string | undefined = undefined;
  private stamp: string | undefined = undefined;
  private keys = new Set<string>();
  private readonly loaded = new Map<string, Stored & { readonly stamp: string | undefined }>();

  constructor(
    readonly storageDirectory: string,
    /** The project's source folder, or the script. It and `build` are in bytes. */
    private readonly root: string,
    private readonly build: string,
  ) {
    this.allResults = resultsFolder(storageDirectory);
    this.refresh();
  }

  /** It is worked out late, so that a start without any results does not load the library for digests. */
  private get folder(): string {
    return (this.ownFolder ??= path.join(this.allResults, digestOf(`${this.root}\0${this.build}`)));
  }

  get isEmpty(): boolean {
    return this.keys.size === 0;
  }

  /** Takes in what other processes have changed, and returns whether there was anything. */
  refresh(distrustsStamp = false): boolean {
    const stamp = fs.existsSync(this.allResults) ? stampOf(this.folder) : undefined;
    if (stamp === this.stamp && !distrustsStamp) return false;
    this.stamp = stamp;
    this.keys = new Set(stamp === undefined ? [] : namesIn(this.folder).filter((name) => RECORD_NAME.test(name)));
    for (const [key, loaded] of this.loaded) if (stampOf(this.fileOf(key)) !== loaded.stamp) this.loaded.delete(key);
    return true;
  }

  /** A damaged record is removed. One of another version of the format is left for the release that wrote it. */
  find(key: string): Stored | undefined {
    if (!this.keys.has(key)) return undefined;
    if (this.loaded.has(key)) return this.loaded.get(key);
    const file = this.fileOf(key);
    const stamp = stampOf(file);
    const text = orUndefined(() => fs.readFileSync(file, 'latin1')) ?? '';
    const [header = '', format = FORMAT, checksum] = HEADER.exec(text) ?? [];
    const body = text.slice(header.length);
    if (format === FORMAT && checksum === digestOf(key + body)) {
      this.loaded.set(key, { record: JSON.parse(body) as StepRecord, checksum, stamp });
      return this.loaded.get(key);
    }
    if (format === FORMAT) remove(file);
    this.keys.delete(key);
    return undefined;
  }

  /** Undefined, or a record that is too large, removes the one that is there. */
  put(key: string, record: StepRecord | undefined): void {
    const file = this.fileOf(key);
    const body = record && JSON.stringify(record);
    this.loaded.delete(key);
    this.keys.delete(key);
    if (body === undefined || body.length > LARGEST_RECORD) return remove(file);
    const temporary = `${file}.${Math.random().toString(36).slice(2)}.tmp`;
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(temporary, `${FORMAT} ${digestOf(key + body)}\n${body}`, { encoding: 'latin1', mode: 0o600 });
      fs.renameSync(temporary, file);
      this.keys.add(key);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === undefined) throw error;
      remove(temporary);
    }
  }

  private fileOf(key: string): string {
    return path.join(this.folder, key);
  }
}

/** Removes the oldest records of any project until the rest are within the limit. */
export function pruneResults(storageDirectory: string, limit = STORAGE_LIMIT): void {
  const all = resultsFolder(storageDirectory);
  const folders = namesIn(all).map((name) => path.join(all, name));
  const files = folders
    .flatMap((folder) => namesIn(folder).map((name) => path.join(folder, name)))
    .flatMap((file) => orUndefined(() => ({ file, stats: fs.statSync(file) })) ?? [])
    .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
  let total = 0;
  for (const { file, stats } of files) if ((total += stats.size) > limit) remove(file);
  for (const folder of total > limit ? folders : []) orUndefined(() => fs.rmdirSync(folder));
}

/** Removes the results of every project, and returns how many records there were. Throws if the system refuses. */
export function forgetResults(storageDirectory: string): number {
  const all = resultsFolder(storageDirectory);
  const count = namesIn(all).reduce((sum, name) => sum + namesIn(path.join(all, name)).length, 0);
  fs.rmSync(all, { recursive: true, force: true, maxRetries: 3 });
  return count;
}

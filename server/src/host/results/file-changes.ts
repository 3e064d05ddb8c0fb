/** Finds what a step did to files, by comparing the disk before and after it. Paths are in bytes. */
import type { Stats } from 'node:fs';
import { fileNameOf, isInside, joinPath } from '../../interpreter/paths';
import * as disk from '../disk';
import { orUndefined } from '../system-calls';
import type { FileChange } from './record';

/** Below each watched path. It is less than analysis lets one command make. */
const MOST_ENTRIES = 15_000;
const LARGEST_KEPT_FILE = 2 << 20;
/** For one step. Written as JSON, it must still fit a record. */
const KEPT_BYTES = 8 << 20;
const LIST_FILE = /\/CMakeLists\.txt$|\.(?:cmake|in)$/;

export interface Snapshot {
  /** A folder comes before what is in it. */
  readonly entries: ReadonlyMap<string, Stats>;
  /** The watched folders that hold too much to be listed. */
  readonly unlisted: readonly string[];
}

/** What is in a Git repository's own folder, and in `skipped`, is not looked at. */
export function snapshotOf(
  watched: readonly string[],
  tooFull: ReadonlySet<string>,
  skipped: string | undefined,
): Snapshot {
  const entries = new Map<string, Stats>();
  const unlisted: string[] = [];
  for (const top of watched) {
    const found = new Map<string, Stats>();
    const paths = entries.has(top) || tooFull.has(top) ? [] : [top];
    for (const path of paths) {
      const stats = path === skipped ? undefined : disk.linkStatOf(path);
      if (stats) found.set(path, stats);
      if (!stats?.isDirectory() || fileNameOf(path) === '.git') continue;
      for (const name of disk.readDirectory(path)) paths.push(joinPath(path, name));
      if (paths.length > MOST_ENTRIES) break;
    }
    if (paths.length > MOST_ENTRIES || tooFull.has(top)) unlisted.push(top);
    else for (const [path, stats] of found) entries.set(path, stats);
  }
  return { entries, unlisted };
}

function isUnchanged(before: Stats | undefined, after: Stats): boolean {
  if (after.isDirectory()) return before?.isDirectory() === true;
  return (['ino', 'size', 'mtimeMs', 'ctimeMs'] as const).every((field) => before?.[field] === after[field]);
}

/** List files come first and then the smallest, since those are what a project reads. */
function contentsOf(files: ReadonlyArray<readonly [string, Stats]>): Map<string, string | undefined> {
  const rank = ([path, { size }]: readonly [string, Stats]): number => (LIST_FILE.test(path) ? 0 : KEPT_BYTES) + size;
  const contents = new Map<string, string | undefined>();
  let left = KEPT_BYTES;
  for (const [path, { size }] of files.toSorted((a, b) => rank(a) - rank(b))) {
    const content = size <= LARGEST_KEPT_FILE && size <= left ? orUndefined(() => disk.readFile(path)) : undefined;
    const cost = content === undefined ? Infinity : JSON.stringify(content).length;
    if (cost > left) continue;
    left -= cost;
    contents.set(path, content);
  }
  return contents;
}

export function changesBetween(before: Snapshot, after: Snapshot): FileChange[] {
  const unlisted = [...new Set([...before.unlisted, ...after.unlisted])];
  const changed = [...after.entries].filter(
    ([path, stats]) =>
      !isUnchanged(before.entries.get(path), stats) &&
      (before.entries.has(path) || !before.unlisted.some((top) => isInside(path, top))),
  );
  const removed = [...before.entries.keys()].filter((path) => !after.entries.has(path) && !disk.linkStatOf(path));
  const contents = contentsOf(changed.filter(([, stats]) => stats.isFile()));
  return [
    ...unlisted.map((path): FileChange => ({ path, kind: 'unlisted' })),
    ...removed.map((path): FileChange => ({ path, kind: 'removed' })),
    ...changed.flatMap(([path, stats]): FileChange[] => {
      if (stats.isFile()) return [{ path, kind: 'file', mode: stats.mode & 0o7777, content: contents.get(path) }];
      if (stats.isSymbolicLink()) return [{ path, kind: 'link', target: orUndefined(() => disk.readLink(path)) ?? '' }];
      if (!stats.isDirectory()) return [];
      const made: FileChange = { path, kind: 'directory' };
      return fileNameOf(path) === '.git' ? [made, { path, kind: 'unlisted' }] : [made];
    }),
  ];
}

/** Reading the real disk, for a run and for the sandbox's view of it. */
import fs = require('node:fs');
import type { ByteRange, FileKind } from '../interpreter/host';
import { pathStyle } from '../interpreter/path-style';
import { directoryOf, fileNameOf, toForwardSlashes } from '../interpreter/paths';
import { native, orHostError, orUndefined } from './system-calls';

const ACCESS = { read: fs.constants.R_OK, write: fs.constants.W_OK, execute: fs.constants.X_OK };
export type AccessMode = keyof typeof ACCESS;
export type EntryKind = FileKind | 'link';

export const platform = process.platform;

const CHUNK = 1 << 16;

export function statOf(path: string): fs.Stats | undefined {
  return orUndefined(() => fs.statSync(native(path), { throwIfNoEntry: false }));
}

export function linkStatOf(path: string): fs.Stats | undefined {
  return orUndefined(() => fs.lstatSync(native(path), { throwIfNoEntry: false }));
}

export function kindFrom(stats: fs.Stats | fs.Dirent): FileKind {
  return stats.isFile() ? 'file' : stats.isDirectory() ? 'directory' : 'other';
}

export function entryKindFrom(stats: fs.Stats | fs.Dirent): EntryKind {
  return stats.isSymbolicLink() ? 'link' : kindFrom(stats);
}

/** Sorted by name. Empty if the directory cannot be read. */
export function listEntries(path: string): Map<string, EntryKind> {
  const entries = orUndefined(() => fs.readdirSync(native(path), { encoding: 'latin1', withFileTypes: true })) ?? [];
  return new Map(entries.sort((a, b) => (a.name < b.name ? -1 : 1)).map((entry) => [entry.name, entryKindFrom(entry)]));
}

export function canAccess(path: string, mode: AccessMode): boolean {
  const file = native(path);
  // Many paths that scripts ask about are missing, and an error costs several times as much as a second call.
  return fs.existsSync(file) && (orUndefined(() => (fs.accessSync(file, ACCESS[mode]), true)) ?? false);
}

export function realPath(path: string): string {
  return toForwardSlashes(orUndefined(() => fs.realpathSync.native(native(path), 'latin1')) ?? path);
}

export function actualCase(path: string): string {
  const style = pathStyle({ platform });
  return style.respell(path, (part) => {
    const stats = linkStatOf(part);
    if (!stats) return undefined;
    // Asking for the real path is quicker than listing a large folder, but it would follow a link.
    const names = stats.isSymbolicLink() ? readDirectory(directoryOf(part)) : [fileNameOf(realPath(part))];
    const key = style.keyOf(fileNameOf(part));
    return names.find((name) => style.keyOf(name) === key);
  });
}

export function readDirectory(path: string): string[] {
  return orUndefined(() => fs.readdirSync(native(path), 'latin1').sort()) ?? [];
}

export function readLink(path: string): string {
  return orHostError(() => fs.readlinkSync(native(path), 'latin1'));
}

export function readFile(path: string, range?: ByteRange): string {
  return orHostError(() => (range ? readRange(path, range) : fs.readFileSync(native(path), 'latin1')));
}

function readRange(path: string, { offset, length }: ByteRange): string {
  const descriptor = fs.openSync(native(path), 'r');
  try {
    const buffer = Buffer.allocUnsafe(CHUNK);
    let text = '';
    while (text.length < length) {
      // A pipe has no positions.
      const position = offset > 0 ? offset + text.length : null;
      const count = fs.readSync(descriptor, buffer, 0, Math.min(CHUNK, length - text.length), position);
      if (count === 0) break;
      text += buffer.toString('latin1', 0, count);
    }
    return text;
  } finally {
    fs.closeSync(descriptor);
  }
}

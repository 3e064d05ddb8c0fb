/** What the settings files in a project's folders have in common. Paths are in bytes. */
import { directoryOf } from '../interpreter/paths';

/** Gives a file's bytes, or undefined if it cannot be read. */
export type ReadFile = (path: string) => string | undefined;

/** The nearest first. */
export function foldersAbove(file: string): string[] {
  const folders: string[] = [];
  for (let at = file; directoryOf(at) !== at && directoryOf(at) !== '';) folders.push((at = directoryOf(at)));
  return folders;
}

/** Both are in Unicode, with forward slashes. */
export function matchesGlob(relativePath: string, pattern: string): boolean {
  // Loaded here, to keep it out of the server's start.
  const { minimatch } = require('minimatch') as typeof import('minimatch');
  return minimatch(relativePath, pattern, { dot: true, nocomment: true, nonegate: true, noext: true });
}

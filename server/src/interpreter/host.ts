/**
 * The interpreter's only way to the outside. Paths are absolute, with forward slashes, and every string is in bytes.
 * In the sandbox any of these may throw `Undecided`.
 */

/** A failed system call. `message` is C's text for it, such as "No such file or directory". */
export class HostError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export type FileKind = 'file' | 'directory' | 'other';

export interface Host {
  readonly platform: NodeJS.Platform;
  readonly workingDirectory: string;
  /** The environment that the process started with. */
  readonly environment: ReadonlyMap<string, string>;

  /** Follows links. Undefined if there is nothing at the path. */
  kindOf(path: string): FileKind | undefined;
  isLink(path: string): boolean;
  canAccess(path: string, mode: 'read' | 'write' | 'execute'): boolean;
  /** In milliseconds since 1970. Undefined if there is nothing at the path. */
  modifiedTime(path: string): number | undefined;
  /** The path with its links resolved, or as it is if it leads nowhere. */
  realPath(path: string): string;
  /** The names in a directory, sorted. Empty if it cannot be read. */
  readDirectory(path: string): string[];
  /** Throws `HostError`, as do the ones below. */
  readFile(path: string): string;
  writeFile(path: string, content: string): void;
  /** With its parents. It may exist already. */
  makeDirectory(path: string): void;
}

/** The rules for paths that differ between systems. They come from a host's platform, never from this process's. */
import { fromBytes, isAscii, toBytes } from './bytes';
import type { Host } from './host';
import { directoryOf, fileNameOf, isAbsolute, joinPath } from './paths';

export class PathStyle {
  constructor(
    readonly isWindows: boolean,
    /** Whether its file systems usually take names that differ only in letter case for one name. */
    readonly ignoresCase: boolean,
  ) {}

  /** On Windows, CMake also takes `\\name` and `c:name` as they are, and `~` is an ordinary letter. */
  isAbsolute(path: string): boolean {
    return this.isWindows ? /^(?:[/\\]|.:)/.test(path) : isAbsolute(path);
  }

  /** The same text for all spellings of a name or path that the file system takes for one. */
  keyOf(path: string): string {
    if (!this.ignoresCase) return path;
    if (isAscii(path)) return path.toLowerCase();
    // macOS also takes a letter with an accent for the same letter followed by a combining accent.
    return toBytes((this.isWindows ? fromBytes(path) : fromBytes(path).normalize()).toLowerCase());
  }

  /**
   * A collapsed path with an upper-case drive letter, and each name as its folder lists it. `listedName` gives the
   * last name of a path in that form, or undefined if nothing is there.
   */
  respell(path: string, listedName: (path: string) => string | undefined): string {
    if (!this.ignoresCase) return path;
    const parent = directoryOf(path);
    const isRoot = parent === '' || parent === path || (this.isWindows && /^\/\/[^/]+(?:\/[^/]+)?$/.test(path));
    if (isRoot) return this.isWindows ? path.replace(/^[a-z]:/, (drive) => drive.toUpperCase()) : path;
    const name = fileNameOf(path);
    const isName = name !== '' && name !== '.' && name !== '..';
    return joinPath(this.respell(parent, listedName), (isName && listedName(path)) || name);
  }
}

const WINDOWS = new PathStyle(true, true);
const MACOS = new PathStyle(false, true);
const POSIX = new PathStyle(false, false);

export function pathStyle({ platform }: Pick<Host, 'platform'>): PathStyle {
  return platform === 'win32' ? WINDOWS : platform === 'darwin' ? MACOS : POSIX;
}

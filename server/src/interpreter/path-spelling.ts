/** Which spelling of a path is used where the file system ignores letter case: by CMake, and as a file's identity. */
import type { Host } from './host';
import type { Interpreter } from './interpreter';
import { collapsePath, directoryOf, fileNameOf, joinPath } from './paths';
import { RecordedMap } from './recorded';

/** For the results that CMake on Windows gives in the disk's letter case, such as that of `find_program()`. */
export function inDiskCase(host: Pick<Host, 'platform' | 'actualCase'>, path: string): string {
  return host.platform === 'win32' ? host.actualCase(path) : path;
}

/** The full form of a path that a project names. Before 4.0, CMake on Windows gave it the disk's letter case. */
export function projectPath(cmake: Interpreter, path: string, base: string): string {
  const full = collapsePath(path, base);
  return cmake.host.platform === 'win32' && !cmake.isAtLeast('4.0') ? cmake.host.actualCase(full) : full;
}

const LIST_FILE_NAME = 'CMakeLists.txt';

/**
 * The one path by which analysis knows a file or folder, however it was spelt. It has the disk's letter case, except
 * that a directory's list file is always named `CMakeLists.txt`. Links are not followed.
 */
export function fileIdentity(host: Pick<Host, 'actualCase'>, path: string): string {
  const actual = host.actualCase(path);
  const name = fileNameOf(actual);
  if (name === LIST_FILE_NAME || name.toLowerCase() !== LIST_FILE_NAME.toLowerCase()) return actual;
  const usual = joinPath(directoryOf(actual), LIST_FILE_NAME);
  return host.actualCase(usual) === actual ? usual : actual;
}

/** How the project last wrote the path of each list file, where that is not the file's identity. */
export class WrittenPaths {
  private readonly byIdentity: RecordedMap<string, string>;

  constructor(private readonly cmake: Interpreter) {
    this.byIdentity = new RecordedMap(cmake);
  }

  /** Returns the file's identity. */
  note(written: string): string {
    const identity = fileIdentity(this.cmake.host, written);
    if (this.of(identity) !== written) this.byIdentity.set(identity, written);
    return identity;
  }

  of(identity: string): string {
    return this.byIdentity.get(identity) ?? identity;
  }
}

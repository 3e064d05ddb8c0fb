/** Where a relative path leads. CMake leaves `..` to the system here, so nothing is collapsed. */
import type { Interpreter } from '../../interpreter/interpreter';
import { pathStyle } from '../../interpreter/path-style';
import { collapsePath, isInside } from '../../interpreter/paths';

export function inSource(cmake: Interpreter, path: string): string {
  return pathStyle(cmake.host).isAbsolute(path) ? path : `${cmake.directory.source}/${path}`;
}

export function inBinary(cmake: Interpreter, path: string): string {
  return pathStyle(cmake.host).isAbsolute(path) ? path : `${cmake.directory.binary}/${path}`;
}

/** An empty path stays empty, and so leads nowhere. */
export function inWorkingDirectory(cmake: Interpreter, path: string): string {
  return path === '' || pathStyle(cmake.host).isAbsolute(path) ? path : `${cmake.host.workingDirectory}/${path}`;
}

/** Whether CMAKE_DISABLE_SOURCE_CHANGES lets a command write there. */
export function mayWrite(cmake: Interpreter, path: string): boolean {
  if (!cmake.isOn('CMAKE_DISABLE_SOURCE_CHANGES')) return true;
  const { source, binary } = cmake.topDirectory;
  if (source === binary) return !cmake.isOn('CMAKE_DISABLE_IN_SOURCE_BUILD');
  const full = collapsePath(path, cmake.host.workingDirectory);
  return !isInside(full, source) || isInside(full, binary);
}

import type { Interpreter } from '../../interpreter/interpreter';
import { compareVersions } from '../../interpreter/values';

/** Whether the CMake in use is that release or a later one. */
export function isAtLeast(cmake: Interpreter, release: string): boolean {
  return compareVersions(cmake.installation.version, release) >= 0;
}

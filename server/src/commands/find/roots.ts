/** What a search does to its directories for cross-compiling: it ignores some, and moves others under new roots. */
import type { Interpreter } from '../../interpreter/interpreter';
import { isInside, joinPath, toForwardSlashes } from '../../interpreter/paths';
import { listIn } from './locations';
import type { RootMode } from './options';

export const ROOT_VARIABLES = ['CMAKE_FIND_ROOT_PATH', 'CMAKE_SYSROOT_COMPILE', 'CMAKE_SYSROOT_LINK', 'CMAKE_SYSROOT'];

export function ignoredPaths(cmake: Interpreter): string[] {
  return [...listIn(cmake, 'CMAKE_SYSTEM_IGNORE_PATH'), ...listIn(cmake, 'CMAKE_IGNORE_PATH')].map(toForwardSlashes);
}

export function ignoredPrefixes(cmake: Interpreter): string[] {
  const prefixes = [...listIn(cmake, 'CMAKE_SYSTEM_IGNORE_PREFIX_PATH'), ...listIn(cmake, 'CMAKE_IGNORE_PREFIX_PATH')];
  return prefixes.map(toForwardSlashes);
}

export type Reroot = (paths: readonly string[]) => string[];

/** Undefined where paths stay as they are. `kind` ends the name of CMAKE_FIND_ROOT_PATH_MODE_<kind>. */
export function rerooting(cmake: Interpreter, kind: string, givenMode: RootMode | undefined): Reroot | undefined {
  const mode = givenMode ?? cmake.get(`CMAKE_FIND_ROOT_PATH_MODE_${kind}`);
  if (mode === 'NEVER') return undefined;
  const roots = ROOT_VARIABLES.flatMap((variable) => listIn(cmake, variable)).map(toForwardSlashes);
  if (roots.length === 0) return undefined;
  const staging = cmake.get('CMAKE_STAGING_PREFIX');
  const isBelow = (path: string, directory: string): boolean =>
    isInside(path, directory) || isInside(cmake.host.realPath(path), cmake.host.realPath(directory));
  const underRoot = (path: string, root: string): string =>
    isBelow(path, root) || (staging && isBelow(path, staging))
      ? path
      : joinPath(root, path.replace(/^(?:\w:)?\/+/, ''));
  return (paths) => {
    const rooted = roots.flatMap((root) => paths.map((path) => underRoot(path, root)));
    return mode === 'ONLY' ? rooted : [...rooted, ...paths];
  };
}

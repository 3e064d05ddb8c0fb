/** Reads the lists of directories that searches start from: variables, the environment and a command's own paths. */
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { inDiskCase, projectPath } from '../../interpreter/path-spelling';
import { collapsePath, joinPath, toForwardSlashes } from '../../interpreter/paths';
import { isOn } from '../../interpreter/values';
import type { SearchOptions } from './options';
import { expandRegistryQueries } from './windows-registry';

export function listIn(cmake: Interpreter, variable: string): string[] {
  return expandList(cmake.get(variable) ?? '');
}

/** The absolute path, in which a leading `~` is the home directory. */
export function fullPath(cmake: Interpreter, path: string, base: string): string {
  const home = path === '~' || path.startsWith('~/') ? cmake.environment.get('HOME') : undefined;
  return projectPath(cmake, home ? home + path.slice(1) : path, base);
}

/** Only a relative `<PackageName>_ROOT` leaves a search with paths that start at the working directory. */
export function onDisk(cmake: Interpreter, path: string): string {
  return path[0] === '/' ? path : collapsePath(path, cmake.host.workingDirectory);
}

/** Relative paths start at the current source directory. */
export function pathsInVariable(cmake: Interpreter, variable: string): string[] {
  return listIn(cmake, variable).map((path) => fullPath(cmake, path, cmake.directory.source));
}

export function entriesInEnvironment(cmake: Interpreter, variable: string): string[] {
  return splitEntries(cmake, cmake.known(cmake.environment.referenced(variable)) ?? '');
}

/** The entries of a value like PATH's as they are written, with forward slashes. */
export function splitEntries(cmake: Interpreter, value: string): string[] {
  const entries = value.split(cmake.host.platform === 'win32' ? ';' : ':');
  if (entries.at(-1) === '') entries.pop();
  return entries.map(toForwardSlashes);
}

/** Relative paths start at the working directory. */
export function pathsInEnvironment(cmake: Interpreter, variable: string): string[] {
  return entriesInEnvironment(cmake, variable).map((path) =>
    inDiskCase(cmake.host, fullPath(cmake, path, cmake.host.workingDirectory)),
  );
}

/** The prefixes that the directories in PATH belong to. */
export function prefixesInPath(cmake: Interpreter): string[] {
  return pathsInEnvironment(cmake, 'PATH').map((path) => path.replace(/\/s?bin$/, '') || '/');
}

/** HINTS or PATHS, which may query the registry, and in which a `*` after a slash stands for each subdirectory. */
export function givenPaths(cmake: Interpreter, paths: readonly string[], registryView: string): string[] {
  return paths
    .flatMap((path) => expandRegistryQueries(cmake, path, registryView))
    .flatMap((path) => expandStars(cmake, path))
    .map((path) => fullPath(cmake, path, cmake.directory.source));
}

function expandStars(cmake: Interpreter, path: string): string[] {
  const star = path.indexOf('/*');
  if (star < 0) return [path];
  const parent = collapsePath(path.slice(0, star + 1), cmake.host.workingDirectory);
  return cmake.host
    .readDirectory(parent)
    .map((name) => joinPath(parent, name))
    .filter((child) => isDirectory(cmake, child))
    .flatMap((child) => expandStars(cmake, child + path.slice(star + 2)));
}

/** CMAKE_SYSTEM_PREFIX_PATH, with the install and staging prefixes put in or taken out as the search wants. */
export function systemPrefixes(cmake: Interpreter, options: SearchOptions): string[] {
  const prefixes = listIn(cmake, 'CMAKE_SYSTEM_PREFIX_PATH');
  const listed = !cmake.isOn('CMAKE_FIND_NO_INSTALL_PREFIX');
  const wanted = options.uses('CMAKE_FIND_USE_INSTALL_PREFIX');
  if (listed && !wanted) {
    removeRecordedPrefix(cmake, prefixes, 'INSTALL');
    removeRecordedPrefix(cmake, prefixes, 'STAGING');
  } else if (!listed && wanted && cmake.get('CMAKE_FIND_USE_INSTALL_PREFIX') !== undefined) {
    prefixes.unshift(...listIn(cmake, 'CMAKE_INSTALL_PREFIX'), ...listIn(cmake, 'CMAKE_STAGING_PREFIX'));
  }
  return prefixes.map((path) => fullPath(cmake, path, cmake.directory.source));
}

/** The platform files record which occurrence they added, since `/usr/local` may be in the list for its own sake. */
function removeRecordedPrefix(cmake: Interpreter, prefixes: string[], kind: string): void {
  const value = cmake.get(`_CMAKE_SYSTEM_PREFIX_PATH_${kind}_PREFIX_VALUE`);
  let remaining = Number(cmake.get(`_CMAKE_SYSTEM_PREFIX_PATH_${kind}_PREFIX_COUNT`));
  const index = prefixes.findIndex((prefix) => prefix === value && --remaining === 0);
  if (index >= 0) prefixes.splice(index, 1);
}

/** The names of the multiarch subdirectories of `lib` and `include`. */
export function architectures(cmake: Interpreter): string[] {
  const architecture = cmake.get('CMAKE_LIBRARY_ARCHITECTURE');
  if (!architecture) return [];
  const withoutVendor = architecture.replace('-unknown-', '-');
  return withoutVendor === architecture ? [architecture] : [withoutVendor, architecture];
}

export function isDirectory(cmake: Interpreter, path: string): boolean {
  return cmake.host.kindOf(onDisk(cmake, path)) === 'directory';
}

/** Whether there is something at the path that is no directory. */
export function isFile(cmake: Interpreter, path: string): boolean {
  const kind = cmake.host.kindOf(onDisk(cmake, path));
  return kind !== undefined && kind !== 'directory';
}

/** What the platform appends to `lib` for the target's word size, such as `64`. */
export function librarySuffixes(cmake: Interpreter): string[] {
  const uses = (suffix: string): boolean => isOn(cmake.globalProperties.get(`FIND_LIBRARY_USE_LIB${suffix}_PATHS`));
  const isX32 = (): boolean => cmake.get('CMAKE_INTERNAL_PLATFORM_ABI') === 'ELF X32';
  const suffixes: string[] = [];
  if (uses('32') && cmake.get('CMAKE_SIZEOF_VOID_P') === '4' && !isX32()) suffixes.push('32');
  if (uses('64') && cmake.get('CMAKE_SIZEOF_VOID_P') === '8') suffixes.push('64');
  if (uses('X32') && isX32()) suffixes.push('x32');
  return suffixes;
}

/** The `lib64` and similar directories that `find_library()` searches beside the usual ones. */
import type { Interpreter } from '../../../interpreter/interpreter';
import { joinPath } from '../../../interpreter/paths';
import { isDirectory, librarySuffixes, onDisk } from '../locations';
import type { DirectoryList } from './directories';
import type { ItemSearch } from './search';

/** The directory with each of its `lib` components replaced by `lib<suffix>` or kept, and with `<suffix>` appended. */
function variants(cmake: Interpreter, directory: string, suffix: string, from = 0, isNew = true): string[] {
  const realPath = (path: string): string => cmake.host.realPath(onDisk(cmake, path.replace(/(?<=.)\/$/, '')));
  const hasOwnVariant = (path: string): boolean =>
    isDirectory(cmake, path + suffix) && realPath(path + suffix) !== realPath(path);
  const found: string[] = [];
  const at = directory.indexOf('lib/', from);
  if (at >= 0) {
    const lib = directory.slice(0, at + 'lib'.length);
    const rest = directory.slice(lib.length);
    if (hasOwnVariant(lib)) found.push(...variants(cmake, lib + suffix + rest, suffix, lib.length + suffix.length));
    if (isDirectory(cmake, lib)) found.push(...variants(cmake, directory, suffix, lib.length, false));
  }
  if (isNew && isDirectory(cmake, directory)) {
    if (hasOwnVariant(directory)) found.push(`${directory}${suffix}/`);
    found.push(directory);
  }
  return found;
}

function logVariants({ cmake, request }: ItemSearch, original: string, added: string[], suffix: string): void {
  const log = (text: string): void =>
    cmake.report('debug-log', `find_library(${request.variable}) ${text} '${suffix}'`);
  for (const path of added) log(`added replacement path ${path} to PATH_SUFFIXES for architecture suffix`);
  log(`removed original suffix ${original} from PATH_SUFFIXES while adding architecture paths for suffix`);
}

export function libraryDirectories(search: ItemSearch): DirectoryList {
  const { cmake } = search;
  const suffix = cmake.get('CMAKE_FIND_LIBRARY_CUSTOM_LIB_SUFFIX') ?? librarySuffixes(cmake)[0];
  if (suffix === undefined) return search.directories();
  const withVariants = (path: string): string[] => {
    const original = joinPath(path, '');
    const added = variants(cmake, original, suffix);
    if (search.considered) logVariants(search, original, added, suffix);
    return added;
  };
  const directories = search.directories(true);
  directories.replaceAll((all) => all.flatMap(withVariants));
  return directories;
}

/** How `find_path()` and `find_file()` recognize a file. */
import { collapsePath } from '../../../interpreter/paths';
import { firstOf } from '../first';
import { onDisk } from '../locations';
import { bundleOrder, inBundleOrder } from '../options';
import type { Layout } from './directories';
import type { ItemKind, ItemSearch } from './search';

/** The command's result for a file that it found, and the directory that stands for it. */
type Pick = (file: string, directory: string) => string;

function probe(search: ItemSearch, file: string, result: string): string | undefined {
  if (search.cmake.host.kindOf(onDisk(search.cmake, file)) !== undefined && search.validates(result)) return result;
  search.considered?.push(file);
  return undefined;
}

/** `A/b.h` may be `A.framework/Headers/b.h`, and any name may be in the headers of any framework. */
function probeFrameworks(search: ItemSearch, directory: string, name: string, pick: Pick): string | undefined {
  const slash = name.indexOf('/');
  if (slash > 0) {
    const framework = `${directory}${name.slice(0, slash)}.framework`;
    const file = `${framework}/Headers${name.slice(slash)}`;
    const found = probe(search, file, pick(file, framework));
    if (found !== undefined) return found;
  }
  const { host } = search.cmake;
  const parent = onDisk(search.cmake, directory);
  return firstOf(host.readDirectory(parent), (entry) => {
    if (!entry.endsWith('.framework')) return undefined;
    const headers = collapsePath(`${entry}/Headers`, parent);
    const file = collapsePath(name, headers);
    const result = pick(file, `${headers}/`);
    return host.kindOf(file) !== undefined && search.validates(result) ? result : undefined;
  });
}

function find(search: ItemSearch, pick: Pick): string | undefined {
  const directories = search.directories();
  return inBundleOrder(
    bundleOrder(search.cmake, 'FRAMEWORK'),
    () => search.eachCandidate(directories, (directory, name) => probeFrameworks(search, directory, name, pick)),
    () =>
      search.eachCandidate(directories, (directory, name) => {
        const file = directory + name;
        return probe(search, file, pick(file, directory));
      }),
  );
}

const layout: Layout = { name: 'INCLUDE', subdirectory: 'include', bundle: 'FRAMEWORK', environment: 'INCLUDE' };

export const PATH: ItemKind = {
  command: 'find_path',
  layout,
  cacheType: 'PATH',
  noun: 'file',
  find: (search) => find(search, (_file, directory) => directory),
};

export const FILE: ItemKind = {
  command: 'find_file',
  layout,
  cacheType: 'FILEPATH',
  noun: 'file',
  find: (search) => find(search, (file) => file),
};

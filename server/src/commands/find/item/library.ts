/** How `find_library()` recognizes a library. */
import { lowerCase } from '../../../interpreter/bytes';
import type { Interpreter } from '../../../interpreter/interpreter';
import { splitList } from '../../../interpreter/lists';
import { collapsePath, joinPath } from '../../../interpreter/paths';
import { compareVersions, isOn } from '../../../interpreter/values';
import { isAtLeast } from '../../../project/modules';
import { firstOf } from '../first';
import { isDirectory, isFile, librarySuffixes } from '../locations';
import { bundleOrder, inBundleOrder } from '../options';
import type { ItemKind, ItemSearch } from './search';

/** What stands in for CMAKE_FIND_LIBRARY_PREFIXES and CMAKE_FIND_LIBRARY_SUFFIXES before `project()` sets them. */
const DEFAULT_AFFIXES: Partial<Record<NodeJS.Platform, readonly [string, string]>> = {
  win32: [';lib', '.lib;.dll.a;.a'],
  darwin: ['lib', '.tbd;.dylib;.so;.a'],
};

function affixes(list: string): string[] {
  return list === '' ? [''] : splitList(list);
}

class LibraryProbe {
  private readonly prefixes: readonly string[];
  private readonly suffixes: readonly string[];
  private readonly ignoresCase: boolean;
  /** OpenBSD's `libx.so.1.2` has no link without the version. */
  private readonly versioned: boolean;

  constructor(private readonly search: ItemSearch) {
    const { cmake } = search;
    const { platform } = cmake.host;
    const [prefixes, suffixes] = DEFAULT_AFFIXES[platform] ?? ['lib', '.so;.a'];
    this.prefixes = affixes(cmake.get('CMAKE_FIND_LIBRARY_PREFIXES') ?? prefixes);
    this.suffixes = affixes(cmake.get('CMAKE_FIND_LIBRARY_SUFFIXES') ?? suffixes);
    this.ignoresCase = platform === 'win32' || platform === 'darwin';
    this.versioned = isOn(cmake.globalProperties.get('FIND_LIBRARY_USE_OPENBSD_VERSIONING'));
  }

  probe(directory: string, name: string): string | undefined {
    const found = (this.hasSuffix(name) ? this.accept(directory, name) : undefined) ?? this.decorated(directory, name);
    if (found === undefined) this.search.considered?.push(this.describe(directory, name));
    return found;
  }

  /** The regular expression that the debug log shows. */
  private describe(directory: string, name: string): string {
    const isRecent = isAtLeast(this.search.cmake, '4.1');
    const group = (alternatives: readonly string[]): string => {
      const pattern = alternatives.map((text) => text.replace(/[[\]\\.*+?^$()-]/g, '\\$&')).join('|');
      return isRecent && alternatives.length === 1 ? pattern : `(${pattern})`;
    };
    return `${directory}${isRecent ? '/' : ''}${group(this.prefixes)}${name}${group(this.suffixes)}`;
  }

  private hasSuffix(name: string): boolean {
    return this.suffixes.some(
      (suffix) => name.length > suffix.length && (name.endsWith(suffix) || name.includes(`${suffix}.`)),
    );
  }

  private decorated(directory: string, name: string): string | undefined {
    if (name.includes('/')) return undefined;
    return firstOf(this.prefixes, (prefix) =>
      firstOf(this.suffixes, (suffix) => {
        const file = prefix + name + suffix;
        if (!this.ignoresCase && !this.versioned) return this.accept(directory, file);
        return firstOf(this.spellings(directory, file), (entry) => this.accept(directory, entry));
      }),
    );
  }

  /** The directory's entries that count as `file`, the newest first. */
  private spellings(directory: string, file: string): string[] {
    const wanted = this.ignoresCase ? lowerCase(file) : file;
    const matches = (entry: string): boolean => {
      const plain = this.versioned ? entry.replace(/\.\d+\.\d+$/, '') : entry;
      return plain.length === wanted.length && (this.ignoresCase ? lowerCase(plain) : plain) === wanted;
    };
    const versionOf = (entry: string): string => entry.slice(file.length + 1);
    const entries = this.search.cmake.host.readDirectory(directory).filter(matches);
    return entries.sort((a, b) => compareVersions(versionOf(b), versionOf(a)));
  }

  private accept(directory: string, file: string): string | undefined {
    if (!isFile(this.search.cmake, directory + file)) return undefined;
    const path = collapsePath(directory + file, '/');
    return this.search.validates(path) ? path : undefined;
  }
}

/** The directory with each of its `lib` components replaced by `lib<suffix>` or kept, and with `<suffix>` appended. */
function variants(cmake: Interpreter, directory: string, from: number, suffix: string, fresh: boolean): string[] {
  const isSame = (a: string, b: string): boolean => cmake.host.realPath(a) === cmake.host.realPath(b);
  const found: string[] = [];
  const at = directory.indexOf('lib/', from);
  if (at >= 0) {
    const lib = directory.slice(0, at + 3);
    const hasLib = isDirectory(cmake, lib);
    if (isDirectory(cmake, lib + suffix) && !(hasLib && isSame(lib + suffix, lib))) {
      const replaced = lib + suffix + directory.slice(at + 3);
      found.push(...variants(cmake, replaced, at + suffix.length + 4, suffix, true));
    }
    if (hasLib) found.push(...variants(cmake, directory, at + 4, suffix, false));
  }
  if (fresh && isDirectory(cmake, directory)) {
    if (isDirectory(cmake, directory + suffix) && !isSame(directory + suffix, directory))
      found.push(directory + suffix);
    found.push(directory);
  }
  return found;
}

function find(search: ItemSearch): string | undefined {
  const { cmake } = search;
  const suffix = cmake.get('CMAKE_FIND_LIBRARY_CUSTOM_LIB_SUFFIX') ?? librarySuffixes(cmake)[0];
  const directories = search.directories(suffix !== undefined);
  if (suffix !== undefined) {
    directories.replaceAll((all) => all.flatMap((path) => variants(cmake, joinPath(path, ''), 0, suffix, true)));
  }
  const probeFramework = (directory: string, name: string): string | undefined =>
    firstOf(isAtLeast(cmake, '3.28') ? ['.xcframework', '.framework'] : ['.framework'], (extension) => {
      const path = collapsePath(directory + name + extension, '/');
      return isDirectory(cmake, path) && search.validates(path) ? path : undefined;
    });
  return inBundleOrder(
    bundleOrder(cmake, 'FRAMEWORK'),
    () => search.eachCandidate(directories, probeFramework),
    () => {
      const library = new LibraryProbe(search);
      return search.eachCandidate(directories, (directory, name) => library.probe(directory, name));
    },
  );
}

export const LIBRARY: ItemKind = {
  command: 'find_library',
  layout: { name: 'LIBRARY', subdirectory: 'lib', bundle: 'FRAMEWORK', environment: 'LIB' },
  cacheType: 'FILEPATH',
  noun: 'library',
  find,
};

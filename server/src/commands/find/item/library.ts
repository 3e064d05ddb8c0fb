/** How `find_library()` recognizes a library. */
import { lowerCase } from '../../../interpreter/bytes';
import { splitList } from '../../../interpreter/lists';
import { inDiskCase } from '../../../interpreter/path-spelling';
import { pathStyle } from '../../../interpreter/path-style';
import { collapsePath } from '../../../interpreter/paths';
import { compareVersions, isOn } from '../../../interpreter/values';
import { firstOf } from '../first';
import { isDirectory, isFile, onDisk } from '../locations';
import { bundleOrder, inBundleOrder } from '../options';
import { libraryDirectories } from './library-directories';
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
  /** Repetitions show in the debug log, but no file is validated twice. */
  private readonly distinctPrefixes: readonly string[];
  private readonly distinctSuffixes: readonly string[];
  private readonly ignoresCase: boolean;
  /** OpenBSD's `libx.so.1.2` has no link without the version. */
  private readonly versioned: boolean;

  constructor(private readonly search: ItemSearch) {
    const { cmake } = search;
    const { platform } = cmake.host;
    const [prefixes, suffixes] = DEFAULT_AFFIXES[platform] ?? ['lib', '.so;.a'];
    this.prefixes = affixes(cmake.get('CMAKE_FIND_LIBRARY_PREFIXES') ?? prefixes);
    this.suffixes = affixes(cmake.get('CMAKE_FIND_LIBRARY_SUFFIXES') ?? suffixes);
    this.distinctPrefixes = [...new Set(this.prefixes)];
    this.distinctSuffixes = [...new Set(this.suffixes)];
    this.ignoresCase = pathStyle({ platform }).ignoresCase;
    this.versioned = isOn(cmake.globalProperties.get('FIND_LIBRARY_USE_OPENBSD_VERSIONING'));
  }

  probe(directory: string, name: string): string | undefined {
    const logged = (found: string | undefined): string | undefined => {
      if (found === undefined) this.search.considered?.push(this.describe(directory, name));
      return found;
    };
    return (
      (this.hasSuffix(name) ? logged(this.accept(directory, name)) : undefined) ??
      logged(this.decorated(directory, name))
    );
  }

  /** The regular expression that the debug log shows. */
  private describe(directory: string, name: string): string {
    const isRecent = this.search.cmake.isAtLeast('4.1');
    const group = (alternatives: readonly string[]): string => {
      const pattern = alternatives.map((text) => text.replace(/[[\]\\.*+?^$()-]/g, '\\$&')).join('|');
      return isRecent && alternatives.length === 1 ? alternatives[0] : `(${pattern})`;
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
    return firstOf(this.distinctPrefixes, (prefix) =>
      firstOf(this.distinctSuffixes, (suffix) => {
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
    const entries = this.search.cmake.host.readDirectory(onDisk(this.search.cmake, directory)).filter(matches);
    return entries.sort((a, b) => compareVersions(versionOf(b), versionOf(a)));
  }

  private accept(directory: string, file: string): string | undefined {
    if (!isFile(this.search.cmake, directory + file)) return undefined;
    const { host } = this.search.cmake;
    const path = inDiskCase(host, collapsePath(directory + file, host.workingDirectory));
    return this.search.validates(path) ? path : undefined;
  }
}

function find(search: ItemSearch): string | undefined {
  const { cmake } = search;
  const directories = libraryDirectories(search);
  const probeFramework = (directory: string, name: string): string | undefined =>
    firstOf(cmake.isAtLeast('3.28') ? ['.xcframework', '.framework'] : ['.framework'], (extension) => {
      const path = collapsePath(directory + name + extension, cmake.host.workingDirectory);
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

/** Config mode's search for the file that describes a package. */
import { lowerCase } from '../../../interpreter/bytes';
import type { Interpreter } from '../../../interpreter/interpreter';
import { inDiskCase } from '../../../interpreter/path-spelling';
import { collapsePath, directoryOf, joinPath } from '../../../interpreter/paths';
import { isOff } from '../../../interpreter/values';
import { setCacheEntry } from '../../language/variables';
import { checkDescription } from '../cps/check';
import { firstOf } from '../first';
import { fullPath, isDirectory, isFile, onDisk } from '../locations';
import { bundleOrder } from '../options';
import { ignoredPaths } from '../roots';
import { type Convention, type Format, LayoutWalker } from './layouts';
import type { Lookup } from './lookup';
import { PrefixList } from './prefixes';
import { type Candidate, checkConfigFile } from './version-file';

export function configFileNames(name: string): string[] {
  return [`${name}Config.cmake`, `${lowerCase(name)}-config.cmake`];
}

export function storeDirectory(cmake: Interpreter, name: string, directory: string): void {
  const variable = `${name}_DIR`;
  const help = `The directory containing a CMake configuration file for ${name}.`;
  setCacheEntry(cmake, variable, directory, 'PATH', help, true);
  if (cmake.hasNormal(variable)) cmake.set(variable, directory);
}

function conventionsInOrder(cmake: Interpreter): Convention[] {
  const orders = [
    ['framework', bundleOrder(cmake, 'FRAMEWORK')],
    ['bundle', bundleOrder(cmake, 'APPBUNDLE')],
  ] as const;
  const having = (...wanted: string[]): Convention[] =>
    orders.filter(([, order]) => wanted.includes(order)).map(([convention]) => convention);
  const plain: Convention[] = having('ONLY').length > 0 ? [] : ['prefix'];
  return [...having('FIRST', 'ONLY'), ...plain, ...having('LAST')];
}

export class ConfigSearch {
  /** Every file that was found, in order. */
  readonly considered: Candidate[] = [];
  /** The names that the file may have. */
  readonly fileNames: readonly string[];
  private readonly cmake: Interpreter;
  private readonly ignored: readonly string[];
  private readonly formats: readonly Format[];
  /** Undefined until there is a search. */
  private prefixes: PrefixList | undefined = undefined;

  constructor(private readonly lookup: Lookup) {
    const { cmake, request } = lookup;
    const readsCps = request.configs.length === 0 && cmake.isAtLeast('4.3');
    const namesFor = (name: string): string[] => [
      ...(readsCps ? new Set([`${name}.cps`, `${lowerCase(name)}.cps`]) : []),
      ...configFileNames(name),
    ];
    this.cmake = cmake;
    this.formats = readsCps ? ['cmake', 'cps'] : ['cmake'];
    this.fileNames = request.configs.length > 0 ? request.configs : request.names.flatMap(namesFor);
    this.ignored = ignoredPaths(cmake);
  }

  /** Tries `<PackageName>_DIR`, and else searches and updates it. */
  find(): Candidate | undefined {
    const { cmake, lookup } = this;
    const { name } = lookup.request;
    const given = cmake.get(`${name}_DIR`);
    const givenDirectory = isOff(given) ? undefined : fullPath(cmake, given!, cmake.directory.source);
    const known = givenDirectory === undefined ? undefined : this.inDirectory(givenDirectory, undefined);
    const found = known ?? this.search();
    lookup.config = {
      fileNames: this.fileNames,
      givenDirectory,
      skipped: known !== undefined,
      prefixes: found ? [] : this.prefixes!.searched,
      candidates: this.considered.map(({ path, version, rejection, explanation }) => ({
        path,
        version,
        reason: explanation ?? rejection,
      })),
    };
    if (known) return known;

    lookup.note(found ? `The file was found at\n  ${found.path}\n` : 'The file was not found.\n');
    storeDirectory(cmake, name, found ? directoryOf(found.path) : `${name}_DIR-NOTFOUND`);
    return found;
  }

  private search(): Candidate | undefined {
    const { cmake, lookup } = this;
    const { request, debug } = lookup;
    const prefixes = (this.prefixes = new PrefixList(cmake, request, debug));
    lookup.note(prefixes.description);
    lookup.note(`find_package considered the following locations for ${request.name}'s Config module:\n`);
    const walker = new LayoutWalker(cmake, request.names, this.formats, debug);
    const probe = (directory: string, format: Format): Candidate | undefined =>
      this.inDirectory(directory, format) ??
      firstOf(request.options.suffixes, (suffix) => this.inDirectory(joinPath(directory, suffix), format));
    return firstOf(conventionsInOrder(cmake), (convention) =>
      prefixes.first((prefix) => {
        const isSearched = isDirectory(cmake, prefix) && !prefixes.ignored.includes(prefix);
        return isSearched ? walker.first(onDisk(cmake, prefix), convention, probe) : undefined;
      }),
    );
  }

  /** Without a format, either will do. */
  private inDirectory(directory: string, format: Format | undefined): Candidate | undefined {
    const { cmake, lookup } = this;
    if (this.ignored.includes(directory)) return undefined;
    return firstOf(this.fileNames, (fileName) => {
      if (lookup.stopped || (format !== undefined && !fileName.endsWith(format))) return undefined;
      const written = joinPath(directory, fileName);
      if (lookup.debug) lookup.note(`  ${written}\n`);
      if (!isFile(cmake, written)) return undefined;
      const resolves = cmake.isOn('CMAKE_FIND_PACKAGE_RESOLVE_SYMLINKS');
      const path = resolves ? cmake.host.realPath(written) : collapsePath(written, '/');
      const candidate = (fileName.endsWith('.cps') ? checkDescription : checkConfigFile)(lookup, path);
      this.considered.push(resolves && !cmake.isAtLeast('4.0') ? { ...candidate, path: written } : candidate);
      if (candidate.rejection !== undefined) return undefined;
      return cmake.isAtLeast('4.0') ? { ...candidate, path: inDiskCase(cmake.host, path) } : candidate;
    });
  }
}

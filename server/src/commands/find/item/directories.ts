/** The directories in which a program, library or file is searched, in CMake's order. */
import type { Interpreter } from '../../../interpreter/interpreter';
import { joinPath } from '../../../interpreter/paths';
import {
  architectures,
  givenPaths,
  isDirectory,
  pathsInEnvironment,
  pathsInVariable,
  prefixesInPath,
  systemPrefixes,
} from '../locations';
import { type SearchOptions, type Source } from '../options';
import { ignoredPaths, ignoredPrefixes, rerooting } from '../roots';
import { FindState } from '../state';

/** How a kind of item is installed. */
export interface Layout {
  /** As in CMAKE_<name>_PATH. */
  readonly name: 'PROGRAM' | 'LIBRARY' | 'INCLUDE';
  /** Where it is under a prefix. */
  readonly subdirectory: string;
  readonly bundle: 'APPBUNDLE' | 'FRAMEWORK';
  /** The environment variable that is searched before PATH. */
  readonly environment?: string;
}

type Step = readonly [source: Source | undefined, add: (list: DirectoryList) => void];

function addFrom(list: DirectoryList, read: typeof pathsInVariable): void {
  const { cmake, layout } = list;
  list.addPrefixes(read(cmake, 'CMAKE_PREFIX_PATH'));
  list.add(read(cmake, `CMAKE_${layout.name}_PATH`));
  list.add(read(cmake, `CMAKE_${layout.bundle}_PATH`));
}

function addGiven(list: DirectoryList, paths: readonly string[]): void {
  const { cmake, layout, options } = list;
  list.add(givenPaths(cmake, paths, options.registryView ?? (layout.name === 'PROGRAM' ? 'BOTH' : 'TARGET')));
}

function addSystemEnvironment(list: DirectoryList): void {
  const { cmake, layout } = list;
  if (layout.environment) {
    list.add(pathsInEnvironment(cmake, layout.environment));
    if (cmake.host.platform === 'win32' && !cmake.isAtLeast('3.28')) list.addPrefixes(prefixesInPath(cmake));
  }
  list.add(pathsInEnvironment(cmake, 'PATH'));
}

function addSystem(list: DirectoryList): void {
  const { cmake, layout } = list;
  list.addPrefixes(systemPrefixes(cmake, list.options));
  list.add(pathsInVariable(cmake, `CMAKE_SYSTEM_${layout.name}_PATH`));
  list.add(pathsInVariable(cmake, `CMAKE_SYSTEM_${layout.bundle}_PATH`));
}

const STEPS: readonly Step[] = [
  ['CMAKE_FIND_USE_PACKAGE_ROOT_PATH', (list) => list.addPrefixes(list.cmake.state(FindState).packageRoots())],
  ['CMAKE_FIND_USE_CMAKE_PATH', (list) => addFrom(list, pathsInVariable)],
  ['CMAKE_FIND_USE_CMAKE_ENVIRONMENT_PATH', (list) => addFrom(list, pathsInEnvironment)],
  [undefined, (list) => addGiven(list, list.options.hints)],
  ['CMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH', addSystemEnvironment],
  ['CMAKE_FIND_USE_CMAKE_SYSTEM_PATH', addSystem],
  [undefined, (list) => addGiven(list, list.options.paths)],
];

/** Grows a step at a time, so that a search that ends early never reads the variables of the later steps. */
export class DirectoryList {
  private directories: string[] = [];
  private readonly seen = new Set<string>();
  private readonly ignored: readonly string[];
  private readonly ignoredPrefixes: readonly string[];
  private readonly existingOnly: boolean;
  private nextStep = 0;

  /** Without `exhaustive`, directories that do not exist may be left out. */
  constructor(
    readonly cmake: Interpreter,
    readonly layout: Layout,
    readonly options: SearchOptions,
    exhaustive: boolean,
  ) {
    this.ignored = ignoredPaths(cmake);
    this.ignoredPrefixes = ignoredPrefixes(cmake);
    const reroot = rerooting(cmake, layout.name, options.rootMode);
    this.existingOnly = !exhaustive && !reroot;
    if (reroot) this.replaceAll(reroot);
  }

  /** The directories so far. */
  get searched(): readonly string[] {
    return this.directories;
  }

  replaceAll(change: (directories: readonly string[]) => string[]): void {
    while (this.grow());
    this.directories = change(this.directories);
  }

  /** The first result that `probe` gives. Each directory that it gets ends in a slash. */
  first(probe: (directory: string) => string | undefined): string | undefined {
    let at = 0;
    do {
      for (; at < this.directories.length; at++) {
        const found = probe(joinPath(this.directories[at], ''));
        if (found !== undefined) return found;
      }
    } while (this.grow());
    return undefined;
  }

  /** A directory is left out as a repetition only if it came from the same prefix. */
  add(directories: readonly string[], prefix = ''): void {
    if (prefix !== '' && this.ignoredPrefixes.includes(prefix)) return;
    for (const directory of directories) {
      if (this.isAbsent(directory)) continue;
      const key = `${prefix};${directory}`;
      if (this.seen.has(key)) continue;
      this.seen.add(key);
      for (const suffix of this.options.suffixes) {
        const below = joinPath(directory, suffix);
        if (!this.isAbsent(below)) this.keep(below);
      }
      this.keep(directory);
    }
  }

  addPrefixes(prefixes: readonly string[]): void {
    if (prefixes.length === 0) return;
    const subdirectories = this.subdirectories();
    for (const prefix of prefixes) {
      if (this.isAbsent(prefix)) continue;
      const directories = subdirectories.map((subdirectory) => joinPath(prefix, subdirectory));
      if (prefix !== '/') directories.push(prefix);
      this.add(directories, prefix);
    }
  }

  private subdirectories(): string[] {
    const { subdirectory } = this.layout;
    if (subdirectory === 'bin') return ['bin', 'sbin'];
    return [...architectures(this.cmake).map((architecture) => `${subdirectory}/${architecture}`), subdirectory];
  }

  private isAbsent(directory: string): boolean {
    return this.existingOnly && !isDirectory(this.cmake, directory);
  }

  private keep(directory: string): void {
    if (!this.ignored.includes(directory)) this.directories.push(directory);
  }

  private grow(): boolean {
    if (this.nextStep === STEPS.length) return false;
    const [source, add] = STEPS[this.nextStep++];
    if (source === undefined || this.options.uses(source)) add(this);
    return true;
  }
}

/** One search for a program, library or file: what the four commands' own rules work with. */
import { upperCase } from '../../../interpreter/bytes';
import type { CacheType } from '../../../interpreter/cache';
import { Flow } from '../../../interpreter/frames';
import type { Interpreter } from '../../../interpreter/interpreter';
import { runDerived } from '../../../interpreter/run-file';
import { firstOf } from '../first';
import { recordSearch } from '../search-log';
import { DirectoryList, type Layout } from './directories';
import type { ItemRequest } from './request';

/** What sets one of the commands apart. */
export interface ItemKind {
  readonly command: string;
  readonly layout: Layout;
  readonly cacheType: CacheType;
  /** What the default help text calls the item. */
  readonly noun: string;
  find(search: ItemSearch): string | undefined;
}

export class ItemSearch {
  /** For the debug log: the places where the item was not. */
  readonly considered: string[] | undefined;
  /** The files that the VALIDATOR refused. */
  private readonly refused: string[] = [];
  private latestDirectories: DirectoryList | undefined = undefined;

  constructor(
    readonly cmake: Interpreter,
    private readonly kind: ItemKind,
    readonly request: ItemRequest,
    debug: boolean,
  ) {
    this.considered = debug ? [] : undefined;
  }

  /** With `exhaustive`, also those that do not exist. */
  directories(exhaustive = false): DirectoryList {
    const { names, options } = this.request;
    // `missing/../x` is found, because CMake collapses some candidates before it looks.
    const climbs = names.some((name) => name.includes('..')) || options.suffixes.some((path) => path.includes('..'));
    this.latestDirectories = new DirectoryList(
      this.cmake,
      this.kind.layout,
      options,
      exhaustive || climbs || this.considered !== undefined,
    );
    return this.latestDirectories;
  }

  /** Notes for analysis how the search ended. */
  record(result: string | undefined): void {
    const { variable, names, earlier, options } = this.request;
    const failed = result === undefined;
    recordSearch(this.cmake, (visit) => ({
      kind: 'item',
      visit,
      variable,
      layout: this.kind.layout.name,
      names,
      result,
      skipped: earlier !== undefined,
      directories: failed ? (this.latestDirectories?.searched ?? []) : [],
      givenPaths: failed ? [...options.hints, ...options.paths] : [],
      exclusions: options.exclusions,
      refused: this.refused,
    }));
  }

  /** Tries each name in each directory, in the order that NAMES_PER_DIR chooses. */
  eachCandidate(
    directories: DirectoryList,
    probe: (directory: string, name: string) => string | undefined,
  ): string | undefined {
    const { names, namesPerDirectory } = this.request;
    if (namesPerDirectory) return directories.first((directory) => firstOf(names, (name) => probe(directory, name)));
    return firstOf(names, (name) => directories.first((directory) => probe(directory, name)));
  }

  /** Whether the VALIDATOR, if there is one, accepts the candidate. */
  validates(path: string): boolean {
    const { cmake } = this;
    const { validator } = this.request;
    if (validator === undefined) return true;
    const status = `CMAKE_${upperCase(this.kind.command)}_VALIDATOR_STATUS`;
    const args = [status, path].map((text) => ({ text, delimiter: 'bracket' as const }));
    // CMake gives the call no line. Analysis needs one, to show where it came from.
    const call = cmake.call!.derive(validator, args, { line: cmake.analyst ? undefined : 0 });
    cmake.variables.enter('block', 'VALIDATOR');
    const policies = cmake.policies.push(false);
    try {
      cmake.set(status, 'ON');
      runDerived(cmake, call, undefined);
      const accepted = cmake.flow === Flow.Next && cmake.isOn(status);
      if (!accepted) this.refused.push(path);
      return accepted;
    } finally {
      cmake.policies.leave(policies);
      cmake.variables.leave();
    }
  }
}

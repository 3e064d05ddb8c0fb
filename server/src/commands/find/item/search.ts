/** One search for a program, library or file: what the four commands' own rules work with. */
import type { CacheType } from '../../../interpreter/cache';
import { Flow } from '../../../interpreter/frames';
import type { Interpreter } from '../../../interpreter/interpreter';
import { callCommand } from '../../../interpreter/run-file';
import { firstOf } from '../first';
import { DirectoryList, type Layout } from './directories';
import type { ItemRequest } from './request';

const VALIDATOR_STATUS = 'CMAKE_VALIDATOR_STATUS';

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

  constructor(
    readonly cmake: Interpreter,
    private readonly layout: Layout,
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
    return new DirectoryList(this.cmake, this.layout, options, exhaustive || climbs || this.considered !== undefined);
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
    cmake.variables.enter('block', 'VALIDATOR');
    const policies = cmake.policies.push(false);
    try {
      cmake.set(VALIDATOR_STATUS, 'ON');
      callCommand(cmake, validator, [VALIDATOR_STATUS, path]);
      return cmake.flow === Flow.Next && cmake.isOn(VALIDATOR_STATUS);
    } finally {
      cmake.policies.top = policies;
      cmake.variables.leave();
    }
  }
}

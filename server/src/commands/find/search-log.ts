/**
 * What analysis keeps of each `find_package()` and `find_*()` call, so that a hover can explain the result. A record
 * holds only what cannot be read from the variables afterwards, and a list of places only if the search failed.
 */
import type { Visit } from '../../interpreter/hooks';
import type { Interpreter } from '../../interpreter/interpreter';
import { RecordedList } from '../../interpreter/recorded';

export interface ItemRecord {
  readonly kind: 'item';
  readonly visit: Visit;
  readonly variable: string;
  /** As in CMAKE_<layout>_PATH. */
  readonly layout: string;
  readonly names: readonly string[];
  readonly result: string | undefined;
  /** The variable already held the result, so nothing was searched. */
  readonly skipped: boolean;
  /** The directories of a failed search. Those that do not exist may be left out. */
  readonly directories: readonly string[];
  /** The HINTS and PATHS of a failed search. */
  readonly givenPaths: readonly string[];
  /** The `NO_...` keywords that were given. */
  readonly exclusions: readonly string[];
  /** The files that the VALIDATOR refused. */
  readonly refused: readonly string[];
}

export interface CandidateRecord {
  readonly path: string;
  readonly version: string;
  /** Why it was refused. Undefined if it was accepted. */
  readonly reason: string | undefined;
}

export interface ConfigRecord {
  readonly fileNames: readonly string[];
  /** What `<PackageName>_DIR` held before, if that was a path. */
  readonly givenDirectory: string | undefined;
  /** The given directory had an acceptable file, so nothing was searched. */
  readonly skipped: boolean;
  /** The prefixes of a failed search, whether or not they exist. */
  readonly prefixes: readonly string[];
  readonly candidates: readonly CandidateRecord[];
}

export interface PackageRecord {
  readonly kind: 'package';
  readonly visit: Visit;
  readonly name: string;
  /** What decided the result. A redirection is FetchContent's. */
  readonly way: 'disabled' | 'provider' | 'redirection' | 'search';
  readonly requestedVersion: string | undefined;
  readonly exclusions: readonly string[];
  readonly allowsModule: boolean;
  /** The find module that ran. */
  readonly module: string | undefined;
  readonly config: ConfigRecord | undefined;
  /** The time of the undo log at which the result is in the variables. An error makes them unknown right after it. */
  readonly endTime: number;
}

export type SearchRecord = ItemRecord | PackageRecord;

export class SearchLog {
  /** In the order in which the calls ended. */
  readonly records: RecordedList<SearchRecord>;

  constructor(cmake: Interpreter) {
    this.records = new RecordedList(cmake);
  }
}

/** `make` is called only in analysis. */
export function recordSearch(cmake: Interpreter, make: (visit: Visit) => SearchRecord): void {
  const { visit } = cmake.variables;
  if (cmake.analyst && visit) cmake.state(SearchLog).records.push(make(visit));
}

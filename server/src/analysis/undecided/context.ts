import type { Call } from '../../interpreter/call';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Journal } from '../../interpreter/journal';
import { isInside } from '../../interpreter/paths';
import type { Unknowns } from '../unknowns';
import type { RecordedVisit } from '../visit';
import type { Verdict } from './conditions';
import type { Paths } from './paths';

/** What the code that deals with undecided commands and blocks works on. */
export interface Context {
  readonly cmake: Interpreter;
  readonly journal: Journal;
  readonly unknowns: Unknowns;
  readonly paths: Paths;
  /** The command that is running. */
  readonly visit: RecordedVisit | undefined;
  /** For each `if()`, the latest visit that found it undecided, after those of its callers that did. */
  readonly undecidedVisits: Map<Call, RecordedVisit[]>;
  /** The arguments of calls whose ARGC is unknown, by that placeholder. */
  readonly passed: Map<string, readonly string[]>;
  enter(head: Call): RecordedVisit;
  decided(verdict: Verdict): void;
  leave(visit: RecordedVisit): void;
  /** Says that a limit was reached at the current command, so the values are not all there are. */
  noteLimit(reason: string): void;
}

export function isInStandardModule({ cmake, visit }: Context): boolean {
  return visit !== undefined && isInside(visit.call.file.path, cmake.installation.root);
}

/** Expands arguments with their placeholders left in. */
export function carrying<Result>(cmake: Interpreter, expand: () => Result): Result {
  const before = cmake.carrying;
  cmake.carrying = true;
  try {
    return expand();
  } finally {
    cmake.carrying = before;
  }
}

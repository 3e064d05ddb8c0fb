import type { Call } from '../../interpreter/call';
import type { Interpreter } from '../../interpreter/interpreter';
import { isInside } from '../../interpreter/paths';
import type { RecordedMap } from '../../interpreter/recorded';
import type { Unknowns } from '../unknowns';
import type { RecordedVisit } from '../visit';
import type { Verdict } from './conditions';
import type { Paths } from './paths';

/** What the code that deals with undecided commands and blocks works on. */
export interface Context {
  readonly cmake: Interpreter;
  readonly unknowns: Unknowns;
  readonly paths: Paths;
  /** The command that is running. */
  readonly visit: RecordedVisit | undefined;
  /** For each `if()`, the latest visit that found it undecided, after those of its callers that did. */
  readonly undecidedVisits: RecordedMap<Call, readonly RecordedVisit[]>;
  /** The arguments of calls whose ARGC is unknown, by that placeholder. */
  readonly passed: RecordedMap<string, readonly string[]>;
  /** Notes what the condition of the current visit came to. */
  decided(verdict: Verdict): void;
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

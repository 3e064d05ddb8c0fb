/**
 * External steps: what a command cannot do inside the interpreter, such as starting a program. A run records what each
 * one gave, and analysis, which performs none of them, recalls that while the step's inputs are the same.
 */
import type { Visit } from './hooks';
import type { Interpreter } from './interpreter';
import { Recorded } from './recorded';
import { Undecided } from './unknown';

export type ExternalKind = 'program' | 'compiler check' | 'download' | 'command';

/** Its functions are called only where results are recorded or recalled. In analysis they may throw `Undecided`. */
export interface ExternalStep {
  readonly kind: ExternalKind;
  /** The texts that decide its outcome, such as its arguments. */
  inputs(): readonly string[];
  environment(): ReadonlyMap<string, string>;
  /** The files and folders that its outcome may depend on. They need not exist. */
  reads(): readonly string[];
  /** The files and folders that it may change. */
  writes(): readonly string[];
  /** The program and its arguments, if the step is one program without input or output files. */
  readonly commandLine?: readonly string[];
  /** Whether that program's errors are delivered as output. */
  readonly merged?: boolean;
  /** A folder that it makes takes the place of one that is there, as with a download of other sources. */
  readonly replacesFolders?: boolean;
}

/** Performs a step in a run. `Outcome` is plain data, with all texts in bytes. */
export function performStep<Outcome>({ host }: Interpreter, step: ExternalStep, perform: () => Outcome): Outcome {
  return host.recordStep ? host.recordStep(step, perform) : perform();
}

/** In analysis, the outcome that the step had in a run, if it had the same inputs. Its files are then in the sandbox. */
export function recall<Outcome>(cmake: Interpreter, step: ExternalStep): Outcome | undefined {
  return cmake.state(ResultsInUse).value?.outcomeOf(step) as Outcome | undefined;
}

/**
 * The outcome of a step: performed in a run, and recalled in analysis, where `perform` throws `Undecided` unless the
 * sandbox can do the work by itself.
 */
export function outcomeOf<Outcome>(cmake: Interpreter, step: ExternalStep, perform: () => Outcome): Outcome {
  try {
    return performStep(cmake, step, perform);
  } catch (error) {
    if (!(error instanceof Undecided) || !error.shape.settledByRunning) throw error;
    const recalled = recall<Outcome>(cmake, step);
    if (recalled === undefined) throw error;
    return recalled;
  }
}

/** A step whose outcome analysis took from a stored result. */
export interface RecalledStep {
  readonly kind: ExternalKind;
  readonly visit: Visit | undefined;
  /** A run that the user started, or a question that analysis asked by itself. */
  readonly source: 'run' | 'question';
  /** When that was, in milliseconds since 1970. */
  readonly time: number;
  /** The paths that it changed. */
  readonly files: readonly string[];
}

/** The stored results, as one evaluation uses them. */
export interface StepResults {
  /** The steps that got a result, in order. */
  readonly recalled: readonly RecalledStep[];
  /** Whether some step got none. */
  readonly hasMissed: boolean;
  /** Gives the step's outcome and makes its files in the sandbox. Undefined if there is no result for it. */
  outcomeOf(step: ExternalStep): unknown;
  /** The time of the first look-up that would now go another way. Infinite if there is none. */
  firstOutdated(onlyTextChanged: boolean): number;
}

/** Analysis sets it before the first command. */
export class ResultsInUse extends Recorded<StepResults | undefined> {
  constructor(cmake: Interpreter) {
    super(cmake, undefined);
  }
}

/** What stored results need of the evaluation that uses them. */
export interface ResultsUser {
  readonly cmake: Interpreter;
  /** The paths of the list files that have run so far. */
  listFiles(): readonly string[];
  /** Says that time has gone into waiting for a program, which has a time limit of its own. */
  hasWaited(): void;
}

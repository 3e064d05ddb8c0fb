/** The record of one execution of one command. */
import type { Visit } from '../interpreter/analyst';
import type { Scope } from '../interpreter/bindings';
import type { Call } from '../interpreter/call';
import type { Frame } from '../interpreter/frames';
import type { PolicyStates } from '../interpreter/policies';
import type { Cause, Guard } from './unknowns/decisions';

export class RecordedVisit implements Visit {
  /** The journal's time once the command, or the block that it heads, had run. -1 if evaluation ended before. */
  end = -1;
  /** What its condition came to, if it has one. */
  result: boolean | 'undecided' | undefined = undefined;
  undecidedBy: Cause | undefined = undefined;
  /** The journal's time once that was known. */
  tested = -1;
  /** It reported an error. */
  failed = false;
  /** It ran straight through: it met no unknown value, and reported nothing. */
  isPlain = true;
  /** How many iterations the loop that it heads has begun. */
  iterations = 0;

  constructor(
    /** A revision replaces it by the command as it was edited. */
    public call: Call,
    readonly frame: Frame,
    readonly scope: Scope,
    readonly policies: PolicyStates,
    readonly parent: RecordedVisit | undefined,
    /** The journal's time before it ran. */
    readonly start: number,
    /** What was assumed on the way here. */
    readonly guard: Guard | undefined,
    /** CMake may never get here: it lies on an undecided path, or after an error that stops CMake. */
    readonly conditional: boolean,
    /** One-based, if it stands for one iteration of the loop that `call` heads; else 0. */
    readonly iteration: number,
    /** How many visits began before it. */
    readonly order: number,
  ) {}

  /** For a plain visit that evaluation goes back into. */
  reopen(): void {
    this.end = -1;
    this.failed = false;
    this.isPlain = true;
  }
}

/** Every visit that analysis sees is one that it recorded. */
export function recorded(visit: Visit | undefined): RecordedVisit | undefined {
  return visit as RecordedVisit | undefined;
}

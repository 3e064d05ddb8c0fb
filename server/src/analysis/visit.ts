/** The record of one step: one execution of a command, of a clause, or of a loop's body. There may be millions. */
import type { Scope } from '../interpreter/bindings';
import type { Call } from '../interpreter/call';
import type { Frame } from '../interpreter/frames';
import type { Visit } from '../interpreter/hooks';
import type { PolicyStates } from '../interpreter/policies';
import type { Cause, Guard } from './unknowns/decisions';

/** Where a visit ran. Visits in a row share one. */
export interface VisitContext {
  readonly frame: Frame;
  readonly scope: Scope;
  readonly policies: PolicyStates;
  /** What was assumed on the way here. */
  readonly guard: Guard | undefined;
  /** CMake may never get here: it lies on an undecided path, or after an error that stops CMake. */
  readonly conditional: boolean;
}

const FAILED = 1;
const IRREGULAR = 2;
const SKIPPABLE = 4;
/** The bits above these hold the count of steps. */
const FLAG_BITS = 3;

export class RecordedVisit implements Visit {
  /** The time of the undo log once the step had ended. -1 while it is open, or if evaluation ended inside it. */
  end = -1;
  private flags = 0;

  constructor(
    readonly call: Call,
    readonly context: VisitContext,
    readonly parent: RecordedVisit | undefined,
    public start: number,
  ) {}

  get frame(): Frame {
    return this.context.frame;
  }

  get scope(): Scope {
    return this.context.scope;
  }

  get policies(): PolicyStates {
    return this.context.policies;
  }

  get guard(): Guard | undefined {
    return this.context.guard;
  }

  get conditional(): boolean {
    return this.context.conditional;
  }

  /** It reported an error. */
  get failed(): boolean {
    return (this.flags & FAILED) !== 0;
  }

  set failed(failed: boolean) {
    this.flags = failed ? this.flags | FAILED : this.flags & ~FAILED;
  }

  /** It ran straight through: it met no unknown value, and reported nothing. */
  get isRegular(): boolean {
    return (this.flags & IRREGULAR) === 0;
  }

  markIrregular(): void {
    this.flags |= IRREGULAR;
  }

  /** Control went on to the next statement after it, so redoing its changes is as good as running it. */
  get isSkippable(): boolean {
    return (this.flags & SKIPPABLE) !== 0;
  }

  /** How many steps of the evaluation had begun when it ended. */
  get stepsAtEnd(): number {
    return this.flags >> FLAG_BITS;
  }

  /** One-based, if it stands for one iteration of the loop that `call` heads; else 0. */
  get iteration(): number {
    return 0;
  }

  /** What its condition came to, if it has one. */
  get result(): boolean | 'undecided' | undefined {
    return undefined;
  }

  get undecidedBy(): Cause | undefined {
    return undefined;
  }

  /** The time once its condition had been tested, or -1. */
  get tested(): number {
    return -1;
  }

  close(time: number, steps: number, isSkippable: boolean): void {
    this.end = time;
    this.flags = (this.flags & (FAILED | IRREGULAR)) | (isSkippable ? SKIPPABLE : 0) | (steps << FLAG_BITS);
  }

  /** For a visit whose changes were summarized, and that a value still has as its origin. */
  moveTo(time: number): void {
    this.start = this.end = time;
  }

  /** For a visit that a replay enters again. */
  reopen(): void {
    this.end = -1;
    this.flags = 0;
  }
}

export class IterationVisit extends RecordedVisit {
  constructor(
    call: Call,
    context: VisitContext,
    parent: RecordedVisit | undefined,
    start: number,
    private readonly number: number,
  ) {
    super(call, context, parent, start);
  }

  override get iteration(): number {
    return this.number;
  }
}

/** A visit to the head of a clause or block, which may test a condition. */
export class HeadVisit extends RecordedVisit {
  /** A cause stands for an undecided condition. */
  private outcome: boolean | Cause | undefined = undefined;
  private testTime = -1;

  override get result(): boolean | 'undecided' | undefined {
    return typeof this.outcome === 'object' ? 'undecided' : this.outcome;
  }

  override get undecidedBy(): Cause | undefined {
    return typeof this.outcome === 'object' ? this.outcome : undefined;
  }

  override get tested(): number {
    return this.testTime;
  }

  noteOutcome(outcome: boolean | Cause, time: number): void {
    this.outcome = outcome;
    this.testTime = time;
  }

  override reopen(): void {
    super.reopen();
    this.outcome = undefined;
    this.testTime = -1;
  }
}

/** Every visit that analysis sees is one that it recorded. */
export function recorded(visit: Visit | undefined): RecordedVisit | undefined {
  return visit as RecordedVisit | undefined;
}

/** Every visit to a command, in order, with those of the commands that ran in its place, as deferred calls do. */
export function visitsTo(call: Call | undefined): RecordedVisit[] {
  if (call === undefined) return [];
  const { log } = call.cmake;
  const visits: RecordedVisit[] = [];
  for (let visit = recorded(call.latestVisit.value); visit;) {
    visits.push(visit);
    visit = log.valueBeforeChangeAt(visit.start) as RecordedVisit | undefined;
  }
  return visits.reverse();
}

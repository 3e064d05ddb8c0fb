/** Open questions, and what a path assumes about them. */
import { type HasLog, Recorded, RecordedMap } from '../../interpreter/recorded';
import type { RecordedVisit } from '../visit';

/** Why something is not known, at the root. */
export interface Cause {
  /** Completes "It is unknown because ...". */
  readonly reason: string;
  readonly origin: RecordedVisit | undefined;
  readonly settledByConfiguring: boolean;
  /** The cause that `reason` leads back to, if it is worded as a consequence of another. */
  readonly root?: Cause;
  readonly settledByRunning?: boolean;
}

/** A cause that follows from another. However many steps lie between them, it names only the first and the last. */
export function consequenceOf(cause: Cause, reason: (rootReason: string) => string): Cause {
  const root = cause.root ?? cause;
  return { ...cause, reason: reason(root.reason), root };
}

export type Assumption = readonly [decision: Decision, option: number];

/** A question with a few possible answers, such as whether a compiler check passes. */
export class Decision {
  /** The option that the path being looked at takes, or -1. It follows from that path's guards: see `Assumptions`. */
  assumed = -1;

  constructor(
    readonly id: number,
    readonly size: number,
    readonly cause: Cause,
    /** For each option, what follows from it about other decisions. */
    readonly implies: ReadonlyArray<readonly Assumption[]> | undefined,
  ) {}
}

/** An option as a user would name it: the condition of an `if()`, met or not. */
export interface Label {
  readonly head: RecordedVisit;
  readonly holds: boolean;
}

const NO_DECISIONS: readonly Decision[] = [];

/** One assumption of a path, linked to those made before it. */
export class Guard {
  readonly depth: number;
  /** The decisions that it answers, while it is in force. */
  private answered: readonly Decision[] = NO_DECISIONS;

  constructor(
    readonly decision: Decision,
    readonly option: number,
    /** Of each of the decision's options. */
    readonly labels: ReadonlyArray<Label | undefined>,
    readonly outer: Guard | undefined,
  ) {
    this.depth = (outer?.depth ?? 0) + 1;
  }

  apply(): void {
    const answered: Decision[] = [];
    const pending: Assumption[] = [[this.decision, this.option]];
    for (const [decision, option] of pending) {
      if (decision.assumed >= 0) continue;
      decision.assumed = option;
      answered.push(decision);
      pending.push(...(decision.implies?.[option] ?? []));
    }
    this.answered = answered;
  }

  withdraw(): void {
    for (const decision of this.answered) decision.assumed = -1;
    this.answered = NO_DECISIONS;
  }
}

export function commonGuard(a: Guard | undefined, b: Guard | undefined): Guard | undefined {
  while (a !== b) {
    if (a && (!b || a.depth >= b.depth)) a = a.outer;
    else b = b!.outer;
  }
  return a;
}

/** The guards of `guard` that lie inside `outer`, innermost first. */
export function guardsInside(guard: Guard | undefined, outer: Guard | undefined): Guard[] {
  const guards: Guard[] = [];
  for (let at = guard; at && at !== outer; at = at.outer) guards.push(at);
  return guards;
}

/** The assumptions in force. */
export class Assumptions {
  private readonly path: Recorded<Guard | undefined>;
  private readonly newest: Recorded<Decision | undefined>;
  private readonly named: RecordedMap<string, Decision>;
  /** The guard that the decisions show. It is that of evaluation's path, or of the moment that a question is about. */
  private applied: Guard | undefined = undefined;

  constructor(evaluation: HasLog) {
    this.path = new Recorded<Guard | undefined>(evaluation, undefined);
    this.newest = new Recorded<Decision | undefined>(evaluation, undefined);
    this.named = new RecordedMap(evaluation);
  }

  /** The innermost assumption of the path that evaluation is on. */
  get current(): Guard | undefined {
    return this.path.value;
  }

  /** The same at an earlier time. */
  currentAt(time: number): Guard | undefined {
    return this.path.valueAt(time);
  }

  newDecision(size: number, cause: Cause, implies?: Decision['implies']): Decision {
    return this.newest.setNew(new Decision((this.newest.value?.id ?? -1) + 1, size, cause, implies));
  }

  /** A yes-or-no question that is the same one wherever it is asked with this key. Option 1 is yes. */
  question(key: string, cause: Cause, implications?: () => Decision['implies']): Decision {
    return this.named.get(key) ?? this.named.set(key, this.newDecision(2, cause, implications?.()));
  }

  /** Puts evaluation on a path that has not been taken before. */
  assume(guard: Guard): void {
    this.apply(this.path.setNew(guard));
  }

  /** Puts evaluation back on a path. */
  moveTo(guard: Guard | undefined): void {
    this.path.set(guard);
    this.apply(guard);
  }

  /** Lets the decisions show what a path assumes, for the time of one computation. */
  during<Result>(guard: Guard | undefined, compute: () => Result): Result {
    const before = this.applied;
    this.apply(guard);
    try {
      return compute();
    } finally {
      this.apply(before);
    }
  }

  /** Makes the decisions show what a path assumes. */
  apply(guard: Guard | undefined): void {
    if (guard === this.applied) return;
    const shared = commonGuard(this.applied, guard);
    for (const left of guardsInside(this.applied, shared)) left.withdraw();
    for (const entered of guardsInside(guard, shared).reverse()) entered.apply();
    this.applied = guard;
  }
}

/** Open questions, and what a path assumes about them. */
import type { Lasting } from '../../interpreter/lasting';
import type { RecordedVisit } from '../visit';

/** Why something is not known, at the root. */
export interface Cause {
  /** Completes "It is unknown because ...". */
  readonly reason: string;
  readonly origin: RecordedVisit | undefined;
  readonly settledByConfiguring: boolean;
}

export type Assumption = readonly [decision: Decision, option: number];

/** A question with a few possible answers, such as whether a compiler check passes. */
export class Decision {
  /** The option that the current path takes, or -1. */
  assumed = -1;
  /** For each option, what follows from it about other decisions. */
  implies: ReadonlyArray<readonly Assumption[]> | undefined = undefined;

  constructor(
    readonly id: number,
    readonly size: number,
    readonly cause: Cause,
  ) {}
}

/** An option as a user would name it: the condition of an `if()`, met or not. */
export interface Label {
  readonly head: RecordedVisit;
  readonly holds: boolean;
}

/** One assumption of a path, linked to those made before it. */
export class Guard {
  readonly depth: number;
  /** The decisions that it answered when it last came into force. */
  private answered: Decision[] = [];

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
    this.answered = [];
    const pending: Assumption[] = [[this.decision, this.option]];
    for (const [decision, option] of pending) {
      if (decision.assumed >= 0) continue;
      decision.assumed = option;
      this.answered.push(decision);
      pending.push(...(decision.implies?.[option] ?? []));
    }
  }

  withdraw(): void {
    for (const decision of this.answered) decision.assumed = -1;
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
  current: Guard | undefined = undefined;
  /** How many decisions there are. */
  count = 0;
  private readonly named = new Map<string, Decision>();

  constructor(private readonly lasting: Lasting) {}

  newDecision(size: number, cause: Cause): Decision {
    return new Decision(this.count++, size, cause);
  }

  /** A yes-or-no question that is the same one wherever it is asked with this key. Option 1 is yes. */
  question(key: string, cause: Cause): Decision {
    return this.named.get(key) ?? this.lasting.set(this.named, key, this.newDecision(2, cause));
  }

  moveTo(guard: Guard | undefined): void {
    if (guard === this.current) return;
    const shared = commonGuard(this.current, guard);
    for (const left of guardsInside(this.current, shared)) left.withdraw();
    for (const entered of guardsInside(guard, shared).reverse()) entered.apply();
    this.current = guard;
  }
}

/** All that one evaluation does not know. */
import type { Binding, Scope } from '../../interpreter/bindings';
import type { HasLog } from '../../interpreter/recorded';
import type { Undecided, UnknownShape } from '../../interpreter/unknown';
import type { RecordedVisit } from '../visit';
import { Assumptions, type Cause } from './decisions';
import { explore, type Outcome } from './explore';
import { PartialLists } from './lists';
import { Blocked, Placeholders, type Raw } from './placeholders';
import { ANY_TEXT, ONE_ITEM } from './shapes';
import { Wildcards } from './wildcards';

/** How many decisions one value may be split on before it counts as opaque. */
const LIFT_SPLITS = 24;

export class Unknowns {
  readonly assumptions: Assumptions;
  readonly placeholders: Placeholders;
  readonly lists: PartialLists;
  readonly wildcards: Wildcards;
  /** While `explore` assumes options of decisions, an object that is new for each combination of them. */
  trial: object | undefined = undefined;

  constructor(evaluation: HasLog) {
    this.assumptions = new Assumptions(evaluation);
    this.placeholders = new Placeholders(this.assumptions, evaluation);
    this.lists = new PartialLists(this.placeholders);
    this.wildcards = new Wildcards(this.placeholders, this.assumptions, evaluation);
  }

  /** An unknown value that is certainly set. */
  opaque(cause: Cause, shape: UnknownShape = {}): string {
    return this.placeholders.opaque(cause, shape.single ? ONE_ITEM : ANY_TEXT);
  }

  opaqueOrUnset(cause: Cause): string {
    const decision = this.assumptions.newDecision(2, cause);
    return this.placeholders.choice(decision, [undefined, this.opaque(cause)], [], true)!;
  }

  /** A partly known name, with `*` for the rest. */
  patternOf(name: string): string {
    return this.placeholders.substitute(this.lists.undivided(name), () => '*');
  }

  /** One value for all that a computation without effects can give. */
  lift(compute: () => Raw, origin: RecordedVisit | undefined): Raw {
    const toValue = (outcome: Outcome<Raw>): Raw => {
      if (outcome.kind === 'value') return outcome.value;
      if (outcome.kind === 'blocked') return this.opaqueOrUnset(causeOf(outcome.by, origin));
      const { decision, outcomes, choice } = outcome;
      return this.placeholders.choice(decision, outcomes.map(toValue), choice?.labels, choice?.quiet);
    };
    return toValue(this.explore(compute));
  }

  /** Runs a computation without effects for each way that its decisions can go. */
  explore<Value>(compute: () => Value): Outcome<Value> {
    const outer = this.trial;
    let attempts = 0;
    const attempt = (): Value => {
      // The first attempt assumes nothing new.
      if (attempts++ > 0) this.trial = {};
      return compute();
    };
    try {
      return explore(attempt, LIFT_SPLITS);
    } finally {
      this.trial = outer;
    }
  }

  /** What `${name}` reads, given the variable's bindings at some moment. */
  effectiveValue(
    name: string,
    normal: Binding | undefined,
    cached: Binding | undefined,
    scope: Scope,
    time: number,
  ): Raw {
    const { placeholders, wildcards } = this;
    const own = placeholders.narrow(wildcards.apply('variable', name, normal, scope, time));
    if (!placeholders.mayBeUnset(own)) return own;
    return placeholders.orElse(own, placeholders.narrow(wildcards.apply('cache', name, cached, scope, time)));
  }
}

/** `origin` is the command that was running, in case the unknown starts there. */
export function causeOf(undecided: Undecided, origin: RecordedVisit | undefined): Cause {
  if (undecided instanceof Blocked) return undecided.cause;
  const { settledByConfiguring = false, settledByRunning } = undecided.shape;
  return { reason: undecided.reason, origin, settledByConfiguring, settledByRunning };
}

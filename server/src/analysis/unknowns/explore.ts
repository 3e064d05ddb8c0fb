/** Runs a computation without effects once for each way that the decisions which it meets can go. */
import { Undecided } from '../../interpreter/unknown';
import type { Decision } from './decisions';
import { Blocked, type Choice } from './placeholders';

export type Outcome<Value> =
  | { readonly kind: 'value'; readonly value: Value }
  /** It met an opaque value, or more decisions than it was allowed. */
  | { readonly kind: 'blocked'; readonly by: Undecided }
  | {
      readonly kind: 'split';
      readonly decision: Decision;
      readonly choice: Choice | undefined;
      readonly outcomes: ReadonlyArray<Outcome<Value>>;
    };

/** `splits` is how many decisions it may split on in all. */
export function explore<Value>(compute: () => Value, splits: number): Outcome<Value> {
  function visit(): Outcome<Value> {
    let blocked: Blocked;
    try {
      return { kind: 'value', value: compute() };
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      if (!(error instanceof Blocked) || !error.decision) return { kind: 'blocked', by: error };
      if (!error.isWorth(splits)) return { kind: 'blocked', by: error };
      splits -= error.decision.size - 1;
      blocked = error;
    }
    const decision = blocked.decision!;
    try {
      const outcomes = Array.from({ length: decision.size }, (_, option) => {
        decision.assumed = option;
        return visit();
      });
      return { kind: 'split', decision, choice: blocked.choice, outcomes };
    } finally {
      decision.assumed = -1;
    }
  }
  return visit();
}

export interface Step {
  readonly decision: Decision;
  readonly option: number;
  readonly choice: Choice | undefined;
}

export interface Leaf<Value> {
  readonly outcome: Exclude<Outcome<Value>, { kind: 'split' }>;
  /** The options that lead to it. */
  readonly steps: readonly Step[];
}

export function leavesOf<Value>(outcome: Outcome<Value>, steps: readonly Step[] = []): Array<Leaf<Value>> {
  if (outcome.kind !== 'split') return [{ outcome, steps }];
  const { decision, choice } = outcome;
  return outcome.outcomes.flatMap((inner, option) => leavesOf(inner, [...steps, { decision, option, choice }]));
}

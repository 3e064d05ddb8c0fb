/** The targets of an evaluation, for the rules about targets and their sources. */
import { possibleTargets, Target } from '../../project/model';
import type { Evaluation } from '../evaluation';
import type { Moment } from '../moment';
import { knownArgument } from './linted-file';

type Targets = ReturnType<typeof possibleTargets>;
const targets = new WeakMap<Evaluation, Targets>();

export function targetsOf({ evaluation }: { readonly evaluation: Evaluation }): Targets {
  if (!targets.has(evaluation)) targets.set(evaluation, possibleTargets(evaluation.cmake));
  return targets.get(evaluation)!;
}

/** Those that the command's first argument may name: several where undecided branches each make one. */
export function ownersAt(moment: Moment): Target[] {
  return (targetsOf(moment).get(knownArgument(moment, 0) ?? '') ?? []).filter((each) => each instanceof Target);
}

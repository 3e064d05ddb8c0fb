/** The targets of an evaluation, for the rules about targets and their sources. */
import { type Alias, Target } from '../../project/model';
import type { Evaluation } from '../evaluation';
import type { Moment } from '../moment';
import { knownArgument } from './linted-file';

export function targetsOf({
  evaluation,
}: {
  readonly evaluation: Evaluation;
}): ReadonlyMap<string, ReadonlyArray<Target | Alias>> {
  return evaluation.final.targetsByName();
}

/** Those that the command's first argument may name: several where undecided branches each make one. */
export function ownersAt(moment: Moment): Target[] {
  return (targetsOf(moment).get(knownArgument(moment, 0) ?? '') ?? []).filter((each) => each instanceof Target);
}

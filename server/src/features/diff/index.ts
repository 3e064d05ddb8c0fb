/** `cmakeLens/diff`: what other options, another preset or another platform would change. */
import type { Choice } from '../../analysis/configuration';
import type { Evaluation } from '../../analysis/evaluation';
import { choiceOf } from '../../analysis/what-if';
import { fromBytes } from '../../interpreter/bytes';
import type { DiffAnswer, DiffParams } from '../../what-if-protocol';
import type { FeatureContext } from '../context';
import { Refusal } from '../refusal';
import { compareFacts, type Difference } from './compare';
import { factsOf } from './facts';
import { differenceRows, differenceSummary } from './rows';

type Changes = Omit<DiffParams, 'textDocument'>;

function choiceFor({ configuration }: Evaluation, { definitions, preset, platform, ofWhatIf }: Changes): Choice {
  if (ofWhatIf) return { definitions: undefined, platform: undefined };
  const present = configuration.whatIfDefinitions.map(({ name, type, value }) => [
    fromBytes(`${name}:${type}`),
    fromBytes(value),
  ]);
  // The new ones come last, so they win however their keys are spelt.
  const given = Object.entries(choiceOf({ definitions }).definitions ?? {});
  const kept = present.filter(([key]) => !given.some(([other]) => other.split(':')[0] === key.split(':')[0]));
  return {
    ...choiceOf({ platform }),
    ...(typeof preset === 'string' && { preset }),
    definitions: Object.fromEntries([...kept, ...given]),
  };
}

/** Undefined outside any project. Throws `Refusal` if the preset cannot be used. */
export function differenceOf(context: FeatureContext, changes: Changes): Difference | undefined {
  const { evaluation } = context;
  if (evaluation?.configuration.kind !== 'project' || !context.evaluationWith) return undefined;
  const other = context.evaluationWith(evaluation.configuration.root, choiceFor(evaluation, changes));
  const { preset, presetRefusal } = other.configuration;
  if (changes.preset && !preset)
    throw new Refusal(presetRefusal ?? `There is no usable configure preset "${changes.preset}".`);
  const [present, changed] = [evaluation, other].map((each) => factsOf(context, each));
  return changes.ofWhatIf ? compareFacts(changed, present) : compareFacts(present, changed);
}

export function diff(context: FeatureContext, params: DiffParams): DiffAnswer | null {
  const difference = differenceOf(context, params);
  return difference ? { rows: differenceRows(difference), summary: differenceSummary(difference) } : null;
}

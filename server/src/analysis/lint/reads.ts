/** The places where a file reads a variable that is unset. */
import { fromBytes } from '../../interpreter/bytes';
import { hasUnknown } from '../../interpreter/unknown';
import type { CommandNode } from '../../syntax/tree';
import { isCondition, type Occurrence, occurrencesIn } from '../occurrences';
import { isWrite, type Sample, samplesOf } from '../samples';
import { mayBeText, wordAt } from './conditions';
import { type LintedFile, MOST_RUNS, perFile } from './linted-file';

export interface UnsetRead {
  readonly node: CommandNode;
  readonly occurrence: Occurrence;
  /** The runs on which nothing had set it. None on a line that is never reached. */
  readonly samples: readonly Sample[];
  /** It had a value on no run. */
  readonly isAlways: boolean;
}

/** Whether the command wants the variable's value, as opposed to asking whether there is one, or just naming it. */
function wantsValue(node: CommandNode, { access, namespace, argument }: Occurrence): boolean {
  if (namespace !== 'variable' || node.lowerName.startsWith('end') || node.lowerName === 'else') return false;
  if (access !== 'read') return access === 'reference';
  if (isCondition(node)) return wordAt(node, argument - 1) !== 'DEFINED' && !mayBeText(node, argument);
  return ['foreach', 'list', 'cmake_path'].includes(node.lowerName);
}

/** Whether a command reads what it writes, as `set(X ${X} item)` does. Starting from nothing is normal there. */
export function accumulates({ tree }: LintedFile, node: CommandNode, name: string): boolean {
  const text = fromBytes(name);
  return occurrencesIn(tree, node).some((other) => isWrite(other) && other.name === text);
}

/** In a file whose caller is unknown, a variable that only the caller could have set counts too: it may be a typo. */
function isUnset({ moment, name, value }: Sample): boolean {
  if (value === undefined) return true;
  if (!moment.evaluation.configuration.caller || hasUnknown(name)) return false;
  return !moment.binding('variable', name) && !moment.binding('cache', name);
}

export const unsetReads = perFile((file): UnsetRead[] => {
  const { evaluation, tree } = file;
  const reads: UnsetRead[] = [];
  for (const node of file.commands) {
    for (const occurrence of occurrencesIn(tree, node)) {
      if (!wantsValue(node, occurrence)) continue;
      const all = samplesOf(evaluation, file.placeOf(node), occurrence, MOST_RUNS).samples;
      const samples = all.filter((sample) => isUnset(sample) && !sample.isPasted && !hasUnknown(sample.name));
      const isAlways = samples.length === all.length;
      if (isAlways || samples.length > 0) reads.push({ node, occurrence, samples, isAlways });
    }
  }
  return reads;
});

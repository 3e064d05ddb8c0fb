/** Short values beside references, and beside the variables that a command computes. */
import type { InlayHint, Range } from 'vscode-languageserver-types';
import type { Evaluation } from '../analysis/evaluation';
import { type Occurrence, occurrencesIn } from '../analysis/occurrences';
import { isWrite } from '../analysis/samples';
import { fromBytes } from '../interpreter/bytes';
import type { CommandNode } from '../syntax/tree';
import type { FeatureContext } from './context';
import { commandsWithin } from './extents';
import { oneLine } from './markdown';
import { distinctValues, type Held, subjectOf } from './subject';
import { isWhollyUnknown, readable } from './wording';

const LONGEST = 28;
const LINES_BEFORE_REPEAT = 8;
const SAMPLES = 20;
const MOST_HINTS = 2000;
/** Their values are plain from the line, or from the file's place. */
const OBVIOUS_VARIABLE = /^(?:CMAKE|PROJECT)_(?:CURRENT_)?(?:SOURCE|BINARY|LIST)_DIR$/;
const OBVIOUS_WRITE = /^(?:set|unset|foreach|block|return)$/;

function isWorthAHint({ lowerName }: CommandNode, occurrence: Occurrence, before: Occurrence | undefined): boolean {
  if (occurrence.access !== 'reference')
    return isWrite(occurrence) && occurrence.access !== 'update' && !OBVIOUS_WRITE.test(lowerName);
  const isNested = before !== undefined && occurrence.offset < before.offset + before.length;
  return !isNested && !OBVIOUS_VARIABLE.test(occurrence.name ?? '');
}

export function inlayHints(context: FeatureContext, range?: Range): InlayHint[] {
  const { evaluation, document, path, settings } = context;
  if (!evaluation || !settings.inlayHints.enabled) return [];
  const hints: InlayHint[] = [];
  /** The line on which each variable was last shown with each value. */
  const shown = new Map<string, number>();
  for (const node of commandsWithin(document, range)) {
    if (hints.length >= MOST_HINTS || node.lowerName.startsWith('end')) continue;
    let hinted: Occurrence | undefined;
    for (const occurrence of occurrencesIn(document.tree, node)) {
      if (!isWorthAHint(node, occurrence, hinted)) continue;
      hinted = occurrence;
      const { name, samples, isPartial } = subjectOf(
        evaluation,
        { path, tree: document.tree, node },
        occurrence,
        SAMPLES,
      );
      if (samples.length === 0 || samples.some(({ value, moment }) => moment.visit.failed || value?.includes('\n')))
        continue;
      const texts = [...new Set(distinctValues(samples).map((held) => short(evaluation, held)))];
      const label = oneLine(texts.join(' | ') + (isPartial ? ' | …' : ''), LONGEST);
      if (node.line - (shown.get(`${name}=${label}`) ?? -Infinity) <= LINES_BEFORE_REPEAT) continue;
      shown.set(`${name}=${label}`, node.line);
      hints.push({
        position: document.rangeOf(node, occurrence.outer).end,
        label: `= ${label}`,
        paddingLeft: true,
        paddingRight: true,
      });
    }
  }
  return hints;
}

function short({ topDirectory }: Evaluation, { alternative }: Held): string {
  if (alternative.state === 'unset') return 'unset';
  if (isWhollyUnknown(alternative)) return 'unknown';
  const text = readable(alternative.text.slice(0, 1000)).replaceAll(`${fromBytes(topDirectory)}/`, '…/');
  // The end of a path says more than its start.
  if (/^(?:\/|[A-Z]:\/|\u2026\/)[^;]*$/.test(text) && text.length > LONGEST) return `…${text.slice(1 - LONGEST)}`;
  return text === '' ? '""' : text;
}

/** A list that has alternatives: its certain items, and then each possible one with its own condition. */
import type { Evaluation } from '../../analysis/evaluation';
import type { Sample } from '../../analysis/samples';
import type { Cause } from '../../analysis/unknowns/decisions';
import { isCertain, type Presence } from '../../analysis/unknowns/list-items';
import { splitList } from '../../interpreter/lists';
import { code, codeBlock, oneLine } from '../markdown';
import type { Held } from '../subject';
import { conditionText, count, readable } from '../wording';

const SHOWN_ITEMS = 30;
const SHOWN_CONDITIONS = 2;
/** Two alternatives that are no longer than this read better as one sentence. */
const SHORT_VALUE = 40;

export interface PossibleItems {
  /** Completes a sentence that begins with the variable's name. */
  readonly markdown: string;
  readonly unknown: readonly Cause[];
  readonly undecided: readonly Cause[];
}

function condition(evaluation: Evaluation, { needs, isEnough }: Presence): string {
  const texts = [...new Set(needs.flatMap(({ label }) => (label ? conditionText(evaluation, label) : [])))];
  if (texts.length === 0) return '';
  const isWhole = isEnough && needs.every(({ label }) => label) && texts.length <= SHOWN_CONDITIONS;
  // The innermost conditions are the ones that the item was added under.
  const shown = texts.slice(-SHOWN_CONDITIONS).map((text) => code(text, 60));
  return `${isWhole ? 'if' : 'only if'} ${shown.join(' and ')}`;
}

function cut(rows: readonly string[]): string[] {
  const more = rows.length > SHOWN_ITEMS ? [`… ${count(rows.length - SHOWN_ITEMS, 'more item')}`] : [];
  return [...rows.slice(0, SHOWN_ITEMS), ...more];
}

/** Undefined unless the line has one value, which is a list with alternatives that are tiring to compare. */
export function possibleItems(samples: readonly Sample[], held: readonly Held[]): PossibleItems | undefined {
  const [{ moment, value }] = samples;
  const texts = held.map(({ alternative }) => alternative.text);
  const isShort = held.length <= 2 && texts.every((text) => text.length <= SHORT_VALUE);
  const isList = texts.some((text) => splitList(text).length > 1) || held.some(({ alternative }) => alternative.isCut);
  const isOneValue = samples.every((other) => other.value === value && other.moment.visit.guard === moment.visit.guard);
  if (!isList || !isOneValue || (!held.some(({ alternative }) => alternative.isCut) && (isShort || held.length < 2))) {
    return undefined;
  }
  const { items, unknownRest } = moment.items(value);
  const certain = [...items].filter(([, presence]) => isCertain(presence)).map(([text]) => oneLine(readable(text)));
  const possible = [...items].filter(([, presence]) => !isCertain(presence));
  // Alternatives with the same items differ in their order, which this would hide.
  if (items.size < 2 || (possible.length === 0 && !unknownRest)) return undefined;
  const rows = cut(
    possible.map(([text, presence]) => `${code(readable(text), 80)} ${condition(moment.evaluation, presence)}`.trim()),
  );
  if (unknownRest) rows.push('items that are unknown');
  const start =
    certain.length > 0
      ? `is a list that has\n${codeBlock(cut(certain).join('\n'))}\nand may have:`
      : 'is a list that may have:';
  const { placeholders } = moment.evaluation.unknowns;
  const ofParts = [...items.keys()].flatMap((text) => placeholders.all(text).map(({ cause }) => cause));
  return {
    markdown: [start, ...rows.map((row) => `- ${row}`)].join('\n'),
    unknown: [...(unknownRest ? [unknownRest] : []), ...ofParts],
    undecided: possible.flatMap(([, { cause }]) => cause ?? []),
  };
}

/** Lists in the rows of a trace: what a write changed, as in `+ CURL::libpsl`, and what a list may hold. */
import type { Moment } from '../analysis/moment';
import { isCertain, NO_ITEMS, type Presence } from '../analysis/unknowns/list-items';
import type { Raw } from '../analysis/unknowns/placeholders';
import { expandList } from '../interpreter/lists';
import { hasUnknown } from '../interpreter/unknown';
import { oneLine } from './markdown';
import { brief, readable } from './wording';

const LONGEST = 80;
/** Any character above the bytes is shown as an unknown part. */
const UNKNOWN_ITEM = '\u0100';

interface Difference {
  readonly added: readonly string[];
  readonly removed: readonly string[];
  readonly hasKept: boolean;
}

/** The items of `list` that are left when each of `others` takes one equal item away. */
function without(list: readonly string[], others: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const item of others) counts.set(item, (counts.get(item) ?? 0) + 1);
  return list.filter((item) => counts.set(item, (counts.get(item) ?? 0) - 1).get(item)! < 0);
}

function betweenKnown(before: string, after: string): Difference {
  const [old, now] = [expandList(before), expandList(after)];
  const removed = without(old, now);
  return { added: without(now, old), removed, hasKept: removed.length < old.length };
}

/**
 * A command that ran once for each possibility of the list has settled its other items too, each time differently. So
 * items that became certain, or impossible, are told only if nothing is new.
 */
function betweenPartial(moment: Moment, before: string, after: string): Difference {
  const [old, now] = [moment.items(before), moment.items(after)];
  const texts = [...now.items.keys()];
  const isNowCertain = (text: string): boolean => isCertain(now.items.get(text)!);
  const gained = [
    ...texts.filter((text) => !old.items.has(text)).map((text) => (isNowCertain(text) ? text : `${text} (perhaps)`)),
    ...(now.unknownRest && !old.unknownRest ? [UNKNOWN_ITEM] : []),
  ];
  const hasKept = old.items.size > 0 ? texts.some((text) => old.items.has(text)) : after.includes(before);
  const isLost = ([text, presence]: [string, Presence]): boolean =>
    !now.items.has(text) && (gained.length === 0 || isCertain(presence));
  // Items that seem lost may be among those that are unknown now.
  const removed = now.unknownRest ? [] : [...old.items].filter(isLost).map(([text]) => text);
  const confirmed = (text: string): boolean => isNowCertain(text) && !isCertain(old.items.get(text)!);
  return { added: gained.length > 0 ? gained : texts.filter(confirmed), removed, hasKept };
}

/** A value in a few words. A list with many alternatives is told by its items. */
export function briefOrItems(moment: Moment, raw: Raw, length: number): string {
  const { items, unknownRest } = moment.alternatives(raw).length > 2 ? moment.items(raw) : NO_ITEMS;
  const texts = (certain: boolean): string[] =>
    [...items].filter(([, presence]) => isCertain(presence) === certain).map(([text]) => readable(text));
  const possible = [...texts(false), ...(unknownRest ? ['others'] : [])];
  if (texts(true).length === 0 || possible.length === 0) return brief(moment, raw, length);
  return oneLine(`"${texts(true).join(';')}", and perhaps ${possible.join(', ')}`, length);
}

/** Undefined if the new value keeps nothing of the old one, or has the same items. */
export function changeBetween(moment: Moment, before: Raw, after: Raw): string | undefined {
  if (!before || !after) return undefined;
  const isKnown = !hasUnknown(before) && !hasUnknown(after);
  const { added, removed, hasKept } = isKnown ? betweenKnown(before, after) : betweenPartial(moment, before, after);
  const isLongerText = isKnown && after.length > before.length && after.startsWith(before) && removed.length > 0;
  if (isLongerText && before.length > 1) return oneLine(`+ "${readable(after.slice(before.length))}"`, LONGEST);
  if (!hasKept || added.length + removed.length === 0) return undefined;
  const signed = (sign: string, items: readonly string[]): string[] =>
    items.length > 0 ? [`${sign} ${items.slice(0, LONGEST).map(readable).join(', ')}`] : [];
  return oneLine([...signed('+', added), ...signed('−', removed)].join('  '), LONGEST);
}

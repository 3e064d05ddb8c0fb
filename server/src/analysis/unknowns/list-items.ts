/**
 * The items that a list with placeholders may have, each with the condition under which it is there. Ten undecided
 * appends give a thousand possible lists but only ten such items, so this follows the structure of the value and does not
 * go through its possibilities.
 */
import { hasUnknown } from '../../interpreter/unknown';
import type { Cause, Decision, Label } from './decisions';
import { explore, type Outcome } from './explore';
import type { PartialLists } from './lists';
import type { Blocked, Choice, Placeholders, Raw } from './placeholders';

/** That a decision takes one of its options. */
export interface Requirement {
  readonly decision: Decision;
  readonly option: number;
  readonly label: Label | undefined;
}

/** When an item is in the list. It certainly is if it needs nothing, and that is enough. */
export interface Presence {
  /** It is there only if all of these hold. */
  readonly needs: readonly Requirement[];
  /** Whenever they hold, it is there. */
  readonly isEnough: boolean;
  /** Why it is not certain. */
  readonly cause: Cause | undefined;
}

export interface ListItems {
  /** By text, in the order of their first appearance. A text may have opaque parts. */
  readonly items: ReadonlyMap<string, Presence>;
  /** Set if there may be further items, of which nothing is known. */
  readonly unknownRest: Cause | undefined;
}

const CERTAIN: Presence = { needs: [], isEnough: true, cause: undefined };
export const NO_ITEMS: ListItems = { items: new Map(), unknownRest: undefined };
/** How many decisions a part is split on whose structure says nothing about its items. */
const SPLITS = 12;
/** Beyond this many distinct parts, the rest of a list counts as unknown. */
const MOST_PARTS = 2000;

export function isCertain({ needs, isEnough }: Presence): boolean {
  return isEnough && needs.length === 0;
}

function sharedNeeds(presences: readonly Presence[]): Requirement[] {
  return presences[0].needs.filter(({ decision, option }) =>
    presences.every(({ needs }) => needs.some((other) => other.decision === decision && other.option === option)),
  );
}

function keysOf(parts: readonly ListItems[]): Set<string> {
  return new Set(parts.flatMap(({ items }) => [...items.keys()]));
}

function firstUnknown(parts: readonly ListItems[]): Cause | undefined {
  return parts.find(({ unknownRest }) => unknownRest)?.unknownRest;
}

/** The items of all the parts together. */
function concatenated(parts: readonly ListItems[]): ListItems {
  const items = new Map<string, Presence>();
  for (const text of keysOf(parts)) {
    const found = parts.flatMap((part) => part.items.get(text) ?? []);
    const needs = sharedNeeds(found);
    const isEnough = found.some((each) => each.isEnough && each.needs.length === needs.length);
    items.set(text, found.some(isCertain) ? CERTAIN : { needs, isEnough, cause: found[0].cause });
  }
  return { items, unknownRest: firstUnknown(parts) };
}

/** The items of one of the parts, of which there is one for each option of the decision. */
function chosen(decision: Decision, labels: Choice['labels'], parts: readonly ListItems[]): ListItems {
  const items = new Map<string, Presence>();
  // The branch of an if() comes before its else().
  for (const text of keysOf(labels.at(-1)?.holds ? parts.toReversed() : parts)) {
    const found = parts.flatMap((part) => part.items.get(text) ?? []);
    const shared = sharedNeeds(found);
    const isEnough = found.every((each) => each.isEnough && each.needs.length === shared.length);
    const cause = found.find((each) => each.cause)?.cause;
    const option = parts.findIndex((part) => part.items.has(text));
    if (found.length === parts.length) {
      items.set(text, { needs: shared, isEnough, cause });
    } else if (found.length === 1) {
      const needs = [
        { decision, option, label: labels[option] },
        ...shared.filter((each) => each.decision !== decision),
      ];
      items.set(text, { needs, isEnough, cause: cause ?? decision.cause });
    } else {
      items.set(text, { needs: shared, isEnough: false, cause: cause ?? decision.cause });
    }
  }
  return { items, unknownRest: firstUnknown(parts) };
}

/** On the path whose assumptions are in force. */
export function listItems(placeholders: Placeholders, lists: PartialLists, list: Raw): ListItems {
  const seen = new Map<string, ListItems>();

  function ofList(given: Raw): ListItems {
    const raw = placeholders.narrow(given);
    if (!raw) return NO_ITEMS;
    let found = seen.get(raw);
    if (found) return found;
    if (seen.size > MOST_PARTS && hasUnknown(raw)) return { ...NO_ITEMS, unknownRest: placeholders.all(raw)[0].cause };
    const unknown = placeholders.sole(raw);
    if (unknown?.kind === 'opaque') found = { ...NO_ITEMS, unknownRest: unknown.cause };
    else if (unknown?.kind === 'choice') found = chosen(unknown.decision, unknown.labels, unknown.options.map(ofList));
    else if (unknown?.keepsItems) found = concatenated(unknown.inputs.map(ofList));
    else if (unknown) found = byTrying(raw);
    else found = concatenated(lists.split(raw, []).map((piece) => ofPiece(lists.undivided(piece))));
    seen.set(raw, found);
    return found;
  }

  /** A piece lies between two separators, though its placeholders may hold more. */
  function ofPiece(piece: string): ListItems {
    if (placeholders.sole(piece)) return ofList(piece);
    const isOneText = placeholders.all(piece).every(({ kind }) => kind === 'opaque');
    return isOneText ? { items: new Map([[piece, CERTAIN]]), unknownRest: undefined } : byTrying(piece);
  }

  function byTrying(raw: string): ListItems {
    const ofOutcome = (outcome: Outcome<Raw>): ListItems => {
      if (outcome.kind === 'value') return ofList(outcome.value);
      if (outcome.kind === 'blocked') return { ...NO_ITEMS, unknownRest: (outcome.by as Blocked).cause };
      return chosen(outcome.decision, outcome.choice?.labels ?? [], outcome.outcomes.map(ofOutcome));
    };
    return ofOutcome(explore(() => placeholders.resolve(raw, true), SPLITS));
  }

  return ofList(list);
}

/** Joins what a computation gives on undecided paths into one list of items. */
import { Undecided } from '../interpreter/unknown';
import type { Generation } from './generation';
import { certainValues, isKnown, type Item, type Step, uncertaintyOf } from './items';

/**
 * The items that `compute` gives on any path. Those that it does not give on all of them are conditional, and where it
 * throws `Undecided` for good there is an unknown item with `steps`.
 */
export function onEachPath<Value>(
  generation: Generation,
  compute: () => ReadonlyArray<Item<Value>>,
  steps: readonly Step[] = [],
  keyOf: (value: Value) => unknown = (value) => value,
): Array<Item<Value>> {
  const { values: lists, undecided, unknown } = generation.outcomes(compute);
  if (lists.length === 1 && unknown === undefined) return lists[0] as Array<Item<Value>>;
  const merged: Array<{ key: unknown; item: Item<Value>; certainOn: number }> = [];
  for (const list of lists) {
    let next = 0;
    for (const item of list) {
      const key = isKnown(item) ? keyOf(item.value) : item.unknown;
      let at = next;
      while (at < merged.length && merged[at].key !== key) at++;
      if (at === merged.length) merged.splice((at = next), 0, { key, item, certainOn: 0 });
      if (item.conditional === undefined) merged[at].certainOn++;
      next = at + 1;
    }
  }
  const items = merged.map(({ item, certainOn }): Item<Value> => {
    const isEverywhere = certainOn === lists.length && unknown === undefined;
    return isEverywhere || !isKnown(item) ? item : { ...item, conditional: item.conditional ?? undecided ?? unknown };
  });
  return unknown === undefined ? items : [...items, { unknown, steps }];
}

/** The values of a list that has to be known in full. Throws `Undecided` if it is not. */
export function requireCertain<Value>(items: ReadonlyArray<Item<Value>>): Value[] {
  const reason = uncertaintyOf(items);
  if (reason !== undefined) throw new Undecided(reason);
  return certainValues(items);
}

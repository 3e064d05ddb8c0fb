/** Returns to earlier moments of the journal, and joins several of them into one state. */
import type { Chooser, Journal, Store } from '../../interpreter/journal';

/** Values by store and key. */
export type Changes<Value> = Map<Store, Map<unknown, Value>>;

function keysOf<Value>(changes: Changes<Value>, store: Store): Map<unknown, Value> {
  let keys = changes.get(store);
  if (!keys) changes.set(store, (keys = new Map()));
  return keys;
}

/** For all that changed since the first of `times`, which ascend: its value at each of them. */
export function valuesAt({ changes, now }: Journal, times: readonly number[]): Changes<unknown[]> {
  const found: Changes<unknown[]> = new Map();
  let passed = 0;
  for (let at = times[0]; at < now; at += 3) {
    while (passed < times.length && times[passed] <= at) passed++;
    const keys = keysOf(found, changes[at] as Store);
    let values = keys.get(changes[at + 1]);
    if (!values) keys.set(changes[at + 1], (values = []));
    // The value before a change is the value at every moment since the change before.
    while (values.length < passed) values.push(changes[at + 2]);
  }
  for (const [store, keys] of found) {
    for (const [key, values] of keys) while (values.length < times.length) values.push(store.peek(key));
  }
  return found;
}

/** Makes the state that of `times` joined, or that of the one moment. */
export function joinMoments(journal: Journal, times: readonly number[], choose: Chooser): void {
  if (times[0] === journal.now) return;
  for (const [store, keys] of valuesAt(journal, times)) {
    for (const [key, values] of keys) {
      const joined = values.every((value) => value === values[0]) ? values[0] : store.join(key, values, choose);
      if (joined !== store.peek(key)) store.put(key, joined);
    }
  }
}

export function returnTo(journal: Journal, time: number): void {
  joinMoments(journal, [time], ([value]) => value);
}

/**
 * Replaces all that differs from the state at `time` with the values of `widen`, so that the state stands for any
 * number of such changes. Returns whether that touched a key not yet in `seen`.
 */
export function widenSince(journal: Journal, time: number, widen: Chooser, seen: Changes<true>): boolean {
  let grew = false;
  for (const [store, keys] of valuesAt(journal, [time, journal.now])) {
    for (const [key, values] of keys) {
      if (values[0] === values[1]) continue;
      store.put(key, store.join(key, values, widen));
      const seenKeys = keysOf(seen, store);
      grew ||= !seenKeys.has(key);
      seenKeys.set(key, true);
    }
  }
  return grew;
}

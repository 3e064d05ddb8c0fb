/**
 * Changes that outlast a branch: what was made on any path, and what is said only once. The journal does not take them
 * back when analysis tries the next branch. Going back to a checkpoint after an edit does, so all state of an evaluation
 * that is in no `Table` or `Registry` changes through here. A run logs nothing.
 */

/** The key of a list's length, and the value of a key that was not there. */
const NOTHING = Symbol();

export class Lasting {
  /** Three elements a change: the holder, the key, and the value before. */
  private readonly log: unknown[] | undefined;

  constructor(isLogged: boolean) {
    this.log = isLogged ? [] : undefined;
  }

  get now(): number {
    return this.log?.length ?? 0;
  }

  /** Returns the item's index. */
  push<Item>(list: Item[], item: Item): number {
    this.log?.push(list, NOTHING, list.length);
    return list.push(item) - 1;
  }

  pop<Item>(list: Item[]): Item | undefined {
    if (list.length > 0) this.log?.push(list, list.length - 1, list.at(-1));
    return list.pop();
  }

  add<Item>(set: Set<Item>, item: Item): void {
    if (!set.has(item)) this.log?.push(set, item, NOTHING);
    set.add(item);
  }

  set<Key, Value>(map: Map<Key, Value>, key: Key, value: Value): Value {
    this.log?.push(map, key, map.has(key) ? map.get(key) : NOTHING);
    map.set(key, value);
    return value;
  }

  assign<Holder extends object, Key extends keyof Holder, Value extends Holder[Key]>(
    holder: Holder,
    key: Key,
    value: Value,
  ): Value {
    this.log?.push(holder, key, holder[key]);
    return (holder[key] = value);
  }

  /** For whatever is more than a list, a set, a map or a public field. */
  onRewind(undo: () => void): void {
    this.log?.push(undo, NOTHING, NOTHING);
  }

  rewind(time: number): void {
    const log = this.log!;
    for (let at = log.length - 3; at >= time; at -= 3) undo(log[at], log[at + 1], log[at + 2]);
    log.length = time;
  }
}

function undo(holder: unknown, key: unknown, before: unknown): void {
  if (holder instanceof Map) {
    if (before === NOTHING) holder.delete(key);
    else holder.set(key, before);
  } else if (holder instanceof Set) holder.delete(key);
  else if (key !== NOTHING) (holder as Record<PropertyKey, unknown>)[key as PropertyKey] = before;
  else if (Array.isArray(holder)) holder.length = before as number;
  else (holder as () => void)();
}

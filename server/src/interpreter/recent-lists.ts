/**
 * The lists that were looked into last, with their items. A loop that indexes, searches, grows or pops a list then
 * does not divide it again each time. An entry is found by the list's text, so it is never out of date.
 */
import { isSimpleList, listContains, splitList } from './lists';

const SEMICOLON = 59;
/** The backslash lies between these two. */
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;

/** A power of two. */
const KEPT = 8;
/** A shorter list is searched faster than it is looked up. */
const SHORTEST_INDEXED = 128;
/** Indexing a list costs about as much as this many searches. */
const SEARCHES_BEFORE_INDEXING = 16;

/** More items are joined faster by the engine than one by one. */
const MOST_CONCATENATED = 16;

/** Undefined for a list with brackets or backslashes. On a short list this is faster than the engine's `split`. */
function splitSimple(list: string): string[] | undefined {
  const items: string[] = [];
  let start = 0;
  for (let at = 0; at < list.length; at++) {
    const code = list.charCodeAt(at);
    if (code >= OPEN_BRACKET && code <= CLOSE_BRACKET) return undefined;
    if (code !== SEMICOLON) continue;
    items.push(list.slice(start, at));
    start = at + 1;
  }
  if (list !== '') items.push(list.slice(start));
  return items;
}

export function joinItems(items: readonly string[], glue = ';'): string {
  if (items.length === 0 || items.length > MOST_CONCATENATED) return items.join(glue);
  let joined = items[0];
  for (let at = 1; at < items.length; at++) joined += glue + items[at];
  return joined;
}

class Entry {
  items: string[] | undefined = undefined;
  /** Whether the list is just its items joined by `;`. Undefined until that is asked. */
  private simple: boolean | undefined = undefined;
  members: Set<string> | undefined = undefined;
  searches = 0;

  constructor(public list: string) {}

  isSimple(): boolean {
    return (this.simple ??= isSimpleList(this.list));
  }

  split(): string[] {
    if (this.items === undefined) {
      const short = this.list.length < SHORTEST_INDEXED ? splitSimple(this.list) : undefined;
      this.items = short ?? splitList(this.list);
      if (short !== undefined) this.simple = true;
    }
    return this.items;
  }

  /** Takes a list that is simple as this one is, once `items` are its items. */
  become(list: string): string {
    this.members = undefined;
    this.searches = 0;
    // An empty list has no items, not an empty one.
    if (list === '') this.items = undefined;
    return (this.list = list);
  }

  /** Takes the list that has the items in `added` after this one's. */
  extend(list: string, added: string): void {
    const { items, members } = this;
    if (this.simple !== undefined || items !== undefined) {
      if (!this.isSimple() || !isSimpleList(added)) return;
    }
    this.list = list;
    if (items === undefined) return;
    const first = items.length;
    if (added.includes(';')) for (const item of added.split(';')) items.push(item);
    else items.push(added);
    for (let at = first; members !== undefined && at < items.length; at++) members.add(items[at]);
  }

  /** Where the item at `position` starts in the text of a simple list. */
  offsetOf(position: number): number {
    const items = this.split();
    let offset = position;
    for (let at = 0; at < position; at++) offset += items[at].length;
    return offset;
  }
}

export class RecentLists {
  private readonly entries: Entry[] = [];
  private oldest = 0;

  /** Valid until the next call that makes a new list. */
  itemsOf(list: string): readonly string[] {
    return this.entryOf(list).split();
  }

  contains(list: string, item: string): boolean {
    if (list.length < SHORTEST_INDEXED) return listContains(list, item);
    const entry = this.entryOf(list);
    if (entry.members === undefined && entry.searches++ < SEARCHES_BEFORE_INDEXING) return listContains(list, item);
    return (entry.members ??= new Set(entry.split())).has(item);
  }

  /** Notes that `longer` is `list`, which is not empty, with the items in `added` after it. */
  noteAppended(list: string, added: string, longer: string): void {
    this.find(list)?.extend(longer, added);
  }

  /** The first or last item, and the list without it. Undefined unless it is a simple list of several items. */
  pop(list: string, first: boolean): { item: string; rest: string } | undefined {
    const entry = this.entryOf(list);
    const at = !entry.isSimple() ? -1 : first ? list.indexOf(';') : list.lastIndexOf(';');
    if (at < 0) return undefined;
    const before = list.slice(0, at);
    const after = list.slice(at + 1);
    if (first) entry.items?.shift();
    else entry.items?.pop();
    return { item: first ? before : after, rest: entry.become(first ? after : before) };
  }

  /** The list with `added` before the item at `position`, or after the last. */
  inserted(list: string, position: number, added: string): string {
    const entry = this.entryOf(list);
    const items = entry.split();
    if (position === items.length || !entry.isSimple() || !isSimpleList(added) || added.includes(';')) {
      return joinItems(items.toSpliced(position, 0, added));
    }
    const offset = entry.offsetOf(position);
    items.splice(position, 0, added);
    return entry.become(`${list.slice(0, offset)}${added};${list.slice(offset)}`);
  }

  /** The list without the item at `position`. */
  without(list: string, position: number): string {
    const entry = this.entryOf(list);
    const items = entry.split();
    if (items.length === 1 || !entry.isSimple()) return joinItems(items.toSpliced(position, 1));
    const offset = entry.offsetOf(position);
    const end = offset + items.splice(position, 1)[0].length;
    return entry.become(end === list.length ? list.slice(0, offset - 1) : list.slice(0, offset) + list.slice(end + 1));
  }

  /** The list without the items that equal `unwanted`. */
  withoutItem(list: string, unwanted: string): string {
    const items = this.itemsOf(list);
    const position = items.indexOf(unwanted);
    if (position >= 0 && !items.includes(unwanted, position + 1)) return this.without(list, position);
    return this.rearranged(
      list,
      items.filter((item) => item !== unwanted),
    );
  }

  /** Joins `items`, all of which are items of `list`. They are this object's from now on. */
  rearranged(list: string, items: string[]): string {
    const joined = joinItems(items);
    const entry = this.find(list);
    if (entry === undefined || !entry.isSimple()) return joined;
    entry.items = items;
    return entry.become(joined);
  }

  private find(list: string): Entry | undefined {
    const { entries } = this;
    for (let age = 1; age <= entries.length; age++) {
      const entry = entries[(this.oldest - age) & (KEPT - 1)];
      if (entry.list.length === list.length && entry.list === list) return entry;
    }
    return undefined;
  }

  private entryOf(list: string): Entry {
    let entry = this.find(list);
    if (entry === undefined) {
      this.entries[this.oldest] = entry = new Entry(list);
      this.oldest = (this.oldest + 1) % KEPT;
    }
    return entry;
  }
}

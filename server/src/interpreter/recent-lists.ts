/**
 * The lists that were looked into last, with their items. A loop that indexes, searches, grows or pops a list then
 * does not divide it again each time. An entry is found by the list's text, so it is never out of date.
 */
import { isSimpleList, listContains, splitList } from './lists';

const SEMICOLON = 59;
/** The backslash lies between these two. */
const OPEN_BRACKET = 91;
const CLOSE_BRACKET = 93;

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
  /** Whether the list is just its items joined by `;`. Known once there are `items`. */
  simple = false;
  members: Set<string> | undefined = undefined;
  searches = 0;

  constructor(public list: string) {}

  split(): string[] {
    if (this.items === undefined) {
      const short = this.list.length < SHORTEST_INDEXED ? splitSimple(this.list) : undefined;
      this.items = short ?? splitList(this.list);
      this.simple = short !== undefined || isSimpleList(this.list);
    }
    return this.items;
  }

  become(list: string, items: string[]): string {
    this.items = items;
    this.members = undefined;
    this.searches = 0;
    return (this.list = list);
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

  /** A list that is not empty, with more items after it. */
  appended(list: string, added: string): string {
    const longer = `${list};${added}`;
    const entry = this.find(list);
    if (entry === undefined) return longer;
    if (entry.items !== undefined) {
      if (!entry.simple || !isSimpleList(added)) return longer;
      for (const item of added.includes(';') ? added.split(';') : [added]) {
        entry.items.push(item);
        entry.members?.add(item);
      }
    }
    return (entry.list = longer);
  }

  /** The list without its first or last item. */
  withoutEnd(list: string, first: boolean): string {
    const entry = this.entryOf(list);
    const items = entry.split();
    if (!entry.simple || items.length < 3) return joinItems(first ? items.slice(1) : items.slice(0, -1));
    return entry.become(first ? list.slice(items.shift()!.length + 1) : list.slice(0, -items.pop()!.length - 1), items);
  }

  /** Joins `items`, all of which are items of `list`. They are this object's from now on. */
  rearranged(list: string, items: string[]): string {
    const joined = joinItems(items);
    const entry = this.find(list);
    return entry?.simple === true && joined !== '' ? entry.become(joined, items) : joined;
  }

  private find(list: string): Entry | undefined {
    const { entries } = this;
    for (let age = 1; age <= entries.length; age++) {
      const entry = entries[(this.oldest - age + KEPT) % KEPT];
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

/**
 * The lists that were looked into last, with their items. A loop that indexes, searches, grows or pops a list then
 * does not divide it again each time. An entry is found by the list's text, so it is never out of date.
 */
import { isSimpleList, listContains, splitList } from './lists';

const KEPT = 8;
/** A shorter list is searched faster than it is looked up. */
const SHORTEST_INDEXED = 128;
/** Indexing a list costs about as much as this many searches. */
const SEARCHES_BEFORE_INDEXING = 16;

class Entry {
  items: string[] | undefined = undefined;
  /** Whether the list is just its items joined by `;`. Known once there are `items`. */
  simple = false;
  members: Set<string> | undefined = undefined;
  searches = 0;

  constructor(public list: string) {}

  split(): string[] {
    if (this.items === undefined) {
      this.items = splitList(this.list);
      this.simple = isSimpleList(this.list);
    }
    return this.items;
  }
}

export class RecentLists {
  private readonly entries: Entry[] = [];
  private oldest = 0;

  /** Valid until the next call of `appended` or `withoutEnd`. */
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
    if (!entry.simple || items.length < 3) return (first ? items.slice(1) : items.slice(0, -1)).join(';');
    entry.members = undefined;
    entry.searches = 0;
    return (entry.list = first ? list.slice(items.shift()!.length + 1) : list.slice(0, -items.pop()!.length - 1));
  }

  private find(list: string): Entry | undefined {
    const { entries } = this;
    for (let at = 0; at < entries.length; at++) {
      const other = entries[at].list;
      if (other.length === list.length && other === list) return entries[at];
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

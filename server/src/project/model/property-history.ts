/**
 * Remembers which command wrote each part of a property. A write adds one node to a linked list, and so does the join
 * of undecided branches. The list is turned into entries only when somebody asks for them.
 */
import type { Interpreter } from '../../interpreter/interpreter';
import { splitList } from '../../interpreter/lists';
import { RecordedMap } from '../../interpreter/recorded';
import type { Joiner } from '../../interpreter/undo-log';
import { Origin } from './origin';

/** Holds on the paths where `selector`, a placeholder for the number of a branch, is one of `branches`. */
export interface BranchCondition {
  readonly selector: string;
  readonly branches: readonly string[];
}

/** What one command put into a property. */
export interface Entry {
  /** A list, which may hold placeholders and generator expressions. */
  readonly text: string;
  /** Undefined for a value that the property started with. */
  readonly origin: Origin | undefined;
  /** A later command that removed other items, and so wrote this entry anew. CMake names that one as its origin. */
  readonly rewrittenBy?: Origin;
  /** The entry is there only where all of these hold. */
  readonly conditions?: readonly BranchCondition[];
}

export type Change = 'set' | 'append' | 'prepend' | 'remove';

class Write implements Entry {
  constructor(
    readonly change: Change,
    readonly text: string,
    readonly origin: Origin | undefined,
    readonly previous: Node | undefined,
  ) {}
}

class Join {
  constructor(
    readonly selector: string,
    readonly branches: ReadonlyArray<Node | undefined>,
  ) {}
}

type Node = Write | Join;

const JOINER: Joiner<Node | undefined> = {
  join(nodes, choose) {
    const branches = [...new Set(nodes)];
    return new Join(choose(nodes.map((node) => String(branches.indexOf(node))))!, branches);
  },
};

export class PropertyHistory {
  private readonly latest: RecordedMap<string, Node>;

  constructor(private readonly cmake: Interpreter) {
    this.latest = new RecordedMap<string, Node>(cmake, undefined, JOINER);
  }

  /** Notes a change by the running command. */
  record(property: string, change: Change, text: string): void {
    const previous = change === 'set' ? undefined : this.latest.get(property);
    this.latest.setNew(property, new Write(change, text, Origin.current(this.cmake), previous));
  }

  /** For a property that starts as a copy of another owner's. */
  inherit(property: string, from: PropertyHistory): void {
    const node = from.latest.get(property);
    if (node) this.latest.set(property, node);
  }

  /** In the order of the property's value. If `branchesAgree`, any one path stands for all of them. */
  entries(property: string, branchesAgree: boolean): readonly Entry[] {
    return joinLinkItems(property, new Flattener(branchesAgree).flatten(this.latest.get(property)));
  }

  /** The command that changed the property last, on one of the paths that changed it. */
  lastWriter(property: string): Origin | undefined {
    let node = this.latest.get(property);
    while (node instanceof Join) node = node.branches.find((branch) => branch !== undefined);
    return node?.origin;
  }
}

class Flattener {
  /** Branches share what came before them, and `merge` recognizes shared entries by identity. */
  private readonly done = new Map<Node, readonly Entry[]>();
  /** Kept beside the entries until the end, so that they keep their identity. */
  private readonly rewriters = new Map<Origin | undefined, Origin | undefined>();

  constructor(private readonly branchesAgree: boolean) {}

  flatten(last: Node | undefined): Entry[] {
    return this.entriesOf(last).map(({ text, origin, conditions }) => ({
      text,
      origin,
      conditions,
      rewrittenBy: this.rewriters.get(origin),
    }));
  }

  private entriesOf(last: Node | undefined): readonly Entry[] {
    const writes: Write[] = [];
    let node = last;
    while (node && (node instanceof Join ? this.branchesAgree : node.change !== 'remove')) {
      if (node instanceof Write) writes.push(node);
      node = node instanceof Write ? node.previous : node.branches[0];
    }
    const prepended = writes.filter(({ change }) => change === 'prepend');
    const appended = writes.filter(({ change }) => change !== 'prepend').reverse();
    return [...prepended, ...(node ? this.rebuilt(node) : []), ...appended];
  }

  /** The entries after a join or a removal. */
  private rebuilt(node: Node): readonly Entry[] {
    let entries = this.done.get(node);
    if (entries) return entries;
    if (node instanceof Write) {
      entries = without(this.entriesOf(node.previous), splitList(node.text));
      for (const { origin } of entries) this.rewriters.set(origin, node.origin);
    } else {
      const branches = node.branches.map((branch) => this.entriesOf(branch));
      entries = merge(node.selector, branches);
    }
    this.done.set(node, entries);
    return entries;
  }
}

/** `target_link_libraries()` stores its arguments one by one, though an unquoted expression may span several. */
function joinLinkItems(property: string, entries: readonly Entry[]): readonly Entry[] {
  if (!property.endsWith('LINK_LIBRARIES')) return entries;
  const isOpen = (text: string): boolean => text.split('$<').length > text.split('>').length;
  const joined: Entry[] = [];
  for (const entry of entries) {
    const last = joined.at(-1);
    if (!last || !isOpen(last.text) || !last.origin?.equals(entry.origin)) joined.push(entry);
    else
      joined[joined.length - 1] = {
        text: `${last.text};${entry.text}`,
        origin: last.origin,
        conditions: last.conditions,
      };
  }
  return joined;
}

function without(entries: readonly Entry[], removed: readonly string[]): Entry[] {
  return entries.flatMap((entry) => {
    const items = splitList(entry.text);
    const kept = items.filter((item) => !removed.includes(item));
    if (kept.length === items.length) return [entry];
    return kept.length === 0 ? [] : [{ text: kept.join(';'), origin: entry.origin, conditions: entry.conditions }];
  });
}

/** One list for all branches. What only some of them have gets a condition. */
function merge(selector: string, lists: ReadonlyArray<readonly Entry[]>): Entry[] {
  const holders = new Map<Entry, string[]>();
  lists.forEach((list, branch) => {
    for (const entry of list) holders.set(entry, [...(holders.get(entry) ?? []), String(branch)]);
  });
  const isShared = (entry: Entry): boolean => holders.get(entry)!.length === lists.length;
  const merged: Entry[] = [];
  const taken = new Set<Entry>();
  const positions = lists.map(() => 0);
  for (const shared of [...lists[0].filter(isShared), undefined]) {
    lists.forEach((list, branch) => {
      for (let entry; (entry = list[positions[branch]++]) && entry !== shared; taken.add(entry)) {
        if (taken.has(entry)) continue;
        const conditions = [{ selector, branches: holders.get(entry)! }, ...(entry.conditions ?? [])];
        merged.push({ text: entry.text, origin: entry.origin, conditions });
      }
    });
    if (shared) merged.push(shared);
  }
  return merged;
}

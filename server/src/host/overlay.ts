/** The tree of files that one evaluation sees: its own changes, which stay in memory, over the view of the disk. */
import { attempt, type Change, HostError } from '../interpreter/host';
import type { Interpreter } from '../interpreter/interpreter';
import { isAbsolute, joinPath } from '../interpreter/paths';
import { RecordedMap, RecordedSet } from '../interpreter/recorded';
import { Table } from '../interpreter/tables';
import { Undecided } from '../interpreter/unknown';
import type { EntryKind } from './disk';
import type { PathNode } from './disk-view';
import type { ObservedDisk } from './observed-disk';

/** A `copy:` is of a file on disk, which is read only when the copy is. */
export type Entry = 'file' | 'directory' | 'removed' | `link:${string}` | `copy:${string}`;

/** Where a path leads. */
export interface ResolvedPath {
  /** It has no links, `.` or `..` above it. */
  readonly node: PathNode;
  readonly kind: EntryKind | undefined;
  /** Undefined if it is as on disk. */
  readonly entry: Entry | undefined;
}

/** What following one path has met so far. */
interface Walk {
  links: number;
  metChange: boolean;
}

export const LINK_LIMIT = 40;
/** How many files one command may make. */
export const NEW_FILES_LIMIT = 20_000;

const KINDS: Readonly<Record<string, EntryKind | undefined>> = {
  file: 'file',
  dire: 'directory',
  link: 'link',
  copy: 'file',
};

type ContentChange = Exclude<Change, 'existence'>;

/** With the templates of `configure_file()`. People write these, and programs seldom do. */
const LIST_FILE = /^CMakeLists\.txt$|\.(?:cmake|in)$/;

/** Whether a change at `origin`, which is the file or a folder above it, concerns the file. */
function concerns(change: ContentChange, origin: PathNode, file: PathNode): boolean {
  return !LIST_FILE.test(file.name) || (change === 'data and scripts' && (origin === file || origin === file.parent));
}

/** A node and the folders above it. What a program does to a folder is taken to spare the `CMakeFiles` in it. */
function* withFoldersAbove(node: PathNode): Generator<PathNode> {
  for (let at: PathNode | undefined = node; at; at = at.parent) {
    yield at;
    if (at.name === 'CMakeFiles') return;
  }
}

export class Overlay {
  readonly contents: Table;
  readonly modes: Table;
  private readonly entries: Table;
  /** A placeholder for each path at or below which a program that was not run may have made files. */
  private readonly doubts: Table;
  /** The same where it is taken to have made no module. */
  private readonly doubtsExceptModules: Table;
  /** For each kind of change, a placeholder for each path at or below which files on disk may have another content. */
  private readonly changes: Readonly<Record<ContentChange, Table>>;
  /** The nodes that have or had an entry, and those that have or had a doubt. They spare most lookups the tables. */
  private readonly touched: RecordedSet<PathNode>;
  private readonly doubted: RecordedSet<PathNode>;
  /** The touched and doubted nodes of each directory. */
  private readonly members: RecordedMap<PathNode, RecordedSet<PathNode>>;
  /** Where directories lead whose paths meet nothing that was touched, and so do not depend on the branch taken. */
  private readonly shortcuts = new Map<PathNode, { readonly place: ResolvedPath; readonly links: number }>();
  /** Where letter case is ignored, the touched and doubted nodes by the keys of their paths. */
  private readonly byKey: RecordedMap<string, PathNode>;
  /** The shortcuts hold until another node is touched or doubted, or the log is undone. */
  private shortcutsFrom = { touched: 0, generation: 0 };
  private lenient = false;
  private maker: unknown;
  private made = 0;

  constructor(
    private readonly cmake: Interpreter,
    private readonly view: ObservedDisk,
  ) {
    this.touched = new RecordedSet(cmake);
    this.doubted = new RecordedSet(cmake);
    this.members = new RecordedMap(cmake);
    this.byKey = new RecordedMap(cmake);
    this.entries = new Table(cmake);
    this.contents = new Table(cmake);
    this.modes = new Table(cmake);
    this.doubts = new Table(cmake);
    this.doubtsExceptModules = new Table(cmake);
    this.changes = { data: new Table(cmake), 'data and scripts': new Table(cmake) };
  }

  locate(path: string, followsLink = true): ResolvedPath {
    return this.resolve(this.view.node(path), followsLink, { links: 0, metChange: false });
  }

  /** The same, but it throws `Undecided` rather than say that a doubted path is missing. */
  find(path: string, followsLink = true): ResolvedPath {
    const place = this.locate(path, followsLink);
    if (place.kind === undefined) this.checkDoubts(place.node);
    return place;
  }

  /** Like `find`, for a file that a search of CMAKE_MODULE_PATH tries. */
  findModule(path: string): ResolvedPath {
    const place = this.locate(path);
    if (place.kind === undefined) this.checkDoubts(place.node, true);
    return place;
  }

  /** The names in a directory, sorted. */
  list(path: string): string[] {
    const { node, kind } = this.locate(path);
    if (kind !== undefined && kind !== 'directory') return [];
    this.checkDoubts(node);
    const onDisk = kind && this.view.kindOf(node) === 'directory' ? this.view.names(node) : [];
    const members = this.members.get(node);
    if (!members) return onDisk;
    const names = new Set(onDisk);
    for (const member of members) {
      if (this.find(member.path, false).kind) names.add(member.name);
      else names.delete(member.name);
    }
    return [...names].sort();
  }

  put(node: PathNode, entry: Entry): void {
    if (!this.touched.has(node)) this.countNewFile();
    this.register(node, this.touched);
    this.entries.put(node.path, entry);
  }

  /** Makes a directory where there is nothing. What one that was removed from there held stays removed. */
  putDirectory({ node, entry }: ResolvedPath): void {
    this.put(node, 'directory');
    this.modes.put(node.path, '755');
    if (entry === undefined) return;
    const onDisk = this.view.kindOf(node) === 'directory' ? this.view.names(node).map((name) => node.child(name)) : [];
    for (const child of [...onDisk, ...(this.members.get(node) ?? [])]) this.put(child, 'removed');
  }

  doubt(node: PathNode, placeholder: string, exceptModules = false): void {
    this.register(node, this.doubted);
    (exceptModules ? this.doubtsExceptModules : this.doubts).put(node.path, placeholder);
  }

  /** Makes the content of files unknown. One that is written afterwards is known again. Call it leniently. */
  doubtContent(origin: PathNode, placeholder: string, change: ContentChange): void {
    this.register(origin, this.doubted);
    this.changes[change].put(origin.path, placeholder);
    for (const node of this.touched) {
      if (!concerns(change, origin, node) || ![...withFoldersAbove(node)].includes(origin)) continue;
      const entry = this.entries.peek(node.path);
      if (entry?.startsWith('copy:') && !this.cmake.isPartial(entry)) this.entries.put(node.path, 'file');
      else if (this.contents.peek(node.path) === undefined) continue;
      this.contents.put(node.path, placeholder);
    }
  }

  doubtExistence(node: PathNode, placeholder: string): void {
    this.put(node, placeholder as Entry);
  }

  /** Throws `Undecided` if a program may have changed the file since it was as on disk. */
  checkContent({ node, entry }: ResolvedPath): void {
    if (entry !== undefined || this.doubted.isEmpty || this.lenient) return;
    for (const origin of withFoldersAbove(node)) {
      for (const change of this.doubted.has(origin) ? (['data', 'data and scripts'] as const) : []) {
        if (concerns(change, origin, node)) this.changes[change].get(origin.path);
      }
    }
  }

  /** Runs something that must not throw `Undecided`. What only some paths have changed counts as unchanged. */
  leniently(action: () => void): void {
    this.lenient = true;
    try {
      action();
    } finally {
      this.lenient = false;
    }
  }

  targetOf({ node, entry }: ResolvedPath): string {
    return entry ? entry.slice('link:'.length) : this.view.target(node);
  }

  private resolve(spelling: PathNode, followsLink: boolean, walk: Walk): ResolvedPath {
    const { parent, name } = spelling;
    if (!parent) return this.placeOf(spelling, walk);
    const above = this.resolveDirectory(parent, walk);
    const node =
      name === '..' ? (above.node.parent ?? above.node) : name === '.' || name === '' ? above.node : undefined;
    const child = node ?? this.asListed(above.node === parent ? spelling : above.node.child(name));
    if (above.kind !== 'directory') return { node: child, kind: undefined, entry: undefined };
    const place = this.placeOf(child, walk);
    if (place.kind !== 'link' || !followsLink) return place;
    if (++walk.links > LINK_LIMIT) {
      if (this.lenient) return place;
      throw new Undecided(`${child.path} leads through more than ${LINK_LIMIT} symbolic links, which is the limit`);
    }
    const target = attempt(() => this.targetOf(place));
    if (target instanceof HostError) return { node: child, kind: undefined, entry: undefined };
    return this.resolve(this.view.node(isAbsolute(target) ? target : joinPath(above.node.path, target)), true, walk);
  }

  /** The one node for a file that is on disk or was made here, in whichever letter case it is asked for. */
  private asListed(node: PathNode): PathNode {
    const { view } = this;
    if (!view.style.ignoresCase) return node;
    const listed = view.asListed(node);
    const own = this.byKey.get(view.style.keyOf(node.path));
    return own && own !== listed && view.kindOf(listed) === undefined ? own : listed;
  }

  private resolveDirectory(spelling: PathNode, walk: Walk): ResolvedPath {
    const known = this.currentShortcuts().get(spelling);
    if (known) {
      walk.links += known.links;
      return known.place;
    }
    const before = walk.links;
    const place = this.resolve(spelling, true, walk);
    if (!walk.metChange && walk.links <= LINK_LIMIT)
      this.shortcuts.set(spelling, { place, links: walk.links - before });
    return place;
  }

  private currentShortcuts(): Overlay['shortcuts'] {
    const { generation } = this.cmake.log;
    const touched = this.touched.size + this.doubted.size;
    if (this.shortcutsFrom.touched !== touched || this.shortcutsFrom.generation !== generation) {
      this.shortcuts.clear();
      this.shortcutsFrom = { touched, generation };
    }
    return this.shortcuts;
  }

  private placeOf(node: PathNode, walk: Walk): ResolvedPath {
    if (!this.touched.has(node)) return { node, kind: this.view.kindOf(node), entry: undefined };
    walk.metChange = true;
    const isChanged = !(this.lenient && this.cmake.isPartial(this.entries.peek(node.path)));
    const entry = isChanged ? (this.entries.get(node.path) as Entry | undefined) : undefined;
    return { node, kind: entry ? KINDS[entry.slice(0, 4)] : this.view.kindOf(node), entry };
  }

  private checkDoubts(node: PathNode, isModule = false): void {
    if (this.doubted.isEmpty || this.lenient) return;
    for (const above of withFoldersAbove(node)) {
      if (!this.doubted.has(above)) continue;
      this.doubts.get(above.path);
      if (!isModule) this.doubtsExceptModules.get(above.path);
    }
  }

  private register(node: PathNode, set: RecordedSet<PathNode>): void {
    if (!set.add(node)) return;
    const { style } = this.view;
    if (style.ignoresCase && !this.byKey.has(style.keyOf(node.path))) this.byKey.set(style.keyOf(node.path), node);
    if (node.parent) this.members.obtain(node.parent, () => new RecordedSet(this.cmake)).add(node);
  }

  private countNewFile(): void {
    if (this.maker !== this.cmake.call) [this.maker, this.made] = [this.cmake.call, 0];
    if (++this.made > NEW_FILES_LIMIT && !this.lenient) {
      throw new Undecided(`the command makes more than ${NEW_FILES_LIMIT} files, which is the limit of analysis`);
    }
  }
}

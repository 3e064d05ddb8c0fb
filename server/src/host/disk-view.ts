/**
 * What analysis has seen of the disk, with the editor's unsaved buffers on top. It outlives evaluations, so one that
 * asks nothing new makes no system call. It does not follow links: the sandbox does, since it has links of its own.
 */
import type { Stats } from 'node:fs';
import type { ByteRange } from '../interpreter/host';
import { type PathStyle, pathStyle } from '../interpreter/path-style';
import { collapsePath, directoryOf, fileNameOf, joinPath } from '../interpreter/paths';
import { Undecided } from '../interpreter/unknown';
import { type AccessMode, type EntryKind, entryKindFrom } from './disk';
import * as realDisk from './disk';
import { orUndefined } from './system-calls';

export const FILE_SIZE_LIMIT = 32 << 20;

const WINDOWS_ROOT = /^(?:[a-z]:\/?|\/\/[^/]+\/[^/]+\/?|\/)$/i;
/** Files whose content the system makes up as they are read. */
const MADE_UP = /^\/(?:proc|sys)\//;

/** The calls by which the view reads a disk. */
export type DiskReader = Pick<
  typeof realDisk,
  'platform' | 'statOf' | 'linkStatOf' | 'listEntries' | 'readFile' | 'readLink' | 'canAccess' | 'realPath'
>;

/** What was asked about a path so far. */
interface Facts {
  /** Null if there is nothing at the path. */
  stats?: Stats | null;
  /** The size or the time was used, or a part of a large file. */
  detailed?: boolean;
  listing?: ReadonlyMap<string, EntryKind>;
  names?: string[];
  /** Where letter case is ignored: a directory's names by their keys, and the name that each spelling led to. */
  namesByKey?: Map<string, string[]>;
  listedNames?: Map<string, string>;
  target?: string;
  content?: string;
  ranges?: Map<string, string>;
  realPath?: string;
  access?: Partial<Record<AccessMode, boolean>>;
}

/** One path. There is one node for each spelling, so nodes can be compared and kept in sets. */
export class PathNode {
  private byName: Map<string, PathNode> | undefined = undefined;
  facts: Facts = {};
  buffer: string | undefined = undefined;
  /** How many buffers are at or below it. */
  buffers = 0;

  constructor(
    readonly path: string,
    readonly name: string,
    readonly parent: PathNode | undefined,
  ) {}

  children(): Iterable<PathNode> {
    return this.byName?.values() ?? [];
  }

  child(name: string): PathNode {
    let child = (this.byName ??= new Map<string, PathNode>()).get(name);
    if (!child) this.byName.set(name, (child = new PathNode(joinPath(this.path, name), name, this)));
    return child;
  }
}

/** Windows takes backslashes for slashes, and removes `..` with the name before it whether or not that exists. */
function asWindowsReads(path: string): string {
  const forward = path.replaceAll('\\', '/');
  return /^[a-z]:\/(?:.*\/)?\.\.(?:\/|$)/i.test(forward) ? collapsePath(forward, '') : forward;
}

function stampOf(stats: Stats | null | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

export class DiskView {
  readonly platform: NodeJS.Platform;
  readonly style: PathStyle;
  private readonly roots = new Map<string, PathNode>();
  private readonly nodes = new Map<string, PathNode>();
  private readonly buffered = new Map<string, PathNode>();

  constructor(private readonly disk: DiskReader = realDisk) {
    this.platform = disk.platform;
    this.style = pathStyle(disk);
  }

  /** Puts unsaved text over a file, which need not exist. Undefined takes it away. */
  setBuffer(path: string, bytes: string | undefined): void {
    const node = this.buffered.get(path) ?? this.node(this.canonical(path));
    const change = Number(bytes !== undefined) - Number(node.buffer !== undefined);
    for (let above: PathNode | undefined = node; above; above = above.parent) above.buffers += change;
    if (node.buffer !== bytes) node.buffer = bytes;
    if (bytes === undefined) this.buffered.delete(path);
    else this.buffered.set(path, node);
  }

  /** Says that the path, or anything below it, may have changed. Returns whether that matters to what was seen. */
  invalidate(path: string): boolean {
    const itself = joinPath(this.canonical(directoryOf(path)), fileNameOf(path));
    let changed = false;
    for (const node of new Set([itself, this.canonical(path)].map((spelling) => this.node(spelling)))) {
      for (let above = node.parent; above; above = above.parent) {
        changed = this.refresh(above, above === node.parent) || changed;
      }
      for (const spelling of this.spellingsOf(node)) changed = this.refreshTree(spelling, true) || changed;
    }
    return changed;
  }

  /** Looks again at all that was seen, and says whether any of it changed. */
  revalidate(): boolean {
    return [...this.roots.values()].map((root) => this.refreshTree(root, false)).includes(true);
  }

  /**
   * Frees all that was seen, apart from open files. Changes to it go unnoticed from now on, so an evaluation that is kept
   * has to ask its questions again.
   */
  forget(nodes: Iterable<PathNode> = this.roots.values()): void {
    for (const node of nodes) {
      if (node.buffer === undefined) node.facts = {};
      this.forget(node.children());
    }
  }

  node(path: string): PathNode {
    let node = this.nodes.get(path);
    if (!node) this.nodes.set(path, (node = this.makeNode(this.style.isWindows ? asWindowsReads(path) : path)));
    return node;
  }

  // The nodes that these take have no links, `.` or `..` above them.

  /** The node of the same file under the name that its directory lists. It is `node` if there is no such file. */
  asListed(node: PathNode): PathNode {
    const { parent, name } = node;
    if (!parent || !this.style.ignoresCase || node.buffers > 0 || parent.facts.listing?.has(name)) return node;
    if (this.statsOf(node)) return parent.child(this.listedName(parent, name));
    return (parent.buffers > 0 && this.spellingsOf(node).find(({ buffers }) => buffers > 0)) || node;
  }

  kindOf(node: PathNode): EntryKind | undefined {
    if (node.buffers > 0) return node.buffer === undefined ? 'directory' : 'file';
    const listed = node.parent?.facts.listing?.get(node.name);
    if (listed) return listed;
    const stats = this.statsOf(node);
    return stats && entryKindFrom(stats);
  }

  names(node: PathNode): string[] {
    this.statsOf(node);
    const names = (node.facts.names ??= [...(node.facts.listing ??= this.disk.listEntries(node.path)).keys()]);
    if (node.buffers === 0) return names;
    const unsaved = [...node.children()].filter(({ buffers }) => buffers > 0).map(({ name }) => name);
    return [...new Set([...names, ...unsaved])].sort();
  }

  /** Of a regular file. It is the very same string for as long as the file is unchanged. */
  content(node: PathNode, range?: ByteRange): string {
    const { facts, path } = node;
    let whole = node.buffer ?? facts.content;
    if (whole === undefined) {
      if (MADE_UP.test(path)) throw new Undecided(`it is read from ${path}, which changes as the system runs`);
      const size = this.statsOf(node)?.size ?? 0;
      if (size > FILE_SIZE_LIMIT) return this.partOfLargeFile(node, range);
      whole = facts.content = this.disk.readFile(path);
    }
    return range ? whole.slice(range.offset, range.offset + range.length) : whole;
  }

  target(node: PathNode): string {
    this.statsOf(node);
    return (node.facts.target ??= this.disk.readLink(node.path));
  }

  /** Undefined for a buffer that was never saved. */
  details(node: PathNode): Stats | undefined {
    node.facts.detailed = true;
    return this.statsOf(node);
  }

  permissions(node: PathNode): number | undefined {
    const stats = this.statsOf(node);
    return stats && stats.mode & 0o7777;
  }

  canAccess(node: PathNode, mode: AccessMode): boolean {
    if (!this.statsOf(node)) return mode !== 'execute';
    return ((node.facts.access ??= {})[mode] ??= this.disk.canAccess(node.path, mode));
  }

  /** It differs from the node's path where the file system ignores case. */
  realPath(node: PathNode): string {
    return (node.facts.realPath ??= this.disk.realPath(node.path));
  }

  /** The path with the links resolved in as much of it as exists. */
  private canonical(path: string): string {
    const parent = directoryOf(path);
    if (this.disk.statOf(path) || parent === '' || parent === path) return this.disk.realPath(path);
    return joinPath(this.canonical(parent), fileNameOf(path));
  }

  /** The node, and those beside it whose names differ only in letter case, where that is ignored. */
  private spellingsOf(node: PathNode): PathNode[] {
    const { style } = this;
    if (!node.parent || !style.ignoresCase) return [node];
    const key = style.keyOf(node.name);
    return [...node.parent.children()].filter(({ name }) => style.keyOf(name) === key);
  }

  /** Unlike `names`, it does not make an evaluation depend on what else the directory holds. */
  private listedName(directory: PathNode, name: string): string {
    const { facts } = directory;
    let listed = facts.listedNames?.get(name);
    if (listed !== undefined) return listed;
    this.statsOf(directory);
    const key = this.style.keyOf(name);
    if (!facts.namesByKey?.has(key)) {
      const byKey = (facts.namesByKey = new Map<string, string[]>());
      for (const each of this.disk.listEntries(directory.path).keys())
        byKey.set(this.style.keyOf(each), [...(byKey.get(this.style.keyOf(each)) ?? []), each]);
    }
    // A disk that was formatted to heed letter case may have several.
    const names = facts.namesByKey.get(key) ?? [name];
    listed = names.includes(name) ? name : names[0];
    (facts.listedNames ??= new Map()).set(name, listed);
    return listed;
  }

  private makeNode(path: string): PathNode {
    const isRoot = this.style.isWindows ? WINDOWS_ROOT.test(path) : path === '/';
    const slash = path.lastIndexOf('/');
    if (slash >= 0 && !isRoot) return this.node(path.slice(0, slash) || '/').child(path.slice(slash + 1));
    const root = joinPath(path, '').replace(/^[a-z]:/, (drive) => drive.toUpperCase());
    const key = root.toLowerCase();
    // Anything else is a relative path, which leads nowhere.
    if (!this.roots.has(key)) this.roots.set(key, new PathNode(isRoot ? root : `\0${root}`, '', undefined));
    return this.roots.get(key)!;
  }

  private statsOf({ facts, path }: PathNode): Stats | undefined {
    if (facts.stats === undefined) facts.stats = this.disk.linkStatOf(path) ?? null;
    return facts.stats ?? undefined;
  }

  private partOfLargeFile({ facts, path }: PathNode, range: ByteRange | undefined): string {
    facts.detailed = true;
    if (!range || range.length > FILE_SIZE_LIMIT) {
      throw new Undecided(`${path} is larger than ${FILE_SIZE_LIMIT >> 20} MB, which is the most that analysis reads`);
    }
    const key = `${range.offset} ${range.length}`;
    const ranges = (facts.ranges ??= new Map<string, string>());
    if (!ranges.has(key)) ranges.set(key, this.disk.readFile(path, range));
    return ranges.get(key)!;
  }

  private refreshTree(node: PathNode, distrustsStamp: boolean): boolean {
    if (MADE_UP.test(`${node.path}/`)) return false;
    let changed = this.refresh(node, distrustsStamp);
    for (const child of node.children()) changed = this.refreshTree(child, distrustsStamp) || changed;
    return changed;
  }

  /** A coarse clock can give two versions of a file one stamp, so a reported change does not rely on it. */
  private refresh(node: PathNode, distrustsStamp: boolean): boolean {
    const old = node.facts;
    if (old.stats === undefined) return false;
    const stats = this.disk.linkStatOf(node.path) ?? null;
    const restamped = stampOf(stats) !== stampOf(old.stats);
    if (!restamped && !distrustsStamp) return false;

    node.facts = { stats };
    if (stats?.mode !== old.stats?.mode) return true;
    for (const [name, listed] of old.listedNames ?? []) if (this.listedName(node, name) !== listed) return true;
    if (old.listing) {
      node.facts.listing = this.disk.listEntries(node.path);
      if ([...node.facts.listing].join('/') !== [...old.listing].join('/')) return true;
    }
    if (old.detailed && restamped) return true;
    if (old.target !== undefined && orUndefined(() => this.target(node)) !== old.target) return true;
    node.facts.detailed = old.detailed;
    if (old.content === undefined) return old.ranges !== undefined;
    const same = stats?.size === old.content.length && orUndefined(() => this.disk.readFile(node.path)) === old.content;
    if (same) node.facts.content = old.content;
    return !same;
  }
}

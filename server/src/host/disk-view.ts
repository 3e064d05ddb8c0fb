/**
 * What analysis has seen of the disk, with the editor's unsaved buffers on top. It outlives evaluations, so one that
 * asks nothing new makes no system call. It does not follow links: the sandbox does, since it has links of its own.
 */
import type { Stats } from 'node:fs';
import type { ByteRange } from '../interpreter/host';
import { directoryOf, fileNameOf, joinPath } from '../interpreter/paths';
import { Undecided } from '../interpreter/unknown';
import type { EntryKind } from './disk';
import * as disk from './disk';
import { orUndefined } from './system-calls';

export const FILE_SIZE_LIMIT = 32 << 20;
/** Past this many bytes, contents are read again each time rather than kept. */
const KEPT_BYTES_LIMIT = 256 << 20;

const ON_WINDOWS = process.platform === 'win32';
const ROOT = ON_WINDOWS ? /^(?:[a-z]:\/?|\/\/[^/]+\/[^/]+\/?|\/)$/i : /^\/$/;
/** Files whose content the system makes up as they are read. */
const MADE_UP = /^\/(?:proc|sys)\//;

/** What was asked about a path so far. */
interface Facts {
  /** Null if there is nothing at the path. */
  stats?: Stats | null;
  /** The size or the time was used, or content that is not kept. */
  detailed?: boolean;
  listing?: ReadonlyMap<string, EntryKind>;
  names?: string[];
  target?: string;
  content?: string;
  ranges?: Map<string, string>;
  realPath?: string;
  access?: Partial<Record<disk.AccessMode, boolean>>;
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
    const key = ON_WINDOWS ? name.toLowerCase() : name;
    let child = (this.byName ??= new Map<string, PathNode>()).get(key);
    if (!child) this.byName.set(key, (child = new PathNode(joinPath(this.path, name), name, this)));
    return child;
  }
}

function stampOf(stats: Stats | null | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

/** The path with the links resolved in as much of it as exists. */
function canonical(path: string): string {
  const parent = directoryOf(path);
  if (disk.statOf(path) || parent === '' || parent === path) return disk.realPath(path);
  return joinPath(canonical(parent), fileNameOf(path));
}

export class DiskView {
  private readonly roots = new Map<string, PathNode>();
  private readonly nodes = new Map<string, PathNode>();
  private readonly buffered = new Map<string, PathNode>();
  private keptBytes = 0;

  /** Puts unsaved text over a file, which need not exist. Undefined takes it away. */
  setBuffer(path: string, bytes: string | undefined): void {
    const node = this.buffered.get(path) ?? this.node(canonical(path));
    const change = Number(bytes !== undefined) - Number(node.buffer !== undefined);
    for (let above: PathNode | undefined = node; above; above = above.parent) above.buffers += change;
    if (node.buffer !== bytes) node.buffer = bytes;
    if (bytes === undefined) this.buffered.delete(path);
    else this.buffered.set(path, node);
  }

  /** Says that the path, or anything below it, may have changed. Returns whether that matters to what was seen. */
  invalidate(path: string): boolean {
    const itself = joinPath(canonical(directoryOf(path)), fileNameOf(path));
    let changed = false;
    for (const node of new Set([itself, canonical(path)].map((spelling) => this.node(spelling)))) {
      for (let above = node.parent; above; above = above.parent) {
        changed = this.refresh(above, above === node.parent) || changed;
      }
      changed = this.refreshTree(node, true) || changed;
    }
    return changed;
  }

  /** Looks again at all that was seen, and says whether any of it changed. */
  revalidate(): boolean {
    return [...this.roots.values()].map((root) => this.refreshTree(root, false)).includes(true);
  }

  node(path: string): PathNode {
    let node = this.nodes.get(path);
    if (!node) this.nodes.set(path, (node = this.makeNode(ON_WINDOWS ? path.replaceAll('\\', '/') : path)));
    return node;
  }

  // The nodes that these take have no links, `.` or `..` above them.

  kindOf(node: PathNode): EntryKind | undefined {
    if (node.buffers > 0) return node.buffer === undefined ? 'directory' : 'file';
    const listed = node.parent?.facts.listing?.get(node.name);
    if (listed) return listed;
    const stats = this.statsOf(node);
    return stats && disk.entryKindFrom(stats);
  }

  names(node: PathNode): string[] {
    this.statsOf(node);
    const names = (node.facts.names ??= [...(node.facts.listing ??= disk.listEntries(node.path)).keys()]);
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
      whole = disk.readFile(path);
      if (this.keep(whole)) facts.content = whole;
      else facts.detailed = true;
    }
    return range ? whole.slice(range.offset, range.offset + range.length) : whole;
  }

  target(node: PathNode): string {
    this.statsOf(node);
    return (node.facts.target ??= disk.readLink(node.path));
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

  canAccess(node: PathNode, mode: disk.AccessMode): boolean {
    if (!this.statsOf(node)) return mode !== 'execute';
    return ((node.facts.access ??= {})[mode] ??= disk.canAccess(node.path, mode));
  }

  /** It differs from the node's path where the file system ignores case. */
  realPath(node: PathNode): string {
    return (node.facts.realPath ??= disk.realPath(node.path));
  }

  private makeNode(path: string): PathNode {
    const slash = path.lastIndexOf('/');
    if (slash >= 0 && !ROOT.test(path)) return this.node(path.slice(0, slash) || '/').child(path.slice(slash + 1));
    const root = joinPath(path, '');
    const key = root.toLowerCase();
    // Anything else is a relative path, which leads nowhere.
    if (!this.roots.has(key)) this.roots.set(key, new PathNode(ROOT.test(path) ? root : `\0${root}`, '', undefined));
    return this.roots.get(key)!;
  }

  private statsOf({ facts, path }: PathNode): Stats | undefined {
    if (facts.stats === undefined) facts.stats = disk.linkStatOf(path) ?? null;
    return facts.stats ?? undefined;
  }

  private partOfLargeFile({ facts, path }: PathNode, range: ByteRange | undefined): string {
    facts.detailed = true;
    if (!range || range.length > FILE_SIZE_LIMIT) {
      throw new Undecided(`${path} is larger than ${FILE_SIZE_LIMIT >> 20} MB, which is the most that analysis reads`);
    }
    const key = `${range.offset} ${range.length}`;
    let part = facts.ranges?.get(key);
    if (part === undefined && this.keep((part = disk.readFile(path, range))))
      (facts.ranges ??= new Map()).set(key, part);
    return part;
  }

  private keep(text: string): boolean {
    const fits = this.keptBytes + text.length <= KEPT_BYTES_LIMIT;
    if (fits) this.keptBytes += text.length;
    return fits;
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
    const stats = disk.linkStatOf(node.path) ?? null;
    const restamped = stampOf(stats) !== stampOf(old.stats);
    if (!restamped && !distrustsStamp) return false;

    for (const text of [old.content ?? '', ...(old.ranges?.values() ?? [])]) this.keptBytes -= text.length;
    node.facts = { stats };
    if (stats?.mode !== old.stats?.mode) return true;
    if (old.listing) {
      node.facts.listing = disk.listEntries(node.path);
      if ([...node.facts.listing].join('/') !== [...old.listing].join('/')) return true;
    }
    if (old.detailed && restamped) return true;
    if (old.target !== undefined && orUndefined(() => this.target(node)) !== old.target) return true;
    node.facts.detailed = old.detailed;
    if (old.content === undefined) return old.ranges !== undefined;
    const same = stats?.size === old.content.length && orUndefined(() => disk.readFile(node.path)) === old.content;
    if (same && this.keep(old.content)) node.facts.content = old.content;
    return !same;
  }
}

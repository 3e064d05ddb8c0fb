/** The sandbox's file operations. None of them changes the disk. */
import {
  attempt,
  type ByteRange,
  type Change,
  type Extent,
  type FileKind,
  type SavedVersion,
} from '../interpreter/host';
import type { Interpreter } from '../interpreter/interpreter';
import { directoryOf, isInside } from '../interpreter/paths';
import { Undecided } from '../interpreter/unknown';
import type { AccessMode } from './disk';
import { type DiskView, FILE_SIZE_LIMIT, type PathNode } from './disk-view';
import { ObservedDisk } from './observed-disk';
import { Overlay, type ResolvedPath } from './overlay';
import { hostError } from './system-calls';

const OWNER_BITS = { read: 0o400, write: 0o200, execute: 0o100 };
const NEW_FILE_MODE = 0o644;

export class SandboxFiles {
  protected cmake!: Interpreter;
  private view!: ObservedDisk;
  private overlay!: Overlay;

  constructor(private readonly disk: DiskView) {}

  /** Call it as soon as the interpreter is made, since changes are kept in its tables. */
  attach(cmake: Interpreter): void {
    this.cmake = cmake;
    this.view = new ObservedDisk(cmake, this.disk);
    this.overlay = new Overlay(cmake, this.view);
  }

  kindOf(path: string): FileKind | undefined {
    return this.overlay.find(path).kind as FileKind | undefined;
  }

  kindOfModule(path: string): FileKind | undefined {
    return this.overlay.findModule(path).kind as FileKind | undefined;
  }

  editableContent(path: string): (() => string | undefined) | undefined {
    const place = this.existing(path);
    if (place.entry !== undefined || place.kind !== 'file') return undefined;
    this.overlay.checkContent(place);
    return () => this.view.unobservedContent(place.node);
  }

  firstOutdatedRead(onlyTextChanged: boolean): number {
    return this.view.firstOutdated(onlyTextChanged);
  }

  savedVersionOf(path: string): SavedVersion | undefined {
    let version: SavedVersion | undefined;
    this.overlay.leniently(() => {
      const place = this.overlay.locate(path);
      const { node, kind, entry } = place;
      const time = kind === 'file' && this.view.kindOf(node) === 'file' ? this.view.details(node)?.mtimeMs : undefined;
      if (time === undefined) return;
      attempt(() => {
        const current = entry === 'file' ? this.overlay.contents.peek(node.path) : undefined;
        version = { saved: this.view.content(node), time, current: current ?? this.view.content(this.originOf(place)) };
      });
    });
    return version;
  }

  isDirectory(path: string): boolean {
    return this.overlay.locate(path).kind === 'directory';
  }

  isLink(path: string): boolean {
    return this.overlay.locate(path, false).kind === 'link';
  }

  canAccess(path: string, mode: AccessMode): boolean {
    const place = this.overlay.find(path);
    if (!place.kind) return false;
    if (!place.entry && this.overlay.modes.peek(place.node.path) === undefined)
      return this.view.canAccess(place.node, mode);
    return (this.modeOf(place) & OWNER_BITS[mode]) !== 0;
  }

  modifiedTime(path: string): number | undefined {
    const place = this.overlay.find(path);
    const { node, kind, entry } = place;
    if (!kind) return undefined;
    this.overlay.checkContent(place);
    const time = entry ? undefined : this.view.details(node)?.mtimeMs;
    if (time === undefined) throw new Undecided(`it depends on when ${path} is written`);
    return time;
  }

  /** The sandbox copies at no cost, so it need not know. */
  haveSameTime(): boolean {
    return false;
  }

  isSameFile(first: string, second: string): boolean {
    const { node, kind } = this.overlay.locate(first);
    return kind !== undefined && node === this.overlay.locate(second).node;
  }

  realPath(path: string): string {
    const { node, kind, entry } = this.overlay.locate(path);
    return kind ? (entry ? node.path : this.view.realPath(node)) : path;
  }

  actualCase(path: string): string {
    return this.view.style.respell(path, (part) => {
      let place: ResolvedPath | undefined;
      this.overlay.leniently(() => (place = this.overlay.locate(part, false)));
      return place?.kind && place.node.name;
    });
  }

  readDirectory(path: string): string[] {
    return this.overlay.list(path);
  }

  readFile(path: string, range?: ByteRange): string {
    const place = this.existing(path);
    if (place.kind === 'directory') throw hostError('EISDIR');
    if (place.node.path === '/dev/null') return '';
    if (place.kind === 'other') throw new Undecided(`${path} is a device or a pipe, which analysis does not open`);
    this.overlay.checkContent(place);
    if (place.entry !== 'file') return this.view.content(this.originOf(place), range);
    const content = this.overlay.contents.get(place.node.path) ?? '';
    return range ? content.slice(range.offset, range.offset + range.length) : content;
  }

  readLink(path: string): string {
    const place = this.existing(path, false);
    if (place.kind !== 'link') throw hostError('EINVAL');
    return this.overlay.targetOf(place);
  }

  sizeOf(path: string): number {
    const place = this.existing(path);
    if (place.entry === 'file') return this.readFile(path).length;
    this.overlay.checkContent(place);
    const origin = this.originOf(place);
    const details = this.view.details(origin);
    return origin.buffer?.length ?? details?.size ?? 0;
  }

  permissionsOf(path: string): number {
    return this.modeOf(this.existing(path));
  }

  writeFile(path: string, content: string): void {
    if (content.length > FILE_SIZE_LIMIT) {
      throw new Undecided(`${path} grows past ${FILE_SIZE_LIMIT >> 20} MB, which is the most that analysis keeps`);
    }
    const place = this.writable(path, true);
    if (place.kind === 'other') return;
    if (!place.kind) this.setMode(place.node, NEW_FILE_MODE);
    this.overlay.put(place.node, 'file');
    this.overlay.contents.put(place.node.path, content);
  }

  appendFile(path: string, content: string): void {
    const { node, kind, entry } = this.overlay.locate(path);
    if (entry !== 'file') return this.writeFile(path, (kind === 'file' ? this.readFile(path) : '') + content);
    this.writeFile(path, this.overlay.contents.peek(node.path) + content);
  }

  copyFile(from: string, to: string): void {
    const source = this.existing(from);
    if (source.kind !== 'file') return this.writeFile(to, this.readFile(from));
    if (this.isSameFile(from, to)) return;
    this.overlay.checkContent(source);
    const { node } = this.writable(to, false);
    this.overlay.put(node, source.entry ?? `copy:${source.node.path}`);
    if (source.entry === 'file') this.overlay.contents.put(node.path, this.overlay.contents.peek(source.node.path));
    this.setMode(node, this.modeOf(source));
  }

  makeDirectory(path: string): void {
    const parent = directoryOf(path);
    if (this.isDirectory(path)) return;
    if (parent === path || parent === '') throw hostError('ENOENT');
    if (this.overlay.locate(parent).kind === 'file') throw hostError('ENOTDIR');
    this.makeDirectory(parent);
    const place = this.overlay.locate(path, false);
    if (!place.kind) this.overlay.putDirectory(place);
    else if (place.kind !== 'directory') throw hostError('EEXIST');
  }

  remove(path: string, recursive = false): void {
    const { node, kind } = this.overlay.locate(path, false);
    if (kind === 'directory' && !recursive) throw hostError('EISDIR');
    if (kind) this.overlay.put(node, 'removed');
  }

  rename(from: string, to: string): void {
    const source = this.existing(from, false);
    const target = this.overlay.locate(to, false);
    if (source.node === target.node) return;
    if (source.kind === 'directory') {
      if (target.kind && target.kind !== 'directory') throw hostError('ENOTDIR');
      if (isInside(target.node.path, source.node.path)) throw hostError('EINVAL');
      if (target.kind && this.readDirectory(to).length > 0) throw hostError('ENOTEMPTY');
      this.existing(directoryOf(to));
      this.makeDirectory(to);
      for (const name of this.readDirectory(from)) this.rename(`${from}/${name}`, `${to}/${name}`);
    } else if (source.kind === 'link') this.overlay.put(this.writable(to, false).node, `link:${this.readLink(from)}`);
    else this.copyFile(from, to);
    this.overlay.put(source.node, 'removed');
  }

  createLink(target: string, path: string, kind: 'symbolic' | 'hard'): void {
    if (this.overlay.locate(path, false).kind) throw hostError('EEXIST');
    if (kind === 'symbolic') return this.overlay.put(this.writable(path, false).node, `link:${target}`);
    if (this.isDirectory(target)) throw hostError('EPERM');
    this.copyFile(target, path);
  }

  setPermissions(path: string, mode: number): void {
    this.setMode(this.existing(path).node, mode);
  }

  /** A file that becomes a copy of itself has no known time any more. */
  touch(path: string): void {
    const place = this.existing(path);
    const { node, kind, entry } = place;
    this.overlay.checkContent(place);
    if (kind === 'file' && !entry) this.overlay.put(node, `copy:${node.path}`);
  }

  markUnknown(path: string, placeholder: string): void {
    this.overlay.leniently(() => {
      if (this.isDirectory(path)) return this.mayHaveCreated(path, placeholder);
      attempt(() => {
        this.makeDirectory(directoryOf(path));
        this.writeFile(path, placeholder);
      });
    });
  }

  mayHaveCreated(path: string, placeholder: string, extent: Extent = 'anything'): void {
    this.overlay.leniently(() => {
      const { node, kind, entry } = this.overlay.locate(path);
      if (extent === 'submodules') {
        for (const submodule of this.emptySubmodules(node)) this.overlay.doubt(submodule, placeholder);
      } else if (extent === 'no modules') this.overlay.doubt(node, placeholder, true);
      else if (entry === 'file') this.overlay.contents.put(node.path, placeholder);
      else if (!kind || (kind === 'directory' && extent === 'anything')) this.overlay.doubt(node, placeholder);
    });
  }

  mayHaveChanged(path: string, placeholder: string, change: Change): void {
    this.overlay.leniently(() => {
      const { node, kind } = this.overlay.locate(path, change !== 'existence');
      if (!kind) return;
      if (change === 'existence') this.overlay.doubtExistence(node, placeholder);
      else this.overlay.doubtContent(node, placeholder, change);
    });
  }

  private emptySubmodules(repository: PathNode): PathNode[] {
    const file = repository.child('.gitmodules');
    const isReadable = this.view.kindOf(file) === 'file' && (this.view.details(file)?.size ?? 0) <= FILE_SIZE_LIMIT;
    const text = isReadable ? attempt(() => this.view.content(file)) : '';
    return [...String(text).matchAll(/^\s*path\s*=\s*(.*\S)/gm)]
      .map(([, path]) => this.overlay.locate(`${repository.path}/${path}`).node)
      .filter((node) => this.view.names(node).length === 0);
  }

  private existing(path: string, followsLink = true): ResolvedPath {
    const place = this.overlay.find(path, followsLink);
    if (!place.kind) throw this.missing(place);
    return place;
  }

  /** A place where a file may be put. */
  private writable(path: string, followsLink: boolean): ResolvedPath {
    const place = this.overlay.locate(path, followsLink);
    if (place.kind === 'directory') throw hostError('EISDIR');
    if (!place.kind && this.kindOf(directoryOf(place.node.path)) !== 'directory') throw this.missing(place);
    return place;
  }

  private missing({ node }: ResolvedPath): Error {
    return hostError(
      [node, node.parent ?? node].some(({ path }) => this.overlay.locate(path).kind === 'file') ? 'ENOTDIR' : 'ENOENT',
    );
  }

  /** The file on disk that has its content. */
  private originOf({ node, entry }: ResolvedPath): PathNode {
    return entry?.startsWith('copy:') ? this.view.node(entry.slice('copy:'.length)) : node;
  }

  private modeOf({ node }: ResolvedPath): number {
    const mode = this.overlay.modes.get(node.path);
    return mode === undefined ? (this.view.permissions(node) ?? NEW_FILE_MODE) : Number.parseInt(mode, 8);
  }

  private setMode(node: PathNode, mode: number): void {
    this.overlay.modes.put(node.path, mode.toString(8));
  }
}

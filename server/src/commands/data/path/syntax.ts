/** Paths as `cmake_path()` sees them: pure syntax, by the rules of C++'s `std::filesystem::path`. */

import { joinItems } from '../../../interpreter/recent-lists';

const SLASH = 47;
const BACKSLASH = 92;
const WINDOWS_ROOT_NAME = /^(?:[A-Za-z]:|[/\\]{2}[^/\\]+)/;

export class PathSyntax {
  constructor(readonly windows: boolean) {}

  /** With forward slashes, none of them doubled after the root name. */
  generic(path: string): string {
    const forward = this.windows ? path.replaceAll('\\', '/') : path;
    if (!forward.includes('//')) return forward;
    return this.rootPath(forward) + this.relativePart(forward).replace(/\/{2,}/g, '/');
  }

  /** The generic form of a native path, without the marker of a long Windows path. */
  fromNative(path: string): string {
    const generic = this.generic(path);
    return this.windows ? generic.replace(/^\/\/\?\/(?:(UNC\/)|(?=.:))/, (_, server) => (server ? '//' : '')) : generic;
  }

  native(path: string): string {
    return this.windows ? path.replaceAll('/', '\\') : path;
  }

  /** A drive or a server. Only Windows has them. */
  rootName(path: string): string {
    return this.windows ? (WINDOWS_ROOT_NAME.exec(path)?.[0].replaceAll('\\', '/') ?? '') : '';
  }

  rootDirectory(path: string): string {
    return this.isSeparator(path, this.rootName(path).length) ? '/' : '';
  }

  rootPath(path: string): string {
    return this.rootName(path) + this.rootDirectory(path);
  }

  relativePart(path: string): string {
    return path.slice(this.rootLength(path));
  }

  isAbsolute(path: string): boolean {
    const rootName = this.rootName(path);
    return rootName.startsWith('//') || (this.rootDirectory(path) !== '' && (!this.windows || rootName !== ''));
  }

  /** The names after the root. A slash at the end gives an empty one. */
  names(path: string): string[] {
    const names: string[] = [];
    let start = this.rootLength(path);
    if (start === path.length) return names;
    const forward = this.windows ? path.replaceAll('\\', '/') : path;
    for (let at = forward.indexOf('/', start); at >= 0; at = forward.indexOf('/', start)) {
      if (at > start) names.push(path.slice(start, at));
      start = at + 1;
    }
    names.push(path.slice(start));
    return names;
  }

  /** The parts of the root, and then the names. */
  elements(path: string): string[] {
    return [this.rootName(path), this.rootDirectory(path)].filter(Boolean).concat(this.names(path));
  }

  fileName(path: string): string {
    return path.slice(this.fileNameStart(path));
  }

  /** A dot at the start of a name begins no extension. */
  extension(path: string, lastOnly: boolean): string {
    const name = this.fileName(path);
    const dot = lastOnly ? name.lastIndexOf('.') : name.indexOf('.', 1);
    return dot < 1 || name === '..' ? '' : name.slice(dot);
  }

  stem(path: string, lastOnly: boolean): string {
    const longest = this.fileName(this.removeExtension(path, true));
    return lastOnly ? longest : this.removeExtension(longest, false);
  }

  removeExtension(path: string, lastOnly: boolean): string {
    return path.slice(0, path.length - this.extension(path, lastOnly).length);
  }

  removeFileName(path: string): string {
    return path.slice(0, this.fileNameStart(path));
  }

  parent(path: string): string {
    const root = this.rootLength(path);
    let end = this.fileNameStart(path);
    if (end === root) return root === path.length ? path : path.slice(0, this.rootPath(path).length);
    while (this.isSeparator(path, end - 1)) end--;
    return path.slice(0, end);
  }

  append(path: string, added: string): string {
    const rootName = this.rootName(added);
    if (this.isAbsolute(added) || (rootName !== '' && rootName !== this.rootName(path))) return added;
    const rest = added.slice(rootName.length);
    if (this.rootDirectory(added) !== '') return this.rootName(path) + rest;
    const needsSlash =
      this.fileNameStart(path) < path.length || (this.rootDirectory(path) === '' && this.isAbsolute(path));
    return needsSlash ? `${path}/${rest}` : path + rest;
  }

  normal(path: string): string {
    if (path === '') return '';
    const rootDirectory = this.rootDirectory(path);
    const names = this.names(path);
    const kept: string[] = [];
    for (const name of names) {
      if (name === '.' || name === '') continue;
      if (name === '..' && kept.length > 0 && kept.at(-1) !== '..') kept.pop();
      else if (name !== '..' || rootDirectory === '') kept.push(name);
    }
    if (kept.length > 0 && kept.at(-1) !== '..' && /^\.{0,2}$/.test(names.at(-1)!)) kept.push('');
    return this.rootPath(path) + joinItems(kept, '/') || '.';
  }

  /** Empty where no relative path leads from `base` to `path`. */
  relative(path: string, base: string): string {
    if (this.rootPath(path) !== this.rootPath(base)) return '';
    const [to, from] = [this.names(path), this.names(base)];
    let shared = 0;
    while (shared < to.length && to[shared] === from[shared]) shared++;
    let climbs = 0;
    for (const name of from.slice(shared)) climbs += name === '..' ? -1 : name === '.' || name === '' ? 0 : 1;
    if (climbs < 0) return '';
    if (climbs === 0 && !to[shared]) return '.';
    const up = '../'.repeat(climbs);
    return shared === to.length ? up.slice(0, -1) : up + joinItems(to.slice(shared), '/');
  }

  areEqual(left: string, right: string): boolean {
    return this.generic(left) === this.generic(right);
  }

  isPrefix(prefix: string, path: string): boolean {
    const [wanted, found] = [this.elements(prefix), this.elements(path)];
    return wanted.every((element, at) => at < found.length && (element === found[at] || element === ''));
  }

  private isSeparator(path: string, at: number): boolean {
    const code = at < path.length ? path.charCodeAt(at) : 0;
    return code === SLASH || (code === BACKSLASH && this.windows);
  }

  private rootLength(path: string): number {
    let length = this.rootName(path).length;
    while (this.isSeparator(path, length)) length++;
    return length;
  }

  private fileNameStart(path: string): number {
    const root = this.rootLength(path);
    let start = path.length;
    while (start > root && !this.isSeparator(path, start - 1)) start--;
    return start;
  }
}

export const POSIX = new PathSyntax(false);
const WINDOWS = new PathSyntax(true);

export function pathSyntax(platform: NodeJS.Platform): PathSyntax {
  return platform === 'win32' ? WINDOWS : POSIX;
}

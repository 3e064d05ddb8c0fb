/** Paths as `cmake_path()` sees them: pure syntax, by the rules of C++'s `std::filesystem::path`. */

export interface Anatomy {
  /** A drive or a server. Only Windows has them. */
  readonly rootName: string;
  readonly rootDirectory: string;
  readonly relativePart: string;
}

export class PathSyntax {
  private readonly root: RegExp;

  constructor(readonly windows: boolean) {
    this.root = windows ? /^([A-Za-z]:|\/\/[^/]+|)(\/*)/ : /^()(\/*)/;
  }

  /** With forward slashes, none of them doubled after the root name. */
  generic(path: string): string {
    const forward = this.windows ? path.replaceAll('\\', '/') : path;
    if (!forward.includes('//')) return forward;
    const { rootName, rootDirectory, relativePart } = this.anatomy(forward);
    return rootName + rootDirectory + relativePart.replace(/\/{2,}/g, '/');
  }

  /** The generic form of a native path, without the marker of a long Windows path. */
  fromNative(path: string): string {
    const generic = this.generic(path);
    return this.windows ? generic.replace(/^\/\/\?\/(?:(UNC\/)|(?=.:))/, (_, server) => (server ? '//' : '')) : generic;
  }

  native(path: string): string {
    return this.windows ? path.replaceAll('/', '\\') : path;
  }

  anatomy(path: string): Anatomy {
    const [root, rootName, slashes] = this.root.exec(this.windows ? path.replaceAll('\\', '/') : path)!;
    return { rootName, rootDirectory: slashes && '/', relativePart: path.slice(root.length) };
  }

  rootPath(path: string): string {
    const { rootName, rootDirectory } = this.anatomy(path);
    return rootName + rootDirectory;
  }

  isAbsolute(path: string): boolean {
    const { rootName, rootDirectory } = this.anatomy(path);
    return this.windows ? rootName.startsWith('//') || (rootName !== '' && rootDirectory !== '') : rootDirectory !== '';
  }

  /** The names after the root. A slash at the end gives an empty one. */
  names(path: string): string[] {
    const { relativePart } = this.anatomy(path);
    return relativePart === '' ? [] : relativePart.split(this.windows ? /[/\\]+/ : /\/+/);
  }

  /** The parts of the root, and then the names. */
  elements(path: string): string[] {
    const { rootName, rootDirectory } = this.anatomy(path);
    return [rootName, rootDirectory].filter(Boolean).concat(this.names(path));
  }

  fileName(path: string): string {
    return this.names(path).at(-1) ?? '';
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
    return path.slice(0, path.length - this.fileName(path).length);
  }

  parent(path: string): string {
    const names = this.names(path);
    if (names.length < 2) return names.length === 0 ? path : this.rootPath(path);
    return this.removeFileName(path).replace(this.windows ? /(?<![/\\])[/\\]+$/ : /(?<!\/)\/+$/, '');
  }

  append(path: string, added: string): string {
    const base = this.anatomy(path);
    const { rootName, rootDirectory } = this.anatomy(added);
    if (this.isAbsolute(added) || (rootName !== '' && rootName !== base.rootName)) return added;
    const rest = added.slice(rootName.length);
    if (rootDirectory !== '') return base.rootName + rest;
    const needsSlash = this.fileName(path) !== '' || (base.rootDirectory === '' && this.isAbsolute(path));
    return needsSlash ? `${path}/${rest}` : path + rest;
  }

  normal(path: string): string {
    if (path === '') return '';
    const { rootName, rootDirectory } = this.anatomy(path);
    const names = this.names(path);
    const kept: string[] = [];
    for (const name of names) {
      if (name === '.' || name === '') continue;
      if (name === '..' && kept.length > 0 && kept.at(-1) !== '..') kept.pop();
      else if (name !== '..' || rootDirectory === '') kept.push(name);
    }
    if (kept.length > 0 && kept.at(-1) !== '..' && /^\.{0,2}$/.test(names.at(-1)!)) kept.push('');
    return rootName + rootDirectory + kept.join('/') || '.';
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
    return new Array<string>(climbs).fill('..').concat(to.slice(shared)).join('/');
  }

  areEqual(left: string, right: string): boolean {
    return this.generic(left) === this.generic(right);
  }

  isPrefix(prefix: string, path: string): boolean {
    const [wanted, found] = [this.elements(prefix), this.elements(path)];
    return wanted.every((element, at) => at < found.length && (element === found[at] || element === ''));
  }
}

const POSIX = new PathSyntax(false);
const WINDOWS = new PathSyntax(true);

export function pathSyntax(platform: NodeJS.Platform): PathSyntax {
  return platform === 'win32' ? WINDOWS : POSIX;
}

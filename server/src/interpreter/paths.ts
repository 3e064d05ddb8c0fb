/**
 * Paths as CMake writes them: with forward slashes, on every system. Nothing here looks at the disk or the host.
 * A path that starts with a drive letter or a server is a Windows path wherever it is met: backslashes separate its
 * names too, and comparing it ignores letter case. `path-style.ts` has the rules that depend on the host.
 */
import { lowerCase } from './bytes';

const ROOT = /^(?:[A-Za-z]:\/|\/\/(?=[^/])|\/)/;
const NEEDS_COLLAPSING = /\\|\/\/|\/\.\.?(?:\/|$)|.\/$/;

const SLASH = 47;
const BACKSLASH = 92;

function isWindowsPath(path: string): boolean {
  const second = path[1];
  if (second === ':') return /^[A-Za-z]:(?:[/\\]|$)/.test(path);
  return (second === '/' || second === '\\') && path[0] === second;
}

/** What is compared of a path. Like CMake, it ignores the case of ASCII letters only. */
function comparable(path: string): string {
  return isWindowsPath(path) ? lowerCase(path) : path;
}

/** A drive letter makes a path absolute on any system, so that Windows paths can be tested anywhere. */
export function isAbsolute(path: string): boolean {
  return /^(?:[/~]|[A-Za-z]:[/\\]|\\\\)/.test(path);
}

/** Forward slashes, none doubled (except for a network path's first two) and none at the end. */
export function toForwardSlashes(path: string): string {
  if (!path.includes('\\') && !path.includes('//') && !path.endsWith('/')) return path;
  const forward = path.replaceAll('\\', '/').replace(/(?<=.)\/{2,}/g, '/');
  return forward.length > 1 && forward.endsWith('/') && !/^[A-Za-z]:\/$/.test(forward) ? forward.slice(0, -1) : forward;
}

/** The absolute form of `path`, taken from `base` if it is relative, without `.` and `..`. */
export function collapsePath(path: string, base: string): string {
  const joined = isAbsolute(path) ? path : joinPath(base, path);
  if (!NEEDS_COLLAPSING.test(joined)) return joined;
  const full = joined.replaceAll('\\', '/');
  const root = ROOT.exec(full)?.[0] ?? '';
  const kept: string[] = [];
  for (const component of full.slice(root.length).split('/')) {
    if (component === '..') kept.pop();
    else if (component !== '.' && component !== '') kept.push(component);
  }
  return root + kept.join('/');
}

export function joinPath(directory: string, name: string): string {
  return directory.endsWith('/') ? directory + name : `${directory}/${name}`;
}

/** `lastIndexOf` leaves compiled code, which costs more than this loop over a file's name. */
function lastSlash(path: string): number {
  let at = path.length - 1;
  const other = isWindowsPath(path) ? BACKSLASH : SLASH;
  while (at >= 0 && path.charCodeAt(at) !== SLASH && path.charCodeAt(at) !== other) at--;
  return at;
}

/** Empty for a bare name. */
export function directoryOf(path: string): string {
  const slash = lastSlash(path);
  if (slash < 0) return '';
  return path.slice(0, slash === 0 || (slash === 2 && path[1] === ':') ? slash + 1 : slash);
}

export function fileNameOf(path: string): string {
  return path.slice(lastSlash(path) + 1);
}

/** Both are collapsed. */
export function isSamePath(first: string, second: string): boolean {
  return first === second || comparable(first) === comparable(second);
}

/** Whether `path` is `directory` or lies below it. Both are collapsed. */
export function isInside(path: string, directory: string): boolean {
  const [inner, outer] = [comparable(path), comparable(directory)];
  return inner === outer || inner.startsWith(joinPath(outer, ''));
}

/** The way from `directory` to `path`, both collapsed; `path` itself where they share no root. */
export function relativePath(directory: string, path: string): string {
  const [from, to] = [joinPath(comparable(directory), ''), joinPath(comparable(path), '')];
  let shared = 0;
  for (let at = 0; at < from.length && from.charCodeAt(at) === to.charCodeAt(at); at++) {
    if (from.charCodeAt(at) === SLASH) shared = at + 1;
  }
  if (shared === 0) return path;
  let up = '';
  for (let at = shared; at < from.length; at++) if (from.charCodeAt(at) === SLASH) up += '../';
  return shared === to.length ? up.slice(0, -1) : up + path.slice(shared, to.length - 1);
}

/** CMake's globbing expressions, and the search for what they match. */
import type { Interpreter } from '../../interpreter/interpreter';
import { pathStyle } from '../../interpreter/path-style';
import { joinPath } from '../../interpreter/paths';
import { Undecided } from '../../interpreter/unknown';

export interface GlobOptions {
  readonly recursive?: boolean;
  /** By default, directories are listed unless the search is recursive. */
  readonly listDirectories?: boolean;
  readonly followLinks?: boolean;
  /** Called for each link to a directory that a recursive search enters. */
  onLink?(): void;
  /** Gets the directories of a cycle, which is then not entered again. */
  onCycle?(directories: string[]): void;
}

/** How many directory entries one expression may look at in analysis. */
export const GLOB_LIMIT = 100_000;

const TOKEN = /\[[!^]?\]?[^\]]*\]|[^]/g;
const WILDCARDS: Readonly<Record<string, string>> = { '*': '[^/]*', '?': '[^/]' };

function escape(text: string, special: RegExp): string {
  return text.replace(special, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** A regular expression's source for the same names, without anchors. */
export function globSource(pattern: string): string {
  return pattern.replace(/\*+/g, '*').replace(TOKEN, (token) => {
    const [, negation, set] = /^\[([!^]?)([^]+)\]$/.exec(token) ?? [];
    if (set === undefined) return WILDCARDS[token] ?? escape(token, /\W/g);
    return `[${negation && '^'}${escape(set, /[\\\]^]/g)}]`;
  });
}

export function ignoresCase({ host }: Interpreter): boolean {
  return pathStyle(host).ignoresCase;
}

/** A set whose range runs backwards matches nothing. */
export function compileGlob(cmake: Interpreter, source: string): RegExp {
  try {
    return new RegExp(source, ignoresCase(cmake) ? 'i' : '');
  } catch {
    return /$./;
  }
}

class Search {
  readonly found: string[] = [];
  private readonly entered: string[] = [];
  private seen = 0;

  constructor(
    private readonly cmake: Interpreter,
    private readonly components: readonly RegExp[],
    private readonly options: GlobOptions,
  ) {}

  match(directory: string, depth: number): void {
    const { host } = this.cmake;
    const { recursive, listDirectories = true } = this.options;
    const last = depth === this.components.length - 1;
    if (last && recursive) return this.recurse(directory, this.components[depth]);
    for (const name of this.namesIn(directory)) {
      if (!this.components[depth].test(name)) continue;
      const path = joinPath(directory, name);
      if (!last) {
        if (host.kindOf(path) === 'directory') this.match(path, depth + 1);
      } else if (listDirectories || host.kindOf(path) !== 'directory') this.found.push(path);
    }
  }

  private recurse(directory: string, component: RegExp): void {
    const { host } = this.cmake;
    for (const name of this.namesIn(directory)) {
      const path = joinPath(directory, name);
      const isDirectory = host.kindOf(path) === 'directory';
      if (isDirectory && !host.isLink(path)) this.enter(path, component);
      else if (isDirectory && this.options.followLinks) this.follow(directory, name, component);
      else if (component.test(name)) this.found.push(path);
    }
  }

  private enter(path: string, component: RegExp): void {
    if (this.options.listDirectories) this.found.push(path);
    this.recurse(path, component);
  }

  /** CMake sees a cycle when a link is met in a directory from which it already followed one. */
  private follow(directory: string, name: string, component: RegExp): void {
    const real = this.cmake.host.realPath(directory);
    const first = this.entered.indexOf(real);
    this.options.onLink?.();
    if (first >= 0) return this.options.onCycle?.([...this.entered.slice(first), joinPath(real, name)]);
    this.entered.push(real);
    this.enter(joinPath(directory, name), component);
    this.entered.pop();
  }

  private namesIn(directory: string): string[] {
    const names = this.cmake.host.readDirectory(directory);
    this.seen += names.length;
    if (this.seen > GLOB_LIMIT && this.cmake.analyst) {
      throw new Undecided(`the search passes more than ${GLOB_LIMIT} files, which is the limit of analysis`);
    }
    return names;
  }
}

/** The paths that an absolute expression matches, in the order in which they were found. */
export function glob(cmake: Interpreter, expression: string, options: GlobOptions = {}): string[] {
  const wildcard = expression.search(/(?<!\\)[*?[]/);
  const start = expression.lastIndexOf('/', wildcard < 0 ? Infinity : wildcard) + 1;
  const components = expression
    .slice(start)
    .split('/')
    .filter((component) => component !== '')
    .map((component) => compileGlob(cmake, `^${globSource(component)}$`));
  const search = new Search(cmake, components, options);
  if (components.length > 0) search.match(expression.slice(0, start), 0);
  return search.found;
}

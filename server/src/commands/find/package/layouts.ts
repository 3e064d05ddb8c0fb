/** The directories below a prefix in which Config mode looks for a package's file. */
import { lowerCase, upperCase } from '../../../interpreter/bytes';
import type { Interpreter } from '../../../interpreter/interpreter';
import { joinPath } from '../../../interpreter/paths';
import { compareNaturally } from '../../data/list/sort';
import { firstOf } from '../first';
import { architectures, isDirectory, librarySuffixes } from '../locations';

export type Format = 'cmake' | 'cps';

/**
 * The manual's tables. `<name>` and words in parentheses match in any case, `*` is any text, `<lib>` is each library
 * directory and `share`, and other words are taken as they are.
 */
const LAYOUTS = {
  prefix: [
    '<name>/(cps)',
    // The manual has `<name>/*/cps` here, which CMake 4.3 does not search.
    '<name>/(cps)/*',
    '(cps)/<name>',
    '(cps)/<name>/*',
    '(cps)',
    '',
    '(cmake)',
    '<name>*',
    '<name>*/(cmake)',
    '<name>*/(cmake)/<name>*',
    '<lib>/cps/<name>',
    '<lib>/cps/<name>/*',
    '<lib>/cps',
    '<lib>/cmake/<name>*',
    '<lib>/<name>*',
    '<lib>/<name>*/(cmake)',
    '<name>*/<lib>/cmake/<name>*',
    '<name>*/<lib>/<name>*',
    '<name>*/<lib>/<name>*/(cmake)',
  ],
  framework: [
    '<name>.framework/Versions/*/Resources/CPS',
    '<name>.framework/Resources/CPS',
    '<name>.framework/Resources',
    '<name>.framework/Resources/(cmake)',
    '<name>.framework/Versions/*/Resources',
    '<name>.framework/Versions/*/Resources/(cmake)',
  ],
  bundle: [
    '<name>.app/Contents/Resources/CPS',
    '<name>.app/Contents/Resources',
    '<name>.app/Contents/Resources/(cmake)',
  ],
};
export type Convention = keyof typeof LAYOUTS;

interface Layout {
  readonly segments: readonly string[];
  readonly format: Format;
}

const parsed = new Map<Convention, Layout[]>();

function layoutsOf(convention: Convention): Layout[] {
  if (!parsed.has(convention)) {
    const parse = (text: string): Layout => ({
      segments: text === '' ? [] : text.split('/'),
      format: /cps/i.test(text) ? 'cps' : 'cmake',
    });
    parsed.set(convention, LAYOUTS[convention].map(parse));
  }
  return parsed.get(convention)!;
}

function startsWithIgnoringCase(entry: string, lowerStart: string): boolean {
  return lowerCase(entry.slice(0, lowerStart.length)) === lowerStart;
}

/** The range of a sorted listing in which the entries start with `start`. */
function startingWith(entries: readonly string[], start: string): string[] {
  let low = 0;
  for (let high = entries.length; low < high;) {
    const middle = (low + high) >> 1;
    if (entries[middle] < start) low = middle + 1;
    else high = middle;
  }
  let end = low;
  while (end < entries.length && entries[end].startsWith(start)) end++;
  return entries.slice(low, end);
}

/** Each way to write the first two letters, which rule out nearly all of a library directory's thousands of entries. */
function beginnings(lowerName: string): string[] {
  const cases = (letter: string): string[] => [letter, upperCase(letter)];
  return cases(lowerName.slice(0, 1)).flatMap((first) => cases(lowerName.slice(1, 2)).map((second) => first + second));
}

export class LayoutWalker {
  private readonly lowerNames: readonly string[];
  private readonly beginnings: readonly string[];
  /** By directory, the entries that begin like one of the names, or like `cmake` or `cps`. */
  private readonly listings = new Map<string, string[]>();
  private readonly steps = new Map<string, Map<string, readonly string[]>>();
  private libraries: string[] | undefined = undefined;

  /** With `exhaustive`, it also visits directories that do not exist, as the debug log lists them. */
  constructor(
    private readonly cmake: Interpreter,
    names: readonly string[],
    private readonly formats: readonly Format[],
    private readonly exhaustive: boolean,
  ) {
    this.lowerNames = names.map(lowerCase);
    this.beginnings = [...new Set([...this.lowerNames, 'cmake', 'cps'].flatMap(beginnings))].sort();
  }

  first<Result>(
    prefix: string,
    convention: Convention,
    probe: (directory: string, format: Format) => Result | undefined,
  ): Result | undefined {
    const descend = (directory: string, layout: Layout, depth: number): Result | undefined => {
      if (depth === layout.segments.length) return probe(directory, layout.format);
      for (const below of this.step(directory, layout.segments[depth])) {
        const found = descend(below, layout, depth + 1);
        if (found !== undefined) return found;
      }
      return undefined;
    };
    return firstOf(layoutsOf(convention), (layout) =>
      this.formats.includes(layout.format) ? descend(prefix, layout, 0) : undefined,
    );
  }

  /** The directories that a segment leads to. Layouts share their first segments, so each step is taken once. */
  private step(directory: string, segment: string): readonly string[] {
    let steps = this.steps.get(directory);
    if (!steps) this.steps.set(directory, (steps = new Map()));
    let reached = steps.get(segment);
    if (!reached) {
      reached = this.expand(directory, segment)
        .map((entry) => joinPath(directory, entry))
        .filter((below) => this.exhaustive || isDirectory(this.cmake, below));
      steps.set(segment, reached);
    }
    return reached;
  }

  private expand(directory: string, segment: string): readonly string[] {
    if (segment === '<lib>') return (this.libraries ??= this.libraryDirectories());
    if (segment === '*') {
      const all = this.cmake.host.readDirectory(directory);
      return this.sorted(all.filter((entry) => isDirectory(this.cmake, joinPath(directory, entry))));
    }
    if (segment[0] !== '<' && segment[0] !== '(') return [segment];
    const entries = this.listing(directory);
    if (entries.length === 0) return entries;
    if (segment === '<name>*') {
      return this.sorted(
        entries.filter((entry) => this.lowerNames.some((name) => startsWithIgnoringCase(entry, name))),
      );
    }
    const wanted =
      segment[0] === '('
        ? [segment.slice(1, -1)]
        : this.lowerNames.map((name) => segment.replace('<name>', () => name));
    return entries.filter((entry) => wanted.includes(lowerCase(entry)));
  }

  private listing(directory: string): string[] {
    let entries = this.listings.get(directory);
    if (!entries) {
      const all = this.cmake.host.readDirectory(directory);
      entries = all.length === 0 ? all : [...new Set(this.beginnings.flatMap((start) => startingWith(all, start)))];
      this.listings.set(directory, entries);
    }
    return entries;
  }

  private libraryDirectories(): string[] {
    const { cmake } = this;
    const multiarch = architectures(cmake).map((architecture) => `lib/${architecture}`);
    return [...multiarch, ...librarySuffixes(cmake).map((suffix) => `lib${suffix}`), 'lib', 'share'];
  }

  private sorted(entries: readonly string[]): readonly string[] {
    if (entries.length < 2) return entries;
    const { cmake } = this;
    const newestFirst = cmake.isAtLeast('4.2');
    const order = cmake.get('CMAKE_FIND_PACKAGE_SORT_ORDER') ?? (newestFirst ? 'NATURAL' : 'NONE');
    if (order !== 'NAME' && order !== 'NATURAL') return entries;
    const direction = cmake.get('CMAKE_FIND_PACKAGE_SORT_DIRECTION') ?? (newestFirst ? 'DEC' : 'ASC');
    const ascending = entries.toSorted(order === 'NATURAL' ? compareNaturally : undefined);
    return direction === 'DEC' ? ascending.reverse() : ascending;
  }
}

/** The directories below a prefix in which Config mode looks for a package's file. */
import { lowerCase } from '../../../interpreter/bytes';
import type { Interpreter } from '../../../interpreter/interpreter';
import { joinPath } from '../../../interpreter/paths';
import { isAtLeast } from '../../../project/modules';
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
    '<name>/*/cps',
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
  // Library directories have thousands of entries, and the first letter rules out nearly all.
  if (lowerStart !== '' && (entry.charCodeAt(0) | 32) !== (lowerStart.charCodeAt(0) | 32)) return false;
  return lowerCase(entry.slice(0, lowerStart.length)) === lowerStart;
}

export class LayoutWalker {
  private readonly lowerNames: readonly string[];
  /** By directory, the entries that start with one of the names, or with `cmake` or `cps`. */
  private readonly listings = new Map<string, string[]>();
  private libraries: string[] | undefined = undefined;

  /** With `exhaustive`, it also visits directories that do not exist, as the debug log lists them. */
  constructor(
    private readonly cmake: Interpreter,
    names: readonly string[],
    private readonly formats: readonly Format[],
    private readonly exhaustive: boolean,
  ) {
    this.lowerNames = names.map(lowerCase);
  }

  first<Result>(
    prefix: string,
    convention: Convention,
    probe: (directory: string, format: Format) => Result | undefined,
  ): Result | undefined {
    return firstOf(layoutsOf(convention), ({ segments, format }) => {
      const descend = (directory: string, depth: number): Result | undefined => {
        if (depth === segments.length) return probe(directory, format);
        return firstOf(this.expand(directory, segments[depth]), (entry) => {
          const below = joinPath(directory, entry);
          return this.exhaustive || isDirectory(this.cmake, below) ? descend(below, depth + 1) : undefined;
        });
      };
      return this.formats.includes(format) ? descend(prefix, 0) : undefined;
    });
  }

  private expand(directory: string, segment: string): readonly string[] {
    if (segment === '<lib>') return (this.libraries ??= this.libraryDirectories());
    if (segment === '*') return this.sorted(this.cmake.host.readDirectory(directory));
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
      const starts = [...this.lowerNames, 'cmake', 'cps'];
      entries = this.cmake.host
        .readDirectory(directory)
        .filter((entry) => starts.some((start) => startsWithIgnoringCase(entry, start)));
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
    const newestFirst = isAtLeast(cmake, '4.2');
    const order = cmake.get('CMAKE_FIND_PACKAGE_SORT_ORDER') ?? (newestFirst ? 'NATURAL' : 'NONE');
    if (order !== 'NAME' && order !== 'NATURAL') return entries;
    const direction = cmake.get('CMAKE_FIND_PACKAGE_SORT_DIRECTION') ?? (newestFirst ? 'DEC' : 'ASC');
    const ascending = entries.toSorted(order === 'NATURAL' ? compareNaturally : undefined);
    return direction === 'DEC' ? ascending.reverse() : ascending;
  }
}

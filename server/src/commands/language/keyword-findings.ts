/** What the arguments of `cmake_parse_arguments()` come to in analysis, when some of them are not known. */
import type { Analyst } from '../../interpreter/analyst';
import type { Variable } from '../../interpreter/bindings';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';

export const KINDS = ['option', 'single', 'multiple'] as const;

export interface Keyword {
  readonly name: string;
  readonly kind: (typeof KINDS)[number];
  readonly variable: Variable;
  /** Its place in `keywords`. */
  readonly index: number;
}

const NONE: readonly string[] = [];

export function escape(value: string): string {
  return value.includes(';') ? value.replaceAll(';', '\\;') : value;
}

/** The arguments that a list with placeholders gives. */
function itemsOf(analyst: Analyst, list: string | undefined): string[] {
  const items: string[] = [];
  analyst.splitArgument(analyst.expansionOf(list ?? ''), items);
  return items;
}

/** Whether a text with placeholders is neither empty nor a list. */
function isOneItem(analyst: Analyst, text: string): boolean {
  const items = itemsOf(analyst, text);
  return items.length === 1 && !analyst.isLoose(items[0]);
}

const HAS_KNOWN_TEXT = /[\0-\xff]/;

/**
 * An argument with placeholders is taken for a value, not a keyword, and one that may be no argument or several affects
 * only the outputs that it could reach.
 */
export class Findings {
  /** For each keyword that was seen. */
  readonly values: Array<readonly string[] | undefined>;
  unparsed = NONE;
  /** The keywords that no value follows for certain, each with the loose arguments that do. */
  private readonly bare: Array<readonly [name: string, loose: readonly string[]]> = [];

  constructor(
    private readonly cmake: Interpreter,
    private readonly args: readonly string[],
    private readonly escapes: boolean,
    keywordCount: number,
  ) {
    this.values = new Array<undefined>(keywordCount);
  }

  /** Takes the arguments between a keyword and the next. */
  add(keyword: Keyword | undefined, start: number, end: number): void {
    const { cmake, args } = this;
    if (keyword === undefined) {
      // With no keyword before it, a list of unknown content is most likely all the keywords and their values.
      for (let at = start; at < end; at++)
        if (this.isLoose(at) && !HAS_KNOWN_TEXT.test(args[at])) cmake.known(args[at]);
      return this.leave(start, end);
    }
    const { index, kind } = keyword;
    const values = (this.values[index] ??= NONE);
    if (kind === 'option') return this.leave(start, end);
    let certain = start;
    while (certain < end && this.isLoose(certain)) certain++;
    if (certain === end) this.bare.push([keyword.name, args.slice(start, end)]);
    if (start === end) return;
    if (kind === 'multiple') {
      this.values[index] = this.extend(values, start, end);
    } else if (certain === start) {
      this.values[index] = [args[start]];
      this.leave(start + 1, end);
    } else {
      const analyst = cmake.analyst!;
      const items = (): string[] => this.resolve(args.slice(start, Math.min(end, certain + 1)));
      this.values[index] = [analyst.expansionOf(analyst.lift(() => items()[0] ?? cmake.known(values[0]) ?? '') ?? '')];
      this.unparsed = [
        ...this.unparsed,
        ...itemsOf(
          analyst,
          analyst.lift(() => items().slice(1).join(';')),
        ),
      ];
      this.leave(certain + 1, end);
    }
  }

  /** An empty value leaves the variable unset. */
  unlessEmpty(value: string): string | undefined {
    const { cmake } = this;
    if (!cmake.isPartial(value)) return value || undefined;
    if (HAS_KNOWN_TEXT.test(value) || isOneItem(cmake.analyst!, value)) return value;
    return cmake.analyst!.lift(() => cmake.known(value) || undefined);
  }

  missingKeywords(): string | undefined {
    if (this.bare.length === 0) return undefined;
    const compute = (): string | undefined => {
      const names = this.bare.filter(([, loose]) => this.resolve(loose).length === 0).map(([name]) => name);
      return [...new Set(names)].sort().join(';') || undefined;
    };
    return this.cmake.analyst!.lift(compute);
  }

  private isLoose(at: number): boolean {
    return this.cmake.analyst!.isLoose(this.args[at]);
  }

  private resolve(args: readonly string[]): string[] {
    const { cmake } = this;
    return args.flatMap((raw) =>
      cmake.analyst!.isLoose(raw) ? expandList(cmake.known(raw) ?? '') : [cmake.known(raw)],
    );
  }

  private leave(start: number, end: number): void {
    if (start < end) this.unparsed = this.extend(this.unparsed, start, end);
  }

  private extend(values: readonly string[], start: number, end: number): readonly string[] {
    const added = this.args.slice(start, end);
    for (let at = 0; this.escapes && at < added.length; at++) {
      if (!this.cmake.isPartial(added[at])) added[at] = escape(added[at]);
      else if (!this.isLoose(start + at)) added[at] = this.escapePartial(added[at]);
    }
    if (values === NONE) return added;
    // Only `NONE` is shared, and a keyword may come thousands of times.
    for (const value of added) (values as string[]).push(value);
    return values;
  }

  private escapePartial(argument: string): string {
    const { cmake } = this;
    const analyst = cmake.analyst!;
    if (isOneItem(analyst, argument)) return argument;
    return analyst.expansionOf(analyst.lift(() => escape(cmake.known(argument))) ?? '');
  }
}

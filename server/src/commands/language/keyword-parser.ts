/** Sorts arguments by the keywords before them, for `cmake_parse_arguments()`. */
import type { Variable } from '../../interpreter/bindings';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { hasUnknown } from '../../interpreter/unknown';
import { escape, Findings, type Keyword, KINDS } from './keyword-findings';

const NONE: readonly string[] = [];
const MOST_KEPT = 1000;

class KnownParsers {
  readonly parsers = new Map<string, KeywordParser>();
}

function initialOf(text: string): number {
  return text.length === 0 ? 0 : text.charCodeAt(0) >> 2;
}

function withItem(list: string | undefined, item: string): string {
  return list === undefined ? item : `${list};${item}`;
}

function write(cmake: Interpreter, variable: Variable, value: string | undefined): void {
  cmake.write(variable, value, cmake.isPartial(value));
}

export class KeywordParser {
  /** The keywords that were given more than once. Only the first of each is ever seen. */
  readonly repeated: string[] = [];
  /** In the order in which CMake sets their variables. */
  private readonly keywords: Keyword[] = [];
  private readonly byName = new Map<string, Keyword>();
  /** The lengths and the first letters of the keywords, as bits. Most values fail this test, and need no look-up. */
  private lengths = 0;
  private initials = 0;
  private readonly unparsedVariable: Variable;
  private readonly missingVariable: Variable;

  private constructor(
    cmake: Interpreter,
    readonly prefix: string,
    lists: readonly string[],
  ) {
    const variableOf = (name: string): Variable => cmake.variable(`${prefix}_${name}`);
    KINDS.forEach((kind, at) => {
      const names = expandList(lists[at]);
      const seen = new Set(this.byName.keys());
      for (const name of names) if (seen.size === seen.add(name).size) this.repeated.push(name);
      for (const name of [...new Set(names)].sort()) {
        const keyword = { name, kind, variable: variableOf(name), index: this.keywords.length };
        this.keywords.push(keyword);
        this.lengths |= 1 << name.length;
        this.initials |= 1 << initialOf(name);
        if (!this.byName.has(name)) this.byName.set(name, keyword);
      }
    });
    this.unparsedVariable = variableOf('UNPARSED_ARGUMENTS');
    this.missingVariable = variableOf('KEYWORDS_MISSING_VALUES');
  }

  /** For a prefix, and the lists of options, one-value keywords and multi-value keywords. */
  static of(cmake: Interpreter, [prefix, ...lists]: readonly string[]): KeywordParser {
    const { parsers } = cmake.memo(KnownParsers);
    const key = `${prefix}\0${lists.join('\0')}`;
    let parser = parsers.get(key);
    if (parser) return parser;
    if (parsers.size >= MOST_KEPT) parsers.clear();
    parsers.set(key, (parser = new KeywordParser(cmake, prefix, lists)));
    return parser;
  }

  /** Sets the variables, and returns the one-value keywords that were given nothing, or an empty string. */
  parse(cmake: Interpreter, args: readonly string[], escapes: boolean, keepsEmpty: boolean): readonly string[] {
    if (cmake.analyst !== undefined && args.some(hasUnknown))
      return this.parsePartial(cmake, args, escapes, keepsEmpty);
    const { keywords } = this;
    const values = new Array<string | undefined>(keywords.length);
    let unparsed: string | undefined;
    let missing: Set<string> | undefined;
    let keyword: Keyword | undefined;
    let taken = 0;
    for (let at = 0; at <= args.length; at++) {
      const next = at < args.length ? this.find(args[at]) : undefined;
      if (next !== undefined || at === args.length) {
        if (keyword !== undefined && taken === 0 && keyword.kind !== 'option')
          (missing ??= new Set()).add(keyword.name);
        if (next !== undefined && next.kind !== 'multiple') values[next.index] ??= '';
        keyword = next;
        taken = 0;
      } else if (taken++ === 0 && keyword?.kind === 'single') {
        values[keyword.index] = args[at];
      } else {
        const item = escapes ? escape(args[at]) : args[at];
        if (keyword?.kind === 'multiple') values[keyword.index] = withItem(values[keyword.index], item);
        else unparsed = withItem(unparsed, item);
      }
    }
    let emptied = NONE;
    for (let index = 0; index < keywords.length; index++) {
      const { name, kind, variable } = keywords[index];
      let value = values[index];
      if (kind === 'option') value = value === undefined ? 'FALSE' : 'TRUE';
      else if (kind === 'single' && value === '') [emptied, value] = [[...emptied, name], keepsEmpty ? '' : undefined];
      cmake.write(variable, value);
    }
    cmake.write(this.unparsedVariable, unparsed);
    cmake.write(this.missingVariable, missing && [...missing].sort().join(';'));
    return emptied;
  }

  private parsePartial(cmake: Interpreter, args: readonly string[], escapes: boolean, keepsEmpty: boolean): string[] {
    const found = new Findings(cmake, args, escapes, this.keywords.length);
    let keyword: Keyword | undefined;
    let start = 0;
    for (let at = 0; at <= args.length; at++) {
      const next = at < args.length ? this.find(args[at]) : undefined;
      if (next === undefined && at < args.length) continue;
      found.add(keyword, start, at);
      keyword = next;
      start = at + 1;
    }
    const emptied: string[] = [];
    for (let index = 0; index < this.keywords.length; index++) {
      const { name, kind, variable } = this.keywords[index];
      const values = found.values[index];
      if (kind === 'option') write(cmake, variable, values ? 'TRUE' : 'FALSE');
      else if (kind === 'multiple' || values === undefined)
        write(cmake, variable, values && cmake.joinArguments(values));
      else {
        const value = values[0] ?? '';
        if (value === '') emptied.push(name);
        write(cmake, variable, keepsEmpty ? value : found.unlessEmpty(value));
      }
    }
    write(cmake, this.unparsedVariable, cmake.joinArguments(found.unparsed));
    write(cmake, this.missingVariable, found.missingKeywords());
    return emptied;
  }

  private find(argument: string): Keyword | undefined {
    const mayBeOne =
      (this.lengths & (1 << argument.length)) !== 0 && (this.initials & (1 << initialOf(argument))) !== 0;
    return mayBeOne ? this.byName.get(argument) : undefined;
  }
}

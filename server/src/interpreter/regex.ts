/** CMake's regular expressions, and the CMAKE_MATCH_<n> variables. */
import type { Binding, Variable } from './bindings';
import type { Interpreter } from './interpreter';
import { type Match, Program, Search } from './regex-matcher';
import { longestNativeInput, nativeSource } from './regex-native';
import { haveWidth, type ParsedRegex, parseRegex, TOO_MANY_GROUPS } from './regex-syntax';
import { shortInteger } from './values';

export type { Match };

const LONGEST_NATIVE_PATTERN = 4000;
const MOST_CACHED_PATTERNS = 2000;
const MOST_CACHED_BYTES = 200_000;

/** Searching throws a `RangeError` where even a linear search would take too long. */
export class Regex {
  private readonly longestNative: number;
  private readonly hasCaret: boolean;
  private readonly neverEmpty: boolean;
  private native: RegExp | undefined = undefined;
  private program: Program | undefined = undefined;

  constructor(
    readonly pattern: string,
    readonly parsed: ParsedRegex,
  ) {
    this.hasCaret = pattern.includes('^');
    this.neverEmpty = haveWidth(parsed.branches);
    this.longestNative = pattern.length > LONGEST_NATIVE_PATTERN ? -1 : longestNativeInput(parsed.branches);
  }

  /** The first match at or after `from`. */
  exec(text: string, from = 0): Match | null {
    return text.length <= this.longestNative ? this.execNative(text, from) : this.search(text).find(from, 0, from);
  }

  test(text: string): boolean {
    return text.length <= this.longestNative ? this.nativeFrom(0).test(text) : this.exec(text) !== null;
  }

  /** Each match in turn. With `anchorsEach`, `^` also matches where the match before ended. */
  all(text: string, anchorsEach: boolean): Match[] {
    let matches: Match[] | undefined;
    const movesAnchor = anchorsEach && this.hasCaret;
    let search = text.length <= this.longestNative ? undefined : this.search(text);
    for (let from = 0, earliestEnd = 0; ;) {
      const anchor = movesAnchor ? from : 0;
      let match: Match | null;
      if (search !== undefined) match = search.find(from, anchor, earliestEnd);
      else if (anchor === 0) match = this.execNative(text, from);
      else if ((match = this.execNative(text.slice(anchor), 0)) !== null) match.index += anchor;
      if (match === null) return matches ?? [];
      // Most searches find one, and `push` would make room for many.
      if (matches === undefined) matches = [match];
      else matches.push(match);
      from = earliestEnd = match.index + match[0].length;
      if (from === text.length && (this.neverEmpty || match[0] === '')) return matches;
      if (match[0] !== '') continue;
      // A longer match may start where an empty one did, which JavaScript cannot look for.
      earliestEnd++;
      search ??= this.search(text);
    }
  }

  private execNative(text: string, from: number): Match | null {
    return this.nativeFrom(from).exec(text) as Match | null;
  }

  private nativeFrom(from: number): RegExp {
    const native = (this.native ??= new RegExp(nativeSource(this.parsed.branches), 'g'));
    native.lastIndex = from;
    return native;
  }

  private search(text: string): Search {
    return new Search((this.program ??= new Program(this.parsed)), text);
  }
}

const compiled = new Map<string, Regex>();
let cachedBytes = 0;

function remember(pattern: string): Regex {
  cachedBytes += pattern.length;
  if (compiled.size >= MOST_CACHED_PATTERNS || cachedBytes > MOST_CACHED_BYTES) {
    compiled.clear();
    cachedBytes = pattern.length;
  }
  const regex = new Regex(pattern, parseRegex(pattern));
  compiled.set(pattern, regex);
  return regex;
}

/** Undefined if CMake rejects the pattern. Given `cmake`, it then prints the reason to stdout, as CMake does. */
export function compileRegex(pattern: string, cmake?: Interpreter): Regex | undefined {
  const regex = compiled.get(pattern) ?? remember(pattern);
  const { groups, fault } = regex.parsed;
  const overOldLimit = groups > 9 && cmake?.isAtLeast('3.26') === false;
  if (fault === undefined && !overOldLimit) return regex;
  const reasons = [overOldLimit ? TOO_MANY_GROUPS : fault, ': Error in compile.'];
  const text = reasons.map((reason) => `RegularExpression::compile()${reason}\n`).join('');
  cmake?.observer.message({ type: 'output', stream: 'stdout', text });
  return undefined;
}

const DIGITS = [...'0123456789'];

class MatchVariables {
  readonly count: Variable;
  readonly groups: readonly Variable[];

  constructor({ variables }: Interpreter) {
    this.count = variables.named('CMAKE_MATCH_COUNT');
    this.groups = DIGITS.map((digit) => variables.named(`CMAKE_MATCH_${digit}`));
  }

  get areAnyPartial(): boolean {
    return this.count.normal.value?.partial === true || this.groups.some(({ normal }) => normal.value?.partial);
  }
}

/** In analysis, a variable that may be unset stays so on those paths. */
function reset(cmake: Interpreter, variable: Variable, { value, partial }: Binding, to: string): void {
  const raw = partial ? cmake.analyst!.lift(() => (cmake.isDefined(value) ? to : undefined)) : to;
  cmake.write(variable, raw, partial && cmake.isPartial(raw));
}

/** Empties the CMAKE_MATCH_<n> variables of the last match. */
export function clearMatches(cmake: Interpreter): void {
  const matches = cmake.memo(MatchVariables);
  const count = matches.count.normal.value;
  if (count?.value === undefined) return;
  // Where analysis does not know how many there are, it empties all.
  const last = count.partial ? 9 : Math.min(9, Math.max(0, shortInteger(count.value) ?? 0));
  for (let group = 0; group <= last; group++) {
    const binding = matches.groups[group].normal.value;
    if (binding?.value) reset(cmake, matches.groups[group], binding, '');
  }
  reset(cmake, matches.count, count, '0');
}

export function storeMatches(cmake: Interpreter, groups: ArrayLike<string | undefined>): void {
  const matches = cmake.memo(MatchVariables);
  let highest = '';
  for (let group = 0; group < groups.length && group < DIGITS.length; group++) {
    const text = groups[group];
    if (!text) continue;
    cmake.write(matches.groups[group], text);
    highest = DIGITS[group];
  }
  cmake.write(matches.count, highest);
}

/** `clearMatches` and then `storeMatches`. Where nobody sees the steps, what the second overwrites is not cleared. */
export function replaceMatches(cmake: Interpreter, groups: ArrayLike<string | undefined>): void {
  const matches = cmake.memo(MatchVariables);
  if (!cmake.plain || (cmake.analyst !== undefined && matches.areAnyPartial)) {
    clearMatches(cmake);
    return storeMatches(cmake, groups);
  }
  const count = matches.count.normal.value?.value;
  const last = count === undefined ? -1 : Math.max(0, shortInteger(count) ?? 0);
  let highest = '';
  for (let group = 0; (group <= last || group < groups.length) && group < DIGITS.length; group++) {
    const text = group < groups.length ? groups[group] : undefined;
    const variable = matches.groups[group];
    if (text) highest = DIGITS[group];
    if (text || (group <= last && variable.normal.value?.value)) cmake.write(variable, text ?? '');
  }
  cmake.write(matches.count, highest);
}

/** Parses CMake's regular expressions. They match bytes, and a backslash only makes the next byte literal. */

/** Pairs of first and last byte. */
export type Ranges = ReadonlyArray<readonly [number, number]>;
export type Branches = ReadonlyArray<readonly RegexNode[]>;

export type RegexNode =
  | { readonly kind: 'set'; readonly ranges: Ranges; readonly negated: boolean }
  | { readonly kind: '^' | '$' }
  | { readonly kind: 'group'; readonly number: number; readonly branches: Branches }
  | { readonly kind: '*' | '+' | '?'; readonly operand: RegexNode };

export interface ParsedRegex {
  readonly branches: Branches;
  /** How many groups were opened, up to the fault if there is one. */
  readonly groups: number;
  /** What CMake prints after `RegularExpression::compile()` when it rejects the pattern. */
  readonly fault: string | undefined;
}

export const MOST_GROUPS = 31;
export const TOO_MANY_GROUPS = ': Too many parentheses.';

class Rejection {
  constructor(readonly text: string) {}
}

function isRepeat(character: string): character is '*' | '+' | '?' {
  return character === '*' || character === '+' || character === '?';
}

/** Whether every match takes at least one byte. */
export function haveWidth(branches: Branches): boolean {
  return branches.every((branch) => branch.some(hasWidth));
}

function hasWidth(node: RegexNode): boolean {
  return node.kind === 'group' ? haveWidth(node.branches) : node.kind === 'set' || node.kind === '+';
}

class Parser {
  groups = 0;
  private at = 0;

  constructor(private readonly pattern: string) {}

  /** Reads up to and past `closer`, which is empty for the end of the pattern. */
  alternation(closer: string): Branches {
    const branches = [this.branch()];
    while (this.accept('|')) branches.push(this.branch());
    if (!this.accept(closer)) throw new Rejection(': Unmatched parentheses.');
    return branches;
  }

  private get next(): string {
    return this.pattern.charAt(this.at);
  }

  private accept(character: string): boolean {
    if (this.next !== character) return false;
    this.at++;
    return true;
  }

  private branch(): RegexNode[] {
    const nodes: RegexNode[] = [];
    while (this.next !== '' && this.next !== '|' && this.next !== ')') nodes.push(this.piece());
    return nodes;
  }

  private piece(): RegexNode {
    const operand = this.atom();
    const kind = this.next;
    if (!isRepeat(kind)) return operand;
    if (kind !== '?' && !hasWidth(operand)) throw new Rejection(' : *+ operand could be empty.');
    this.at++;
    if (isRepeat(this.next)) throw new Rejection(': Nested *?+.');
    return { kind, operand };
  }

  private atom(): RegexNode {
    const character = this.pattern[this.at++];
    if (character === '^' || character === '$') return { kind: character };
    if (character === '.') return { kind: 'set', ranges: [], negated: true };
    if (character === '[') return this.set();
    if (character === '(') {
      if (++this.groups > MOST_GROUPS) throw new Rejection(TOO_MANY_GROUPS);
      return { kind: 'group', number: this.groups, branches: this.alternation(')') };
    }
    if (isRepeat(character)) throw new Rejection(': ?+* follows nothing.');
    if (character === '\\' && this.at++ === this.pattern.length) throw new Rejection(': Trailing backslash.');
    const code = this.pattern.charCodeAt(this.at - 1);
    return { kind: 'set', ranges: [[code, code]], negated: false };
  }

  /** A range starts at whatever byte precedes its dash, so `[a-c-e]` is `[a-e]`. */
  private set(): RegexNode {
    const { pattern } = this;
    const negated = this.accept('^');
    const start = this.at;
    const end = pattern.indexOf(']', start + 1);
    const stop = end < 0 ? pattern.length : end;
    const ranges: Array<[number, number]> = [];
    for (let at = start; at < stop; at++) {
      const isRange = pattern[at] === '-' && at > start && at + 1 < stop;
      const first = pattern.charCodeAt(isRange ? at - 1 : at);
      const last = pattern.charCodeAt(isRange ? ++at : at);
      if (first > last) throw new Rejection(': Invalid range in [].');
      ranges.push([first, last]);
    }
    if (end < 0) throw new Rejection(': Unmatched [].');
    this.at = end + 1;
    return { kind: 'set', ranges, negated };
  }
}

export function parseRegex(pattern: string): ParsedRegex {
  const parser = new Parser(pattern);
  try {
    return { branches: parser.alternation(''), groups: parser.groups, fault: undefined };
  } catch (error) {
    if (error instanceof Rejection) return { branches: [[]], groups: parser.groups, fault: error.text };
    throw error;
  }
}

/** The one byte that a node matches, if that is all it does. */
export function literalOf(node: RegexNode): number | undefined {
  if (node.kind !== 'set' || node.negated || node.ranges.length !== 1) return undefined;
  const [[first, last]] = node.ranges;
  return first === last ? first : undefined;
}

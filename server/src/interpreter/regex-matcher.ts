/**
 * A backtracking matcher that never tries one choice twice at one position. It finds what CMake's finds, in time
 * proportional to the pattern's size times the text's.
 */
import { type Branches, literalOf, type ParsedRegex, type RegexNode } from './regex-syntax';

/** The text of each group, the whole match first. A group that took no part is undefined. */
export type Match = [string, ...Array<string | undefined>] & { index: number };

const Code = { Byte: 0, Loop: 1, Fork: 2, Jump: 3, Save: 4, Start: 5, End: 6, Accept: 7 } as const;

interface Instruction {
  readonly code: (typeof Code)[keyof typeof Code];
  /** For Byte and Loop, 1 at each byte that matches. */
  readonly members: Uint8Array;
  /** Where a Fork or a Jump goes, or the capture slot of a Save. */
  target: number;
  /** Numbers the Forks and Loops. */
  readonly choice: number;
}

const MOST_STEPS = 2e8;
const MOST_STATES = 2 ** 31;
const MOST_PENDING = 3e7;
const NO_BYTES = new Uint8Array(0);

function tooCostly(): RangeError {
  return new RangeError('the regular expression is too costly for an input of this size');
}

export class Program {
  readonly instructions: Instruction[] = [];
  readonly groups: number;
  /** The text that every match starts with. */
  readonly prefix: string = '';
  readonly anchored: boolean;
  choices = 0;
  private readonly literals: Uint8Array[] = [];

  constructor({ branches, groups }: ParsedRegex) {
    this.groups = groups;
    this.anchored = branches.every(([first]) => first?.kind === '^');
    for (const node of branches.length === 1 ? branches[0] : []) {
      const literal = literalOf(node);
      if (literal === undefined) break;
      this.prefix += String.fromCharCode(literal);
    }
    this.alternation(branches);
    this.emit(Code.Accept);
  }

  private emit(code: Instruction['code'], target = 0, members: Uint8Array = NO_BYTES): Instruction {
    const choice = code === Code.Fork || code === Code.Loop ? this.choices++ : 0;
    const instruction = { code, members, target, choice };
    this.instructions.push(instruction);
    return instruction;
  }

  private alternation(branches: Branches): void {
    const exits: Instruction[] = [];
    branches.forEach((branch, at) => {
      const fork = at < branches.length - 1 ? this.emit(Code.Fork) : undefined;
      for (const node of branch) this.node(node);
      if (!fork) return;
      exits.push(this.emit(Code.Jump));
      fork.target = this.instructions.length;
    });
    for (const exit of exits) exit.target = this.instructions.length;
  }

  private node(node: RegexNode): void {
    if (node.kind === 'set') this.emit(Code.Byte, 0, this.membersOf(node));
    else if (node.kind === '?') this.alternation([[node.operand], []]);
    else if ('operand' in node) this.repeat(node.operand, node.kind === '+');
    else if (node.kind !== 'group') this.emit(node.kind === '^' ? Code.Start : Code.End);
    else {
      this.emit(Code.Save, 2 * node.number);
      this.alternation(node.branches);
      this.emit(Code.Save, 2 * node.number + 1);
    }
  }

  private repeat(operand: RegexNode, required: boolean): void {
    if (operand.kind === 'set') {
      if (required) this.node(operand);
      this.emit(Code.Loop, 0, this.membersOf(operand));
      return;
    }
    const forks = required ? [] : [this.emit(Code.Fork)];
    const start = this.instructions.length;
    this.node(operand);
    forks.push(this.emit(Code.Fork));
    this.emit(Code.Jump, start);
    for (const fork of forks) fork.target = this.instructions.length;
  }

  private membersOf(set: RegexNode & { kind: 'set' }): Uint8Array {
    const literal = literalOf(set);
    if (literal !== undefined) return (this.literals[literal] ??= new Uint8Array(256).fill(1, literal, literal + 1));
    const members = new Uint8Array(256).fill(set.negated ? 1 : 0);
    for (const [first, last] of set.ranges) members.fill(set.negated ? 0 : 1, first, last + 1);
    return members;
  }
}

/** Serves every short text, since one search ends before the next begins. */
let scratch: Int32Array | undefined;
const SCRATCH_WORDS = 4096;

/** Searches one text, from left to right. What failed in one search is not tried again in the next. */
export class Search {
  /** One bit for each choice at each position. */
  private readonly tried: Int32Array;
  private readonly captures: number[];
  /** Triples to go back to: an instruction with a range of positions, or a negated capture slot with its old value. */
  private readonly pending: number[] = [];
  private steps = 0;

  constructor(
    private readonly program: Program,
    private readonly text: string,
  ) {
    const states = program.choices * (text.length + 1);
    if (states >= MOST_STATES) throw tooCostly();
    const words = (states >>> 5) + 1;
    this.tried =
      words > SCRATCH_WORDS ? new Int32Array(words) : (scratch ??= new Int32Array(SCRATCH_WORDS)).fill(0, 0, words);
    this.captures = new Array<number>(2 * program.groups + 2);
  }

  /** The first match at or after `from` that ends at `earliestEnd` or later. `^` matches at `anchor`. */
  find(from: number, anchor: number, earliestEnd: number): Match | null {
    const { program, text } = this;
    const { choices, prefix } = program;
    // The choices at the end of the last match are the only ones ahead that were tried and did not fail.
    for (let bit = from * choices; bit < (from + 1) * choices; bit++) this.tried[bit >>> 5] &= ~(1 << bit);
    this.captures.fill(-1);
    const last = program.anchored ? anchor : text.length;
    for (let start = from; start <= last; start++) {
      if (prefix !== '' && (start = text.indexOf(prefix, start)) < 0) break;
      const end = this.endOfMatch(start, anchor, earliestEnd);
      if (end >= 0) return this.describe(start, end);
    }
    return null;
  }

  private describe(start: number, end: number): Match {
    const { text, captures } = this;
    const match = [text.slice(start, end)] as Match;
    for (let slot = 2; slot < captures.length; slot += 2) {
      match.push(captures[slot] < 0 ? undefined : text.slice(captures[slot], captures[slot + 1]));
    }
    match.index = start;
    return match;
  }

  /** Marks a choice as tried at a position. False if it was already. */
  private isFirstTry(choice: number, at: number): boolean {
    const bit = at * this.program.choices + choice;
    const word = this.tried[bit >>> 5];
    this.tried[bit >>> 5] = word | (1 << bit);
    return (word & (1 << bit)) === 0;
  }

  /** Negative if no match starts at `start`. */
  private endOfMatch(start: number, anchor: number, earliestEnd: number): number {
    const { text, captures, pending } = this;
    const { instructions } = this.program;
    let top = 0;
    let next = 0;
    let at = start;
    for (;;) {
      if (++this.steps > MOST_STEPS || top > MOST_PENDING) throw tooCostly();
      const { code, members, target, choice } = instructions[next++];
      if (code === Code.Byte) {
        if (at < text.length && members[text.charCodeAt(at++)] === 1) continue;
      } else if (code === Code.Loop) {
        if (this.isFirstTry(choice, at)) {
          pending[top++] = next;
          pending[top++] = at;
          while (at < text.length && members[text.charCodeAt(at)] === 1 && this.isFirstTry(choice, at + 1)) at++;
          pending[top++] = at;
        }
      } else if (code === Code.Fork) {
        if (this.isFirstTry(choice, at)) {
          pending[top++] = target;
          pending[top++] = at;
          pending[top++] = at;
          continue;
        }
      } else if (code === Code.Save) {
        pending[top++] = -target;
        pending[top++] = captures[target];
        pending[top++] = 0;
        captures[target] = at;
        continue;
      } else if (code === Code.Jump) {
        next = target;
        continue;
      } else if (code === Code.Accept) {
        if (at >= earliestEnd) return at;
      } else if (at === (code === Code.Start ? anchor : text.length)) continue;

      for (; top > 0 && pending[top - 3] < 0; top -= 3) captures[-pending[top - 3]] = pending[top - 2];
      if (top === 0) return -1;
      next = pending[top - 3];
      at = pending[top - 1]--;
      if (at === pending[top - 2]) top -= 3;
    }
  }
}

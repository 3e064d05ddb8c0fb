/** What CMake 4.4 does about each category of warning, as `cmake_diagnostic()` and the -W options set it. */
import type { Interpreter } from './interpreter';
import type { Problem, ProblemKind } from './messages';
import { Table } from './tables';

/** In order of severity. */
export const ACTIONS = ['IGNORE', 'WARN', 'SEND_ERROR', 'FATAL_ERROR'] as const;
export type Action = (typeof ACTIONS)[number];

/** Parents come before their children. */
export const CATEGORIES = [
  'CMD_AUTHOR',
  'CMD_DEPRECATED',
  'CMD_EXPERIMENTAL',
  'CMD_INSTALL_ABSOLUTE_DESTINATION',
  'CMD_POLICY',
  'CMD_UNINITIALIZED',
  'CMD_UNUSED_CLI',
] as const;
export type Category = (typeof CATEGORIES)[number];

const AUTHOR_AND_CHILDREN = CATEGORIES.slice(0, CATEGORIES.indexOf('CMD_UNINITIALIZED'));

export type Change = 'SET' | 'PROMOTE' | 'DEMOTE';

/**
 * An entry of the stack is a string with one letter for each category: the initial of its action, or `u` where
 * undecided branches disagree. A capital marks an action that was set in this entry, which a function hands back to
 * its caller. The stack is its entries joined by `|`, the top one first.
 */
const LETTERS = 'iwsf';
const UNKNOWN = 'u';
const DEFAULTS = 'wwwiwii';
const KEY = 'stack';

const isSetHere = (letter: string): boolean => letter !== letter.toLowerCase();

export function isCategory(name: string): name is Category {
  return (CATEGORIES as readonly string[]).includes(name);
}

export function categoryOf({ category, kind, text }: Problem): Category | undefined {
  if (category !== undefined) return category;
  if (kind.startsWith('deprecation')) return 'CMD_DEPRECATED';
  if (!kind.startsWith('dev')) return undefined;
  return /Policy CMP\d{4} is not set/.test(text) ? 'CMD_POLICY' : 'CMD_AUTHOR';
}

/** Undefined if the problem is ignored. */
export function kindUnder(action: Action, category: Category): ProblemKind | undefined {
  if (action === 'IGNORE') return undefined;
  return `${category === 'CMD_DEPRECATED' ? 'deprecation' : 'dev'}-${action === 'WARN' ? 'warning' : 'error'}`;
}

export class DiagnosticActions extends Table {
  constructor(cmake: Interpreter) {
    super(cmake, undefined, { join: joinStacks });
  }

  private get stack(): string {
    return this.peek(KEY) ?? DEFAULTS;
  }

  private set stack(entries: string) {
    if (entries !== this.stack) this.put(KEY, entries);
  }

  /** What a function or macro records when it is defined. */
  get current(): string {
    return this.stack.slice(0, CATEGORIES.length).toLowerCase();
  }

  /** Undefined where it depends on an undecided branch. */
  actionOf(category: Category): Action | undefined {
    return ACTIONS[LETTERS.indexOf(this.current[CATEGORIES.indexOf(category)])];
  }

  change(change: Change, category: Category, action: Action, recurses: boolean): void {
    const letters = [...this.stack];
    const wanted = ACTIONS.indexOf(action);
    for (const each of recurses && category === 'CMD_AUTHOR' ? AUTHOR_AND_CHILDREN : [category]) {
      const at = CATEGORIES.indexOf(each);
      const level = LETTERS.indexOf(letters[at].toLowerCase());
      const applies = change === 'SET' || (level >= 0 && (change === 'PROMOTE' ? wanted > level : wanted < level));
      if (applies) letters[at] = LETTERS[wanted].toUpperCase();
    }
    this.stack = letters.join('');
  }

  push(): void {
    this.stack = `${this.current}|${this.stack}`;
  }

  /** Whether the current file, block or function has a `push` without a `pop`. */
  get hasPushed(): boolean {
    return this.stack.length > CATEGORIES.length;
  }

  pop(): void {
    this.stack = this.stack.slice(CATEGORIES.length + 1);
  }

  /** Starts a file or a block, or with its recorded actions a function or macro. Returns what to leave it with. */
  enter(actions = this.current): string {
    const outer = this.stack;
    this.stack = actions;
    return outer;
  }

  leaveScope(outer: string): void {
    this.stack = outer;
  }

  /** What the function or macro has set reaches its caller. */
  leaveCall(outer: string): void {
    const own = this.stack.slice(-CATEGORIES.length);
    const handsBack = own !== own.toLowerCase();
    this.stack = handsBack
      ? [...outer].map((letter, at) => (isSetHere(own[at] ?? '') ? own[at] : letter)).join('')
      : outer;
  }
}

function joinStacks(values: ReadonlyArray<string | undefined>): string {
  const stacks = values.map((value) => value ?? DEFAULTS);
  // A path that left early may still have entries that it pushed.
  const length = Math.min(...stacks.map((stack) => stack.length));
  const joined = Array.from({ length }, (_, at) => {
    const letters = stacks.map((stack) => stack.at(at - length)!);
    const agree = letters.every((letter) => letter.toLowerCase() === letters[0].toLowerCase());
    return agree ? (letters.find(isSetHere) ?? letters[0]) : UNKNOWN.toUpperCase();
  });
  return joined.join('');
}

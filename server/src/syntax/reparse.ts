/**
 * Incremental parsing. The result always equals a fresh parse of the new text.
 *
 * A line without errors parses the same wherever it stands, so runs of such lines are reused. Lines with an error are
 * always parsed again: where a command that is left open ends depends on all the text after it.
 */
import { lastIndexAtMost, nodeIndexAt } from './lookup';
import { Parser } from './parser';
import { hasError, type TopLevelNode, type Tree } from './tree';

/** Replaces the old text from `start` up to `end`. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Old nodes without errors, up to the end of a line, which the edit does not touch. */
interface Run {
  /** The index after the last. */
  readonly to: number;
  /** What the edit adds to their offsets. */
  readonly shift: number;
  /** Offsets in the new text: the start of the first node and the end of the last. */
  readonly start: number;
  readonly end: number;
}

/** A call takes only so many arguments. */
const MAX_SPREAD = 10_000;

/**
 * The old tree is spent: the new one takes over its nodes and its array of them, since copying the array would cost
 * more than all the rest. A caller that has the new text already saves a copy of that by passing it.
 */
export function reparse(old: Tree, edit: Edit, text = applyEdit(old.text, edit)): Tree {
  const runs = reusableRuns(old, edit);
  const parser = new Parser(text, 'edited file', (lineStart) => skipSoundLines(old, runs, lineStart));
  const nodes = old.nodes as TopLevelNode[];
  // The searches need the old nodes as they were, so the changes wait, and are then made from last to first.
  const changes: Array<() => void> = [];
  const errorIndexes: number[] = [];
  let parsed: TopLevelNode[] = [];
  let count = 0;
  let oldCount = 0;
  for (let offset = parser.advance(); offset < text.length; offset = parser.advance()) {
    const run = parser.isIndependent ? runAt(runs, offset) : undefined;
    const from = run ? nodeIndexAt(old, offset - run.shift) : -1;
    if (run && nodes[from].start + run.shift === offset) {
      const lines = parser.line - nodes[from].line;
      const last = nodes[run.to - 1];
      parser.skipNode(last.start + run.shift, last.line + lines, last.length);
      changes.push(replace.bind(null, nodes, oldCount, from, parsed), () => move(nodes, from, run, lines));
      parsed = [];
      count += run.to - from;
      oldCount = run.to;
    } else {
      const node = parser.parseNode();
      if (hasError(node)) errorIndexes.push(count);
      parsed.push(node);
      count++;
    }
  }
  replace(nodes, oldCount, nodes.length, parsed);
  for (const change of changes.reverse()) change();
  return { text, nodes, errorIndexes };
}

function applyEdit(text: string, edit: Edit): string {
  return text.slice(0, edit.start) + edit.text + text.slice(edit.end);
}

/** Like `reparse`, for a caller that has only the new text. */
export function reparseText(old: Tree, text: string): Tree {
  const before = old.text;
  const shorter = Math.min(before.length, text.length);
  const prefix = sharedPrefix(before, text);
  if (prefix === before.length && prefix === text.length) return old;
  const tail = (whole: string, from: number, to: number): string => whole.slice(whole.length - to, whole.length - from);
  const suffix = longestMatch(shorter - prefix, (from, to) => tail(before, from, to) === tail(text, from, to));
  const edit = { start: prefix, end: before.length - suffix, text: text.slice(prefix, text.length - suffix) };
  return reparse(old, edit, text);
}

/** Bisects, because the engine compares slices many times faster than a loop compares characters. */
function longestMatch(limit: number, matches: (from: number, to: number) => boolean): number {
  let matched = 0;
  while (matched < limit) {
    const middle = (matched + limit + 1) >>> 1;
    if (matches(matched, middle)) matched = middle;
    else limit = middle - 1;
  }
  return matched;
}

function replace(nodes: TopLevelNode[], from: number, to: number, replacement: readonly TopLevelNode[]): void {
  nodes.splice(from, to - from, ...replacement.slice(0, MAX_SPREAD));
  for (let done = MAX_SPREAD; done < replacement.length; done += MAX_SPREAD) {
    nodes.splice(from + done, 0, ...replacement.slice(done, done + MAX_SPREAD));
  }
}

function move(nodes: readonly TopLevelNode[], from: number, { to, shift }: Run, lines: number): void {
  if (shift === 0 && lines === 0) return;
  for (let index = from; index < to; index++) {
    const node = nodes[index];
    node.start += shift;
    node.line += lines;
  }
}

function reusableRuns(old: Tree, edit: Edit): Run[] {
  const growth = edit.text.length - (edit.end - edit.start);
  const firstTouched = nodeIndexAt(old, edit.start - 1) + 1;
  const firstAfter = nodeIndexAt(old, edit.end - 1) + 1;
  const runs: Array<Run | undefined> = [];
  let from = 0;
  for (const to of [...old.errorIndexes, old.nodes.length]) {
    runs.push(wholeLines(old, from, Math.min(to, firstTouched), 0, edit.start));
    runs.push(wholeLines(old, Math.max(from, firstAfter), to, growth, Infinity));
    from = to + 1;
  }
  return runs.filter((run) => run !== undefined);
}

/** Drops nodes from the end of the range until the last is followed by a line end that lies before `limit`. */
function wholeLines({ text, nodes }: Tree, from: number, to: number, shift: number, limit: number): Run | undefined {
  for (; to > from; to--) {
    const end = nodes[to - 1].start + nodes[to - 1].length;
    const nextStart = to < nodes.length ? nodes[to].start : Infinity;
    if (text.slice(end, Math.min(nextStart, limit)).includes('\n')) {
      return { to, shift, start: nodes[from].start + shift, end: end + shift };
    }
  }
  return undefined;
}

function runAt(runs: readonly Run[], offset: number): Run | undefined {
  const run: Run | undefined = runs[lastIndexAtMost(runs, offset, ({ start }) => start)];
  return run && offset < run.end ? run : undefined;
}

/** Inside an open parenthesis, sound commands are balanced arguments: nothing in a run can close it. */
function skipSoundLines(old: Tree, runs: readonly Run[], lineStart: number): number {
  const run = runAt(runs, lineStart);
  if (!run) return lineStart;
  const node = old.nodes[nodeIndexAt(old, lineStart - run.shift)];
  const within = lineStart - run.shift - node.start;
  return within === 0 || within > node.length ? run.end : lineStart;
}

/** How many characters two texts begin with alike. */
export function sharedPrefix(a: string, b: string): number {
  return longestMatch(Math.min(a.length, b.length), (from, to) => a.slice(from, to) === b.slice(from, to));
}

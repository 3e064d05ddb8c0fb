/**
 * Formats by changing only the blank space between tokens, and the case of command names. It never joins or breaks
 * lines: how a command is laid out over lines is the author's choice.
 */
import type { Range, TextEdit } from 'vscode-languageserver-types';
import { structureOf } from '../syntax/blocks';
import { byteOrderMarkLength } from '../syntax/encoding';
import { type CommandNode, hasError, type TopLevelNode, type Tree } from '../syntax/tree';
import type { Document } from './document';
import { endOf } from './extents';
import { formTable, layOutArguments } from './formatting-arguments';
import { type Indentation, Spacing } from './formatting-spacing';
import { outsideSwitchedOff } from './formatting-switches';

export type CommandCase = 'lower' | 'upper' | 'unchanged';

/** The protocol's `FormattingOptions`, and ours. */
export interface FormatOptions extends Indentation {
  readonly insertFinalNewline?: boolean;
  readonly trimFinalNewlines?: boolean;
  readonly commandCase?: CommandCase;
  /** Names in mixed case, such as `ExternalProject_Add`, keep it unless this says that they are built in. */
  readonly isBuiltIn?: (lowerName: string) => boolean;
}

/** Deeper blocks are indented no further, so that the output stays in proportion to the input. */
const MAX_DEPTH = 64;
/** How far a comment may be from the clause that it introduces. */
const MAX_COMMENT_LINES = 30;

export function formatDocument(document: Document, options: FormatOptions): TextEdit[] {
  const formatter = new Formatter(document, options);
  if (formatter.formatNodes(0, Infinity)) formatter.formatEnd();
  return outsideSwitchedOff(document, formatter.spacing.edits);
}

/** Formats, each as a whole, the commands and comments on the lines of the range. */
export function formatRange(document: Document, { start, end }: Range, options: FormatOptions): TextEdit[] {
  const lineAfter = end.character === 0 && end.line > start.line ? end.line : end.line + 1;
  const formatter = new Formatter(document, options);
  formatter.formatNodes(
    document.offsetAt({ line: start.line, character: 0 }),
    document.offsetAt({ line: lineAfter, character: 0 }),
  );
  return outsideSwitchedOff(document, formatter.spacing.edits);
}

/** The nodes that share a line; the first may have begun, and the last may end, on another. */
type Line = readonly TopLevelNode[];

function* linesOf({ text, nodes }: Tree): Iterable<Line> {
  let first = 0;
  for (let next = 1; next <= nodes.length; next++) {
    if (next < nodes.length && !text.slice(endOf(nodes[next - 1]), nodes[next].start).includes('\n')) continue;
    yield nodes.slice(first, next);
    first = next;
  }
}

interface Step {
  readonly before: number;
  readonly after: number;
}

/** How the commands that delimit blocks change the depth. Undefined when the blocks do not match. */
function depthSteps(tree: Tree): Map<TopLevelNode, Step> | undefined {
  const { blocks, rejectedAt } = structureOf(tree);
  if (rejectedAt) return undefined;
  const steps = new Map<TopLevelNode, Step>();
  for (const { clauses, end } of blocks) {
    clauses.forEach(({ head }, index) => steps.set(head, { before: index === 0 ? 0 : -1, after: 1 }));
    if (end) steps.set(end, { before: -1, after: 0 });
  }
  return steps;
}

class Formatter {
  readonly spacing: Spacing;
  private readonly text: string;
  private readonly lines: Line[];
  private readonly steps: Map<TopLevelNode, Step> | undefined;
  private depth = 0;
  /** The last comment after a command. Comments in its column on the lines below go on with it, and move with it. */
  private trailing: { readonly from: number; readonly to: number; line: number } | undefined;

  constructor(
    private readonly document: Document,
    private readonly options: FormatOptions,
  ) {
    this.text = document.tree.text;
    this.spacing = new Spacing(document, options);
    this.lines = [...linesOf(document.tree)];
    this.steps = depthSteps(document.tree);
  }

  /** False when it stopped at a broken line after which nothing is safe to change. */
  formatNodes(from: number, to: number): boolean {
    let previousEnd = byteOrderMarkLength(this.text);
    for (const [index, line] of this.lines.entries()) {
      const [first] = line;
      const end = endOf(line[line.length - 1]);
      const step = this.steps?.get(first);
      this.depth += step?.before ?? 0;
      this.spacing.trimLines(Math.max(previousEnd, from), Math.min(first.start, to));
      // What follows an open quote or bracket may be meant as its contents.
      if (line.some(hasError) && /["[]/.test(this.text.slice(first.start, end))) return false;
      if (end >= from && first.start < to && this.isFormattable(index)) this.formatLine(index, previousEnd);
      this.depth += step?.after ?? 0;
      previousEnd = end;
    }
    if (to < Infinity) this.spacing.trimLines(Math.max(previousEnd, from), to);
    return true;
  }

  formatEnd(): void {
    const { text, options } = this;
    const last = this.document.tree.nodes.at(-1);
    const start = last ? endOf(last) : byteOrderMarkLength(text);
    const lineEnds: string[] = text.slice(start).match(/\r?\n/g) ?? [];
    if (options.trimFinalNewlines) lineEnds.splice(1);
    const needsNewline = options.insertFinalNewline && last && lineEnds.length === 0;
    if (needsNewline) lineEnds.push(/\r?\n/.exec(text)?.[0] ?? '\n');
    this.spacing.replaceBlank(start, text.length, lineEnds.join(''));
  }

  private isFormattable(index: number): boolean {
    const line = this.lines[index];
    const previous = this.lines[index - 1]?.at(-1);
    return (
      !line.some(hasError) && !this.spacing.hasLoneCr(previous ? endOf(previous) : 0, endOf(line[line.length - 1]))
    );
  }

  private formatLine(index: number, previousEnd: number): void {
    const { spacing, text } = this;
    const [first, second] = this.lines[index];
    const column = first.kind === 'comment' ? this.commentColumn(index) : this.blockColumn(first, this.depth);
    if (column === undefined) return;
    spacing.indent(previousEnd, first.start, column);
    if (first.kind !== 'command') return;
    spacing.replace(first.start, first.start + first.name.length, this.spelling(first));
    const isRow = formTable(this.lines[index - 1]?.[0], first) || formTable(first, this.lines[index + 1]?.[0]);
    const endColumn = layOutArguments(spacing, first, column, isRow);
    if (!second) return;
    const gap = text.slice(endOf(first), second.start) || ' ';
    spacing.replace(endOf(first), second.start, gap);
    this.trailing = { from: spacing.columnAt(second.start), to: spacing.advance(endColumn, gap), line: second.line };
  }

  /** While the blocks do not match, indentation is the best sign of what was meant, and is kept. */
  private blockColumn(node: TopLevelNode, depth: number): number {
    return this.steps ? Math.min(depth, MAX_DEPTH) * this.spacing.unit : this.spacing.columnAt(node.start);
  }

  /** Undefined for a bracket comment of several lines, whose first line cannot move without the others. */
  private commentColumn(index: number): number | undefined {
    const line = this.lines[index];
    const [comment] = line;
    if (this.text.slice(comment.start, endOf(line[line.length - 1])).includes('\n')) return undefined;
    const column = this.spacing.columnAt(comment.start);
    if (this.trailing?.line === comment.line - 1 && this.trailing.from === column) {
      this.trailing.line++;
      return this.trailing.to;
    }
    return this.blockColumn(comment, this.depth - (this.introducesClause(index, column) ? 1 : 0));
  }

  /** Whether a comment is set out of the body above it, level with the `else()` or `elseif()` that it is about. */
  private introducesClause(index: number, column: number): boolean {
    const next = this.nearestCommand(index, 1);
    const step = next && this.steps?.get(next);
    if (!next || !step || step.before === 0 || step.after === 0) return false;
    const previous = this.nearestCommand(index, -1);
    if (!previous || this.steps?.get(previous)?.after) return false;
    return this.spacing.columnAt(next.start) === column && this.spacing.columnAt(previous.start) > column;
  }

  private nearestCommand(index: number, direction: 1 | -1): TopLevelNode | undefined {
    for (let distance = 1; distance <= MAX_COMMENT_LINES; distance++) {
      const at = index + direction * distance;
      const node = this.lines[at]?.[0];
      if (node?.kind !== 'comment') return node && this.isFormattable(at) ? node : undefined;
    }
    return undefined;
  }

  private spelling({ name, lowerName }: CommandNode): string {
    const { commandCase = 'unchanged', isBuiltIn } = this.options;
    const upperName = name.toUpperCase();
    const isMixed = name !== lowerName && name !== upperName;
    if (commandCase === 'unchanged' || (isMixed && !isBuiltIn?.(lowerName))) return name;
    return commandCase === 'lower' ? lowerName : upperName;
  }
}

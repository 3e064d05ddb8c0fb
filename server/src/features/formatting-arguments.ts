/** Sets the blank space inside one command. */
import { isParenthesis, lastIndexAtMost } from '../syntax/lookup';
import type { ArgumentNode, CommandNode, Span, TopLevelNode } from '../syntax/tree';
import { tokensOf } from './extents';
import type { Spacing } from './formatting-spacing';

interface Token extends Span {
  readonly role: '(' | ')' | 'argument' | 'comment';
}

/** A token of the command's first line, by its columns before and after formatting. */
interface Anchor {
  readonly from: number;
  readonly to: number;
}

/**
 * Formats what follows the name of a sound command that is moved to `column`, and gives the column where it ends.
 * A continuation line moves with the token of the first line that it is under, so both aligned and hanging
 * layouts survive. A row of a table keeps the blanks between its arguments.
 */
export function layOutArguments(spacing: Spacing, command: CommandNode, column: number, isRow: boolean): number {
  const { text } = spacing;
  const tokens = allTokens(command);
  const keepsBlanks = isRow || command.args.some(couldBecomeMakeVariable);
  const anchors: Anchor[] = [{ from: spacing.columnAt(command.start), to: column }];
  let previous: Token = { offset: 0, length: command.name.length, role: '(' };
  let from = anchors[0].from + command.name.length;
  let to = column + command.name.length;
  let indent = column + spacing.unit;
  let onFirstLine = true;
  for (const token of tokens) {
    const gapStart = command.start + previous.offset + previous.length;
    const start = command.start + token.offset;
    const gap = text.slice(gapStart, start);
    from = spacing.advance(from, gap);
    if (gap.includes('\n')) {
      onFirstLine = false;
      const isOutdented = from <= anchors[0].from;
      if (!isOutdented) indent = followAnchor(anchors, from);
      to = isOutdented && token.offset === command.close ? column : indent;
      spacing.trimLines(gapStart, start);
      spacing.indent(gapStart, start, to);
    } else {
      const isInner = previous.offset > command.open && token.offset < command.close;
      const blank = keepsBlanks && isInner ? gap : blankBetween(command, previous, token, gap);
      spacing.replace(gapStart, start, blank);
      to = spacing.advance(to, blank);
      if (onFirstLine && token !== tokens[0]) anchors.push({ from, to });
    }
    const source = text.slice(start, start + token.length);
    onFirstLine &&= !source.includes('\n');
    from = spacing.advance(from, source);
    to = spacing.advance(to, source);
    previous = token;
  }
  return to;
}

/** Whether two commands of one line each, one below the other, are padded to put arguments in the same column. */
export function formTable(above: TopLevelNode | undefined, below: TopLevelNode | undefined): boolean {
  if (above?.kind !== 'command' || below?.kind !== 'command') return false;
  if (above.lineBreaks > 0 || below.lineBreaks > 0 || below.line !== above.line + 1) return false;
  const upper = paddingByColumn(above);
  return [...paddingByColumn(below)].some(([column, isPadded]) => upper.has(column) && (isPadded || upper.get(column)));
}

/** Columns leave out the blanks that formatting changes, so that a table is still one afterwards. */
function paddingByColumn({ name, args }: CommandNode): Map<number, boolean> {
  const columns = new Map<number, boolean>();
  for (let index = 1; index < args.length; index++) {
    const { offset } = args[index];
    const previous = args[index - 1];
    columns.set(name.length + offset - args[0].offset, offset - previous.offset - previous.length > 1);
  }
  return columns;
}

function allTokens(command: CommandNode): Token[] {
  return [
    { offset: command.open, length: 1, role: '(' },
    ...tokensOf(command).map((token) => ({ offset: token.offset, length: token.length, role: roleOf(token) })),
    { offset: command.close, length: 1, role: ')' },
  ];
}

function roleOf(token: ArgumentNode | Span): Token['role'] {
  if (!('delimiter' in token)) return 'comment';
  if (!isParenthesis(token)) return 'argument';
  return token.text === '(' ? '(' : ')';
}

/** `$( a )` is four arguments, and `$(a)` is one. */
function couldBecomeMakeVariable({ text }: ArgumentNode, index: number, args: readonly ArgumentNode[]): boolean {
  return text.endsWith('$') && args[index + 1]?.text === '(';
}

function blankBetween(command: CommandNode, previous: Token, token: Token, gap: string): string {
  if (previous.role === 'comment' || token.role === 'comment') return gap;
  if (previous.role === '(' || token.role === ')') return '';
  // In a command of several lines, runs of blanks tend to be the columns of a table.
  return command.lineBreaks > 0 || gap === '' ? gap : ' ';
}

function followAnchor(anchors: readonly Anchor[], column: number): number {
  const anchor = anchors[lastIndexAtMost(anchors, column, ({ from }) => from)];
  return column + anchor.to - anchor.from;
}

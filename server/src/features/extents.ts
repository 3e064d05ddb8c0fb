/** Where nodes and blocks end, and where a command's parts lie, as offsets. */
import type { Range } from 'vscode-languageserver-types';
import type { Item } from '../syntax/blocks';
import { nodeIndexAt } from '../syntax/lookup';
import type { ArgumentNode, CommandNode, Span, TopLevelNode } from '../syntax/tree';
import type { Document } from './document';

/** A block without its closer ends with the last command that it holds. */
export function endOf(item: Item | TopLevelNode): number {
  while ('clauses' in item) {
    const { head, body } = item.clauses[item.clauses.length - 1];
    item = item.end ?? body.at(-1) ?? head;
  }
  return item.start + item.length;
}

/** The arguments and comments of a command, in the order of the text. */
export function tokensOf({ args, comments }: CommandNode): ReadonlyArray<ArgumentNode | Span> {
  return comments.length === 0 ? args : [...args, ...comments].sort((a, b) => a.offset - b.offset);
}

/** An argument without its quotes or brackets. One that is left open has only the opening delimiter. */
export function contentOf(text: string, command: CommandNode, { delimiter, offset, length }: ArgumentNode): Span {
  if (delimiter === 'unquoted') return { offset, length };
  const source = text.slice(command.start + offset, command.start + offset + length);
  const opener = delimiter === 'quoted' ? '"' : source.slice(0, source.indexOf('[', 1) + 1);
  const isClosed = length >= 2 * opener.length && source.endsWith(opener.replaceAll('[', ']'));
  return { offset: offset + opener.length, length: length - opener.length * (isClosed ? 2 : 1) };
}

/** The commands that a range touches; all of them without one. */
export function commandsWithin(document: Document, range: Range | undefined): CommandNode[] {
  const { tree } = document;
  const [from, to] = range
    ? [range.start, range.end].map((position) => nodeIndexAt(tree, document.offsetAt(position)))
    : [0, Infinity];
  return tree.nodes.slice(Math.max(from, 0), to + 1).filter((node) => node.kind === 'command');
}

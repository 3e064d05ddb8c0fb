/** Formats a range with a formatter that takes only whole files, by picking that range's part out of its output. */
import type { Range, TextEdit } from 'vscode-languageserver-types';
import { commandsOf } from '../syntax/lookup';
import { parse } from '../syntax/parser';
import type { CommandNode, Tree } from '../syntax/tree';
import type { Document } from './document';
import { endOf } from './extents';

/** Where a command starts, with its indentation if it is the first thing on its line. */
function indentedStart({ text }: Tree, { start }: CommandNode): number {
  let at = start;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  return at === 0 || text[at - 1] === '\n' || text[at - 1] === '\ufeff' ? at : start;
}

/**
 * Replaces the commands on the lines of the range, each as a whole, and what lies between them.
 * Undefined if `formatted` does not have the document's commands in the same order.
 */
export function formattedExcerpt(document: Document, { start, end }: Range, formatted: string): TextEdit[] | undefined {
  const trees = [document.tree, parse(formatted)];
  const [before, after] = trees.map(commandsOf);
  if (before.length !== after.length || before.some(({ lowerName }, at) => lowerName !== after[at].lowerName))
    return undefined;
  const lineAfter = end.character === 0 && end.line > start.line ? end.line : end.line + 1;
  const [from, to] = [start.line, lineAfter].map((line) => document.offsetAt({ line, character: 0 }));
  const first = before.findIndex((node) => endOf(node) > from);
  const last = before.findLastIndex((node) => node.start < to);
  if (first < 0 || last < first) return [];
  const [oldStart, oldEnd] = [indentedStart(trees[0], before[first]), endOf(before[last])];
  const newText = formatted.slice(indentedStart(trees[1], after[first]), endOf(after[last]));
  const isSame = newText === document.tree.text.slice(oldStart, oldEnd);
  return isSame ? [] : [{ range: document.rangeBetween(oldStart, oldEnd), newText }];
}

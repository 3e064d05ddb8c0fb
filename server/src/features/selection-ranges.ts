/** Expands a selection from a variable's name out through its argument, command and blocks to the file. */
import type { Position, SelectionRange } from 'vscode-languageserver-types';
import { headOf, structureOf } from '../syntax/blocks';
import { argumentAt, isParenthesis, nodeAt } from '../syntax/lookup';
import { parseTemplate } from '../syntax/references';
import type { ArgumentNode, CommandNode, Span, Tree } from '../syntax/tree';
import type { Document } from './document';
import { contentOf, endOf } from './extents';

type Extent = readonly [start: number, end: number];

/** The answer is a linked list, and serializing it recurses. */
const MAX_STEPS = 200;

export function selectionRanges(document: Document, positions: readonly Position[]): SelectionRange[] {
  return positions.map((position) => selectionRangeAt(document, document.offsetAt(position)));
}

function selectionRangeAt(document: Document, offset: number): SelectionRange {
  const { tree } = document;
  const extents = [...blockExtents(tree), ...nodeExtents(tree, offset)]
    .filter(([start, end]) => start <= offset && offset <= end && start < end)
    .sort((a, b) => a[0] - b[0] || b[1] - a[1])
    .slice(-MAX_STEPS);
  let outer: Extent = [0, tree.text.length];
  let selection: SelectionRange = { range: document.rangeBetween(...outer) };
  for (const extent of extents) {
    // Two extents that only touch at the cursor do not nest; the one before it is kept.
    if (extent[1] > outer[1] || (extent[0] === outer[0] && extent[1] === outer[1])) continue;
    selection = { range: document.rangeBetween(...extent), parent: selection };
    outer = extent;
  }
  return selection;
}

function* blockExtents(tree: Tree): Iterable<Extent> {
  for (const block of structureOf(tree).blocks) {
    yield [headOf(block).start, endOf(block)];
    for (const { head, body } of block.clauses) {
      if (body.length === 0) continue;
      const end = endOf(body[body.length - 1]);
      if (block.clauses.length > 1) yield [head.start, end];
      yield [headOf(body[0]).start, end];
    }
  }
}

function* nodeExtents(tree: Tree, offset: number): Iterable<Extent> {
  const node = nodeAt(tree, offset);
  if (!node) return;
  yield [node.start, endOf(node)];
  if (node.kind !== 'command') return;
  const argument = argumentAt(node, offset);
  const spans = [...commandSpans(node), ...(argument ? argumentSpans(tree.text, node, argument) : [])];
  for (const span of spans) yield [node.start + span.offset, node.start + span.offset + span.length];
}

function between(start: number, end: number): Span {
  return { offset: start, length: end - start };
}

function* commandSpans({ name, args, comments }: CommandNode): Iterable<Span> {
  yield between(0, name.length);
  yield* comments;
  const last = args.at(-1);
  if (last) yield between(args[0].offset, last.offset + last.length);
  const open: number[] = [];
  for (const { text, offset } of args.filter(isParenthesis)) {
    if (text === '(') open.push(offset);
    else {
      const start = open.pop() ?? offset;
      yield between(start, offset + 1);
      yield between(start + 1, offset);
    }
  }
}

function* argumentSpans(text: string, command: CommandNode, argument: ArgumentNode): Iterable<Span> {
  if (isParenthesis(argument)) return;
  const content = contentOf(text, command, argument);
  yield argument;
  yield content;
  if (argument.delimiter === 'bracket') return;
  const contentStart = command.start + content.offset;
  const { references } = parseTemplate(text.slice(contentStart, contentStart + content.length));
  for (const { start, nameStart, end, closed } of references) {
    yield between(content.offset + start, content.offset + end);
    yield between(content.offset + nameStart, content.offset + end - (closed ? 1 : 0));
  }
}

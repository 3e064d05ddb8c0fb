/** Finds what lies at an offset of the file. A cursor just after a thing counts as on it. */
import type { ArgumentNode, CommandNode, TopLevelNode, Tree } from './tree';

/** The index of the last item whose key is at most `limit`, or -1. Keys ascend. */
export function lastIndexAtMost<T>(items: readonly T[], limit: number, keyOf: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keyOf(items[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The index of the last node that starts at or before the offset, or -1. */
export function nodeIndexAt(tree: Tree, offset: number): number {
  return lastIndexAtMost(tree.nodes, offset, (node) => node.start);
}

/** A command whose parenthesis is left open also owns the blank space after it, where its next argument is typed. */
export function nodeAt(tree: Tree, offset: number): TopLevelNode | undefined {
  const node: TopLevelNode | undefined = tree.nodes[nodeIndexAt(tree, offset)];
  if (!node) return undefined;
  const isOpen = node.kind === 'command' && node.open >= 0 && node.close < 0;
  return isOpen || offset <= node.start + node.length ? node : undefined;
}

/** `offset` is in the file. Between a word and a nested parenthesis that touch, the word wins. */
export function argumentAt(command: CommandNode, offset: number): ArgumentNode | undefined {
  const relative = offset - command.start;
  const index = lastIndexAtMost(command.args, relative, (argument) => argument.offset);
  const touching = command.args
    .slice(Math.max(index - 1, 0), index + 1)
    .filter((argument) => relative <= argument.offset + argument.length);
  return touching.findLast((argument) => !isParenthesis(argument)) ?? touching.at(-1);
}

export function commandsOf({ nodes }: Tree): CommandNode[] {
  return nodes.filter((node) => node.kind === 'command');
}

export function isParenthesis({ delimiter, text }: ArgumentNode): boolean {
  return delimiter === 'unquoted' && (text === '(' || text === ')');
}

/** The command at an offset, or else the last one before it. */
export function lastCommandUpTo(tree: Tree, offset: number): CommandNode | undefined {
  for (let index = nodeIndexAt(tree, offset); index >= 0; index--) {
    const node = tree.nodes[index];
    if (node.kind === 'command') return node;
  }
  return undefined;
}

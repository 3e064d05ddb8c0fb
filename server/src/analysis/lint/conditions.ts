/** The part that an argument plays in a condition, as it is written. */
import { BINARY, UNARY } from '../../interpreter/conditions/operators';
import type { CommandNode } from '../../syntax/tree';

/** Empty for a quoted argument, and beyond either end. */
export function wordAt({ args }: CommandNode, index: number): string {
  return args[index]?.delimiter === 'unquoted' ? args[index].text : '';
}

export interface Comparison {
  readonly operator: string;
  readonly isLeft: boolean;
  /** The index of the other operand. */
  readonly other: number;
}

export function comparisonAt(node: CommandNode, index: number): Comparison | undefined {
  const [before, after] = [wordAt(node, index - 1), wordAt(node, index + 1)];
  if (BINARY.has(before) && index >= 2) return { operator: before, isLeft: false, other: index - 2 };
  if (BINARY.has(after) && index + 2 < node.args.length) return { operator: after, isLeft: true, other: index + 2 };
  return undefined;
}

/** Whether it is tested for truth, rather than given to an operator. */
export function isTruthTest(node: CommandNode, index: number): boolean {
  return !comparisonAt(node, index) && !UNARY.has(wordAt(node, index - 1));
}

/** Whether the condition asks if the variable is there at all, by DEFINED or by its truth. */
export function asksFor(node: CommandNode, name: string): boolean {
  return node.args.some((_, index) => wordAt(node, index) === name && !comparisonAt(node, index));
}

/** Whether a bare word there is as likely to be meant as text: `if(X STREQUAL word)`, `if(word IN_LIST X)`. */
export function mayBeText(node: CommandNode, index: number): boolean {
  const comparison = comparisonAt(node, index);
  if (!comparison) return false;
  if (comparison.operator === 'IN_LIST') return comparison.isLeft;
  return !comparison.isLeft || (comparison.operator !== 'MATCHES' && node.args[comparison.other].text.includes('${'));
}

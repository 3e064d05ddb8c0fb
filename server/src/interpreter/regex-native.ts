/** Translates a regular expression for the JavaScript engine, where that gives the same result in bounded time. */
import { type Branches, literalOf, type RegexNode } from './regex-syntax';

/** The most steps that one native search may take on the worst input. */
const STEP_BUDGET = 5e8;

function byteSource(code: number): string {
  return `\\x${code.toString(16).padStart(2, '0')}`;
}

function nodeSource(node: RegexNode): string {
  if (node.kind === 'group') return `(${nativeSource(node.branches)})`;
  // JavaScript's `?` refuses an empty match of its operand, which would leave a group unset.
  if (node.kind === '?') return `(?:${nodeSource(node.operand)}|)`;
  if ('operand' in node) return nodeSource(node.operand) + node.kind;
  if (node.kind !== 'set') return node.kind;
  const literal = literalOf(node);
  if (literal !== undefined) return byteSource(literal);
  return `[${node.negated ? '^' : ''}${node.ranges.map((range) => range.map(byteSource).join('-')).join('')}]`;
}

export function nativeSource(branches: Branches): string {
  return branches.map((branch) => branch.map(nodeSource).join('')).join('|');
}

/** Bounds backtracking: the ways through a pattern apart from its loops, and the most loops and nodes on one of them. */
interface Ambiguity {
  readonly ways: number;
  readonly loops: number;
  readonly length: number;
}

function nodeAmbiguity(node: RegexNode): Ambiguity {
  if (node.kind === 'group') return ambiguityOf(node.branches);
  if (node.kind === '?') return ambiguityOf([[node.operand], []]);
  if (!('operand' in node)) return { ways: 1, loops: 0, length: 1 };
  // A repeated group may backtrack exponentially, and JavaScript forgets its inner captures at each round.
  return { ways: node.operand.kind === 'set' ? 1 : Infinity, loops: 1, length: 1 };
}

function inSequence(a: Ambiguity, b: Ambiguity): Ambiguity {
  return { ways: a.ways * b.ways, loops: a.loops + b.loops, length: a.length + b.length };
}

function asAlternatives(a: Ambiguity, b: Ambiguity): Ambiguity {
  return { ways: a.ways + b.ways, loops: Math.max(a.loops, b.loops), length: Math.max(a.length, b.length) };
}

function ambiguityOf(branches: Branches): Ambiguity {
  const empty = { ways: 1, loops: 0, length: 1 };
  return branches.map((branch) => branch.map(nodeAmbiguity).reduce(inSequence, empty)).reduce(asAlternatives);
}

/**
 * The longest text that may be searched natively; negative if none. A search chooses a start and an end for each
 * loop, which for k choices in n bytes can be done in at most (n + k)^k / k! ways.
 */
export function longestNativeInput(branches: Branches): number {
  const { ways, loops, length } = ambiguityOf(branches);
  const choices = loops + 1;
  let logarithm = Math.log(STEP_BUDGET / ways / length);
  for (let factor = 2; factor <= choices; factor++) logarithm += Math.log(factor);
  return Math.floor(Math.exp(logarithm / choices)) - choices;
}

/** `!`, `&&`, `||`, `==` and their kin are no operators in a condition. */
import type { CommandNode } from '../../../syntax/tree';
import { isCondition } from '../../occurrences';
import { comparisonAt, wordAt } from '../conditions';
import { type Finding, type Fix, replace } from '../finding';
import type { LintedFile } from '../linted-file';

const CONNECTIVES = new Map([
  ['&&', 'AND'],
  ['||', 'OR'],
]);
const ORDERINGS = new Map([
  ['<', 'LESS'],
  ['<=', 'LESS_EQUAL'],
  ['>', 'GREATER'],
  ['>=', 'GREATER_EQUAL'],
]);
const REJECTED = /Unknown arguments specified/;
/** An operator between two names without spaces, which makes one word of them. */
const GLUED = /^[\w${}]+(?:[=!<>]=|&&|\|\|)[\w${}"]/;

/** The message, and the fixes. */
type Advice = [message: string, fixes: Fix[]];

function negation(file: LintedFile, node: CommandNode, index: number): Advice {
  const { offset, length } = node.args[index];
  const operand = file.textOf(node, node.args[index]).slice(1);
  const message = operand
    ? `"!" does not negate in a condition: !${operand} is taken as one word. Use NOT ${operand}.`
    : '"!" does not negate in a condition. Use NOT.';
  // CMake rejects NOT NOT.
  if (operand.startsWith('!') || wordAt(node, index - 1) === 'NOT') return [message, []];
  const text = `NOT ${operand}`.trim();
  // NOT takes in a whole comparison, which "!" would not.
  const isPreferred = !comparisonAt(node, operand ? index : index + 1);
  return [message, [{ title: `Change to ${text}`, edit: replace(node, { offset, length }, text), isPreferred }]];
}

function connective(node: CommandNode, index: number, word: string): Advice {
  const meant = CONNECTIVES.get(word)!;
  // AND does not bind more tightly than OR, as && does.
  const others = meant === 'AND' ? ['||', 'OR'] : ['&&', 'AND'];
  const isPreferred = !node.args.some((_, at) => others.includes(wordAt(node, at)));
  const fix = { title: `Change to ${meant}`, edit: replace(node, node.args[index], meant), isPreferred };
  return [`"${word}" is not an operator in a condition. Use ${meant}.`, [fix]];
}

/** No fix is preferred: only the author knows whether texts, numbers or versions are compared. */
function comparison(file: LintedFile, node: CommandNode, index: number, word: string): Advice {
  const ordering = ORDERINGS.get(word);
  const operators = ordering ? [ordering, `VERSION_${ordering}`] : ['STREQUAL', 'EQUAL'];
  const [left, own] = [node.args[index - 1], node.args[index]];
  const isNegated = word === '!=';
  const fixes = operators.map((operator): Fix => {
    if (!isNegated) return { title: `Change to ${operator}`, edit: replace(node, own, operator) };
    const text = `NOT ${file.textOf(node, left)} ${operator}`;
    const span = { offset: left.offset, length: own.offset + own.length - left.offset };
    return { title: `Change to ${text}`, edit: replace(node, span, text) };
  });
  const canFix = !isNegated || (left.text !== ')' && wordAt(node, index - 2) !== 'NOT');
  const advice = `${isNegated ? 'NOT with ' : ''}${operators.join(' or ')}`;
  return [`"${word}" is not an operator in a condition. Use ${advice}.`, canFix ? fixes : []];
}

function adviceAt(file: LintedFile, node: CommandNode, index: number): Advice | undefined {
  const word = wordAt(node, index);
  // After an operator that takes text, any word is text.
  if (comparisonAt(node, index)?.isLeft === false || /^(?:DEFINED|EXISTS|IS_\w+)$/.test(wordAt(node, index - 1)))
    return undefined;
  if (/^!+[\w$"]/.test(word) && comparisonAt(node, index)?.operator !== 'IN_LIST') return negation(file, node, index);
  if (comparisonAt(node, index)) return undefined;
  if (GLUED.test(word)) return [`${word} is taken as one word: a condition has no such operator.`, []];
  if (index + 1 === node.args.length) return undefined;
  if (word === '!') return negation(file, node, index);
  if (CONNECTIVES.has(word)) return connective(node, index, word);
  const compares = index > 0 && (ORDERINGS.has(word) || /^(?:==?|!=)$/.test(word));
  return compares ? comparison(file, node, index, word) : undefined;
}

export function* ifOperator(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands.filter(isCondition)) {
    for (const [index, span] of node.args.entries()) {
      const [message, fixes] = adviceAt(file, node, index) ?? [];
      if (message) yield { node, span, message, fixes, explains: { words: REJECTED, note: message } };
    }
  }
}

/** A comparison looks an unquoted operand up as a variable if there is one, and takes it as text if not. */
import { firstOf } from '../../../commands/find/first';
import { fromBytes } from '../../../interpreter/bytes';
import type { Moment } from '../../moment';
import { isCondition, occurrencesIn } from '../../occurrences';
import { isWrite } from '../../samples';
import { recorded } from '../../visit';
import { arrivingWrites } from '../../writes';
import { asksFor, type Comparison, comparisonAt, wordAt } from '../conditions';
import { type Finding, relatedTo, replace } from '../finding';
import { knownArgument, type LintedFile } from '../linted-file';
import { factsOf } from '../survey';

/** Whether the file uses the variable as one that holds another's name. */
function holdsName(file: LintedFile, name: string, moment: Moment): boolean {
  const origin = recorded(moment.binding('variable', name)?.origin)?.call.node;
  const isPassedIn = moment.macroArgument(name) !== undefined || (origin !== undefined && origin.lowerName !== 'set');
  const isComposed = origin?.args.some(({ text }, index) => index > 0 && /.\$\{|\}./.test(text));
  if (isPassedIn || isComposed || /var(?:iable)?_?name$/i.test(name)) return true;
  const reference = `\${${name}}`;
  return factsOf(file.tree)
    .mentions(name)
    .some(
      (node) =>
        node.args.some(
          ({ text }, at) =>
            text.includes(`\${${reference}}`) || (text === reference && wordAt(node, at - 1) === 'DEFINED'),
        ) ||
        occurrencesIn(file.tree, node).some((each) => isWrite(each) && node.args[each.argument].text === reference),
    );
}

/** `if(${A} STREQUAL B)`, where A's value names another variable. */
function lookedUpTwice(file: LintedFile, moment: Moment, index: number, { other }: Comparison): Finding | undefined {
  const { node } = moment.visit.call;
  const { text } = node.args[index];
  const value = knownArgument(moment, index);
  const second = value ? moment.certain(moment.value('variable', value)) : undefined;
  if (!value || typeof second !== 'string' || second === value) return undefined;
  // If the text itself is what it is compared with, no second look-up can have been meant.
  if (knownArgument(moment, other) !== value && holdsName(file, text.slice(2, -1), moment)) return undefined;
  const origin = recorded(arrivingWrites(moment, 'variable', value)[0]?.origin);
  const { say } = file;
  return {
    node,
    span: node.args[index],
    message: `${text} gives ${say.value(moment, value)}, which names a variable, so ${node.name}() compares that variable’s value ${say.value(moment, second)} instead.`,
    related: [
      ...(origin ? [relatedTo(origin, `${fromBytes(value)} is set here`)] : []),
      ...file.callerOf(moment.visit),
    ],
    fixes: file.quoting(node, index),
  };
}

/** Whether the condition, or one that was tested on the way to it, also asks if the variable is there. */
function isGuarded({ visit }: Moment, name: string): boolean {
  return (
    asksFor(visit.call.node, name) || (visit.parent?.frame === visit.frame && asksFor(visit.parent.call.node, name))
  );
}

/** `if(NOT X STREQUAL "")` with X unset. */
function notLookedUp(file: LintedFile, moment: Moment, index: number, { operator }: Comparison): Finding | undefined {
  const { node } = moment.visit.call;
  const span = node.args[index];
  const name = span.text;
  if (moment.value('variable', name) !== undefined || isGuarded(moment, name) || !file.absenceCounts(moment))
    return undefined;
  return {
    node,
    span,
    message: `${name} is unset, so ${operator} takes the word "${name}" itself, and that is not empty.`,
    related: file.callerOf(moment.visit),
    fixes: [{ title: `Change to "\${${name}}"`, edit: replace(node, span, `"\${${name}}"`), isPreferred: true }],
  };
}

export function* ifDereference(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands.filter(isCondition)) {
    for (const index of node.args.keys()) {
      const comparison = comparisonAt(node, index);
      if (!comparison || comparison.operator === 'IS_NEWER_THAN') continue;
      const { operator, isLeft, other } = comparison;
      if (!isLeft && (operator === 'MATCHES' || operator === 'IN_LIST')) continue;
      const word = wordAt(node, index);
      const testsEmptiness = operator === 'STREQUAL' && node.args[other].text === '' && /^[A-Za-z_][\w-]*$/.test(word);
      const check = /^\$\{[\w-]+\}$/.test(word) ? lookedUpTwice : testsEmptiness ? notLookedUp : undefined;
      const finding = check && firstOf(file.momentsOf(node), (moment) => check(file, moment, index, comparison));
      if (finding) yield finding;
    }
  }
}

/** An unquoted argument that is empty vanishes, and the command gets one argument fewer. */
import { fromBytes } from '../../../interpreter/bytes';
import { UNARY } from '../../../interpreter/conditions/operators';
import { isCondition, matchBuiltIn } from '../../occurrences';
import { ABOUT_ARGUMENTS, calleeOf, checkExpansions, type Expansion, isForwarded } from '../arguments';
import { asksFor, comparisonAt, isTruthTest, wordAt } from '../conditions';
import type { Finding } from '../finding';
import type { LintedFile } from '../linted-file';

/** Each completes "... vanishes, so ...". Undefined where it does no harm. */
type Harm = (expansion: Expansion, file: LintedFile) => string | undefined;

const inCondition: Harm = ({ node, index, moment }) => {
  // `if(X AND NOT EXISTS ${X})` has its answer without the rest, as long as CMake accepts that.
  if (!moment.visit.failed && asksFor(node, node.args[index].text.slice(2, -1))) return undefined;
  const comparison = comparisonAt(node, index);
  // CMake takes a condition that starts with MATCHES for false, as it would be with an empty text.
  if (comparison?.operator === 'MATCHES' && index === 0) return undefined;
  if (comparison) return `${comparison.operator} lacks its ${comparison.isLeft ? 'left' : 'right'} operand`;
  const [before, after] = [wordAt(node, index - 1), wordAt(node, index + 1)];
  const isAlone = node.args.length === 2 && UNARY.has(before);
  const operator = [before, after].find((word) => word === 'AND' || word === 'OR');
  if (before === 'NOT' || (UNARY.has(before) && !isAlone)) return `${before} lacks its operand`;
  return operator && `${operator} lacks an operand`;
};

const inMessage: Harm = ({ node, index }) => {
  if (node.args.length === 1) return 'message() gets no argument';
  return node.args.length === 2 && index === 1 && matchBuiltIn(node)?.args[0].isKeyword
    ? 'message() gets no text'
    : undefined;
};

const inCall: Harm = (expansion, file) => {
  const { node, index, moment } = expansion;
  const callee = calleeOf(file, node);
  if (!callee) return moment.visit.failed ? `${node.name}() gets too few arguments` : undefined;
  const { parameters } = callee;
  const given = moment.arguments();
  const position = given.filter((each) => each.index < index).length;
  // With more arguments written than there are parameters, this one may be meant to be optional.
  const isNeeded = moment.visit.failed || (index === position && !isForwarded(expansion));
  if (position >= parameters.length || !isNeeded) return undefined;
  const parameter = fromBytes(parameters[position]);
  const next = given[position] ? file.say.value(moment, given[position].value) : 'nothing';
  return `the parameter ${parameter} of ${node.name}() gets ${next}`;
};

function check(file: LintedFile, expansion: Expansion): Finding | undefined {
  const { node, index, moment, value } = expansion;
  if (value !== '') return undefined;
  const harm = (isCondition(node) ? inCondition : node.lowerName === 'message' ? inMessage : inCall)(expansion, file);
  if (!harm) return undefined;
  const { text } = node.args[index];
  const name = /^\$\{([\w./+-]+)\}$/.exec(text)?.[1];
  const isUnset = name !== undefined && (moment.macroArgument(name) ?? moment.value('variable', name)) === undefined;
  const message = `${text} is ${isUnset ? 'unset' : 'empty'} and not quoted. The argument vanishes, so ${harm}.`;
  // A built-in command may have failed for any reason, and only CMake's words can tell.
  const isEvident = isCondition(node) || node.lowerName === 'message' || calleeOf(file, node) !== undefined;
  return {
    node,
    span: node.args[index],
    message: isEvident && ((name !== undefined && !isUnset) || file.absenceCounts(moment)) ? message : undefined,
    explains: moment.visit.failed ? { words: ABOUT_ARGUMENTS, note: message } : undefined,
    related: file.callerOf(moment.visit),
    // Where the value is a variable's name, quotes would keep the condition from testing that variable.
    fixes: file
      .quoting(node, index)
      .map((fix) => ({ ...fix, isPreferred: !(isCondition(node) && isTruthTest(node, index)) })),
  };
}

export function emptyExpansion(file: LintedFile): Iterable<Finding> {
  return checkExpansions(file, (expansion) => check(file, expansion));
}

/** An unquoted list becomes several arguments where one was meant. */
import { fromBytes } from '../../../interpreter/bytes';
import { isOperator } from '../../../interpreter/conditions/operators';
import { expandList } from '../../../interpreter/lists';
import type { Callable } from '../../../interpreter/statements/callables';
import { structureOf } from '../../../syntax/blocks';
import { nodeIndexAt } from '../../../syntax/lookup';
import { isCondition, matchBuiltIn } from '../../occurrences';
import { ABOUT_ARGUMENTS, calleeOf, checkExpansions, type Expansion, isForwarded } from '../arguments';
import { comparisonAt } from '../conditions';
import type { Finding } from '../finding';
import type { LintedFile } from '../linted-file';

/** Each completes "... becomes 3 arguments, and ...". Undefined where that may be meant. */
type Harm = (expansion: Expansion, items: readonly string[], file: LintedFile) => string | undefined;

/** These mostly take lists, and long ones, which are not worth splitting to find that out. */
const GATHERS = new Set(['set', 'list', 'foreach']);

const inCondition: Harm = ({ node, index }, items) => {
  const comparison = comparisonAt(node, index);
  return comparison && !items.some(isOperator) ? `${comparison.operator} takes one` : undefined;
};

const inMessage: Harm = ({ moment, index }, items, { say }) => {
  // A long text is often kept as a list of pieces, which then bring their own spaces.
  const isText = items.slice(1).some((item, at) => /\s$/.test(items[at]) || /^\s/.test(item));
  const hasMode =
    index === 0 && /^(?:STATUS|\w*WARNING|\w+_ERROR|NOTICE|VERBOSE|DEBUG|TRACE|CHECK_\w+)$/.test(items[0]);
  return isText || hasMode ? undefined : `message() runs them together as ${say.value(moment, items.join(''))}`;
};

function readsExtraArguments({ body: { head } }: Callable): boolean {
  const { tree } = head.file;
  const end = structureOf(tree).blocks.find(({ clauses }) => clauses[0].head === head.node)?.end;
  const body = tree.nodes.slice(nodeIndexAt(tree, head.node.start), end && nodeIndexAt(tree, end.start));
  return body.some(
    (node) => node.kind === 'command' && node.args.some(({ text }) => /\bARG[NV]|PARSE_ARGV/.test(text)),
  );
}

function inUsersCommand(callee: Callable, { node, index, moment }: Expansion, item: string): string | undefined {
  const { parameters } = callee;
  // With fewer arguments written than there are parameters, the list is meant to fill several.
  if (index >= parameters.length || node.args.length < parameters.length) return undefined;
  if (moment.arguments().findIndex((each) => each.index === index) !== index) return undefined;
  if (index === parameters.length - 1 && readsExtraArguments(callee)) return undefined;
  return `the parameter ${fromBytes(parameters[index])} of ${node.name}() gets only ${item}`;
}

const inBuiltIn: Harm = ({ node, index, moment }, items) => {
  const match = matchBuiltIn(node);
  const parameter = match?.args[index].parameter;
  if (!match || parameter?.role !== 'value') return undefined;
  if (match.form.groups.some(({ keywords }) => items.some((item) => keywords.includes(item)))) return undefined;
  const previous = match.args[index - 1]?.parameter;
  if (parameter.repeats && previous?.repeats && previous.role === 'property')
    return `only the first is the value of ${node.args[index - 1].text}`;
  // Where another argument follows, it moves to the wrong parameter.
  const next = match.args[index + 1];
  const displaces = next?.parameter !== undefined && next.group === match.args[index].group;
  const isSingle = !parameter.repeats && !parameter.optional && !parameter.choices;
  return isSingle && (displaces || moment.visit.failed) ? `${node.name}() takes one as <${parameter.name}>` : undefined;
};

const inCall: Harm = (expansion, items, file) => {
  const callee = calleeOf(file, expansion.node);
  if (!callee) return inBuiltIn(expansion, items, file);
  return inUsersCommand(callee, expansion, file.say.value(expansion.moment, items[0]));
};

function check(file: LintedFile, expansion: Expansion): Finding | undefined {
  const { node, index, moment, value } = expansion;
  const items = value.includes(';') && !isForwarded(expansion) && !GATHERS.has(node.lowerName) ? expandList(value) : [];
  if (items.length < 2) return undefined;
  const harmOf = isCondition(node) ? inCondition : node.lowerName === 'message' ? inMessage : inCall;
  const harm = harmOf(expansion, items, file);
  if (!harm) return undefined;
  const list = file.say.value(moment, value);
  const message = `${node.args[index].text} is the list ${list} and not quoted. It becomes ${items.length} arguments, and ${harm}.`;
  const mayFail = moment.visit.failed && node.lowerName !== 'message';
  return {
    node,
    span: node.args[index],
    message,
    explains: mayFail ? { words: ABOUT_ARGUMENTS, note: message } : undefined,
    related: file.callerOf(moment.visit),
    fixes: file.quoting(node, index),
  };
}

export function listSplit(file: LintedFile): Iterable<Finding> {
  return checkExpansions(file, (expansion) => check(file, expansion));
}

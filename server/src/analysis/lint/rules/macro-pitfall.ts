/** A macro has no variables and no scope of its own: its arguments are pasted in, and `return()` leaves its caller. */
import { type Block, structureOf } from '../../../syntax/blocks';
import type { CommandNode } from '../../../syntax/tree';
import { isCondition, type Occurrence, occurrencesIn } from '../../occurrences';
import { IMPLICIT_ARGUMENT } from '../arguments';
import { comparisonAt, isTruthTest, mayBeText, wordAt } from '../conditions';
import { type Finding, type Fix, nameSpan, replace } from '../finding';
import type { LintedFile } from '../linted-file';

/** Its commands, without those of the functions and macros that it defines. */
function bodyOf(macro: Block): CommandNode[] {
  const commands: CommandNode[] = [];
  const items = [...macro.clauses[0].body];
  for (const item of items) {
    if (item.kind === 'command') commands.push(item);
    else if (item.kind !== 'function' && item.kind !== 'macro')
      for (const { head, body } of item.clauses) for (const inner of [head, ...body]) items.push(inner);
  }
  return commands.sort((a, b) => a.start - b.start);
}

function pasteIn(node: CommandNode, { name, outer, argument }: Occurrence): Fix[] {
  const reference = `\${${name}}`;
  const fix = (text: string, span = outer): Fix[] => [{ title: `Change to ${text}`, edit: replace(node, span, text) }];
  if (node.lowerName === 'foreach') {
    const isOnlyList = wordAt(node, argument - 1) === 'LISTS' && argument === node.args.length - 1;
    const { offset } = node.args[argument - 1];
    return isOnlyList ? fix(`ITEMS ${reference}`, { offset, length: outer.offset + outer.length - offset }) : [];
  }
  if (!isCondition(node)) return IMPLICIT_ARGUMENT.test(name!) ? [] : fix(reference);
  if (isTruthTest(node, argument)) return name === 'ARGN' || name === 'ARGV' ? [] : fix(reference);
  const comparison = comparisonAt(node, argument);
  return comparison && (comparison.operator !== 'IN_LIST' || comparison.isLeft) ? fix(`"${reference}"`) : [];
}

/** Whether, on every call, a real variable of that name happened to hold the argument. */
function worksByName(file: LintedFile, node: CommandNode, name: string): boolean {
  const moments = file.momentsOf(node);
  return (
    moments.length > 0 &&
    moments.every((moment) => {
      const pasted = moment.macroArgument(name);
      return (
        pasted === name ||
        (!IMPLICIT_ARGUMENT.test(name) && pasted !== undefined && pasted === moment.value('variable', name))
      );
    })
  );
}

interface BareUse {
  readonly node: CommandNode;
  readonly occurrence: Occurrence;
  readonly name: string;
}

/** Where the body names a parameter as it would a variable. */
function bareUses(file: LintedFile, parameters: readonly string[], body: readonly CommandNode[]): BareUse[] {
  return body.flatMap((node) =>
    occurrencesIn(file.tree, node).flatMap((occurrence) => {
      const { name, access, namespace, argument } = occurrence;
      if (!name || access === 'reference' || namespace !== 'variable') return [];
      const isText = isCondition(node) && mayBeText(node, argument);
      return IMPLICIT_ARGUMENT.test(name) || (parameters.includes(name) && !isText) ? [{ node, occurrence, name }] : [];
    }),
  );
}

/** The macro may make a real variable of that name: to use it, or to hand the argument to its caller. */
function makesVariable(uses: readonly BareUse[]): boolean {
  const [{ node, occurrence, name }] = uses;
  const copies = node.args.some(({ text }) => text === `\${${name}}`);
  return isAssignment(occurrence) && (copies || uses.some((use) => !isAssignment(use.occurrence)));
}

function isAssignment({ access }: Occurrence): boolean {
  return access === 'write' || access === 'cache';
}

function* usedAsVariables(file: LintedFile, head: CommandNode, body: readonly CommandNode[]): Iterable<Finding> {
  const [macro, ...parameters] = head.args.map(({ text }) => text);
  const uses = bareUses(file, parameters, body);
  const made = new Set<string>();
  for (const [index, { node, occurrence, name }] of uses.entries()) {
    if (!made.has(name) && makesVariable(uses.slice(index).filter((use) => use.name === name))) made.add(name);
    if (made.has(name) || worksByName(file, node, name)) continue;
    const effect = isAssignment(occurrence)
      ? `sets a variable called ${name}, and \${${name}} stays as it is`
      : `reads the caller’s ${name}, if there is one`;
    yield {
      node,
      span: occurrence,
      message: `${name} is not a variable in macro ${macro}(): only \${${name}} is replaced by the argument. This ${effect}.`,
      related: [{ path: file.path, node: head, message: `${macro} is a macro` }],
      fixes: isAssignment(occurrence) ? [] : pasteIn(node, occurrence),
    };
  }
}

export function* macroPitfall(file: LintedFile): Iterable<Finding> {
  for (const block of structureOf(file.tree).blocks) {
    const { head } = block.clauses[0];
    if (block.kind !== 'macro' || head.args.length === 0 || !block.end) continue;
    const body = bodyOf(block);
    yield* usedAsVariables(file, head, body);
    for (const node of body.filter(({ lowerName }) => lowerName === 'return')) {
      const macro = head.args[0].text;
      yield {
        node,
        span: nameSpan(node),
        message: `return() does not just leave macro ${macro}(): it leaves the function or file that calls it.`,
        related: file.runsOf(node, 1).flatMap((visit) => file.callerOf(visit)),
      };
    }
  }
}

/** `CMAKE_<LANG>_FLAGS` is pasted into a command line, where the `;` of a list ends the command. */
import { firstOf } from '../../../commands/find/first';
import { fromBytes } from '../../../interpreter/bytes';
import type { CommandNode } from '../../../syntax/tree';
import { Moment } from '../../moment';
import { matchBuiltIn, occurrencesIn } from '../../occurrences';
import { isWrite } from '../../samples';
import { type Finding, type Fix, replace } from '../finding';
import { knownArgument, type LintedFile } from '../linted-file';

const FLAGS = /^CMAKE_\w+_FLAGS(?:_[A-Z\d]+){0,2}$/;
/** A semicolon outside quotes, and not escaped. */
const LIST = /^(?:[^"'\\;]|\\[^]|"[^"]*"|'[^']*')*;/;
/** An unknown item at either end may turn out to be none. */
const MAY_VANISH = /^[^\0-\xff]+;|;[^\0-\xff]+$/g;
const LONGEST_FLAGS = 10_000;

function isFlags({ reference }: LintedFile, name: string): boolean {
  return FLAGS.test(name) && /^CMAKE_(?:<LANG>|[A-Z]+_LINKER)_FLAGS/.test(reference.variable(name)?.name ?? '');
}

function holdsList(moment: Moment, name: string): boolean {
  return moment
    .alternatives(moment.value('variable', name))
    .every(({ text }) => LIST.test(text.slice(0, LONGEST_FLAGS).replace(MAY_VANISH, '')));
}

/** Flags are often gathered as a list and joined at the end, perhaps by a function. */
function isJoinedSomewhere({ corpus }: LintedFile, name: string): boolean {
  return corpus
    .mentions(name)
    .some(({ node }) => !matchBuiltIn(node) || /^(?:REPLACE|REGEX|JOIN)$/.test(node.args[0].text));
}

/** Whether the last value that the scope gives it is still a list. */
function staysList(after: Moment, name: string): boolean {
  const { evaluation, visit, scope } = after;
  const last = evaluation.history.variable
    .timesOf(name)
    .findLast((time) => time >= visit.end && evaluation.history.variable.bindingAt(name, time + 1)?.scope === scope);
  return last === undefined || holdsList(new Moment(evaluation, visit, last + 1, scope), name);
}

/** The indexes of the arguments that give the flags. */
function valueIndexes({ lowerName, args }: CommandNode): number[] {
  const first = lowerName === 'set' ? 1 : 2;
  const end = args.findIndex(({ text }) => text === 'CACHE' || text === 'PARENT_SCOPE');
  return [...args.keys()].slice(first, end < 0 ? undefined : end);
}

function joining(node: CommandNode, moment: Moment | undefined): Fix[] {
  const indexes = valueIndexes(node);
  const values = indexes.map((index) => node.args[index]);
  const hidesList = (index: number): boolean =>
    node.args[index].text.includes('$') && moment !== undefined && moment.argument(index).includes(';');
  const isAppend = node.lowerName === 'list' && node.args[0].text === 'APPEND';
  if ((node.lowerName !== 'set' && !isAppend) || values.length === 0 || indexes.some(hidesList)) return [];
  if (node.comments.length > 0 || values.some(({ text, delimiter }) => delimiter === 'bracket' || /["\\]/.test(text)))
    return [];
  const flags = values.map(({ text }) => text.replaceAll(';', ' ')).join(' ');
  const end = values.at(-1)!.offset + values.at(-1)!.length;
  const offset = isAppend ? 0 : values[0].offset;
  const text = isAppend ? `string(APPEND ${node.args[1].text} " ${flags}"` : `"${flags}"`;
  return [
    {
      title: 'Join the flags with spaces',
      edit: replace(node, { offset, length: end - offset }, text),
      isPreferred: true,
    },
  ];
}

export function* flagsList(file: LintedFile): Iterable<Finding> {
  const { evaluation, say } = file;
  for (const node of file.calls('set', 'list', 'string')) {
    const span = occurrencesIn(file.tree, node).find(isWrite);
    if (!span || !/^CMAKE_.*FLAGS|^\$\{/.test(node.args[span.argument].text)) continue;
    const report = (name: string, value: string, moment?: Moment): Finding => ({
      node,
      span,
      message: `${name} becomes the list ${value}. It goes into the command line as it is, so separate flags with spaces.`,
      fixes: joining(node, moment),
    });
    const moments = file.momentsOf(node);
    const finding = firstOf(moments, (before) => {
      const name = knownArgument(before, span.argument);
      if (!name || !isFlags(file, name)) return undefined;
      const inParent = node.args.at(-1)!.text === 'PARENT_SCOPE';
      const after = evaluation.after(before.visit).from((inParent && before.scope.parent) || before.scope);
      const buildsOn = span.access === 'update' || node.args.some(({ text }) => text.includes(`{${name}}`));
      if (!holdsList(after, name) || (buildsOn && holdsList(before, name))) return undefined;
      if (isJoinedSomewhere(file, name) && !staysList(after, name)) return undefined;
      return report(fromBytes(name), say.value(after, after.value('variable', name)), before);
    });
    if (finding) yield finding;
    if (moments.length > 0 || node.lowerName !== 'set' || !span.name || !isFlags(file, span.name)) continue;
    const literals = valueIndexes(node).map((index) => node.args[index].text);

    if (literals.filter((text) => !/^(?:\$\{\w+\})*$/.test(text)).length > 1 && !isJoinedSomewhere(file, span.name))
      yield report(span.name, `"${literals.join(';')}"`);
  }
}

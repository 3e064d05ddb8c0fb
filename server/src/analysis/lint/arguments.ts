/** What the rules about unquoted arguments share. */
import { firstOf } from '../../commands/find/first';
import { Callable } from '../../interpreter/statements/callables';
import type { CommandNode } from '../../syntax/tree';
import type { Moment } from '../moment';
import type { Finding } from './finding';
import { isUnquotedReference, knownArgument, type LintedFile } from './linted-file';

/** CMake's complaints about how many arguments it got. */
export const ABOUT_ARGUMENTS = /argument/i;

/** What a function or macro gets without declaring it. */
export const IMPLICIT_ARGUMENT = /^ARG(?:[CN]|V\d*)$/;

export interface Expansion {
  readonly moment: Moment;
  readonly node: CommandNode;
  readonly index: number;
  readonly value: string;
}

/** The first finding for each unquoted argument that has references, among the runs on which its value is known. */
export function* checkExpansions(
  file: LintedFile,
  check: (expansion: Expansion) => Finding | undefined,
): Iterable<Finding> {
  for (const node of file.commands) {
    const indexes = [...node.args.keys()].filter((index) => isUnquotedReference(node, index));
    const moments = indexes.length > 0 && !node.lowerName.startsWith('end') ? file.momentsOf(node) : [];
    for (const index of indexes) {
      const finding = firstOf(moments, (moment) => {
        const value = knownArgument(moment, index);
        return value === undefined ? undefined : check({ moment, node, index, value });
      });
      if (finding) yield finding;
    }
  }
}

/** The user's function or macro that a command calls, unless the name has had several meanings. */
export function calleeOf({ evaluation }: LintedFile, { lowerName }: CommandNode): Callable | undefined {
  const { final } = evaluation;
  const [command, replaced] = [final.command(lowerName), final.command(`_${lowerName}`)];
  if (!(command instanceof Callable)) return undefined;
  const isRedefined = replaced instanceof Callable && replaced.name === command.name && replaced.body !== command.body;
  return isRedefined ? undefined : command;
}

/** Whether it hands on a function's own arguments, whatever their number. */
export function isForwarded({ node, index }: Expansion): boolean {
  return /^\$\{(?:ARG[NV]|\w+_UNPARSED_ARGUMENTS)\}$/.test(node.args[index].text);
}

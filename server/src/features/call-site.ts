/** Where the cursor stands among the arguments of a command, which may be half-typed. */
import type { Position } from 'vscode-languageserver-types';
import { wordsOf } from '../analysis/occurrences';
import type { PropertyScope } from '../analysis/reference';
import type { CommandInFile } from '../analysis/samples';
import type { Word } from '../interpreter/signature-match';
import { argumentAt, isParenthesis } from '../syntax/lookup';
import type { ArgumentNode, CommandNode } from '../syntax/tree';
import { commandAt, type FeatureContext } from './context';

export interface CallSite extends CommandInFile {
  /** Of the argument that the cursor is in, or that would be typed there. */
  readonly index: number;
  /** Undefined between arguments. */
  readonly argument: ArgumentNode | undefined;
  /** With an empty one at `index`, where no argument is yet. */
  readonly words: readonly Word[];
}

/** Undefined outside the parentheses. */
export function callSiteAt(context: FeatureContext, position: Position): CallSite | undefined {
  const place = commandAt(context, position);
  if (!place) return undefined;
  const { node } = place;
  const offset = context.document.offsetAt(position);
  const at = offset - node.start;
  if (node.open < 0 || at <= node.open || (node.close >= 0 && at > node.close)) return undefined;
  const found = argumentAt(node, offset);
  const argument = found && !isParenthesis(found) ? found : undefined;
  const index = argument ? node.args.indexOf(argument) : node.args.filter((each) => each.offset < at).length;
  return { ...place, index, argument, words: argument ? wordsOf(node) : wordsOf(node).toSpliced(index, 0, '') };
}

const SCOPES: ReadonlyArray<[RegExp, PropertyScope]> = [
  [/target/i, 'TARGET'],
  [/source/i, 'SOURCE'],
  [/directory/i, 'DIRECTORY'],
  [/test/i, 'TEST'],
  [/global|cmake/i, 'GLOBAL'],
  [/cache/i, 'CACHE'],
  [/install/i, 'INSTALL'],
  [/file_set/i, 'FILE_SET'],
];

/** What the properties that a command names belong to. */
export function propertyScopeOf({ lowerName, args }: CommandNode): PropertyScope | undefined {
  const telling = /^(?:set|define)_property$/.test(lowerName)
    ? args[0]?.text
    : lowerName === 'get_property'
      ? args[1]?.text
      : lowerName;
  return SCOPES.find(([pattern]) => pattern.test(telling ?? ''))?.[1];
}

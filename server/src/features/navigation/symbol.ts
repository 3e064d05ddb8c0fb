/** The variable, command or target at a position. */
import type { Position } from 'vscode-languageserver-types';
import { occurrenceAt } from '../../analysis/occurrences';
import type { CommandInFile } from '../../analysis/samples';
import { toBytes } from '../../interpreter/bytes';
import { argumentAt } from '../../syntax/lookup';
import { commandAt, type FeatureContext } from '../context';
import { subjectAt } from '../subject';
import type { Source } from './corpus';
import { type Named, NamedUses, namingsOf, targetsInExpressions } from './named-uses';
import { argumentUse, type Uses } from './uses';
import { type Variable, VariableUses } from './variable-uses';

export type Symbol = Variable | Named;

export function symbolAt(context: FeatureContext, position: Position): Symbol | undefined {
  const place = commandAt(context, position);
  if (!place) return undefined;
  const { node, tree } = place;
  const offset = context.document.offsetAt(position);
  const at = offset - node.start;
  if (at <= node.name.length)
    return { ...place, kind: 'command', name: node.name, span: { offset: 0, length: node.name.length } };

  const occurrence = occurrenceAt(tree, node, offset);
  if (occurrence?.name !== undefined) return { ...place, kind: 'variable', occurrence, name: occurrence.name };
  const subject = subjectAt(context, position);
  if (subject) return { ...place, kind: 'variable', occurrence: subject.occurrence, name: subject.name };

  const inExpression = targetsInExpressions(place).find(
    ({ span }) => span.offset <= at && at <= span.offset + span.length,
  );
  return inExpression ? { ...place, kind: 'target', ...inExpression } : namedArgument(context, place, offset);
}

function namedArgument({ evaluation }: FeatureContext, place: CommandInFile, offset: number): Named | undefined {
  const argument = argumentAt(place.node, offset);
  if (!argument || argument.text.includes('$')) return undefined;
  const index = place.node.args.indexOf(argument);
  const name = argument.text;
  const namings = namingsOf(place.node);
  // A user's function has no signature, so an argument of it is a target if there is one of that name.
  const isTarget = namings.length === 0 && evaluation?.final.targets().some((target) => target.name === toBytes(name));
  const kind = isTarget ? 'target' : namings[index]?.kind;
  return kind && { ...place, kind, name, span: argumentUse(place, index, false).span };
}

export function usesOf(context: FeatureContext, sources: readonly Source[], symbol: Symbol, thorough: boolean): Uses {
  return symbol.kind === 'variable'
    ? new VariableUses(context, sources, symbol, thorough)
    : new NamedUses(context, sources, symbol, thorough);
}

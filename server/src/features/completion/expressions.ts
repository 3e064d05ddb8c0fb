/** Completes the name or a parameter of the generator expression that is being typed. */
import { CompletionItemKind } from 'vscode-languageserver-types';
import { type Expression, literalName, parseExpressions } from '../../generate/expressions/parser';
import { fromBytes } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import type { FeatureContext } from '../context';
import { kindOfParameter, type ParameterKind } from '../expression-syntax';
import { item, keyword, Rank, type Suggestion } from './items';
import { propertyNames, targetNames } from './names';
import { BUILD_TYPES, COMPILERS, LANGUAGES, SYSTEMS } from './usual-values';
import { compileFeatures, valueItems } from './values';

const USUAL_WORDS: Partial<Record<ParameterKind, readonly string[]>> = {
  configuration: BUILD_TYPES,
  language: LANGUAGES,
  compiler: COMPILERS,
  platform: SYSTEMS,
};

/** `typed` is the argument up to the cursor. Gives the items and how many characters they replace, if any fit there. */
export function inExpression(context: FeatureContext, typed: string): [Suggestion[], number] | undefined {
  const open = parseExpressions(typed).unclosed.at(-1);
  if (!open) return undefined;
  const word = typed.slice((open.parameters.at(-1) ?? open.name).start);
  if (!/^[\w.+:-]*$/.test(word)) return undefined;
  const items = open.parameters.length === 0 ? expressionNames(context) : parameterItems(context, open);
  return items && [items, word.length];
}

function expressionNames({ reference }: FeatureContext): Suggestion[] {
  return reference
    .generatorExpressions()
    .map(({ name, summary, usage, added }) =>
      item(name, CompletionItemKind.Function, Rank.Known, { detail: usage[0], documentation: summary, added }),
    )
    .filter(({ label }) => !label.includes('*'));
}

function parameterItems(context: FeatureContext, open: Expression): Suggestion[] | undefined {
  const name = literalName(open) ?? '';
  const kind = kindOfParameter(open, open.parameters.length - 1);
  if (kind === 'target') return targetNames(context);
  if (kind === 'property')
    return [...(open.parameters.length === 1 ? targetNames(context) : []), ...propertyNames(context, 'TARGET')];
  if (kind === 'operation')
    return operationsOf(name)?.map((word) => keyword(word, context.reference.generatorExpression(name, word)));
  if (kind === 'feature') return compileFeatures();
  const usual = kind && USUAL_WORDS[kind];
  const own = kind === 'configuration' ? ownConfigurations(context) : [];
  return usual && valueItems([...own, ...usual]);
}

function operationsOf(name: string): readonly string[] | undefined {
  // Loaded on demand, since the table brings the code of every expression.
  const { EXPRESSIONS } =
    require('../../generate/expressions/table') as typeof import('../../generate/expressions/table');
  return EXPRESSIONS.get(name)?.operations;
}

function ownConfigurations({ evaluation }: FeatureContext): string[] {
  const end = evaluation?.end();
  return ['CMAKE_BUILD_TYPE', 'CMAKE_CONFIGURATION_TYPES']
    .flatMap((name) => expandList(end?.certain(end.value('variable', name)) ?? ''))
    .map(fromBytes);
}

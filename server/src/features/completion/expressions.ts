/** Completes the name or a parameter of the generator expression that is being typed. */
import { type CompletionItem, CompletionItemKind } from 'vscode-languageserver-types';
import { type Expression, literalName, parseExpressions } from '../../generate/expressions/parser';
import { fromBytes } from '../../interpreter/bytes';
import { expandList } from '../../interpreter/lists';
import type { FeatureContext } from '../context';
import { kindOfParameter, type ParameterKind } from '../expression-syntax';
import { item, keyword, Rank } from './items';
import { propertyNames, targetNames } from './names';

const USUAL_WORDS: Partial<Record<ParameterKind, string>> = {
  configuration: 'Debug Release RelWithDebInfo MinSizeRel',
  language: 'C CXX CUDA HIP OBJC OBJCXX Fortran ISPC Swift CSharp ASM RC',
  compiler: 'GNU Clang AppleClang MSVC Intel IntelLLVM NVIDIA NVHPC ARMClang IAR',
  platform: 'Linux Windows Darwin Android iOS FreeBSD Emscripten Generic',
  feature:
    'c_std_90 c_std_99 c_std_11 c_std_17 c_std_23 cxx_std_98 cxx_std_11 cxx_std_14 cxx_std_17 cxx_std_20 cxx_std_23 cxx_std_26',
};

/** `typed` is the argument up to the cursor. Gives the items and how many characters they replace, if any fit there. */
export function inExpression(context: FeatureContext, typed: string): [CompletionItem[], number] | undefined {
  const open = parseExpressions(typed).unclosed.at(-1);
  if (!open) return undefined;
  const word = typed.slice((open.parameters.at(-1) ?? open.name).start);
  if (!/^[\w.+:-]*$/.test(word)) return undefined;
  const items = open.parameters.length === 0 ? expressionNames(context) : parameterItems(context, open);
  return items && [items, word.length];
}

function expressionNames({ reference }: FeatureContext): CompletionItem[] {
  return reference
    .generatorExpressions()
    .map(({ name, summary, usage }) =>
      item(name, CompletionItemKind.Function, Rank.Known, { detail: usage[0], documentation: summary }),
    )
    .filter(({ label }) => !label.includes('*'));
}

function parameterItems(context: FeatureContext, open: Expression): CompletionItem[] | undefined {
  const name = literalName(open) ?? '';
  const kind = kindOfParameter(open, open.parameters.length - 1);
  if (kind === 'target') return targetNames(context);
  if (kind === 'property')
    return [...(open.parameters.length === 1 ? targetNames(context) : []), ...propertyNames(context, 'TARGET')];
  if (kind === 'operation')
    return operationsOf(name)?.map((word) => keyword(word, context.reference.generatorExpression(name, word)));
  const usual = kind && USUAL_WORDS[kind]?.split(' ');
  const own = kind === 'configuration' ? ownConfigurations(context) : [];
  return usual && [...own, ...usual].map((word) => item(word, CompletionItemKind.EnumMember, Rank.Expected));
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

/** The generator expressions in the source text of an argument. Offsets count from the argument's start. */
import type { CommandInFile } from '../analysis/samples';
import {
  type Expression,
  expressionsIn,
  literalName,
  parseExpressions,
  type Sequence,
} from '../generate/expressions/parser';
import type { ArgumentNode } from '../syntax/tree';

/** What a parameter of an expression stands for. */
export type ParameterKind =
  'operation' | 'configuration' | 'language' | 'compiler' | 'platform' | 'feature' | 'policy' | 'property' | 'target';

export function sourceOf({ tree, node }: CommandInFile, { offset, length }: ArgumentNode): string {
  return tree.text.slice(node.start + offset, node.start + offset + length);
}

/** Each before those inside it. */
export function expressionsOf(place: CommandInFile, argument: ArgumentNode): Expression[] {
  return argument.text.includes('$<') ? expressionsIn(parseExpressions(sourceOf(place, argument)).parts) : [];
}

/** Undefined if expressions or variables compute it. */
export function literalText({ parts }: Sequence): string | undefined {
  const text = parts.map((part) => part.text).join('');
  return text.includes('$') ? undefined : text;
}

/** The first parameter of `$<TARGET_PROPERTY>` is a target only if a second follows. */
export function kindOfParameter(expression: Expression, index: number): ParameterKind | undefined {
  const name = literalName(expression) ?? '';
  if (name === 'CONFIG') return 'configuration';
  if (/^(?:COMPILE|LINK)_LANGUAGE$/.test(name)) return 'language';
  if (/^(?:COMPILE|LINK)_LANG_AND_ID$/.test(name)) return index === 0 ? 'language' : 'compiler';
  if (name.endsWith('_COMPILER_ID')) return 'compiler';
  if (name === 'PLATFORM_ID') return 'platform';
  if (name === 'COMPILE_FEATURES') return 'feature';
  if (name === 'TARGET_POLICY') return 'policy';
  if (name === 'TARGET_PROPERTY') return index === expression.parameters.length - 1 ? 'property' : 'target';
  if (/^LINK_(?:LIBRARY|GROUP)$/.test(name)) return index === 0 ? undefined : 'target';
  if (/^(?:LIST|PATH|STRING)$/.test(name)) return index === 0 ? 'operation' : undefined;
  return index === 0 && /^(?:TARGET_\w+|LINK_ONLY|COMPILE_ONLY)$/.test(name) ? 'target' : undefined;
}

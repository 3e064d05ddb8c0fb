/** Colours by meaning, whichever grammar is in use: commands, keywords, variables, targets, properties and expressions. */
import type { SemanticTokens } from 'vscode-languageserver-types';
import { isCondition, occurrencesIn, wordsOf } from '../analysis/occurrences';
import { isWrite, type CommandInFile } from '../analysis/samples';
import { fromBytes } from '../interpreter/bytes';
import { isOperator } from '../interpreter/conditions/operators';
import type { Role } from '../interpreter/signature';
import { matchSignature } from '../interpreter/signature-match';
import { isFlowControl } from '../syntax/blocks';
import { isParenthesis } from '../syntax/lookup';
import type { CommandNode, Span } from '../syntax/tree';
import type { FeatureContext } from './context';
import { expressionsOf, kindOfParameter, literalText } from './expression-syntax';
import { commandsWithin, contentOf } from './extents';
import { namingsOf, targetsInExpressions } from './navigation/named-uses';
import { isCompared } from './phrases';
import { isBuiltIn, signatureOf, userCommand } from './user-commands';

const TYPES = [
  'keyword',
  'function',
  'macro',
  'variable',
  'parameter',
  'class',
  'property',
  'enumMember',
  'namespace',
] as const;
const MODIFIERS = ['declaration', 'modification', 'defaultLibrary'] as const;
export const TOKEN_LEGEND = { tokenTypes: [...TYPES], tokenModifiers: [...MODIFIERS] };

type Type = (typeof TYPES)[number];
type Token = [span: Span, type: Type, modifier?: (typeof MODIFIERS)[number]];

const ROLE_TYPES: Partial<Record<Role, Type>> = {
  property: 'property',
  policy: 'enumMember',
  package: 'namespace',
  module: 'namespace',
};

export function semanticTokens(context: FeatureContext): SemanticTokens {
  const { document, path } = context;
  const tokenizer = new Tokenizer(context);
  const data: number[] = [];
  let last = { line: 0, character: 0 };
  for (const node of commandsWithin(document, undefined)) {
    let end = 0;
    for (const [span, type, modifier] of tokenizer
      .tokens({ path, tree: document.tree, node })
      .sort(([a], [b]) => a.offset - b.offset)) {
      const { start, end: stop } = document.rangeOf(node, span);
      if (span.offset < end || span.length === 0 || stop.line !== start.line) continue;
      const column = start.line === last.line ? start.character - last.character : start.character;
      data.push(
        start.line - last.line,
        column,
        span.length,
        TYPES.indexOf(type),
        modifier ? 1 << MODIFIERS.indexOf(modifier) : 0,
      );
      last = start;
      end = span.offset + span.length;
    }
  }
  return { data };
}

class Tokenizer {
  private readonly targets: ReadonlySet<string>;
  /** The parameters of each function or macro that is open, as the commands go by. */
  private readonly open: string[][] = [];

  constructor(private readonly context: FeatureContext) {
    this.targets = new Set(context.evaluation?.final.targets().map(({ name }) => fromBytes(name)));
  }

  /** Where two start together, the first counts. */
  tokens(place: CommandInFile): Token[] {
    const { lowerName, args } = place.node;
    if (lowerName === 'function' || lowerName === 'macro') this.open.push(args.slice(1).map(({ text }) => text));
    else if (lowerName === 'endfunction' || lowerName === 'endmacro') this.open.pop();
    const inExpressions = targetsInExpressions(place).map(({ span }): Token => [span, 'class']);
    return [
      this.name(place.node),
      ...this.variables(place),
      ...this.expressions(place),
      ...inExpressions,
      ...this.words(place),
    ];
  }

  private expressions(place: CommandInFile): Token[] {
    return place.node.args.flatMap((argument) => {
      const between = (start: number, end: number): Span => ({ offset: argument.offset + start, length: end - start });
      return expressionsOf(place, argument).flatMap((expression): Token[] => {
        const { start, end, name, parameters } = expression;
        const words = parameters.flatMap((parameter, index): Token[] => {
          const kind = literalText(parameter) && kindOfParameter(expression, index);
          if (!kind || kind === 'target') return [];
          return [[between(parameter.start, parameter.end), kind === 'property' ? 'property' : 'enumMember']];
        });
        const isNamed = /^[A-Z]\w*$/.test(literalText(name) ?? '');
        return [
          [between(start, start + 2), 'keyword'],
          ...(isNamed ? [[between(name.start, name.end), 'function', 'defaultLibrary'] satisfies Token] : []),
          ...words,
          [between(end - 1, end), 'keyword'],
        ];
      });
    });
  }

  private name({ name, lowerName }: CommandNode): Token {
    const span = { offset: 0, length: name.length };
    if (isFlowControl(lowerName) || /^(?:return|break|continue)$/.test(lowerName)) return [span, 'keyword'];
    return isBuiltIn(lowerName) ? [span, 'function', 'defaultLibrary'] : [span, this.commandType(lowerName)];
  }

  private commandType(name: string): Type {
    return userCommand(this.context, name.toLowerCase(), false)?.kind ?? 'function';
  }

  private variables(place: CommandInFile): Token[] {
    const { tree, node } = place;
    return occurrencesIn(tree, node).flatMap((occurrence): Token[] => {
      const { name, access, namespace, argument } = occurrence;
      // On the right of a comparison, a bare word is mostly meant as text.
      if (name === undefined || (access === 'read' && isCondition(node) && isCompared(place, argument))) return [];
      if (access === 'parameter') return [[occurrence, 'parameter', 'declaration']];
      const isParameter =
        namespace === 'variable' &&
        this.open.length > 0 &&
        (this.open.at(-1)!.includes(name) || /^ARG[CNV]\d*$/.test(name));
      const modifier = isWrite(occurrence)
        ? 'modification'
        : /^(?:CMAKE|PROJECT)_/.test(name)
          ? 'defaultLibrary'
          : undefined;
      return [[occurrence, isParameter ? 'parameter' : 'variable', modifier]];
    });
  }

  private words({ tree, node }: CommandInFile): Token[] {
    const words = wordsOf(node);
    const namings = namingsOf(node);
    const match = isCondition(node)
      ? undefined
      : matchSignature(signatureOf(this.context, node.lowerName, false), words);
    return node.args.flatMap((argument, index): Token[] => {
      const word = words[index];
      if (word === undefined || isParenthesis(argument) || word.includes('$<')) return [];
      const span = contentOf(tree.text, node, argument);
      const { isKeyword, parameter } = match?.args[index] ?? {};
      const naming = namings[index];
      const modifier = naming?.defines ? 'declaration' : undefined;
      if (isCondition(node) && argument.delimiter === 'unquoted' && isOperator(word)) return [[span, 'keyword']];
      if (isKeyword || parameter?.choices?.includes(word)) return [[span, 'enumMember']];
      if (naming?.kind === 'command') return [[span, this.commandType(word), modifier]];
      // What is linked may be a target, a library or a flag.
      const isTarget =
        naming && parameter?.role !== 'link' ? true : (naming || !isBuiltIn(node.lowerName)) && this.targets.has(word);
      const type = isTarget ? 'class' : parameter && !/[./]/.test(word) ? ROLE_TYPES[parameter.role] : undefined;
      return type ? [[span, type, modifier]] : [];
    });
  }
}

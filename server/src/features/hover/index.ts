/** Chooses what to say about a position. */
import type { Hover, Position } from 'vscode-languageserver-types';
import { fillsInTemplate, isCondition, occurrenceAt, wordsOf } from '../../analysis/occurrences';
import type { CommandInFile } from '../../analysis/samples';
import { toBytes } from '../../interpreter/bytes';
import { isOperator } from '../../interpreter/conditions/operators';
import { matchSignature } from '../../interpreter/signature-match';
import { argumentAt } from '../../syntax/lookup';
import type { Span } from '../../syntax/tree';
import { commandAt, type FeatureContext } from '../context';
import { expressionsOf, sourceOf } from '../expression-syntax';
import { codeBlock } from '../markdown';
import { namingsOf } from '../navigation/named-uses';
import { symbolAt } from '../navigation/symbol';
import { Phrases } from '../phrases';
import { subjectAt } from '../subject';
import { configuredBy, templateHover } from '../templates/hover';
import { isBuiltIn, notationOf, signatureOf, userCommand } from '../user-commands';
import { optionHover } from '../what-if/option-hover';
import { platformOffer } from '../what-if/platform-offer';
import { commandEntry, documentation, entryForRole, expressionAt, keywordEntry, variableEntry } from './documentation';
import { conditionResult, expansion } from './evaluated';
import { isSearch, searchHover } from './search';
import { computedTargetHover, targetHover } from './target';
import { variableHover } from './variable';

/** The sections of a hover, of which some may be missing, and what they are about. */
type Found = [sections: Array<string | false | undefined>, span: Span];

const LONGEST_COMMENT = 3000;
const LONGEST_USAGE_LINE = 70;

export function hover(context: FeatureContext, position: Position): Hover | null {
  const inTemplate =
    mayBeTemplate(context) && templateHover(context, context.path, context.document.tree.text, position);
  if (inTemplate) return inTemplate;
  const place = commandAt(context, position);
  const [sections = [], span] = (place && new Hoverer(context, place, position).find()) ?? [];
  const value = [...sections, place && platformOffer(context, place)].filter(Boolean).join('\n\n---\n\n');
  return value ? { contents: { kind: 'markdown', value }, range: context.document.rangeOf(place!.node, span) } : null;
}

/** A template may have any name, and is then evaluated as a script. */
function mayBeTemplate({ evaluation, document }: FeatureContext): boolean {
  return !evaluation || (evaluation.configuration.kind === 'script' && /cmakedefine|@\w+@/.test(document.tree.text));
}

function kindOfArgument(text: string, role = ''): string {
  return text.startsWith('CMP') ? 'policy' : text.startsWith('CMD_') ? 'diagnostic category' : role;
}

class Hoverer {
  private readonly offset: number;
  private readonly say: Phrases | undefined;

  constructor(
    private readonly context: FeatureContext,
    private readonly place: CommandInFile,
    private readonly position: Position,
  ) {
    this.offset = context.document.offsetAt(position);
    this.say = context.evaluation && new Phrases(context, context.evaluation, 'markdown');
  }

  find(): Found | undefined {
    const { name } = this.place.node;
    if (this.offset > this.place.node.start + name.length)
      return this.variable() ?? this.expression() ?? this.argument();
    return [[this.result(), this.outcome(), this.command(name)], { offset: 0, length: name.length }];
  }

  private result(): string | false | undefined {
    return isCondition(this.place.node) && this.say && conditionResult(this.context, this.say, this.place);
  }

  /** What a search found, or which files were made of a template. */
  private outcome(): string | undefined {
    const { context, say, place } = this;
    if (say && isSearch(place.node)) return searchHover(context, say, place);
    return say && fillsInTemplate(place.node) ? configuredBy(context, say, place) : undefined;
  }

  private command(name: string): string | undefined {
    const { context, place, say } = this;
    const lowerName = name.toLowerCase();
    const own = userCommand(context, lowerName);
    const entry =
      lowerName === place.node.lowerName ? commandEntry(context, place.node) : context.reference.command(lowerName);
    if (!own || (entry && (isBuiltIn(lowerName) || context.evaluation?.isCMakesOwn(own.path))))
      return entry && documentation(context, entry, 'command');
    const notation = notationOf(own);
    const laidOut = notation.length > LONGEST_USAGE_LINE ? notation.replace(/(?:^| )\[/g, '\n  [') : notation;
    const comment = own.comment.slice(0, LONGEST_COMMENT);
    const defined = say && `A ${own.kind}, defined at ${say.place(own)}.`;
    return [codeBlock(`${own.name}(${laidOut})`, 'cmake'), comment && codeBlock(comment), defined]
      .filter(Boolean)
      .join('\n\n');
  }

  private variable(): Found | undefined {
    const { context, place, position, say } = this;
    const subject = subjectAt(context, position);
    const occurrence = subject?.occurrence ?? occurrenceAt(place.tree, place.node, this.offset);
    if (!occurrence) return undefined;
    const entry = variableEntry(
      context,
      occurrence.namespace,
      subject?.name ?? occurrence.name ?? '',
      subject?.samples[0],
    );
    const { length, delimiter } = place.node.args[occurrence.argument];
    const isPartOfMore =
      occurrence.access === 'reference' && occurrence.outer.length + (delimiter === 'quoted' ? 2 : 0) < length;
    return [
      [
        subject && variableHover(context, subject, position),
        subject && optionHover(context, subject),
        occurrence.argument === 0 && isSearch(place.node) && this.outcome(),
        isPartOfMore && say && expansion(say, place, occurrence.argument),
        occurrence.access === 'reference' && this.computedTarget(occurrence.argument),
        entry &&
          documentation(context, entry, occurrence.namespace === 'environment' ? 'environment variable' : 'variable'),
      ],
      occurrence.outer,
    ];
  }

  /** For an argument that names targets through variables. */
  private computedTarget(index: number): string | undefined {
    const { context, say, place } = this;
    const namesTarget = namingsOf(place.node)[index]?.kind === 'target';
    return say && namesTarget ? computedTargetHover(context, say, place, index) : undefined;
  }

  /** The innermost level at the cursor. On its name, the documentation follows. */
  private expression(): Found | undefined {
    const { context, place, say } = this;
    const { node } = place;
    const argument = argumentAt(node, this.offset);
    if (!argument?.text.includes('$<')) return undefined;
    const at = this.offset - node.start - argument.offset;
    const [entry, nameStart = 0, nameEnd = 0] = expressionAt(context, sourceOf(place, argument), at) ?? [];
    const manual = entry && documentation(context, entry, 'generator expression');
    const level = expressionsOf(place, argument).findLast(({ start, end }) => start <= at && at < end);
    if (!level || !say || isCondition(node)) {
      const name = { offset: argument.offset + nameStart, length: nameEnd - nameStart };
      return entry && [[this.expressionInCondition(), manual], name];
    }
    // Loaded on demand, since it brings the whole generate step.
    const { expressionValue } = require('./expression') as typeof import('./expression');
    const symbol = symbolAt(context, this.position);
    return [
      [
        expressionValue(say, place, node.args.indexOf(argument), level.text),
        symbol?.kind === 'target' && targetHover(context, say, place, toBytes(symbol.name)),
        manual,
      ],
      { offset: argument.offset + level.start, length: level.end - level.start },
    ];
  }

  private expressionInCondition(): string | false {
    const { node } = this.place;
    return (
      isCondition(node) &&
      `\`${node.lowerName}()\` does not evaluate generator expressions: this one is only text here.`
    );
  }

  private argument(): Found | undefined {
    const { context, place, say } = this;
    const { node } = place;
    const argument = argumentAt(node, this.offset);
    if (!argument) return undefined;
    const { text, delimiter } = argument;
    const index = node.args.indexOf(argument);
    const symbol = symbolAt(context, this.position);
    if (symbol?.kind === 'command') return [[this.command(symbol.name)], symbol.span];
    if (symbol?.kind === 'target')
      return [[say && targetHover(context, say, place, toBytes(symbol.name))], symbol.span];
    const words = wordsOf(node);
    if (words[index] === undefined)
      return [[say && expansion(say, place, index), this.computedTarget(index)], argument];

    const { parameter, isKeyword } = matchSignature(signatureOf(context, node.lowerName), words)?.args[index] ?? {};
    if (isCondition(node) ? delimiter === 'unquoted' && isOperator(text) : isKeyword) {
      const entry = keywordEntry(context, node, text);
      return [
        [
          this.result(),
          entry ? documentation(context, entry, `keyword of ${node.lowerName}()`) : this.command(node.name),
        ],
        argument,
      ];
    }
    const entry = entryForRole(context, node, parameter?.role, text);
    // Lists of libraries are often built up in variables.
    const mayBeTarget = !entry && !isCondition(node) && (/^(?:set|list)$/.test(node.lowerName) || text.includes('::'));
    return [
      [
        index === 0 && this.outcome(),
        mayBeTarget && say && targetHover(context, say, place, toBytes(text)),
        text.includes('$<') && this.expressionInCondition(),
        entry ? documentation(context, entry, kindOfArgument(text, parameter?.role)) : this.result(),
      ],
      argument,
    ];
  }
}

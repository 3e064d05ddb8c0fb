/** Works out what is being typed, and offers what fits. */
import { CompletionItemKind, type CompletionList, type Position } from 'vscode-languageserver-types';
import { lastCommandUpTo, nodeAt } from '../../syntax/lookup';
import type { CommandNode, Tree } from '../../syntax/tree';
import { type CallSite, callSiteAt } from '../call-site';
import type { FeatureContext } from '../context';
import { ArgumentCompleter } from './arguments';
import { commandNames, newStatements } from './commands';
import { inExpression } from './expressions';
import type { Suggestion } from './items';
import { Ranking, usedElsewhere } from './ranking';
import { argumentsOfCommand, placeOfArgument, placeOfCommand } from './usage';
import { variableNames } from './variables';

/** The items, how many characters before the cursor they replace, and what ranks them. */
type Offer = [items: Suggestion[], replaced: number, ranking: Ranking];

const LOOKED_BACK = 500;
const IN_REFERENCE = /(?:\$|^)(ENV|CACHE)\{([\w./+-]*)$|\$\{([\w./+-]*)$/;

export function completion(context: FeatureContext, position: Position): CompletionList {
  const { document } = context;
  const offset = document.offsetAt(position);
  const site = callSiteAt(context, position);
  const offer = site ? inArguments(context, site, position) : atStatement(context, offset);
  if (!offer) return { isIncomplete: false, items: [] };
  const [items, replaced, ranking] = offer;
  const range = document.rangeBetween(offset - replaced, offset);
  const unique = new Map<string, Suggestion>();
  for (const { insertText, ...each } of items) {
    if (each.label !== '' && !unique.has(each.label))
      unique.set(each.label, { ...each, textEdit: { range, newText: insertText ?? each.label } });
  }
  return { isIncomplete: false, items: ranking.sort([...unique.values()]) };
}

function commandBefore(tree: Tree, offset: number): CommandNode | undefined {
  return offset > 0 ? lastCommandUpTo(tree, offset - 1) : undefined;
}

function atStatement(context: FeatureContext, offset: number): Offer | undefined {
  const { tree } = context.document;
  const typed = /(?:^|\n)\ufeff?[ \t]*(\w*)$/.exec(tree.text.slice(Math.max(0, offset - LOOKED_BACK), offset))?.[1];
  const node = nodeAt(tree, offset);
  if (typed === undefined || (node?.kind === 'comment' && node.start < offset)) return undefined;
  const start = offset - typed.length;
  const items = node?.kind === 'command' && node.open >= 0 ? commandNames(context) : newStatements(context, offset);
  return [items, typed.length, new Ranking(context, offset, placeOfCommand(commandBefore(tree, start)))];
}

function inArguments(context: FeatureContext, site: CallSite, position: Position): Offer | undefined {
  const { node, argument, tree } = site;
  const at = context.document.offsetAt(position) - node.start;
  if (
    argument?.delimiter === 'bracket' ||
    node.comments.some(({ offset, length }) => offset < at && at <= offset + length)
  )
    return undefined;
  const from = Math.max(argument ? argument.offset + Number(argument.delimiter === 'quoted') : at, at - LOOKED_BACK);
  const typed = tree.text.slice(node.start + from, node.start + at);

  const rankingOf = (kind: 'argument' | 'reference' | 'expression'): Ranking =>
    new Ranking(context, node.start + at, placeOfArgument(commandBefore(tree, node.start), node, site.index, kind));

  const reference = IN_REFERENCE.exec(typed);
  if (reference) {
    const namespace = reference[1] === undefined ? 'variable' : reference[1] === 'ENV' ? 'environment' : 'cache';
    const isClosed = /^[\w./+-]*[$}]/.test(tree.text.slice(node.start + at, node.start + at + LOOKED_BACK));
    const ranking = rankingOf('reference');
    const names = variableNames(context, node, position, namespace);
    if (namespace === 'variable') names.push(...usedElsewhere(ranking, `$${argumentsOfCommand(node, site.index)}`));
    return [
      isClosed ? names : names.map((each) => ({ ...each, insertText: `${each.label}}` })),
      (reference[2] ?? reference[3]).length,
      ranking,
    ];
  }
  const offer = inExpression(context, typed);
  if (offer) return [...offer, rankingOf('expression')];

  const ranking = rankingOf('argument');
  const items = new ArgumentCompleter(context, site, position, typed, ranking).items();
  const replaced = typed.length - typed.lastIndexOf('/') - 1;
  if (argument?.delimiter === 'quoted')
    return [items.filter(({ kind }) => kind !== CompletionItemKind.Keyword), replaced, ranking];
  return [
    items.map((each) =>
      /[\s()#";\\]/.test(each.label) ? { ...each, insertText: each.label.replace(/[\s()#";\\]/g, '\\$&') } : each,
    ),
    replaced,
    ranking,
  ];
}

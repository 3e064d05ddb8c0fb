/** Works out what is being typed, and offers what fits. */
import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  type Position,
} from 'vscode-languageserver-types';
import { nodeAt } from '../../syntax/lookup';
import { type CallSite, callSiteAt } from '../call-site';
import type { FeatureContext } from '../context';
import { ArgumentCompleter } from './arguments';
import { commandNames, newStatements } from './commands';
import { inExpression } from './expressions';
import { variableNames } from './variables';

/** The items, and how many characters before the cursor they replace. */
type Offer = [items: CompletionItem[], replaced: number];

const LOOKED_BACK = 500;
const IN_REFERENCE = /(?:\$|^)(ENV|CACHE)\{([\w./+-]*)$|\$\{([\w./+-]*)$/;

export function completion(context: FeatureContext, position: Position): CompletionList {
  const { document } = context;
  const offset = document.offsetAt(position);
  const site = callSiteAt(context, position);
  const [items, replaced] = site ? inArguments(context, site, position) : atStatement(context, offset);
  const range = document.rangeBetween(offset - replaced, offset);
  const unique = new Map<string, CompletionItem>();
  for (const { insertText, ...each } of items) {
    if (!unique.has(each.label))
      unique.set(each.label, { ...each, textEdit: { range, newText: insertText ?? each.label } });
  }
  return { isIncomplete: false, items: [...unique.values()] };
}

function atStatement(context: FeatureContext, offset: number): Offer {
  const { tree } = context.document;
  const typed = /(?:^|\n)\ufeff?[ \t]*(\w*)$/.exec(tree.text.slice(Math.max(0, offset - LOOKED_BACK), offset))?.[1];
  const node = nodeAt(tree, offset);
  if (typed === undefined || (node?.kind === 'comment' && node.start < offset)) return [[], 0];
  return [node?.kind === 'command' && node.open >= 0 ? commandNames(context) : newStatements(context), typed.length];
}

function inArguments(context: FeatureContext, site: CallSite, position: Position): Offer {
  const { node, argument, tree } = site;
  const at = context.document.offsetAt(position) - node.start;
  if (
    argument?.delimiter === 'bracket' ||
    node.comments.some(({ offset, length }) => offset < at && at <= offset + length)
  )
    return [[], 0];
  const from = Math.max(argument ? argument.offset + Number(argument.delimiter === 'quoted') : at, at - LOOKED_BACK);
  const typed = tree.text.slice(node.start + from, node.start + at);

  const reference = IN_REFERENCE.exec(typed);
  if (reference) {
    const namespace = reference[1] === undefined ? 'variable' : reference[1] === 'ENV' ? 'environment' : 'cache';
    const isClosed = /^[\w./+-]*[$}]/.test(tree.text.slice(node.start + at, node.start + at + LOOKED_BACK));
    const names = variableNames(context, node, position, namespace);
    return [
      isClosed ? names : names.map((each) => ({ ...each, insertText: `${each.label}}` })),
      (reference[2] ?? reference[3]).length,
    ];
  }
  const offer = inExpression(context, typed);
  if (offer) return offer;

  const items = new ArgumentCompleter(context, site, position, typed).items();
  const replaced = typed.length - typed.lastIndexOf('/') - 1;
  if (argument?.delimiter === 'quoted')
    return [items.filter(({ kind }) => kind !== CompletionItemKind.Keyword), replaced];
  return [
    items.map((each) =>
      /[\s()#";\\]/.test(each.label) ? { ...each, insertText: each.label.replace(/[\s()#";\\]/g, '\\$&') } : each,
    ),
    replaced,
  ];
}

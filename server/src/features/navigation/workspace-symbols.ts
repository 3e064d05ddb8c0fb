/** Finds functions, targets, options and variables by name in the whole workspace. */
import { type DocumentSymbol, type SymbolInformation, SymbolKind } from 'vscode-languageserver-types';
import { fromBytes } from '../../interpreter/bytes';
import { type FeatureContext, locationOf } from '../context';
import type { Document } from '../document';
import { documentSymbols } from '../document-symbols';
import { isUsersFile } from './corpus';

const MOST_SYMBOLS = 1000;
const symbolsOf = new WeakMap<Document, SymbolInformation[]>();

function flatten(uri: string, symbols: readonly DocumentSymbol[], container?: DocumentSymbol): SymbolInformation[] {
  return symbols.flatMap((symbol) => {
    const { name, kind, selectionRange, children = [] } = symbol;
    if (kind === SymbolKind.Variable && container?.kind === SymbolKind.Function) return [];
    return [
      { name, kind, location: { uri, range: selectionRange }, containerName: container?.name },
      ...flatten(uri, children, symbol),
    ];
  });
}

/** The targets whose names no file spells out, at the call that led to each. */
function computedTargets(context: FeatureContext): SymbolInformation[] {
  return (context.evaluation?.final.targets() ?? []).flatMap(({ name, origin }) => {
    if (origin.call.node.args[0]?.text === fromBytes(name)) return [];
    const { path, node } = origin.backtrace.findLast((entry) => entry.node && entry.node.lowerName !== 'include') ?? {};
    const location = path && node && isUsersFile(context, path) ? locationOf(context, path, node) : undefined;
    return location ? [{ name: fromBytes(name), kind: SymbolKind.Class, location }] : [];
  });
}

/** Whether the name has the query's letters, in order. */
function matches(name: string, query: string): boolean {
  let at = 0;
  for (const character of name.toLowerCase()) if (query.startsWith(character, at)) at += character.length;
  return at >= query.length;
}

export function workspaceSymbols(context: FeatureContext, query: string): SymbolInformation[] {
  const written = context.files.listFiles().flatMap((path) => {
    const document = context.files.document(path);
    if (document && !symbolsOf.has(document)) symbolsOf.set(document, flatten(document.uri, documentSymbols(document)));
    return document ? symbolsOf.get(document)! : [];
  });
  const lower = query.toLowerCase();
  const rank = ({ name }: SymbolInformation): number =>
    name.toLowerCase().includes(lower) ? name.length : Number.MAX_SAFE_INTEGER;
  const found = [...written, ...computedTargets(context)].filter(({ name }) => matches(name, lower));
  return found.sort((a, b) => rank(a) - rank(b)).slice(0, MOST_SYMBOLS);
}

/** References and highlights. */
import {
  type DocumentHighlight,
  DocumentHighlightKind,
  type Location,
  type Position,
} from 'vscode-languageserver-types';
import { type FeatureContext, locationOf } from '../context';
import { corpusOf, onlyDocument } from './corpus';
import { symbolAt, usesOf } from './symbol';
import type { Use } from './uses';

export function locationsOf(context: FeatureContext, uses: readonly Use[]): Location[] {
  const ordered = uses.toSorted(
    (a, b) => a.path.localeCompare(b.path) || a.node.start + a.span.offset - b.node.start - b.span.offset,
  );
  // Links can lead to one file by several paths, and a rename must not edit it twice.
  const byPlace = new Map<string, Location>();
  for (const { path, node, span } of ordered) {
    const place = `${context.files.realPath?.(path) ?? path}:${node.start + span.offset}`;
    const location = (path === context.path || !byPlace.has(place)) && locationOf(context, path, node, span);
    if (location) byPlace.set(place, location);
  }
  return [...byPlace.values()];
}

export function references(context: FeatureContext, position: Position, includeDeclaration = true): Location[] {
  const symbol = symbolAt(context, position);
  if (!symbol) return [];
  const { written, computed } = usesOf(context, corpusOf(context), symbol, true);
  const declaration = includeDeclaration ? undefined : written.find(({ writes }) => writes);
  return locationsOf(
    context,
    [...written, ...computed].filter((use) => use !== declaration),
  );
}

export function highlights(context: FeatureContext, position: Position): DocumentHighlight[] {
  const symbol = symbolAt(context, position);
  if (!symbol) return [];
  return usesOf(context, onlyDocument(context), symbol, false).written.map(({ node, span, writes }) => ({
    range: context.document.rangeOf(node, span),
    kind: writes ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
  }));
}

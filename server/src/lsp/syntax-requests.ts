/** The requests that need only a document's tree. */
import {
  type Connection,
  type FormattingOptions,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextEdit,
} from 'vscode-languageserver';
import { builtInCommands } from '../commands';
import type { Document } from '../features/document';
import { documentSymbols } from '../features/document-symbols';
import { foldingRanges } from '../features/folding';
import { formatDocument, type FormatOptions, formatRange } from '../features/formatting';
import { selectionRanges } from '../features/selection-ranges';
import type { Settings } from '../settings';
import type { Documents } from './documents';
import { formatExternally, type FormatterName } from './external-formatter';

export const SYNTAX_CAPABILITIES: ServerCapabilities = {
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  selectionRangeProvider: true,
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
};

export function registerSyntaxRequests(
  connection: Connection,
  documents: Documents,
  settingsFor: (uri: string) => Promise<Settings>,
): void {
  function on<Result>(uri: string, feature: (document: Document) => Result): Result | null {
    const document = documents.get(uri);
    return document ? feature(document) : null;
  }
  connection.onDocumentSymbol(({ textDocument }) => on(textDocument.uri, documentSymbols));
  connection.onFoldingRanges(({ textDocument }) => on(textDocument.uri, foldingRanges));
  connection.onSelectionRanges(({ textDocument, positions }) =>
    on(textDocument.uri, (document) => selectionRanges(document, positions)),
  );
  connection.onDocumentFormatting(async ({ textDocument: { uri }, options }) => {
    const settings = await settingsFor(uri);
    const { tool } = settings.format;
    const isExternal = tool !== 'builtin' && settings.trusted;
    return on(uri, (document) =>
      isExternal ? handOver(document, tool) : formatDocument(document, optionsFor(options, settings)),
    );
  });
  // The external tools format whole files only.
  connection.onDocumentRangeFormatting(async ({ textDocument: { uri }, range, options }) => {
    const settings = await settingsFor(uri);
    return on(uri, (document) => formatRange(document, range, optionsFor(options, settings)));
  });
}

function optionsFor(options: FormattingOptions, { format }: Settings): FormatOptions {
  return { ...options, commandCase: format.commandCase, isBuiltIn: (name) => Object.hasOwn(builtInCommands, name) };
}

async function handOver(document: Document, name: FormatterName): Promise<TextEdit[]> {
  const { text } = document.tree;
  const range = document.rangeBetween(0, text.length);
  try {
    const newText = await formatExternally({ name }, text, document.path);
    return newText === text ? [] : [{ range, newText }];
  } catch (error) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, (error as Error).message);
  }
}

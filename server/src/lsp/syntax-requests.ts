/** The requests that need only a document's tree. */
import {
  type CancellationToken,
  type DocumentFormattingParams,
  LSPErrorCodes,
  type Range,
  ResponseError,
  type SelectionRangeParams,
  type ServerCapabilities,
  type TextEdit,
} from 'vscode-languageserver';
import { formatOptionsFor } from '../engine/format-options';
import { isExcluded, projectFileFor } from '../engine/project-file';
import { pathOfUri } from '../engine/uris';
import type { Document } from '../features/document';
import { documentSymbols } from '../features/document-symbols';
import { foldingRanges } from '../features/folding';
import { formatDocument, formatRange } from '../features/formatting';
import { formattedExcerpt } from '../features/formatting-excerpt';
import { selectionRanges } from '../features/selection-ranges';
import { readFile, statOf } from '../host/disk';
import { orUndefined } from '../host/system-calls';
import type { Settings } from '../settings';
import { formatExternally, type FormatterName } from './external-formatter';

export const SYNTAX_CAPABILITIES: ServerCapabilities = {
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  selectionRangeProvider: true,
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
};

export const SYNTAX_REQUESTS: Readonly<Record<string, (document: Document, params: never) => unknown>> = {
  'textDocument/documentSymbol': documentSymbols,
  'textDocument/foldingRange': foldingRanges,
  'textDocument/selectionRange': (document, { positions }: SelectionRangeParams) =>
    selectionRanges(document, positions),
};

export const FORMATTING_REQUESTS = ['textDocument/formatting', 'textDocument/rangeFormatting'];

/** Without a range, it is about the whole document. */
export type FormattingParams = DocumentFormattingParams & { readonly range?: Range };

function failure(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function readSaved(path: string): string | undefined {
  return statOf(path)?.isFile() ? orUndefined(() => readFile(path)) : undefined;
}

/** Formats with the tool that the settings choose, and never with another. `warn` shows the user a message. */
export async function format(
  document: Document,
  { range, options }: FormattingParams,
  { format: { tool, commandCase }, trusted }: Settings,
  token: CancellationToken,
  warn: (message: string) => void,
): Promise<TextEdit[]> {
  const path = pathOfUri(document.uri) ?? '';
  const project = projectFileFor(readSaved, path);
  if (isExcluded(project, path)) return [];
  if (tool === 'builtin') {
    const all = formatOptionsFor(readSaved, path, project, { ...options, commandCase });
    return range ? formatRange(document, range, all) : formatDocument(document, all);
  }
  if (!trusted) {
    warn(
      `Nothing was formatted: ${tool} runs only in a trusted workspace, because a project's configuration can make it ` +
        'run code. Trust the workspace, or set cmakeLens.format.tool to "builtin".',
    );
    return [];
  }
  const { text } = document.tree;
  const whole = document.rangeBetween(0, text.length);
  const newText = await handOver(tool, document, token);
  if (!range) return newText === text ? [] : [{ range: whole, newText }];
  const edits = formattedExcerpt(document, range, newText);
  if (edits) return edits;
  throw failure(`${tool} adds, removes or reorders commands in this file, so it can format only the whole file.`);
}

async function handOver(name: FormatterName, { tree, path }: Document, token: CancellationToken): Promise<string> {
  const running = new AbortController();
  token.onCancellationRequested(() => running.abort());
  try {
    return await formatExternally({ name }, tree.text, path, running.signal);
  } catch (error) {
    if (token.isCancellationRequested) throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
    throw failure((error as Error).message);
  }
}

/** The open documents, with trees of the server's own: syntax features never wait for the worker. */
import type { TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { Document } from '../features/document';
import { fromBytes } from '../interpreter/bytes';
import { parse } from '../syntax/parser';
import { reparseText } from '../syntax/reparse';
import { LARGEST_LIST_FILE } from '../engine/limits';
import { pathOfUri, uriKey } from '../engine/uris';

export class Documents {
  /** Both are by `uriKey`. */
  private readonly texts = new Map<string, TextDocument>();
  private readonly parsed = new Map<string, Document>();

  open(uri: string, text: string): void {
    this.texts.set(uriKey(uri), TextDocument.create(uri, 'cmake', 0, text));
  }

  /** False if the document is not open. */
  edit(uri: string, changes: TextDocumentContentChangeEvent[]): boolean {
    const document = this.texts.get(uriKey(uri));
    return document !== undefined && TextDocument.update(document, changes, 0) !== undefined;
  }

  close(uri: string): boolean {
    this.parsed.delete(uriKey(uri));
    return this.texts.delete(uriKey(uri));
  }

  all(): Array<{ uri: string; text: string }> {
    return [...this.texts.values()].map((document) => ({ uri: document.uri, text: document.getText() }));
  }

  /** Undefined if it is not open, or too large. */
  get(uri: string): Document | undefined {
    const key = uriKey(uri);
    const text = this.texts.get(key)?.getText();
    if (text === undefined || text.length > LARGEST_LIST_FILE) return undefined;
    const before = this.parsed.get(key);
    if (before?.tree.text === text) return before;
    const document = new Document(
      uri,
      fromBytes(pathOfUri(uri) ?? ''),
      before ? reparseText(before.tree, text) : parse(text),
    );
    this.parsed.set(key, document);
    return document;
  }
}

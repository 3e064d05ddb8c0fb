/** Keeps a request from being answered for another text than the one that it was sent for. */
import { LSPErrorCodes, type Position, ResponseError, type WorkspaceEdit } from 'vscode-languageserver';
import type { Documents } from './documents';
import { uriKey } from '../engine/uris';

export interface RequestParams {
  readonly textDocument?: { readonly uri: string };
  readonly position?: Position;
}

/** The editor applies their answers to its current text, so an answer for any earlier text would do damage. */
const ANSWERED_WITH_EDITS = /^textDocument\/(?:rename|codeAction|formatting|rangeFormatting)$/;

interface Edit {
  /** The `uriKey` of the document. */
  readonly key: string;
  /** How many changes analysis had been sent before this one. */
  readonly changesBefore: number;
}

interface OpenRequest {
  readonly method: string;
  readonly params: RequestParams;
  /** The first edit of each document since the request arrived. */
  readonly edits: Edit[];
  /** The line at its position, as it was before the first edit of its document. */
  line?: string;
  fail(error: Error): void;
}

function contentModified(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, 'The document changed before the request was answered.');
}

export class OpenRequests {
  private readonly open = new Set<OpenRequest>();

  constructor(private readonly documents: Documents) {}

  /**
   * Gives the result of `compute`, or fails with `ContentModified`. `compute` calls `noteChanges` with the number of
   * changes that analysis had applied when it answered.
   */
  answer<Result>(
    method: string,
    params: RequestParams,
    compute: (noteChanges: (applied: number) => void) => Promise<Result>,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      const request: OpenRequest = { method, params, edits: [], fail: reject };
      this.open.add(request);
      let applied = 0;
      const isOvertaken = (result?: Result): boolean => {
        this.open.delete(request);
        return this.usedLaterText(request, applied) || changesEditedDocument(request, result);
      };
      compute((changes) => (applied = changes)).then(
        (result) => (isOvertaken(result) ? reject(contentModified()) : resolve(result)),
        (error: Error) => reject(isOvertaken() ? contentModified() : error),
      );
    });
  }

  /** Call it just before a document is edited or closed. */
  noteEdit(uri: string, changesBefore: number): void {
    for (const request of this.open) {
      if (request.edits.some((edit) => edit.key === uriKey(uri))) continue;
      request.edits.push({ key: uriKey(uri), changesBefore });
      if (!isAbout(request, uriKey(uri))) continue;
      if (ANSWERED_WITH_EDITS.test(request.method)) request.fail(contentModified());
      else if (isOwnRequest(request)) request.line = this.lineAt(request.params);
    }
  }

  private usedLaterText(request: OpenRequest, applied: number): boolean {
    const wasApplied = request.edits.some(({ key, changesBefore }) => applied > changesBefore && isAbout(request, key));
    // Our own requests ask what holds now, so the new text answers them as long as their line reads the same.
    return wasApplied && !(isOwnRequest(request) && request.line === this.lineAt(request.params));
  }

  private lineAt({ textDocument, position }: RequestParams): string | undefined {
    const document = textDocument && position && this.documents.get(textDocument.uri);
    if (!document) return undefined;
    const [start, end] = [0, Infinity].map((character) => document.offsetAt({ line: position.line, character }));
    return document.tree.text.slice(start, end);
  }
}

function isOwnRequest({ method }: OpenRequest): boolean {
  return method.startsWith('cmakeLens/');
}

function isAbout({ params }: OpenRequest, key: string): boolean {
  return params.textDocument !== undefined && uriKey(params.textDocument.uri) === key;
}

/** A rename or a fix may reach into a document other than its own. */
function changesEditedDocument({ method, edits }: OpenRequest, result: unknown): boolean {
  if (edits.length === 0 || !result || !ANSWERED_WITH_EDITS.test(method)) return false;
  const workspaceEdits = Array.isArray(result)
    ? (result as Array<{ edit?: WorkspaceEdit }>).map(({ edit }) => edit)
    : [result as WorkspaceEdit];
  const changed = workspaceEdits.flatMap((edit) => Object.keys(edit?.changes ?? {}));
  return changed.some((uri) => edits.some((edit) => edit.key === uriKey(uri)));
}

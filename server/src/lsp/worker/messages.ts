/** What the server and its analysis worker tell each other. */
import type { Diagnostic, Position, TextDocumentContentChangeEvent } from 'vscode-languageserver';
import type { SelectConfigurationParams } from '../../protocol';
import type { Settings } from '../../settings';
import type { FolderSettings } from '../../engine';

/** Asks for a `RunTarget`. */
export const RUN_TARGET = 'runTarget';

export type Change =
  | { readonly type: 'configure'; readonly folders: readonly FolderSettings[]; readonly defaults: Settings }
  | { readonly type: 'select'; readonly params: SelectConfigurationParams }
  | { readonly type: 'open'; readonly uri: string; readonly text: string }
  | { readonly type: 'edit'; readonly uri: string; readonly changes: TextDocumentContentChangeEvent[] }
  | { readonly type: 'close'; readonly uri: string }
  /** A run has ended, or its results were forgotten. */
  | { readonly type: 'results' }
  | { readonly type: 'disk'; readonly uris: readonly string[] };

export interface Request {
  readonly type: 'request';
  readonly id: number;
  readonly method: string;
  readonly params: { readonly textDocument?: { readonly uri: string }; readonly position?: Position };
}

export type ToWorker = Change | Request | { readonly type: 'cancel'; readonly id: number };

export type FromWorker =
  /** `changes` is how many changes the worker had applied when it answered. */
  | { readonly type: 'answer'; readonly id: number; readonly changes: number; readonly result: unknown }
  | {
      readonly type: 'failure';
      readonly id: number;
      readonly changes: number;
      readonly message: string;
      readonly isRefusal: boolean;
    }
  /** The diagnostics of all files, after the first `changes` changes. */
  | { readonly type: 'diagnostics'; readonly diagnostics: Map<string, Diagnostic[]>; readonly changes: number }
  /** The project or script that is being evaluated. Undefined once the worker has nothing left to do. */
  | { readonly type: 'evaluating'; readonly name: string | undefined }
  /** A long evaluation has begun or ended. */
  | { readonly type: 'busy'; readonly busy: boolean }
  | { readonly type: 'log'; readonly message: string };

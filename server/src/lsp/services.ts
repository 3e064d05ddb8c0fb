/** What the server offers to Run Script. */
import type { Diagnostic } from 'vscode-languageserver';
import type { RunWorkspace } from '../engine/run/plan';

export interface Services extends RunWorkspace {
  /** Says that stored results, or files, have changed. Requests that come afterwards are answered with them. */
  resultsChanged(): void;
  /** Where the results of runs are stored. */
  storageDirectories(): string[];
  /** Replaces the problems of the last run, by URI. They show beside those of analysis until their file is edited. */
  setRunDiagnostics(diagnostics: ReadonlyMap<string, Diagnostic[]>): void;
}

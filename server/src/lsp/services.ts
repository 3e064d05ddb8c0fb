/** What the server offers to Run Script. */
import type { Diagnostic } from 'vscode-languageserver';
import type { RunWorkspace } from '../engine/run/plan';

export interface Services extends RunWorkspace {
  /** Replaces the problems of the last run, by URI. They show beside those of analysis until their file is edited. */
  setRunDiagnostics(diagnostics: ReadonlyMap<string, Diagnostic[]>): void;
}

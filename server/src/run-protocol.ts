/** What Run Script adds to LSP. */
import type { TextDocumentIdentifier } from 'vscode-languageserver-types';

/**
 * `cmakeLens/run` answers when the run has ended. Cancelling it stops the run, and so does the next such request.
 * It fails in a workspace that is not trusted.
 */
export const RUN = 'cmakeLens/run';

export interface RunParams {
  textDocument: TextDocumentIdentifier;
  /** For a document without a path: its text, and the URI of the folder to run it in. */
  untitled?: { text: string; folder?: string };
  filter?: RunFilter;
}

export interface RunResult {
  /** Null if the run was stopped or crashed. */
  exitCode: number | null;
  stopped: boolean;
  milliseconds: number;
}

/** Client notification `cmakeLens/filterRun`, with a `RunFilter`: shows the last run again. */
export const FILTER_RUN = 'cmakeLens/filterRun';

export interface RunFilter {
  /** As `--log-level`. Without it, CMAKE_MESSAGE_LOG_LEVEL decides. */
  logLevel?: 'ERROR' | 'WARNING' | 'NOTICE' | 'STATUS' | 'VERBOSE' | 'DEBUG' | 'TRACE';
  /** As `--log-context`. */
  showContext?: boolean;
}

/** Server notification `cmakeLens/runOutput`. */
export const RUN_OUTPUT = 'cmakeLens/runOutput';

export interface RunOutput {
  text: string;
  /** The text takes the place of all that was sent before. */
  replace: boolean;
  /** How many messages the log level hides so far. */
  hidden: number;
  /** The URI of the folder that paths in the text are relative to. */
  directory: string;
}

/** What Run Script adds to LSP. */
import type { TextDocumentIdentifier } from 'vscode-languageserver-types';
import type { Profile } from './profile-protocol';

/**
 * `cmakeLens/run` answers when the run has ended, and later requests are answered with its results. Cancelling it stops
 * the run, and so does the next such request. It fails in a workspace that is not trusted.
 */
export const RUN = 'cmakeLens/run';

export interface RunParams {
  textDocument: TextDocumentIdentifier;
  /** For a document without a path: its text, and the URI of the folder to run it in. */
  untitled?: { text: string; folder?: string };
  filter?: RunFilter;
  /** Asks for a profile of the run. */
  profile?: boolean;
}

export interface RunResult {
  /** Null if the run was stopped or crashed. */
  exitCode: number | null;
  stopped: boolean;
  milliseconds: number;
  /** If a profile was asked for and the request was not cancelled, one of these two is set. */
  profile?: Profile;
  profileProblem?: string;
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

/** `cmakeLens/runResults`, with `{ textDocument }`. Null where a run could teach analysis nothing. */
export const RUN_RESULTS = 'cmakeLens/runResults';

export interface RunResultsAnswer {
  /** The document to run: the script, or the top CMakeLists.txt of the project. */
  uri: string;
  kind: 'project' | 'script';
  /** Analysis has met a program, compiler check or download for which no run has given a result. */
  wouldSettle: boolean;
  /** When the oldest result in use was recorded, in milliseconds since 1970. */
  oldestRun?: number;
}

/** `cmakeLens/forgetRunResults` removes the stored results of every project, and answers how many there were. */
export const FORGET_RESULTS = 'cmakeLens/forgetRunResults';

/** The command behind the offer of a run in a hover. Its argument is the URI of the document to run. */
export const SETTLE_COMMAND = 'cmakeLens.runForValues';

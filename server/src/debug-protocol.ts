/** What the debugger adds to the Debug Adapter Protocol, and to LSP. */
import type { RunFilter } from './run-protocol';

export const DEBUG_TYPE = 'cmake-lens';

export interface LaunchArguments {
  /** A script or a CMakeLists.txt. With `askEditor` it may be the URI of an untitled document. */
  program: string;
  stopOnEntry?: boolean;
  /** Whether the session stays open when the run has ended, so that the user can go back. The default is true. */
  stopAtEnd?: boolean;
  /** These four are as the settings of the same names. */
  definitions?: Record<string, unknown>;
  preset?: string;
  buildDirectory?: string;
  cmakePath?: string;
  logLevel?: RunFilter['logLevel'];
  stepIntoModules?: boolean;
  /** In megabytes. */
  historyLimit?: number;
  noDebug?: boolean;
  /** The client answers the event `EDITOR_STATE`. */
  askEditor?: boolean;
}

/**
 * Before each start and restart the adapter sends an event of this name, and waits for a request of the same name with
 * an `EditorState`. Launch arguments cannot carry that state, because a restart uses the old ones again.
 */
export const EDITOR_STATE = 'cmakeLens/editorState';

export interface EditorState {
  /** The `cmakeLens.*` settings that apply to the program. */
  settings: unknown;
  /** The texts of the open documents, by path. */
  buffers: Array<[path: string, text: string]>;
  /** The path of the workspace folder that holds the program. */
  folder?: string;
  /** The program's text, if it has no path. */
  untitledText?: string;
  /** The language server's answer to `RUN_TARGET`. */
  target?: unknown;
  filter: RunFilter;
}

/** LSP request with `{ textDocument }`: how Run Script would configure the project of a CMakeLists.txt. */
export const RUN_TARGET = 'cmakeLens/runTarget';

/** Debug request with `{ frameId }`: the values to show beside the lines that lead up to the frame's command. */
export const INLINE_VALUES = 'cmakeLens/inlineValues';

export interface InlineValues {
  /** Lines count from one. */
  values: Array<{ line: number; text: string }>;
}

/** Debug request with `{ text, character }`, a line and a place in it: what a hover there should evaluate. */
export const EXPRESSION_AT = 'cmakeLens/expressionAt';

export interface ExpressionAt {
  range?: { start: number; end: number };
}

/**
 * Debug request with `{ expression }`: goes back to the latest change of a variable, a cache entry or a target's property,
 * whatever the breakpoints are. It fails if the history has none.
 */
export const BACK_TO_CHANGE = 'cmakeLens/backToChange';

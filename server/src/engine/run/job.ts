/** What passes between the server and the process of a run. Paths are the file system's own, in Unicode. */
import type { Range } from 'vscode-languageserver-types';
import type { LogLevel } from '../../interpreter/messages';

/** The process writes one `Entry` to this descriptor for each message, as a line of JSON in UTF-8. */
export const ENTRY_DESCRIPTOR = 3;

export interface Job {
  /** CMake's command line. */
  readonly args: readonly string[];
  readonly workingDirectory: string;
  readonly cmakePath: string;
  /** Changes to the server's environment, in order. They beat a preset's. Null removes a variable. */
  readonly environment?: ReadonlyArray<readonly [name: string, value: string | null]>;
  /** The editor's texts, by path. */
  readonly buffers: ReadonlyArray<readonly [path: string, text: string]>;
  /** The user's build folder, whose cache the scratch folder starts from. */
  readonly seed?: { readonly source: string; readonly build: string; readonly scratch: string };
  /** Where the run's results are stored for analysis, and for which project or script. */
  readonly results?: {
    readonly storageDirectory: string;
    readonly root: string;
    /** The folder that analysis takes for the build folder, and the one that the run uses in its place. */
    readonly build: string;
    readonly scratch?: string;
  };
}

export interface Entry {
  /** As CMake prints it. */
  readonly text: string;
  /** As CMake prints it with `--log-context`, if that differs. */
  readonly textWithContext?: string;
  /** Undefined for what CMake prints at every log level. */
  readonly level?: LogLevel;
  /** CMAKE_MESSAGE_LOG_LEVEL, or its default, hides it. */
  readonly hidden?: boolean;
  readonly problem?: RunProblem;
}

export interface RunProblem {
  readonly isError: boolean;
  readonly message: string;
  /** Most recent first. */
  readonly backtrace: readonly BacktraceLocation[];
}

export interface BacktraceLocation {
  readonly path: string;
  readonly range: Range;
  readonly command?: string;
}

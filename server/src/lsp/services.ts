/** What the server offers to Run Script. Paths are the file system's own, in Unicode. */
import type { Diagnostic } from 'vscode-languageserver';
import type { Settings } from '../settings';

/** How a file is run. */
export interface RunTarget {
  /** The top source folder of the project that a CMakeLists.txt belongs to. Undefined for a script. */
  readonly sourceDirectory?: string;
  /** The user's build folder, if it holds a cache. */
  readonly buildDirectory?: string;
  readonly preset?: string;
  /** The CMake in use, as `CMAKE_LENS_CMAKE` names it. */
  readonly cmakePath: string;
  /** What CMake Tools gives to CMake, if its configuration is followed. */
  readonly cmakeTools?: {
    readonly name: string;
    readonly args: readonly string[];
    readonly unknowns: readonly string[];
  };
  /** In order. Null removes a variable. */
  readonly environment?: ReadonlyArray<readonly [name: string, value: string | null]>;
}

export interface Services {
  settingsFor(uri: string): Promise<Settings>;
  /** The text of each open document that has a path, by that path. */
  buffers(): Map<string, string>;
  /** The workspace folder that holds a document, in bytes. */
  folderOf?(uri: string): string | undefined;
  runTargetOf(uri: string): Promise<RunTarget>;
  /** Replaces the problems of the last run, by URI. They show beside those of analysis until their file is edited. */
  setRunDiagnostics(diagnostics: ReadonlyMap<string, Diagnostic[]>): void;
}

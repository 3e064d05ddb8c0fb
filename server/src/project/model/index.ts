/** The project model, as the rest of the program uses it. */
import type { Directory } from '../../interpreter/directory';
import type { Interpreter } from '../../interpreter/interpreter';
import { Project } from './project';

export { finishDirectory, finishProject } from './finish';
export { Project } from './project';
export { Alias, Target } from './target';

/** Call it for a new subdirectory, before its list file runs: it inherits its parent's properties. */
export function enterDirectory(cmake: Interpreter, directory: Directory): void {
  cmake.state(Project).modelOf(directory);
}

// For a finished evaluation. These never throw `Undecided`.

/** Whether a command whose arguments analysis did not know may have made a target of that name. */
export function mayBeUnnamedTarget(cmake: Interpreter, name: string): boolean {
  return cmake.state(Project).uncertainNames.target.reasonFor(name) !== undefined;
}

/** Whether the build may make the file with that full path, on any path of the evaluation. */
export function mayBeGenerated(cmake: Interpreter, path: string): boolean {
  const { generatedFiles, uncertainNames } = cmake.state(Project);
  return generatedFiles.peek(path) !== undefined || uncertainNames['generated file'].reasonFor(path) !== undefined;
}

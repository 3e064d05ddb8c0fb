/** The project model, as the rest of the program uses it. */
import type { Directory } from '../../interpreter/directory';
import type { Interpreter } from '../../interpreter/interpreter';
import { Project } from './project';

export { Project } from './project';
export { Alias, Target } from './target';

/** Call it for a new subdirectory, before its list file runs: it inherits its parent's properties. */
export function enterDirectory(cmake: Interpreter, directory: Directory): void {
  cmake.state(Project).modelOf(directory);
}

/** Call it when the top list file has run. */
export function finishProject(cmake: Interpreter): void {
  cmake.state(Project);
}

/** CMP0082's warning. CMake gives it while generating, but it depends only on the order of commands. */
import type { Directory } from '../interpreter/directory';
import type { Interpreter } from '../interpreter/interpreter';
import { joinPath } from '../interpreter/paths';
import { policyWarning, warnsOnRequest } from '../interpreter/policy-warning';
import { RecordedMap } from '../interpreter/recorded';

export class InstallOrder {
  /** For each directory with install rules, how many subdirectories came before its last rule. */
  private readonly subdirectoriesBefore: RecordedMap<Directory, number>;
  private readonly wantsWarning: RecordedMap<Directory, boolean>;

  constructor(private readonly cmake: Interpreter) {
    this.subdirectoriesBefore = new RecordedMap(cmake);
    this.wantsWarning = new RecordedMap(cmake);
  }

  /** Call it for each install rule of the current directory. */
  noteRule(): void {
    const { cmake } = this;
    const { directory } = cmake;
    // Only a run gives the warning.
    if (cmake.analyst) return;
    this.subdirectoriesBefore.set(directory, directory.children.length);
    this.wantsWarning.set(directory, directory.children.length > 0 && warnsOnRequest(cmake, 82));
  }

  /** Warns of each directory whose rules the NEW behaviour would run in another order. */
  warn(directory = this.cmake.topDirectory): void {
    const earlier = directory.children.all().slice(0, this.subdirectoriesBefore.get(directory));
    if (this.wantsWarning.get(directory) && earlier.some((child) => this.installs(child))) {
      this.cmake.report('dev-warning', `${policyWarning(82)}\n`, [
        { path: joinPath(directory.source, 'CMakeLists.txt') },
      ]);
    }
    for (const child of directory.children) this.warn(child);
  }

  private installs(directory: Directory): boolean {
    return this.subdirectoriesBefore.has(directory) || directory.children.all().some((child) => this.installs(child));
  }
}

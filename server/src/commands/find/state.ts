/** What the find commands share while `find_package()` calls are running. Each call restores it as it ends. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Recorded } from '../../interpreter/recorded';

export interface ActivePackage {
  /** The prefixes from `<PackageName>_ROOT`. They are read when the call starts, but matter only to a search. */
  readonly roots: () => readonly string[];
  /** `--debug-find-pkg` names it. */
  readonly debug: boolean;
  readonly global: boolean;
}

export class FindState {
  private readonly running: Recorded<readonly ActivePackage[]>;

  constructor(private readonly cmake: Interpreter) {
    this.running = new Recorded<readonly ActivePackage[]>(cmake, []);
  }

  /** The innermost last. */
  get packages(): readonly ActivePackage[] {
    return this.running.value;
  }

  /** Each needs its `leave` in a `finally`. */
  enter(active: ActivePackage): void {
    this.running.setNew([...this.packages, active]);
  }

  leave(): void {
    this.running.setNew(this.packages.slice(0, -1));
  }

  /** The prefixes of all running calls, the innermost first. */
  packageRoots(): string[] {
    return this.packages.toReversed().flatMap(({ roots }) => roots());
  }

  /** Whether imported targets that are created now are global. */
  get importsGlobally(): boolean {
    return this.packages.some(({ global }) => global);
  }

  /** Whether all searches are logged. Analysis has no use for the log. */
  get debugs(): boolean {
    const { cmake } = this;
    return !cmake.analyst && (cmake.flags.debugFind || cmake.isOn('CMAKE_FIND_DEBUG_MODE'));
  }

  /** `--debug-find-pkg` covers the items that the package's own file looks for, but not the packages. */
  get debugsItems(): boolean {
    return this.packages.at(-1)?.debug || this.debugs;
  }
}

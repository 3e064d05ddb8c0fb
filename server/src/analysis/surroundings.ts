/** What analysis needs from outside. The server and the command line supply it. Paths are in bytes. */
import type { ResultsUser, StepResults } from '../interpreter/external-step';
import type { Host } from '../interpreter/host';
import type { Installation, Interpreter } from '../interpreter/interpreter';
import type { Toolchain } from '../project/toolchain';
import type { Settings } from '../settings';
import type { Watchdog } from './budget';
import type { Configuration } from './configuration';

/** A host without effects, for one evaluation. */
export interface Sandbox extends Host {
  attach(cmake: Interpreter): void;
  /**
   * For a file that evaluation has left as it is on disk: what gives its content, now and after later edits. Reading it
   * this way is not noted for `firstOutdatedRead`. Throws as `readFile` does.
   */
  editableContent(path: string): (() => string | undefined) | undefined;
  /** The time at which evaluation first got an answer from the disk that would be different now, or infinity. */
  firstOutdatedRead(onlyTextChanged: boolean): number;
}

/** The disk, with unsaved text on top. */
export interface Disk extends Pick<
  Host,
  'platform' | 'environment' | 'kindOf' | 'readDirectory' | 'realPath' | 'actualCase' | 'isLink'
> {
  /** Undefined if it cannot be read. */
  read(path: string): string | undefined;
}

export interface Surroundings {
  readonly disk: Disk;
  sandbox(workingDirectory: string, environment: ReadonlyMap<string, string>): Sandbox;
  installation(
    settings: Settings,
    buildFolderCommand: string | undefined,
  ): Installation & { readonly problem?: string };
  toolchain(settings: Settings, installation: Installation): Toolchain;
  /** What runs have stored. */
  results(user: ResultsUser, configuration: Configuration): StepResults;
  /** Called as an evaluation of `root` starts. */
  watchdog(root: string): Watchdog | undefined;
}

/**
 * The interpreter's only way to the outside. Paths are absolute, with forward slashes, and every string is in bytes.
 * In the sandbox any of these may throw `Undecided`.
 */
import type { ExternalStep } from './external-step';

/** A failed system call. `message` is C's text for it, such as "No such file or directory". */
export class HostError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export type FileKind = 'file' | 'directory' | 'other';

/** The result of an action on the host, or the `HostError` that it threw. */
export function attempt<Result>(action: () => Result): Result | HostError {
  try {
    return action();
  } catch (error) {
    if (error instanceof HostError) return error;
    throw error;
  }
}

/** Copies what a directory holds into another. Links are followed. */
export function copyDirectory(host: Host, from: string, to: string, onlyIfDifferent = false): void {
  // It throws unless there is a directory.
  host.permissionsOf(`${from}/.`);
  const names = host.readDirectory(from);
  host.makeDirectory(to);
  for (const name of names) {
    const [source, target] = [`${from}/${name}`, `${to}/${name}`];
    if (host.kindOf(source) === 'directory') copyDirectory(host, source, target, onlyIfDifferent);
    else host.copyFile(source, target, onlyIfDifferent);
  }
}

export function touchFile(host: Host, path: string, creates: boolean): void {
  if (host.kindOf(path)) host.touch(path);
  else if (creates) host.appendFile(path, '');
}

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

export type Stream = 'stdout' | 'stderr';

/** Programs that run at once, each reading what the one before it prints. */
export interface Pipeline {
  readonly commands: ReadonlyArray<readonly string[]>;
  readonly workingDirectory: string;
  /** Asked for only if a program is really started. */
  environment(): ReadonlyMap<string, string>;
  /** In seconds. */
  readonly timeout?: number;
  readonly inputFile?: string;
  readonly outputFile?: string;
  readonly errorFile?: string;
  /** Errors are delivered as `stdout`, in the order in which they were printed. */
  readonly merged?: boolean;
  /** Someone is watching, so output is delivered as it comes rather than at the end. */
  readonly streamed?: boolean;
  onOutput(stream: Stream, text: string): void;
}

/** An exit code, or the text for a signal or a failure to start. */
export type Exit = number | string;

export interface PipelineResult {
  /** One for each command. */
  readonly exits: readonly Exit[];
  readonly timedOut: boolean;
  /** Why the programs could not be started. */
  readonly failure?: string;
}

export interface Transfer {
  readonly direction: 'download' | 'upload';
  readonly url: string;
  /** Where a download is saved, or what is uploaded. */
  readonly file: string | undefined;
  readonly headers: readonly string[];
  /** `user:password` */
  readonly credentials?: string;
  /** Such as `10-` or `0-99`. */
  readonly range?: string;
  /** Both in seconds. */
  readonly timeout?: number;
  readonly inactivityTimeout?: number;
  readonly tls: { readonly verify: boolean; readonly minimumVersion?: string; readonly authorityFile?: string };
  onProgress?(done: number, total: number): void;
}

export interface TransferResult {
  /** curl's number and text for the outcome. Zero is success. */
  readonly code: number;
  readonly message: string;
  readonly log: string;
}

/** What `uname` prints with -s, -r, -v, -m and -n. On Windows, the name is "Windows". */
export interface SystemIdentity {
  readonly name: string;
  readonly release: string;
  readonly version: string;
  readonly machine: string;
  readonly hostName: string;
}

export interface Hardware {
  readonly logicalCores: number;
  /** These two are undefined where the system does not tell without a program being run. */
  readonly physicalCores: number | undefined;
  /** The processor's features, by Linux's names for them. */
  readonly features: ReadonlySet<string> | undefined;
  readonly processorName: string;
  /** In bytes. */
  readonly totalMemory: number;
}

/** Where files may have been made. */
export type Extent =
  /** The path and all below it. */
  | 'anything'
  /** The same, unless the path exists already. */
  | 'if missing'
  /** Below the path, but nothing that a search of CMAKE_MODULE_PATH looks for. */
  | 'no modules'
  /** The empty submodules of the Git repository there. */
  | 'submodules';

/** What may have changed of the files that exist at or below a path. */
export type Change =
  /** The content of all but list files. */
  | 'data'
  /** That too of the list file at the path, or of those directly in the folder. */
  | 'data and scripts'
  /** Whether the path exists. */
  | 'existence';

export interface SavedVersion {
  readonly saved: string;
  /** When it was saved, in milliseconds since 1970. */
  readonly time: number;
  /** It may hold placeholders. */
  readonly current: string;
}

export interface Host {
  readonly platform: NodeJS.Platform;
  readonly workingDirectory: string;
  /** The environment that the process started with. */
  readonly environment: ReadonlyMap<string, string>;

  /** Follows links. Undefined if there is nothing at the path. */
  kindOf(path: string): FileKind | undefined;
  /** For choosing where to write: in the sandbox, what a program that was not run may have made does not count. */
  isDirectory(path: string): boolean;
  isLink(path: string): boolean;
  canAccess(path: string, mode: 'read' | 'write' | 'execute'): boolean;
  /** In milliseconds since 1970. Undefined if there is nothing at the path. */
  modifiedTime(path: string): number | undefined;
  /** The path with its links resolved, or as it is if it leads nowhere. */
  realPath(path: string): string;
  /** A collapsed path with the letter case that the disk has, as far as it exists. Links are not followed. */
  actualCase(path: string): string;
  /** The names in a directory, sorted by byte. Empty if it cannot be read. It may be shared, so leave it unchanged. */
  readDirectory(path: string): string[];
  /** Whether both exist and were modified within the same second. */
  haveSameTime(first: string, second: string): boolean;
  /** Whether both lead to one file. */
  isSameFile(first: string, second: string): boolean;

  /** Throws `HostError`, as do the file operations below. */
  readFile(path: string, range?: ByteRange): string;
  readLink(path: string): string;
  sizeOf(path: string): number;
  permissionsOf(path: string): number;
  /** In the sandbox, the content may hold placeholders. */
  writeFile(path: string, content: string): void;
  appendFile(path: string, content: string): void;
  /** Copies content and permissions, in place of any file or link at `to`. */
  copyFile(from: string, to: string, onlyIfDifferent?: boolean): void;
  /** With its parents. It may exist already. */
  makeDirectory(path: string): void;
  /** A new one, which the caller removes. */
  makeTemporaryDirectory(): string;
  /** Removes a file or a link, and with `recursive` a directory too. It may be missing already. */
  remove(path: string, recursive?: boolean): void;
  rename(from: string, to: string): void;
  /** A symbolic link's target may be relative. */
  createLink(target: string, path: string, kind: 'symbolic' | 'hard'): void;
  setPermissions(path: string, mode: number): void;
  /** Gives it the modification time of the file `like`, or else the present. */
  touch(path: string, like?: string): void;
  /**
   * Takes an advisory lock on an existing file, and returns how to release it. Undefined if `seconds` ran out.
   * Given the installed CMake, it is a lock that CMake respects too.
   */
  lock(path: string, seconds: number, cmakeCommand: string | undefined): (() => void) | undefined;

  /** Throws `HostError` if a file of the pipeline cannot be opened. */
  run(pipeline: Pipeline): PipelineResult;
  transfer(transfer: Transfer): TransferResult;

  /** In milliseconds since 1970. */
  now(): number;
  randomBytes(count: number): string;
  system(): SystemIdentity;
  hardware(): Hardware;
  /** In bytes. */
  availableMemory(): number;

  /** In a run whose results are kept for analysis: performs the step, and records what it gave. */
  recordStep?<Outcome>(step: ExternalStep, perform: () => Outcome): Outcome;

  /** In the sandbox: a file as it is on disk and as evaluation has it. Undefined unless it is a file in both. */
  savedVersionOf?(path: string): SavedVersion | undefined;
  /** In the sandbox: a command that analysis could not run would have written this file. */
  markUnknown?(path: string, placeholder: string): void;
  /** In the sandbox: such a command may have made files there. Neither throws. */
  mayHaveCreated?(path: string, placeholder: string, extent?: Extent): void;
  /** In the sandbox: such a command may have changed files that are there. It does not throw. */
  mayHaveChanged?(path: string, placeholder: string, change: Change): void;
  /** In the sandbox: `kindOf` for a search of CMAKE_MODULE_PATH, to which the extent `no modules` does not apply. */
  kindOfModule?(path: string): FileKind | undefined;
}

/** How an evaluation learns about compilers that no build folder describes. Texts are in bytes. */
import type { CacheType } from '../interpreter/cache';
import type { Interpreter } from '../interpreter/interpreter';
import { Recorded } from '../interpreter/recorded';
import type { CacheEntry } from './cache-file';

/** A variable that bears on which compiler is found, or on what is found out about it. */
export interface Setting {
  readonly name: string;
  readonly value: string;
  /** Set for a cache entry. */
  readonly type?: CacheType;
}

/** One call that enabled languages, or with none, the first `project()` as far as it describes the system. */
export interface ProbeStep {
  readonly languages: readonly string[];
  readonly settings: readonly Setting[];
  /** The variables that matter, as the project sees them. Empty is the same as unset. */
  readonly environment: Readonly<Record<string, string>>;
  /** The text of the project's files that the step runs, by path. The probe finds them on disk. */
  readonly files?: Readonly<Record<string, string>>;
  /** The whole environment, as far as it is known. A compiler may need what a preset or the project added to it. */
  readonly otherEnvironment?: Readonly<Record<string, string>>;
}

export interface ProbeRequest {
  readonly generator: string;
  /** Those that are not NEW. */
  readonly oldPolicies: readonly string[];
  /** The facts are about the last. The ones before it influence them. */
  readonly steps: readonly ProbeStep[];
}

/** What the last step of a request came to. */
export interface ToolchainFacts {
  /** It holds `CMake<LANG>Compiler.cmake` for each language. */
  readonly folder: string;
  readonly cache: readonly CacheEntry[];
  /** What the generator defines by itself. */
  readonly generatorVariables: Readonly<Record<string, string>>;
  /** What detection leaves defined in a first configure step, beyond what the files define. */
  readonly leftovers: Readonly<Record<string, string>>;
  readonly statusMessages: readonly string[];
  readonly hadWarnings: boolean;
}

export interface NoFacts {
  /** Completes "It is unknown because". */
  readonly reason: string;
}

export interface Toolchain {
  probe(request: ProbeRequest): ToolchainFacts | NoFacts;
}

export class ToolchainInUse extends Recorded<Toolchain | undefined> {
  constructor(cmake: Interpreter) {
    super(cmake, undefined);
  }
}

/** Call it before the project is configured. Without it, only a configured build folder supplies facts. */
export function useToolchain(cmake: Interpreter, toolchain: Toolchain): void {
  cmake.state(ToolchainInUse).set(toolchain);
}

/** Any bytes as one argument of a list file that we write for CMake. */
export function quoteArgument(text: string): string {
  return `"${text.replace(/[\\"$@]/g, '\\$&').replaceAll('\r', '\\r')}"`;
}

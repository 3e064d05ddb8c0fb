export interface PresetContext {
  /** Absolute, with forward slashes. */
  readonly sourceDirectory: string;
  /** A file to read in place of the project's two. Absolute. */
  readonly presetsFile?: string;
  /** The text of a file, or undefined if it cannot be read. */
  readFile(path: string): string | undefined;
  readonly environment: Readonly<Record<string, string | undefined>>;
  /** As CMAKE_HOST_SYSTEM_NAME. */
  readonly hostSystemName: string;
  readonly cmakeVersion: string;
  /** Whether CMake's regular expression is found in the text. For an invalid one it throws or gives undefined. */
  matches(regex: string, text: string): boolean | undefined;
}

export interface PresetProblem {
  readonly file: string;
  /** In UTF-16 units of the text that `readFile` gave. */
  readonly offset?: number;
  /** In CMake's words. */
  readonly message: string;
}

export interface CacheVariable {
  readonly value: string;
  /** A cache entry type. Absent when untyped, as with `-DNAME=value`. */
  readonly type?: string;
}

export interface GeneratorSetting {
  readonly value?: string;
  /** With `external`, CMake ignores the value. */
  readonly strategy?: 'set' | 'external';
}

/** The fields of `warnings` and `errors` that stand for -W options, parents first. `author` is also the older `dev`. */
export const DIAGNOSTIC_SWITCHES = [
  'author',
  'deprecated',
  'experimental',
  'installAbsoluteDestination',
  'policy',
  'uninitialized',
  'unusedCli',
] as const;
type DiagnosticSwitch = (typeof DIAGNOSTIC_SWITCHES)[number];

/** The fields that hold no macros. */
export interface PresetSwitches {
  readonly architecture: GeneratorSetting;
  readonly toolset: GeneratorSetting;
  readonly warnings: Partial<Record<DiagnosticSwitch | 'systemVars', boolean>>;
  readonly errors: Partial<Record<DiagnosticSwitch, boolean>>;
  readonly debug: Partial<Record<'output' | 'tryCompile' | 'find', boolean>>;
  readonly trace: {
    readonly mode?: 'on' | 'off' | 'expand';
    readonly format?: 'human' | 'json-v1';
    readonly source?: string | readonly string[];
    readonly redirect?: string;
  };
}

/** A configure preset with its inheritance applied and its macros expanded. */
export interface ConfigurePreset extends PresetSwitches {
  readonly name: string;
  readonly displayName?: string;
  readonly description?: string;
  /** Where it is defined. */
  readonly file: string;
  readonly offset: number;
  readonly generator?: string;
  /** Absolute. */
  readonly binaryDir?: string;
  /** Absolute. */
  readonly installDir?: string;
  /** As written: CMake looks for a relative one in the build folder, then in the source folder. */
  readonly toolchainFile?: string;
  readonly graphviz?: string;
  /** All that the preset defines, by name: `installDir` and `toolchainFile` are here too. */
  readonly cacheVariables: ReadonlyMap<string, CacheVariable>;
  /** To set on top of the process's environment. A null in the file leaves that as it is. */
  readonly environment: ReadonlyMap<string, string>;
}

/** `vendor`: it uses a `$vendor{}` macro, or one that only a newer CMake knows. */
export type UnusableReason = 'hidden' | 'disabled' | 'vendor';

export interface Presets {
  readonly sourceDirectory: string;
  /** The usable ones, in CMake's order. When there are problems, those that the problems do not touch. */
  readonly presets: readonly ConfigurePreset[];
  readonly unusable: ReadonlyMap<string, UnusableReason>;
  /** Every file that was asked for, present or not: the result changes only when one of them does. */
  readonly files: readonly string[];
  readonly problems: readonly PresetProblem[];
  /** The first thing that was ignored because only a CMake newer than we know may have it. */
  readonly unrecognised?: { readonly file: string; readonly offset?: number; readonly construct: string };
  /** What CMake says when it refuses all presets: after any problem, or when there is no preset file. */
  readonly failure?: string;
}

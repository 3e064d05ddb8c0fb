/** What a command is, built in or defined by a script. */
import type { Call } from './call';
import type { Interpreter } from './interpreter';

export type Operation = (cmake: Interpreter) => void;

/** Something that a command may read or change, apart from the normal variables that its signature names. */
export type Effect =
  /** It prints. */
  | 'output'
  | 'cache'
  | 'environment'
  | 'policies'
  /** Directories, targets, tests, properties and the toolchain. */
  | 'project'
  | 'files'
  /** It starts programs, or opens connections. */
  | 'programs'
  /** The clock, random numbers, or facts about the machine. */
  | 'machine'
  /** It runs CMake code, or defines commands. */
  | 'code'
  /** It decides what runs next. */
  | 'control'
  /** State that only commands of its own kind use, such as the open checks of `message()`. */
  | 'own state';

/** A function, where they depend on the arguments. */
export type Effects = readonly Effect[] | ((args: readonly string[]) => readonly Effect[]);

export interface Command {
  /** Its forms, in the notation of `signature.ts`. */
  readonly signature: readonly string[];
  /** Without them, it is taken to do anything. */
  readonly effects?: Effects;
  /** Fails by throwing `CommandError` or `PlainError`. */
  run(cmake: Interpreter, args: string[]): void;
  /** It reads its arguments from `cmake.call`, because it passes some on unexpanded. */
  readonly expandsItself?: boolean;
  /** The release of CMake that brought it. With an older one it does not exist. */
  readonly since?: string;
  /** A project command, which a script may not call. */
  readonly projectOnly?: boolean;
  /**
   * A faster equivalent of expanding the arguments and calling `run`, for one place in a file. It is kept across
   * evaluations, so it holds no state. It may give up before it changes anything, by `call.dispatch(cmake)`.
   */
  specialize?(call: Call): Operation | undefined;
  /**
   * Whether, in analysis, `run` takes these arguments with placeholders in them, because it only stores or ignores
   * them. It then passes each argument whose content matters through `cmake.known()`.
   */
  readonly carriesUnknowns?: boolean | ((args: readonly string[]) => boolean);
  /**
   * Called in place of `run` when analysis cannot run the command, after the outputs in its signature were made
   * unknown, for whatever else it would have changed. Arguments may hold placeholders; `unknown` is one to store.
   */
  onUnknown?(cmake: Interpreter, args: readonly string[], unknown: string): void;
}

/** Commands by lower-case name. */
export type Commands = Readonly<Record<string, Command>>;

const ANY_EFFECT: readonly Effect[] = ['code'];

export function effectsOf({ effects = ANY_EFFECT }: Command, args: readonly string[]): readonly Effect[] {
  return typeof effects === 'function' ? effects(args) : effects;
}

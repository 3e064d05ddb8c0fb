/** What a command is, built in or defined by a script. */
import type { Call } from './call';
import type { Interpreter } from './interpreter';

export type Operation = (cmake: Interpreter) => void;

/**
 * Something that a command may change or depend on. Any command may also read variables and policy settings, write the
 * normal variables that its signature names, and report a problem. One without effects does no more than that, so
 * analysis can run it again by itself after an edit.
 */
export type Effect =
  /** It prints. */
  | 'output'
  | 'cache'
  | 'environment'
  /** The settings of policies and diagnostics. */
  | 'policies'
  /** Directories (the current one too), targets, tests, properties and the toolchain. */
  | 'project'
  /** Files, whose relative paths start at the current directory. */
  | 'files'
  /** It starts programs, or opens connections. */
  | 'programs'
  /** The clock, random numbers, or facts about the machine. */
  | 'machine'
  /** It defines commands, or runs CMake code in its caller's scope. That code may have any effect. */
  | 'code'
  /** It runs CMake code in a new directory, whose variables are copies of the caller's. */
  | 'subdirectory'
  /** It may leave the loop, function or file that it stands in. */
  | 'control'
  /** State that only commands of its own kind use, such as the open checks of `message()`. */
  | 'own state';

/** A function, where they depend on the arguments. */
export type Effects = readonly Effect[] | ((args: readonly string[]) => readonly Effect[]);

export interface Command {
  /** Its forms, in the notation of `signature.ts`. */
  readonly signature: readonly string[];
  readonly effects: Effects;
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

/** The `onUnknown` of a command that would have run code, which analysis now cannot read. */
export function afterUnreadCode(cmake: Interpreter, _args: readonly string[], unknown: string): void {
  cmake.analyst!.ranUnknownCode(unknown);
}

/** Commands by lower-case name. */
export type Commands = Readonly<Record<string, Command>>;

export function effectsOf({ effects }: Pick<Command, 'effects'>, args: readonly string[]): readonly Effect[] {
  return typeof effects === 'function' ? effects(args) : effects;
}

/** What a command is, built in or defined by a script, and the table of them. */
import type { Call } from './call';
import type { Interpreter } from './interpreter';
import type { Chooser, Store } from './journal';
import { commandNames } from './names';

export type Operation = (cmake: Interpreter) => void;

export interface Command {
  /** Its forms, in the notation of `signature.ts`. */
  readonly signature: readonly string[];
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

/** A name that undecided branches defined in different ways. Calling it tries each. */
class UndecidedCommand implements Command {
  readonly signature = [];
  readonly carriesUnknowns = true;

  constructor(
    private readonly choices: readonly Command[],
    private readonly index: string,
  ) {}

  run(cmake: Interpreter): void {
    cmake.call!.dispatch(cmake, this.choices[Number(cmake.known(this.index))]);
  }
}

export class CommandTable implements Store<number, Command | undefined> {
  private readonly slots: Array<Command | undefined> = [];
  /** For each name that only some paths define, a placeholder that is set on those. */
  private readonly presence = new Map<Command, string>();

  constructor(
    private readonly cmake: Interpreter,
    readonly builtIn: Commands,
  ) {
    for (const name in builtIn) {
      const { since } = builtIn[name];
      if (since === undefined || cmake.isAtLeast(since)) this.restore(commandNames.idOf(name), builtIn[name]);
    }
  }

  peek(id: number): Command | undefined {
    return id < this.slots.length ? this.slots[id] : undefined;
  }

  put(id: number, command: Command | undefined): void {
    this.cmake.journal?.note(this, id, this.peek(id));
    this.restore(id, command);
  }

  restore(id: number, command: Command | undefined): void {
    while (this.slots.length <= id) this.slots.push(undefined);
    this.slots[id] = command;
  }

  find(lowerName: string): Command | undefined {
    const id = commandNames.find(lowerName);
    return id === undefined ? undefined : this.peek(id);
  }

  /** For `if(COMMAND)`. Throws `Undecided` if that depends on the path. */
  has(lowerName: string): boolean {
    const command = this.find(lowerName);
    return command !== undefined && this.cmake.isDefined(this.presence.get(command) ?? '');
  }

  /** Defines a command. The one that it replaces stays available with a leading underscore. */
  define(lowerName: string, command: Command): void {
    const replaced = this.find(lowerName);
    if (replaced) this.put(commandNames.idOf(`_${lowerName}`), replaced);
    this.put(commandNames.idOf(lowerName), command);
  }

  names(): string[] {
    return this.slots.flatMap((command, id) => (command ? [commandNames.nameOf(id)] : []));
  }

  join(_id: number, commands: ReadonlyArray<Command | undefined>, choose: Chooser): Command {
    // A call on a path without the command would end in an error, so those paths get any of the others.
    const choices = [...new Set(commands)].filter((command) => command !== undefined);
    const index = choose(commands.map((command) => String(command ? choices.indexOf(command) : 0)))!;
    const joined = new UndecidedCommand(choices, index);
    const presence = choose(commands.map((command) => command && (this.presence.get(command) ?? '')));
    this.cmake.lasting.set(this.presence, joined, presence!);
    return joined;
  }
}

/** What each command name means in one interpreter. Names are in lower case. */
import type { Command, Commands } from './command';
import type { Interpreter } from './interpreter';
import { Cell, type Chooser, type Joiner } from './undo-log';

/** A name that undecided branches defined in different ways. Calling it tries each. */
class UndecidedCommand implements Command {
  readonly signature = [];
  readonly effects = ['code'] as const;
  readonly carriesUnknowns = true;

  constructor(
    private readonly choices: readonly Command[],
    /** A placeholder for the index of the one that the current path has. */
    private readonly index: string,
    /** A placeholder that is set on the paths that define the name at all. */
    readonly presence: string,
  ) {}

  run(cmake: Interpreter): void {
    cmake.call!.dispatch(cmake, this.choices[Number(cmake.known(this.index))]);
  }
}

function presenceOf(command: Command | undefined): string | undefined {
  return command instanceof UndecidedCommand ? command.presence : command && '';
}

const JOIN_COMMANDS: Joiner<Command | undefined> = {
  join(commands: ReadonlyArray<Command | undefined>, choose: Chooser): Command {
    // A call on a path without the command would end in an error, so those paths get any of the others.
    const choices = [...new Set(commands)].filter((command) => command !== undefined);
    const index = choose(commands.map((command) => String(command ? choices.indexOf(command) : 0)))!;
    return new UndecidedCommand(choices, index, choose(commands.map(presenceOf))!);
  },
};

export class CommandTable {
  private readonly cells = new Map<string, Cell<Command | undefined>>();

  constructor(
    private readonly cmake: Interpreter,
    readonly builtIn: Commands,
  ) {}

  /** Compiled code holds on to this, so that a call needs no look-up. */
  cellOf(name: string): Cell<Command | undefined> {
    let cell = this.cells.get(name);
    if (!cell) this.cells.set(name, (cell = new Cell(this.initial(name), JOIN_COMMANDS)));
    return cell;
  }

  find(name: string): Command | undefined {
    const cell = this.cells.get(name);
    return cell ? cell.value : this.initial(name);
  }

  /** For `if(COMMAND)`. Throws `Undecided` if that depends on the path. */
  has(name: string): boolean {
    return this.cmake.isDefined(presenceOf(this.find(name)));
  }

  /** Defines a command. The one that it replaces stays available with a leading underscore. */
  define(name: string, command: Command): void {
    const { log } = this.cmake;
    const replaced = this.find(name);
    if (replaced) log.set(this.cellOf(`_${name}`), replaced);
    log.set(this.cellOf(name), command);
  }

  /** Takes back every definition. */
  restoreBuiltIn(): void {
    for (const name of this.names()) {
      if (this.find(name) !== this.initial(name)) this.cmake.log.set(this.cellOf(name), this.initial(name));
    }
  }

  /** Sorted. */
  names(): string[] {
    const names = new Set([...Object.keys(this.builtIn), ...this.cells.keys()]);
    return [...names].filter((name) => this.find(name) !== undefined).sort();
  }

  private initial(name: string): Command | undefined {
    const command = Object.hasOwn(this.builtIn, name) ? this.builtIn[name] : undefined;
    return command?.since === undefined || this.cmake.isAtLeast(command.since) ? command : undefined;
  }
}

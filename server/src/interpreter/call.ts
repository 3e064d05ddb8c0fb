/** One command in a list file, compiled when it first runs and kept while its text is unchanged. */
import type { CommandNode } from '../syntax/tree';
import { lowerCase } from './bytes';
import type { Command, Operation } from './command';
import { CommandError, PlainError } from './errors';
import { Argument } from './expansion';
import type { Statement } from './frames';
import type { Interpreter } from './interpreter';
import type { ListFile } from './list-file';
import { commandNames } from './names';
import { Undecided } from './unknown';

export type WrittenArgument = Pick<Argument, 'text' | 'delimiter'>;

/** Belongs to a call that `cmake_language(DEFER)` scheduled. */
export interface Deferral {
  readonly id: string;
  /** Takes the call off the schedule. False if it was not on it, on the current path. */
  begin(): boolean;
}

const NOTHING: Command = { signature: [], run: () => undefined, carriesUnknowns: true };

export class Call implements Statement {
  readonly commandId: number;
  /** It has a syntax error. Only analysis gets as far as running it. */
  readonly broken: boolean;
  private compiled: readonly Argument[] | undefined = undefined;
  private specializedFor: Command | undefined = undefined;
  private specialized: Operation | undefined = undefined;

  constructor(
    readonly node: CommandNode,
    readonly file: ListFile,
    readonly deferral?: Deferral,
  ) {
    this.commandId = commandNames.idOf(node.lowerName);
    this.broken = node.problems.length > 0 && node.problems.some(({ severity }) => severity === 'error');
  }

  get args(): readonly Argument[] {
    return (this.compiled ??= this.node.args.map(
      ({ text, delimiter }, index) => new Argument(this.file.toBytes(text), delimiter, this, index),
    ));
  }

  /** Another command that runs as if it were written in this one's place. */
  derive(
    name: string,
    args: readonly WrittenArgument[],
    { deferral, line }: { deferral?: Deferral; line?: number } = {},
  ): Call {
    // It inherits its position, which reparsing moves in place.
    const node = Object.assign(Object.create(this.node) as CommandNode, { name, lowerName: lowerCase(name), args: [] });
    if (line !== undefined) node.line = line;
    const call = new Call(node, this.file, deferral);
    call.compiled = args.map(({ text, delimiter }, index) => new Argument(text, delimiter, call, index));
    return call;
  }

  run(cmake: Interpreter): void {
    cmake.call = this;
    if (cmake.analyst === undefined) this.execute(cmake);
    else cmake.analyst.step(this);
  }

  /** Runs the command and reports its errors. Only `Undecided` comes out. */
  execute(cmake: Interpreter): void {
    try {
      const command = cmake.commands.peek(this.commandId);
      if (command !== this.specializedFor) this.specialize(command);
      if (cmake.plain && this.specialized !== undefined) {
        this.specialized(cmake);
      } else {
        if (!cmake.plain) cmake.begin(this, command !== undefined);
        this.dispatch(cmake, command);
      }
    } catch (error) {
      cmake.recover(error, this);
    }
  }

  /** Expands the arguments and runs the command the general way. */
  dispatch(cmake: Interpreter, command = cmake.commands.peek(this.commandId)): void {
    const runnable = this.runnable(cmake, command);
    runnable.run(cmake, runnable.expandsItself === true ? [] : this.expand(cmake));
  }

  /** Throws unless the command exists and may run here. */
  runnable(cmake: Interpreter, command: Command | undefined): Command {
    if (this.deferral?.begin() === false) return NOTHING;
    if (command === undefined) throw new PlainError(`Unknown CMake command "${this.node.name}".`, true);
    if (command.projectOnly === true && cmake.mode === 'script') throw new CommandError('command is not scriptable');
    return command;
  }

  expand(cmake: Interpreter): string[] {
    this.requireWhole();
    const expanded: string[] = [];
    const { args } = this;
    for (let index = 0; index < args.length; index++) args[index].expandInto(cmake, expanded);
    return expanded;
  }

  requireWhole(): void {
    if (this.broken) throw new Undecided(`this ${this.node.name}() has a syntax error`);
  }

  /** Whether `Argument.evaluate` may stand in for `Argument.value` while `cmake.plain` holds. */
  get isRegular(): boolean {
    return !this.broken && !this.deferral && !this.args.some(({ textual }) => textual);
  }

  private specialize(command: Command | undefined): void {
    this.specializedFor = command?.specialize ? command : undefined;
    this.specialized = command?.specialize && this.isRegular ? command.specialize(this) : undefined;
  }
}

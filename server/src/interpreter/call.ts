/** One command in a list file, compiled when it first runs and kept while its text is unchanged. */
import type { CommandNode } from '../syntax/tree';
import { lowerCase } from './bytes';
import type { Command, Operation } from './command';
import type { Condition } from './conditions/condition';
import { CommandError, PlainError } from './errors';
import { Argument } from './expansion';
import type { Statement } from './frames';
import type { Interpreter } from './interpreter';
import type { ListFile } from './list-file';
import { isOneItem } from './lists';
import { commandNames } from './names';
import { Undecided } from './unknown';

export type WrittenArgument = Pick<Argument, 'text' | 'delimiter'>;

/** Belongs to a call that `cmake_language(DEFER)` scheduled. */
export interface Deferral {
  readonly id: string;
  /** Takes the call off the schedule. False if it was not on it, on the current path. */
  begin(): boolean;
}

const RUNS_BEFORE_SPECIALIZING = 2;
const NOTHING: Command = { signature: [], run: () => undefined, carriesUnknowns: true };

export class Call implements Statement {
  readonly commandId: number;
  /** It has a syntax error. Only analysis gets as far as running it. */
  readonly broken: boolean;
  /** Of an `if()`, `elseif()` or `while()`. `Condition.of` makes it. */
  condition: Condition | undefined = undefined;
  private compiled: readonly Argument[] | undefined = undefined;
  private words: readonly string[] | undefined = undefined;
  /** What its name meant when it last ran. The next two are about that command. */
  private command: Command | undefined = undefined;
  /** It takes expanded arguments, and nothing can forbid it here. */
  private isOrdinary = false;
  private specialized: Operation | undefined = undefined;
  /** Most commands run once, and specializing one costs more than that run. */
  private runs = 0;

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

  /**
   * Runs the command and reports its errors. Only `Undecided` comes out, and only for the analyst, which calls back with
   * `isStep`. It is all one method because CMake allows 1000 levels of calls, and the engine's stack has to hold them.
   */
  run(cmake: Interpreter, isStep = false): void {
    cmake.call = this;
    if (cmake.analyst !== undefined && !isStep) return cmake.analyst.step(this);
    try {
      const command = cmake.commands.peek(this.commandId);
      if (command !== this.command) this.bind(cmake, command);
      if (!cmake.plain) cmake.begin(this, command !== undefined);
      else if (this.specialized !== undefined) return this.specialized(cmake);
      if (this.runs < RUNS_BEFORE_SPECIALIZING) this.countRun(command);
      if (this.isOrdinary) return command!.run(cmake, this.expand(cmake));
      this.dispatch(cmake, command);
    } catch (error) {
      cmake.recover(error, this);
    }
  }

  /** Runs the command in the analyst's step. */
  execute(cmake: Interpreter): void {
    this.run(cmake, true);
  }

  /** Expands the arguments and runs the command the general way. */
  dispatch(cmake: Interpreter, command = cmake.commands.peek(this.commandId)): void {
    this.runnable(cmake, command).run(cmake, command?.expandsItself === true ? [] : this.expand(cmake));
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
    const { args } = this;
    // Most arguments give one item each, so the result starts out with a place for each, and the words filled in.
    const expanded = (this.words ??= args.map(({ constant = '' }) => constant)).slice();
    for (let index = 0; index < args.length; index++) {
      const argument = args[index];
      if (argument.isWord) continue;
      const value = argument.value(cmake);
      if (argument.quoted || (isOneItem(value) && !cmake.carrying)) {
        expanded[index] = value;
        continue;
      }
      expanded.length = index;
      argument.divideInto(cmake, value, expanded);
      while (++index < args.length) args[index].expandInto(cmake, expanded);
    }
    return expanded;
  }

  requireWhole(): void {
    if (this.broken) throw new Undecided(`this ${this.node.name}() has a syntax error`);
  }

  /** Whether `Argument.evaluate` may stand in for `Argument.value` while `cmake.plain` holds. */
  get isRegular(): boolean {
    return !this.broken && !this.deferral && !this.args.some(({ textual }) => textual);
  }

  private bind(cmake: Interpreter, command: Command | undefined): void {
    this.command = command;
    this.isOrdinary = command !== undefined && !this.deferral && !command.projectOnly && !command.expandsItself;
    this.specialized = undefined;
    this.runs = 0;
    // The two ways may meet an unknown value at different points, and an answer must not depend on earlier evaluations.
    while (cmake.analyst !== undefined && this.runs < RUNS_BEFORE_SPECIALIZING) this.countRun(command);
  }

  private countRun(command: Command | undefined): void {
    if (++this.runs === RUNS_BEFORE_SPECIALIZING && this.isRegular) this.specialized = command?.specialize?.(this);
  }
}

/** One command in a list file, compiled when it first runs and kept while its text is unchanged. */
import type { CommandNode } from '../syntax/tree';
import { lowerCase } from './bytes';
import type { Command, Operation } from './command';
import type { Condition } from './conditions/condition';
import { CommandError, PlainError } from './errors';
import { Argument } from './expansion';
import type { Statement } from './frames';
import { SKIPPED, type Visit } from './hooks';
import type { Interpreter } from './interpreter';
import type { ListFile } from './list-file';
import { isOneItem } from './lists';
import { Cell } from './undo-log';
import { Undecided } from './unknown';

export type WrittenArgument = Pick<Argument, 'text' | 'delimiter'>;

/** Belongs to a call that `cmake_language(DEFER)` scheduled. */
export interface Deferral {
  readonly id: string;
  /** Takes the call off the schedule. False if it was not on it, on the current path. */
  begin(): boolean;
}

const RUNS_BEFORE_SPECIALIZING = 2;
const NOTHING: Command = { signature: [], effects: [], run: () => undefined, carriesUnknowns: true };

export class Call implements Statement {
  /** What its name means. */
  readonly commandCell: Cell<Command | undefined>;
  /** It has a syntax error. Only analysis gets as far as running it. */
  readonly broken: boolean;
  /** Of an `if()`, `elseif()` or `while()`. `Condition.of` makes it. */
  condition: Condition | undefined = undefined;
  private compiled: readonly Argument[] | undefined = undefined;
  private words: readonly string[] | undefined = undefined;
  /** What its name meant when it last ran. The next two are about that command. */
  private bound: Command | undefined = undefined;
  /** It takes expanded arguments, and nothing can forbid it here. */
  private isOrdinary = false;
  private specialized: Operation | undefined = undefined;
  /** Most commands run once, and specializing one costs more than that run. */
  private runs = 0;
  private visitCell: Cell<Visit | undefined> | undefined = undefined;

  constructor(
    private current: CommandNode,
    readonly file: ListFile,
    /** The interpreter that it is compiled for. */
    readonly cmake: Interpreter,
    readonly deferral?: Deferral,
  ) {
    this.commandCell = cmake.commands.cellOf(current.lowerName);
    this.broken = current.problems.length > 0 && current.problems.some(({ severity }) => severity === 'error');
  }

  get node(): CommandNode {
    return this.current;
  }

  get command(): Command | undefined {
    return this.commandCell.value;
  }

  /** Its line, for a value or a message. An edit above it can move it, so analysis notes that the line was used. */
  get line(): number {
    const { current, cmake } = this;
    if (cmake.log.isRecording && !cmake.linesRead.has(current)) cmake.linesRead.set(current, current.line);
    return current.line;
  }

  /** In analysis, the changes of this cell are the runs of the command. */
  get latestVisit(): Cell<Visit | undefined> {
    return (this.visitCell ??= new Cell<Visit | undefined>(undefined));
  }

  /** Takes the arguments of an edited version of the command. */
  become(node: CommandNode): void {
    this.current = node;
    this.condition = this.compiled = this.words = this.bound = this.specialized = undefined;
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
    const call = new Call(node, this.file, this.cmake, deferral);
    call.visitCell = this.latestVisit;
    call.compiled = args.map(({ text, delimiter }, index) => new Argument(text, delimiter, call, index));
    return call;
  }

  /** Runs the command and reports its errors. It is one method, since the stack has to hold 1000 levels of calls. */
  run(cmake: Interpreter): void {
    cmake.call = this;
    const { hooks } = cmake;
    const step = hooks === undefined ? 0 : hooks.enter(this, 'command');
    if (step === SKIPPED) return;
    try {
      const command = this.commandCell.value;
      if (command !== this.bound) this.bind(cmake, command);
      if (!cmake.plain) cmake.checkDepth();
      if (this.specialized !== undefined && cmake.plain) {
        this.specialized(cmake);
      } else {
        if (this.runs < RUNS_BEFORE_SPECIALIZING) this.countRun(command);
        if (this.isOrdinary) command!.run(cmake, this.expand(cmake));
        else this.dispatch(cmake, command);
      }
    } catch (error) {
      hooks?.returnTo(step);
      this.recover(cmake, error);
    }
    if (hooks !== undefined) hooks.leave(step, this, 'command');
  }

  /** Reporting an error may itself need a value that analysis does not know. */
  private recover(cmake: Interpreter, error: unknown): void {
    try {
      if (!(error instanceof Undecided)) return cmake.recover(error, this);
    } catch (second) {
      if (!(second instanceof Undecided)) throw second;
    }
    cmake.analyst!.undecidedCommand(this);
  }

  /** Expands the arguments and runs the command the general way. */
  dispatch(cmake: Interpreter, command = this.command): void {
    this.runnable(cmake, command).run(cmake, command?.expandsItself === true ? [] : this.expand(cmake));
  }

  /** Throws unless the command exists and may run here. */
  runnable(cmake: Interpreter, command: Command | undefined): Command {
    if (this.deferral?.begin() === false) return NOTHING;
    if (command === undefined && cmake.analyst?.hasRunUnknownCode) {
      throw new Undecided(`${this.node.name}() may be defined by code that could not be evaluated`);
    }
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
    this.bound = command;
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

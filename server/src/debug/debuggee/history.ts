/** The record of a run: each moment at which the debugger can stop, and a way to look at the state of any of them. */
import { growSlowly, usedMegabytes } from '../../host/heap';
import type { Scope } from '../../interpreter/bindings';
import type { Call } from '../../interpreter/call';
import type { Directory } from '../../interpreter/directory';
import type { Frame } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Problem } from '../../interpreter/messages';
import { ChangeLog } from './change-log';

/**
 * Steps stop only before a `command`, which is what CMake's trace lists. The others are: at a command such as `endif()`,
 * at the start of a loop's next round, just after a command has changed something, at an error or warning, and after
 * the run.
 */
export type MomentKind = 'command' | 'block end' | 'loop' | 'written' | 'problem' | 'end';

/** Where control is, in one frame of the call stack. */
export interface Context {
  readonly cmake: Interpreter;
  readonly call: Call | undefined;
  readonly frame: Frame;
  readonly scope: Scope;
  readonly directory: Directory;
}

export interface Moment extends Context {
  readonly kind: MomentKind;
  readonly problem: Problem | undefined;
  /** How many changes of the log are in force. */
  time: number;
  /** The estimated bytes that it and the changes before it keep alive. */
  readonly size: number;
}

const MOMENT_SIZE = 112;
/** A frame with its scope and its list of arguments. */
const FRAME_SIZE = 400;
/** The tree and the compiled form of evaluated code, for each character. */
const CODE_SIZE = 60;
/** When the history is full, this share of it is kept, so that dropping is rare. */
const SHARE_KEPT = 0.75;
const IGNORE_ACCESS = (): void => undefined;

function sizeOfEntering(frame: Frame, call: Call | undefined): number {
  const passed = frame.kind === 'function' ? frame.scope.passed : frame.macro?.passed;
  const code = frame.kind === 'file' && call?.file.tree.isCode ? call.file.tree.text.length * CODE_SIZE : 0;
  return (passed?.each ?? []).reduce((size, argument) => size + argument.length, FRAME_SIZE + code);
}

/** Moments are numbered from the start of the run, and keep their numbers when older ones are dropped. */
export class History {
  readonly log = new ChangeLog();
  /** The number of the oldest moment that is kept. */
  first = 0;
  /** True inside `inspect`, when nothing that the interpreter says or does belongs to the run. */
  isInspecting = false;
  private readonly moments: Moment[] = [];
  private size = 0;
  /** The estimated size at which it is next checked. */
  private checkAt: number;

  constructor(
    private readonly limitInBytes: number,
    private readonly onDrop: () => void,
  ) {
    this.checkAt = limitInBytes;
  }

  /** The number of the newest moment, or -1. */
  get last(): number {
    return this.first + this.moments.length - 1;
  }

  get hasChangedSinceLast(): boolean {
    return this.log.end !== this.moments.at(-1)?.time;
  }

  at(index: number): Moment {
    return this.moments[index - this.first];
  }

  /** Adds the present as a moment. */
  record(cmake: Interpreter, kind: MomentKind, call: Call | undefined, problem?: Problem, frame = cmake.frame): void {
    const { log, moments } = this;
    const isEntering = frame.caller === moments.at(-1)?.frame;
    const size =
      MOMENT_SIZE + log.takeAddedSize() + (isEntering ? sizeOfEntering(frame, call) : 0) + (problem?.text.length ?? 0);
    const { directory, variables } = cmake;
    moments.push({ kind, cmake, call, frame, scope: variables.scope, directory, problem, time: log.end, size });
    if ((this.size += size) > this.checkAt) this.keepWithinLimit();
  }

  /** Call it before the run goes on. */
  returnToPresent(): void {
    this.log.seek(this.log.end);
  }

  /** Changes the state at the newest moment, for good. */
  amend(change: () => void): void {
    this.returnToPresent();
    change();
    this.at(this.last).time = this.log.end;
  }

  /**
   * Runs `read` with the interpreter as it was at a moment, seen from one of that moment's frames. So the interpreter's
   * own code answers every question about the past. Whatever `read` changes is taken back.
   */
  inspect<Result>(index: number, context: Context, read: (cmake: Interpreter) => Result): Result {
    const { cmake } = context;
    const { variables, call, frame, macro, directory, flow, plain } = cmake;
    const { scope } = variables;
    const moment = this.at(index);
    this.log.seek(moment.time);
    this.isInspecting = true;
    try {
      return this.log.tentatively(() => {
        variables.scope = moment.scope;
        while (variables.scope.depth > context.scope.depth) variables.leave();
        cmake.call = context.call;
        cmake.frame = context.frame;
        cmake.macro = context.frame.macro;
        cmake.directory = context.directory;
        // The callbacks of variable_watch() must not run because the user looks at a variable.
        cmake.setWatcher(IGNORE_ACCESS);
        return read(cmake);
      });
    } finally {
      Object.assign(cmake, { call, frame, macro, directory, flow, plain });
      variables.scope = scope;
      this.isInspecting = false;
    }
  }

  /** The estimate counts in full the values that share their text, as those of a growing list do. The heap knows better. */
  private keepWithinLimit(): void {
    const room = this.limitInBytes - usedMegabytes() * 2 ** 20;
    this.checkAt = room > 0 ? this.size + room : this.limitInBytes;
    if (room > 0) return;
    // Otherwise V8 lets what was dropped pile up to three times the size of what is kept.
    if (this.first === 0) growSlowly();
    this.dropOldest();
  }

  /** The two newest moments always stay, since a data breakpoint compares them. */
  private dropOldest(): void {
    const { moments } = this;
    let count = 0;
    while (count < moments.length - 2 && this.size > this.limitInBytes * SHARE_KEPT) this.size -= moments[count++].size;
    if (count === 0) return;
    moments.splice(0, count);
    this.first += count;
    this.log.dropBefore(moments[0].time);
    this.onDrop();
  }
}

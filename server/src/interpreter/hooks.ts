/**
 * Execution hooks: how the trace and the recorder of analysis follow the interpreter from command to command. Without a
 * hook, a command pays one test for them.
 */
import type { Scope } from './bindings';
import type { Call } from './call';
import type { Frame } from './frames';

/**
 * Steps nest. A `command` includes all that it calls. A `clause` is the test of one `if()`, `elseif()` or `else()`, with
 * its body if that runs. A `block` is any other block from its head to its end. Inside a loop's block, an `iteration` is
 * one run of the body, and a `test` is each test of a `while()` after the first.
 */
export type StepKind = 'command' | 'clause' | 'block' | 'iteration' | 'test';

export interface ExecutionHook {
  /**
   * A step begins. `iteration` counts from one, and is zero for other kinds. A hook that has supplied all of the step's
   * effects by itself returns `SKIPPED`. The step then does not run, and later hooks do not hear of it.
   */
  enter?(call: Call, kind: StepKind, iteration: number): typeof SKIPPED | void;
  /** The condition of the innermost step came out so. */
  decided?(holds: boolean): void;
  /** The innermost step has ended. Hooks hear this in the opposite order. */
  leave?(call: Call, kind: StepKind): void;
  /** An exception has passed through the innermost step. */
  abandon?(): void;
  /** Control has come to the command that closes a block, such as `endif()`. */
  closeBlock?(end: Call): void;
}

/** One step, as the recorder of analysis keeps it. */
export interface Visit {
  readonly call: Call;
  readonly frame: Frame;
  readonly scope: Scope;
  /** The call, clause or iteration that it ran in. */
  readonly parent: Visit | undefined;
  /** The time of the undo log at which it began. */
  readonly start: number;
}

export const SKIPPED = -1;

/** The hooks of one interpreter, as one. */
export class Hooks {
  private depth = 0;

  constructor(readonly all: readonly ExecutionHook[]) {}

  /** Returns the step's number for `leave`, or `SKIPPED`. */
  enter(call: Call, kind: StepKind, iteration = 0): number {
    const { all } = this;
    for (let at = 0; at < all.length; at++) if (all[at].enter?.(call, kind, iteration) === SKIPPED) return SKIPPED;
    return ++this.depth;
  }

  decided(holds: boolean): void {
    const { all } = this;
    for (let at = 0; at < all.length; at++) all[at].decided?.(holds);
  }

  leave(step: number, call: Call, kind: StepKind): void {
    const { all } = this;
    this.returnTo(step);
    for (let at = all.length - 1; at >= 0; at--) all[at].leave?.(call, kind);
    this.depth = step - 1;
  }

  /** Makes `step` the innermost again, after an exception has come out of the steps inside it. */
  returnTo(step: number): void {
    for (; this.depth > step; this.depth--) for (const hook of this.all) hook.abandon?.();
  }

  closeBlock(end: Call): void {
    const { all } = this;
    for (let at = 0; at < all.length; at++) all[at].closeBlock?.(end);
  }
}

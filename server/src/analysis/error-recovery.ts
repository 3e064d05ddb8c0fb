/**
 * Collects the problems that CMake certainly reaches, and keeps evaluation going after an error, since a mistake in one
 * command leaves the rest worth evaluating.
 */
import type { Call } from '../interpreter/call';
import { Flow } from '../interpreter/frames';
import type { ExecutionHook, StepKind } from '../interpreter/hooks';
import type { Interpreter } from '../interpreter/interpreter';
import { isError, type Problem } from '../interpreter/messages';
import { Recorded, RecordedList } from '../interpreter/recorded';
import { Undecided } from '../interpreter/unknown';
import type { AbstractInterpreter } from './abstract-interpreter';
import { skipCommand } from './undecided/commands';
import type { RecordedVisit } from './visit';

/** An error or warning that CMake certainly reaches. */
export interface ReachedProblem {
  readonly problem: Problem;
  readonly visit: RecordedVisit | undefined;
}

const MOST_PROBLEMS = 1000;
/** An error this far down the call stack is taken for endless recursion. Evaluation goes on once it is `SHALLOW`. */
const DEEP = 200;
const SHALLOW = 50;

export class ErrorRecovery implements ExecutionHook {
  readonly problems: RecordedList<ReachedProblem>;
  /** The first error at which CMake certainly stops. What follows is evaluated as if it were not there. */
  readonly stoppedAt: Recorded<RecordedVisit | undefined>;
  /** The error that is stopping the current path. */
  private readonly stopping: Recorded<RecordedVisit | undefined>;

  constructor(
    private readonly cmake: Interpreter,
    private readonly analyst: AbstractInterpreter,
  ) {
    this.problems = new RecordedList(cmake);
    this.stoppedAt = new Recorded<RecordedVisit | undefined>(cmake, undefined);
    this.stopping = new Recorded<RecordedVisit | undefined>(cmake, undefined);
  }

  noteProblem(problem: Problem): void {
    const { visit, paths, splitting } = this.analyst;
    visit?.markIrregular();
    if (isError(problem.kind) && visit) {
      visit.failed = true;
      if (visit.call.node.lowerName === 'message' || this.cmake.frame.depth >= DEEP) this.stopping.set(visit);
      // Any other error in a branch may come of what the sandbox lacks, so it does not rule the branch out.
      if (paths.undecided && (this.stopping.value === visit || splitting.value === visit)) paths.doom();
    }
    if (!paths.undecided && !this.stoppedAt.value && this.problems.length < MOST_PROBLEMS) {
      this.problems.pushNew({ problem, visit });
    }
  }

  leave(call: Call, kind: StepKind): void {
    const visit = this.analyst.visit!;
    if (visit.failed && kind === 'command' && this.stopping.value !== visit) {
      skipCommand(this.analyst, call, new Undecided(`this ${call.node.name}() fails with an error`));
    }
    if (this.cmake.flow !== Flow.Next) this.goOn(visit);
  }

  /**
   * `message(FATAL_ERROR)` is meant to stop. It ends an undecided path, and on the certain one evaluation picks up at
   * the file's next top-level command.
   */
  private goOn(visit: RecordedVisit): void {
    const { cmake } = this;
    const stopping = this.stopping.value;
    if (cmake.flow === Flow.Failed || (cmake.flow === Flow.Stop && visit.failed && stopping !== visit)) {
      cmake.flow = Flow.Next;
    } else if (cmake.flow === Flow.Stop && !this.analyst.paths.undecided && cmake.exitCode === undefined) {
      const { frame, parent } = visit;
      const isInCall = frame.kind === 'function' || frame.kind === 'macro' || frame.depth >= SHALLOW;
      if (parent?.frame === frame || isInCall) return;
      if (!this.stoppedAt.value) this.stoppedAt.set(stopping ?? visit);
      cmake.flow = Flow.Next;
    }
  }
}

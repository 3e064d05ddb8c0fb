/**
 * The execution hook that records an evaluation. Each step becomes a visit in the undo log. In a replay, a step whose
 * visit is complete is redone from the log and not run.
 */
import { Binding } from '../interpreter/bindings';
import type { Call } from '../interpreter/call';
import { Flow } from '../interpreter/frames';
import { type ExecutionHook, SKIPPED, type StepKind } from '../interpreter/hooks';
import type { Interpreter } from '../interpreter/interpreter';
import { type Budget, LONG_VALUE } from './budget';
import type { LoopSummaries } from './loop-summaries';
import type { Guard } from './unknowns/decisions';
import { HeadVisit, IterationVisit, recorded, RecordedVisit, type VisitContext } from './visit';

/** What the recorder needs to know of the path that evaluation is on. */
export interface CurrentPath {
  guard(): Guard | undefined;
  isConditional(): boolean;
  /** The log has been redone over a whole step, which may have ended on another path than it began on. */
  follow(): void;
}

export class Recorder implements ExecutionHook {
  /** The step that ended last, or at whose end the pass was stopped. Undefined if none has since the replay. */
  ended: RecordedVisit | undefined = undefined;
  /** How many steps have begun. */
  steps = 0;
  /** Once it is stopped, a watcher of a variable may still run while the open commands are left. */
  private isStopping = false;
  private context: VisitContext | undefined = undefined;

  /** One recorder serves one pass over the project. `afterStep` may end the pass by throwing. */
  constructor(
    private readonly cmake: Interpreter,
    private readonly path: CurrentPath,
    private readonly budget: Budget,
    private readonly summaries: LoopSummaries,
    private readonly afterStep: ((ended: RecordedVisit) => void) | undefined,
  ) {}

  enter(call: Call, kind: StepKind, iteration: number): typeof SKIPPED | void {
    const { log, variables } = this.cmake;
    if (kind === 'iteration') this.summaries.beforeIteration(variables.visit as RecordedVisit);
    const cell = call.latestVisit;
    let visit = log.isReplaying ? recorded(log.upcoming(cell)) : undefined;
    if (visit?.call !== call) {
      visit = this.newVisit(call, kind, iteration);
    } else if (visit.isSkippable && log.canRedoUntil(visit.end)) {
      return this.skip(visit);
    } else {
      visit.reopen();
      this.context = visit.context;
    }
    log.set(cell, visit);
    variables.visit = visit;
    this.steps++;
  }

  decided(holds: boolean): void {
    (this.cmake.variables.visit as HeadVisit).noteOutcome(holds, this.cmake.log.now);
  }

  leave(_call: Call, kind: StepKind): void {
    const { log, variables, flow } = this.cmake;
    const visit = variables.visit as RecordedVisit;
    // The statement around a test or a false clause goes on by its result, so it has to run.
    const isWhole = kind !== 'test' && (kind !== 'clause' || visit.result !== false);
    visit.close(log.now, this.steps, isWhole && flow === Flow.Next);
    variables.visit = visit.parent;
    this.context = visit.context;
    if (log.isReplaying || this.isStopping) return;
    this.ended = visit;
    this.isStopping = true;
    if (kind === 'command') this.checkLatestValue();
    this.budget.spend(this.steps);
    this.afterStep?.(visit);
    this.isStopping = false;
  }

  abandon(): void {
    const { variables } = this.cmake;
    variables.visit = variables.visit?.parent;
  }

  private skip(visit: RecordedVisit): typeof SKIPPED {
    const { cmake } = this;
    cmake.log.redoUntil(visit.end);
    cmake.flow = Flow.Next;
    cmake.updatePlain();
    this.path.follow();
    this.steps = visit.stepsAtEnd;
    this.context = visit.context;
    return SKIPPED;
  }

  private newVisit(call: Call, kind: StepKind, iteration: number): RecordedVisit {
    const { log, variables } = this.cmake;
    const [context, parent] = [this.currentContext(), recorded(variables.visit)];
    if (kind === 'command') return new RecordedVisit(call, context, parent, log.now);
    if (kind === 'iteration') return new IterationVisit(call, context, parent, log.now, iteration);
    return new HeadVisit(call, context, parent, log.now);
  }

  private currentContext(): VisitContext {
    const { context, cmake, path } = this;
    const { frame } = cmake;
    const { scope } = cmake.variables;
    const policies = cmake.policies.top.states;
    const guard = path.guard();
    const conditional = path.isConditional();
    const isSame =
      context?.frame === frame &&
      context.scope === scope &&
      context.policies === policies &&
      context.guard === guard &&
      context.conditional === conditional;
    return isSame ? context : (this.context = { frame, scope, policies, guard, conditional });
  }

  /** A value that doubles in a loop outgrows memory long before the next regular check. */
  private checkLatestValue(): void {
    const { log } = this.cmake;
    const { value } = log.cellChangedAt(log.now - 1);
    const length = value instanceof Binding || typeof value === 'string' ? value.length : 0;
    if (length >= LONG_VALUE) this.budget.checkLongValue(length);
  }
}

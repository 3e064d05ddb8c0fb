/**
 * Runs each possible branch in turn from the same state, and joins them. A path that has ended is only a moment of
 * the undo log. One that left by `return()`, `break()` or `continue()` is parked until the others reach the same place.
 */
import { Flow } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import { Recorded } from '../../interpreter/recorded';
import { propagate } from '../../interpreter/statements/block';
import type { Chooser, UndoLog } from '../../interpreter/undo-log';
import { Undecided } from '../../interpreter/unknown';
import type { Unknowns } from '../unknowns';
import { commonGuard, type Decision, Guard, guardsInside, type Label } from '../unknowns/decisions';
import { Blocked, type Raw } from '../unknowns/placeholders';
import { joinMoments, returnTo } from './time-travel';

interface Path {
  readonly time: number;
  readonly flow: Flow;
  readonly guard: Guard | undefined;
  readonly doomed: boolean;
}

/** How many times one command may be split before its outputs count as unknown. */
const COMMAND_SPLITS = 7;

export class Paths {
  private readonly log: UndoLog;
  /** The current path has met an error, so CMake would not finish on it. */
  private readonly doomed: Recorded<boolean>;
  private readonly openForks: Recorded<number>;
  private readonly parked: Recorded<readonly Path[]>;

  constructor(
    private readonly cmake: Interpreter,
    private readonly unknowns: Unknowns,
  ) {
    this.log = cmake.log;
    this.doomed = new Recorded(cmake, false);
    this.openForks = new Recorded(cmake, 0);
    this.parked = new Recorded<readonly Path[]>(cmake, []);
  }

  /** Whether CMake might take another path than the current one. */
  get undecided(): boolean {
    return this.openForks.value > 0 || this.parked.value.length > 0;
  }

  get parkedCount(): number {
    return this.parked.value.length;
  }

  /** Says that the current path has met an error that ends it. */
  doom(): void {
    this.doomed.set(true);
  }

  /** Runs `branch` for each of the decision's options, in the order of `options`. */
  fork(
    decision: Decision,
    labels: ReadonlyArray<Label | undefined>,
    branch: (option: number) => void,
    options = Array.from({ length: decision.size }, (_, option) => option),
  ): void {
    const { cmake, log, openForks } = this;
    const doomed = this.doomed.value;
    const { assumptions } = this.unknowns;
    const { call } = cmake;
    const start = log.now;
    const outer = assumptions.current;
    openForks.set(openForks.value + 1);
    const paths = options.map((option) => {
      returnTo(log, start);
      assumptions.assume(new Guard(decision, option, labels, outer));
      this.doomed.set(doomed);
      cmake.flow = Flow.Next;
      cmake.call = call;
      branch(option);
      return this.capture();
    });
    openForks.set(openForks.value - 1);
    this.settle(paths, Flow.Next);
  }

  /** Runs `action`, once for each possibility that it turns out to depend on, or else `fallback`. */
  attempt(action: () => void, fallback: (cause: Undecided) => void, budget = { splits: COMMAND_SPLITS }): void {
    const start = this.log.now;
    try {
      action();
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      this.rollBack(start);
      if (error instanceof Blocked && error.decision && error.isWorth(budget.splits)) {
        budget.splits -= error.decision.size - 1;
        this.fork(error.decision, error.choice?.labels ?? [], () => this.attempt(action, fallback, budget));
      } else {
        // What the sandbox refuses to do, it will refuse with other arguments too.
        if (!(error instanceof Blocked)) budget.splits = 0;
        fallback(error);
      }
    }
  }

  /** Joins the current path with those that were parked since `region` and leave by `flow`. */
  closeRegion(region: number, flow: Flow): void {
    const parked = this.parked.value;
    if (parked.length <= region) return;
    this.parked.setNew(parked.slice(0, region));
    this.settle([...parked.slice(region), this.capture()], flow);
  }

  /** Undoes a command that began at `time` and was interrupted. */
  rollBack(time: number): void {
    const { assumptions } = this.unknowns;
    returnTo(this.log, time);
    assumptions.moveTo(assumptions.currentAt(time));
    this.parked.set(this.parked.valueAt(time));
    this.openForks.set(this.openForks.valueAt(time));
    this.cmake.flow = Flow.Next;
  }

  private capture(): Path {
    const { flow } = this.cmake;
    const time = flow >= Flow.Break && flow <= Flow.Return ? this.timeAfterBlocks(flow) : this.log.now;
    return { time, flow, guard: this.unknowns.assumptions.current, doomed: this.doomed.value };
  }

  /** A path that leaves a `block()` early still propagates its variables, and will not be there to do it later. */
  private timeAfterBlocks(flow: Flow): number {
    const { cmake, log } = this;
    const { variables } = cmake;
    const { scope } = variables;
    const before = log.now;
    for (let exit; (exit = variables.scope.blockExit); variables.leave()) {
      if (flow !== Flow.Return && exit.loopDepth < cmake.loopDepth) break;
      propagate(cmake, exit.propagated);
    }
    const after = log.now;
    variables.scope = scope;
    returnTo(log, before);
    return after;
  }

  private settle(paths: readonly Path[], arriving: Flow): void {
    let alive = paths.filter(({ flow }) => flow !== Flow.Stop);
    if (alive.some(({ doomed }) => !doomed)) alive = alive.filter(({ doomed }) => !doomed);
    const isHere = ({ flow }: Path): boolean => flow <= Flow.Failed || flow === arriving;
    const here = alive.filter(isHere);
    const elsewhere = alive.filter((path) => !isHere(path));
    this.cmake.flow = here.length > 0 ? Flow.Next : (elsewhere.at(-1)?.flow ?? Flow.Stop);
    if (here.length === 0) here.push(elsewhere.pop() ?? paths.at(-1)!);
    if (elsewhere.length > 0) this.parked.setNew([...this.parked.value, ...elsewhere]);
    this.join(here.sort((a, b) => a.time - b.time));
    this.doomed.set(this.undecided && here[0].doomed);
  }

  private join(paths: readonly Path[]): void {
    const shared = paths.map(({ guard }) => guard).reduce(commonGuard);
    this.unknowns.assumptions.moveTo(shared);
    const conditions = paths.map(({ guard }) => guardsInside(guard, shared));
    const times = paths.map(({ time }) => time);
    joinMoments(this.log, times, this.oneFork(conditions) ?? ((values) => this.inTurn(conditions, values)));
  }

  /** The usual case: the paths are the options of one decision. */
  private oneFork(conditions: ReadonlyArray<readonly Guard[]>): Chooser | undefined {
    const [[first]] = conditions;
    if (!conditions.every((guards) => guards.length === 1 && guards[0].decision === first.decision)) return undefined;
    // An option that was ruled out gets the last path's value.
    const pathOf = Array.from({ length: first.decision.size }, (_, option) =>
      conditions.findIndex(([guard]) => guard.option === option),
    );
    if (new Set(pathOf.filter((path) => path >= 0)).size < conditions.length) return undefined;
    return (values) =>
      this.unknowns.placeholders.choice(
        first.decision,
        pathOf.map((path) => values.at(path)),
        first.labels,
      );
  }

  /** Each path's value if its assumptions hold, else that of the paths after it. */
  private inTurn(conditions: ReadonlyArray<readonly Guard[]>, values: readonly Raw[]): Raw {
    return values.reduceRight((otherwise, value, index) => this.guarded(conditions[index], value, otherwise));
  }

  private guarded(guards: readonly Guard[], value: Raw, otherwise: Raw): Raw {
    if (value === otherwise) return value;
    return guards.reduce((inner, { decision, option, labels }) => {
      const options = Array.from({ length: decision.size }, (_, index) => (index === option ? inner : otherwise));
      return this.unknowns.placeholders.choice(decision, options, labels);
    }, value);
  }
}

/** The analyst: records each command that runs, and takes over where one meets an unknown value. */
import type { Analyst, Remainder, Visit } from '../interpreter/analyst';
import { Binding } from '../interpreter/bindings';
import type { Call } from '../interpreter/call';
import { Flow, runStatements, type Statement } from '../interpreter/frames';
import type { Interpreter } from '../interpreter/interpreter';
import type { Journal, Store } from '../interpreter/journal';
import type { ListFile } from '../interpreter/list-file';
import type { Passed } from '../interpreter/macro-arguments';
import { isError, type Problem } from '../interpreter/messages';
import type { IfStatement } from '../interpreter/statements/if';
import type { ForeachStatement, WhileStatement } from '../interpreter/statements/loops';
import { Undecided, type UnknownShape } from '../interpreter/unknown';
import { lastIndexAtMost } from '../syntax/lookup';
import type { Namespace } from '../syntax/references';
import { type Budget, type Limit, LONG_VALUE } from './budget';
import { Checkpoints } from './checkpoints';
import { runUndecidedIf } from './undecided/branches';
import { passArguments, runUndecidedCommand, skipCommand } from './undecided/commands';
import type { Verdict } from './undecided/conditions';
import type { Context } from './undecided/context';
import { iterateAnyNumber, runUndecidedForeach, runWhile } from './undecided/loops';
import { forgetAfterUnknownCode, writeWildcard } from './undecided/outputs';
import { Paths } from './undecided/paths';
import { causeOf, Unknowns } from './unknowns';
import type { Cause } from './unknowns/decisions';
import type { Raw } from './unknowns/placeholders';
import { recorded, RecordedVisit } from './visit';

/** An error or warning that CMake certainly reaches. */
export interface ReachedProblem {
  readonly problem: Problem;
  readonly visit: RecordedVisit | undefined;
}

const MOST_PROBLEMS = 1000;

export class Recorder implements Analyst, Context {
  readonly unknowns: Unknowns;
  readonly paths: Paths;
  readonly checkpoints: Checkpoints;
  /** How many visits there are. */
  count = 0;
  readonly undecidedVisits = new Map<Call, RecordedVisit[]>();
  readonly passed = new Map<string, readonly string[]>();
  readonly visits = new Map<ListFile, RecordedVisit[]>();
  readonly problems: ReachedProblem[] = [];
  readonly limits: Limit[] = [];
  visit: RecordedVisit | undefined = undefined;
  /** The first error at which CMake certainly stops. What follows is evaluated as if it were not there. */
  stoppedAt: RecordedVisit | undefined = undefined;
  hasRunUnknownCode = false;
  /** The commands that ran it, or would have but for an error. */
  readonly unknownCode: Array<RecordedVisit | undefined> = [];

  /** The error that is stopping the current path. */
  private stopping: RecordedVisit | undefined = undefined;
  /** The command that is being run for each possibility of its inputs. */
  private splitting: RecordedVisit | undefined = undefined;
  private lastFile: ListFile | undefined = undefined;
  private lastFileVisits: RecordedVisit[] = [];

  constructor(
    readonly cmake: Interpreter,
    readonly journal: Journal,
    private readonly budget: Budget,
    mayBeEdited: (file: ListFile) => boolean,
  ) {
    this.unknowns = new Unknowns(cmake.lasting);
    this.checkpoints = new Checkpoints(this, mayBeEdited);
    this.paths = new Paths(cmake, journal, this.unknowns);
  }

  // Recording.

  /** With `remainder`, it goes on with a visit that has begun. */
  step(call: Call, visit = this.enter(call), remainder?: () => void): void {
    const parked = this.paths.parkedCount;
    try {
      if (remainder) {
        remainder();
      } else if (this.hasRunUnknownCode && this.cmake.commands.peek(call.commandId) === undefined) {
        skipCommand(
          this,
          call,
          new Undecided(`${call.node.name}() may be defined by code that could not be evaluated`),
        );
      } else {
        call.execute(this.cmake);
      }
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      visit.isPlain = false;
      this.moveTo(visit);
      this.cmake.call = call;
      this.paths.rollBack({ time: visit.start, guard: visit.guard, parked });
      const { splitting } = this;
      this.splitting = visit;
      runUndecidedCommand(this, call);
      this.splitting = splitting;
      // An error on some of the paths that it was split into has only ruled those out.
      visit.failed &&= this.cmake.flow !== Flow.Next;
    }
    if (visit.failed && this.stopping !== visit) {
      skipCommand(this, call, new Undecided(`this ${call.node.name}() fails with an error`));
    }
    if (this.journal.now > visit.start) this.checkLatestValue();
    this.leave(visit);
  }

  enter(call: Call, iteration = 0): RecordedVisit {
    const { cmake } = this;
    if (this.count >= this.checkpoints.due) this.checkpoints.offer(call);
    if (--this.budget.untilCheck <= 0) this.budget.check();
    const conditional = this.stoppedAt !== undefined || this.paths.undecided;
    const guard = this.unknowns.assumptions.current;
    const { scope } = cmake.variables;
    const visit = new RecordedVisit(
      call,
      cmake.frame,
      scope,
      cmake.policies.top.states,
      this.visit,
      this.journal.now,
      guard,
      conditional,
      iteration,
      this.count++,
    );
    if (call.file !== this.lastFile) this.switchFile(call.file);
    this.lastFileVisits.push(visit);
    this.moveTo(visit);
    return visit;
  }

  leave(visit: RecordedVisit): void {
    visit.end = this.journal.now;
    this.moveTo(visit.parent);
    if (this.cmake.flow !== Flow.Next) this.goOnAfterError(visit);
  }

  decided(verdict: Verdict): void {
    if (typeof verdict !== 'boolean') this.visit!.undecidedBy = verdict.decision.cause;
    this.visit!.result = typeof verdict === 'boolean' ? verdict : 'undecided';
    this.visit!.tested = this.journal.now;
  }

  iterate(head: Call, body: readonly Statement[]): void {
    const visit = this.enter(head, ++this.visit!.iterations);
    const region = this.paths.parkedCount;
    runStatements(this.cmake, body);
    this.paths.closeRegion(region, Flow.Continue);
    this.leave(visit);
  }

  noteRemainder(remainder: Remainder): void {
    this.checkpoints.noteRemainder(remainder);
  }

  noteListFile(file: ListFile): void {
    this.checkpoints.noteListFile(file);
  }

  /** Call it between two commands on the only path. Returns what forgets all that happens from now on. */
  bookmark(): () => void {
    const { cmake, journal, visit, count, stoppedAt, stopping, hasRunUnknownCode } = this;
    const { assumptions } = this.unknowns;
    const { current: guard, count: decisions } = assumptions;
    const [time, lastingTime] = [journal.now, cmake.lasting.now];
    const backToInterpreter = cmake.bookmark();
    return () => {
      journal.rewind(time);
      cmake.lasting.rewind(lastingTime);
      backToInterpreter();
      assumptions.moveTo(guard);
      assumptions.count = decisions;
      this.paths.forgetOthers();
      Object.assign(this, { count, stoppedAt, stopping, hasRunUnknownCode });
      this.splitting = undefined;
      this.forgetLaterVisits();
      for (let open = visit; open; open = open.parent) open.reopen();
      this.moveTo(visit);
    };
  }

  private forgetLaterVisits(): void {
    const isKept = (visit: Visit): boolean => recorded(visit)!.order < this.count;
    this.lastFile = undefined;
    this.lastFileVisits = [];
    for (const [file, visits] of this.visits) {
      visits.length = lastIndexAtMost(visits, this.count - 1, ({ order }) => order) + 1;
      if (visits.length === 0) this.visits.delete(file);
    }
    for (let binding of this.cmake.variables.normal.slots)
      for (; binding; binding = binding.below) binding.keepReaders(isKept);
  }

  openRegion(): number {
    return this.paths.parkedCount;
  }

  closeRegion(region: number, flow: Flow): void {
    this.paths.closeRegion(region, flow);
  }

  noteProblem(problem: Problem): void {
    const { visit, paths } = this;
    if (visit) visit.isPlain = false;
    if (isError(problem.kind) && visit) {
      visit.failed = true;
      if (visit.call.node.lowerName === 'message' || this.cmake.frame.depth >= DEEP) this.stopping = visit;
      // Any other error in a branch may come of what the sandbox lacks, so it does not rule the branch out.
      paths.doomed ||= paths.undecided && (this.stopping === visit || this.splitting === visit);
    }
    if (!paths.undecided && !this.stoppedAt && this.problems.length < MOST_PROBLEMS)
      this.cmake.lasting.push(this.problems, { problem, visit });
  }

  noteLimit(reason: string): void {
    this.cmake.lasting.push(this.limits, { reason, visit: this.visit });
  }

  private moveTo(visit: RecordedVisit | undefined): void {
    this.visit = visit;
    this.cmake.variables.attribute(visit);
  }

  private switchFile(file: ListFile): void {
    let visits = this.visits.get(file);
    if (!visits) this.visits.set(file, (visits = []));
    this.lastFile = file;
    this.lastFileVisits = visits;
  }

  /**
   * A mistake in one command leaves the rest worth evaluating. `message(FATAL_ERROR)` is meant to stop: it ends an
   * undecided path, and on the certain one evaluation picks up at the file's next top-level command.
   */
  private goOnAfterError(visit: RecordedVisit): void {
    const { cmake } = this;
    if (cmake.flow === Flow.Failed || (cmake.flow === Flow.Stop && visit.failed && this.stopping !== visit)) {
      cmake.flow = Flow.Next;
    } else if (cmake.flow === Flow.Stop && !this.paths.undecided && cmake.exitCode === undefined) {
      const { frame, parent } = visit;
      if (parent?.frame === frame || frame.kind === 'function' || frame.kind === 'macro' || frame.depth >= SHALLOW)
        return;
      this.stoppedAt ??= this.stopping ?? visit;
      cmake.flow = Flow.Next;
    }
  }

  /** A value that doubles in a loop outgrows memory long before the next regular check. */
  private checkLatestValue(): void {
    const { changes, now } = this.journal;
    const latest = (changes[now - 3] as Store).peek(changes[now - 2]);
    const value = latest instanceof Binding ? latest.value : latest;
    if (typeof value === 'string' && value.length >= LONG_VALUE) this.budget.checkLongValue(value);
  }

  // Undecided blocks.

  undecidedIf(statement: IfStatement, clause: number): void {
    this.visit!.isPlain = false;
    runUndecidedIf(this, statement, clause);
  }

  undecidedForeach(statement: ForeachStatement): void {
    try {
      runUndecidedForeach(this, statement);
    } catch (error) {
      this.cmake.recover(error, statement.body.head);
    }
  }

  runWhile(statement: WhileStatement): void {
    runWhile(this, statement);
  }

  undecidedHead(head: Call, undecided: Undecided, body: readonly Statement[]): void {
    const cause = causeOf(undecided, this.visit);
    // A function or macro of unknown name is not called, but it may be any command.
    if (head.node.lowerName !== 'block') this.noteUnknownCode();
    else iterateAnyNumber(this, cause, () => runStatements(this.cmake, body));
  }

  // Values.

  known(raw: string): Raw {
    return this.unknowns.placeholders.resolve(raw);
  }

  isDefined(raw: string): boolean {
    return this.unknowns.placeholders.isDefined(raw);
  }

  rawValue(namespace: Namespace, id: number): Raw {
    const { cmake, unknowns } = this;
    const { normal, cached, environment, scope } = cmake.variables;
    const { now } = this.journal;
    if (namespace === 'environment') {
      const binding = environment.peek(id);
      return (
        unknowns.wildcards.apply(namespace, id, binding, scope, now) ??
        (binding ? undefined : cmake.environment.initial(id))
      );
    }
    const entry = cached.peek(id);
    if (entry !== undefined) cmake.cache.markUsed(id);
    if (namespace === 'cache') return unknowns.wildcards.apply(namespace, id, entry, scope, now);
    return unknowns.effectiveValue(id, normal.peek(id), entry, scope, now);
  }

  expansionOf(raw: string): string {
    return this.unknowns.placeholders.asText(raw);
  }

  expansionOfUnknownName(namespace: Namespace, name: string): string {
    const { cmake } = this;
    const idOf = (text: string): number =>
      namespace === 'environment' ? cmake.environment.idOf(text) : cmake.variableId(text);
    return this.unknowns.placeholders.asText(this.lift(() => this.rawValue(namespace, idOf(cmake.known(name)))));
  }

  splitArgument(raw: string, into: string[]): void {
    this.unknowns.lists.split(raw, into);
  }

  joinArguments(args: readonly string[]): Raw {
    return this.unknowns.lists.join(args);
  }

  appendArguments(list: Raw, args: readonly string[]): Raw {
    return this.unknowns.lists.append(list, args);
  }

  pass(args: readonly string[], named: number): Passed {
    return passArguments(this, args, named);
  }

  passedArguments(count: string): readonly string[] | undefined {
    return this.passed.get(count);
  }

  isLoose(argument: string): boolean {
    return this.unknowns.lists.isLoose(argument);
  }

  undivided(argument: string): string {
    return this.unknowns.lists.undivided(argument);
  }

  unknown(reason: string, shape?: UnknownShape): string {
    return this.unknowns.opaque(this.because(reason, shape), shape);
  }

  oneOf(reason: string, values: readonly Raw[], shape?: UnknownShape): string {
    const decision = this.unknowns.assumptions.newDecision(values.length, this.because(reason, shape));
    return this.unknowns.placeholders.choice(decision, values) ?? '';
  }

  lift(compute: () => Raw): Raw {
    return this.unknowns.lift(compute, this.visit);
  }

  mayHaveWritten(namespace: Namespace, pattern: string, value: string): void {
    writeWildcard(this, { namespace, pattern, cause: this.causeIn(value) });
  }

  ranUnknownCode(value: string): void {
    if (forgetAfterUnknownCode(this, this.causeIn(value))) this.noteUnknownCode();
  }

  private noteUnknownCode(): void {
    this.hasRunUnknownCode = true;
    this.cmake.lasting.push(this.unknownCode, this.visit);
  }

  private because(reason: string, shape?: UnknownShape): Cause {
    return causeOf(new Undecided(reason, shape), this.visit);
  }

  private causeIn(value: string): Cause {
    return (
      this.unknowns.placeholders.all(value)[0]?.cause ?? this.because('it may have been set under a computed name')
    );
  }
}

/** An error this far down the call stack is taken for endless recursion, which is not resumed until it is unwound. */
const DEEP = 200;
const SHALLOW = 50;

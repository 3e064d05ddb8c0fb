/**
 * A read-only view of an evaluation, to ask questions of. It is about one version of the files: the next change makes a
 * new view, so whatever is cached for a view never has to be cleared.
 *
 * Evaluation may have stopped early, for a question about one line. A view of that answers what cannot change any more,
 * and throws `StillEvaluating` for all else.
 */
import type { Binding, Scope } from '../interpreter/bindings';
import type { StepResults } from '../interpreter/external-step';
import type { Interpreter } from '../interpreter/interpreter';
import type { ListFile } from '../interpreter/list-file';
import { type PathStyle, pathStyle } from '../interpreter/path-style';
import { isInside, joinPath } from '../interpreter/paths';
import { commandsOf } from '../syntax/lookup';
import type { Namespace } from '../syntax/references';
import type { CommandNode } from '../syntax/tree';
import type { AbstractInterpreter } from './abstract-interpreter';
import type { Limit } from './budget';
import type { Configuration } from './configuration';
import type { ErrorRecovery, ReachedProblem } from './error-recovery';
import { FinalState } from './final-state';
import { History } from './history';
import type { LoadedFiles } from './loaded-files';
import { Moment } from './moment';
import type { Line, Progress } from './progress';
import { Searches } from './searches';
import type { Source } from './sources';
import type { CacheSources } from './start';
import type { Unknowns } from './unknowns';
import { type RecordedVisit, visitsTo } from './visit';

const WRITTEN_BY_CMAKE = /\/CMakeFiles\/|\/CMake\w+Compiler\.cmake$/;

/** The answer needs a part of the evaluation that has not run yet. */
export class StillEvaluating {}

/** How far evaluation came. With neither of these, it ran to its end. */
export interface Extent {
  /** The last step so far, if there is more to come. */
  readonly stoppedAfter: RecordedVisit | undefined;
  /** The limit at which it ended. */
  readonly cutShort: Limit | undefined;
}

/** The parts of the evaluator that a view reads. */
export interface EvaluationRecord {
  readonly cmake: Interpreter;
  readonly analyst: AbstractInterpreter;
  readonly errors: ErrorRecovery;
  readonly files: LoadedFiles;
  readonly results: StepResults | undefined;
  readonly sources: CacheSources;
  readonly progress: readonly Progress[];
  isCurrent(): boolean;
}

/** The file that a project or script starts with. */
export function topFileOf({ kind, root }: Configuration): string {
  return kind === 'project' ? joinPath(root, 'CMakeLists.txt') : root;
}

export class Evaluation {
  readonly unknowns: Unknowns;
  readonly history: Readonly<Record<Namespace, History>>;
  /** The first error so far at which CMake certainly stops. */
  readonly stoppedAt: RecordedVisit | undefined;
  readonly pathStyle: PathStyle;
  /** CMAKE_SOURCE_DIR. */
  readonly topDirectory: string;
  /** The scope that cache entries belong to. */
  readonly cacheScope: Scope;
  readonly #record: EvaluationRecord;
  readonly #finalState: FinalState;
  readonly #visitsByFile = new Map<string, readonly RecordedVisit[]>();
  #checkpoint: (() => void) | undefined = undefined;

  constructor(
    readonly configuration: Configuration,
    /** Counts the views that its evaluator has given. */
    readonly version: number,
    readonly extent: Extent,
    record: EvaluationRecord,
  ) {
    const { cmake, analyst, errors } = (this.#record = record);
    this.unknowns = analyst.unknowns;
    this.stoppedAt = errors.stoppedAt.value;
    this.pathStyle = pathStyle(cmake.host);
    this.topDirectory = cmake.topDirectory.source;
    this.cacheScope = cmake.variables.globalScopes.cache;
    this.#finalState = new FinalState(
      cmake,
      this.unknowns,
      () => this.incompleteness(),
      () => this.#checkpoint?.(),
    );
    const historyOf = (namespace: Namespace): History => new History(cmake, namespace, () => this.requireEnd());
    this.history = {
      variable: historyOf('variable'),
      cache: historyOf('cache'),
      environment: historyOf('environment'),
    };
  }

  /**
   * `checkpoint` is called before each question about visits or moments, and throughout the generate step. It may throw
   * to end the feature that asks. So a feature must not store a result in a cache before that result is complete.
   */
  watchQuestions(checkpoint: () => void): void {
    this.#checkpoint = checkpoint;
  }

  /** False if it stopped early, and has more to run. */
  get isFinished(): boolean {
    return this.extent.stoppedAfter === undefined;
  }

  /** Whether the line has had its last run. */
  hasPassed(line: Line): boolean {
    const { stoppedAfter } = this.extent;
    if (!stoppedAfter) return true;
    return this.#record.progress.find((each) => each.covers(line))?.hasPassed(line.node, stoppedAfter) === true;
  }

  /** Set if evaluation ended at a limit, and not at the end. */
  get cutShort(): Limit | undefined {
    return this.extent.cutShort;
  }

  /** The limits that were reached so far. */
  get limits(): readonly Limit[] {
    const { cutShort } = this.extent;
    return [...this.#record.analyst.limits, ...(cutShort ? [cutShort] : [])];
  }

  /** What it has taken from runs so far, and whether it missed anything. Undefined where runs do not apply. */
  get results(): Pick<StepResults, 'recalled' | 'hasMissed'> | undefined {
    return this.#record.results;
  }

  // The end of the evaluation.

  get final(): FinalState {
    this.requireEnd();
    return this.#finalState;
  }

  get searches(): Searches {
    this.requireEnd();
    return new Searches(this.#record.cmake);
  }

  get problems(): readonly ReachedProblem[] {
    this.requireEnd();
    return this.#record.errors.problems.all();
  }

  /** Whether code ran that could not be read, so that a missing command, target or variable proves nothing. */
  get hasRunUnknownCode(): boolean {
    this.requireEnd();
    return this.#record.analyst.hasRunUnknownCode;
  }

  /** The commands that ran such code, or would have but for an error, in order. */
  get unknownCode(): ReadonlyArray<RecordedVisit | undefined> {
    this.requireEnd();
    return this.#record.analyst.unknownCode.all();
  }

  /** When all has run. Undefined if nothing did. */
  end(): Moment | undefined {
    const last = this.visitsIn(topFileOf(this.configuration)).findLast(({ parent }) => parent === undefined);
    return last && new Moment(this, last, Infinity);
  }

  // Files. Paths are in bytes.

  /** The list files that ran, in the order of their first run. */
  listFiles(): ListFile[] {
    this.requireEnd();
    return this.#record.files.all();
  }

  listFile(path: string): ListFile | undefined {
    const file = this.#record.files.find(path);
    if (!file) this.requireEnd();
    return file;
  }

  /** Whether the file is a standard module, or one that CMake writes about the system and its compilers. */
  isCMakesOwn(path: string): boolean {
    return isInside(path, this.configuration.installation.root) || WRITTEN_BY_CMAKE.test(path);
  }

  // Visits and moments.

  /** Everything that ran in a file, in order, with the iterations of its loops. */
  visitsIn(path: string): readonly RecordedVisit[] {
    this.requireEnd();
    let visits = this.#visitsByFile.get(path);
    if (visits) return visits;
    const { files, cmake } = this.#record;
    const file = files.find(path);
    visits = (file ? commandsOf(file.tree) : [])
      .flatMap((node) => visitsTo(cmake.compiler.findCall(node)))
      .sort((a, b) => a.start - b.start);
    this.#visitsByFile.set(path, visits);
    return visits;
  }

  /** Each time that a command ran, in order. The head of a loop counts when it reads its arguments. */
  visitsOf(path: string, node: CommandNode): RecordedVisit[] {
    return this.allVisitsOf(path, node).filter(({ iteration }) => iteration === 0);
  }

  /** Each iteration of the loop that `node` heads. */
  iterationsOf(path: string, node: CommandNode): RecordedVisit[] {
    return this.allVisitsOf(path, node).filter(({ iteration }) => iteration > 0);
  }

  before(visit: RecordedVisit): Moment {
    this.#checkpoint?.();
    return new Moment(this, visit, visit.start);
  }

  /** For the head of a block, that is after the whole block. */
  after(visit: RecordedVisit): Moment {
    this.#checkpoint?.();
    if (visit.end < 0) this.requireEnd();
    return new Moment(this, visit, visit.end < 0 ? Infinity : visit.end);
  }

  // The cache and the environment.

  /** For a cache entry's binding without an origin. */
  initialSource(name: string, binding: Binding): Source {
    const isFrom = ([, time]: CacheSources[number]): boolean => this.history.cache.bindingAt(name, time) === binding;
    return this.#record.sources.find(isFrom)?.[0] ?? 'CMake';
  }

  /** It may hold placeholders. */
  cacheTypeAt(name: string, time: number): string | undefined {
    return this.#record.cmake.cache.rawTypeAt(name, time);
  }

  /** The name under which a variable is kept. The environment of Windows ignores letter case. */
  keyOf(namespace: Namespace, name: string): string {
    return namespace === 'environment' ? this.#record.cmake.environment.variable(name).name : name;
  }

  /** What the environment had before any command changed it. */
  initialEnvironment(name: string): string | undefined {
    const { environment } = this.#record.cmake;
    return environment.initial(environment.variable(name));
  }

  private incompleteness(): string | undefined {
    if (this.cutShort) return this.cutShort.reason;
    if (!this.hasRunUnknownCode) return undefined;
    const call = this.unknownCode.find((visit) => visit !== undefined)?.call;
    return `${call ? `${call.node.name}() at ${call.file.path}:${call.line}` : 'the project'} runs code that could not be read`;
  }

  private allVisitsOf(path: string, node: CommandNode): RecordedVisit[] {
    this.requireCurrent();
    this.#checkpoint?.();
    const { files, cmake } = this.#record;
    const file = this.isFinished ? undefined : files.find(path);
    if (!file || !this.hasPassed({ tree: file.tree, node })) this.requireEnd();
    const call = cmake.compiler.findCall(node);
    return visitsTo(call).filter((visit) => visit.call === call);
  }

  private requireEnd(): void {
    this.requireCurrent();
    if (!this.isFinished) throw new StillEvaluating();
  }

  private requireCurrent(): void {
    if (!this.#record.isCurrent()) throw new Error(`version ${this.version} of an evaluation was used after an edit`);
  }
}

/**
 * Evaluates one project or script in the sandbox, and keeps that evaluation up to date. Each run of the interpreter is
 * a *pass*. A pass replays what the undo log still has, and goes on from there: to the end, or until a line that
 * somebody is asking about has had its last run.
 */
import { ResultsInUse, type ResultsUser, type StepResults } from '../interpreter/external-step';
import { HostError } from '../interpreter/host';
import { Interpreter } from '../interpreter/interpreter';
import type { ListFileCache } from '../interpreter/list-file';
import { UndoLog } from '../interpreter/undo-log';
import { Undecided } from '../interpreter/unknown';
import { type Toolchain, useToolchain } from '../project/toolchain';
import { structureOf } from '../syntax/blocks';
import { AbstractInterpreter } from './abstract-interpreter';
import { Budget, type Limit, LimitReached } from './budget';
import type { Configuration } from './configuration';
import { firstAffectedTime, replacementsIn } from './edits';
import { ErrorRecovery } from './error-recovery';
import { Evaluation, type Extent, topFileOf } from './evaluation';
import { type FileEdit, LoadedFiles } from './loaded-files';
import { LoopSummaries } from './loop-summaries';
import { ObservedToolchain } from './observed-toolchain';
import { Forecasts, type Line } from './progress';
import { type CurrentPath, Recorder } from './recorder';
import { revise } from './revise';
import { type CacheSources, commandsFor, fillCache, runRoot } from './start';
import type { Sandbox, Surroundings } from './surroundings';
import type { RecordedVisit } from './visit';

const NO_PROBE: Toolchain = {
  probe: () => ({ reason: "the build folder's CMake is run only in a trusted workspace" }),
};

/** Each pause costs a replay, so somebody who asks about line after line gets the whole evaluation. */
const MOST_PAUSES = 3;

/** A pass goes on for this many steps after its line, so that a short file is simply finished. */
const STEPS_BEFORE_PAUSE = 16;

/** Ends a pass whose line has had its last run. */
class Paused {}

/** `text` is typing in files that exist before and after. */
export type Change = 'text' | 'anything';

export class Evaluator {
  private readonly cmake: Interpreter;
  private readonly sandbox: Sandbox;
  private readonly analyst: AbstractInterpreter;
  private readonly errors: ErrorRecovery;
  private readonly files: LoadedFiles;
  private readonly toolchain: ObservedToolchain;
  private readonly results: StepResults | undefined;
  private readonly summaries: LoopSummaries;
  private readonly forecasts: Forecasts;
  /** The time at which each pass starts. */
  private readonly origin: number;
  /** The changes up to this time are the evaluation's own. Answering questions adds others after them. */
  private evaluatedUntil: number;
  private sources: CacheSources = [];
  /** Undefined after a change that calls for another pass. */
  private latest: Evaluation | undefined = undefined;
  private change: Change | undefined = undefined;
  private pausesLeft = MOST_PAUSES;
  private versions = 0;
  /** Of the latest pass. */
  private budget: Budget | undefined = undefined;

  constructor(
    readonly configuration: Configuration,
    private readonly surroundings: Surroundings,
    listFiles: ListFileCache,
  ) {
    const { kind, root, buildDirectory, installation, environment, settings } = configuration;
    this.sandbox = surroundings.sandbox(buildDirectory, environment);
    const cmake = (this.cmake = new Interpreter({
      mode: kind,
      host: this.sandbox,
      observer: { message: (message) => message.type === 'problem' && this.errors.noteProblem(message) },
      commands: commandsFor(configuration),
      installation,
      sourceDirectory: kind === 'script' ? buildDirectory : root,
      binaryDirectory: buildDirectory,
      log: new UndoLog(true),
      analyst: (interpreter) => new AbstractInterpreter(interpreter),
      loadFile: (path) => this.files.load(path),
    }));
    this.analyst = cmake.analyst as AbstractInterpreter;
    this.errors = new ErrorRecovery(cmake, this.analyst);
    this.summaries = new LoopSummaries(cmake, (reason) => this.analyst.noteLimit(reason));
    this.files = new LoadedFiles(cmake, this.sandbox, listFiles);
    this.forecasts = new Forecasts(cmake.compiler, () => listFiles.find(topFileOf(configuration)));
    this.sandbox.attach(cmake);
    const toolchain = configuration.mayRunInstallation ? surroundings.toolchain(settings, installation) : NO_PROBE;
    this.toolchain = new ObservedToolchain(cmake, {
      probe: (request) => {
        const facts = toolchain.probe(request);
        // A probe has a time limit of its own. On Windows it can take longer than an evaluation may.
        this.budget?.replaceWatchdog(surroundings.watchdog(root));
        return facts;
      },
    });
    useToolchain(cmake, this.toolchain);
    const user: ResultsUser = {
      cmake,
      listFiles: () => this.files.all().map(({ path }) => path),
      hasWaited: () => this.budget?.replaceWatchdog(surroundings.watchdog(root)),
    };
    // A run happens on this machine, and says nothing of another.
    this.results = configuration.otherMachine ? undefined : surroundings.results(user, configuration);
    cmake.state(ResultsInUse).set(this.results);
    this.origin = this.evaluatedUntil = cmake.log.now;
  }

  /** Says that files may have changed. What that means is worked out when the next question comes. */
  noteChange(change: Change): void {
    if (this.change !== 'anything') this.change = change;
  }

  /** Whether this is the evaluator that gave the evaluation, and nothing has outdated it since. */
  gave(evaluation: Evaluation): boolean {
    return evaluation === this.latest;
  }

  /**
   * The evaluation of the files as they are now. Given a line, it may be one that has only come past that line. Earlier
   * ones are outdated by it. Whatever the watchdog throws comes out of here, and the work so far is kept.
   */
  evaluation(line?: Line): Evaluation {
    if (this.change) this.takeChanges();
    const { latest } = this;
    if (latest && (latest.isFinished || (line && latest.hasPassed(line)))) return latest;
    return this.pass(this.pausesLeft > 0 ? line : undefined);
  }

  // Changes.

  private takeChanges(): void {
    const { cmake, latest } = this;
    const isTextOnly = this.change === 'text';
    this.change = undefined;
    const outdatedResult = this.results?.firstOutdated(isTextOnly) ?? Infinity;
    const outdatedFile = Math.min(this.sandbox.firstOutdatedRead(isTextOnly), outdatedResult);
    const edits = this.files.takeEdits();
    const firstEdited = edits.reduce((earliest, edit) => Math.min(earliest, this.firstAffectedBy(edit)), Infinity);
    const outdatedProbe = isTextOnly ? Infinity : this.toolchain.firstOutdated(Math.min(outdatedFile, firstEdited));
    const outdatedRead = Math.min(outdatedFile, outdatedProbe);
    if (edits.length === 0 && outdatedRead === Infinity) return;
    cmake.log.rewind(this.evaluatedUntil);
    this.pausesLeft = MOST_PAUSES;
    const itemsBefore = (file: FileEdit['file']): FileEdit['before'] =>
      edits.find((edit) => edit.file === file)?.before ?? this.files.itemsOf(file);
    this.forecasts.update(edits, outdatedRead < Infinity, latest?.isFinished ? itemsBefore : undefined);

    const outside = Math.min(outdatedRead, this.firstMovedLine());
    const affected = Math.min(firstEdited, outside);
    if (latest && (affected === Infinity || (outside === Infinity && this.revised(edits, latest)))) {
      this.publish(latest.extent);
    } else {
      this.evaluatedUntil = Math.min(this.evaluatedUntil, affected);
      this.latest = undefined;
      cmake.log.rewind(this.evaluatedUntil);
    }
  }

  private firstAffectedBy({ file, before, time }: FileEdit): number {
    return before ? firstAffectedTime(this.cmake.compiler, before, structureOf(file.tree).items, time) : time;
  }

  /** The time at which the line of a command was first used that has since moved to another. */
  private firstMovedLine(): number {
    const { linesRead } = this.cmake;
    const moved = linesRead.entries().find(([node, line]) => node.line !== line);
    return moved ? linesRead.lastChangeOf(moved[0]) : Infinity;
  }

  private revised(edits: readonly FileEdit[], { extent }: Evaluation): boolean {
    if (extent.cutShort || this.analyst.limits.length > 0) return false;
    const replacements = edits.map(
      ({ file, before }) => before && replacementsIn(before, structureOf(file.tree).items),
    );
    return (
      replacements.every((each) => each !== undefined) && revise(this.cmake, this.analyst.unknowns, replacements.flat())
    );
  }

  // Passes.

  private pass(line: Line | undefined): Evaluation {
    const { cmake, configuration } = this;
    const progress = line && this.forecasts.progress().find((each) => each.covers(line));
    let stepsLeft = STEPS_BEFORE_PAUSE;
    const pauseIfPassed = (ended: RecordedVisit): void => {
      if (progress!.hasPassed(line!.node, ended) && stepsLeft-- === 0) throw new Paused();
    };
    this.latest = undefined;
    this.budget = new Budget(this.surroundings.watchdog(configuration.root));
    const recorder = new Recorder(cmake, this.currentPath(), this.budget, this.summaries, progress && pauseIfPassed);
    this.startReplay(recorder);
    try {
      this.sources = cmake.log.make(() => fillCache(cmake, configuration));
      runRoot(this.analyst, configuration);
      return this.endPass({ stoppedAfter: undefined, cutShort: undefined });
    } catch (error) {
      if (isFailure(error)) {
        // What CMake does by itself after the last command may need an unknown value, and no answer depends on that.
        const isHarmless = error instanceof Undecided && recorder.steps > 0;
        const cutShort: Limit = { reason: reasonFor(error), visit: recorder.ended ?? this.analyst.visit };
        return this.endPass({ stoppedAfter: undefined, cutShort: isHarmless ? undefined : cutShort });
      }
      // Leaving the open commands has changed state, as if they had ended.
      const stoppedAfter = recorder.ended!;
      cmake.log.rewind(stoppedAfter.end);
      const evaluation = this.endPass({ stoppedAfter, cutShort: undefined });
      if (!(error instanceof Paused)) throw error;
      this.pausesLeft--;
      return evaluation;
    }
  }

  private startReplay(recorder: Recorder): void {
    const { cmake } = this;
    cmake.log.rewind(this.evaluatedUntil);
    cmake.log.undoUntil(this.origin);
    cmake.restart();
    this.analyst.restart();
    this.summaries.restart();
    cmake.setHook(recorder, true);
    cmake.setHook(this.errors, true);
    cmake.variables.isEvaluating = true;
  }

  private endPass(extent: Extent): Evaluation {
    const { log, variables } = this.cmake;
    log.endReplay();
    this.evaluatedUntil = log.now;
    variables.isEvaluating = false;
    variables.visit = undefined;
    return this.publish(extent);
  }

  private publish(extent: Extent): Evaluation {
    const { cmake, analyst, errors, files, sources } = this;
    const progress = extent.stoppedAfter ? this.forecasts.progress() : [];
    const isCurrent = (): boolean => this.latest === evaluation;
    const record = { cmake, analyst, errors, files, results: this.results, sources, progress, isCurrent };
    const evaluation: Evaluation = new Evaluation(this.configuration, ++this.versions, extent, record);
    return (this.latest = evaluation);
  }

  private currentPath(): CurrentPath {
    const { analyst, errors } = this;
    const { assumptions } = analyst.unknowns;
    return {
      guard: () => assumptions.current,
      isConditional: () => errors.stoppedAt.value !== undefined || analyst.paths.undecided,
      follow: () => assumptions.apply(assumptions.current),
    };
  }
}

/** Anything else that is thrown comes from the watchdog, or is a pause. Both happen just after a step has ended. */
function isFailure(error: unknown): error is LimitReached | Undecided | Error {
  return error instanceof LimitReached || error instanceof Undecided || error instanceof Error;
}

function reasonFor(error: LimitReached | Undecided | Error): string {
  if (error instanceof RangeError) return `evaluation exceeds a limit: ${error.message}`;
  if (error instanceof HostError) return `a file cannot be used: ${error.message}`;
  return error instanceof Error ? `CMake Lens has a fault: ${error.message}` : error.reason;
}

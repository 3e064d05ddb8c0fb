/**
 * The stored results as one evaluation uses them. Each look-up goes into the undo log, so that after a run the
 * evaluation can be kept up to the first step whose result is now another.
 */
import type { ExternalStep, RecalledStep, ResultsUser, StepResults } from '../../interpreter/external-step';
import { attempt, HostError } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { directoryOf } from '../../interpreter/paths';
import { Recorded, RecordedList, RecordedMap } from '../../interpreter/recorded';
import { Table } from '../../interpreter/tables';
import { hasUnknown, Undecided } from '../../interpreter/unknown';
import type { Questions } from './questions';
import { type FileChange, fingerprintOf, keyOf, type ProjectFolders, type StepRecord, type StepResult } from './record';
import type { ResultStore } from './store';

export interface ResultSource {
  readonly store: ResultStore;
  readonly folders: ProjectFolders;
  /** Undefined where analysis may start no program by itself. */
  readonly questions?: Questions;
}

/** The key under which an evaluation notes that the store had nothing at all. */
const ANY_KEY = '';

/** Undefined where the action needs something that analysis does not know. The step then stays unknown as a whole. */
function unlessUndecided<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Undecided || error instanceof HostError) return undefined;
    throw error;
  }
}

export class Recall implements StepResults {
  private readonly cmake: Interpreter;
  private readonly hits: RecordedList<RecalledStep>;
  private readonly missed: Recorded<boolean>;
  /** For each key, which version of its record was found when it was first looked up. */
  private readonly versions: RecordedMap<string, string>;
  /** The steps whose question was not asked, each with the unsaved file that is the reason. */
  private readonly waiting: RecordedMap<string, string>;
  /** How often each step has come up on the current path. */
  private readonly counts: Table;

  constructor(
    private readonly user: ResultsUser,
    private readonly source: ResultSource,
  ) {
    const cmake = (this.cmake = user.cmake);
    this.hits = new RecordedList(cmake);
    this.missed = new Recorded(cmake, false);
    this.versions = new RecordedMap(cmake);
    this.waiting = new RecordedMap(cmake);
    this.counts = new Table(cmake);
  }

  get recalled(): RecalledStep[] {
    return this.hits.all();
  }

  get hasMissed(): boolean {
    return this.missed.value;
  }

  firstOutdated(onlyTextChanged: boolean): number {
    const { versions, waiting, source } = this;
    const saved = waiting.entries().find(([, file]) => !source.questions!.isUnsaved(file));
    const changed = onlyTextChanged ? undefined : versions.entries().find(([key, was]) => this.versionOf(key) !== was);
    return Math.min(
      saved ? waiting.lastChangeOf(saved[0]) : Infinity,
      changed ? versions.lastChangeOf(changed[0]) : Infinity,
    );
  }

  outcomeOf(step: ExternalStep): unknown {
    const found = unlessUndecided(() => this.find(step));
    if (!found) return void this.missed.set(true);
    const { record, result } = found;
    for (const change of result.files) this.apply(change, step);
    const { source, time } = record;
    const files = result.files.map(({ path }) => path);
    this.hits.push({ kind: step.kind, visit: this.cmake.variables.visit, source, time, files });
    return result.outcome;
  }

  private versionOf(key: string): string {
    const { store } = this.source;
    return key === ANY_KEY ? String(store.isEmpty) : (store.find(key)?.checksum ?? '');
  }

  private note(key: string): void {
    if (!this.versions.has(key)) this.versions.set(key, this.versionOf(key));
  }

  private find(step: ExternalStep): { record: StepRecord; result: StepResult } | undefined {
    const { store, questions } = this.source;
    // Without any results, nothing is spent on the key.
    if (store.isEmpty && !questions?.questionIn(this.cmake, step)) return void this.note(ANY_KEY);
    const key = keyOf(step);
    const count = this.counts.peek(key) ?? '0';
    let found = this.usable(key, count);
    const question = found ? undefined : questions?.questionIn(this.cmake, step);
    if (question) {
      const unsaved = this.waiting.get(key) ?? this.user.listFiles().find((file) => questions!.isUnsaved(file));
      if (unsaved === undefined) questions!.ask(this.cmake, key, question);
      else if (!this.waiting.has(key)) this.waiting.set(key, unsaved);
      if (unsaved === undefined) this.user.hasWaited();
      found = this.usable(key, count);
    }
    this.note(key);
    if (found && found.record.results.length > 1) this.counts.put(key, String(Number(count) + 1));
    return found;
  }

  private usable(key: string, count: string): ReturnType<Recall['find']> {
    const { store, folders, questions } = this.source;
    const record = store.find(key)?.record;
    if (!record || (record.source === 'question' && !questions?.isRecent(record))) return undefined;
    const { results } = record;
    const result = results.length === 1 ? results[0] : hasUnknown(count) ? undefined : results.at(Number(count));
    const holds = ([path, ...fingerprints]: StepResult['dependencies'][number]): boolean =>
      fingerprints.includes(unlessUndecided(() => fingerprintOf(this.cmake.host, path, folders)) ?? '');
    return result?.dependencies.every(holds) ? { record, result } : undefined;
  }

  private apply(change: FileChange, { replacesFolders }: ExternalStep): void {
    const { host } = this.cmake;
    const { path } = change;
    const unknown = (): string => this.cmake.analyst!.unknown('it comes from files of a run that were not kept');
    const applied = unlessUndecided(() => {
      if (change.kind === 'unlisted') {
        host.mayHaveCreated?.(path, unknown(), 'no modules');
        host.mayHaveChanged?.(path, unknown(), 'data');
      } else if (change.kind === 'removed') host.remove(path, true);
      else if (change.kind === 'directory') {
        if (replacesFolders) host.remove(path, true);
        host.makeDirectory(path);
      } else {
        host.makeDirectory(directoryOf(path));
        attempt(() => host.remove(path));
        if (change.kind === 'link') host.createLink(change.target, path, 'symbolic');
        if (change.kind === 'file') host.writeFile(path, change.content ?? unknown());
        if (change.kind === 'file') host.setPermissions(path, change.mode);
      }
      return true;
    });
    if (!applied) host.mayHaveCreated?.(path, unknown());
  }
}

/** Records the external steps of one run, as if they had run in the build folder. Paths are in bytes. */
import { isDeepStrictEqual } from 'node:util';
import type { ExternalStep } from '../../interpreter/external-step';
import { attempt, HostError } from '../../interpreter/host';
import { fileNameOf, isInside } from '../../interpreter/paths';
import * as disk from '../disk';
import { RealHost } from '../real';
import { changesBetween, snapshotOf } from './file-changes';
import { type FileChange, fingerprintOf, keyOf, MISSING, type ProjectFolders, type StepResult } from './record';
import type { ResultStore } from './store';

function mapTexts(value: unknown, change: (text: string) => string): unknown {
  return JSON.parse(JSON.stringify(value), (_, each: unknown) => (typeof each === 'string' ? change(each) : each));
}

export class ResultRecorder {
  /** Programs read the disk, whatever an editor has not saved. */
  private readonly disk = new RealHost();
  private readonly time = Date.now();
  /** The results so far by key. Undefined stands for one that cannot be used. */
  private readonly results = new Map<string, Array<StepResult | undefined>>();
  /** Each way to write the scratch folder, with the same way to write the build folder. */
  private readonly spellings: ReadonlyArray<readonly [string, string]>;
  /** The folders that have been found to hold too much. They are not gone through again. */
  private readonly tooFull = new Set<string>();
  private readonly ownFolders: ProjectFolders;

  constructor(
    private readonly store: ResultStore,
    private readonly folders: ProjectFolders,
    /** The folder that the run uses in place of the build folder. A script has none. */
    private readonly scratch: string | undefined,
  ) {
    const { source, build } = folders;
    const forward: Array<[string, string]> = scratch === undefined ? [] : [[scratch, build]];
    if (scratch !== undefined && disk.realPath(scratch) !== scratch)
      forward.unshift([disk.realPath(scratch), disk.realPath(build)]);
    const backward = (path: string): string => path.replaceAll('/', '\\');
    const native = disk.platform === 'win32' ? forward : [];
    this.spellings = [...forward, ...native.map(([from, to]) => [backward(from), backward(to)] as const)];
    this.ownFolders = { source, build: scratch ?? build };
  }

  record<Outcome>(step: ExternalStep, perform: () => Outcome): Outcome {
    const key = keyOf(step, this.mapped);
    const watched = this.watchedFor(step);
    const skipped = this.scratch !== undefined && this.folders.build !== this.folders.source;
    const snapshot = (): ReturnType<typeof snapshotOf> =>
      snapshotOf(watched, this.tooFull, skipped ? this.folders.build : undefined);
    const read = attempt(() => [...new Set(step.reads())].map((path) => [path, this.fingerprint(path)] as const));
    const before = snapshot();
    for (const top of before.unlisted) this.tooFull.add(top);
    const outcome = perform();
    const files = changesBetween(before, snapshot());
    const result = read instanceof HostError ? undefined : this.resultOf(read, outcome, files);
    this.add(key, result);
    return outcome;
  }

  private readonly mapped = (text: string): string =>
    this.spellings.reduce((mapped, [from, to]) => mapped.replaceAll(from, () => to), text);

  private fingerprint(path: string): string {
    const isInBuild = isInside(path, this.folders.build) && !isInside(this.folders.source, this.folders.build);
    return fingerprintOf(this.disk, path, isInBuild ? this.folders : this.ownFolders, this.mapped);
  }

  /** A folder of the system that a program is given, such as `/usr`, would take long to go through. */
  private watchedFor(step: ExternalStep): string[] {
    const { source, build } = this.ownFolders;
    return [...new Set(step.writes())].filter(
      (path) => isInside(path, source) || isInside(path, build) || !isInside(source, path),
    );
  }

  private resultOf(
    read: ReadonlyArray<readonly [string, string]>,
    outcome: unknown,
    changes: readonly FileChange[],
  ): StepResult | undefined {
    const changed = new Set(changes.map(({ path }) => path));
    const dependencies = read.flatMap(([path, before]): StepResult['dependencies'] => {
      if (before === MISSING && changed.has(path)) return [];
      // Outside the scratch folder, analysis finds the disk as the step left it.
      const stays = this.scratch === undefined || !isInside(path, this.scratch);
      const after = stays ? attempt(() => this.fingerprint(path)) : before;
      return [[this.mapped(path), before, ...(typeof after === 'string' && after !== before ? [after] : [])]];
    });
    const files = changes.map((change) => this.mappedChange(change));
    const mappedOutcome = mapTexts(outcome, this.mapped);
    return this.namesScratch(JSON.stringify(mappedOutcome))
      ? undefined
      : { dependencies, outcome: mappedOutcome, files };
  }

  private mappedChange(change: FileChange): FileChange {
    const path = this.mapped(change.path);
    if (change.kind === 'link') return { ...change, path, target: this.mapped(change.target) };
    if (change.kind !== 'file' || change.content === undefined) return { ...change, path };
    // A path of another length would break a binary file, so that keeps the scratch folder's.
    if (change.content.includes('\0')) return { ...change, path };
    const content = this.mapped(change.content);
    return { ...change, path, content: this.namesScratch(content) ? undefined : content };
  }

  /** Whether a mapped text still has the scratch folder's name, as a relative path to that would. */
  private namesScratch(text: string): boolean {
    return this.scratch !== undefined && text.includes(fileNameOf(this.scratch));
  }

  /** The record is written at once, so that a run that is stopped keeps what it has found. */
  private add(key: string, result: StepResult | undefined): void {
    const all = [...(this.results.get(key) ?? []), result];
    this.results.set(key, all);
    const results = all.filter((each) => each !== undefined);
    if (results.length < all.length) return this.store.put(key, undefined);
    const isRepeated = results.every((each) => isDeepStrictEqual(each, result));
    if (isRepeated && all.length > 1) return;
    this.store.put(key, { source: 'run', time: this.time, results });
  }
}

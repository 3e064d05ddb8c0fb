/**
 * Tells whether an evaluation that is under way has passed the last run of a line, so that a question about the line
 * need not wait for the rest.
 *
 * A line belongs to a *body*: the function or macro around it, or else its file. Within one run of the body, the
 * syntax shows when control cannot come back to the line. How often the body runs is known only from the last evaluation
 * that came to its end. That count is trusted for as long as every edit since then lies in this same body, because code
 * has little say in how often it is itself called.
 */
import type { Compiler } from '../interpreter/compiler';
import type { Frame } from '../interpreter/frames';
import type { ListFile } from '../interpreter/list-file';
import { type Block, headOf, type Item, structureOf } from '../syntax/blocks';
import type { CommandNode, Tree } from '../syntax/tree';
import type { FileEdit } from './loaded-files';
import { enclosingBlocks } from './reachability';
import { type RecordedVisit, visitsTo } from './visit';

/** A line that somebody is asking about. */
export interface Line {
  readonly tree: Tree;
  readonly node: CommandNode;
}

/** A body, and how often it is expected to run. */
interface Forecast {
  readonly file: ListFile;
  /** The head of a function or macro. Undefined for the file's own commands. */
  readonly definition: CommandNode | undefined;
  readonly runs: number;
}

/** Analysis may run the body of these more than once. */
const REPEATING = new Set(['foreach', 'while', 'block']);

function isDefinition({ kind }: Block): boolean {
  return kind === 'function' || kind === 'macro';
}

/** The innermost function or macro that holds all that differs between two versions of some items. */
function editedDefinition(before: readonly Item[], now: readonly Item[]): Block | undefined {
  const hasSameHeads = (a: readonly Item[], b: readonly Item[]): boolean =>
    a.length === b.length && a.every((item, index) => headOf(item) === headOf(b[index]));
  const hasSameClauses = (a: Block, b: Block): boolean =>
    a.clauses.length === b.clauses.length && a.clauses.every(({ head }, index) => head === b.clauses[index].head);
  const edited: Array<Block | undefined> = [];
  const compare = (old: readonly Item[], current: readonly Item[], around: Block | undefined): void => {
    if (!hasSameHeads(old, current)) return void edited.push(around);
    old.forEach((item, index) => {
      const other = current[index] as Block;
      if (item.kind === 'command') return;
      if (!hasSameClauses(item, other)) return void edited.push(around);
      item.clauses.forEach(({ body }, at) => compare(body, other.clauses[at].body, isDefinition(item) ? item : around));
    });
  };
  compare(before, now, undefined);
  return edited.every((block) => block === edited[0]) ? edited[0] : undefined;
}

/** Each run of a body is one frame in which its first command ran. */
function runsOf(compiler: Compiler, [first]: readonly Item[]): Frame[] {
  const visits = first ? visitsTo(compiler.findCall(headOf(first))) : [];
  return [...new Set(visits.filter(({ call }) => call.node === headOf(first)).map(({ frame }) => frame))];
}

/** The bodies whose lines can be answered early: the one in which the user is typing, and the top file. */
export class Forecasts {
  private edited: Forecast | undefined = undefined;
  private topRuns = 1;

  constructor(
    private readonly compiler: Compiler,
    private readonly topFile: () => ListFile | undefined,
  ) {}

  /**
   * Call it for each change, while the undo log still has the runs from before. `itemsBefore` is given if that
   * evaluation had come to its end. `isMore` says that something else than list files has changed too.
   */
  update(
    edits: readonly FileEdit[],
    isMore: boolean,
    itemsBefore: ((file: ListFile) => readonly Item[] | undefined) | undefined,
  ): void {
    const { compiler } = this;
    const top = this.topFile();
    if (top && itemsBefore) this.topRuns = Math.max(1, runsOf(compiler, itemsBefore(top) ?? []).length);
    const [{ file, before } = { file: undefined, before: undefined }] = edits;
    if (isMore || edits.length !== 1 || !before) return void (this.edited = undefined);
    const block = editedDefinition(before, structureOf(file.tree).items);
    const definition = block && headOf(block);
    if (itemsBefore) {
      this.edited = { file, definition, runs: runsOf(compiler, block ? block.clauses[0].body : before).length };
    } else if (this.edited?.file !== file || this.edited.definition !== definition) {
      this.edited = undefined;
    }
  }

  /** They are about the files as they are now. */
  progress(): Progress[] {
    const file = this.topFile();
    const forecasts = [file && { file, definition: undefined, runs: this.topRuns }, this.edited];
    return forecasts.flatMap((forecast) => (forecast ? new Progress(this.compiler, forecast) : []));
  }
}

export class Progress {
  private readonly body: readonly Item[];
  private runs: Frame[] = [];
  /** The visit to the body's first command at which `runs` was last brought up to date. */
  private counted: unknown = undefined;

  constructor(
    private readonly compiler: Compiler,
    private readonly forecast: Forecast,
  ) {
    const { items, blocks } = structureOf(forecast.file.tree);
    const { definition } = forecast;
    this.body = definition ? (blocks.find((block) => headOf(block) === definition)?.clauses[0].body ?? []) : items;
  }

  /** Whether the line is one that `hasPassed` can tell about. */
  covers(line: Line): boolean {
    const { file, definition, runs } = this.forecast;
    if (line.tree !== file.tree || runs === 0 || this.body.length === 0) return false;
    const around = enclosingBlocks(line).findLast(({ block }) => isDefinition(block));
    return (around && headOf(around.block)) === definition;
  }

  /** Whether the command will not run again, now that the step `ended` has. It must be on a line that is covered. */
  hasPassed(node: CommandNode, ended: RecordedVisit): boolean {
    this.countRuns();
    const { runs } = this;
    if (runs.length < this.forecast.runs) return false;
    const last = runs.at(-1)!;
    let reached: CommandNode | undefined;
    for (let visit: RecordedVisit | undefined = ended; visit; visit = visit.parent) {
      const { frame, call } = visit;
      // In a recursion, the runs around the last one still have the line ahead of them.
      if (frame !== last && call.file === this.forecast.file && runs.includes(frame)) return false;
      if (frame !== last) continue;
      reached ??= call.node;
      const isOpen = visit !== ended || visit.iteration > 0;
      if (isOpen && REPEATING.has(call.node.lowerName) && call.node.start <= node.start) return false;
    }
    // Without a step of the last run among the open ones, that run is over.
    return reached === undefined || reached.start >= node.start;
  }

  private countRuns(): void {
    const first = headOf(this.body[0]);
    const call = this.compiler.findCall(first);
    const latest = call?.latestVisit.value;
    if (latest === this.counted) return;
    const previous = latest && call!.cmake.log.valueBeforeChangeAt(latest.start);
    if (latest === undefined || previous !== this.counted) this.runs = runsOf(this.compiler, this.body);
    else if (latest.call === call && latest.frame !== this.runs.at(-1) && !isNestedIn(this.runs.at(-1), latest.frame)) {
      this.runs.push(latest.frame);
    }
    this.counted = latest;
  }
}

/** A loop at the start of a body comes to its head again after the calls that it made. */
function isNestedIn(inner: Frame | undefined, outer: Frame): boolean {
  while (inner && inner.depth > outer.depth) inner = inner.caller;
  return inner === outer;
}

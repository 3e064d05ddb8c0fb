/**
 * Keeps the history of long loops within memory. Once the undo log is large, each stretch of a loop's iterations is
 * replaced by what it changed overall. Values stay exact, but the runs in that stretch can no longer be looked at.
 */
import { Binding, type Scope } from '../interpreter/bindings';
import type { Interpreter } from '../interpreter/interpreter';
import { Recorded } from '../interpreter/recorded';
import type { Cell } from '../interpreter/undo-log';
import { recorded, RecordedVisit } from './visit';

/** Until the undo log has this many changes, all of them are kept. A change takes about 100 bytes, with its objects. */
export const MOST_CHANGES_IN_FULL = 3_000_000;
/** How many changes a stretch collects. Its objects then die young, which costs the garbage collector nothing. */
const STRETCH = 4000;

export const SUMMARY_REASON = 'the loops here ran so long that only the results of their later iterations are kept';

type Change = readonly [cell: Cell<unknown>, value: unknown];

export class LoopSummaries {
  private readonly hasSummarized: Recorded<boolean>;
  /** For each loop that is open, the time at which its current stretch began. */
  private starts = new WeakMap<RecordedVisit, number>();

  constructor(
    private readonly cmake: Interpreter,
    private readonly noteLimit: (reason: string) => void,
  ) {
    this.hasSummarized = new Recorded(cmake, false);
  }

  /** Call it at the start of each pass. */
  restart(): void {
    this.starts = new WeakMap();
  }

  beforeIteration(loop: RecordedVisit): void {
    const { log } = this.cmake;
    // A loop over unknown values may return to a time between its iterations.
    if (log.now < MOST_CHANGES_IN_FULL || log.isReplaying || !loop.isRegular) return;
    const start = this.starts.get(loop);
    if (start !== undefined && log.now - start < STRETCH) return;
    const changes = start === undefined ? undefined : this.changesSince(start);
    if (changes) this.replace(start!, changes);
    this.starts.set(loop, log.now);
  }

  /**
   * What differs from the state at `start`. Undefined if the stretch has to stay: a line first ran in it, or it changed
   * more than variables and plain values. Such state may refer to its moments.
   */
  private changesSince(start: number): Change[] | undefined {
    const { log, variables } = this.cmake;
    const ofOpenScopes = new Set<Cell<unknown>>();
    for (let scope: Scope | undefined = variables.scope; scope; scope = scope.parent) ofOpenScopes.add(scope.bound);
    const changes: Change[] = [];
    for (let time = start; time < log.now; time++) {
      // Each cell is taken at its first change.
      if (log.changeBefore(time) >= start) continue;
      const cell = log.cellChangedAt(time);
      const { value } = cell;
      const before = log.valueBeforeChangeAt(time);
      if (value === before || log.isKeeper(cell)) continue;
      if (value instanceof RecordedVisit && cell === value.call.latestVisit) {
        if (before === undefined) return undefined;
      } else if (ofOpenScopes.has(cell) || (cell.joiner && (value instanceof Binding || typeof value !== 'object'))) {
        changes.push([cell, value]);
      } else if (!isListOfBound(value)) {
        return undefined;
      }
    }
    return changes;
  }

  private replace(start: number, changes: readonly Change[]): void {
    const { log } = this.cmake;
    log.rewind(start);
    if (!this.hasSummarized.value) this.noteLimit(SUMMARY_REASON);
    this.hasSummarized.set(true);
    for (const [cell, value] of changes) {
      log.set(cell, value);
      for (let binding = value instanceof Binding ? value : undefined; binding; binding = binding.below) {
        let visit = recorded(binding.origin);
        for (; visit && visit.start > start; visit = visit.parent) visit.moveTo(start);
      }
    }
  }
}

/** The list of variables that a scope has bound. */
function isListOfBound(value: unknown): boolean {
  return typeof value === 'object' && value !== null && 'variable' in value && 'earlier' in value;
}

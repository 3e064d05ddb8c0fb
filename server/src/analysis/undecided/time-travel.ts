/**
 * Returns to earlier moments of the undo log, and joins several moments into one state. Both add changes to the log
 * rather than take any away, so that what each branch did stays on record. Cells without a joiner are left alone.
 */
import type { Cell, Chooser, UndoLog } from '../../interpreter/undo-log';

/** Calls `take` for each cell that changed since the first of `times`, which ascend, with its value at each of them. */
function forEachChanged(
  log: UndoLog,
  times: readonly number[],
  take: (cell: Cell<unknown>, values: readonly unknown[]) => void,
): void {
  const [first] = times;
  const { now } = log;
  for (let time = first; time < now; time++) {
    // Each cell is taken at its first change.
    if (log.changeBefore(time) >= first) continue;
    const cell = log.cellChangedAt(time);
    if (cell.joiner !== undefined) take(cell, valuesAt(log, cell, times));
  }
}

function valuesAt(log: UndoLog, cell: Cell<unknown>, times: readonly number[]): unknown[] {
  const values = new Array<unknown>(times.length);
  let { value, lastChange: change } = cell;
  for (let index = times.length - 1; index >= 0; index--) {
    for (; change >= times[index]; change = log.changeBefore(change)) value = log.valueBeforeChangeAt(change);
    values[index] = value;
  }
  return values;
}

function store(log: UndoLog, cell: Cell<unknown>, value: unknown): void {
  if (typeof value === 'object' && value !== null) log.setNew(cell, value);
  else log.set(cell, value);
}

/** Makes the state that of `times` joined, or that of the one moment. */
export function joinMoments(log: UndoLog, times: readonly number[], choose: Chooser): void {
  forEachChanged(log, times, (cell, values) => {
    const joined = values.every((value) => value === values[0]) ? values[0] : cell.joiner!.join(values, choose);
    if (joined !== cell.value) store(log, cell, joined);
  });
}

export function returnTo(log: UndoLog, time: number): void {
  joinMoments(log, [time], ([value]) => value);
}

/**
 * Widening: replaces all that differs from the state at `time` with the values of `widen`, so that the state stands for
 * any number of such changes. Returns whether that touched a cell not yet in `seen`.
 */
export function widenSince(log: UndoLog, time: number, widen: Chooser, seen: Set<Cell<unknown>>): boolean {
  const { size } = seen;
  forEachChanged(log, [time, log.now], (cell, values) => {
    if (values[0] === values[1]) return;
    store(log, cell, cell.joiner!.join(values, widen));
    seen.add(cell);
  });
  return seen.size > size;
}

/**
 * The one owner of an evaluation's state. Everything that changes while CMake code runs is held in a `Cell`, and only
 * the undo log can change a cell. In analysis the log keeps each change, so a moment of the evaluation is an index into
 * it: the moment can be looked at, returned to, or joined with others. In a run the log keeps nothing.
 *
 * After an edit, analysis undoes the log and runs the project again as a *replay*. A command that had finished before
 * the first change is not run, but redone from the log. Only the commands that were still open at that point run again,
 * and each of their writes is compared with the log. At the first one that differs, the replay ends, the rest of the
 * log is dropped, and evaluation goes on as usual. So a command needs to know nothing of replays to be correct.
 */

/** Combines the values that something has on several paths into one that stands for all of them. */
export type Chooser = (values: ReadonlyArray<string | undefined>) => string | undefined;

/** Says what a cell holds after undecided branches left it with these values, which are not all the same. */
export interface Joiner<Value> {
  join(values: readonly Value[], choose: Chooser): Value;
}

export class Cell<Value> {
  /** The time of its latest change, or -1 if the log has none. */
  readonly lastChange: number = -1;

  constructor(
    readonly value: Value,
    /**
     * With a joiner, each undecided branch starts from the value before the branches, and their results are joined.
     * Without one, a change made on any branch stays, as the list of all targets that may exist does.
     */
    readonly joiner?: Joiner<Value>,
  ) {}
}

/** A cell as this file alone may treat it. */
interface OpenCell {
  value: unknown;
  lastChange: number;
}

/** What `make` notes: the object, and the time at which making it had ended. */
interface Making {
  object: unknown;
  end: number;
}

const FIRST_CAPACITY = 4096;

export class UndoLog {
  /** For each change, the cell. */
  private readonly cells: OpenCell[] = [];
  /** For each change, the value before it. While a change is undone and waits for a replay, the value after it. */
  private readonly values: unknown[] = [];
  /** For each change, the time of the same cell's change before it, or -1. */
  private previous = new Int32Array(0);
  private time = 0;
  private undoings = 0;
  private readonly kept = new Cell<object | undefined>(undefined);
  private readonly made = new Cell<Making | undefined>(undefined);
  private readonly dropListeners: Array<(time: number) => void> = [];

  /** Whether a value may still be read after it was replaced, so that it must not be changed in place. */
  readonly keepsOldValues: boolean;

  constructor(readonly isRecording: boolean) {
    this.keepsOldValues = isRecording;
  }

  /** How many changes are in force. */
  get now(): number {
    return this.time;
  }

  /** Whether changes that were undone are waiting to be repeated. */
  get isReplaying(): boolean {
    return this.time < this.cells.length;
  }

  /** Goes up each time that changes are undone. */
  get generation(): number {
    return this.undoings;
  }

  // Changing state.

  set<Value>(cell: Cell<Value>, value: Value): void {
    if (this.isRecording) this.record(cell, value);
    else (cell as OpenCell).value = value;
  }

  /**
   * Stores an object that was just made, and returns the one to go on with. In a replay that is its twin from the
   * first time, to which the rest of the log refers. With `set`, a new object would end the replay.
   */
  setNew<Value, Made extends Value & object>(cell: Cell<Value>, object: Made): Made {
    const twin = this.time < this.cells.length ? (this.upcoming(cell) as Made | undefined) : undefined;
    const stored = twin !== undefined && twin.constructor === object.constructor ? twin : object;
    this.set(cell, stored);
    return stored;
  }

  /** Like `setNew`, for an object that goes into no cell by itself, such as a scope. */
  keep<Made extends object>(object: Made): Made {
    return this.isRecording ? this.setNew(this.kept, object) : object;
  }

  /** Whether it is the cell of `keep`, whose changes matter only to a replay. */
  isKeeper(cell: Cell<unknown>): boolean {
    return cell === this.kept;
  }

  /** Like `keep`, for an object whose constructor changes state. A replay does not call `construct`. */
  make<Made>(construct: () => Made): Made {
    if (!this.isRecording) return construct();
    const earlier = this.upcoming(this.made);
    if (earlier && this.canRedoUntil(earlier.end)) {
      this.redoUntil(earlier.end);
      return earlier.object as Made;
    }
    const making: Making = { object: undefined, end: Infinity };
    this.set(this.made, making);
    making.object = construct();
    making.end = this.time;
    return making.object as Made;
  }

  private record(cell: OpenCell, value: unknown): void {
    const { time, cells, values } = this;
    if (time < cells.length) {
      if (cells[time] === cell && values[time] === value) return this.redoUntil(time + 1);
      this.endReplay();
    }
    if (time === this.previous.length) this.grow();
    this.previous[time] = cell.lastChange;
    cells.push(cell);
    values.push(cell.value);
    cell.value = value;
    cell.lastChange = time;
    this.time = time + 1;
  }

  private grow(): void {
    const larger = new Int32Array(Math.max(FIRST_CAPACITY, Math.ceil(this.previous.length * 1.5)));
    larger.set(this.previous);
    this.previous = larger;
  }

  // Looking back.

  cellChangedAt(time: number): Cell<unknown> {
    return this.cells[time];
  }

  valueBeforeChangeAt(time: number): unknown {
    return this.values[time];
  }

  /** The time of the change before this one to the same cell, or -1. */
  changeBefore(time: number): number {
    return this.previous[time];
  }

  /** The times of all changes to a cell, ascending. A change at `t` shows from `t + 1` on. */
  changesOf(cell: Cell<unknown>): number[] {
    const times: number[] = [];
    for (let time = cell.lastChange; time >= 0; time = this.previous[time]) times.push(time);
    return times.reverse();
  }

  /** It takes time in proportion to the cell's changes since then. */
  valueAt<Value>(cell: Cell<Value>, time: number): Value {
    let { value } = cell;
    for (let change = cell.lastChange; change >= time; change = this.previous[change]) {
      value = this.values[change] as Value;
    }
    return value;
  }

  // Going back, and replaying.

  /** Undoes all that came after `time`, for good. */
  rewind(time: number): void {
    this.undoUntil(time);
    this.endReplay();
  }

  /** Undoes all that came after `time`, and keeps it for a replay. */
  undoUntil(time: number): void {
    const { cells, values, previous } = this;
    for (let at = this.time - 1; at >= time; at--) {
      const cell = cells[at];
      const after = cell.value;
      cell.value = values[at];
      cell.lastChange = previous[at];
      values[at] = after;
    }
    if (time >= this.time) return;
    this.time = time;
    this.undoings++;
  }

  /** In a replay, what the next change gives the cell, if it is a change to that cell. */
  upcoming<Value>(cell: Cell<Value>): Value | undefined {
    return this.isUpcoming(cell) ? (this.values[this.time] as Value) : undefined;
  }

  isUpcoming(cell: Cell<unknown>): boolean {
    return this.time < this.cells.length && this.cells[this.time] === cell;
  }

  canRedoUntil(time: number): boolean {
    return time >= this.time && time <= this.cells.length;
  }

  redoUntil(time: number): void {
    const { cells, values } = this;
    for (let at = this.time; at < time; at++) {
      const cell = cells[at];
      const before = cell.value;
      cell.value = values[at];
      cell.lastChange = at;
      values[at] = before;
    }
    this.time = time;
  }

  /** Drops the changes that wait for a replay. */
  endReplay(): void {
    if (!this.isReplaying) return;
    this.cells.length = this.values.length = this.time;
    for (const listener of this.dropListeners) listener(this.time);
  }

  /** For an index that is kept beside the state. `listener` hears from what time on changes were dropped. */
  onDrop(listener: (time: number) => void): void {
    this.dropListeners.push(listener);
  }
}

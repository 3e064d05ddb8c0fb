/**
 * The undo log of a debugged run. To the interpreter it is the log of a plain run, so the run behaves alike. Beside
 * that it keeps every change, can put all state back to an earlier time and forward again, and can drop its oldest part.
 */
import { Binding } from '../../interpreter/bindings';
import { type Cell, UndoLog } from '../../interpreter/undo-log';
import { RequestError } from '../messages';

/** Estimates, in bytes: a change's two slots with the room that their arrays keep to grow, and an object that it holds. */
const CHANGE_SIZE = 24;
const OBJECT_SIZE = 112;

function sizeOf(value: unknown): number {
  if (typeof value === 'string' || value instanceof Binding) return OBJECT_SIZE + value.length;
  return typeof value === 'object' ? OBJECT_SIZE : 0;
}

export class ChangeLog extends UndoLog {
  override readonly keepsOldValues = true;
  private readonly changed: Array<Cell<unknown>> = [];
  /** For each change that is in force, the value before it. For each that is undone, the value after it. */
  private readonly others: unknown[] = [];
  private dropped = 0;
  private inForce = 0;
  private addedSize = 0;
  /** Inside `tentatively`, the changes to take back, each with the value before it. */
  private tentative: Array<[Cell<unknown>, unknown]> | undefined = undefined;

  constructor() {
    super(false);
  }

  /** How many changes the run has made. */
  get end(): number {
    return this.dropped + this.changed.length;
  }

  override set<Value>(cell: Cell<Value>, value: Value): void {
    const before = cell.value;
    if (before === value) return;
    if (this.tentative) {
      this.tentative.push([cell, before]);
    } else {
      this.changed.push(cell);
      this.inForce = this.others.push(before);
      this.addedSize += CHANGE_SIZE + sizeOf(before);
    }
    super.set(cell, value);
  }

  /** A `RecordedList` asks this before it grows. In the past, growing would overwrite the items that came later. */
  override isUpcoming(cell: Cell<unknown>): boolean {
    if (this.tentative && this.changed.includes(cell, this.inForce)) {
      throw new RequestError('This cannot be evaluated at an earlier moment.');
    }
    return false;
  }

  /** The estimated bytes of the changes since the last call. */
  takeAddedSize(): number {
    const size = this.addedSize;
    this.addedSize = 0;
    return size;
  }

  /** Gives every cell the value that it had after that many changes. The run may go on only from `end`. */
  seek(time: number): void {
    const wanted = time - this.dropped;
    while (this.inForce > wanted) this.swap(--this.inForce);
    while (this.inForce < wanted) this.swap(this.inForce++);
  }

  /** Runs `action`, and takes back whatever it changed. */
  tentatively<Result>(action: () => Result): Result {
    const outer = this.tentative;
    const changes: Array<[Cell<unknown>, unknown]> = (this.tentative = []);
    try {
      return action();
    } finally {
      for (const [cell, before] of changes.reverse()) super.set(cell, before);
      this.tentative = outer;
    }
  }

  /** Forgets how to go back further than `time`. */
  dropBefore(time: number): void {
    const count = time - this.dropped;
    this.changed.splice(0, count);
    this.others.splice(0, count);
    this.dropped = time;
    this.inForce -= count;
  }

  private swap(index: number): void {
    const cell = this.changed[index];
    const other = this.others[index];
    this.others[index] = cell.value;
    super.set(cell, other);
  }
}

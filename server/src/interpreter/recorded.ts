/**
 * Containers whose changes go through the undo log. A change to one of these stays when analysis goes on to the next
 * undecided branch, so they hold what was made on any path, and what is said only once. `Table` and `Registry` are for
 * what differs between branches.
 */
import { Cell, type Joiner, type UndoLog } from './undo-log';

/** An interpreter, or anything else that has its undo log. */
export interface HasLog {
  readonly log: UndoLog;
}

/** One value that can be replaced. */
export class Recorded<Value> {
  private readonly log: UndoLog;
  private readonly cell: Cell<Value>;

  constructor({ log }: HasLog, initial: Value) {
    this.log = log;
    this.cell = new Cell(initial);
  }

  get value(): Value {
    return this.cell.value;
  }

  set(value: Value): void {
    if (value !== this.cell.value) this.log.set(this.cell, value);
  }

  /** As `UndoLog.setNew`. */
  setNew<Made extends Value & object>(object: Made): Made {
    return this.log.setNew(this.cell, object);
  }

  /** Runs `action` with another value in place. */
  during<Result>(value: Value, action: () => Result): Result {
    const before = this.value;
    this.set(value);
    try {
      return action();
    } finally {
      this.set(before);
    }
  }

  valueAt(time: number): Value {
    return this.log.valueAt(this.cell, time);
  }
}

/** A list that only grows. */
export class RecordedList<Item> implements Iterable<Item> {
  private readonly log: UndoLog;
  /** The items beyond `count` belong to changes that were undone. */
  private readonly slots: Item[] = [];
  private readonly count = new Cell(0);

  constructor({ log }: HasLog) {
    this.log = log;
  }

  get length(): number {
    return this.count.value;
  }

  /** Its length at an earlier time of an analysis. */
  lengthAt(time: number): number {
    return this.log.valueAt(this.count, time);
  }

  /** A negative index counts from the end. */
  at(index: number): Item | undefined {
    const place = index < 0 ? this.count.value + index : index;
    return place >= 0 && place < this.count.value ? this.slots[place] : undefined;
  }

  /** A copy of the items. */
  all(): Item[] {
    return this.slots.slice(0, this.count.value);
  }

  /** Returns the item's index. */
  push(item: Item): number {
    const { log, slots } = this;
    const index = this.count.value;
    if (!log.isUpcoming(this.count) || slots[index] !== item) {
      log.endReplay();
      if (slots.length > index) slots.length = index;
      slots.push(item);
    }
    log.set(this.count, index + 1);
    return index;
  }

  /** Like `push`, for an object that was just made. In a replay its twin is stored, as with `UndoLog.setNew`. */
  pushNew(item: Item & object): number {
    return this.push(this.log.isUpcoming(this.count) ? this.slots[this.count.value] : item);
  }

  [Symbol.iterator](): Iterator<Item> {
    return this.all()[Symbol.iterator]();
  }
}

/** Values by key, in the order in which the keys first got one. Undefined is the same as no value. */
export class RecordedMap<Key, Value> {
  private readonly log: UndoLog;
  /** It also has the cells of changes that were undone. Those hold undefined, and go when a key is next added. */
  private cells: Map<Key, Cell<Value | undefined>> | undefined = undefined;
  private generation: number;

  constructor(
    { log }: HasLog,
    /** What it starts with. */
    initial?: Iterable<readonly [Key, Value | undefined]>,
    private readonly joiner?: Joiner<Value | undefined>,
  ) {
    this.log = log;
    this.generation = log.generation;
    if (initial === undefined) return;
    this.cells = new Map();
    for (const [key, value] of initial) if (value !== undefined) this.cells.set(key, new Cell(value, joiner));
  }

  get(key: Key): Value | undefined {
    return this.cells?.get(key)?.value;
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  set<Given extends Value | undefined>(key: Key, value: Given): Given {
    this.log.set(this.cellOf(key), value);
    return value;
  }

  /** As `UndoLog.setNew`. */
  setNew<Made extends Value & object>(key: Key, object: Made): Made {
    return this.log.setNew(this.cellOf(key), object);
  }

  /** The key's value, which is constructed if there is none yet. */
  obtain(key: Key, construct: () => Value): Value {
    return this.get(key) ?? this.set(key, this.log.make(construct));
  }

  keys(): Key[] {
    const keys: Key[] = [];
    for (const [key, { value }] of this.cells ?? []) if (value !== undefined) keys.push(key);
    return keys;
  }

  entries(): Array<[Key, Value]> {
    return this.keys().map((key) => [key, this.get(key)!]);
  }

  /** The time of the key's latest change, or -1. */
  lastChangeOf(key: Key): number {
    return this.cells?.get(key)?.lastChange ?? -1;
  }

  valueAt(key: Key, time: number): Value | undefined {
    const cell = this.cells?.get(key);
    return cell && this.log.valueAt(cell, time);
  }

  private cellOf(key: Key): Cell<Value | undefined> {
    const { log } = this;
    const cells = (this.cells ??= new Map<Key, Cell<Value | undefined>>());
    let cell = cells.get(key);
    if (cell !== undefined && (!log.isRecording || isInUse(cell) || log.isUpcoming(cell))) return cell;
    log.endReplay();
    if (this.generation !== log.generation) {
      this.generation = log.generation;
      for (const [other, each] of cells) if (!isInUse(each)) cells.delete(other);
    }
    cells.set(key, (cell = new Cell<Value | undefined>(undefined, this.joiner)));
    return cell;
  }
}

function isInUse({ value, lastChange }: Cell<unknown>): boolean {
  return value !== undefined || lastChange >= 0;
}

/** A set that only grows. */
export class RecordedSet<Item> implements Iterable<Item> {
  private readonly members: RecordedMap<Item, true>;
  private readonly count: Recorded<number>;

  constructor(owner: HasLog, initial: readonly Item[] = []) {
    this.members = new RecordedMap(owner, initial.length > 0 ? initial.map((item) => [item, true]) : undefined);
    this.count = new Recorded(owner, initial.length);
  }

  get size(): number {
    return this.count.value;
  }

  get isEmpty(): boolean {
    return this.count.value === 0;
  }

  has(item: Item): boolean {
    return this.members.has(item);
  }

  /** Returns whether it is new. */
  add(item: Item): boolean {
    if (this.members.has(item)) return false;
    this.count.set(this.count.value + 1);
    return this.members.set(item, true);
  }

  [Symbol.iterator](): Iterator<Item> {
    return this.members.keys()[Symbol.iterator]();
  }
}

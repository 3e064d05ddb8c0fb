/**
 * The containers for state that differs between undecided branches: properties, targets, files written in the sandbox.
 * Each branch starts from the same content, and what they leave is joined into values with placeholders.
 */
import type { Interpreter } from './interpreter';
import { RecordedList, RecordedMap } from './recorded';
import type { Joiner } from './undo-log';

const JOIN_TEXTS: Joiner<string | undefined> = { join: (values, choose) => choose(values) };

/** Strings by name. */
export class Table {
  private readonly values: RecordedMap<string, string>;

  constructor(
    private readonly cmake: Interpreter,
    /** What it starts with. */
    initial?: ReadonlyMap<string, string | undefined>,
    /** For a table whose values cannot hold placeholders. */
    joiner = JOIN_TEXTS,
  ) {
    this.values = new RecordedMap(cmake, initial, joiner);
  }

  /** The whole value. Throws `Undecided` where analysis does not know it. */
  get(key: string): string | undefined {
    return this.cmake.known(this.values.get(key));
  }

  has(key: string): boolean {
    return this.cmake.isDefined(this.values.get(key));
  }

  /** The value as it is held, placeholders included. It is fit only to be stored somewhere else. */
  peek(key: string): string | undefined {
    return this.values.get(key);
  }

  /** What `peek` gave at an earlier time of an analysis. */
  peekAt(key: string, time: number): string | undefined {
    return this.values.valueAt(key, time);
  }

  /** Undefined removes the key, which keeps its place in the order. The value may hold placeholders. */
  put(key: string, value: string | undefined): void {
    this.values.set(key, value);
  }

  /** Appends arguments to a list. Without any, nothing changes. */
  append(key: string, items: readonly string[]): void {
    if (items.length > 0) this.put(key, this.cmake.appendArguments(this.values.get(key), items));
  }

  /** The keys in order of creation, with those that exist only on an undecided path. */
  possibleKeys(): string[] {
    return this.values.keys();
  }

  keys(): string[] {
    return this.possibleKeys().filter((key) => this.has(key));
  }
}

/** Objects by name. An object that changes keeps its state in tables of its own. */
export class Registry<Entry> {
  /** Everything that was ever registered, on any path. */
  readonly entries: RecordedList<Entry>;
  private readonly indexes: Table;

  constructor(cmake: Interpreter) {
    this.entries = new RecordedList(cmake);
    this.indexes = new Table(cmake);
  }

  /** Throws `Undecided` where the entry depends on an undecided branch. */
  get(name: string): Entry | undefined {
    const index = this.indexes.get(name);
    return index === undefined ? undefined : this.entries.at(Number(index));
  }

  has(name: string): boolean {
    return this.indexes.has(name);
  }

  put(name: string, entry: Entry | undefined): void {
    this.indexes.put(name, entry === undefined ? undefined : String(this.entries.push(entry)));
  }

  names(): string[] {
    return this.indexes.keys();
  }

  possibleNames(): string[] {
    return this.indexes.possibleKeys();
  }
}

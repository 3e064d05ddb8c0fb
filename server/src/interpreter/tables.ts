/**
 * The containers for state that commands keep: properties, targets, files written in the sandbox. State in them is
 * undone and joined around undecided branches. State in a plain Map or array is not, and changes through `Lasting`.
 */
import type { Interpreter } from './interpreter';
import type { Chooser, Store } from './journal';

/** Strings by name. */
export class Table implements Store<string, string | undefined> {
  constructor(
    private readonly cmake: Interpreter,
    /** What it starts with, which never needs undoing. */
    private readonly values = new Map<string, string | undefined>(),
  ) {}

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

  /** Undefined removes the key. The value may hold placeholders. */
  put(key: string, value: string | undefined): void {
    const { cmake, values } = this;
    const before = cmake.journal && values.get(key);
    cmake.journal?.note(this, key, before);
    // A key keeps its place in the order when it is removed.
    if (cmake.journal && before === undefined && !values.has(key)) cmake.lasting.set(values, key, value);
    else values.set(key, value);
  }

  restore(key: string, value: string | undefined): void {
    this.values.set(key, value);
  }

  /** Appends arguments to a list. Without any, nothing changes. */
  append(key: string, items: readonly string[]): void {
    if (items.length > 0) this.put(key, this.cmake.appendArguments(this.values.get(key), items));
  }

  /** How many keys it has had, on any path. */
  get size(): number {
    return this.values.size;
  }

  /** The keys in order of creation, with those that exist only on an undecided path. */
  possibleKeys(): string[] {
    const keys: string[] = [];
    for (const [key, value] of this.values) if (value !== undefined) keys.push(key);
    return keys;
  }

  keys(): string[] {
    return this.possibleKeys().filter((key) => this.has(key));
  }

  join(_key: string, values: ReadonlyArray<string | undefined>, choose: Chooser): string | undefined {
    return choose(values);
  }
}

/** Objects by name. An object that changes keeps its state in tables of its own. */
export class Registry<Entry> {
  /** Everything that was ever registered, on any path. */
  readonly entries: Entry[] = [];
  private readonly indexes: Table;

  constructor(private readonly cmake: Interpreter) {
    this.indexes = new Table(cmake);
  }

  /** Throws `Undecided` where the entry depends on an undecided branch. */
  get(name: string): Entry | undefined {
    const index = this.indexes.get(name);
    return index === undefined ? undefined : this.entries[Number(index)];
  }

  has(name: string): boolean {
    return this.indexes.has(name);
  }

  put(name: string, entry: Entry | undefined): void {
    this.indexes.put(name, entry === undefined ? undefined : String(this.cmake.lasting.push(this.entries, entry)));
  }

  names(): string[] {
    return this.indexes.keys();
  }

  possibleNames(): string[] {
    return this.indexes.possibleKeys();
  }
}

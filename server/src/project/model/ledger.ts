/** A list that only grows. Adding to it takes the same time and memory however long it is, in analysis too. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Table } from '../../interpreter/tables';
import { itemsOf, lift, type Raw, textOf } from './unknowns';

export class Ledger {
  private entries: Table | undefined = undefined;

  constructor(private readonly cmake: Interpreter) {}

  /** An entry with the same key replaces the earlier one, in its place. */
  add(item: string, key = item): void {
    if (!this.entries) this.cmake.lasting.onRewind(() => (this.entries = undefined));
    const entries = (this.entries ??= new Table(this.cmake));
    if (entries.peek(key) !== item) entries.put(key, item);
  }

  /** How many keys it has had, on any path. */
  get size(): number {
    return this.entries?.size ?? 0;
  }

  /** In the order of adding. It may hold placeholders. */
  list(): string {
    const { cmake, entries } = this;
    const held = entries?.possibleKeys().map((key) => entries.peek(key)!) ?? [];
    return textOf(
      cmake,
      cmake.joinArguments(held.flatMap((raw) => (cmake.isPartial(raw) ? itemsOf(cmake, raw) : raw))),
    );
  }

  /** Throws `Undecided` where analysis does not know them all. */
  items(): string[] {
    return itemsOf(this.cmake, this.cmake.known(this.list()));
  }

  sorted(): Raw {
    return lift(this.cmake, () => [...new Set(this.items())].sort().join(';'));
  }
}

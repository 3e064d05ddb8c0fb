/** A list that only grows. Adding to it takes the same time and memory however long it is, in analysis too. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Table } from '../../interpreter/tables';
import { itemsOf, lift, type Raw, textOf } from './unknowns';

export class GrowingList {
  private readonly entries: Table;

  constructor(private readonly cmake: Interpreter) {
    this.entries = new Table(cmake);
  }

  /** An entry with the same key replaces the earlier one, in its place. */
  add(item: string, key = item): void {
    const { entries } = this;
    if (entries.peek(key) !== item) entries.put(key, item);
  }

  /** In the order of adding. It may hold placeholders. */
  list(): string {
    const { cmake, entries } = this;
    const held = entries.possibleKeys().map((key) => entries.peek(key)!);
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

/** The properties of one thing. Values go in and come out as they are held, placeholders included. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Table } from '../../interpreter/tables';
import { Doubts, namePattern } from './doubts';

export class Properties {
  private doubts: Doubts | undefined = undefined;

  constructor(
    protected readonly cmake: Interpreter,
    /** What was stored, without the properties that are computed or inherited. */
    readonly table = new Table(cmake),
  ) {}

  get(name: string): string | undefined {
    const value = this.table.peek(name);
    if (this.doubts === undefined || (value !== undefined && !this.cmake.isPartial(value))) return value;
    return this.doubts.about(name) ?? value;
  }

  /** Where a property that is defined as INHERITED comes from when it is not set here. */
  inherited(_name: string): string | undefined {
    return undefined;
  }

  /** Undefined removes it. */
  set(name: string, value: string | undefined): void {
    this.table.put(name, value);
  }

  /** Appending nothing, or one empty string, leaves a property unset. */
  append(name: string, items: readonly string[], asString = false): void {
    if (isNothing(items)) return;
    const { cmake, table } = this;
    const before = Properties.prototype.get.call(this, name);
    table.put(name, asString ? concatenate(cmake, before, items) : cmake.appendArguments(before, items));
  }

  prepend(name: string, items: readonly string[]): void {
    if (isNothing(items)) return;
    const { cmake, table } = this;
    const before = table.peek(name);
    const joined = cmake.joinArguments(items);
    if (!cmake.isPartial(before) && !cmake.isPartial(joined)) table.put(name, before ? `${joined};${before}` : joined);
    else
      table.put(
        name,
        lift(cmake, () => cmake.joinArguments(nonEmpty(cmake, [joined, before]))),
      );
  }

  /** In analysis: properties whose names could be `name`, which may hold placeholders, may now hold anything. */
  mayHaveSet(name: string, unknown: string): void {
    if (!this.cmake.isPartial(name)) return this.table.put(name, unknown);
    const pattern = namePattern(name);
    for (const key of this.table.possibleKeys()) if (pattern.test(key)) this.table.put(key, unknown);
    (this.doubts ??= new Doubts(this.cmake)).add(name, unknown);
  }
}

export function isNothing(items: readonly string[]): boolean {
  return items.length === 0 || (items.length === 1 && items[0] === '');
}

function nonEmpty(cmake: Interpreter, lists: ReadonlyArray<string | undefined>): string[] {
  return lists.map((list) => cmake.known(list)).filter((list): list is string => Boolean(list));
}

function concatenate(cmake: Interpreter, before: string | undefined, items: readonly string[]): string {
  return textOf(cmake, before) + textOf(cmake, cmake.joinArguments(items));
}

/** A held value as part of a longer text, where unset is the same as empty. */
export function textOf(cmake: Interpreter, raw: string | undefined): string {
  return cmake.isPartial(raw) ? cmake.analyst!.expansionOf(raw!) : (raw ?? '');
}

/** What `compute` gives. In analysis that is a placeholder if it reads something that is not known. */
export function lift(cmake: Interpreter, compute: () => string | undefined): string | undefined {
  return cmake.analyst ? cmake.analyst.lift(compute) : compute();
}

/** A held value, or `fallback` wherever it is unset. */
export function orElse(cmake: Interpreter, raw: string | undefined, fallback: string | undefined): string | undefined {
  if (fallback === undefined || !cmake.isPartial(raw)) return raw ?? fallback;
  return lift(cmake, () => (cmake.isDefined(raw) ? raw : fallback));
}

/** The properties of one thing. Values go in and come out as they are held, placeholders included. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Table } from '../../interpreter/tables';
import { Undecided } from '../../interpreter/unknown';
import type { PropertyScope } from './definitions';
import type { Project } from './project';
import { itemsOf, lift, orElse, type Raw, textOf } from './unknowns';

export class Properties {
  protected readonly cmake: Interpreter;

  constructor(
    readonly project: Project,
    readonly scope: PropertyScope,
    readonly name: string,
    /** What was stored, without the properties that are computed or inherited. */
    readonly table = new Table(project.cmake),
  ) {
    this.cmake = project.cmake;
  }

  /** What `get_property()` gives. */
  get(property: string): Raw {
    const { cmake, project } = this;
    const { analyst } = cmake;
    const value = orElse(cmake, this.own(property), this.inherited(property));
    if (analyst === undefined) return value;
    const doubt = project.doubtAbout(this.scope, this.name, property);
    if (doubt !== undefined || value !== undefined || !analyst.hasRunUnknownCode) return doubt ?? value;
    return lift(cmake, () => {
      throw new Undecided(`code that could not be read may set the property ${property}`);
    });
  }

  /** Stored or computed, but not inherited. */
  protected own(property: string): Raw {
    return this.table.peek(property);
  }

  /** What a property that is defined as INHERITED gives when it is not set here. */
  protected inherited(_property: string): Raw {
    return undefined;
  }

  /** Undefined removes it. */
  set(property: string, value: Raw): void {
    this.table.put(property, value);
  }

  /** Appending nothing, or one empty string, leaves a property unset. */
  append(property: string, items: readonly string[], asString = false): void {
    if (!isNothing(items)) this.table.put(property, appended(this.cmake, this.table.peek(property), items, asString));
  }

  prepend(property: string, items: readonly string[]): void {
    const { cmake, table } = this;
    const before = table.peek(property);
    const rest = cmake.isPartial(before) ? itemsOf(cmake, before) : before ? [before] : [];
    if (!isNothing(items)) table.put(property, cmake.joinArguments([...items, ...rest]));
  }

  /** For the lists that CMake keeps as entries: even an empty one is an item, and APPEND_STRING joins nothing. */
  addEntry(property: string, items: readonly string[]): void {
    const { cmake, table } = this;
    const before = table.peek(property);
    if (items.length === 0) return;
    table.put(property, before === '' ? cmake.joinArguments(['', ...items]) : cmake.appendArguments(before, items));
  }
}

export function isNothing(items: readonly string[]): boolean {
  return items.length === 0 || (items.length === 1 && items[0] === '');
}

export function appended(cmake: Interpreter, before: Raw, items: readonly string[], asString: boolean): Raw {
  if (!asString) return cmake.appendArguments(before, items);
  return textOf(cmake, before) + textOf(cmake, cmake.joinArguments(items));
}

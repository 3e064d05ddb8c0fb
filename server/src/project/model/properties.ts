/** The properties of one thing. Values go in and come out as they are held, placeholders included. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Table } from '../../interpreter/tables';
import { Undecided } from '../../interpreter/unknown';
import type { PropertyScope } from './definitions';
import type { Origin } from './origin';
import type { Project } from './project';
import { type Change, type Entry, PropertyHistory } from './property-history';
import { itemsOf, lift, orElse, type Raw, textOf } from './unknowns';

/** The scopes whose properties go into a build, and so have entries with origins. */
const WITH_HISTORY: readonly PropertyScope[] = ['TARGET', 'DIRECTORY', 'SOURCE', 'FILE_SET'];

export class Properties {
  protected readonly cmake: Interpreter;
  private readonly history: PropertyHistory | undefined;

  constructor(
    readonly project: Project,
    readonly scope: PropertyScope,
    readonly name: string,
    /** What was stored, without the properties that are computed or inherited. */
    readonly table = new Table(project.cmake),
  ) {
    this.cmake = project.cmake;
    this.history = WITH_HISTORY.includes(scope) ? new PropertyHistory(this.cmake) : undefined;
  }

  /** What `get_property()` gives. */
  get(property: string): Raw {
    const { cmake, project } = this;
    const { analyst } = cmake;
    const value = orElse(cmake, this.own(property), this.inherited(property));
    if (analyst === undefined) return value;
    const changed = project.unknownChangeOf(this.scope, this.name, property);
    if (changed !== undefined || value !== undefined || !analyst.hasRunUnknownCode) return changed ?? value;
    return lift(cmake, () => {
      throw new Undecided(`code that could not be read may set the property ${property}`);
    });
  }

  /** What was stored, or a placeholder if a command that analysis could not run may have changed it. */
  held(property: string): Raw {
    return this.project.unknownChangeOf(this.scope, this.name, property) ?? this.table.peek(property);
  }

  /** The stored value, divided into what each command added. */
  entries(property: string): readonly Entry[] {
    const value = this.table.peek(property);
    if (value === undefined) return [];
    const isKnown = !this.cmake.isPartial(value);
    const entries = this.history?.entries(property, isKnown) ?? [];
    // The history lacks a value that the property started with.
    const isComplete = isKnown ? entries.map(({ text }) => text).join(';') === value : entries.length > 0;
    return isComplete ? entries : [{ text: value, origin: this.lastWriter(property) }];
  }

  /** Undefined if no command has changed the property. */
  lastWriter(property: string): Origin | undefined {
    return this.history?.lastWriter(property);
  }

  /** Starts a property as a copy of another owner's, with the origins of its entries. */
  protected inherit(property: string, from: Properties, value: Raw): void {
    if (value === undefined) return;
    this.table.put(property, value);
    this.history?.inherit(property, from.history!);
  }

  /** `text` is what the change sets, adds or removes, and `value` is the result. */
  private store(property: string, value: Raw, change: Change, text: Raw): void {
    this.table.put(property, value);
    this.history?.record(property, change, text ?? '');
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
    this.store(property, value, 'set', value);
  }

  /** Appending nothing, or one empty string, leaves a property unset. */
  append(property: string, items: readonly string[], asString = false): void {
    if (isNothing(items)) return;
    const before = this.table.peek(property);
    const value = appended(this.cmake, before, items, asString);
    if (asString || !before) this.store(property, value, 'set', value);
    else this.store(property, value, 'append', this.history && this.cmake.joinArguments(items));
  }

  prepend(property: string, items: readonly string[]): void {
    const { cmake, table } = this;
    const before = table.peek(property);
    const rest = cmake.isPartial(before) ? itemsOf(cmake, before) : before ? [before] : [];
    if (isNothing(items)) return;
    const change = rest.length > 0 ? 'prepend' : 'set';
    this.store(property, cmake.joinArguments([...items, ...rest]), change, cmake.joinArguments(items));
  }

  /** Takes items out of a list. The others keep their origins. */
  removeItems(property: string, items: readonly string[]): void {
    const { cmake, table } = this;
    const before = table.peek(property);
    if (before === undefined || items.length === 0) return;
    const kept = (item: string): boolean => !items.includes(item);
    const value = lift(cmake, () => table.get(property)?.split(';').filter(kept).join(';'));
    // The history can take items only out of entries that are known.
    const isKnown = this.entries(property).every(({ text }) => !cmake.isPartial(text));
    if (isKnown) this.store(property, value, 'remove', items.join(';'));
    else this.store(property, value, 'set', value);
  }

  /** For the lists that CMake keeps as entries: even an empty one is an item, and APPEND_STRING joins nothing. */
  addEntry(property: string, items: readonly string[]): void {
    const { cmake, table } = this;
    const before = table.peek(property);
    if (items.length === 0) return;
    const value = before === '' ? cmake.joinArguments(['', ...items]) : cmake.appendArguments(before, items);
    if (before === undefined) this.store(property, value, 'set', value);
    else this.store(property, value, 'append', cmake.joinArguments(items));
  }
}

export function isNothing(items: readonly string[]): boolean {
  return items.length === 0 || (items.length === 1 && items[0] === '');
}

export function appended(cmake: Interpreter, before: Raw, items: readonly string[], asString: boolean): Raw {
  if (!asString) return cmake.appendArguments(before, items);
  return textOf(cmake, before) + textOf(cmake, cmake.joinArguments(items));
}

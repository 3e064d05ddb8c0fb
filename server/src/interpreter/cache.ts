/** Cache entries. Their values live with the variables; their types and other properties live here. */
import type { Variable } from './bindings';
import type { Interpreter } from './interpreter';
import { expandList } from './lists';
import { toForwardSlashes } from './paths';
import { RecordedMap } from './recorded';
import { Table } from './tables';

export const CACHE_TYPES = ['BOOL', 'PATH', 'FILEPATH', 'STRING', 'INTERNAL', 'STATIC', 'UNINITIALIZED'] as const;
export type CacheType = (typeof CACHE_TYPES)[number];

export function isCacheType(text: string): text is CacheType {
  return (CACHE_TYPES as readonly string[]).includes(text);
}

const NEEDS_TIDYING = /\\|\/\/|(?:^|;)[~;]|[/;](?:;|$)/;

export class Cache {
  private readonly types: Table;
  private readonly properties: RecordedMap<string, Table>;
  /** The entries that something read or declared, for "Manually-specified variables were not used". */
  private readonly used: RecordedMap<Variable, true>;

  constructor(private readonly cmake: Interpreter) {
    this.types = new Table(cmake);
    this.properties = new RecordedMap(cmake);
    this.used = new RecordedMap(cmake);
  }

  /** Undefined if there is no such entry. */
  type(name: string): CacheType | undefined {
    return this.types.get(this.cmake.known(name)) as CacheType | undefined;
  }

  /** The type as it is held, placeholders included. */
  rawType(name: string): string | undefined {
    return this.types.peek(name);
  }

  /** The same at an earlier time of an analysis. */
  rawTypeAt(name: string, time: number): string | undefined {
    return this.types.peekAt(name, time);
  }

  has(name: string): boolean {
    return this.types.has(this.cmake.known(name));
  }

  /** Like `has`, but true for an entry that exists only on an undecided path. */
  mayHave(name: string): boolean {
    return this.rawType(name) !== undefined;
  }

  /** Undefined too for an entry that was declared without a value. */
  value(name: string): string | undefined {
    return this.cmake.known(this.rawValue(name));
  }

  /** The value as it is held, placeholders included. */
  rawValue(name: string): string | undefined {
    return this.cmake.findVariable(name)?.cached?.value?.value;
  }

  /** Creates or replaces an entry, whatever was there. Normal variables are not touched. */
  put(name: string, value: string | undefined, type: CacheType, help: string): void {
    this.setValue(name, value && (type === 'PATH' || type === 'FILEPATH') ? this.asPaths(value) : value);
    this.markUsed(this.cmake.variable(name));
    this.types.put(name, type);
    this.property('HELPSTRING').put(name, help);
  }

  private asPaths(list: string): string {
    if (!NEEDS_TIDYING.test(list)) return list;
    const { cmake } = this;
    const home = (tilde: string): string => cmake.environment.get('HOME') ?? tilde;
    const tidy = (path: string): string => toForwardSlashes(path.replace(/^~(?=\/|$)/, home));
    const tidyAll = (): string =>
      expandList(cmake.known(list) ?? '')
        .map(tidy)
        .join(';');
    return cmake.isPartial(list) ? (cmake.analyst!.lift(tidyAll) ?? '') : tidyAll();
  }

  setValue(name: string, value: string | undefined): void {
    const { cmake } = this;
    cmake.variables.writeGlobal('cache', cmake.variable(name), value, cmake.isPartial(value));
  }

  setType(name: string, type: CacheType): void {
    this.types.put(name, type);
  }

  remove(name: string): void {
    this.setValue(name, undefined);
    this.types.put(name, undefined);
    for (const [, table] of this.properties.entries()) if (table.peek(name) !== undefined) table.put(name, undefined);
  }

  /** One property, such as HELPSTRING, ADVANCED or STRINGS, by entry name. */
  property(property: string): Table {
    return this.properties.obtain(property, () => new Table(this.cmake));
  }

  /** A property as it is held, placeholders included. */
  rawProperty(name: string, property: string): string | undefined {
    return this.properties.get(property)?.peek(name);
  }

  /** Sorted, as CMake lists them. */
  names(): string[] {
    return this.types.keys().sort();
  }

  markUsed(variable: Variable, used = true): void {
    if (this.used.has(variable) !== used) this.used.set(variable, used || undefined);
  }

  wasUsed(name: string): boolean {
    return this.used.has(this.cmake.variables.named(name));
  }

  /** The same at an earlier time of an analysis. */
  wasUsedBefore(name: string, time: number): boolean {
    return this.used.valueAt(this.cmake.variables.named(name), time) === true;
  }
}

/** The tree of the Variables view. Its rows are read inside `History.inspect`. */
import type { Scope } from '../../interpreter/bindings';
import { fromBytes } from '../../interpreter/bytes';
import { callVariableNames } from '../../interpreter/function-call';
import type { Interpreter } from '../../interpreter/interpreter';
import { splitList } from '../../interpreter/lists';
import type { MacroArguments } from '../../interpreter/macro-arguments';
import { Alias, type Target } from '../../project/model/target';
import type { Location } from '../locations';
import { targetsOf } from './expressions';
import type { Context } from './history';
import { shortPath } from './stack';

export interface Row {
  readonly name: string;
  /** In bytes. Undefined if it is not set. */
  readonly value: string | undefined;
  readonly type?: string;
  readonly location?: Location;
  /** What a reference to this name gives instead of this value. */
  readonly hiddenBy?: string;
  readonly children?: Container;
}

export interface Container {
  readonly rows: (cmake: Interpreter) => Row[];
  /** Whether the user can set its rows. */
  readonly isWritable?: boolean;
  /** The scope that its variables belong to. */
  readonly scope?: Scope;
  /** How many items it has, if it is a list. */
  readonly itemCount?: number;
}

export interface Section extends Container {
  readonly name: string;
  readonly hint?: 'arguments' | 'locals';
}

/** The target properties that are worked out on request, and so are not among the stored ones. */
const COMPUTED_PROPERTIES = ['BINARY_DIR', 'HEADER_SETS', 'IMPORTED', 'MANUALLY_ADDED_DEPENDENCIES', 'SOURCE_DIR'];

/** Undefined unless the value is a list of several items. */
export function itemsOf(value: string | undefined): Container | undefined {
  const items = value?.includes(';') ? splitList(value) : [];
  if (items.length < 2) return undefined;
  return { itemCount: items.length, rows: () => items.map((item, index) => ({ name: `[${index}]`, value: item })) };
}

function rowFor(location: Location, value: string | undefined, more?: Partial<Row>): Row {
  return { name: location.name, value, location, children: itemsOf(value), ...more };
}

/** CMake's own variables are many, so the project's come first. */
function inReadingOrder(rows: Row[]): Row[] {
  const rank = ({ name }: Row): number => (/^_*CMAKE_/.test(name) ? 2 : Number(/^ARG[CNV]\d*$/.test(name)));
  return rows.sort((a, b) => rank(a) - rank(b) || (a.name < b.name ? -1 : 1));
}

function titleOf(cmake: Interpreter, { kind, name }: Scope): string {
  if (kind === 'function') return `Function ${fromBytes(name)}`;
  if (kind === 'block') return 'Block';
  return cmake.mode === 'script' ? 'Script' : `Directory ${shortPath(cmake, name)}`;
}

function scopeRows(cmake: Interpreter, scope: Scope): Row[] {
  const { variables } = cmake;
  for (const name of scope.passed ? callVariableNames(scope.passed) : []) variables.named(name);
  const rows: Row[] = [];
  for (const variable of variables.all()) {
    const own = variables.normalIn(variable, scope);
    // An unset variable is worth a row only where it hides a value.
    if (own?.scope !== scope || !(own.isSet || own.below?.isSet)) continue;
    const seen = variables.normal(variable)!;
    const hiddenBy = seen.scope === scope ? undefined : titleOf(cmake, seen.scope);
    rows.push(rowFor({ kind: 'variable', name: fromBytes(variable.name) }, own.value, { hiddenBy }));
  }
  return inReadingOrder(rows);
}

function macroRows({ parameters, passed }: MacroArguments): Row[] {
  const named = parameters.map((name, index) => [fromBytes(name), passed.each[index]]);
  const all = [...named, ['ARGC', passed.count], ['ARGN', passed.rest], ['ARGV', passed.all]];
  return all.map(([name, value]) => ({ name, value, children: itemsOf(value) }));
}

function cacheRows(cmake: Interpreter): Row[] {
  const { cache, variables } = cmake;
  const rows = cache.names().map((name) => {
    const normal = variables.normal(variables.named(name));
    const hiddenBy = normal?.isSet ? titleOf(cmake, normal.scope) : undefined;
    return rowFor({ kind: 'cache', name: fromBytes(name) }, cache.value(name), { type: cache.type(name), hiddenBy });
  });
  return inReadingOrder(rows);
}

function environmentRows({ environment }: Interpreter): Row[] {
  const entries = [...environment.all()];
  return inReadingOrder(entries.map(([name, value]) => rowFor({ kind: 'environment', name: fromBytes(name) }, value)));
}

function propertyRows(target: Target): Row[] {
  // A command keeps its own notes about a target under names that start with a NUL.
  const stored = target.table.keys().filter((name) => !name.startsWith('\0'));
  return [...new Set([...stored, ...COMPUTED_PROPERTIES])].sort().flatMap((name) => {
    const value = target.get(name);
    const location: Location = { kind: 'property', target: fromBytes(target.name), name: fromBytes(name) };
    return value === undefined || (value === '' && !target.table.has(name)) ? [] : rowFor(location, value);
  });
}

function targetRows(cmake: Interpreter): Row[] {
  return targetsOf(cmake).map((each) => {
    const target = each instanceof Alias ? each.target : each;
    const value = each === target ? `${target.imported ? 'imported ' : ''}${target.type}` : `alias of ${target.name}`;
    return { name: fromBytes(each.name), value, children: { rows: () => propertyRows(target) } };
  });
}

/** Innermost first. */
export function sectionsOf({ cmake, frame: { macro }, scope: innermost }: Context): Section[] {
  const sections: Section[] = [];
  if (macro) sections.push({ name: 'Macro arguments', hint: 'arguments', rows: () => macroRows(macro) });
  for (let at: Scope | undefined = innermost; at; at = at.parent) {
    const scope = at;
    const hint = scope === innermost ? 'locals' : undefined;
    sections.push({ name: titleOf(cmake, scope), hint, scope, isWritable: true, rows: () => scopeRows(cmake, scope) });
  }
  sections.push({ name: 'Cache', isWritable: true, rows: cacheRows });
  sections.push({ name: 'Environment', isWritable: true, rows: environmentRows });
  if (cmake.mode === 'project') sections.push({ name: 'Targets', rows: targetRows });
  return sections;
}

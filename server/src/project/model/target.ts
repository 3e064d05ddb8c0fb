/** Targets and their aliases. */
import type { PolicyStates } from '../../interpreter/policies';
import { Registry, Table } from '../../interpreter/tables';
import { isOn } from '../../interpreter/values';
import { type DirectoryModel, SYSTEM_INCLUDES, TARGET_SETTINGS } from './directory-model';
import { type FileSet, fileSetNames, fileSetProperty, type Visibility } from './file-sets';
import { initialProperties } from './initializers';
import { GrowingList } from './growing-list';
import { Origin } from './origin';
import { isNothing, Properties } from './properties';
import { checkChange } from './target-checks';
import { locationOf } from './target-location';
import { lift, type Raw } from './unknowns';

export type TargetType =
  | 'EXECUTABLE'
  | 'STATIC_LIBRARY'
  | 'SHARED_LIBRARY'
  | 'MODULE_LIBRARY'
  | 'OBJECT_LIBRARY'
  | 'INTERFACE_LIBRARY'
  | 'UNKNOWN_LIBRARY'
  | 'UTILITY';

export class Alias {
  readonly origin: Origin;
  /** How many targets and aliases were made before it. */
  readonly number: number;

  constructor(
    owner: DirectoryModel,
    readonly name: string,
    readonly target: Target,
    readonly global: boolean,
  ) {
    this.origin = Origin.current(owner.project.cmake)!;
    this.number = owner.project.everyTarget.length;
  }
}

const ENTRY_LISTS = new Set([
  ...TARGET_SETTINGS,
  'COMPILE_DEFINITIONS',
  'COMPILE_FEATURES',
  'PRECOMPILE_HEADERS',
  'SOURCES',
  'LINK_LIBRARIES',
  'INTERFACE_LINK_LIBRARIES',
  'INTERFACE_LINK_LIBRARIES_DIRECT',
  'INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE',
]);

const truth = (value: boolean): string => (value ? 'TRUE' : 'FALSE');

const withoutEmptyItems = (list: Raw): Raw => list?.replace(/;{2,}/g, ';').replace(/^;|;$/g, '');

/** Before CMake 4.4 these are properties like any other. */
function sourceSetNames(target: Target, property: string, hidden: Visibility): Raw {
  return target.project.cmake.isAtLeast('4.4') ? fileSetNames(target, 'SOURCES', hidden) : target.table.peek(property);
}

const COMPUTED = new Map<string, (target: Target) => Raw>([
  ['NAME', ({ name }) => name],
  ['IMPORTED', ({ imported }) => truth(imported)],
  ['IMPORTED_GLOBAL', (target) => lift(target.project.cmake, () => truth(target.isImportedGlobal))],
  ['SOURCE_DIR', ({ origin }) => origin.directory.source],
  ['BINARY_DIR', ({ origin }) => origin.directory.binary],
  ['SOURCES', ({ table }) => withoutEmptyItems(table.peek('SOURCES'))],
  ['ALIASED_TARGET', () => undefined],
  ['ALIAS_GLOBAL', () => undefined],
  ['MANUALLY_ADDED_DEPENDENCIES', ({ dependencies }) => dependencies.sorted() || undefined],
  ['HEADER_SETS', (target) => fileSetNames(target, 'HEADERS', 'INTERFACE')],
  ['INTERFACE_HEADER_SETS', (target) => fileSetNames(target, 'HEADERS', 'PRIVATE')],
  ['SOURCE_SETS', (target) => sourceSetNames(target, 'SOURCE_SETS', 'INTERFACE')],
  ['INTERFACE_SOURCE_SETS', (target) => sourceSetNames(target, 'INTERFACE_SOURCE_SETS', 'PRIVATE')],
  ['CXX_MODULE_SETS', (target) => fileSetNames(target, 'CXX_MODULES', 'INTERFACE')],
  ['INTERFACE_CXX_MODULE_SETS', (target) => fileSetNames(target, 'CXX_MODULES', 'PRIVATE')],
]);

function startingProperties(owner: DirectoryModel, type: TargetType, imported: boolean): Table {
  const { cmake, definitions } = owner.project;
  const values = initialProperties(cmake, type, imported);
  values.set('TYPE', type);
  if (cmake.isAtLeast('4.2')) values.set('SYMBOLIC', 'FALSE');
  if (type === 'SHARED_LIBRARY' || type === 'MODULE_LIBRARY') values.set('POSITION_INDEPENDENT_CODE', 'True');
  const system = owner.held('SYSTEM');
  if (imported) values.set('SYSTEM', 'ON');
  else if (system)
    values.set(
      'SYSTEM',
      lift(cmake, () => (isOn(cmake.known(system)) ? 'ON' : undefined)),
    );
  const { initializers } = definitions;
  for (const property of initializers.possibleKeys()) {
    const value = lift(cmake, () =>
      initializers.has(property) ? cmake.getRaw(initializers.get(property)!) : undefined,
    );
    if (value !== undefined) values.set(property, value);
  }
  return new Table(cmake, values);
}

export class Target extends Properties {
  readonly origin: Origin;
  /** How many targets and aliases were made before it. */
  readonly number = this.project.everyTarget.length;
  /** The time of the undo log at which it was made. */
  readonly createdAt = this.cmake.log.now;
  /** As they were when it was made. */
  readonly policies: PolicyStates;
  readonly fileSets = new Registry<FileSet>(this.cmake);
  readonly dependencies = new GrowingList(this.cmake);
  /** The places where `target_link_libraries()` was called for it, with and without keywords. */
  readonly linkCalls = { keyword: new GrowingList(this.cmake), plain: new GrowingList(this.cmake) };

  constructor(
    readonly owner: DirectoryModel,
    name: string,
    /** Where analysis does not know it, this is the likeliest, and the TYPE property is unknown. */
    readonly type: TargetType,
    readonly imported: boolean,
  ) {
    super(owner.project, 'TARGET', name, startingProperties(owner, type, imported));
    this.origin = Origin.current(this.cmake)!;
    this.policies = this.cmake.policies.top.states;
    for (const property of imported ? [] : [...TARGET_SETTINGS, SYSTEM_INCLUDES]) {
      this.inherit(property, owner, owner.held(property) || undefined);
    }
  }

  get isImportedGlobal(): boolean {
    return this.imported && this.table.has('IMPORTED_GLOBAL');
  }

  get isSymbolic(): boolean {
    return this.table.peek('SYMBOLIC') === 'TRUE' && this.cmake.isAtLeast('4.2');
  }

  /** Makes an imported target visible in every directory. */
  promote(): void {
    this.table.put('IMPORTED_GLOBAL', 'TRUE');
    this.project.globalTargets.put(this.name, this);
  }

  addSources(sources: readonly string[]): void {
    const list = this.cmake.joinArguments(sources);
    this.owner.sources.list(list);
    this.addEntry('SOURCES', sources);
  }

  protected override own(property: string): Raw {
    const computed = COMPUTED.get(property);
    if (computed) return computed(this);
    const inFileSet = fileSetProperty(this, property, false);
    if (inFileSet) return inFileSet.set?.lists.get(inFileSet.list);
    return (property.includes('LOCATION') ? locationOf(this, property) : undefined) ?? this.table.peek(property);
  }

  protected override inherited(property: string): Raw {
    return this.project.definitions.inherit('TARGET', property, () => this.owner.chained(property));
  }

  override set(property: string, value: Raw): void {
    if (!checkChange(this, property, value, false)) return;
    const inFileSet = fileSetProperty(this, property, true);
    if (inFileSet) inFileSet.set?.lists.set(inFileSet.list, value ?? '');
    else if (property === 'IMPORTED_GLOBAL') this.promote();
    else super.set(property, value);
  }

  override append(property: string, items: readonly string[], asString = false): void {
    if (!checkChange(this, property, this.cmake.joinArguments(items), true)) return;
    const inFileSet = fileSetProperty(this, property, true);
    if (inFileSet) inFileSet.set?.lists.append(inFileSet.list, items);
    else if (!ENTRY_LISTS.has(property)) super.append(property, items, asString);
    else if (!isNothing(items)) this.addEntry(property, items);
  }
}

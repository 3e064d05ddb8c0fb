/** What belongs to one directory of a project: its properties, source files, tests and local targets. */
import type { Directory } from '../../interpreter/directory';
import type { Interpreter } from '../../interpreter/interpreter';
import { Registry, Table } from '../../interpreter/tables';
import { cacheVariableNames } from './global-properties';
import type { Project } from './project';
import { lift, orElse, Properties } from './properties';
import { SourceFiles } from './source-files';
import type { Alias, Target } from './target';
import type { Test } from './test';

/** Lists that a new subdirectory and a new target start with. They read as empty when they are not set. */
export const BUILD_SETTINGS = [
  'INCLUDE_DIRECTORIES',
  'COMPILE_DEFINITIONS',
  'COMPILE_OPTIONS',
  'LINK_OPTIONS',
  'LINK_DIRECTORIES',
];
const INHERITED = [
  ...BUILD_SETTINGS,
  'LINK_LIBRARIES',
  'INCLUDE_REGULAR_EXPRESSION',
  'IMPLICIT_DEPENDS_INCLUDE_TRANSFORM',
  'LABELS',
];

/** Lists that CMake keeps itself. `set_property()` does not change them. */
export type Record = 'SUBDIRECTORIES' | 'BUILDSYSTEM_TARGETS' | 'IMPORTED_TARGETS' | 'TESTS' | 'DEFINITIONS';

type Computed = (model: DirectoryModel, cmake: Interpreter) => string | undefined;

function recorded(name: Record): [string, Computed] {
  return [name, (model, cmake) => orElse(cmake, model.records.peek(name), '')];
}

const COMPUTED = new Map<string, Computed>([
  ['PARENT_DIRECTORY', ({ parent }) => parent?.directory.source ?? ''],
  ['CACHE_VARIABLES', (_model, cmake) => cacheVariableNames(cmake)],
  ['VARIABLES', ({ directory }, cmake) => variableList(cmake, directory)],
  ['LISTFILE_STACK', ({ directory }, cmake) => listFileStack(cmake, directory)],
  recorded('SUBDIRECTORIES'),
  recorded('BUILDSYSTEM_TARGETS'),
  recorded('IMPORTED_TARGETS'),
  recorded('TESTS'),
  recorded('DEFINITIONS'),
]);

/** Normal variables and cache entries, sorted. A name that is both appears twice. */
export function variableList(cmake: Interpreter, directory: Directory): string | undefined {
  const { variables } = cmake;
  const raw = (id: number): string | undefined =>
    directory === cmake.directory ? variables.normal.peek(id)?.value : directory.rawVariable(id);
  return lift(cmake, () => {
    const normal = variables.names(variables.normal).filter((name) => cmake.isDefined(raw(cmake.variableId(name))));
    return [...normal, ...cmake.cache.names()].sort().join(';');
  });
}

function listFileStack(cmake: Interpreter, directory: Directory): string {
  if (directory !== cmake.directory) return `${directory.source}/CMakeLists.txt`;
  const paths: string[] = [];
  for (let { frame, call } = cmake; call; call = frame.site, frame = frame.caller!) {
    paths.unshift(call.file.path);
    if (frame.kind === 'directory') break;
  }
  return paths.join(';');
}

export class DirectoryModel extends Properties {
  /** Imported targets that are not global, and their aliases. Subdirectories see them too. */
  readonly localTargets: Registry<Target | Alias>;
  readonly tests: Registry<Test>;
  readonly sources: SourceFiles;
  readonly records: Table;

  constructor(
    readonly project: Project,
    readonly directory: Directory,
    readonly parent: DirectoryModel | undefined,
  ) {
    super(project.cmake, directory.properties);
    const { cmake, table } = this;
    this.localTargets = new Registry(cmake);
    this.tests = new Registry(cmake);
    this.sources = new SourceFiles(this);
    this.records = new Table(cmake);
    if (!parent) return;
    for (const name of INHERITED) {
      const value = parent.table.peek(name);
      if (value !== undefined) table.put(name, value);
    }
    this.records.put('DEFINITIONS', parent.records.peek('DEFINITIONS'));
  }

  record(list: Record, item: string): void {
    this.records.append(list, [item]);
  }

  override get(name: string): string | undefined {
    const computed = COMPUTED.get(name);
    if (computed) return computed(this, this.cmake);
    return orElse(this.cmake, super.get(name), this.defaultOf(name));
  }

  private defaultOf(name: string): string | undefined {
    if (name === 'SOURCE_DIR') return this.directory.source;
    if (name === 'BINARY_DIR') return this.directory.binary;
    if (name === 'INCLUDE_REGULAR_EXPRESSION') return '^.*$';
    return BUILD_SETTINGS.includes(name) || name === 'MACROS' ? '' : undefined;
  }

  override inherited(name: string): string | undefined {
    return this.project.definitions.isInherited('DIRECTORY', name) ? this.fromAbove(name) : undefined;
  }

  /** The property here, or else the nearest one above. */
  chained(name: string): string | undefined {
    return orElse(this.cmake, this.get(name), this.fromAbove(name));
  }

  private fromAbove(name: string): string | undefined {
    return this.parent ? this.parent.chained(name) : this.project.global.get(name);
  }

  /** Each append to a build setting is an item of its own, even with APPEND_STRING. */
  override append(name: string, items: readonly string[], asString = false): void {
    super.append(name, items, asString && !BUILD_SETTINGS.includes(name));
  }
}

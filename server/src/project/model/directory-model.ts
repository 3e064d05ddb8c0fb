/** What belongs to one directory of a project: its properties, source files, tests and local targets. */
import type { Directory } from '../../interpreter/directory';
import type { Interpreter } from '../../interpreter/interpreter';
import { joinPath } from '../../interpreter/paths';
import { RecordedList } from '../../interpreter/recorded';
import { Registry } from '../../interpreter/tables';
import { cacheVariableNames } from './global-properties';
import { GrowingList } from './growing-list';
import type { Project } from './project';
import { Properties } from './properties';
import { SourceFiles } from './source-files';
import type { Alias, Target } from './target';
import type { Test } from './test';
import { liftOnce, orElse, type Raw } from './unknowns';

/** Lists that a new target starts with. */
export const TARGET_SETTINGS = ['INCLUDE_DIRECTORIES', 'COMPILE_OPTIONS', 'LINK_OPTIONS', 'LINK_DIRECTORIES'];
/** They read as empty when they are not set. */
const BUILD_SETTINGS = [...TARGET_SETTINGS, 'COMPILE_DEFINITIONS'];
/** The flags of `add_definitions()`. It is held like a property, under a name that no script can spell. */
export const DEFINITION_FLAGS = '\0DEFINITIONS';
/** Held in the same way: the flags of `add_definitions()` that define nothing, as a list. */
export const OTHER_FLAGS = '\0OTHER_FLAGS';
/** Held in the same way, for a directory or a target: the include directories that were given with SYSTEM. */
export const SYSTEM_INCLUDES = '\0SYSTEM_INCLUDES';
const HANDED_DOWN = [
  OTHER_FLAGS,
  SYSTEM_INCLUDES,
  ...BUILD_SETTINGS,
  DEFINITION_FLAGS,
  'LINK_LIBRARIES',
  'INCLUDE_REGULAR_EXPRESSION',
  'IMPLICIT_DEPENDS_INCLUDE_TRANSFORM',
  'LABELS',
  'SYSTEM',
];

const COMPUTED = new Map<string, (model: DirectoryModel, cmake: Interpreter) => Raw>([
  ['SOURCE_DIR', ({ directory }) => directory.source],
  ['BINARY_DIR', ({ directory }) => directory.binary],
  ['PARENT_DIRECTORY', ({ parent }) => parent?.directory.source ?? ''],
  ['CACHE_VARIABLES', (_model, cmake) => cacheVariableNames(cmake)],
  ['VARIABLES', ({ directory }, cmake) => variableList(cmake, directory)],
  ['LISTFILE_STACK', ({ directory }, cmake) => listFileStack(cmake, directory)],
  ['SUBDIRECTORIES', (model) => model.subdirectories.list()],
  ['BUILDSYSTEM_TARGETS', (model) => model.builtTargets.list()],
  ['IMPORTED_TARGETS', (model) => model.importedTargets.list()],
  ['TESTS', (model) => model.testNames.list()],
]);

/** Normal variables and cache entries, sorted. A name that is both appears twice. */
function variableList(cmake: Interpreter, directory: Directory): Raw {
  const { variables } = cmake;
  return liftOnce(cmake, 'some variables are set only on undecided paths', () => {
    const isSet = (name: string): boolean => {
      if (directory !== cmake.directory) return cmake.isDefined(variableIn(cmake, directory, name));
      // A known value need not be read, and so can still be revised in place.
      const binding = variables.normal(cmake.variable(name));
      return binding?.partial ? cmake.isDefined(binding.value) : binding?.isSet === true;
    };
    return [...variables.names('variable').filter(isSet), ...cmake.cache.names()].sort().join(';');
  });
}

/** A normal variable. The current directory has those of the running function too. */
export function variableIn(cmake: Interpreter, directory: Directory, name: string): Raw {
  const variable = cmake.variable(name);
  return directory === cmake.directory ? cmake.variables.normal(variable)?.value : directory.rawVariable(variable);
}

function listFileStack(cmake: Interpreter, directory: Directory): string {
  if (directory !== cmake.directory) return joinPath(directory.source, 'CMakeLists.txt');
  const paths: string[] = [];
  for (let { frame, call } = cmake; call; call = frame.site, frame = frame.caller!) {
    paths.unshift(call.file.path);
    if (frame.kind === 'directory') break;
  }
  return paths.join(';');
}

export class DirectoryModel extends Properties {
  /** Imported targets that are not global, and their aliases. Subdirectories see them too. */
  readonly localTargets = new Registry<Target | Alias>(this.cmake);
  readonly tests = new Registry<Test>(this.cmake);
  readonly sources = new SourceFiles(this);
  /** What `subdirs()` puts off until the directory's end, by binary folder. */
  readonly postponed = new Registry<() => void>(this.cmake);
  readonly subdirectories = new GrowingList(this.cmake);
  readonly builtTargets = new GrowingList(this.cmake);
  readonly importedTargets = new GrowingList(this.cmake);
  readonly testNames = new GrowingList(this.cmake);
  /** The targets that are built here, on any path. */
  readonly possibleTargets = new RecordedList<Target>(this.cmake);
  private readonly targetsBefore = this.project.everyTarget.length;

  constructor(
    project: Project,
    readonly directory: Directory,
    readonly parent: DirectoryModel | undefined,
    /** Tells it from the project's other directories. */
    readonly number: number,
  ) {
    super(project, 'DIRECTORY', directory.source, directory.properties);
    if (parent) for (const property of HANDED_DOWN) this.inherit(property, parent, parent.held(property));
  }

  /** Whether it sees a local target of the directories above it: only those that were there when it was added. */
  inherits({ number }: Target | Alias): boolean {
    return number < this.targetsBefore;
  }

  protected override own(property: string): Raw {
    const { cmake, table } = this;
    const computed = COMPUTED.get(property);
    if (computed) return computed(this, cmake);
    if (property === 'DEFINITIONS' && !cmake.policies.isNew(59)) return orElse(cmake, table.peek(DEFINITION_FLAGS), '');
    if (property === 'INCLUDE_REGULAR_EXPRESSION') return orElse(cmake, table.peek(property), '^.*$');
    return orElse(cmake, table.peek(property), BUILD_SETTINGS.includes(property) ? '' : undefined);
  }

  protected override inherited(property: string): Raw {
    return this.project.definitions.inherit('DIRECTORY', property, () => this.fromAbove(property));
  }

  /** The property here, or else the nearest one above. */
  chained(property: string): Raw {
    return orElse(this.cmake, this.own(property), this.fromAbove(property));
  }

  private fromAbove(property: string): Raw {
    return this.parent ? this.parent.chained(property) : this.project.global.get(property);
  }

  override append(property: string, items: readonly string[], asString = false): void {
    super.append(property, items, asString && !BUILD_SETTINGS.includes(property));
  }
}

/** The forms of `install()` that take a group of options for each kind of artifact. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { isOn } from '../../../interpreter/values';
import { GenerateInputs } from '../../../project/generate-inputs';
import { Alias, Project, type Target } from '../../../project/model';
import { fileSetsOf } from '../../../project/model/file-sets';
import { certainly } from '../../../project/model/unknowns';
import { certain } from '../carrying';
import {
  addInstallRule,
  checkDestination,
  checkPermissions,
  COMMON_OPTIONS,
  type CommonValues,
  ExportSets,
  parseStrictly,
} from './common';

export const ARTIFACT_KINDS =
  'ARCHIVE|LIBRARY|RUNTIME|OBJECTS|FRAMEWORK|BUNDLE|PRIVATE_HEADER|PUBLIC_HEADER|RESOURCE|CXX_MODULES_BMI';
export const RUNTIME_KINDS = 'LIBRARY|RUNTIME|FRAMEWORK';

const TARGET_OPTIONS = {
  ...COMMON_OPTIONS,
  TARGETS: 'list',
  EXPORT: 'value',
  RUNTIME_DEPENDENCIES: 'flag',
  RUNTIME_DEPENDENCY_SET: 'value',
} as const;
const DEPENDENCY_OPTIONS = {
  DIRECTORIES: 'list',
  PRE_INCLUDE_REGEXES: 'list',
  PRE_EXCLUDE_REGEXES: 'list',
  POST_INCLUDE_REGEXES: 'list',
  POST_EXCLUDE_REGEXES: 'list',
  POST_INCLUDE_FILES: 'list',
  POST_EXCLUDE_FILES: 'list',
} as const;

/** The arguments before the first kind, the options of each kind, and those of INCLUDES. A file set's key is `FILE_SET <name>`. */
function splitGroups(
  mode: string,
  args: readonly string[],
  kinds: string,
): [string[], Map<string, CommonValues>, string[]] {
  const keywords = kinds.split('|');
  const general: string[] = [];
  const lists = new Map<string, string[]>();
  let current = general;
  for (let at = 0; at < args.length; at++) {
    let key = args[at];
    if (!keywords.includes(key)) {
      current.push(key);
      continue;
    }
    if (key === 'FILE_SET') {
      const name = args[++at];
      if (!name || keywords.includes(name) || Object.hasOwn(COMMON_OPTIONS, name)) {
        throw new CommandError(`${mode} given FILE_SET option without file set name.`);
      }
      key += ` ${name}`;
    }
    lists.set(key, (current = lists.get(key) ?? []));
  }
  const includes = lists.get('INCLUDES') ?? [];
  lists.delete('INCLUDES');
  return [
    general,
    new Map([...lists].map(([key, list]) => [key, parseStrictly(mode, list, COMMON_OPTIONS)])),
    includes,
  ];
}

/** One call: the options for all kinds, and for each. */
class Artifacts {
  constructor(
    private readonly cmake: Interpreter,
    private readonly general: CommonValues,
    readonly groups: ReadonlyMap<string, CommonValues>,
  ) {
    for (const { PERMISSIONS, DESTINATION } of [general, ...groups.values()]) {
      checkDestination(cmake, DESTINATION);
      checkPermissions(cmake, PERMISSIONS);
    }
  }

  hasDestination(kind: string): boolean {
    return Boolean(this.groups.get(kind)?.DESTINATION || this.general.DESTINATION);
  }

  /** Notes that an artifact of that kind is installed. */
  install(kind: string): void {
    addInstallRule(this.cmake, this.groups.get(kind)?.COMPONENT || this.general.COMPONENT);
    const destination = this.groups.get(kind)?.DESTINATION || this.general.DESTINATION;
    if (destination?.includes('$<'))
      this.cmake.state(GenerateInputs).add({ kind: 'install rule', texts: [destination] });
  }

  checkNamelinks(): void {
    const allowed = this.cmake.isAtLeast('3.27') ? ['LIBRARY', 'ARCHIVE'] : ['LIBRARY'];
    const where = allowed.join(' or ');
    for (const option of ['NAMELINK_ONLY', 'NAMELINK_SKIP', 'NAMELINK_COMPONENT'] as const) {
      if (![...this.groups].some(([kind, values]) => values[option] && !allowed.includes(kind))) continue;
      throw new CommandError(
        `TARGETS given ${option} option not in ${where} group.  The ${option} option may be specified only following ${where}.`,
      );
    }
    const library = { ...this.general, ...this.groups.get('LIBRARY') };
    if (library.NAMELINK_ONLY && library.NAMELINK_SKIP) {
      throw new CommandError(
        'TARGETS given NAMELINK_ONLY and NAMELINK_SKIP.  At most one of these two options may be specified.',
      );
    }
    if (![this.general, ...this.groups.values()].some(({ TYPE }) => TYPE)) return;
    throw new CommandError(
      'TARGETS given TYPE option. The TYPE option may only be specified in install(FILES) and install(DIRECTORIES).',
    );
  }
}

function findTarget(cmake: Interpreter, mode: string, name: string, imported: boolean): Target {
  const found = cmake.state(Project).findName(name);
  const refuse = (reason: string): CommandError =>
    certain(new CommandError(`${mode} given target "${cmake.known(name)}" which ${reason}.`));
  if (found instanceof Alias) throw refuse('is an alias');
  if (!found || (found.imported && !imported)) throw refuse('does not exist');
  const unfit = imported ? !/^(?:EXECUTABLE|SHARED|MODULE)/.test(found.type) : found.type === 'UTILITY';
  if (unfit) throw refuse('is not an executable, library, or module');
  return found;
}

function isAppleBundle({ project: { cmake }, table, type }: Target): boolean {
  const property = type === 'EXECUTABLE' ? 'MACOSX_BUNDLE' : type === 'MODULE_LIBRARY' ? 'BUNDLE' : 'FRAMEWORK';
  return table.peek(property) !== undefined && cmake.isOn('APPLE') && isOn(table.get(property));
}

/** The kinds of artifact that a target's own files are. */
function kindsOf(cmake: Interpreter, target: Target): string[] {
  const type = target.table.get('TYPE');
  if (type === 'INTERFACE_LIBRARY') return [];
  if (type === 'OBJECT_LIBRARY') return ['OBJECTS'];
  if (type === 'MODULE_LIBRARY') return ['LIBRARY'];
  if (isAppleBundle(target)) return [type === 'EXECUTABLE' ? 'BUNDLE' : 'FRAMEWORK'];
  if (type !== 'SHARED_LIBRARY') return [type === 'EXECUTABLE' ? 'RUNTIME' : 'ARCHIVE'];
  return cmake.get('CMAKE_IMPORT_LIBRARY_SUFFIX') ? ['ARCHIVE', 'RUNTIME'] : ['LIBRARY'];
}

const NEEDS_DESTINATION: Readonly<Record<string, string>> = {
  BUNDLE: 'MACOSX_BUNDLE executable',
  FRAMEWORK: 'shared library FRAMEWORK',
};

function installOwnFiles(cmake: Interpreter, target: Target, artifacts: Artifacts): void {
  for (const kind of kindsOf(cmake, target)) {
    const description = target.type === 'MODULE_LIBRARY' ? 'module' : NEEDS_DESTINATION[kind];
    if (description && !artifacts.hasDestination(kind)) {
      const shown = target.type === 'STATIC_LIBRARY' ? description.replace('shared', 'static') : description;
      throw new CommandError(`TARGETS given no ${kind} DESTINATION for ${shown} target "${target.name}".`);
    }
    if (kind !== 'OBJECTS' || artifacts.hasDestination(kind)) artifacts.install(kind);
  }
}

/** Headers have a default destination, unless the call gives one for the library itself. */
function installListedFiles(cmake: Interpreter, target: Target, artifacts: Artifacts): void {
  const hasDefaults = !kindsOf(cmake, target).some((kind) => artifacts.hasDestination(kind));
  for (const kind of isAppleBundle(target) ? [] : ['PRIVATE_HEADER', 'PUBLIC_HEADER', 'RESOURCE']) {
    if (!target.table.peek(kind)) continue;
    if (artifacts.hasDestination(kind) || (hasDefaults && kind !== 'RESOURCE')) artifacts.install(kind);
    else if (certainly(cmake, () => Boolean(target.table.get(kind)))) {
      cmake.report('dev-warning', `Target ${target.name} has ${kind} files but no ${kind} DESTINATION.`);
    }
  }
}

function installFileSets(target: Target, artifacts: Artifacts, exported: boolean): void {
  const sets = fileSetsOf(target).map(({ name, visibility }) => ({ kind: `FILE_SET ${name}`, visibility }));
  if (exported && sets.some(({ kind, visibility }) => visibility !== 'PRIVATE' && !artifacts.groups.has(kind))) {
    throw new CommandError(
      `TARGETS target ${target.name} is exported but not all of its interface file sets are installed`,
    );
  }
  for (const { kind } of sets) if (artifacts.groups.has(kind)) artifacts.install(kind);
}

export function installTargets(cmake: Interpreter, args: readonly string[]): void {
  const [general, groups, includes] = splitGroups('TARGETS', args, `${ARTIFACT_KINDS}|INCLUDES|FILE_SET`);
  const spec = general.includes('RUNTIME_DEPENDENCIES') ? { ...TARGET_OPTIONS, ...DEPENDENCY_OPTIONS } : TARGET_OPTIONS;
  const values = parseStrictly('TARGETS', general, spec);
  const artifacts = new Artifacts(cmake, values, groups);
  artifacts.checkNamelinks();
  if (values.RUNTIME_DEPENDENCIES && general.includes('RUNTIME_DEPENDENCY_SET')) {
    throw new CommandError('TARGETS cannot have both RUNTIME_DEPENDENCIES and RUNTIME_DEPENDENCY_SET.');
  }
  const exportSet = cmake.known(values.EXPORT);
  for (const target of values.TARGETS!.map((name) => findTarget(cmake, 'TARGETS', name, false))) {
    installOwnFiles(cmake, target, artifacts);
    installListedFiles(cmake, target, artifacts);
    installFileSets(target, artifacts, Boolean(exportSet));
    if (!exportSet) continue;
    cmake.state(ExportSets).put(exportSet, '');
    const fileSets = [...groups.keys()].flatMap((key) => /^FILE_SET (.*)/.exec(key)?.[1] ?? []);
    cmake.state(GenerateInputs).add({ kind: 'exported target', exportSet, target, includes, fileSets });
  }
}

export function installImportedArtifacts(cmake: Interpreter, args: readonly string[]): void {
  const mode = 'IMPORTED_RUNTIME_ARTIFACTS';
  const [general, groups] = splitGroups(mode, args, `${RUNTIME_KINDS}|BUNDLE`);
  const values = parseStrictly(mode, general, { ...COMMON_OPTIONS, [mode]: 'list', RUNTIME_DEPENDENCY_SET: 'value' });
  const artifacts = new Artifacts(cmake, values, groups);
  for (const target of values[mode]!.map((name) => findTarget(cmake, mode, name, true))) {
    artifacts.install(kindsOf(cmake, target).at(-1)!);
  }
}

export function installDependencySet(cmake: Interpreter, args: readonly string[]): void {
  const mode = 'RUNTIME_DEPENDENCY_SET';
  const [general, groups] = splitGroups(mode, args, RUNTIME_KINDS);
  const values = parseStrictly(mode, general, { ...COMMON_OPTIONS, ...DEPENDENCY_OPTIONS, [mode]: 'value' });
  const artifacts = new Artifacts(cmake, values, groups);
  if (!values[mode]) throw new CommandError(`${mode} not given a runtime dependency set.`);
  artifacts.install(cmake.get('CMAKE_IMPORT_LIBRARY_SUFFIX') ? 'RUNTIME' : 'LIBRARY');
}

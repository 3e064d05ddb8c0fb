/** What the commands that make targets share. */
import type { Command } from '../../../interpreter/command';
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { isOn } from '../../../interpreter/values';
import { Alias, Project, Target } from '../../../project/model';
import { tolerated, warnAbout } from '../../../project/model/policies';
import type { TargetType } from '../../../project/model/target';
import { FindState } from '../../find/state';
import { linkDirectoryLibraries } from './link-libraries';

const RESERVED = 'all ALL_BUILD help install INSTALL preinstall clean edit_cache rebuild_cache ZERO_CHECK'.split(' ');

export function isValidTargetName(name: string): boolean {
  return /^[\w.:+-]+$/.test(name);
}

/** Reports a name that is reserved or malformed, and returns whether to go on. */
export function checkName(cmake: Interpreter, name: string, mayHaveColons: boolean): boolean {
  if (isValidTargetName(name) && !RESERVED.includes(name) && (mayHaveColons || !name.includes(':'))) return true;
  const text = `The target name "${name}" is reserved or not valid for certain CMake features, such as generator expressions, and may result in undefined behavior.`;
  return tolerated(cmake, 37, text);
}

const DESCRIPTIONS: Partial<Record<TargetType, string>> = {
  EXECUTABLE: 'an executable ',
  STATIC_LIBRARY: 'a static library ',
  SHARED_LIBRARY: 'a shared library ',
  MODULE_LIBRARY: 'a module library ',
  INTERFACE_LIBRARY: 'an interface library ',
  UTILITY: 'a custom target ',
};

function requireUnique(project: Project, name: string, type: TargetType): void {
  const { cmake } = project;
  const existing = project.peekName(name);
  if (!existing) return;
  const clash = (kind: string, detail = ''): CommandError =>
    new CommandError(`cannot create target "${name}" because ${kind} with the same name already exists.${detail}`);
  if (existing instanceof Alias) throw clash('an alias');
  if (existing.imported) throw clash('an imported target');
  if (!cmake.policies.isNew(2)) return warnAbout(cmake, 2);
  const bothCustom = type === 'UTILITY' && existing.type === 'UTILITY' && existing.owner !== project.current;
  if (bothCustom && isOn(cmake.globalProperties.get('ALLOW_DUPLICATE_CUSTOM_TARGETS'))) {
    // The first one's directory goes on seeing its own.
    return existing.owner.localTargets.put(name, existing);
  }
  throw clash(
    'another target',
    `  The existing target is ${DESCRIPTIONS[existing.type] ?? ''}created in source directory ` +
      `"${existing.origin.directory.source}".  See documentation for policy CMP0002 for more details.`,
  );
}

/** Makes a target that the project builds. */
export function addBuiltTarget(cmake: Interpreter, name: string, type: TargetType, excludeFromAll: boolean): Target {
  const project = cmake.state(Project);
  requireUnique(project, name, type);
  const { current } = project;
  const target = new Target(current, name, type, false);
  project.add(target, true);
  if (project.peekName(name) !== target) current.localTargets.put(name, target);
  current.builtTargets.add(name);
  current.possibleTargets.push(target);
  if (excludeFromAll) target.set('EXCLUDE_FROM_ALL', 'TRUE');
  linkDirectoryLibraries(target);
  return target;
}

export function addImportedTarget(cmake: Interpreter, name: string, type: TargetType, global: boolean): Target {
  const project = cmake.state(Project);
  if (project.peekName(name)) {
    throw new CommandError(
      `cannot create imported target "${name}" because another target with the same name already exists.`,
    );
  }
  const target = new Target(project.current, name, type, true);
  project.add(target, false);
  project.current.importedTargets.add(name);
  if (global || cmake.state(FindState).importsGlobally) target.promote();
  return target;
}

/** `args` are all of the command's, and `given` are the keywords among them. */
export function addAlias(
  cmake: Interpreter,
  args: readonly string[],
  given: ReadonlySet<string>,
  kind: 'a library' | 'an executable',
): void {
  const project = cmake.state(Project);
  const [name, , aliased] = args.map((argument) => cmake.known(argument));
  if (!isValidTargetName(name)) throw new CommandError(`Invalid name for ALIAS: ${name}`);
  if (given.has('EXCLUDE_FROM_ALL')) throw new CommandError('EXCLUDE_FROM_ALL with ALIAS makes no sense.');
  if (given.has('IMPORTED')) throw new CommandError('IMPORTED with ALIAS is not allowed.');
  if (args.length !== 3) throw new CommandError('ALIAS requires exactly one target argument.');
  const refuse = (reason: string): CommandError =>
    new CommandError(`cannot create ALIAS target "${name}" because ${reason}.`);
  if (kind === 'a library' && cmake.policies.isNew(107) && project.peekName(name)) {
    throw refuse('another target with the same name already exists');
  }
  const target = project.findName(aliased);
  if (!target) throw refuse(`target "${aliased}" does not already exist`);
  if (target instanceof Alias) throw refuse(`target "${aliased}" is itself an ALIAS`);
  const fits = kind === 'a library' ? target.type.endsWith('_LIBRARY') : target.type === 'EXECUTABLE';
  if (!fits) throw refuse(`target "${aliased}" is not ${kind}`);
  const global = !target.imported || target.isImportedGlobal;
  project.add(new Alias(project.current, name, target, global), global);
}

/** Some target may exist now, whose name fits the first argument. */
export const forgetTarget: Command['onUnknown'] = (cmake, [name], unknown) => {
  const project = cmake.state(Project);
  project.uncertainNames.target.add(name ?? unknown, unknown);
  for (const list of ['BUILDSYSTEM_TARGETS', 'IMPORTED_TARGETS']) {
    project.mayHaveSet('DIRECTORY', cmake.directory.source, list, unknown);
  }
};

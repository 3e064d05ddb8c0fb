/** What `get_property()` and `set_property()` share. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { fileNameOf } from '../../../interpreter/paths';
import { Project, type Target } from '../../../project/model';
import type { PropertyScope } from '../../../project/model/definitions';
import type { DirectoryModel } from '../../../project/model/directory-model';
import type { FileSet } from '../../../project/model/file-sets';
import { CacheProperties } from '../../../project/model/global-properties';
import { mayBe } from '../../../project/model/uncertain-names';
import { anything } from '../../../project/model/unknowns';
import { noValueFor } from '../lookup';

export type Option = 'DIRECTORY' | 'TARGET_DIRECTORY' | 'TARGET';
export type Options = Partial<Record<Option, string[]>>;

export function parseScope<Scope extends string>(cmake: Interpreter, word: string, scopes: readonly Scope[]): Scope {
  const scope = word as Scope;
  if (scope !== 'FILE_SET' && scopes.includes(scope)) return scope;
  const valid = scopes.filter((name) => name !== 'FILE_SET' || cmake.isAtLeast('4.3'));
  if (valid.includes(scope)) return scope;
  throw new CommandError(`given invalid scope ${word}.  Valid scopes are ${valid.join(', ')}.`);
}

/** Whether the word is an option that says where the names of this scope are to be found. */
export function isOption(cmake: Interpreter, scope: PropertyScope, word: string): word is Option {
  if (word === 'DIRECTORY') return scope === 'SOURCE' || (scope === 'TEST' && cmake.isAtLeast('3.28'));
  return (word === 'TARGET_DIRECTORY' && scope === 'SOURCE') || (word === 'TARGET' && scope === 'FILE_SET');
}

export function noPropertyName(): CommandError {
  return new CommandError('not given a PROPERTY <name> argument.');
}

export function invalidArgument(word: string): CommandError {
  return new CommandError(`given invalid argument "${word}".`);
}

export function notYetCreated(what: string): CommandError {
  return new CommandError(`could not find ${what}.  Perhaps it has not yet been created.`);
}

export const NOT_PROCESSED =
  'This could be because the directory argument was invalid or, it is valid but has not been processed yet.';

export function directoryScope(cmake: Interpreter, path: string | undefined): DirectoryModel {
  const project = cmake.state(Project);
  const model = path ? project.findDirectory(path) : project.current;
  if (model) return model;
  throw new CommandError(`DIRECTORY scope provided but requested directory was not found. ${NOT_PROCESSED}`);
}

export function fileSetTarget(cmake: Interpreter, { TARGET }: Options): Target {
  if (!TARGET) throw new CommandError('required TARGET option is missing');
  if (TARGET.length === 0) throw noValueFor('TARGET');
  const target = cmake.state(Project).findTarget(TARGET[0]);
  if (!target) throw new CommandError(`given non-existent TARGET ${TARGET[0]}`);
  return target;
}

export function fileSetScope(cmake: Interpreter, target: Target, name: string): FileSet {
  const set = target.fileSets.get(cmake.known(name));
  if (set) return set;
  cmake.known(target.get('HEADER_SETS'));
  throw notYetCreated(`FILE_SET ${name} for TARGET ${target.name}`);
}

/** In analysis: these properties of the named things may now hold anything. Any name may have placeholders. */
export function forgetProperties(
  cmake: Interpreter,
  scope: PropertyScope,
  names: readonly string[],
  properties: readonly string[],
  unknown: string,
): void {
  const project = cmake.state(Project);
  for (const property of properties) {
    if (scope === 'GLOBAL') project.global.mayHaveSet(property, anything(cmake, unknown));
    else if (scope === 'CACHE') for (const name of names) forgetCacheProperty(project, name, property, unknown);
    else if (scope !== 'DIRECTORY') {
      for (const name of names)
        project.mayHaveSet(scope, scope === 'SOURCE' ? fileNameOf(name) : name, property, unknown);
    } else project.mayHaveSet(scope, names.length > 0 ? unknown : cmake.directory.source, property, unknown);
  }
}

/** In analysis: these properties of a target keep their items, and may have gained any others. */
export function mayHaveAdded(cmake: Interpreter, target: string, properties: readonly string[], unknown: string): void {
  for (const property of properties) cmake.state(Project).mayHaveSet('TARGET', target, property, unknown, true);
}

function forgetCacheProperty(project: Project, name: string, property: string, unknown: string): void {
  const { cmake } = project;
  const entries = cmake.variables.names('cache').filter((entry) => mayBe(name, entry));
  for (const candidate of ['VALUE', 'ADVANCED', 'HELPSTRING', 'STRINGS'].filter((known) => mayBe(property, known))) {
    // As with `set()`, a name of which nothing is known is taken to be none of CMake's own.
    for (const entry of entries.filter((known) => !known.startsWith('CMAKE_') || name.startsWith('CMAKE_'))) {
      new CacheProperties(project, entry).set(candidate, unknown);
    }
  }
}

/** Finds the things that arguments name. */
import { CommandError, type PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath } from '../../interpreter/paths';
import { Alias, Project, type Target } from '../../project/model';
import type { DirectoryModel } from '../../project/model/directory-model';
import { certain } from './carrying';

/** A target that a command may change. */
export function targetToChange(
  cmake: Interpreter,
  name: string,
  missing: (name: string) => CommandError | PlainError,
): Target {
  const found = cmake.state(Project).findName(name);
  if (!found) throw certain(missing(cmake.known(name)));
  if (found instanceof Alias) throw certain(new CommandError('can not be used on an ALIAS target.'));
  if (found.isSymbolic) throw certain(new CommandError('can not be used on a SYMBOLIC target.'));
  return found;
}

export function noValueFor(option: string): CommandError {
  return new CommandError(`called with incorrect number of arguments no value provided to the ${option} option`);
}

/** The directory of a DIRECTORY option, or else the current one. */
export function directoryOption(cmake: Interpreter, paths: readonly string[] | undefined): DirectoryModel {
  const project = cmake.state(Project);
  if (paths === undefined) return project.current;
  if (paths.length === 0) throw noValueFor('DIRECTORY');
  const model = project.findDirectory(paths[0]);
  if (!model) throw new CommandError(`given non-existent DIRECTORY ${paths[0]}`);
  return model;
}

export interface SourceScopes {
  DIRECTORY?: string[];
  TARGET_DIRECTORY?: string[];
}

/** The directories in which source files are meant, and their names as those directories need them. */
export function sourceScopes(
  cmake: Interpreter,
  { DIRECTORY, TARGET_DIRECTORY }: SourceScopes,
  names: readonly string[],
): { models: DirectoryModel[]; files: string[] } {
  const project = cmake.state(Project);
  const files = names.map((name) => cmake.known(name));
  if (!DIRECTORY && !TARGET_DIRECTORY) return { models: [project.current], files };
  if (DIRECTORY?.length === 0) throw noValueFor('DIRECTORY');
  if (TARGET_DIRECTORY?.length === 0) throw noValueFor('TARGET_DIRECTORY');
  const ownerOf = (name: string): DirectoryModel => {
    const target = project.findTarget(name);
    if (!target) throw new CommandError(`given non-existent target for TARGET_DIRECTORY ${name}`);
    return target.owner;
  };
  const models = [
    ...(DIRECTORY ?? []).map((path) => directoryOption(cmake, [path])),
    ...(TARGET_DIRECTORY ?? []).map(ownerOf),
  ];
  return { models: [...new Set(models)], files: files.map((file) => collapsePath(file, cmake.directory.source)) };
}

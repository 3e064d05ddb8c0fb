/** Imports a package from its `.cps` file and appendices, after the packages that they require. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { Recorded } from '../../../interpreter/recorded';
import { Table } from '../../../interpreter/tables';
import type { Lookup } from '../package/lookup';
import { PackageRequest } from '../package/request';
import { parseVersionRequest } from '../package/version';
import { type Attribute, type Description, readSupplements } from './description';
import { importTargets } from './targets';

/** The files whose targets a directory has, by its binary directory and their path. */
class ImportedFiles extends Table {}

/** The files whose requirements are being searched, which ends a cycle. */
class Resolving extends Recorded<readonly string[]> {
  constructor(cmake: Interpreter) {
    super(cmake, []);
  }
}

function inFile<Result>(cmake: Interpreter, { path }: Description, action: () => Result): Result {
  cmake.enter('file', path, undefined);
  try {
    return action();
  } finally {
    cmake.leave();
  }
}

function dependencyRequest({ cmake, request: outer }: Lookup, name: string, requirement: Attribute): PackageRequest {
  const request = new PackageRequest(cmake, name);
  request.configKeywords.push('CONFIG');
  request.names = [name];
  request.version = parseVersionRequest(requirement.get('version').text);
  request.options.hints.push(...requirement.get('hints').texts);
  if (outer.flags.has('QUIET')) request.flags.add('QUIET');
  // A package of CMake code may reject components that it does not know, so they are checked as targets afterwards.
  request.requiredTargets.push(...requirement.get('components').texts);
  for (const component of request.requiredTargets) request.addComponent(component, false);
  return request;
}

/** The first package that it requires in vain. */
function missingDependency(lookup: Lookup, description: Description, essential: boolean): string | undefined {
  const { cmake } = lookup;
  const resolving = cmake.state(Resolving);
  const isMissing = ([name, requirement]: [string, Attribute]): boolean => {
    const request = dependencyRequest(lookup, name, requirement);
    if (essential && lookup.request.required) request.flags.add('REQUIRED');
    return !lookup.findDependency(request);
  };
  return resolving.during(cmake.log.keep([...resolving.value, description.path]), () =>
    inFile(cmake, description, () => description.root.get('requires').members.find(isMissing)?.[0]),
  );
}

function importOnce(cmake: Interpreter, description: Description): void {
  const imported = cmake.state(ImportedFiles);
  const keyIn = (binary: string): string => `${binary}\n${description.path}`;
  for (let at: typeof cmake.directory.parent = cmake.directory; at; at = at.parent) {
    if (imported.has(keyIn(at.binary))) return;
  }
  inFile(cmake, description, () => importTargets(cmake, description));
  imported.put(keyIn(cmake.directory.binary), '');
}

export function isBeingLoaded(cmake: Interpreter, { path }: Description): boolean {
  return cmake.state(Resolving).value.includes(path);
}

export function loadDescription(lookup: Lookup, main: Description): void {
  const { cmake, request } = lookup;
  const provides = (file: Description, wanted: readonly string[]): boolean =>
    file.components.some(([component]) => wanted.includes(component));
  const appendices = readSupplements(cmake, main, 'appendix').filter(
    (appendix) => request.components.length === 0 || provides(appendix, request.components),
  );
  const usable = [main, ...appendices].filter((file) => {
    const essential = file === main || provides(file, [...request.requiredComponents, ...request.requiredTargets]);
    const missing = missingDependency(lookup, file, essential);
    if (missing !== undefined && essential) {
      throw new CommandError(`could not find ${missing}, required by ${request.name}.`, lookup.stopped);
    }
    return missing === undefined;
  });
  for (const file of usable) importOnce(cmake, file);
}

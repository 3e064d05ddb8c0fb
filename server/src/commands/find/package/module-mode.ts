/** Module mode: `Find<PackageName>.cmake` does the search. */
import { projectPath } from '../../../interpreter/path-spelling';
import { Policy } from '../../../interpreter/policies';
import { policyWarning } from '../../../interpreter/policy-warning';
import { standardModule } from '../../../project/modules';
import { findModule, REMOVED_MODULES } from '../../language/include';
import { listIn } from '../locations';
import type { Lookup } from './lookup';

function logPlaces(lookup: Lookup, module: string, found: string | undefined): void {
  const { cmake } = lookup;
  const own = listIn(cmake, 'CMAKE_MODULE_PATH').map((folder) => `${folder}/${module}.cmake`);
  const exists = (path: string): boolean => cmake.host.kindOf(path) !== undefined;
  const firstOwn = own.findIndex(exists);
  const standard = standardModule(cmake, module);
  const missed = [...(firstOwn < 0 ? own : own.slice(0, firstOwn)), ...(exists(standard) ? [] : [standard])];
  lookup.note(`find_package considered the following paths for ${module}.cmake:\n`);
  for (const path of missed) lookup.note(`  ${path}\n`);
  lookup.note(found === undefined ? 'The file was not found.\n' : `The file was found at\n  ${found}\n`);
}

/** A policy may hide a standard module. */
function isRemoved({ cmake }: Lookup, module: string): boolean {
  const policy = module === 'FindQt' ? 84 : REMOVED_MODULES.get(module);
  if (policy === undefined) return false;
  if (cmake.policies.get(policy) === Policy.Unset) cmake.report('dev-warning', `${policyWarning(policy)}\n`);
  return cmake.policies.isNew(policy);
}

/** False if there is no module, or it cannot be read. */
export function runFindModule(lookup: Lookup): boolean {
  const { cmake } = lookup;
  const { name } = lookup.request;
  const module = `Find${name}`;
  const file = findModule(cmake, `${module}.cmake`);
  if (lookup.debug) logPlaces(lookup, module, file?.path);
  if (!file || (file.isStandard && isRemoved(lookup, module))) return false;

  cmake.set(`${name}_FIND_MODULE`, '1');
  lookup.module = projectPath(cmake, file.path, cmake.directory.source);
  const wasRead = lookup.run(lookup.module);
  cmake.set(`${name}_FIND_MODULE`, undefined);
  if (lookup.debug && cmake.get(`${name}_FOUND`) && !cmake.isOn(`${name}_FOUND`)) {
    lookup.note(`The module is considered not found due to ${name}_FOUND being FALSE.`);
  }
  return wasRead;
}

/** Config mode: finds the package's own file, runs it, and sets the variables that say how that went. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { inDiskCase } from '../../../interpreter/path-spelling';
import { isNotFound, isOn } from '../../../interpreter/values';
import { hasSimpleVersion } from '../cps/check';
import { isBeingLoaded, loadDescription } from '../cps/load';
import { ConfigSearch } from './config-search';
import { type Lookup } from './lookup';
import { reportNotFound } from './not-found';
import { defineComponents } from './version';
import type { Candidate } from './version-file';

/** A file refuses by setting `<Name>_FOUND` to something that is not true. Empty and NOTFOUND do not count. */
function isRefusal(found: string | undefined): boolean {
  return !!found && !isNotFound(found) && !isOn(found);
}

function storeVersion(cmake: Interpreter, name: string, { version, description }: Candidate): void {
  const numeric = description && !hasSimpleVersion(description) ? '' : version;
  cmake.set(`${name}_VERSION`, version || undefined);
  defineComponents(`${name}_VERSION`, numeric, (variable, value) => cmake.set(variable, value));
  if (description)
    cmake.set(`${name}_VERSION_COUNT`, String(/^\d+(?:\.\d+)*/.exec(numeric)?.[0].split('.').length ?? 0));
}

/** Those that a `.cps` file needs from the package, but its CMake code did not create. */
function missingTargets({ cmake, request: { name, requiredTargets } }: Lookup): string[] {
  return requiredTargets
    .map((component) => `${name}::${component}`)
    .filter((target) => !cmake.exists('target', target));
}

/** Returns `1` or `0`, or a placeholder where analysis does not know whether the file refused. */
function load(lookup: Lookup, file: Candidate): string {
  const { path, description } = file;
  const { cmake } = lookup;
  const { name, required } = lookup.request;
  const variable = `${name}_FOUND`;
  const earlier = cmake.lift(() => (isRefusal(cmake.get(variable)) ? undefined : cmake.get(variable)));
  cmake.set(variable, earlier);
  cmake.set(`${name}_NOT_FOUND_MESSAGE`, undefined);
  storeVersion(cmake, name, file);
  if (description) loadDescription(lookup, description);
  else if (!lookup.run(inDiskCase(cmake.host, path)))
    throw new CommandError(`Error reading CMake code from "${path}".`);
  const found = cmake.lift(() => (isRefusal(cmake.get(variable)) ? '0' : '1'))!;
  // Nothing goes on where a required package refuses.
  return required && cmake.isPartial(found) ? '1' : found;
}

/** Returns whether the package was found. With `tentative`, Module mode follows a failure, so nothing is said. */
export function runConfigMode(lookup: Lookup, { tentative = false } = {}): boolean {
  const { cmake, request } = lookup;
  const { name } = request;
  const search = request.allowsConfig ? new ConfigSearch(lookup) : undefined;
  const file = search?.find();
  if (file?.description && isBeingLoaded(cmake, file.description)) return false;
  const loaded = file ? load(lookup, file) : '0';
  if (lookup.stopped) return true;
  const missing = loaded === '1' && !file!.description ? missingTargets(lookup) : [];
  const found = missing.length > 0 ? '0' : loaded;
  if (found === '0' && !tentative) reportNotFound(lookup, search, file && { path: file.path, missingTargets: missing });

  const considered = search?.considered ?? [];
  cmake.set(`${name}_FOUND`, found);
  cmake.set(
    `${name}_CONFIG`,
    cmake.lift(() => (cmake.known(found) === '1' ? file!.path : undefined)),
  );
  cmake.set(`${name}_CONSIDERED_CONFIGS`, considered.map(({ path }) => path).join(';'));
  cmake.set(`${name}_CONSIDERED_VERSIONS`, considered.map(({ version }) => version || 'unknown').join(';'));
  return loaded !== '0';
}

/** How `find_program()` recognizes a program. */
import { inDiskCase } from '../../../interpreter/path-spelling';
import { collapsePath } from '../../../interpreter/paths';
import { Policy } from '../../../interpreter/policies';
import { policyWarning } from '../../../interpreter/policy-warning';
import { firstOf } from '../first';
import { isDirectory, isFile, onDisk } from '../locations';
import { bundleOrder, inBundleOrder } from '../options';
import type { ItemKind, ItemSearch } from './search';

function isProgram({ cmake }: ItemSearch, path: string): boolean {
  if (!isFile(cmake, path)) return false;
  const policy = cmake.policies.get(109);
  if (policy === Policy.New) return cmake.host.canAccess(path, 'execute');
  const readable = cmake.host.canAccess(path, 'read');
  if (policy === Policy.Unset && readable !== cmake.host.canAccess(path, 'execute')) {
    const verdict = readable
      ? 'is readable but not executable.  CMake is using it for compatibility.'
      : 'is executable but not readable.  CMake is ignoring it for compatibility.';
    cmake.report('dev-warning', `${policyWarning(109)}\nThe file\n  ${path}\n${verdict}`);
  }
  return readable;
}

function probe(search: ItemSearch, directory: string, name: string): string | undefined {
  const extensions = search.cmake.host.platform === 'win32' ? ['.com', '.exe', ''] : [''];
  return firstOf(extensions, (extension) => {
    if (extension !== '' && name.endsWith(extension)) return undefined;
    const path = collapsePath(name + extension, onDisk(search.cmake, directory));
    const found = isProgram(search, path) && inDiskCase(search.cmake.host, path);
    if (found && search.validates(found)) return found;
    search.considered?.push(path);
    return undefined;
  });
}

/** A name with a slash is first tried from the working directory. */
function findNormal(search: ItemSearch): string | undefined {
  const { cmake, request } = search;
  const asPath = (name: string): string | undefined =>
    name.includes('/') ? probe(search, cmake.host.workingDirectory, name) : undefined;
  const directories = search.directories();
  if (request.namesPerDirectory) {
    return firstOf(request.names, asPath) ?? search.eachCandidate(directories, (at, name) => probe(search, at, name));
  }
  return firstOf(request.names, (name) => asPath(name) ?? directories.first((at) => probe(search, at, name)));
}

function findInBundle(search: ItemSearch): string | undefined {
  const { cmake } = search;
  if (cmake.host.platform !== 'darwin') return undefined;
  return search.eachCandidate(search.directories(), (directory, name) => {
    const contents = `${collapsePath(name, onDisk(cmake, directory))}.app/Contents`;
    if (!isDirectory(cmake, contents)) return undefined;
    const list = isFile(cmake, `${contents}/Info.plist`) ? cmake.host.readFile(`${contents}/Info.plist`) : '';
    const executable = /<key>CFBundleExecutable<\/key>\s*<string>([^<]+)</.exec(list)?.[1] ?? name;
    const path = collapsePath(`MacOS/${executable}`, contents);
    return isFile(cmake, path) && search.validates(path) ? path : undefined;
  });
}

export const PROGRAM: ItemKind = {
  command: 'find_program',
  layout: { name: 'PROGRAM', subdirectory: 'bin', bundle: 'APPBUNDLE' },
  cacheType: 'FILEPATH',
  noun: 'program',
  find: (search) =>
    inBundleOrder(
      bundleOrder(search.cmake, 'APPBUNDLE'),
      () => findInBundle(search),
      () => findNormal(search),
    ),
};

/** What `target_sources()` does with its sources and file sets. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { isAbsolute } from '../../../interpreter/paths';
import type { Target } from '../../../project/model';
import { FileSet, type Visibility } from '../../../project/model/file-sets';
import { warnAbout } from '../../../project/model/policies';
import { convertEach, itemsOf } from '../../../project/model/unknowns';
import { parseOptions } from '../../files/options';

export const FILE_SET_FORM =
  '% FILE_SET <set> [TYPE {HEADERS|SOURCES|CXX_MODULES}] [BASE_DIRS <dir:directory>...] [FILES <file:source>...]';

const TYPE_RELEASES: Readonly<Record<string, string>> = { HEADERS: '3.23', SOURCES: '4.4', CXX_MODULES: '3.28' };

function isRelative(path: string): boolean {
  return !isAbsolute(path) && !path.startsWith('$<');
}

function inFull(cmake: Interpreter, paths: readonly string[]): string[] {
  return convertEach(cmake, paths, (path) => (isRelative(path) ? `${cmake.directory.source}/${path}` : path));
}

/** A relative path stays so where it would mean the same file anyway, and before CMP0076. */
export function sourcesFor(cmake: Interpreter, paths: string[], target: Target, inInterface: boolean): string[] {
  if (!inInterface && target.origin.directory.source === cmake.directory.source) return paths;
  if (cmake.policies.isNew(76)) return inFull(cmake, paths);
  if (paths.some((path) => !cmake.isPartial(path) && isRelative(path))) {
    const which = inInterface ? 'An interface source of' : 'A private source from a directory other than that of';
    warnAbout(cmake, 76, `${which} target "${target.name}" has a relative path.`);
  }
  return paths;
}

/** As in CMake, the set is made before it is checked, and stays after an error. */
function createFileSet(target: Target, name: string, type: string, visibility: Visibility): FileSet {
  const set = new FileSet(target, name, type, visibility);
  target.fileSets.put(name, set);
  if (name !== type && !/^[a-z\d]\w*$/.test(name)) {
    throw new CommandError(
      'Non-default file set name must contain only letters, numbers, and underscores, and must not start with a capital letter or underscore',
    );
  }
  if (type === '') throw new CommandError('Must specify a TYPE when creating file set');
  const types = Object.keys(TYPE_RELEASES).filter((each) => target.project.cmake.isAtLeast(TYPE_RELEASES[each]));
  if (!types.includes(type)) throw new CommandError(`File set TYPE may only be "${types.join('" or "')}"`);
  if (type === 'CXX_MODULES' && visibility === 'INTERFACE' && !target.imported) {
    throw new CommandError('File set TYPE "CXX_MODULES" may not have "INTERFACE" visibility');
  }
  return set;
}

function checkMatch({ name, type, visibility }: FileSet, givenType: string | undefined, given: Visibility): void {
  if (givenType && givenType !== type) {
    throw new CommandError(`Type "${givenType}" for file set "${name}" does not match original type "${type}"`);
  }
  if (given !== visibility) {
    throw new CommandError(`Scope ${given} for file set "${name}" does not match original scope ${visibility}`);
  }
}

function addFileSet(target: Target, visibility: Visibility, args: readonly string[]): void {
  const { cmake } = target.project;
  const { values, unknown } = parseOptions(args, {
    FILE_SET: 'value',
    TYPE: 'value',
    BASE_DIRS: 'list',
    FILES: 'list',
  });
  if (unknown.length > 0) throw new CommandError(`Unrecognized keyword: "${unknown[0]}"`);
  const name = cmake.known(values.FILE_SET);
  const type = cmake.known(values.TYPE);
  if (!name) throw new CommandError('FILE_SET must not be empty');
  if (target.type === 'UTILITY') throw new CommandError('FILE_SETs may not be added to custom targets');
  const existing = target.fileSets.get(name);
  if (existing) checkMatch(existing, type, visibility);
  const set = existing ?? createFileSet(target, name, type || (/^[A-Z]/.test(name) ? name : ''), visibility);

  const given = values.BASE_DIRS ?? [];
  const folders = inFull(cmake, given.length > 0 || existing ? given : [cmake.directory.source]);
  set.lists.append('SET', inFull(cmake, values.FILES ?? []));
  set.lists.append('DIRS', folders);
  if (set.type !== 'HEADERS') return;
  const includes = convertEach(
    cmake,
    itemsOf(cmake, cmake.joinArguments(folders)),
    (path) => `$<BUILD_INTERFACE:${path}>`,
  );
  if (visibility !== 'INTERFACE') target.append('INCLUDE_DIRECTORIES', includes);
  if (visibility !== 'PRIVATE') target.append('INTERFACE_INCLUDE_DIRECTORIES', includes);
}

/** `args` start with FILE_SET, and each further one starts another set. */
export function addFileSets(target: Target, visibility: Visibility, args: readonly string[]): void {
  for (let start = 0; start >= 0;) {
    const end = args.indexOf('FILE_SET', start + 1);
    addFileSet(target, visibility, args.slice(start, end < 0 ? undefined : end));
    start = end;
  }
}

/** The commands that deal with build folders: `build_command()` and `load_cache()`. */
import type { Commands } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath } from '../../interpreter/paths';
import { readCacheFile } from '../../project/build-folder';
import type { CacheEntry } from '../../project/cache-file';

const BUILD_OPTIONS = ['CONFIGURATION', 'PARALLEL_LEVEL', 'TARGET', 'PROJECT_NAME'];

function buildCommandLine(cmake: Interpreter, options: ReadonlyMap<string, string>): string {
  const { command } = cmake.installation;
  const configuration = options.get('CONFIGURATION') || cmake.environment.get('CMAKE_CONFIG_TYPE') || 'Release';
  const option = (flag: string, value: string | undefined): string => (value ? ` --${flag} "${value}"` : '');
  const isMake = !cmake.policies.isNew(61) && cmake.get('CMAKE_GENERATOR')?.includes('Makefiles');
  const program =
    cmake.host.platform === 'win32'
      ? command.replaceAll('/', '\\').replace(/.* .*/, '"$&"')
      : command.replaceAll(' ', '\\ ');
  return (
    `${program} --build .${option('config', configuration)}${option('parallel', options.get('PARALLEL_LEVEL'))}` +
    `${option('target', options.get('TARGET'))}${isMake ? ' -- -i' : ''}`
  );
}

function buildCommand(cmake: Interpreter, [variable, ...rest]: string[]): void {
  if (variable === undefined) throw new CommandError('requires at least one argument naming a CMake variable');
  const options = new Map<string, string>();
  if (rest.length === 1) {
    const help = 'Command used to build entire project from the command line.';
    if (cmake.get(variable) === undefined) cmake.cache.put(variable, buildCommandLine(cmake, options), 'STRING', help);
    return;
  }
  for (let at = 0; at < rest.length; at++) {
    const word = rest[at];
    if (!BUILD_OPTIONS.includes(word)) throw new CommandError(`unknown argument "${word}"`);
    if (!BUILD_OPTIONS.includes(rest[at + 1])) options.set(word, rest[++at] ?? '');
  }
  if (options.get('PROJECT_NAME'))
    cmake.report('dev-warning', 'Ignoring PROJECT_NAME option because it has no effect.');
  cmake.set(variable, buildCommandLine(cmake, options));
}

function readCache(cmake: Interpreter, folder: string): CacheEntry[] | undefined {
  const file = readCacheFile(cmake.host, collapsePath(folder, cmake.host.workingDirectory));
  return file && [...file.entries.values()];
}

function readWithPrefix(cmake: Interpreter, [folder, , prefix, ...names]: string[]): void {
  if (prefix === undefined) throw new CommandError('READ_WITH_PREFIX form must specify a prefix.');
  const entries = readCache(cmake, folder);
  if (!entries) throw new CommandError(`Cannot load cache file from ${folder}/CMakeCache.txt`);
  for (const { name, value } of entries) if (names.includes(name)) cmake.set(prefix + name, value || undefined);
}

function loadCache(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw new CommandError('called with wrong number of arguments.');
  if (args[1] === 'READ_WITH_PREFIX') return readWithPrefix(cmake, args);
  if (cmake.mode === 'script') throw new CommandError('Only load_cache(READ_WITH_PREFIX) may be used in script mode');
  const folders: string[] = [];
  const lists: Record<string, string[]> = { EXCLUDE: [], INCLUDE_INTERNALS: [] };
  let into = folders;
  for (const word of args) {
    if (Object.hasOwn(lists, word)) into = lists[word];
    else into.push(word);
  }
  for (const folder of folders) {
    for (const { name, type, value } of readCache(cmake, folder) ?? []) {
      if (lists.EXCLUDE.includes(name) || (type === 'INTERNAL' && !lists.INCLUDE_INTERNALS.includes(name))) continue;
      const help = `DO NOT EDIT, ${name} loaded from external file.  To change this value edit this file: ${folder}/CMakeCache.txt`;
      cmake.cache.put(name, value, 'INTERNAL', help);
    }
  }
}

export const buildTreeCommands: Commands = {
  build_command: {
    signature: [
      '<variable:write> [CONFIGURATION <config>] [PARALLEL_LEVEL <parallel>] [TARGET <target:target>] [PROJECT_NAME <projname>]',
    ],
    effects: ['project', 'cache'],
    projectOnly: true,
    run: buildCommand,
  },
  load_cache: {
    signature: [
      '<build-dir:directory> READ_WITH_PREFIX <prefix> <entry>... -> <prefix>*',
      '<build-dir:directory> [EXCLUDE <entry>...] [INCLUDE_INTERNALS <entry>...]',
    ],
    effects: ['files', 'cache'],
    run: loadCache,
    onUnknown(cmake, args, unknown) {
      if (args[1] !== 'READ_WITH_PREFIX') cmake.analyst!.mayHaveWritten('cache', '*', unknown);
    },
  },
};

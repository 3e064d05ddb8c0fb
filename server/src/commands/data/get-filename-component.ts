/** `get_filename_component()`. */
import type { Command, Effect } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { inDiskCase } from '../../interpreter/path-spelling';
import { collapsePath, directoryOf, toForwardSlashes } from '../../interpreter/paths';
import { joinItems } from '../../interpreter/recent-lists';
import { isNotFound } from '../../interpreter/values';
import { readRegistryValue } from '../find/windows-registry';
import { setCacheEntry } from '../language/variables';
import { POSIX } from './path/syntax';
import { locateProgram } from './separate-arguments';
import { specializeConversion, specializeHandler } from './specialize';

type Mode = (cmake: Interpreter, path: string, args: readonly string[]) => string;

const NO_OPTIONS: readonly string[] = [];
const ROOT = /^(?:\/\/?|\\\\?|[^/\\]:[/\\]?)/;
const REGISTRY_KEY = /\[(HKEY[^\]]*)\]/g;

function nameOf(cmake: Interpreter, path: string): string {
  const backslash = cmake.host.platform === 'win32' ? path.lastIndexOf('\\') : -1;
  return path.slice(Math.max(path.lastIndexOf('/'), backslash) + 1);
}

function namePart(part: 'stem' | 'extension', last: boolean): Mode {
  return (cmake, path) => {
    const name = nameOf(cmake, path);
    const dot = last ? name.lastIndexOf('.') : name.indexOf('.');
    const end = dot < 0 ? name.length : dot;
    return part === 'stem' ? name.slice(0, end) : name.slice(end);
  };
}

function expandTilde(cmake: Interpreter, path: string, usesProfile = true): string {
  if (!path.startsWith('~')) return path;
  const [, user, rest] = /^~([^/\\]*)([^]*)/.exec(path)!;
  if (user !== '') cmake.requireRun(`it depends on the home directory of ${user}`);
  const profile = usesProfile && cmake.host.platform === 'win32' ? cmake.environment.get('USERPROFILE') : undefined;
  const home = user === '' ? (profile ?? cmake.environment.get('HOME')) : undefined;
  return home === undefined ? path : home + rest;
}

const directory: Mode = (cmake, path) => directoryOf(toForwardSlashes(expandTilde(cmake, path, false)));

/** Unlike elsewhere, `c:name` has a root on any system, and a relative base directory stays relative. */
const absolute: Mode = (cmake, given, args) => {
  const path = expandTilde(cmake, given);
  const base = args.length > 4 && args[3] === 'BASE_DIR' ? expandTilde(cmake, args[4]) : cmake.directory.source;
  const rooted = ROOT.test(path);
  const root = ROOT.exec(rooted ? path : base)?.[0] ?? '';
  const kept: string[] = [];
  for (const text of rooted ? [path.slice(root.length)] : [base.slice(root.length), path]) {
    for (const name of POSIX.names(text.includes('\\') ? text.replaceAll('\\', '/') : text)) {
      if (name === '..' && kept.length > 0 && kept[kept.length - 1] !== '..') kept.pop();
      else if (name === '..' ? root === '' : name !== '.' && name !== '') kept.push(name);
    }
  }
  const full = (root === '/' ? root : root.replaceAll('\\', '/')) + joinItems(kept, '/');
  return root === '' ? full : inDiskCase(cmake.host, full);
};

const real: Mode = (cmake, given, args) => {
  const { host } = cmake;
  const path = absolute(cmake, given, args);
  const full = collapsePath(path, host.workingDirectory);
  return path === full || (path !== '' && host.kindOf(full) !== undefined) ? host.realPath(full) : path;
};

const MODES = new Map<string, Mode>([
  ['DIRECTORY', directory],
  ['PATH', directory],
  ['NAME', nameOf],
  ['EXT', namePart('extension', false)],
  ['NAME_WE', namePart('stem', false)],
  ['LAST_EXT', namePart('extension', true)],
  ['NAME_WLE', namePart('stem', true)],
  ['ABSOLUTE', absolute],
  ['REALPATH', real],
]);

/** CMake puts `/registry` for a key that it cannot read, which is every key outside Windows. */
function expandRegistryKeys(cmake: Interpreter, path: string): string {
  if (!path.includes('[HKEY')) return path;
  if (cmake.host.platform !== 'win32') return path.replace(REGISTRY_KEY, '/registry');
  const inView = (wordSize: string): string =>
    path.replace(REGISTRY_KEY, (_, query: string) => readRegistryValue(cmake, query, ';', wordSize) ?? '/registry');
  // The view of the target comes first, and the other one only if that lacks a key.
  const wordSizes = cmake.get('CMAKE_SIZEOF_VOID_P') === '8' ? ['64', '32'] : ['32', '64'];
  return wordSizes.map(inView).find((expanded) => !expanded.includes('/registry')) ?? inView(wordSizes[0]);
}

function store(cmake: Interpreter, name: string, value: string, cacheType: 'FILEPATH' | 'STRING' | undefined): void {
  if (cacheType === undefined) return cmake.set(name, value);
  setCacheEntry(cmake, name, value, cacheType, '', false);
}

function run(cmake: Interpreter, args: readonly string[]): void {
  if (args.length < 3) throw new CommandError(wrongArgumentCount().text, true);
  const name = args[0];
  const cached = args.length > 3 && args[args.length - 1] === 'CACHE';
  if (cached && !isNotFound(cmake.get(name) ?? 'NOTFOUND')) return;
  const cacheType = !cached ? undefined : args[2] === 'PATH' ? 'FILEPATH' : 'STRING';
  const path = expandRegistryKeys(cmake, args[1]);
  const mode = MODES.get(args[2]);
  if (mode) return store(cmake, name, mode(cmake, path, args), cacheType);
  if (args[2] !== 'PROGRAM') throw new CommandError(`unknown component ${args[2]}`, true);

  const [program, rest] = locateProgram(cmake, path) ?? ['', ''];
  const keyword = args.lastIndexOf('PROGRAM_ARGS');
  if (rest !== '' && keyword > 2 && args[keyword + 1]) store(cmake, args[keyword + 1], rest, cacheType);
  store(cmake, name, program, cacheType);
}

function effects([, path = '', mode, ...options]: readonly string[]): Effect[] {
  const all: Effect[] = options.includes('CACHE') ? ['cache'] : [];
  if (path.startsWith('~') || path.includes('[HKEY')) all.push('environment', 'machine', 'programs');
  if (mode === 'ABSOLUTE' || mode === 'REALPATH' || mode === 'PROGRAM') all.push('project', 'files', 'environment');
  return all;
}

export const getFilenameComponent: Command = {
  signature: [
    '<path> {DIRECTORY|NAME|EXT|NAME_WE|LAST_EXT|NAME_WLE|PATH}',
    '<path> ABSOLUTE|REALPATH [BASE_DIR <dir:directory>]',
    '<command-line> PROGRAM [PROGRAM_ARGS <args-var:write>]',
  ].flatMap((form) => [`<variable:write> ${form}`, `<variable:result> ${form.replace(':write', ':result')} CACHE`]),
  effects,
  run,
  specialize(call) {
    const mode = MODES.get(call.args[2]?.constant ?? '');
    const convert = (cmake: Interpreter, path: string): string =>
      mode!(cmake, expandRegistryKeys(cmake, path), NO_OPTIONS);
    return (
      (mode && specializeConversion(call, { count: 3, input: 1, output: 0 }, convert)) ?? specializeHandler(call, run)
    );
  },
};

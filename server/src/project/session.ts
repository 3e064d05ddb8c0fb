/** Starts an evaluation: what CMake defines before it reads a script or a project's first file. */
import type { CacheType } from '../interpreter/cache';
import { Flow } from '../interpreter/frames';
import type { Interpreter } from '../interpreter/interpreter';
import { inDiskCase, projectPath } from '../interpreter/path-spelling';
import { collapsePath, directoryOf, joinPath } from '../interpreter/paths';
import { loadListFile, runListFile, setCurrentListFile } from '../interpreter/run-file';
import { ConfigureLog } from './configure-log';
import { IncludeGuards } from './include-guards';
import { finishProject } from './model';
import { runTopDirectory } from './top-directory';

/** A `-D` on the command line, or a preset's cache variable. */
export interface Definition {
  readonly name: string;
  readonly type: CacheType;
  readonly value: string;
}

const HOSTS: Partial<Record<NodeJS.Platform, { name: string; flags: string[] }>> = {
  linux: { name: 'Linux', flags: ['UNIX', 'LINUX'] },
  darwin: { name: 'Darwin', flags: ['UNIX', 'APPLE'] },
  win32: { name: 'Windows', flags: ['WIN32'] },
  freebsd: { name: 'FreeBSD', flags: ['UNIX'] },
  openbsd: { name: 'OpenBSD', flags: ['UNIX'] },
  sunos: { name: 'SunOS', flags: ['UNIX'] },
  aix: { name: 'AIX', flags: ['UNIX', 'AIX'] },
};

/** CMAKE_HOST_SYSTEM_NAME. */
export function hostSystemName(platform: NodeJS.Platform): string {
  return (HOSTS[platform] ?? HOSTS.linux!).name;
}

/** Call it first. A build folder's cache, definitions and initial caches come next, and then the script or project. */
export function defineStandardVariables(cmake: Interpreter): void {
  const { source, binary } = cmake.topDirectory;
  const { version } = cmake.installation;
  const [major, minor, patch] = version.split(/[.-]/);
  const variables = {
    CMAKE_VERSION: version,
    CMAKE_MAJOR_VERSION: major,
    CMAKE_MINOR_VERSION: minor,
    CMAKE_PATCH_VERSION: patch,
    CMAKE_TWEAK_VERSION: '0',
    CMAKE_FILES_DIRECTORY: '/CMakeFiles',
    CMAKE_SOURCE_DIR: source,
    CMAKE_BINARY_DIR: binary,
    CMAKE_CURRENT_SOURCE_DIR: source,
    CMAKE_CURRENT_BINARY_DIR: binary,
  };
  for (const [name, value] of Object.entries(variables)) cmake.set(name, value);
  defineHost(cmake);
  defineTools(cmake);
  const minimum = cmake.isAtLeast('4.0') && cmake.environment.get('CMAKE_POLICY_VERSION_MINIMUM');
  const help = 'Override policy version for cmake_minimum_required calls.';
  if (!minimum) return;
  cmake.cache.put('CMAKE_POLICY_VERSION_MINIMUM', minimum, 'STRING', help);
  cmake.cache.property('ADVANCED').put('CMAKE_POLICY_VERSION_MINIMUM', '1');
}

function defineHost(cmake: Interpreter): void {
  const { platform } = cmake.host;
  const { name, flags } = HOSTS[platform] ?? HOSTS.linux!;
  cmake.set('CMAKE_HOST_SYSTEM_NAME', name);
  for (const flag of flags) {
    if (flag === 'LINUX' && !cmake.isAtLeast('3.25')) continue;
    cmake.set(flag, '1');
    cmake.set(`CMAKE_HOST_${flag}`, '1');
  }
  if (cmake.isAtLeast('3.31')) cmake.set('CMAKE_HOST_EXECUTABLE_SUFFIX', platform === 'win32' ? '.exe' : '');
}

function toolPath({ installation: { command } }: Interpreter, tool: string): string {
  return joinPath(directoryOf(command), command.endsWith('.exe') ? `${tool}.exe` : tool);
}

function defineTools(cmake: Interpreter): void {
  const { cache, installation } = cmake;
  cache.put('CMAKE_ROOT', installation.root, 'INTERNAL', 'Path to CMake installation.');
  cache.put('CMAKE_COMMAND', installation.command, 'INTERNAL', 'Path to CMake executable.');
  for (const tool of ['ctest', 'cpack']) {
    const name = `CMAKE_${tool.toUpperCase()}_COMMAND`;
    cache.put(name, toolPath(cmake, tool), 'INTERNAL', `Path to ${tool} program executable.`);
  }
}

export function applyDefinition(cmake: Interpreter, { name, type, value }: Definition): void {
  const { cache } = cmake;
  const before = cache.rawValue(name);
  cache.put(name, value, type, 'No help, variable specified on the command line.');
  cache.markUsed(cmake.variable(name), cache.rawValue(name) === before);
}

/** Runs a file that the command line names. */
function runNamedFile(cmake: Interpreter, given: string): void {
  const path = projectPath(cmake, given, cmake.host.workingDirectory);
  const fail = (text: string): unknown =>
    cmake.emit({ type: 'problem', kind: 'error', text, backtrace: [], bare: true });
  const file = loadListFile(cmake, path);
  if (!file) fail(`Not a file: ${given}`);
  setCurrentListFile(cmake, path);
  if (!file || !runListFile(cmake, file, 'directory')) fail(`Error processing file: ${given}`);
}

/** Runs a script as `-C` does. Only what it puts in the cache remains. */
export function loadInitialCache(cmake: Interpreter, path: string): void {
  const policies = cmake.policies.push(false);
  cmake.variables.enter('block', '');
  try {
    runNamedFile(cmake, collapsePath(path, cmake.host.workingDirectory));
  } finally {
    cmake.variables.leave();
    cmake.policies.leave(policies);
  }
}

/**
 * Runs the PreLoad.cmake of the source folder and that of the build folder. Call it after the definitions and any `-C`,
 * and before the generator is selected.
 */
export function loadPreLoadFiles(cmake: Interpreter): void {
  const { source, binary } = cmake.topDirectory;
  // Both are looked for first: in analysis, a program that the first one starts would leave the second in doubt.
  const paths = [source, binary].map((folder) => joinPath(folder, 'PreLoad.cmake'));
  for (const path of paths.filter((each) => cmake.host.kindOf(each) === 'file')) loadInitialCache(cmake, path);
  forgetInitialScripts(cmake);
}

/** Runs a script as `-P` does. `argv` is the whole command line. */
export function runScript(cmake: Interpreter, path: string, argv: readonly string[]): void {
  const { variables } = cmake;
  if (cmake.hasNormal('CMAKE_SCRIPT_MODE_FILE')) {
    // Of an earlier script on the same command line, only the cache and the commands remain.
    if (cmake.flow === Flow.Stop) return;
    for (const name of variables.names('variable')) cmake.set(name, undefined);
    defineStandardVariables(cmake);
  }
  cmake.set('CMAKE_SCRIPT_MODE_FILE', inDiskCase(cmake.host, collapsePath(path, cmake.host.workingDirectory)));
  cmake.set('CMAKE_ARGC', String(argv.length));
  argv.forEach((argument, index) => cmake.set(`CMAKE_ARGV${index}`, argument));
  runNamedFile(cmake, path);
}

/** CMake starts a project without the commands, global properties and include guards of the scripts that ran before. */
function forgetInitialScripts(cmake: Interpreter): void {
  const { commands, globalProperties } = cmake;
  commands.restoreBuiltIn();
  for (const table of [globalProperties, cmake.state(IncludeGuards)]) {
    for (const key of table.possibleKeys()) table.put(key, undefined);
  }
}

/** Configures the project in the top directory. `selectGenerator` comes before it. */
export function configureProject(cmake: Interpreter): void {
  takePrecompiledHeadersDefault(cmake);
  cmake.host.makeDirectory(joinPath(cmake.topDirectory.binary, 'CMakeFiles'));
  runTopDirectory(cmake);
  finishProject(cmake);
  cmake.state(ConfigureLog).save();
}

/** From CMake 4.4 on, the environment gives this entry its value in a new build folder. */
function takePrecompiledHeadersDefault(cmake: Interpreter): void {
  const name = 'CMAKE_DISABLE_PRECOMPILE_HEADERS';
  const value = cmake.isAtLeast('4.4') && cmake.environment.get(name);
  if (!value || cmake.cache.has(name) || cmake.cache.has('CMAKE_CACHEFILE_DIR')) return;
  cmake.cache.put(name, value, 'BOOL', 'Default value for DISABLE_PRECOMPILE_HEADERS of targets.');
}

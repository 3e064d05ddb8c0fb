/** Starts an evaluation: what CMake defines before it reads a script or a project's first file. */
import type { CacheType } from '../interpreter/cache';
import type { Interpreter } from '../interpreter/interpreter';
import { joinPath } from '../interpreter/paths';
import { loadListFile, runListFile, setCurrentListFile } from '../interpreter/run-file';

/** A `-D` on the command line, or a preset's cache variable. */
export interface Definition {
  readonly name: string;
  readonly type: CacheType;
  readonly value: string;
}

/** Call it first. A build folder's cache, definitions and initial caches come next, and then the script or project. */
export function defineStandardVariables(cmake: Interpreter): void {
  const { source, binary } = cmake.topDirectory;
  const { version, root, command } = cmake.installation;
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
  cmake.cache.put('CMAKE_ROOT', root, 'INTERNAL', 'Path to CMake installation.');
  cmake.cache.put('CMAKE_COMMAND', command, 'INTERNAL', 'Path to CMake executable.');
}

export function applyDefinition(cmake: Interpreter, { name, type, value }: Definition): void {
  cmake.cache.put(name, value, type, 'No help, variable specified on the command line.');
}

function runTopFile(cmake: Interpreter, path: string): void {
  const file = loadListFile(cmake, path);
  setCurrentListFile(cmake, path);
  if (!file || !runListFile(cmake, file, 'directory')) cmake.hadError = true;
}

/** Runs a script as `-P` does. `argv` is the whole command line. */
export function runScript(cmake: Interpreter, path: string, argv: readonly string[]): void {
  cmake.set('CMAKE_SCRIPT_MODE_FILE', path);
  cmake.set('CMAKE_ARGC', String(argv.length));
  argv.forEach((argument, index) => cmake.set(`CMAKE_ARGV${index}`, argument));
  runTopFile(cmake, path);
}

/** Configures the project in the top directory. */
export function configureProject(cmake: Interpreter): void {
  const { source, binary } = cmake.topDirectory;
  cmake.host.makeDirectory(joinPath(binary, 'CMakeFiles'));
  runTopFile(cmake, joinPath(source, 'CMakeLists.txt'));
}

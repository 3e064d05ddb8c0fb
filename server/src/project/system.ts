/** The part of enabling languages that is the same for all of them: the host, the target system and the build tool. */
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { collapsePath, joinPath } from '../interpreter/paths';
import { includeFile } from '../interpreter/run-file';
import { isOff } from '../interpreter/values';
import { generatorOf } from './generator';
import { hasStopped, isAtLeast, locateModule, reportBareError, runFile, runModule } from './modules';

/** Where a build folder keeps what was found out about the system and the compilers. */
export function platformFolder(cmake: Interpreter): string {
  return joinPath(cmake.topDirectory.binary, `CMakeFiles/${cmake.installation.version}`);
}

/** A file of that folder, if an earlier configure step left it there. CMake discards them with the cache. */
export function configuredFile(cmake: Interpreter, name: string): string | undefined {
  const path = `${platformFolder(cmake)}/${name}`;
  return cmake.state(BuildFolder).wasConfigured && cmake.host.kindOf(path) === 'file' ? path : undefined;
}

class BuildFolder {
  readonly wasConfigured: boolean;

  constructor(cmake: Interpreter) {
    this.wasConfigured = cmake.cache.rawValue('CMAKE_PLATFORM_INFO_INITIALIZED') !== undefined;
  }
}

/** Does nothing much where the current scope has it loaded already. */
export function loadSystem(cmake: Interpreter): void {
  const isFirst = cmake.getRaw('CMAKE_SYSTEM_LOADED') === undefined;
  const configured = configuredFile(cmake, 'CMakeSystem.cmake');
  cmake.set('RUN_CONFIGURE', 'ON');
  cmake.set('CMAKE_PLATFORM_INFO_DIR', platformFolder(cmake));
  cmake.cache.put('CMAKE_PLATFORM_INFO_INITIALIZED', '1', 'INTERNAL', 'Platform information initialized');
  if (!isFirst) return;
  if (!configured) runModule(cmake, 'CMakeDetermineSystem');
  runFile(cmake, `${platformFolder(cmake)}/CMakeSystem.cmake`);
  findMakeProgram(cmake);
  if (!cmake.isOn('CMAKE_SYSTEM_SPECIFIC_INITIALIZE_LOADED')) runModule(cmake, 'CMakeSystemSpecificInitialize');
  if (isAtLeast(cmake, '3.24')) runTopLevelIncludes(cmake);
}

function findMakeProgram(cmake: Interpreter): void {
  const { name, findMake } = generatorOf(cmake);
  if (!isOff(cmake.getRaw('CMAKE_MAKE_PROGRAM'))) return;
  runModule(cmake, findMake, { optional: true });
  // Nothing is built, so a missing tool matters to analysis as little as the IDE's, which CMake finds natively.
  if (cmake.analyst || hasStopped(cmake) || !isOff(cmake.get('CMAKE_MAKE_PROGRAM'))) return;
  if (!locateModule(cmake, findMake)) return;
  const text = `CMake was unable to find a build program corresponding to "${name}".  CMAKE_MAKE_PROGRAM is not set.  You probably need to select a different build tool.`;
  reportBareError(cmake, text);
  cmake.fail(true);
}

/** An item of CMAKE_PROJECT_INCLUDE and its kin names a module if it looks like no path. */
export function namesModule(cmake: Interpreter, item: string): boolean {
  return isAtLeast(cmake, '3.29') && !/^(?:[/~]|[A-Za-z]:)|\.cmake$/.test(item);
}

function runTopLevelIncludes(cmake: Interpreter): void {
  const variable = 'CMAKE_PROJECT_TOP_LEVEL_INCLUDES';
  for (const item of expandList(cmake.get(variable) ?? '')) {
    if (hasStopped(cmake)) return;
    const path = namesModule(cmake, item) ? locateModule(cmake, item) : collapsePath(item, cmake.directory.source);
    if (path === undefined) return reportBareError(cmake, `${variable} module:\n  ${item}`);
    const kind = cmake.host.kindOf(path);
    if (!kind) return reportBareError(cmake, `${variable} file does not exist: ${item}`);
    if (kind === 'directory') return reportBareError(cmake, `${variable} file is a directory: ${item}`);
    if (!includeFile(cmake, path, { policyScope: false })) {
      return reportBareError(cmake, `Failed reading ${variable} file: ${item}`);
    }
  }
}

/** The part of enabling languages that is the same for all of them: the host, the target system and the build tool. */
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { collapsePath } from '../interpreter/paths';
import { includeFile } from '../interpreter/run-file';
import { isOff } from '../interpreter/values';
import { BuildFolder } from './build-folder';
import { DependencyProvider } from './dependency-provider';
import { checkGeneratorOptions, generatorOf } from './generator';
import { hasStopped, injectedFiles, locateModule, reportBareError, runFile, runModule } from './modules';
import { dependsOnMachine, describeOtherSystem, otherPlatformOf } from './other-platform';

const SYSTEM_FILE = 'CMakeSystem.cmake';
const SYSTEM_FACTS = ['CMAKE_SYSTEM', 'CMAKE_SYSTEM_NAME', 'CMAKE_SYSTEM_VERSION', 'CMAKE_SYSTEM_PROCESSOR'];

export function isSystemLoaded(cmake: Interpreter): boolean {
  return cmake.isDefined(cmake.getRaw('CMAKE_SYSTEM_LOADED'));
}

/** Does little where the current scope has the system loaded already. */
export function loadSystem(cmake: Interpreter): void {
  const folder = cmake.state(BuildFolder);
  const isFirst = !cmake.cache.has('CMAKE_PLATFORM_INFO_INITIALIZED');
  // What is there belongs to a cache that is gone.
  if (isFirst && !cmake.analyst) cmake.host.remove(folder.outputFolder, true);
  cmake.cache.put('CMAKE_PLATFORM_INFO_INITIALIZED', '1', 'INTERNAL', 'Platform information initialized');
  cmake.set('RUN_CONFIGURE', 'ON');
  if (isSystemLoaded(cmake)) return;
  const path = folder.find(SYSTEM_FILE) ?? determineSystem(cmake, folder.outputFolder);
  cmake.set('CMAKE_PLATFORM_INFO_DIR', folder.platformFolder);
  folder.files.put(SYSTEM_FILE, path);
  if (SYSTEM_FACTS.some((name) => cmake.isPartial(cmake.getRaw(name)))) imitateSystemFile(cmake);
  else runFile(cmake, path);
  checkGeneratorOptions(cmake);
  findMakeProgram(cmake);
  if (!cmake.isOn('CMAKE_SYSTEM_SPECIFIC_INITIALIZE_LOADED')) runModule(cmake, 'CMakeSystemSpecificInitialize');
}

/** Follows the loading of the system. False if no language can be enabled. */
export function loadTopLevelIncludes(cmake: Interpreter): boolean {
  if (!cmake.isAtLeast('3.24')) return true;
  const fault = cmake.state(DependencyProvider).canBeSet.during(true, () => runTopLevelIncludes(cmake));
  if (fault) reportBareError(cmake, fault);
  return !fault;
}

/** Returns the file that it wrote. */
function determineSystem(cmake: Interpreter, folder: string): string {
  const { host } = cmake;
  // The module runs `uname`, which analysis may not. With the answers in place and no program, it does the rest.
  const answersUname = cmake.analyst !== undefined && (host.platform === 'linux' || host.platform === 'darwin');
  cmake.set('CMAKE_PLATFORM_INFO_DIR', folder);
  const otherPlatform = otherPlatformOf(cmake);
  if (otherPlatform) describeOtherSystem(cmake, otherPlatform);
  else if (answersUname || host.platform === 'win32') cmake.set('CMAKE_HOST_SYSTEM_VERSION', host.system().release);
  if (answersUname && !otherPlatform) {
    cmake.set('CMAKE_HOST_SYSTEM_PROCESSOR', cmake.get('CMAKE_APPLE_SILICON_PROCESSOR') || host.system().machine);
  }
  if (answersUname) cmake.set('CMAKE_UNAME', 'OFF');
  runModule(cmake, 'CMakeDetermineSystem');
  if (answersUname) {
    cmake.set('CMAKE_UNAME', undefined);
    const uname = otherPlatform
      ? cmake.analyst!.unknown(dependsOnMachine(otherPlatform, 'the files'), { single: true })
      : ['/usr/bin/uname', '/bin/uname'].find((path) => host.kindOf(path));
    if (uname) cmake.cache.put('CMAKE_UNAME', uname, 'INTERNAL', 'uname command');
  }
  return `${folder}/${SYSTEM_FILE}`;
}

/** A file with unknown values in it cannot be read. It would run the toolchain file again, and keep the facts. */
function imitateSystemFile(cmake: Interpreter): void {
  const facts = SYSTEM_FACTS.map((name) => cmake.getRaw(name) ?? '');
  const toolchain = cmake.getRaw('CMAKE_TOOLCHAIN_FILE');
  if (toolchain && !cmake.isPartial(toolchain)) includeFile(cmake, collapsePath(toolchain, cmake.directory.source));
  SYSTEM_FACTS.forEach((name, index) => cmake.set(name, facts[index]));
  cmake.set('CMAKE_SYSTEM_LOADED', '1');
}

function findMakeProgram(cmake: Interpreter): void {
  const { name, findMake } = generatorOf(cmake);
  if (!findMake || !isOff(cmake.getRaw('CMAKE_MAKE_PROGRAM'))) return;
  runModule(cmake, findMake, { optional: true });
  // Analysis builds nothing.
  if (cmake.analyst || hasStopped(cmake) || !isOff(cmake.get('CMAKE_MAKE_PROGRAM'))) return;
  const text = `CMake was unable to find a build program corresponding to "${name}".  CMAKE_MAKE_PROGRAM is not set.  You probably need to select a different build tool.`;
  reportBareError(cmake, text);
  cmake.fail(true);
}

/** An item of CMAKE_PROJECT_INCLUDE and its kin names a module if it looks like no path. */
export function namesModule(cmake: Interpreter, item: string): boolean {
  return cmake.isAtLeast('3.29') && !/^(?:[/~]|[A-Za-z]:)|\.cmake$/.test(item);
}

/** Returns what went wrong. */
function runTopLevelIncludes(cmake: Interpreter): string | undefined {
  const variable = 'CMAKE_PROJECT_TOP_LEVEL_INCLUDES';
  for (const item of expandList(injectedFiles(cmake, variable))) {
    if (hasStopped(cmake)) break;
    const path = namesModule(cmake, item) ? locateModule(cmake, item) : collapsePath(item, cmake.directory.source);
    if (path === undefined) return `${variable} module:\n  ${item}`;
    const kind = cmake.host.kindOf(path);
    if (!kind) return `${variable} file does not exist: ${item}`;
    if (kind === 'directory') return `${variable} file is a directory: ${item}`;
    if (!includeFile(cmake, path, { policyScope: false })) return `Failed reading ${variable} file: ${item}`;
  }
  return undefined;
}

/** `include()` and `include_guard()`. */
import { afterUnreadCode, type Commands } from '../../interpreter/command';
import type { Directory } from '../../interpreter/directory';
import { CommandError, PlainError } from '../../interpreter/errors';
import { Flow } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { projectPath } from '../../interpreter/path-spelling';
import { collapsePath, isAbsolute, isInside, joinPath } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { includeFile } from '../../interpreter/run-file';
import { IncludeGuards } from '../../project/include-guards';
import { ExportedFiles } from '../project/install/common';
import { isFinishedFetchStep } from '../files/fetched-content';

/** Standard modules that a policy removes. */
export const REMOVED_MODULES = new Map([
  ['Documentation', 106],
  ['WriteCompilerDetectionHeader', 120],
  ['Dart', 145],
  ['FindDart', 145],
  ['FindCUDA', 146],
  ['FindPythonInterp', 148],
  ['FindPythonLibs', 148],
  ['FindBoost', 167],
  ['CMakeFindFrameworks', 173],
  ['FindGCCXML', 188],
  ['FindCABLE', 191],
  ['CMakeDetermineVSServicePack', 196],
]);

/**
 * A module that is analysed without its includer has an unknown CMAKE_MODULE_PATH. The unknown folders are taken not to
 * replace a standard module, or nothing would be known after the module's first `include()`.
 */
function moduleFolders(cmake: Interpreter, hasStandard: boolean): string[] {
  const raw = cmake.analyst && cmake.mode === 'script' && hasStandard && cmake.getRaw('CMAKE_MODULE_PATH');
  if (raw && cmake.isPartial(raw)) return expandList(raw).filter((folder) => !cmake.isPartial(folder));
  return expandList(cmake.get('CMAKE_MODULE_PATH') ?? '');
}

/** Looks for a file such as `FindZLIB.cmake` in CMAKE_MODULE_PATH, and then among the standard modules. */
export function findModule(cmake: Interpreter, fileName: string): { path: string; isStandard: boolean } | undefined {
  const { host } = cmake;
  const modules = joinPath(cmake.installation.root, 'Modules');
  const standard = joinPath(modules, fileName);
  const hasStandard = host.kindOf(standard) !== undefined;
  // Standard modules prefer one another, whatever the project has.
  const isInStandard = isInside(cmake.getRaw('CMAKE_CURRENT_LIST_FILE') ?? '', modules);
  if (hasStandard && isInStandard && cmake.policies.isNew(17)) return { path: standard, isStandard: true };

  for (const folder of moduleFolders(cmake, hasStandard)) {
    const path = joinPath(folder.replaceAll('\\', '/'), fileName);
    const full = collapsePath(path, host.workingDirectory);
    if ((host.kindOfModule ? host.kindOfModule(full) : host.kindOf(full)) === undefined) continue;
    if (hasStandard && isInStandard && cmake.policies.get(17) === Policy.Unset) {
      const detail = `File ${cmake.get('CMAKE_CURRENT_LIST_FILE')} includes ${path} (found via CMAKE_MODULE_PATH) which shadows ${standard}. This may cause errors later on .`;
      cmake.report('dev-warning', `${detail}\n${policyWarning(17)}`);
    }
    return { path, isStandard: false };
  }
  return hasStandard ? { path: standard, isStandard: true } : undefined;
}

function resolve(cmake: Interpreter, name: string): string {
  const module = isAbsolute(name) ? undefined : findModule(cmake, `${name}.cmake`);
  const policy = module?.isStandard ? REMOVED_MODULES.get(name) : undefined;
  if (policy === undefined) return module?.path ?? name;
  if (cmake.policies.get(policy) === Policy.Unset) cmake.report('dev-warning', `${policyWarning(policy)}\n`);
  return cmake.policies.isNew(policy) ? name : module!.path;
}

function parseInclude(
  cmake: Interpreter,
  args: readonly string[],
): { optional: boolean; policyScope: boolean; diagnosticScope: boolean; result?: string } {
  if (args.length === 0 || args.length > (cmake.diagnostics ? 6 : 4)) {
    throw new CommandError('called with wrong number of arguments.  include() only takes one file.');
  }
  const options: ReturnType<typeof parseInclude> = { optional: false, policyScope: true, diagnosticScope: true };
  for (let at = 1; at < args.length; at++) {
    if (args[at] === 'OPTIONAL') {
      if (options.optional) throw new CommandError('called with invalid arguments: OPTIONAL used twice');
      options.optional = true;
    } else if (args[at] === 'RESULT_VARIABLE') {
      if (options.result) throw new CommandError('called with invalid arguments: only one result variable allowed');
      options.result = args[++at];
      if (options.result === undefined) throw new CommandError('called with no value for RESULT_VARIABLE.');
    } else if (args[at] === 'NO_POLICY_SCOPE') options.policyScope = false;
    else if (args[at] === 'NO_DIAGNOSTIC_SCOPE' && cmake.diagnostics) options.diagnosticScope = false;
    else if (at > 1) throw new CommandError(`called with invalid argument: ${args[at]}`);
  }
  return options;
}

function refuseExportedFile(cmake: Interpreter, path: string): void {
  const text = (verb: string): string =>
    `The file\n  ${path}\nwas generated by the export() command.  It ${verb} not be used as the argument to the ` +
    'include() command.  Use ALIAS targets instead to refer to targets by alternative names.\n';
  if (cmake.policies.isNew(24)) throw new PlainError(text('may'));
  if (cmake.policies.get(24) === Policy.Unset) cmake.report('dev-warning', `${policyWarning(24)}\n${text('should')}`);
}

/** The file to include. Undefined if it is optional and not there. */
function locate(cmake: Interpreter, name: string, optional: boolean): string | undefined {
  const path = projectPath(cmake, name, cmake.directory.source);
  if (cmake.state(ExportedFiles).peek(path) !== undefined) refuseExportedFile(cmake, path);
  const kind = cmake.host.kindOf(path);
  if (kind !== undefined && kind !== 'directory') return path;
  if (optional) return undefined;
  throw new CommandError(`${kind ? 'requested file is a directory' : 'could not find requested file'}:\n  ${name}`);
}

function include(cmake: Interpreter, args: string[]): void {
  const options = parseInclude(cmake, args);
  if (cmake.unwinding) throw new CommandError('called while already in an UNWIND state');
  if (args[0] === '') return cmake.report('dev-warning', 'include() given empty file name (ignored).');
  const name = resolve(cmake, args[0]);
  if (cmake.analyst && isFinishedFetchStep(cmake, name)) return;
  const path = locate(cmake, name, options.optional);
  const wasRead = path !== undefined && includeFile(cmake, path, options);
  if (cmake.unwinding && cmake.flow === Flow.Next) cmake.flow = Flow.Return;
  if (options.result) cmake.set(options.result, wasRead ? path : 'NOTFOUND');
  if (!wasRead && !options.optional && cmake.flow !== Flow.Stop) {
    throw new CommandError(`could not load requested file:\n  ${name}`);
  }
}

/** Named as in CMake, where `get_cmake_property(VARIABLES)` shows it. */
function guardVariable(path: string): string {
  // Loaded here, to keep it out of the start of every run.
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return `__INCGUARD_${createHash('md5').update(path, 'latin1').digest('hex')}__`;
}

/** Marks the file, and returns whether it was marked already. */
function passGuard(cmake: Interpreter, path: string, scope: string | undefined): boolean {
  if (scope === undefined) {
    const name = guardVariable(path);
    if (cmake.isDefined(cmake.getRaw(name))) return true;
    cmake.set(name, 'ON');
    return false;
  }
  const guards = cmake.state(IncludeGuards);
  const keyIn = (directory: Directory | undefined): string => `${directory?.binary ?? ''}\n${path}`;
  const own = scope === 'GLOBAL' ? undefined : cmake.directory;
  for (let at = own?.parent; at; at = at.parent) if (guards.has(keyIn(at))) return true;
  if (guards.has(keyIn(own))) return true;
  guards.put(keyIn(own), '');
  return false;
}

function includeGuard(cmake: Interpreter, args: string[]): void {
  if (args.length > 1) {
    throw new CommandError('given an invalid number of arguments. The command takes at most 1 argument.');
  }
  const [scope] = args;
  if (scope !== undefined && scope !== 'DIRECTORY' && scope !== 'GLOBAL') {
    throw new CommandError(`given an invalid scope: ${scope}`);
  }
  if (passGuard(cmake, cmake.get('CMAKE_CURRENT_LIST_FILE') ?? '', scope)) cmake.flow = Flow.Return;
}

export const includeCommands: Commands = {
  include: {
    signature: ['<file:module> [OPTIONAL] [RESULT_VARIABLE <variable:write>] [NO_POLICY_SCOPE] [NO_DIAGNOSTIC_SCOPE]'],
    effects: ['code', 'files'],
    run: include,
    onUnknown: afterUnreadCode,
  },
  include_guard: { signature: ['[DIRECTORY|GLOBAL]'], effects: ['control', 'own state'], run: includeGuard },
};

/** `find_package()`: chooses among a dependency provider, a redirection, Module mode and Config mode. */
import { lowerCase, upperCase } from '../../../interpreter/bytes';
import type { Command } from '../../../interpreter/command';
import { CommandError } from '../../../interpreter/errors';
import { Flow } from '../../../interpreter/frames';
import type { Interpreter } from '../../../interpreter/interpreter';
import { DependencyProvider } from '../../../project/dependency-provider';
import { isFile } from '../locations';
import { REGISTRY_VIEW_NOTATION, SEARCH_NOTATION } from '../options';
import { FindState } from '../state';
import { runConfigMode } from './config-mode';
import { configFileNames, storeDirectory } from './config-search';
import { Lookup } from './lookup';
import { runFindModule } from './module-mode';
import { warnOfImpliedConfigMode } from './not-found';
import { readPackageRoots } from './package-roots';
import { type PackageRequest, parsePackageRequest } from './request';
import { PACKAGE_LISTS, recordPackage } from './summary';

const DEFAULT_RECURSION_LIMIT = 1000;
const LEAST_NESTING_LIMIT = 100;

function isDisabled(cmake: Interpreter, { name, required }: PackageRequest): boolean {
  const variable = `CMAKE_DISABLE_FIND_PACKAGE_${name}`;
  if (!cmake.isOn(variable)) return false;
  if (!required) return true;
  const requiring = `CMAKE_REQUIRE_FIND_PACKAGE_${name}`;
  const cause = cmake.isOn(requiring) ? `was made REQUIRED with ${requiring}` : 'called with REQUIRED,';
  throw new CommandError(
    `for module ${name} ${cause} but ${variable} is enabled. A REQUIRED package cannot be disabled.`,
  );
}

/**
 * FetchContent takes a package over by leaving a configuration file in CMAKE_FIND_PACKAGE_REDIRECTS_DIR. Returns whether
 * it has.
 */
function applyRedirection(cmake: Interpreter, request: PackageRequest): boolean {
  const directory = cmake.get('CMAKE_FIND_PACKAGE_REDIRECTS_DIR');
  if (!directory) return false;
  const redirected = request.names.find((name) =>
    configFileNames(name).some((file) => isFile(cmake, `${directory}/${file}`)),
  );
  if (redirected === undefined) return false;
  request.names = [redirected];
  request.flags.delete('MODULE');
  request.configKeywords.push('CONFIG');
  storeDirectory(cmake, request.name, directory);
  return true;
}

function checkNesting(cmake: Interpreter, depth: number): void {
  const recursionLimit = Number(cmake.get('CMAKE_MAXIMUM_RECURSION_DEPTH')) || DEFAULT_RECURSION_LIMIT;
  const limit = Math.max(LEAST_NESTING_LIMIT, Math.floor(recursionLimit / 2));
  if (depth >= limit) throw new CommandError(`maximum nesting depth of ${limit} exceeded.`);
}

/** Returns whether the dependency provider found the package. */
function askProvider({ cmake, request, debug }: Lookup, args: readonly string[]): boolean {
  const provider = cmake.state(DependencyProvider).commands.get('FIND_PACKAGE');
  if (provider === undefined) return false;
  const log = (text: string): void => (debug ? cmake.report('debug-log', text) : undefined);
  if (request.flags.has('BYPASS_PROVIDER')) {
    log('BYPASS_PROVIDER given, skipping dependency provider');
    return false;
  }
  log(`Trying dependency provider command: ${provider}()`);
  // It runs in this command's place: neither the trace nor a call stack shows the call.
  cmake.call!.runnable(cmake, cmake.commands.find(lowerCase(provider))).run(cmake, ['FIND_PACKAGE', ...args]);
  if (cmake.flow !== Flow.Next) return true;
  if (!cmake.isOn(`${request.name}_FOUND`)) return false;
  log('Package was found by the dependency provider');
  recordPackage(cmake, request);
  return true;
}

/** Returns whether a file or module for the package was run. */
function search(lookup: Lookup): boolean {
  const { allowsModule, allowsConfig } = lookup.request;
  const prefersConfig = allowsModule && lookup.cmake.isOn('CMAKE_FIND_PACKAGE_PREFER_CONFIG');
  if (prefersConfig && allowsConfig && runConfigMode(lookup, { tentative: true })) return true;
  if (allowsModule && runFindModule(lookup)) return true;
  if (allowsModule && allowsConfig && !prefersConfig) warnOfImpliedConfigMode(lookup);
  return runConfigMode(lookup);
}

/** `args` are those of the command, for a dependency provider. A `.cps` file's requirement has none. */
function satisfy(cmake: Interpreter, request: PackageRequest, args?: readonly string[]): boolean {
  const { name, flags } = request;
  const state = cmake.state(FindState);
  const debug = cmake.flags.debugFindPackages?.includes(name) === true;
  const lookup = new Lookup(cmake, request, debug || state.debugs, (dependency) => satisfy(cmake, dependency));
  if (isDisabled(cmake, request)) {
    lookup.record('disabled');
    return false;
  }
  if (state.packages.length >= LEAST_NESTING_LIMIT) checkNesting(cmake, state.packages.length);
  if (args && askProvider(lookup, args)) {
    lookup.record('provider');
    return true;
  }
  const isRedirected = applyRedirection(cmake, request);

  const global = flags.has('GLOBAL') || cmake.isOn('CMAKE_FIND_PACKAGE_TARGETS_GLOBAL');
  state.enter({ roots: readPackageRoots(cmake, name), debug, global });
  try {
    lookup.defineInterface();
    const found = search(lookup);
    recordPackage(cmake, request);
    lookup.record(isRedirected ? 'redirection' : 'search');
    if (lookup.log) cmake.report('debug-log', lookup.log);
    return found;
  } catch (error) {
    if (error instanceof CommandError) recordPackage(cmake, request);
    throw error;
  } finally {
    state.leave();
    lookup.restoreInterface();
    cmake.unwinding = false;
  }
}

function findPackage(cmake: Interpreter, args: string[]): void {
  if (cmake.unwinding) throw new CommandError('called while already in an UNWIND state');
  const request = parsePackageRequest(cmake, args);
  const unwinds = request.flags.has('UNWIND_INCLUDE');
  if (unwinds && cmake.state(FindState).packages.length === 0) {
    throw new CommandError('called with UNWIND_INCLUDE in an invalid context');
  }
  satisfy(cmake, request, args);
  if (unwinds) cmake.unwinding = !cmake.isOn(`${request.name}_FOUND`);
}

/** The package's files may define anything. */
function onUnknown(cmake: Interpreter, [name]: readonly string[], unknown: string): void {
  const analyst = cmake.analyst!;
  if (name !== undefined && !cmake.isPartial(name)) {
    analyst.mayHaveWritten('variable', `${upperCase(name)}_*`, unknown);
    analyst.mayHaveWritten('cache', `${name}_DIR`, unknown);
  }
  for (const property of PACKAGE_LISTS) cmake.globalProperties.put(property, unknown);
  analyst.ranUnknownCode(unknown);
}

const BASIC = [
  '<name:package> [<version>] [EXACT] [QUIET] [REQUIRED|OPTIONAL <component>...] [COMPONENTS <component>...]',
  `[OPTIONAL_COMPONENTS <component>...] ${REGISTRY_VIEW_NOTATION} [GLOBAL] [NO_POLICY_SCOPE] [BYPASS_PROVIDER]`,
  '[UNWIND_INCLUDE]',
].join(' ');

const FULL = [
  '[CONFIG|NO_MODULE] [NAMES <alternative>...] [CONFIGS <config>...] [HINTS <path:directory>...]',
  `[PATHS <path:directory>...] [PATH_SUFFIXES <suffix>...] ${SEARCH_NOTATION}`,
  '[NO_CMAKE_PACKAGE_REGISTRY] [NO_CMAKE_SYSTEM_PACKAGE_REGISTRY] [NO_CMAKE_BUILDS_PATH]',
].join(' ');

export const findPackageCommand: Command = {
  signature: [`${BASIC} [MODULE] -> <name>_*`, `${BASIC} ${FULL} -> <name>_*`],
  effects: ['code', 'cache', 'files', 'environment', 'project', 'output'],
  run: findPackage,
  onUnknown,
};

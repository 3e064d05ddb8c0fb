/** `project()` and `enable_language()`. */
import type { Commands } from '../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { collapsePath } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { includeFile } from '../../interpreter/run-file';
import { compareVersions } from '../../interpreter/values';
import { enableLanguages } from '../../project/languages';
import { hasStopped, injectedFiles, locateModule } from '../../project/modules';
import { namesModule } from '../../project/system';
import { INJECTED_PROJECT } from '../../project/top-directory';
import { setCacheEntry } from '../language/variables';
import { parseProjectArguments, valueKeywords } from './project-arguments';

const COMPUTED = 'Value Computed by CMake';
const VERSION_FORMAT = /^(\d+(\.\d+){0,3})?$/;
const VERSION_SUFFIXES = ['VERSION', 'VERSION_MAJOR', 'VERSION_MINOR', 'VERSION_PATCH', 'VERSION_TWEAK'];

function isTopLevel(cmake: Interpreter): boolean {
  return cmake.directory === cmake.topDirectory;
}

function runInjectedCode(cmake: Interpreter, variable: string): void {
  const value = cmake.isPartial(variable) ? undefined : injectedFiles(cmake, variable);
  if (!value) return;
  for (const item of cmake.isAtLeast('3.29') ? expandList(value) : [value]) {
    if (hasStopped(cmake)) return;
    const path = namesModule(cmake, item) ? locateModule(cmake, item) : collapsePath(item, cmake.directory.source);
    if (path === undefined) throw new CommandError(`could not find requested module:\n  ${item}`);
    const kind = cmake.host.kindOf(path);
    if (!kind) throw new CommandError(`could not find requested file:\n  ${item}`);
    if (kind === 'directory') throw new CommandError(`requested file is a directory:\n  ${item}`);
    if (!includeFile(cmake, path, { policyScope: false }) && !hasStopped(cmake)) {
      throw new CommandError(`could not load requested file:\n  ${item}`);
    }
  }
}

/** `CMAKE_PROJECT_*` describes the last project of the top directory, or else the first one anywhere. */
function setForTopProject(cmake: Interpreter, suffix: string, value: string): void {
  const name = `CMAKE_PROJECT_${suffix}`;
  if (!isTopLevel(cmake) && cmake.getRaw(name) !== undefined) return;
  cmake.set(name, undefined);
  cmake.cache.put(name, value, 'STATIC', COMPUTED);
}

/** Where analysis does not know the project's name, any variable with the suffix that seems unset may be the one. */
function isUnnamed(cmake: Interpreter, name: string, suffix: string): boolean {
  if (!cmake.isPartial(name)) return false;
  cmake.analyst!.mayHaveWritten('cache', `*_${suffix}`, name);
  return true;
}

function setFolders(cmake: Interpreter, name: string): void {
  const { source, binary } = cmake.directory;
  const facts: Record<string, string> = { BINARY_DIR: binary, SOURCE_DIR: source };
  if (cmake.isAtLeast('3.21')) facts.IS_TOP_LEVEL = isTopLevel(cmake) ? 'ON' : 'OFF';
  for (const [suffix, value] of Object.entries(facts)) {
    const variable = `${name}_${suffix}`;
    cmake.set(`PROJECT_${suffix}`, value);
    if (isUnnamed(cmake, name, suffix)) continue;
    const isUpdated = cmake.isAtLeast('3.30.3') && cmake.hasNormal(variable);
    setCacheEntry(cmake, variable, value, 'STATIC', COMPUTED, true);
    if (isUpdated || cmake.policies.isNew(180)) cmake.set(variable, value);
  }
}

function setDetail(cmake: Interpreter, name: string, suffix: string, value: string): void {
  cmake.set(`PROJECT_${suffix}`, value);
  if (!isUnnamed(cmake, name, suffix)) cmake.set(`${name}_${suffix}`, value);
  setForTopProject(cmake, suffix, value);
}

/** As `scanf` reads a 32-bit number: it stops growing at 64 bits, and is then cut. */
function asUnsigned(digits: string): string {
  return String(BigInt.asUintN(32, BigInt(digits) >> 64n ? -1n : BigInt(digits)));
}

/** The whole version, then its four components. Before CMP0096 they were read as 32-bit numbers. */
function versionValues(cmake: Interpreter, version: string): string[] {
  const written = version === '' ? [] : version.split('.');
  const parts = cmake.policies.isNew(96) ? written : written.map(asUnsigned);
  return [parts.join('.'), ...VERSION_SUFFIXES.slice(1).map((_, index) => parts[index] ?? '')];
}

function checkFormat(cmake: Interpreter, keyword: string, version: string | undefined): void {
  if (version === undefined || cmake.isPartial(version) || VERSION_FORMAT.test(version)) return;
  throw new PlainError(`${keyword} "${version}" format invalid.`, true);
}

function setVersion(cmake: Interpreter, name: string, version: string): void {
  if (!cmake.policies.isNew(48)) throw new PlainError('VERSION not allowed unless CMP0048 is set to NEW', true);
  VERSION_SUFFIXES.forEach((suffix, index) => {
    const compute = (): string => {
      const known = cmake.known(version) ?? '';
      return VERSION_FORMAT.test(known) ? versionValues(cmake, known)[index] : '';
    };
    setDetail(cmake, name, suffix, cmake.isPartial(version) ? cmake.analyst!.lift(compute)! : compute());
  });
}

/** A project without a version empties what an enclosing project set. A call that CMake made up gets no warning. */
function clearVersion(cmake: Interpreter, name: string, isInjected: boolean): void {
  if (cmake.policies.get(48) === Policy.Old) return;
  const prefixes = [
    'PROJECT',
    ...(cmake.isPartial(name) ? [] : [name]),
    ...(isTopLevel(cmake) ? ['CMAKE_PROJECT'] : []),
  ];
  const variables = prefixes.flatMap((prefix) => VERSION_SUFFIXES.map((suffix) => `${prefix}_${suffix}`));
  const filled = variables.filter((variable) => cmake.getRaw(variable));
  if (cmake.policies.isNew(48)) for (const variable of filled) cmake.set(variable, '');
  else if (filled.length > 0 && !isInjected) {
    cmake.report(
      'dev-warning',
      `${policyWarning(48)}\nThe following variable(s) would be set to empty:\n  ${filled.join('\n  ')}`,
    );
  }
}

function setDetails(cmake: Interpreter, name: string, values: ReadonlyMap<string, string>, isInjected: boolean): void {
  const [version, compatible] = [values.get('VERSION'), values.get('COMPAT_VERSION')];
  checkFormat(cmake, 'VERSION', version);

  checkFormat(cmake, 'COMPAT_VERSION', compatible);
  if (compatible !== undefined && !cmake.isPartial(compatible + version) && compareVersions(compatible, version!) > 0) {
    throw new PlainError('COMPAT_VERSION must be less than or equal to VERSION', true);
  }
  if (version === undefined) clearVersion(cmake, name, isInjected);
  else setVersion(cmake, name, version);
  for (const keyword of valueKeywords(cmake).slice(1)) setDetail(cmake, name, keyword, values.get(keyword) ?? '');
}

function project(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw new CommandError('PROJECT called with incorrect number of arguments');
  const [name] = args;
  if (cmake.isAtLeast('4.3') && [...valueKeywords(cmake), 'LANGUAGES'].includes(name)) {
    const text = `project() called with '${name}' as first argument.  The first parameter should be the project name, not a keyword argument.  See the cmake-commands(7) manual for correct usage of the project() command.`;
    cmake.report('dev-warning', text);
  }
  if (isTopLevel(cmake) && cmake.isAtLeast('3.26') && cmake.getRaw('CMAKE_MINIMUM_REQUIRED_VERSION') === undefined) {
    const text =
      'cmake_minimum_required() should be called prior to this top-level project() call.  Please see the cmake-commands(7) manual for usage documentation of both commands.';
    cmake.report('dev-warning', text);
  }
  runInjectedCode(cmake, 'CMAKE_PROJECT_INCLUDE_BEFORE');
  runInjectedCode(cmake, `CMAKE_PROJECT_${name}_INCLUDE_BEFORE`);
  if (hasStopped(cmake)) return;
  setFolders(cmake, name);
  cmake.set('PROJECT_NAME', name);
  setForTopProject(cmake, 'NAME', name);
  const isInjected = args[1] === INJECTED_PROJECT && !cmake.isAtLeast('4.0');
  const { values, languageGroups } = parseProjectArguments(cmake, args.slice(isInjected ? 2 : 1));
  setDetails(cmake, name, values, isInjected);
  for (const languages of languageGroups) if (!hasStopped(cmake)) enableLanguages(cmake, languages);
  runInjectedCode(cmake, 'CMAKE_PROJECT_INCLUDE');
  runInjectedCode(cmake, `CMAKE_PROJECT_${name}_INCLUDE`);
}

function enableLanguage(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  if (cmake.isAtLeast('3.30') && cmake.getRaw('PROJECT_NAME') === undefined) {
    const text = 'project() should be called prior to this enable_language() call.';
    if (cmake.policies.isNew(165)) throw new PlainError(text.replace('should', 'must'), true);
    if (cmake.policies.get(165) === Policy.Unset) cmake.report('dev-warning', text);
  }
  enableLanguages(
    cmake,
    args.filter((argument) => argument !== 'OPTIONAL'),
  );
}

/** Analysis could not tell which languages are enabled, or could not load the system. */
function forgetToolchain(cmake: Interpreter, _args: readonly string[], unknown: string): void {
  const suffixes = ['COMPILER', 'COMPILER_ID', 'COMPILER_VERSION', 'COMPILER_WORKS', 'COMPILER_LOADED', 'FLAGS'];
  const ofLanguages = [...suffixes.map((suffix) => `CMAKE_*_${suffix}`), 'CMAKE_COMPILER_IS_*', 'CMAKE_SIZEOF_VOID_P'];
  const patterns = cmake.getRaw('CMAKE_SYSTEM_LOADED') === undefined ? ['CMAKE_*'] : ofLanguages;
  for (const pattern of [...patterns, 'MSVC*', 'MINGW']) cmake.analyst!.mayHaveWritten('cache', pattern, unknown);
}

const WRITES = '-> PROJECT_* CMAKE_PROJECT_* <project-name>_*';

export const projectCommands: Commands = {
  project: {
    signature: [
      `<project-name> [VERSION <version>] [COMPAT_VERSION <version>] [SPDX_LICENSE <license>] [DESCRIPTION <description>] [HOMEPAGE_URL <url>] [LANGUAGES <language-name>...] ${WRITES}`,
      `<project-name> <language-name>... ${WRITES}`,
    ],
    effects: ['code', 'project', 'cache', 'files', 'programs', 'output'],
    run: project,
    projectOnly: true,
    carriesUnknowns: true,
    onUnknown: forgetToolchain,
  },
  enable_language: {
    signature: ['<lang>... [OPTIONAL]'],
    effects: ['code', 'project', 'cache', 'files', 'programs', 'output'],
    run: enableLanguage,
    projectOnly: true,
    onUnknown: forgetToolchain,
  },
};

/** `export()`. Only its PACKAGE form writes anything before generation. */
import type { Command } from '../../../interpreter/command';
import { CommandError } from '../../../interpreter/errors';
import { HostError } from '../../../interpreter/host';
import type { Interpreter } from '../../../interpreter/interpreter';
import { collapsePath, joinPath } from '../../../interpreter/paths';
import { Policy } from '../../../interpreter/policies';
import { Table } from '../../../interpreter/tables';
import { hasUnknown } from '../../../interpreter/unknown';
import { isOff, isOn } from '../../../interpreter/values';
import { GenerateInputs } from '../../../project/generate-inputs';
import { Alias, Project, type Target } from '../../../project/model';
import { warnAbout } from '../../../project/model/policies';
import { hashOf } from '../../data/hashes';
import { parseOptions } from '../../files/options';
import { certain, projectCommand } from '../carrying';
import { afterColon, ExportedFiles, ExportSets, parseStrictly } from './common';
import {
  dependencyOption,
  describePackage,
  hasDependencyExperiment,
  missingValue,
  PACKAGE_INFO_FORM,
  requireExportSet,
  requireForm,
  SBOM_FORM,
} from './exports';

/** Since 4.2 the file of an export set is refused only to `export(TARGETS)`, not to another set or other commands. */
class ExportSetFiles extends Table {}

const FILE_OPTIONS = { NAMESPACE: 'value', FILE: 'value', CXX_MODULES_DIRECTORY: 'value' } as const;

function checkExtension(file: string | undefined): void {
  if (!file || file.endsWith('.cmake')) return;
  throw new CommandError(`FILE option given filename "${file}" which does not have an extension of ".cmake".\n`);
}

function claimFile(cmake: Interpreter, given: string, appends: boolean, shown = given): void {
  if (cmake.isPartial(given)) return;
  const files = cmake.state(ExportedFiles);
  const path = collapsePath(given, cmake.directory.binary);
  if (!appends && [files, cmake.state(ExportSetFiles)].some((table) => table.peek(path) === '')) {
    const text = `command already specified for the file\n  ${shown}\nDid you miss 'APPEND' keyword?`;
    if (cmake.policies.isNew(103)) throw new CommandError(text);
    warnAbout(cmake, 103, `export() ${text}`);
  }
  files.put(path, '');
}

function exportableTarget(cmake: Interpreter, name: string): Target {
  const found = cmake.state(Project).findName(name);
  const refuse = (what: string, why: string): CommandError =>
    certain(new CommandError(`given ${what} "${cmake.known(name)}" which ${why}.`));
  if (found instanceof Alias) throw refuse('ALIAS target', 'may not be exported');
  if (!found || (found.imported && !found.isImportedGlobal)) throw refuse('target', 'is not built by this project');
  if (found.type === 'UTILITY') throw refuse('custom target', 'may not be exported');
  return found;
}

function exportTargets(cmake: Interpreter, args: readonly string[]): void {
  const { values, unknown } = parseOptions(args, {
    ...FILE_OPTIONS,
    TARGETS: 'list',
    APPEND: 'flag',
    ANDROID_MK: 'value',
    EXPORT_LINK_INTERFACE_LIBRARIES: 'flag',
  });
  if (unknown.length > 0) throw new CommandError(`Unknown argument: "${unknown[0]}".`);
  const file = values.ANDROID_MK || values.FILE;
  if (!file && !cmake.isAtLeast('4.2')) throw new CommandError('FILE <filename> option missing.');
  if (!values.TARGETS) throw new CommandError('EXPORT or TARGETS specifier missing.');
  if (!values.ANDROID_MK) checkExtension(file);
  const targets = values.TARGETS.map((name) => exportableTarget(cmake, name));
  // With APPEND, CMake expects a later call to export what is missing.
  cmake
    .state(GenerateInputs)
    .add({ kind: 'build export', targets, mayBeIncomplete: Boolean(values.APPEND || values.ANDROID_MK) });
  if (file) claimFile(cmake, file, values.APPEND === true);
}

/** CMP0208 refuses a keyword without a value. */
function checkValues(cmake: Interpreter, args: readonly string[], incomplete: ReadonlySet<string>): void {
  const empty = args.find((word, at) => args[at + 1] === '' && (word === 'EXPORT' || word === 'FILE'));
  const [keyword] = incomplete;
  const policy = cmake.policies.get(208);
  if ((!keyword && !empty) || policy === Policy.Old) return;
  const text = keyword ? missingValue('EXPORT', keyword) : missingValue('EXPORT', empty!, 'empty string not allowed');
  if (policy === Policy.New) throw new CommandError(text);
  cmake.report('dev-warning', `export ${text}`);
  warnAbout(cmake, 208);
}

function exportSet(cmake: Interpreter, args: readonly string[]): void {
  const spec = { ...FILE_OPTIONS, ...(dependencyOption(cmake) as object), EXPORT: 'value' } as const;
  const { values, unknown, incomplete } = parseOptions(args, spec);
  const refusal = cmake.isAtLeast('4.2') ? 'EXPORT given unknown' : 'Unknown';
  if (unknown.length > 0) throw new CommandError(`${refusal} argument: "${unknown[0]}".`);
  checkValues(cmake, args, incomplete);
  checkExtension(values.FILE);
  requireExportSet(cmake, values.EXPORT ?? '');
  cmake.state(GenerateInputs).add({ kind: 'build export', exportSet: cmake.known(values.EXPORT ?? '') });
  const file = values.FILE || `${values.EXPORT}.cmake`;
  if (!cmake.isAtLeast('4.2')) claimFile(cmake, file, false, values.FILE ?? '');
  else if (!cmake.isPartial(file)) cmake.state(ExportSetFiles).put(collapsePath(file, cmake.directory.binary), '');
}

function checkDependency([, ...args]: readonly string[]): void {
  const { ENABLED = 'AUTO' } = parseStrictly(
    'PACKAGE_DEPENDENCY',
    args,
    { ENABLED: 'value', EXTRA_ARGS: 'list' },
    afterColon,
  );
  if (hasUnknown(ENABLED) || ENABLED === 'AUTO' || isOn(ENABLED) || isOff(ENABLED)) return;
  throw new CommandError(`Invalid enable setting for package dependency: "${ENABLED}"`);
}

function setUp(cmake: Interpreter, args: readonly string[]): void {
  const spec = { SETUP: 'value', TARGET: 'lists' } as const;
  const fullSpec = { ...spec, PACKAGE_DEPENDENCY: 'lists' } as const;
  const values = parseStrictly(
    'SETUP',
    args,
    (hasDependencyExperiment(cmake) ? fullSpec : spec) as typeof fullSpec,
    afterColon,
  );
  values.PACKAGE_DEPENDENCY?.forEach(checkDependency);
  for (const list of values.TARGET ?? [])
    parseStrictly('TARGET', list.slice(1), { XCFRAMEWORK_LOCATION: 'value' }, afterColon);
  cmake.state(ExportSets).put(cmake.known(values.SETUP) ?? '', '');
}

/** Registers the build folder in the user's package registry. On Windows that is in the system's, and is left alone. */
function exportPackage(cmake: Interpreter, [, name, extra]: readonly string[]): void {
  if (extra !== undefined) throw new CommandError(`PACKAGE given unknown argument: ${extra}`);
  if (!name) throw new CommandError('PACKAGE must be given a package name.');
  if (!/^[\w.-]+$/.test(name)) {
    throw new CommandError(
      `PACKAGE given invalid package name "${name}".  Package names must match "^[A-Za-z0-9_.-]+$".`,
    );
  }
  const { host, policies, directory } = cmake;
  if (
    policies.isNew(90) ? !cmake.isOn('CMAKE_EXPORT_PACKAGE_REGISTRY') : cmake.isOn('CMAKE_EXPORT_NO_PACKAGE_REGISTRY')
  )
    return;
  const home = cmake.environment.get('HOME');
  if (home === undefined || host.platform === 'win32') return;
  const folder = collapsePath(`${home}/.cmake/packages/${name}`, host.workingDirectory);
  try {
    host.makeDirectory(folder);
    host.writeFile(joinPath(folder, hashOf('MD5', directory.binary)), `${directory.binary}\n`);
  } catch (error) {
    if (!(error instanceof HostError)) throw error;
    cmake.report('warning', `Cannot create package registry file:\n  ${folder}\n${error.message}\n`);
  }
}

function exportDescription(cmake: Interpreter, args: readonly string[]): void {
  requireExportSet(cmake, describePackage(cmake, args, false));
}

const COMMON = '[NAMESPACE <namespace>] [FILE <filename:output>] [CXX_MODULES_DIRECTORY <directory>]';
const FORMS: Readonly<Record<string, readonly [string, (cmake: Interpreter, args: readonly string[]) => void]>> = {
  TARGETS: [
    `<target:target>... ${COMMON} [APPEND] [EXPORT_LINK_INTERFACE_LIBRARIES] [ANDROID_MK <filename:output>]`,
    exportTargets,
  ],
  EXPORT: [`<export-name> ${COMMON} [EXPORT_PACKAGE_DEPENDENCIES]`, exportSet],
  PACKAGE: ['<PackageName:package>', exportPackage],
  SETUP: [
    '<export-name> [PACKAGE_DEPENDENCY <dep:package>] [ENABLED {AUTO|ON|OFF}] [EXTRA_ARGS <arg>...] [TARGET <target:target>] [XCFRAMEWORK_LOCATION <location>]',
    setUp,
  ],
  PACKAGE_INFO: [PACKAGE_INFO_FORM, exportDescription],
  SBOM: [SBOM_FORM, exportDescription],
};

const ADDED_IN: Readonly<Record<string, string>> = { SETUP: '3.29', PACKAGE_INFO: '4.1', SBOM: '4.3' };

function run(cmake: Interpreter, args: string[]): void {
  const [mode] = args;
  if (!cmake.isAtLeast('4.2')) {
    if (args.length < 2) throw new CommandError('called with too few arguments');
    const isForm = Object.hasOwn(FORMS, mode) && cmake.isAtLeast(ADDED_IN[mode] ?? '2');
    if (!isForm) return exportTargets(cmake, args);
  }
  if (mode === undefined) return;
  requireForm(cmake, mode, Object.hasOwn(FORMS, mode));
  FORMS[mode][1](cmake, args);
}

export const exportCommand: Command = projectCommand({
  signature: Object.entries(FORMS).map(([mode, [signature]]) => `${mode} ${signature}`),
  effects: ['project', 'files', 'own state'],
  run,
  onUnknown: (cmake) => cmake.state(GenerateInputs).add({ kind: 'build export' }),
});

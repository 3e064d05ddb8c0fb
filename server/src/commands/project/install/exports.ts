/** The forms of `install()` and `export()` that describe an export set to other projects. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { GenerateInputs } from '../../../project/generate-inputs';
import { Project } from '../../../project/model';
import { isExperimentEnabled } from '../../language/experimental';
import { type Options, parseOptions } from '../../files/options';
import {
  addInstallRule,
  afterColon,
  checkDestination,
  checkPermissions,
  COMMON_OPTIONS,
  ExportSets,
  parseStrictly,
} from './common';

export function requireExportSet(cmake: Interpreter, given: string): void {
  const name = cmake.known(given);
  if (cmake.state(ExportSets).has(name)) return;
  cmake.state(Project).missing('export set', name);
  throw new CommandError(`Export set "${name}" not found.`);
}

export function hasDependencyExperiment(cmake: Interpreter): boolean {
  return isExperimentEnabled(cmake, 'ExportPackageDependencies');
}

export function dependencyOption(cmake: Interpreter): Record<string, 'flag'> {
  return hasDependencyExperiment(cmake) ? { EXPORT_PACKAGE_DEPENDENCIES: 'flag' } : {};
}

function checkFileName(mode: string, file: string, name: string): void {
  const extension = mode === 'EXPORT' ? '.cmake' : '.mk';
  const refuse = (advice: string): CommandError =>
    new CommandError(`${mode} given invalid export file name "${file}".  The FILE argument ${advice}.`);
  if (/[:/\\]/.test(file)) throw refuse('may not contain a path.  Specify the path in the DESTINATION argument');
  if (file && !file.endsWith(extension)) throw refuse(`must specify a name ending in "${extension}"`);
  if (file || mode !== 'EXPORT' || !/[:/\\]/.test(name)) return;
  throw new CommandError(
    `${mode} given export name "${name}".  This name cannot be safely converted to a file name.  ` +
      'Specify a different export name or use the FILE option to set a file name explicitly.',
  );
}

export function installExport(cmake: Interpreter, args: readonly string[]): void {
  const mode = args[0] as 'EXPORT';
  const values = parseStrictly(mode, args, {
    ...COMMON_OPTIONS,
    ...(dependencyOption(cmake) as object),
    [mode]: 'value',
    NAMESPACE: 'value',
    FILE: 'value',
    CXX_MODULES_DIRECTORY: 'value',
    EXPORT_LINK_INTERFACE_LIBRARIES: 'flag',
  });
  const name = cmake.known(values[mode]) ?? '';
  checkDestination(cmake, values.DESTINATION);
  checkPermissions(cmake, values.PERMISSIONS);
  if (!name && cmake.isAtLeast('4.2')) throw new CommandError(`${mode} missing EXPORT.`);
  if (!values.DESTINATION) throw new CommandError(`${mode} given no DESTINATION!`);
  checkFileName(mode, values.FILE ?? '', name);
  cmake.state(ExportSets).put(name, '');
  if (mode === 'EXPORT') cmake.state(GenerateInputs).add({ kind: 'installed export', exportSet: name });
  addInstallRule(cmake, values.COMPONENT);
}

const PACKAGE_OPTIONS = {
  PACKAGE_INFO: 'value',
  SBOM: 'value',
  EXPORT: 'value',
  PROJECT: 'value',
  NO_PROJECT_METADATA: 'flag',
  APPENDIX: 'value',
  LOWER_CASE_FILE: 'flag',
  VERSION: 'value',
  COMPAT_VERSION: 'value',
  VERSION_SCHEMA: 'value',
  DEFAULT_TARGETS: 'items',
  DEFAULT_CONFIGURATIONS: 'items',
  LICENSE: 'value',
  DEFAULT_LICENSE: 'value',
  DESCRIPTION: 'value',
  HOMEPAGE_URL: 'value',
  PACKAGE_URL: 'value',
  FORMAT: 'value',
  CXX_MODULES_DIRECTORY: 'value',
} as const;
type PackageValues = Options<typeof PACKAGE_OPTIONS>['values'];

const NOT_IN_APPENDIX = [
  'VERSION',
  'LICENSE',
  'DESCRIPTION',
  'HOMEPAGE_URL',
  'DEFAULT_TARGETS',
  'DEFAULT_CONFIGURATIONS',
  'PROJECT',
] as const;

export function missingValue(mode: string, keyword: string, fault = 'missing required value'): string {
  return `${mode} given invalid argument:\n  ${keyword}: ${fault}`;
}

function checkPackage(cmake: Interpreter, mode: 'PACKAGE_INFO' | 'SBOM', values: PackageValues): void {
  const name = values[mode] ?? '';
  if (!values.EXPORT) throw new CommandError(`${mode} missing EXPORT.`);
  if (!/^[\w.+-]+$/.test(name)) throw new CommandError(`${mode} given invalid package name "${name}".`);
  const clash = values.APPENDIX && NOT_IN_APPENDIX.find((option) => values[option]);
  if (clash) throw new CommandError(`APPENDIX and ${clash} are mutually exclusive.`);
  if (values.PROJECT && values.NO_PROJECT_METADATA) {
    throw new CommandError('PROJECT and NO_PROJECT_METADATA are mutually exclusive.');
  }
  const orphan = (['COMPAT_VERSION', 'VERSION_SCHEMA'] as const).find((option) => values[option]);
  if (orphan && !values.VERSION) throw new CommandError(`${orphan} requires VERSION.`);
  if (values.PROJECT && cmake.get(`${values.PROJECT}_SOURCE_DIR`) === undefined) {
    throw new CommandError(`PROJECT given unknown project name "${values.PROJECT}".`);
  }
}

/** PACKAGE_INFO and SBOM, for either command. Returns the export set's name. */
export function describePackage(cmake: Interpreter, args: readonly string[], installs: boolean): string {
  const mode = args[0] as 'PACKAGE_INFO' | 'SBOM';
  const spec = { ...PACKAGE_OPTIONS, ...((installs ? COMMON_OPTIONS : {}) as typeof COMMON_OPTIONS) };
  // From CMake 4.4 on, an SBOM describes several export sets.
  if (mode === 'SBOM' && cmake.isAtLeast('4.4')) Object.assign(spec, { EXPORTS: 'items' });
  const given = parseStrictly(mode, args, spec, afterColon);
  const values = { ...given, EXPORT: given.EXPORT ?? (given as { EXPORTS?: string[] }).EXPORTS?.[0] };
  const [incomplete] = [...parseOptions(args, spec).incomplete].sort();
  if (incomplete) throw new CommandError(missingValue(mode, incomplete));
  checkPackage(cmake, mode, values);
  if (installs) addInstallRule(cmake, values.COMPONENT);
  return cmake.known(values.EXPORT!);
}

const METADATA =
  '[PROJECT <project-name>] [NO_PROJECT_METADATA] [VERSION <version>] [LICENSE <license>] [DESCRIPTION <description>] [HOMEPAGE_URL <url>]';
export const PACKAGE_INFO_FORM = `<package-name> EXPORT <export-name> ${METADATA} [APPENDIX <appendix-name>] [LOWER_CASE_FILE] [COMPAT_VERSION <version>] [VERSION_SCHEMA <schema>] [DEFAULT_TARGETS <target:target>...] [DEFAULT_CONFIGURATIONS <config>...] [DEFAULT_LICENSE <license>] [CXX_MODULES_DIRECTORY <directory>]`;
export const SBOM_FORM = `<sbom-name> [EXPORT <export-name>] [EXPORTS <export-name>...] ${METADATA} [PACKAGE_URL <url>] [FORMAT <format>]`;

/** Refuses a form that the CMake in use does not have. */
export function requireForm(cmake: Interpreter, mode: string, exists: boolean): void {
  const isAllowed = (): boolean => {
    if (mode === 'SBOM') return isExperimentEnabled(cmake, 'GenerateSbom');
    // It was an experiment in releases whose keys we lack.
    return mode !== 'PACKAGE_INFO' || cmake.isAtLeast('4.3') || !!cmake.get('CMAKE_EXPERIMENTAL_EXPORT_PACKAGE_INFO');
  };
  if (!exists || !isAllowed()) {
    throw new CommandError(`does not recognize sub-command ${mode}`);
  }
}

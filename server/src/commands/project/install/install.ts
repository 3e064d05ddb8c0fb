/** `install()`. */
import type { Command } from '../../../interpreter/command';
import type { Interpreter } from '../../../interpreter/interpreter';
import { GenerateInputs } from '../../../project/generate-inputs';
import { Project } from '../../../project/model';
import { PERMISSIONS } from '../../files/permissions';
import { projectCommand } from '../carrying';
import { ExportSets, TYPES } from './common';
import { describePackage, installExport, PACKAGE_INFO_FORM, requireForm, SBOM_FORM } from './exports';
import { installDirectory, installFiles, installScripts } from './files';
import {
  ARTIFACT_KINDS,
  installDependencySet,
  installImportedArtifacts,
  installTargets,
  RUNTIME_KINDS,
} from './targets';

type Form = readonly [signature: string, run: (cmake: Interpreter, args: readonly string[]) => void];

const RULE = `[DESTINATION <dir>] [PERMISSIONS ${PERMISSIONS}] [CONFIGURATIONS <config>...] [COMPONENT <component>] [EXCLUDE_FROM_ALL]`;
const FILTERS =
  '[PRE_INCLUDE_REGEXES|PRE_EXCLUDE_REGEXES|POST_INCLUDE_REGEXES|POST_EXCLUDE_REGEXES <regex>...] [POST_INCLUDE_FILES|POST_EXCLUDE_FILES <file>...] [DIRECTORIES <dir>...]';
const FILES: Form = [`<file:file>... [TYPE {${TYPES}}] ${RULE} [RENAME <name>] [OPTIONAL]`, installFiles];
const SCRIPT_OPTIONS = '[SCRIPT <file:file>] [CODE <code>] [ALL_COMPONENTS] [COMPONENT <component>] [EXCLUDE_FROM_ALL]';
const EXPORT: Form = [
  `<export-name> ${RULE} [NAMESPACE <namespace>] [FILE <name>] [CXX_MODULES_DIRECTORY <directory>] [EXPORT_LINK_INTERFACE_LIBRARIES] [EXPORT_PACKAGE_DEPENDENCIES]`,
  installExport,
];

function installPackage(cmake: Interpreter, args: readonly string[]): void {
  cmake.state(ExportSets).put(describePackage(cmake, args, true), '');
}

const FORMS: Readonly<Record<string, Form>> = {
  TARGETS: [
    `<target:target>... [EXPORT <export-name>] [RUNTIME_DEPENDENCIES] ${FILTERS} [RUNTIME_DEPENDENCY_SET <set-name>] [${ARTIFACT_KINDS}] [FILE_SET <set-name>] ${RULE} [OPTIONAL] [NAMELINK_COMPONENT <component>] [NAMELINK_ONLY|NAMELINK_SKIP] [INCLUDES]`,
    installTargets,
  ],
  IMPORTED_RUNTIME_ARTIFACTS: [
    `<target:target>... [RUNTIME_DEPENDENCY_SET <set-name>] [${RUNTIME_KINDS}|BUNDLE] ${RULE} [OPTIONAL]`,
    installImportedArtifacts,
  ],
  FILES,
  PROGRAMS: FILES,
  DIRECTORY: [
    `[<dir:directory>...] [TYPE {${TYPES}}] ${RULE} [FILE_PERMISSIONS|DIRECTORY_PERMISSIONS ${PERMISSIONS}] [USE_SOURCE_PERMISSIONS] [OPTIONAL] [MESSAGE_NEVER] [FILES_MATCHING] [PATTERN <pattern>] [REGEX <regex>] [EXCLUDE]`,
    installDirectory,
  ],
  SCRIPT: [`<file:file> ${SCRIPT_OPTIONS}`, installScripts],
  CODE: [`<code> ${SCRIPT_OPTIONS}`, installScripts],
  EXPORT,
  EXPORT_ANDROID_MK: EXPORT,
  PACKAGE_INFO: [`${PACKAGE_INFO_FORM} ${RULE}`, installPackage],
  RUNTIME_DEPENDENCY_SET: [
    `<set-name> [${RUNTIME_KINDS}] ${RULE} [NAMELINK_COMPONENT <component>] [OPTIONAL] ${FILTERS}`,
    installDependencySet,
  ],
  SBOM: [`${SBOM_FORM} [DESTINATION <dir>]`, installPackage],
};

/** A rule for targets notes its own, since it uses only the destinations that they need. */
function noteExpressions(cmake: Interpreter, args: readonly string[]): void {
  if (!['FILES', 'PROGRAMS', 'DIRECTORY', 'CODE', 'SCRIPT'].includes(args[0])) return;
  const isScript = args[0] === 'CODE' || args[0] === 'SCRIPT';
  if (isScript && !cmake.policies.isNew(87)) return;
  const texts = args
    .filter((text, at) => text.includes('$<') && !['PATTERN', 'REGEX', 'COMPONENT'].includes(args[at - 1]))
    .map((text) =>
      isScript && cmake.isAtLeast('3.27') ? text.replaceAll('$<INSTALL_PREFIX>', '${CMAKE_INSTALL_PREFIX}') : text,
    );
  if (texts.length > 0) cmake.state(GenerateInputs).add({ kind: 'install rule', texts });
}

export const install: Command = projectCommand({
  signature: Object.entries(FORMS).map(([mode, [signature]]) => `${mode} ${signature}`),
  effects: ['project', 'files', 'own state'],
  run(cmake, args) {
    if (args.length === 0) return;
    requireForm(cmake, args[0], Object.hasOwn(FORMS, args[0]));
    FORMS[args[0]][1](cmake, args);
    noteExpressions(cmake, args);
  },
  onUnknown(cmake, args, unknown) {
    const { installComponents, uncertainNames } = cmake.state(Project);
    installComponents.add(unknown);
    const at = args.indexOf('EXPORT');
    if (at >= 0 || args[0] === 'TARGETS')
      uncertainNames['export set'].add((at >= 0 && args[at + 1]) || unknown, unknown);
  },
});

/** What the forms of `install()` and `export()` share. Nothing is installed, so they mostly check their arguments. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { isAbsolute } from '../../../interpreter/paths';
import { Table } from '../../../interpreter/tables';
import { InstallOrder } from '../../../project/install-order';
import { Project } from '../../../project/model';
import { warnAbout } from '../../../project/model/policies';
import { orElse } from '../../../project/model/unknowns';
import { type Keywords, type Options, parseOptions } from '../../files/options';
import { invalidPermissions } from '../../files/permissions';

/** The export sets that exist, by name. */
export class ExportSets extends Table {}
/** The files that `export()` is to write, by full path. */
export class ExportedFiles extends Table {}

export const COMMON_OPTIONS = {
  DESTINATION: 'value',
  COMPONENT: 'value',
  NAMELINK_COMPONENT: 'value',
  EXCLUDE_FROM_ALL: 'flag',
  RENAME: 'value',
  PERMISSIONS: 'list',
  CONFIGURATIONS: 'list',
  OPTIONAL: 'flag',
  NAMELINK_ONLY: 'flag',
  NAMELINK_SKIP: 'flag',
  TYPE: 'value',
} as const;
export type CommonValues = Options<typeof COMMON_OPTIONS>['values'];

export const TYPES = 'BIN|SBIN|LIB|INCLUDE|SYSCONF|SHAREDSTATE|LOCALSTATE|RUNSTATE|DATA|INFO|LOCALE|MAN|DOC|LIBEXEC';

/** Parses the options of a form, whose name is `mode`, and refuses any other argument. */
export function parseStrictly<const Spec extends Keywords>(
  mode: string,
  args: readonly string[],
  spec: Spec,
  quote: (word: string) => string = (word) => ` "${word}"`,
): Options<Spec>['values'] {
  const { values, unknown } = parseOptions(args, spec);
  if (unknown.length > 0) throw new CommandError(`${mode} given unknown argument${quote(unknown[0])}.`);
  return values;
}

export const afterColon = (word: string): string => `: "${word}"`;

export function checkPermissions(cmake: Interpreter, permissions: readonly string[] = []): void {
  // CMake loses the text of this error.
  if (invalidPermissions(permissions).some((name) => !cmake.isPartial(name))) throw new CommandError('unknown error.');
}

/** CMP0177 warns of a destination that normalizing would change, and CMake 4.4 can be asked to warn of an absolute one. */
export function checkDestination(cmake: Interpreter, destination: string | undefined): void {
  if (!destination || destination.includes('$<') || cmake.isPartial(destination)) return;
  if (cmake.diagnostics && isAbsolute(destination)) {
    cmake.diagnose('CMD_INSTALL_ABSOLUTE_DESTINATION', `install() is given the absolute DESTINATION "${destination}".`);
  }
  if (/^\.\/|\/\.(?:\/|$)|.\/\/|(?:^|\/)(?!\.\.\/)[^/]+\/\.\.(?:\/|$)/.test(destination)) warnAbout(cmake, 177);
}

/** For files and directories, which take either. */
export function checkTypeOrDestination(mode: string, { TYPE, DESTINATION }: CommonValues): void {
  if (TYPE && !TYPES.split('|').includes(TYPE))
    throw new CommandError(`${mode} given non-type "${TYPE}" with TYPE argument.`);
  if (TYPE && DESTINATION) {
    throw new CommandError(`${mode} given both TYPE and DESTINATION arguments. You may only specify one.`);
  }
  if (!TYPE && !DESTINATION) throw new CommandError(`${mode} given no DESTINATION!`);
}

/** Notes an install rule, and the component that it belongs to. */
export function addInstallRule(cmake: Interpreter, component: string | undefined): void {
  cmake.state(InstallOrder).noteRule();
  cmake.state(Project).installComponents.add(component || defaultComponent(cmake) || 'Unspecified');
}

function defaultComponent(cmake: Interpreter): string | undefined {
  const name = cmake.getRaw('CMAKE_INSTALL_DEFAULT_COMPONENT_NAME');
  return orElse(cmake, name === '<PROJECT_NAME>' && cmake.isAtLeast('4.4') ? cmake.getRaw('PROJECT_NAME') : name, '');
}

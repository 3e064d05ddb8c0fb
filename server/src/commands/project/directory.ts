/** The commands that add to the current directory's build settings. */
import type { Command, Commands } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { pathStyle } from '../../interpreter/path-style';
import { toForwardSlashes } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { isOff } from '../../interpreter/values';
import { Project } from '../../project/model';
import { DEFINITION_FLAGS, OTHER_FLAGS, SYSTEM_INCLUDES } from '../../project/model/directory-model';
import { warnAbout } from '../../project/model/policies';
import { convertEach, lift, textOf } from '../../project/model/unknowns';
import { strip } from '../data/text';
import { projectCommand } from './carrying';
import { forgetProperties } from './properties/scopes';

/** The definition that a flag such as `-DNAME=1` makes. Before CMP0005, only simple values count. */
function definitionOf(cmake: Interpreter, flag: string): string | undefined {
  if (!/^[-/]D[A-Za-z_]\w*(?:=.*)?$/s.test(flag)) return undefined;
  return cmake.policies.isNew(5) || /^..\w+(?:=[\w.]+)?$/.test(flag) ? flag.slice(2) : undefined;
}

function addDefinitions(cmake: Interpreter, flags: string[]): void {
  const { current } = cmake.state(Project);
  current.append(
    'COMPILE_DEFINITIONS',
    convertEach(cmake, flags, (flag) => definitionOf(cmake, flag)),
  );
  current.append(
    OTHER_FLAGS,
    convertEach(cmake, flags, (flag) => (flag === '' || definitionOf(cmake, flag) ? undefined : flag)),
  );
  if (cmake.policies.isNew(59)) return;
  for (const flag of flags.filter(Boolean)) {
    if (!cmake.isPartial(flag) && /^[-/]D[A-Za-z_]\w*=/.test(flag) && !definitionOf(cmake, flag)) warnAbout(cmake, 5);
    const added = lift(cmake, () =>
      expandList(cmake.known(flag) ?? '')
        .map((item) => ` ${item}`)
        .join(''),
    );
    current.append(DEFINITION_FLAGS, [textOf(cmake, added)], true);
  }
}

function removeDefinitions(cmake: Interpreter, flags: string[]): void {
  const { current } = cmake.state(Project);
  const { table } = current;
  current.removeItems(
    'COMPILE_DEFINITIONS',
    flags.flatMap((flag) => definitionOf(cmake, flag) ?? []),
  );
  current.removeItems(OTHER_FLAGS, flags);
  const isKept = (flag: string): boolean => !flags.includes(flag);
  table.put(
    DEFINITION_FLAGS,
    lift(cmake, () => table.get(DEFINITION_FLAGS)?.split(' ').filter(isKept).join(' ')),
  );
}

/** One argument may hold several directories, on lines of their own. */
function includeDirectoriesIn(cmake: Interpreter, argument: string): string | undefined {
  const inFull = (line: string): string => {
    const path = isOff(line) ? line : toForwardSlashes(line);
    return isOff(path) || pathStyle(cmake.host).isAbsolute(path) || path.startsWith('$<')
      ? path
      : `${cmake.directory.source}/${path}`;
  };
  return argument.split('\n').map(strip).filter(Boolean).map(inFull).join(';') || undefined;
}

/** Takes BEFORE or AFTER off the arguments. `variable` gives the default. */
function goesFirst(cmake: Interpreter, args: string[], variable: string): boolean {
  return args[0] === 'BEFORE' || args[0] === 'AFTER' ? args.shift() === 'BEFORE' : cmake.isOn(variable);
}

export function includeDirectories(cmake: Interpreter, args: string[]): void {
  const { current } = cmake.state(Project);
  const before = goesFirst(cmake, args, 'CMAKE_INCLUDE_DIRECTORIES_BEFORE');
  if (args.includes('')) throw new CommandError('given empty-string as include directory.');
  const given = args.filter((argument) => argument !== 'SYSTEM');
  // Each goes before the last, so it matters how many an unknown argument holds.
  if (before) for (const argument of given) if (cmake.analyst?.isLoose(argument)) cmake.known(argument);
  const paths = convertEach(cmake, before ? given.reverse() : given, (argument) =>
    includeDirectoriesIn(cmake, argument),
  );
  const system = args.includes('SYSTEM') ? args.slice(args.indexOf('SYSTEM')).filter((each) => each !== 'SYSTEM') : [];
  const systemPaths = convertEach(cmake, system, (argument) => includeDirectoriesIn(cmake, argument));
  for (const owner of [current, ...current.possibleTargets]) {
    owner.append(SYSTEM_INCLUDES, systemPaths);
    if (before) owner.prepend('INCLUDE_DIRECTORIES', paths);
    else owner.append('INCLUDE_DIRECTORIES', paths);
  }
}

function linkDirectory(cmake: Interpreter, given: string): string {
  const path = toForwardSlashes(given);
  return pathStyle(cmake.host).isAbsolute(path) || path.startsWith('$<') || !cmake.policies.isNew(15)
    ? path
    : `${cmake.directory.source}/${path}`;
}

function linkDirectories(cmake: Interpreter, args: string[]): void {
  const { current } = cmake.state(Project);
  const before = goesFirst(cmake, args, 'CMAKE_LINK_DIRECTORIES_BEFORE');
  for (const path of cmake.policies.get(15) === Policy.Unset ? args : []) {
    if (cmake.isPartial(path) || pathStyle(cmake.host).isAbsolute(path) || path.startsWith('$<')) continue;
    const text = `This command specifies the relative path\n  ${path}\nas a link directory.\n${policyWarning(15)}`;
    cmake.report('dev-warning', text);
  }
  const paths = convertEach(cmake, args, (path) => linkDirectory(cmake, path));
  if (before) current.prepend('LINK_DIRECTORIES', paths);
  else current.append('LINK_DIRECTORIES', paths);
}

function linkLibraries(cmake: Interpreter, args: string[]): void {
  const last = args.at(-1);
  const lacksLibrary = last === 'debug' || last === 'optimized';
  cmake.state(Project).current.append('LINK_LIBRARIES', args.slice(0, lacksLibrary ? -1 : undefined).filter(Boolean));
  if (lacksLibrary) throw new CommandError(`The "${last}" argument must be followed by a library`);
}

function includeRegularExpression(cmake: Interpreter, args: string[]): void {
  if (args.length === 0 || args.length > 2) throw wrongArgumentCount();
  cmake.state(Project).current.set('INCLUDE_REGULAR_EXPRESSION', args[0]);
}

function forget(property: string): Command['onUnknown'] {
  return (cmake, _args, unknown) => {
    const { current } = cmake.state(Project);
    current.set(property, unknown);
    if (property !== 'INCLUDE_DIRECTORIES') return;
    forgetProperties(
      cmake,
      'TARGET',
      current.possibleTargets.all().map(({ name }) => name),
      [property],
      unknown,
    );
  };
}

function changing(property: string, form: string, run: Command['run'], unlisted?: readonly string[]): Command {
  return projectCommand({ signature: [form], effects: ['project'], run, onUnknown: forget(property) }, unlisted);
}

function appending(property: string, form: string): Command {
  return changing(property, form, (cmake, args) => cmake.state(Project).current.append(property, args.filter(Boolean)));
}

export const directoryCommands: Commands = {
  add_compile_definitions: appending('COMPILE_DEFINITIONS', '<definition>...'),
  add_compile_options: appending('COMPILE_OPTIONS', '<option>...'),
  add_link_options: appending('LINK_OPTIONS', '<option>...'),
  add_definitions: changing('COMPILE_DEFINITIONS', '<flag>...', addDefinitions),
  remove_definitions: {
    signature: ['<flag>...'],
    effects: ['project'],
    projectOnly: true,
    run: removeDefinitions,
    onUnknown: forget('COMPILE_DEFINITIONS'),
  },
  include_directories: changing(
    'INCLUDE_DIRECTORIES',
    '[AFTER|BEFORE] [SYSTEM] [<dir:directory>...]',
    includeDirectories,
  ),
  link_directories: changing('LINK_DIRECTORIES', '[AFTER|BEFORE] [<dir:directory>...]', linkDirectories),
  link_libraries: changing('LINK_LIBRARIES', '<item:link>...', linkLibraries, ['debug', 'optimized']),
  include_regular_expression: changing(
    'INCLUDE_REGULAR_EXPRESSION',
    '<regex_match> [<regex_complain>]',
    includeRegularExpression,
  ),
};

/** Evaluates a file whose caller analysis does not have. Whatever the caller would supply is unknown. */
import { REMOVED_MODULES } from '../../commands/language/include';
import type { Command, Commands } from '../../interpreter/command';
import type { Interpreter } from '../../interpreter/interpreter';
import { isAbsolute } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { includeFile } from '../../interpreter/run-file';
import { Undecided } from '../../interpreter/unknown';
import type { Namespace } from '../../syntax/references';
import type { AbstractInterpreter } from '../abstract-interpreter';
import type { Configuration } from '../configuration';
import type { Caller } from './callers';

const REASONS: Readonly<Record<Caller['kind'], string>> = {
  includer: 'it comes from whoever includes this file, which no project does in this configuration',
  command: 'it comes from the command that runs this script',
};

const FOLDER_VARIABLES = ['SOURCE', 'BINARY', 'CURRENT_SOURCE', 'CURRENT_BINARY'].map((kind) => `CMAKE_${kind}_DIR`);
/** CMake starts with the host's values for these, and the includer's `project()` may choose another platform. */
const PLATFORM_VARIABLES = ['WIN32', 'UNIX', 'APPLE', 'LINUX', 'AIX'];
/** They describe this machine or the running command, or steer the interpreter. No includer is taken to set them. */
const NOT_FROM_INCLUDER = [
  'CMAKE_HOST_(?:WIN32|UNIX|APPLE|LINUX|BSD|SOLARIS|AIX)',
  'CMAKE_(?:MESSAGE|POLICY|SUPPRESS_DEVELOPER|CURRENT_FUNCTION|MATCH)_.*',
  'CMAKE_(?:(?:WARN|ERROR)_DEPRECATED|CURRENT_FUNCTION|MAXIMUM_RECURSION_DEPTH)',
  'ARG[CNV]\\d*|__INCGUARD_.*',
  'ON|OFF|TRUE|FALSE|YES|NO',
];
/** Its NEW behaviour removes `exec_program()`. */
const EXEC_PROGRAM_POLICY = 153;

/** `*` in a name is any text. */
function anyOf(names: readonly string[]): string {
  return `(?:${names.map((name) => name.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')).join('|')})`;
}

/** Runs `configuration.root`, after CMake's standard variables and the user's definitions are in place. */
export function runForUnknownCaller(analyst: AbstractInterpreter, configuration: Configuration, caller: Caller): void {
  const { cmake, unknowns } = analyst;
  const cause = { reason: REASONS[caller.kind], origin: undefined, settledByConfiguring: false };
  // A definition in the settings is how the user says what the caller would supply.
  const given = anyOf(configuration.settingDefinitions.map(({ name }) => name));
  const mayBeSet = (namespace: Namespace, pattern: string): void => {
    const names = new RegExp(`^(?!${given}$)${pattern}$`);
    unknowns.wildcards.add({ namespace, names, scope: cmake.variables.scope, time: cmake.log.now, cause });
  };

  for (const name of FOLDER_VARIABLES) cmake.set(name, unknowns.opaque(cause, { single: true }));
  if (caller.kind === 'command') {
    cmake.set('CMAKE_SCRIPT_MODE_FILE', configuration.root);
    mayBeSet('cache', anyOf(caller.definitions.filter((name) => name !== '*')));
    mayBeSet('variable', caller.definitions.includes('*') ? `(?:${anyName()})` : 'CMAKE_ARG[CV]\\d*');
  } else {
    for (const name of PLATFORM_VARIABLES) cmake.set(name, undefined);
    mayBeSet('variable', anyName());
    mayBeSet('cache', anyOf(caller.cacheNames));
    assumeCurrentPolicies(cmake);
    // The includer may have made commands, targets and properties too.
    analyst.assumeUnknownCode();
  }
  includeFile(cmake, configuration.root, { policyScope: false });
}

function anyName(): string {
  return `(?!(?:${NOT_FROM_INCLUDER.join('|')})$)[A-Za-z_].*`;
}

/** A policy has no unknown state. They are NEW, except where that would take away a module or command. */
function assumeCurrentPolicies({ policies }: Interpreter): void {
  policies.change((states) => {
    states.fill(Policy.New, 0, policies.known);
    for (const policy of [...REMOVED_MODULES.values(), EXEC_PROGRAM_POLICY]) states[policy] = Policy.Old;
  });
}

const isRelative = (path: string | undefined): boolean => path !== undefined && !isAbsolute(path);
const FILE_READERS = /^(?:READ|STRINGS|SIZE|TIMESTAMP|READ_SYMLINK|MD5|SHA\w+)$/;
const GLOB_OPTIONS_WITH_VALUE = new Set(['RELATIVE', 'LIST_DIRECTORIES']);
const GLOB_OPTIONS = new Set([...GLOB_OPTIONS_WITH_VALUE, 'CONFIGURE_DEPENDS', 'FOLLOW_SYMLINKS']);

/** By command, whether a call's result depends on the current directory, or on being in a script. */
const DEPENDS_ON_CALLER: Readonly<Record<string, (args: readonly string[], cmake: Interpreter) => boolean>> = {
  get_filename_component: ([, path, mode, base]) =>
    (mode === 'ABSOLUTE' || mode === 'REALPATH') && base !== 'BASE_DIR' && isRelative(path),
  cmake_path: ([mode, name, ...options], cmake) =>
    !options.includes('BASE_DIRECTORY') &&
    (mode === 'RELATIVE_PATH' || (mode === 'ABSOLUTE_PATH' && isRelative(cmake.get(name)))),
  file([mode = '', first, ...rest]) {
    if (mode === 'REAL_PATH') return isRelative(first) && !rest.includes('BASE_DIRECTORY');
    if (!mode.startsWith('GLOB')) return FILE_READERS.test(mode) && isRelative(first);
    const patterns = rest.filter((word, at) => !GLOB_OPTIONS.has(word) && !GLOB_OPTIONS_WITH_VALUE.has(rest[at - 1]));
    return rest.includes('CONFIGURE_DEPENDS') || patterns.some(isRelative);
  },
  get_property: (args) => args[1] === 'DIRECTORY' || args.includes('CMAKE_ROLE'),
  get_cmake_property: ([, property]) => /^(?:CMAKE_ROLE|(?:CACHE_)?VARIABLES|COMMANDS|MACROS)$/.test(property ?? ''),
  get_directory_property: () => true,
};

/** The same commands, with unknown results wherever they would depend on the caller's directory. */
export function commandsForUnknownCaller(commands: Commands, caller: Caller | undefined): Commands {
  if (!caller) return commands;
  const guarded = Object.entries(DEPENDS_ON_CALLER).map(([name, dependsOnCaller]): [string, Command] => {
    const command = commands[name];
    const run: Command['run'] = (cmake, args) => {
      if (dependsOnCaller(args, cmake)) throw new Undecided(REASONS[caller.kind].replace('comes from', 'depends on'));
      command.run(cmake, args);
    };
    return [name, { ...command, run, specialize: undefined }];
  });
  return { ...commands, ...Object.fromEntries(guarded) };
}

/** The project in which the installed CMake runs one `try_compile()` or `try_run()` for us. */
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { Policy, policyName, policySetting } from '../../interpreter/policies';
import { enabledLanguages } from '../../project/languages';
import { Project } from '../../project/model/project';
import type { Target } from '../../project/model/target';
import { quoteArgument } from '../../project/toolchain';
import type { Check } from './check';

/** Printed before and after the command. */
export const CHECK_MARK = 'cmake-lens: check';

/**
 * What belongs to the stub, or would make it run the project's code. The variables that say that a module is loaded are
 * passed on, which spares CMake reading those, except the compilers', whose files it must read to know the languages.
 */
const WITHHELD =
  /^CMAKE_(?:PROJECT_|CURRENT_|MESSAGE_|MATCH_|CACHE|PLATFORM_INFO_|POLICY_DEFAULT_|(?:SOURCE|BINARY)_DIR$|HOME_DIRECTORY$|PARENT_LIST_FILE$|LIST_FILE_NAME$|\w+_COMPILER_LOADED$)/;
const USAGE_PROPERTY = /^(?:IMPORTED_(?!GLOBAL$)|INTERFACE_|MAP_IMPORTED_CONFIG_|FRAMEWORK$|ENABLE_EXPORTS$|SYSTEM$)/;

function command(name: string, ...args: string[]): string {
  return `${name}(${args.map(quoteArgument).join(' ')})`;
}

/** They are passed on like the rest, but bear on no check. Those that the `Check` modules read arrive as arguments. */
const WITHOUT_BEARING =
  /^CMAKE_(?:INSTALL_|REQUIRED_|EXTRA_INCLUDE_FILES|PUSH_CHECK_STATE|FIND_|HAVE_|EXPORT_|AUTO(?:MOC|UIC|RCC|GEN)|COLOR_|VERBOSE_|EDIT_COMMAND$|NUMBER_OF_MAKEFILES$|FOLDER$|\w+_OUTPUT_DIRECTORY|\w*POSTFIX$)/;

/** Sorted. Analysis asks this at every check, so the many other variables are passed over quickly. */
function standardVariables({ variables }: Interpreter): string[] {
  const names: string[] = [];
  for (const { name, normal, cached } of variables.all()) {
    if (!name.startsWith('CMAKE_') && !name.startsWith('GHS_')) continue;
    if ((normal.value?.isSet || cached?.value?.isSet) && !WITHHELD.test(name)) names.push(name);
  }
  return names.sort();
}

/** The names and values that the check is given: the `standard` ones, and those that the project asks for. */
function passedVariables(cmake: Interpreter, check: Check, standard: readonly string[]): Array<[string, string]> {
  const names = new Set([...standard, ...expandList(cmake.get('CMAKE_TRY_COMPILE_PLATFORM_VARIABLES') ?? '')]);
  for (const name of [...check.results, ...check.outputs]) names.delete(name);
  const read = check.inputs.map((name) => [name, cmake.get(name)]);
  // Passing a variable on is no use of it.
  const passed = [...names].map((name) => [name, cmake.getNormal(name) ?? cmake.cache.value(name)]);
  return [...passed, ...read].filter((entry): entry is [string, string] => entry[1] !== undefined);
}

function policyCode({ policies }: Interpreter): string[] {
  const code: string[] = [];
  for (let policy = policies.firstOptional; policy < policies.known; policy++) {
    const state = policies.get(policy);
    if (state !== Policy.Unset) code.push(policySetting(policyName(policy), state === Policy.New));
  }
  return code;
}

function declaration({ name, type }: Target): string {
  if (type === 'UTILITY') return command('add_custom_target', name);
  if (type === 'EXECUTABLE') return command('add_executable', name, 'IMPORTED');
  return command('add_library', name, type.replace('_LIBRARY', ''), 'IMPORTED');
}

/** Declares the imported targets that the texts name, and those that these name in turn. */
function targetCode(cmake: Interpreter, texts: readonly string[], seen = new Set<string>()): string[] {
  const names = texts.flatMap((text) => text.match(/[\w.+-]+(?:::[\w.+-]+)*/g) ?? []);
  return names.flatMap((name) => {
    const target = seen.has(name) ? undefined : cmake.state(Project).findTarget(name);
    // The project's own libraries are not built yet, so they stay plain names. Its other targets are errors.
    if (!target || (!target.imported && target.type.endsWith('_LIBRARY'))) return [];
    seen.add(name);
    if (target.name !== name)
      return [...targetCode(cmake, [target.name], seen), command('add_library', name, 'ALIAS', target.name)];
    const properties = target.table.keys().filter((property) => USAGE_PROPERTY.test(property));
    const values = properties.map((property) => target.get(property) ?? '');
    const code = properties.map((property, at) =>
      command('set_property', 'TARGET', name, 'PROPERTY', property, values[at]),
    );
    return [declaration(target), ...code, ...targetCode(cmake, values, seen)];
  });
}

function topLevelIncludeCode(cmake: Interpreter): string[] {
  const property = 'PROPAGATE_TOP_LEVEL_INCLUDES_TO_TRY_COMPILE';
  const value = cmake.globalProperties.get(property);
  if (value === undefined) return [];
  const includes = cmake.get('CMAKE_PROJECT_TOP_LEVEL_INCLUDES') ?? '';
  return [
    command('set_property', 'GLOBAL', 'PROPERTY', property, value),
    command('set', 'CMAKE_PROJECT_TOP_LEVEL_INCLUDES', includes),
  ];
}

function loadedLanguages(cmake: Interpreter): string[] {
  return enabledLanguages(cmake).filter((name) => cmake.get(`CMAKE_${name}_COMPILER_LOADED`));
}

/** All of `checkProject` that the outcome depends on. */
export function checkInputs(cmake: Interpreter, check: Check): string[] {
  const bearing = standardVariables(cmake).filter((name) => !WITHOUT_BEARING.test(name));
  return [
    cmake.installation.command,
    ...policyCode(cmake),
    passedVariables(cmake, check, bearing).join('\0'),
    ...loadedLanguages(cmake),
    ...topLevelIncludeCode(cmake),
    ...targetCode(cmake, check.libraries),
    command(check.command, ...check.args),
  ];
}

/** It writes each variable of `returned` that is defined to a file named by its index. */
export function checkProject(cmake: Interpreter, check: Check, returned: readonly string[]): string {
  const languages = loadedLanguages(cmake);
  const dump = (name: string, index: number): string =>
    `set(_lens_name ${quoteArgument(name)})\nif(DEFINED "\${_lens_name}")\nfile(WRITE "\${CMAKE_BINARY_DIR}/${index}" "\${\${_lens_name}}")\nendif()`;
  return [
    // The oldest that the CMake takes, so that the policies which the project leaves unset are unset here too.
    `cmake_minimum_required(VERSION ${cmake.policies.firstOptional > 0 ? '3.5' : '2.6'})`,
    ...policyCode(cmake),
    ...passedVariables(cmake, check, standardVariables(cmake)).map((entry) => command('set', ...entry)),
    // A language whose information is not loaded yet, while another is being tested, needs this function.
    'include(CMakeInitializeConfigs OPTIONAL)',
    `project(Check ${languages.join(' ') || 'NONE'})`,
    ...topLevelIncludeCode(cmake),
    ...targetCode(cmake, check.libraries),
    `message("${CHECK_MARK}")`,
    command(check.command, ...check.args),
    ...returned.map(dump),
    // An error is the quickest way out: nothing is generated.
    `message(FATAL_ERROR "${CHECK_MARK}")\n`,
  ].join('\n');
}

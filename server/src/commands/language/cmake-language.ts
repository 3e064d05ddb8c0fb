/** `cmake_language()`. */
import { lowerCase } from '../../interpreter/bytes';
import type { Call } from '../../interpreter/call';
import type { Commands } from '../../interpreter/command';
import type { Argument } from '../../interpreter/expansion';
import { Flow } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import { CodeCache } from '../../interpreter/list-file';
import { runDerived, runListFile, setCurrentListFile } from '../../interpreter/run-file';
import { Tracer } from '../../interpreter/trace';
import { isOn } from '../../interpreter/values';
import { DependencyProvider, PROVIDER_METHODS } from '../../project/dependency-provider';
import { defer } from './defer';
import { getExperimentalFeature } from './experimental';
import { LazyArguments, misuse } from './lazy-arguments';
import { logLevel } from './message';

type Operation = (cmake: Interpreter, args: LazyArguments) => void;

/** What each `cmake_language(CALL)` has called, by name, so that a loop does not compile it again and again. */
class Called {
  readonly bySite = new WeakMap<readonly Argument[], Map<string, Call>>();
}

const MOST_CALLED = 256;

const call: Operation = (cmake, args) => {
  const name = args.commandName();
  const passed = args.unexpanded();
  const site = cmake.call!;
  const { bySite } = cmake.memo(Called);
  let byName = bySite.get(site.args);
  if (!byName || byName.size > MOST_CALLED) bySite.set(site.args, (byName = new Map()));
  let derived = byName.get(name);
  if (derived?.args.length !== passed.length) byName.set(name, (derived = site.derive(name, passed)));
  runDerived(cmake, derived, cmake.macro);
};

const evaluate: Operation = (cmake, lazy) => {
  const args = lazy.rest();
  if (args.length === 0) throw misuse('called with incorrect number of arguments');
  if (!args.includes('CODE')) throw misuse('called without CODE argument');
  if (args[0] !== 'CODE') throw misuse('called with unsupported arguments between EVAL and CODE arguments');
  const { file, line } = cmake.call!;
  const code = cmake.log.keep(cmake.memo(CodeCache).load(`${file.path}:${line}:EVAL`, args.slice(1).join(' ')));
  const current = cmake.getRaw('CMAKE_CURRENT_LIST_FILE');
  setCurrentListFile(cmake, code.path);
  try {
    if (!runListFile(cmake, code)) throw misuse('unknown error.', false);
  } finally {
    setCurrentListFile(cmake, current);
  }
};

const getLogLevel: Operation = (cmake, lazy) => {
  const args = lazy.rest();
  if (args.length !== 1) throw misuse('sub-command GET_MESSAGE_LOG_LEVEL expects exactly one argument');
  cmake.set(args[0], logLevel(cmake));
};

const exit: Operation = (cmake, args) => {
  const code = args.next();
  if (code === undefined) throw misuse('EXIT requires one argument');
  if (cmake.mode !== 'script') throw misuse('EXIT can be used only in SCRIPT mode');
  if (!/^\s*[+-]?\d+$/.test(code)) throw misuse(`EXIT requires one integral argument, got "${code}"`);
  cmake.exitCode = Number(BigInt.asIntN(32, BigInt(code)));
  cmake.flow = Flow.Stop;
};

const trace: Operation = (cmake, lazy) => {
  const args = lazy.rest();
  if (args.length === 0) throw misuse('TRACE missing a boolean value');
  const tracer = cmake.state(Tracer);
  if (isOn(args[0])) {
    if (args.length > 2) throw misuse('TRACE ON given too many arguments');
    if (args.length === 2 && args[1] !== 'EXPAND') throw misuse(`TRACE ON given an invalid argument ${args[1]}`);
    tracer.push(args.length === 2);
  } else if (args.length > 1) throw misuse('TRACE OFF given too many arguments');
  else if (!tracer.pop()) throw misuse('TRACE OFF request without a corresponding TRACE ON');
};

const setDependencyProvider: Operation = (cmake, lazy) => {
  const provider = cmake.state(DependencyProvider);
  if (!provider.canBeSet.value) {
    throw misuse(
      'Dependency providers can only be set as part of the first call to project(). More specifically, ' +
        'cmake_language(SET_DEPENDENCY_PROVIDER) can only be called while the first project() command processes ' +
        'files listed in CMAKE_PROJECT_TOP_LEVEL_INCLUDES.',
    );
  }
  const args = lazy.rest();
  const keyword = args.includes('SUPPORTED_METHODS') ? args.indexOf('SUPPORTED_METHODS') : args.length;
  const [command = '', unknown] = args.slice(0, keyword);
  const methods = args.slice(keyword + 1);
  if (unknown !== undefined) throw misuse(`Unrecognized keyword: "${unknown}"`);
  if (command === '' && methods.length > 0)
    throw misuse('Must specify a non-empty command name when provider methods are given');
  if (command !== '' && !cmake.commands.has(lowerCase(command)))
    throw misuse(`Command "${command}" is not a defined command`);
  if (command !== '' && methods.length === 0) throw misuse('Must specify at least one provider method');
  const unsupported = methods.find((method) => !(PROVIDER_METHODS as readonly string[]).includes(method));
  if (unsupported !== undefined) throw misuse(`Unknown dependency provider method "${unsupported}"`);
  for (const method of PROVIDER_METHODS) provider.commands.put(method, methods.includes(method) ? command : undefined);
  // This is where the FetchContent module looks for it.
  const method = 'FETCHCONTENT_MAKEAVAILABLE_SERIAL';
  cmake.globalProperties.put(`__${method}_PROVIDER`, provider.commands.peek(method) ?? '');
};

const OPERATIONS = new Map<string, readonly [since: string, run: Operation]>([
  ['CALL', ['3.18', call]],
  ['EVAL', ['3.18', evaluate]],
  ['DEFER', ['3.19', defer]],
  ['SET_DEPENDENCY_PROVIDER', ['3.24', setDependencyProvider]],
  ['GET_MESSAGE_LOG_LEVEL', ['3.25', getLogLevel]],
  ['EXIT', ['3.29', exit]],
  ['GET_EXPERIMENTAL_FEATURE_ENABLED', ['3.30', getExperimentalFeature]],
  ['TRACE', ['4.2', trace]],
]);

function run(cmake: Interpreter): void {
  const args = new LazyArguments(cmake);
  const name = args.next();
  if (name === undefined) throw misuse('called with incorrect number of arguments');
  const operation = OPERATIONS.get(name);
  if (!operation || !cmake.isAtLeast(operation[0])) throw misuse('called with unknown meta-operation');
  operation[1](cmake, args);
}

export const cmakeLanguageCommands: Commands = {
  cmake_language: {
    signature: [
      'CALL <command:command> [<arg>...]',
      'EVAL CODE <code>...',
      'DEFER [DIRECTORY <dir:directory>] [ID <id>] [ID_VAR <var:write>] CALL <command:command> [<arg>...]',
      'DEFER [DIRECTORY <dir:directory>] GET_CALL_IDS <var:write>',
      'DEFER [DIRECTORY <dir:directory>] GET_CALL <id> <var:write>',
      'DEFER [DIRECTORY <dir:directory>] CANCEL_CALL <id>...',
      'SET_DEPENDENCY_PROVIDER <command:command> SUPPORTED_METHODS {FIND_PACKAGE|FETCHCONTENT_MAKEAVAILABLE_SERIAL}...',
      'GET_MESSAGE_LOG_LEVEL <output_variable:write>',
      'EXIT <exit-code>',
      'GET_EXPERIMENTAL_FEATURE_ENABLED <feature> <output_variable:write>',
      'TRACE ON [EXPAND]',
      'TRACE OFF',
    ],
    effects: ['code', 'control', 'own state'],
    expandsItself: true,
    run,
    onUnknown(cmake, [name], unknown) {
      if (name === 'CALL' || name === 'EVAL' || !OPERATIONS.has(name)) cmake.analyst!.ranUnknownCode(unknown);
    },
  },
};

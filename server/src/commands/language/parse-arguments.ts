/** `cmake_parse_arguments()`. */
import type { Variable } from '../../interpreter/bindings';
import type { Call } from '../../interpreter/call';
import type { Commands, Operation } from '../../interpreter/command';
import { CommandError, PlainError } from '../../interpreter/errors';
import type { Argument } from '../../interpreter/expansion';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList, isOneItem, isSimpleList } from '../../interpreter/lists';
import { Policy } from '../../interpreter/policies';
import { smallNatural } from '../../interpreter/values';
import { KeywordParser } from './keyword-parser';

const UNSIGNED = /^\s*\+?\d+$/;

/** ARGV0, ARGV1 and so on. */
class NumberedArguments {
  private readonly variables: Variable[] = [];

  constructor(private readonly cmake: Interpreter) {}

  at(index: number): Variable {
    return (this.variables[index] ??= this.cmake.variable(`ARGV${index}`));
  }
}

/** The arguments of the current function, from the one at `first` on. */
function functionArguments(cmake: Interpreter, first: number): readonly string[] {
  const { analyst } = cmake;
  const passed = analyst?.passedArguments(cmake.getRaw('ARGC') ?? '');
  if (passed && !passed.slice(0, first).some((argument) => analyst!.isLoose(argument))) return passed.slice(first);
  const count = cmake.get('ARGC') ?? '';
  if (smallNatural(count) < 0 && !UNSIGNED.test(count)) {
    throw new PlainError(`PARSE_ARGV called with ARGC='${count}' that is not an unsigned integer`, true);
  }
  const args: string[] = [];
  for (let index = first; index < Number(count); index++) {
    const variable = cmake.memo(NumberedArguments).at(index);
    const argument = analyst ? analyst.rawValue('variable', variable) : cmake.read(variable);
    if (argument === undefined) throw new PlainError(`PARSE_ARGV called with ARGV${index} not set`, true);
    args.push(argument);
  }
  return args;
}

/** How many parameters the innermost function names. */
function namedParameters({ frame }: Interpreter): number {
  while (frame.kind !== 'function' && frame.caller) frame = frame.caller;
  if (frame.kind !== 'function') throw new PlainError('PARSE_ARGN may be called only in a function.', true);
  return frame.scope.definition!.parameters.length;
}

function parse(cmake: Interpreter, parser: KeywordParser, args: readonly string[], fromArgv: boolean): void {
  for (let at = 0; at < parser.repeated.length; at++) {
    cmake.report('warning', `keyword defined more than once: ${parser.repeated[at]}`);
  }
  const policy = fromArgv ? cmake.policies.get(174) : Policy.Old;
  const emptied = parser.parse(cmake, args, fromArgv, policy === Policy.New);
  if (policy !== Policy.Unset) return;
  for (const keyword of emptied) {
    cmake.report(
      'dev-warning',
      `The ${keyword} keyword was followed by an empty string or no value at all. Policy CMP0174 is not set, so ` +
        `cmake_parse_arguments() will unset the ${parser.prefix}_${keyword} variable rather than setting it to an empty string.`,
    );
  }
}

function run(cmake: Interpreter, args: string[]): void {
  if (args.length < 4) throw new CommandError('must be called with at least 4 arguments.');
  const known = (from: number, to: number): string[] => args.slice(from, to).map((raw) => cmake.known(raw) ?? '');
  if (cmake.known(args[0]) === 'PARSE_ARGV') {
    if (args.length !== 6) throw new PlainError('PARSE_ARGV must be called with exactly 6 arguments.', true);
    const [first, ...definition] = known(1, 6);
    if (!UNSIGNED.test(first)) throw new PlainError(`PARSE_ARGV index '${first}' is not an unsigned integer`, true);
    return parse(cmake, KeywordParser.of(cmake, definition), functionArguments(cmake, Number(first)), true);
  }
  if (cmake.known(args[0]) === 'PARSE_ARGN' && cmake.isAtLeast('4.4')) {
    if (args.length !== 5) throw new PlainError('PARSE_ARGN must be called with exactly 5 arguments.', true);
    return parse(cmake, KeywordParser.of(cmake, known(1, 5)), functionArguments(cmake, namedParameters(cmake)), true);
  }
  const items: string[] = [];
  for (const argument of args.slice(4)) {
    if (cmake.isPartial(argument)) cmake.analyst!.splitArgument(argument, items);
    else expandList(argument, items);
  }
  parse(cmake, KeywordParser.of(cmake, known(0, 4)), items, false);
}

/** Keeps the parser for as long as the prefix and the keywords come out the same. */
function specialize(call: Call): Operation | undefined {
  const fromArgv = call.args[0]?.constant === 'PARSE_ARGV';
  const first = fromArgv ? smallNatural(call.args[1]?.constant ?? '') : 0;
  const start = fromArgv ? 2 : 0;
  const written = call.args.slice(start, start + 4);
  const rest = call.args.slice(start + 4);
  if (first < 0 || written.length < 4 || (fromArgv && rest.length > 0)) return undefined;
  const definition = written.map(() => '');
  let parser: KeywordParser | undefined;
  return (cmake) => {
    for (let at = 0; at < written.length; at++) {
      const text = written[at].evaluate(cmake);
      if (text === definition[at] && parser !== undefined) continue;
      parser = undefined;
      if ((!written[at].quoted && !isOneItem(text)) || text === 'PARSE_ARGV' || text === 'PARSE_ARGN')
        return call.dispatch(cmake);
      definition[at] = text;
    }
    parser ??= KeywordParser.of(cmake, definition);
    parse(cmake, parser, fromArgv ? functionArguments(cmake, first) : itemsOf(cmake, rest), fromArgv);
  };
}

/** Even a quoted argument is divided, and the items of an unquoted one are divided again. */
function itemsOf(cmake: Interpreter, args: readonly Argument[]): string[] {
  const items: string[] = [];
  for (const argument of args) {
    const list = argument.evaluate(cmake);
    if (argument.quoted || isSimpleList(list)) expandList(list, items);
    else for (const item of expandList(list)) expandList(item, items);
  }
  return items;
}

export const parseArgumentsCommands: Commands = {
  cmake_parse_arguments: {
    signature: [
      '<prefix> <options> <one_value_keywords> <multi_value_keywords> <arg>... -> <prefix>_*',
      'PARSE_ARGV <N> <prefix> <options> <one_value_keywords> <multi_value_keywords> -> <prefix>_*',
      'PARSE_ARGN <prefix> <options> <one_value_keywords> <multi_value_keywords> -> <prefix>_*',
    ],
    effects: [],
    run,
    specialize,
    carriesUnknowns: true,
  },
};

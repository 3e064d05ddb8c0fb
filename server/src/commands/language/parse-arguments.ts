/** `cmake_parse_arguments()`. */
import type { Commands } from '../../interpreter/command';
import { CommandError, PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';

function run(cmake: Interpreter, args: string[]): void {
  if (args.length < 4) throw new CommandError('must be called with at least 4 arguments.');
  const fromArgv = args[0] === 'PARSE_ARGV';
  if (fromArgv && args.length !== 6) throw new PlainError('PARSE_ARGV must be called with exactly 6 arguments.', true);
  const [prefix, ...lists] = args.slice(fromArgv ? 2 : 0, fromArgv ? 6 : 4);
  const kinds = new Map<string, number>();
  lists.forEach((list, kind) => expandList(list).forEach((keyword) => kinds.set(keyword, kind)));
  const given: string[] = [];
  if (fromArgv)
    for (let at = Number(args[1]); at < Number(cmake.get('ARGC')); at++)
      given.push(cmake.get(`ARGV${at}`)!.replaceAll(';', '\\;'));
  else for (const argument of args.slice(4)) expandList(argument, given);
  const values = new Map<string, string[]>();
  const unparsed: string[] = [];
  let into = unparsed;
  let kind: number | undefined;
  for (const argument of given) {
    if (kinds.has(argument)) {
      kind = kinds.get(argument);
      if (kind !== 2 || !values.has(argument)) values.set(argument, []);
      into = kind === 0 ? unparsed : values.get(argument)!;
    } else {
      into.push(argument);
      if (kind === 1) into = unparsed;
    }
  }
  for (const [keyword, kind] of kinds) {
    cmake.set(
      `${prefix}_${keyword}`,
      kind === 0 ? (values.has(keyword) ? 'TRUE' : 'FALSE') : cmake.joinArguments(values.get(keyword) ?? []),
    );
  }
  cmake.set(`${prefix}_UNPARSED_ARGUMENTS`, cmake.joinArguments(unparsed));
}

export const parseArgumentsCommands: Commands = {
  cmake_parse_arguments: {
    signature: [
      '<prefix> <options> <one_value_keywords> <multi_value_keywords> <arg>... -> <prefix>_*',
      'PARSE_ARGV <N> <prefix> <options> <one_value_keywords> <multi_value_keywords> -> <prefix>_*',
    ],
    run,
  },
};

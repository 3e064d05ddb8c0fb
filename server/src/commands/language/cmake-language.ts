/** `cmake_language()`. */
import type { Commands } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { ListFile } from '../../interpreter/list-file';
import { runDerived, runListFile } from '../../interpreter/run-file';
import { parseCode } from '../../syntax/parser';
import { logLevel } from './message';

function run(cmake: Interpreter, args: string[]): void {
  const call = cmake.call!;
  if (args[0] === 'CALL') runDerived(cmake, call.derive(args[1], call.args.slice(2)), cmake.macro);
  else if (args[0] === 'GET_MESSAGE_LOG_LEVEL') cmake.set(args[1], logLevel(cmake));
  else if (args[0] !== 'EVAL') throw new CommandError('called with unknown meta-operation', true);
  else runListFile(cmake, new ListFile(`${call.file.path}:${call.node.line}:EVAL`, args.slice(2).join(' '), parseCode));
}

export const cmakeLanguageCommands: Commands = {
  cmake_language: { signature: ['CALL <command:command> [<arg>...]', 'EVAL CODE <code>...'], run },
};

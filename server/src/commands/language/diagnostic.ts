/** `cmake_diagnostic()`. */
import type { Commands } from '../../interpreter/command';
import {
  type Action,
  ACTIONS,
  CATEGORIES,
  type Category,
  type Change,
  isCategory,
} from '../../interpreter/diagnostic-actions';
import { CommandError, PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { Undecided } from '../../interpreter/unknown';

function categoryNamed(subcommand: string, name: string): Category {
  if (isCategory(name)) return name;
  throw new CommandError(`${subcommand} given diagnostic "${name}" which is not known to this version of CMake.`);
}

function change(cmake: Interpreter, subcommand: Change, args: readonly string[]): void {
  if (args.length !== 2 && args.length !== 3) {
    throw new CommandError(`${subcommand} must be given 2 or 3 additional arguments.`);
  }
  const [name, action, option] = args;
  const category = categoryNamed(subcommand, name);
  if (!ACTIONS.includes(action as Action))
    throw new CommandError(`${subcommand} given unrecognized action "${action}"`);
  if (option !== undefined && option !== 'RECURSE' && option !== 'NO_RECURSE') {
    throw new CommandError(`${subcommand} given unknown argument "${option}"`);
  }
  const recurses = option === undefined ? subcommand !== 'SET' : option === 'RECURSE';
  cmake.diagnostics!.change(subcommand, category, action as Action, recurses);
  if (!cmake.analyst && category === 'CMD_UNINITIALIZED') cmake.watchUninitialized();
}

function get(cmake: Interpreter, args: readonly string[]): void {
  if (args.length !== 2) throw new CommandError('GET must be given exactly 2 additional arguments.');
  const action = cmake.diagnostics!.actionOf(categoryNamed('GET', args[0]));
  if (action === undefined) throw new Undecided(`the action for ${args[0]} is set in a branch that may or may not run`);
  cmake.set(args[1], action);
}

function run(cmake: Interpreter, [subcommand, ...args]: string[]): void {
  const diagnostics = cmake.diagnostics!;
  if (subcommand === undefined) throw new CommandError('requires at least one argument.');
  if (subcommand === 'SET' || subcommand === 'PROMOTE' || subcommand === 'DEMOTE')
    return change(cmake, subcommand, args);
  if (subcommand === 'GET') return get(cmake, args);
  if (subcommand !== 'PUSH' && subcommand !== 'POP')
    throw new CommandError(`given unknown first argument "${subcommand}"`);
  if (args.length > 0) throw new CommandError(`${subcommand} may not be given additional arguments.`);
  if (subcommand === 'PUSH') diagnostics.push();
  else if (diagnostics.hasPushed) diagnostics.pop();
  else throw new PlainError('cmake_diagnostic POP without matching PUSH');
}

const CATEGORY = `{${CATEGORIES.join('|')}}`;
const ACTION = `{${ACTIONS.join('|')}}`;

export const diagnosticCommands: Commands = {
  cmake_diagnostic: {
    signature: [
      `SET ${CATEGORY} ${ACTION} [RECURSE]`,
      `PROMOTE|DEMOTE ${CATEGORY} ${ACTION} [NO_RECURSE]`,
      `GET ${CATEGORY} <variable:write>`,
      'PUSH',
      'POP',
    ],
    effects: ['policies'],
    run,
  },
};

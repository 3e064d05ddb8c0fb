/** `cmake_language(DEFER)`. */
import { lowerCase } from '../../interpreter/bytes';
import type { DeferredCalls } from '../../interpreter/deferred';
import type { Directory } from '../../interpreter/directory';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath } from '../../interpreter/paths';
import { Table } from '../../interpreter/tables';
import { Project } from '../../project/model';
import { type LazyArguments, misuse } from './lazy-arguments';

interface Options {
  directory?: Directory;
  id?: string;
  idVariable?: string;
}

type Action = (cmake: Interpreter, args: LazyArguments, options: Options) => void;

/** Holds the number of ids that were generated. */
class GeneratedIds extends Table {}

function generateId(cmake: Interpreter): string {
  const ids = cmake.state(GeneratedIds);
  // Where that depends on the path, this only counts on: few projects look at the ids.
  const held = ids.peek('count') ?? '0';
  const count = cmake.isPartial(held) ? cmake.log.now : Number(held);
  ids.put('count', String(count + 1));
  return `__${count}`;
}

function callsOf(cmake: Interpreter, { directory = cmake.directory }: Options, refusal: string): DeferredCalls {
  if (directory.deferred.isOpen.value) return directory.deferred;
  throw misuse(`DEFER ${refusal}:\n  ${directory.binary}\nat this time.`);
}

const schedule: Action = (cmake, args, options) => {
  const name = args.commandName();
  if (lowerCase(name) === 'return') throw misuse(`invalid command specified: ${name}`);
  const id = options.id ?? generateId(cmake);
  if (options.idVariable) cmake.set(options.idVariable, id);
  const written = args
    .unexpanded()
    .map((argument) => ({ text: argument.pastedText(cmake), delimiter: argument.delimiter }));
  callsOf(cmake, options, 'CALL may not be scheduled in directory').add(id, name, written);
};

/** The names that start with a capital are kept for options. */
function requireId(id: string, action: string): string {
  if (/^[A-Z]/.test(id)) throw misuse(`DEFER ${action} unknown argument:\n${action === 'GET_CALL' ? ' ' : '  '}${id}`);
  return id;
}

const cancel: Action = (cmake, args, options) => {
  for (const id of args.rest()) {
    requireId(id, 'CANCEL_CALL');
    callsOf(cmake, options, 'CANCEL_CALL may not update directory').cancel(id);
  }
};

const getIds: Action = (cmake, args, options) => {
  const [variable, extra] = args.rest();
  if (variable === undefined) throw misuse('DEFER GET_CALL_IDS missing output variable');
  if (extra !== undefined) throw misuse('DEFER GET_CALL_IDS given too many arguments');
  const calls = callsOf(cmake, options, 'GET_CALL_IDS may not access directory').scheduled();
  cmake.set(variable, calls.map(({ deferral }) => deferral!.id).join(';'));
};

const getCall: Action = (cmake, args, options) => {
  const [id, variable, extra] = args.rest();
  if (id === undefined) throw misuse('DEFER GET_CALL missing id');
  if (variable === undefined) throw misuse('DEFER GET_CALL missing output variable');
  if (extra !== undefined) throw misuse('DEFER GET_CALL given too many arguments');
  if (requireId(id, 'GET_CALL') === '') throw misuse('DEFER GET_CALL id may not be empty');
  const calls = callsOf(cmake, options, 'GET_CALL may not access directory').scheduled();
  const call = calls.find(({ deferral }) => deferral!.id === id);
  cmake.set(variable, call ? [call.node.name, ...call.args.map(({ text }) => text)].join(';') : '');
};

const ACTIONS = new Map(
  Object.entries({ CALL: schedule, CANCEL_CALL: cancel, GET_CALL_IDS: getIds, GET_CALL: getCall }),
);

function findDirectory(cmake: Interpreter, given: string): Directory {
  const path = collapsePath(given, cmake.directory.source);
  const directory = cmake.state(Project).findDirectory(path)?.directory;
  if (directory) return directory;
  throw misuse(`DEFER DIRECTORY:\n  ${path}\nis not known.  It may not have been processed yet.`);
}

const OPTIONS = new Map<string, readonly [key: keyof Options, missing: string]>([
  ['DIRECTORY', ['directory', 'missing value']],
  ['ID', ['id', 'missing value']],
  ['ID_VAR', ['idVariable', 'missing variable name']],
]);

function readOption(cmake: Interpreter, name: string, args: LazyArguments, options: Options): void {
  const option = OPTIONS.get(name);
  if (!option) throw misuse(`DEFER unknown option:\n  ${name}`);
  const [key, missing] = option;
  if (options[key] !== undefined) throw misuse(`DEFER given multiple ${name} arguments`);
  const value = args.next();
  if (!value) throw misuse(`DEFER ${name} ${value === undefined ? missing : 'may not be empty'}`);
  if (key === 'id' && /^[A-Z]/.test(value)) throw misuse('DEFER ID may not start in A-Z.');
  if (key === 'directory') options.directory = findDirectory(cmake, value);
  else options[key] = value;
}

export function defer(cmake: Interpreter, args: LazyArguments): void {
  const options: Options = {};
  let name = args.next();
  if (name === undefined) throw misuse('DEFER requires at least one argument');
  for (; name !== undefined; name = args.next()) {
    const action = ACTIONS.get(name);
    if (action && action !== schedule && (options.id ?? options.idVariable) !== undefined) {
      throw misuse(`DEFER ${name} does not accept ID or ID_VAR.`);
    }
    if (action) return action(cmake, args, options);
    readOption(cmake, name, args, options);
  }
  throw misuse('DEFER must be followed by a CALL argument');
}

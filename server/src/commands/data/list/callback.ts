/** The functions that `list()` calls from CMake 4.4 on: as a predicate, a comparator or a transformation. */
import { lowerCase } from '../../../interpreter/bytes';
import type { Effects } from '../../../interpreter/command';
import { CommandError } from '../../../interpreter/errors';
import { Flow } from '../../../interpreter/frames';
import type { Interpreter } from '../../../interpreter/interpreter';
import { runDerived } from '../../../interpreter/run-file';
import { Callable } from '../../../interpreter/statements/callables';
import { Undecided } from '../../../interpreter/unknown';
import { isOff } from '../../../interpreter/values';

/** The variable that the function is told to set. It exists only between the call and the reading of its result. */
const OUTPUT = '_cmake_list_callback_result';

/** The effects of a subcommand that calls a function where one of these keywords is given. */
export function callingAfter(...keywords: string[]): Effects {
  return (args) => (keywords.some((keyword) => args.includes(keyword)) ? ['code'] : []);
}

export function hasCallbacks(cmake: Interpreter): boolean {
  return cmake.isAtLeast('4.4');
}

/** `context` starts each error's text, as in `sub-command SORT, COMPARATOR`. */
export function callback(cmake: Interpreter, context: string, name: string): (...inputs: string[]) => string {
  const fault = (text: string): CommandError => new CommandError(`${context}: function "${name}" ${text}.`);
  const command = cmake.commands.find(lowerCase(name));
  if (!command && cmake.analyst?.hasRunUnknownCode) {
    throw new Undecided(`${name}() may be defined by code that could not be evaluated`);
  }
  if (!command) throw fault('is not defined');
  if (command.signature.length > 0 || (command instanceof Callable && command.kind === 'macro')) {
    throw fault('must be defined with function()');
  }
  const site = cmake.call!;
  return (...inputs) => {
    const args = [...inputs, OUTPUT].map((text) => ({ text, delimiter: 'bracket' as const }));
    runDerived(cmake, site.derive(name, args), undefined);
    if (cmake.flow !== Flow.Next) throw fault('failed');
    const result = cmake.getNormal(OUTPUT);
    cmake.set(OUTPUT, undefined);
    if (result === undefined) throw fault('did not set its output variable');
    return result;
  };
}

export function predicate(cmake: Interpreter, context: string, name: string): (...inputs: string[]) => boolean {
  const call = callback(cmake, context, name);
  return (...inputs) => !isOff(call(...inputs));
}

/** Faster ways to run a command at one place in a file, which skip what is the same each time. */
import type { Call } from '../../interpreter/call';
import type { Operation } from '../../interpreter/command';
import { type Argument, compileName } from '../../interpreter/expansion';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList, isOneItem, survivesExpansion } from '../../interpreter/lists';

/** Gets all of a command's arguments, and may not change or keep them. */
export type Handler = (cmake: Interpreter, args: readonly string[]) => void;

/** Runs a handler with the constant arguments laid out beforehand, as long as each of the others gives one. */
export function specializeHandler(call: Call, run: Handler): Operation {
  const template = call.args.map(({ constant }) => constant ?? '');
  const written = call.args;
  const holes = written.flatMap(({ isWord }, at) => (isWord ? [] : [at]));
  if (holes.length === 0) return (cmake) => run(cmake, template);
  return (cmake) => {
    const args = template.slice();
    for (let index = 0; index < holes.length; index++) {
      const argument = written[holes[index]];
      const value = argument.evaluate(cmake);
      if (!argument.quoted && !isOneItem(value)) return call.dispatch(cmake);
      args[holes[index]] = value;
    }
    run(cmake, args);
  };
}

/**
 * For a command that makes the variable named at `output` from the text at `input`, if all its other arguments are
 * written out. It has `count` of them.
 */
export function specializeConversion(
  call: Call,
  { count, input, output }: { count: number; input: number; output: number },
  convert: (cmake: Interpreter, text: string) => string,
): Operation | undefined {
  const { args } = call;
  if (args.length !== count || !args.every(({ isWord }, at) => isWord || at === input)) return undefined;
  const argument = args[input];
  const { variable } = args[output];
  return (cmake) => {
    const text = argument.evaluate(cmake);
    if (argument.quoted || isOneItem(text)) cmake.write(variable, convert(cmake, text));
    else call.dispatch(cmake);
  };
}

/** For `list(APPEND)` and `string(APPEND)`. It never looks inside the old value, so a long one costs no more. */
export function specializeAppend(separator: '' | ';'): (call: Call) => Operation | undefined {
  return (call) => {
    const [, name, ...inputs] = call.args;
    if (name === undefined) return undefined;
    const variableOf = compileName(name);
    return (cmake) => {
      const variable = variableOf(cmake);
      if (variable === undefined) return call.dispatch(cmake);
      const added = joinValues(cmake, inputs, separator);
      if (added === undefined) return;
      const old = cmake.read(variable);
      if (!old) return cmake.write(variable, added);
      const longer = cmake.appender.join(variable, old, separator + added);
      if (separator !== '') cmake.lists.noteAppended(old, added, longer);
      cmake.write(variable, longer);
    };
  };
}

/** What the arguments expand to, joined. Undefined if they give none. */
export function joinValues(cmake: Interpreter, args: readonly Argument[], separator: '' | ';'): string | undefined {
  let joined: string | undefined;
  for (let index = 0; index < args.length; index++) {
    const argument = args[index];
    let text = argument.evaluate(cmake);
    if (!argument.isWord && !argument.quoted && !(separator === '' ? isOneItem(text) : survivesExpansion(text))) {
      const items = expandList(text);
      if (items.length === 0) continue;
      text = items.join(separator);
    }
    joined = joined === undefined ? text : joined + separator + text;
  }
  return joined;
}

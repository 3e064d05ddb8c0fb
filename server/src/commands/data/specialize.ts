/** Faster ways to run a command at one place in a file, which skip what is the same each time. */
import type { Call } from '../../interpreter/call';
import type { Operation } from '../../interpreter/command';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { variableNames } from '../../interpreter/names';
import { RecentLists } from '../../interpreter/recent-lists';

/** Gets all of a command's arguments, and may not change or keep them. */
export type Handler = (cmake: Interpreter, args: readonly string[]) => void;

function isOneItem(value: string): boolean {
  return value !== '' && !value.includes(';');
}

/** Runs a handler with the constant arguments laid out beforehand, as long as each of the others gives one. */
export function specializeHandler(call: Call, run: Handler): Operation {
  const template = call.args.map(({ constant }) => constant ?? '');
  const holes = call.args.flatMap(({ isWord, evaluate, quoted }, at) => (isWord ? [] : [{ at, evaluate, quoted }]));
  if (holes.length === 0) return (cmake) => run(cmake, template);
  return (cmake) => {
    const args = template.slice();
    for (let index = 0; index < holes.length; index++) {
      const { at, evaluate, quoted } = holes[index];
      const value = evaluate(cmake);
      if (!quoted && !isOneItem(value)) return call.dispatch(cmake);
      args[at] = value;
    }
    run(cmake, args);
  };
}

/** For `list(APPEND)` and `string(APPEND)`. It never looks inside the old value, so a long one costs no more. */
export function specializeAppend(separator: '' | ';'): (call: Call) => Operation | undefined {
  return (call) => {
    const [, name, ...inputs] = call.args;
    if (!name?.isWord) return undefined;
    const id = variableNames.idOf(name.constant!);
    return (cmake) => {
      let added: string | undefined;
      for (let index = 0; index < inputs.length; index++) {
        const { evaluate, quoted } = inputs[index];
        let text = evaluate(cmake);
        if (!quoted && !isOneItem(text)) {
          const items = expandList(text);
          if (items.length === 0) continue;
          text = items.join(separator);
        }
        added = added === undefined ? text : added + separator + text;
      }
      if (added === undefined) return;
      const old = cmake.read(id);
      if (!old) cmake.write(id, added);
      else cmake.write(id, separator === '' ? old + added : cmake.state(RecentLists).appended(old, added));
    };
  };
}

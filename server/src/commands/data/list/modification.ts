/** The subcommands of `list()` that add, remove and reorder items. */
import { CommandError } from '../../../interpreter/errors';
import { joinItems } from '../../../interpreter/recent-lists';
import { requireRegex } from '../regex-replace';
import { specializeAppend } from '../specialize';
import type { Handler, Subcommand, Subcommands } from '../subcommands';
import { callingAfter, hasCallbacks, predicate } from './callback';
import { itemsOf, positionOf, readIndex, readPositions, rearrange } from './items';

const KNOWN_BYTE = /[\0-\xff]/;

const append: Handler = (cmake, args) => {
  if (args.length === 2) return;
  const name = cmake.known(args[1]);
  cmake.set(name, cmake.appendArguments(cmake.getRaw(name), args.slice(2)));
};

const prepend: Handler = (cmake, args) => {
  if (args.length === 2) return;
  const name = cmake.known(args[1]);
  const raw = cmake.getRaw(name);
  const added = args.slice(2);
  // A list with a known byte in it is not empty, whatever its placeholders stand for.
  const list = cmake.isPartial(raw) && !KNOWN_BYTE.test(raw!) ? cmake.known(raw) : raw;
  if (!list) cmake.set(name, cmake.appendArguments(list, added));
  else cmake.set(name, cmake.analyst ? cmake.joinArguments([...added, list]) : `${added.join(';')};${list}`);
};

const insert: Handler = (cmake, args) => {
  if (args.length < 4) throw new CommandError('sub-command INSERT requires at least three arguments.');
  const index = readIndex(cmake, args[2]);
  const list = cmake.get(args[1]) ?? '';
  const items = itemsOf(cmake, list);
  const position = positionOf(cmake, index, items.length, items.length);
  const added = joinItems(args.slice(3));
  const keepsEmpty = cmake.policies.isNew(7);
  cmake.set(
    args[1],
    keepsEmpty ? cmake.lists.inserted(list, position, added) : joinItems(items.toSpliced(position, 0, added)),
  );
};

function pop(fromFront: boolean): Subcommand {
  return {
    forms: ['<list:update> [<out-var:write>...]'],
    run(cmake, args) {
      const list = cmake.get(args[1]) ?? '';
      const popped = args.length <= 3 && cmake.policies.isNew(7) ? cmake.lists.pop(list, fromFront) : undefined;
      if (popped) {
        if (args.length === 3) cmake.set(args[2], popped.item);
        return cmake.set(args[1], popped.rest);
      }
      const items = itemsOf(cmake, list);
      const taken = Math.min(items.length, args.length - 2 || 1);
      for (let at = 2; at < args.length; at++) cmake.set(args[at], items[fromFront ? at - 2 : items.length + 1 - at]);
      if (taken > 0) cmake.set(args[1], (fromFront ? items.slice(taken) : items.slice(0, -taken)).join(';'));
    },
  };
}

const removeItem: Handler = (cmake, args) => {
  if (args.length === 2) return;
  if (args.length > 3 || !cmake.policies.isNew(7)) {
    const unwanted = new Set(args.slice(2));
    return rearrange(cmake, args[1], (items) => items.filter((item) => !unwanted.has(item)));
  }
  const list = cmake.get(args[1]);
  if (list !== undefined) cmake.set(args[1], cmake.lists.withoutItem(list, args[2]));
};

const removeAt: Handler = (cmake, args) => {
  if (args.length < 3) throw new CommandError('sub-command REMOVE_AT requires at least two arguments.');
  const list = cmake.get(args[1]) ?? '';
  const items = itemsOf(cmake, list);
  if (items.length === 0) throw new CommandError(`index: ${args.slice(1).join(', ')} out of range (0, 0)`);
  const positions = readPositions(cmake, args.slice(2), items.length);
  if (positions.length === 1 && cmake.policies.isNew(7))
    return cmake.set(args[1], cmake.lists.without(list, positions[0]));
  const unwanted = new Set(positions);
  cmake.set(args[1], joinItems(items.filter((_, at) => !unwanted.has(at))));
};

function rearrangement(choose: (items: readonly string[]) => string[]): Subcommand {
  return {
    forms: ['<list:update>'],
    run(cmake, args) {
      if (args.length > 2) throw new CommandError(`sub-command ${args[0]} only takes one argument.`);
      rearrange(cmake, args[1], choose);
    },
  };
}

const filter: Handler = (cmake, args) => {
  const [, name, operator, mode, pattern] = args;
  if (args.length < 3) throw new CommandError('sub-command FILTER requires an operator to be specified.');
  if (args.length < 4) throw new CommandError('sub-command FILTER requires a mode to be specified.');
  if (operator !== 'INCLUDE' && operator !== 'EXCLUDE') {
    throw new CommandError(`sub-command FILTER does not recognize operator ${operator}`);
  }
  rearrange(cmake, name, (items) => {
    if (mode === 'PREDICATE' && hasCallbacks(cmake)) {
      if (args.length !== 5) throw new CommandError('sub-command FILTER, mode PREDICATE requires five arguments.');
      const holds = predicate(cmake, 'sub-command FILTER, mode PREDICATE', pattern);
      return [...items].filter((item) => holds(item) === (operator === 'INCLUDE'));
    }
    if (mode !== 'REGEX') throw new CommandError(`sub-command FILTER does not recognize mode ${mode}`);
    if (args.length !== 5) throw new CommandError('sub-command FILTER, mode REGEX requires five arguments.');
    const regex = requireRegex(cmake, pattern, 'sub-command FILTER, mode REGEX failed');
    return items.filter((item) => regex.test(item) === (operator === 'INCLUDE'));
  });
};

export const modificationSubcommands: Subcommands = {
  APPEND: {
    forms: ['<list:update> [<element>...]'],
    run: append,
    carriesUnknowns: true,
    specialize: specializeAppend(';'),
  },
  PREPEND: { forms: ['<list:update> [<element>...]'], run: prepend, carriesUnknowns: true },
  INSERT: { forms: ['<list:update> <index> <element>...'], run: insert },
  POP_BACK: pop(false),
  POP_FRONT: pop(true),
  REMOVE_ITEM: { forms: ['<list:update> <value>...'], run: removeItem },
  REMOVE_AT: { forms: ['<list:update> <index>...'], run: removeAt },
  REMOVE_DUPLICATES: rearrangement((items) => [...new Set(items)]),
  REVERSE: rearrangement((items) => items.toReversed()),
  FILTER: {
    forms: [
      '<list:update> {INCLUDE|EXCLUDE} REGEX <regex>',
      '<list:update> {INCLUDE|EXCLUDE} PREDICATE <function:command>',
    ],
    effects: callingAfter('PREDICATE'),
    run: filter,
  },
};

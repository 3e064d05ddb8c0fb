/** `$<LIST:...>`, and the older expressions about lists. */
import { wholeInteger } from '../../commands/data/integers';
import { SORT_OPTIONS, sortItems } from '../../commands/data/list/sort';
import { readTransformOptions } from '../../commands/data/list/transform';
import { Replacement, requireRegex } from '../../commands/data/regex-replace';
import { strip } from '../../commands/data/text';
import { lowerCase, upperCase } from '../../interpreter/bytes';
import { expandList, splitList } from '../../interpreter/lists';
import { Policy } from '../../interpreter/policies';
import { compileRegex, type Regex } from '../../interpreter/regex';
import { type ExpressionContext, ExpressionError } from './context';
import { bit, type Definitions, type Operation, withOperations } from './definition';
import { directoryPolicies, warnOfPolicy } from './lookup';
import { matchesOf, readIndex } from './strings';

/** An operation on the items of its first parameter. The counts include that parameter. */
function onItems(
  fewest: number,
  most: number,
  change: (items: string[], parameters: string[], context: ExpressionContext) => readonly string[],
): Operation {
  return {
    parameters: [fewest, most],
    evaluate: ([list, ...rest], context) => change(splitList(list), rest, context).join(';'),
  };
}

/** Each parameter may be a list itself. */
const flattened = (parameters: readonly string[]): string[] => parameters.flatMap((parameter) => expandList(parameter));

function positionOf(index: number, length: number, last = length - 1): number {
  const position = index < 0 ? index + length : index;
  if (position >= 0 && position <= last) return position;
  throw new ExpressionError(`index: ${index} out of range (${length === 0 ? '0, 0' : `-${length}, ${last}`})`);
}

function positionsOf(parameters: readonly string[], items: readonly string[]): number[] {
  return flattened(parameters)
    .map(readIndex)
    .map((index) => positionOf(index, items.length));
}

function get(items: string[], indices: string[]): string[] {
  if (items.length === 0) throw new ExpressionError('given empty list');
  return positionsOf(indices, items).map((at) => items[at]);
}

function sublist(items: string[], numbers: string[]): string[] {
  if (items.length === 0) return [];
  const [begin, length] = numbers.map(readIndex);
  if (begin < 0 || begin >= items.length)
    throw new ExpressionError(`begin index: ${begin} is out of range 0 - ${items.length - 1}`);
  if (length < -1) throw new ExpressionError(`length: ${length} should be -1 or greater`);
  return items.slice(begin, length < 0 ? undefined : begin + length);
}

function removeItems(items: string[], values: string[]): string[] {
  const removed = new Set(flattened(values));
  return items.filter((item) => !removed.has(item));
}

function removeAt(items: string[], indices: string[]): string[] {
  const removed = new Set(positionsOf(indices, items));
  return items.filter((_, at) => !removed.has(at));
}

const isFilterMode = (mode: string): boolean => mode === 'INCLUDE' || mode === 'EXCLUDE';

function filtered(items: readonly string[], mode: string, regex: Regex): string[] {
  return items.filter((item) => regex.test(item) === (mode === 'INCLUDE'));
}

function filter(items: string[], [mode, pattern]: string[], { cmake }: ExpressionContext): string[] {
  if (isFilterMode(mode)) return filtered(items, mode, requireRegex(cmake, pattern, 'sub-command FILTER, failed'));
  throw new ExpressionError(
    `sub-command FILTER does not recognize operator "${mode}".  It must be either INCLUDE or EXCLUDE.`,
  );
}

type Change = (item: string) => string;

function prepareReplace([pattern, text]: readonly string[], context: ExpressionContext): Change {
  const subject = 'sub-command TRANSFORM, action REPLACE:';
  const regex = requireRegex(context.cmake, pattern, `${subject} Failed`);
  const replacement = new Replacement(text, subject);
  return (item) => replacement.replace(context.cmake, regex, item, matchesOf(regex, item, context), false);
}

const ACTIONS = new Map<string, readonly [count: number, prepare: typeof prepareReplace]>([
  ['APPEND', [1, (values) => (item) => item + values[0]]],
  ['PREPEND', [1, (values) => (item) => values[0] + item]],
  ['TOLOWER', [0, () => lowerCase]],
  ['TOUPPER', [0, () => upperCase]],
  ['STRIP', [0, () => strip]],
  ['REPLACE', [2, prepareReplace]],
]);

function transform(items: string[], [action, ...rest]: string[], context: ExpressionContext): string[] {
  if (items.length === 0) return [];
  const fault = (text: string): ExpressionError => new ExpressionError(`sub-command TRANSFORM, ${text}.`);
  if (!ACTIONS.has(action)) throw new ExpressionError(` sub-command TRANSFORM, ${action} invalid action.`);
  const [count, prepare] = ACTIONS.get(action)!;
  if (rest.length < count) throw fault(`action ${action} expects ${count} argument(s)`);
  const values = rest.splice(0, count);
  const selector = rest[0] === 'AT' ? flattened(rest) : rest;
  const stray = rest[0] === 'AT' ? selector.slice(1).find((index) => wholeInteger(index) === undefined) : undefined;
  if (stray !== undefined) throw fault(`selector AT: '${stray}': unexpected argument`);
  if (rest.length > 0 && !['AT', 'FOR', 'REGEX'].includes(rest[0]))
    throw fault(`'${rest.join(', ')}': unexpected argument(s)`);
  const { select } = readTransformOptions(context.cmake, selector);
  const change = prepare(values, context);
  for (const at of select?.(items) ?? items.keys()) items[at] = change(items[at]);
  return items;
}

function sort(items: string[], parameters: string[], { cmake }: ExpressionContext): string[] {
  const fault = (text: string): ExpressionError => new ExpressionError(`sub-command SORT, ${text}.`);
  const options = new Map<string, string>();
  for (const parameter of parameters) {
    const [, name = '', value = ''] = /^(\w+):(.*)$/s.exec(parameter) ?? [];
    const choices = SORT_OPTIONS.get(name);
    if (!choices) throw fault(`option "${parameter}" is invalid`);
    if (options.has(name)) throw fault(`${name} option has been specified multiple times`);
    if (!choices.includes(value)) throw fault(`an invalid ${name} option has been specified: "${value}"`);
    options.set(name, value);
  }
  return sortItems(cmake, items, options);
}

const withoutDuplicates = (items: readonly string[]): string[] => [...new Set(items)];

function isInList([item, list]: readonly string[], context: ExpressionContext): string {
  const hasItem = list === '' ? item === '' : splitList(list).includes(item);
  const policy = directoryPolicies(context)[85];
  if (item !== '' || policy === Policy.New) return bit(hasItem);
  if (hasItem && policy === Policy.Unset) warnOfPolicy(context, 85, `Search Item:\n  ""\nList:\n  "${list}"\n`);
  return '0';
}

export const listExpressions: Definitions = {
  LIST: withOperations('3.27', 2, {
    LENGTH: onItems(1, 1, (items) => [String(items.length)]),
    GET: onItems(2, Infinity, get),
    SUBLIST: onItems(3, 3, sublist),
    FIND: onItems(2, 2, (items, [value]) => [String(items.indexOf(value))]),
    JOIN: onItems(2, 2, (items, [glue]) => [items.join(glue)]),
    APPEND: {
      parameters: [2, Infinity],
      evaluate: ([list, ...added]) => (list === '' ? added : [list, ...added]).join(';'),
    },
    PREPEND: {
      parameters: [2, Infinity],
      evaluate: ([list, ...added]) => (list === '' ? added : [...added, list]).join(';'),
    },
    INSERT: onItems(3, Infinity, (items, [index, ...added]) =>
      items.toSpliced(positionOf(readIndex(index), items.length, items.length), 0, ...added),
    ),
    POP_BACK: onItems(1, 1, (items) => items.slice(0, -1)),
    POP_FRONT: onItems(1, 1, (items) => items.slice(1)),
    REMOVE_ITEM: onItems(2, Infinity, removeItems),
    REMOVE_AT: onItems(2, Infinity, removeAt),
    REMOVE_DUPLICATES: onItems(1, 1, withoutDuplicates),
    FILTER: onItems(3, 3, filter),
    TRANSFORM: onItems(2, Infinity, transform),
    REVERSE: onItems(1, 1, (items) => items.reverse()),
    SORT: onItems(1, Infinity, sort),
  }),
  IN_LIST: { since: '3.12', parameters: [2, 2], evaluate: isInList },
  JOIN: { parameters: [2, 2], lastTakesCommas: true, evaluate: ([list, glue]) => expandList(list).join(glue) },
  REMOVE_DUPLICATES: {
    since: '3.15',
    parameters: [1, 1],
    evaluate: ([list]) => withoutDuplicates(splitList(list)).join(';'),
  },
  FILTER: {
    since: '3.15',
    parameters: [3, 3],
    evaluate([list, mode, pattern], { cmake }) {
      if (!isFilterMode(mode))
        throw new ExpressionError('$<FILTER:...> second parameter must be either INCLUDE or EXCLUDE');
      const regex = compileRegex(pattern, cmake);
      if (!regex) throw new ExpressionError('$<FILTER:...> failed to compile regex');
      return filtered(splitList(list), mode, regex).join(';');
    },
  },
};

/** The four forms of `foreach()`. */
import type { Call } from '../call';
import { CommandError, PlainError, wrongArgumentCount } from '../errors';
import type { Interpreter } from '../interpreter';
import { splitList } from '../lists';
import { shortInteger } from '../values';

export interface Iteration {
  readonly variables: readonly string[];
  readonly count: number;
  /** Undefined past the end of one of the ZIP_LISTS. */
  valueAt(this: void, index: number, variable: number): string | undefined;
}

type ItemsOf = (name: string) => string[];

const KEYWORDS = new Set(['LISTS', 'ITEMS', 'ZIP_LISTS']);

/** `itemsOf` gives the items of a list variable. */
export function parseForeach(cmake: Interpreter, args: readonly string[], itemsOf?: ItemsOf): Iteration {
  if (args.length === 0) throw wrongArgumentCount();
  const keyword = args.indexOf('IN');
  if (keyword >= 0) {
    const read = itemsOf ?? ((name: string) => splitList(cmake.get(name) ?? ''));
    return parseIn(args.slice(0, keyword), args.slice(keyword + 1), read);
  }
  if (args[1] === 'RANGE') return parseRange(args[0], args.slice(2));
  return overItems([args[0]], args.slice(1));
}

/** For `foreach(item IN LISTS list)` with both names written out, which is the commonest form. */
export function specializeOneList(head: Call): ((cmake: Interpreter) => Iteration) | undefined {
  if (head.args.length !== 4 || !head.isRegular || !head.args.every(({ isWord }) => isWord)) return undefined;
  const [variable, keyword, kind, list] = head.args.map(({ constant }) => constant!);
  if (variable === 'IN' || keyword !== 'IN' || kind !== 'LISTS' || KEYWORDS.has(list)) return undefined;
  const variables = [variable];
  const items = head.args[3].variable;
  return (cmake) => overItems(variables, splitList(cmake.read(items) ?? ''));
}

function overItems(variables: readonly string[], items: readonly string[]): Iteration {
  return { variables, count: items.length, valueAt: (index) => items[index] };
}

function parseInteger(text: string): number {
  const value = shortInteger(text) ?? (/^\s*[+-]?\d/.test(text) ? parseInt(text, 10) : NaN);
  if (Number.isNaN(value)) throw new CommandError(`Invalid integer: '${text}'`, true);
  if (value !== (value | 0)) throw new CommandError(`Integer out of range: '${text}'`, true);
  return value;
}

function parseRange(variable: string, bounds: readonly string[]): Iteration {
  const numbers = bounds.length <= 3 ? bounds.map(parseInteger) : [];
  const [start = 0, stop = 0, given = 0] = numbers.length === 1 ? [0, numbers[0]] : numbers;
  const step = given || (start > stop ? -1 : 1);
  if ((start > stop && step > 0) || (start < stop && step < 0)) {
    throw new CommandError(
      `called with incorrect range specification: start ${start}, stop ${stop}, step ${step}`,
      true,
    );
  }
  const count = Math.floor((stop - start) / step) + 1;
  return { variables: [variable], count, valueAt: (index) => `${start + index * step}` };
}

function parseIn(variables: string[], args: readonly string[], itemsOf: ItemsOf): Iteration {
  let items: string[] = [];
  const zipped: string[][] = [];
  let doing: string | undefined;
  for (const argument of args) {
    if (argument === 'LISTS' || argument === 'ITEMS') {
      if (doing === 'ZIP_LISTS') throw new PlainError('ZIP_LISTS can not be used with LISTS or ITEMS');
      if (variables.length !== 1) throw new PlainError('ITEMS or LISTS require exactly one iteration variable');
      doing = argument;
    } else if (argument === 'ZIP_LISTS') {
      if (doing) throw new PlainError('ZIP_LISTS can not be used with LISTS or ITEMS');
      doing = argument;
    } else if (doing === 'LISTS') items = items.length === 0 ? itemsOf(argument) : items.concat(itemsOf(argument));
    else if (doing === 'ITEMS') items.push(argument);
    else if (doing === 'ZIP_LISTS') zipped.push(itemsOf(argument));
    else throw new PlainError(`Unknown argument:\n  ${argument}\n`);
  }
  if (doing !== 'ZIP_LISTS') return overItems(variables, items);
  if (variables.length > 1 && variables.length !== zipped.length) {
    throw new PlainError(`Expected ${variables.length} list variables, but given ${zipped.length}`);
  }
  return {
    variables: variables.length > 1 ? variables : zipped.map((_, column) => `${variables[0]}_${column}`),
    count: Math.max(0, ...zipped.map((list) => list.length)),
    valueAt: (index, column) => zipped[column][index],
  };
}

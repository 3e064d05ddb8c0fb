/** `list(TRANSFORM)`. */
import { lowerCase, upperCase } from '../../../interpreter/bytes';
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { clearMatches } from '../../../interpreter/regex';
import { wholeInteger } from '../integers';
import { Replacement, requireRegex } from '../regex-replace';
import type { Subcommand } from '../subcommands';
import { strip, stripGeneratorExpressions } from '../text';
import { callback, callingAfter, hasCallbacks, predicate } from './callback';
import { readItems } from './items';

interface Action {
  readonly parameters: readonly string[];
  prepare(args: readonly string[], cmake: Interpreter): (item: string) => string;
}

function prepareReplace([pattern, text]: readonly string[], cmake: Interpreter): (item: string) => string {
  const context = 'sub-command TRANSFORM, action REPLACE:';
  if (!cmake.isAtLeast('3.27')) clearMatches(cmake);
  const regex = requireRegex(cmake, pattern, `${context} Failed`);
  const replacement = new Replacement(text, context);
  return (item) => replacement.apply(cmake, regex, item);
}

const ACTIONS = new Map<string, Action>([
  ['APPEND', { parameters: ['<value>'], prepare: (args) => (item) => item + args[0] }],
  ['PREPEND', { parameters: ['<value>'], prepare: (args) => (item) => args[0] + item }],
  ['TOLOWER', { parameters: [], prepare: () => lowerCase }],
  ['TOUPPER', { parameters: [], prepare: () => upperCase }],
  ['STRIP', { parameters: [], prepare: () => strip }],
  ['GENEX_STRIP', { parameters: [], prepare: () => stripGeneratorExpressions }],
  ['REPLACE', { parameters: ['<regex>', '<replacement>'], prepare: prepareReplace }],
  [
    'APPLY',
    {
      parameters: ['<function:command>'],
      prepare: ([name], cmake) => callback(cmake, 'sub-command TRANSFORM, action APPLY', name),
    },
  ],
]);

function fault(text: string): CommandError {
  return new CommandError(`sub-command TRANSFORM, ${text}`);
}

/** Gives the positions to transform. One that is given twice is transformed twice. */
type Selector = (items: readonly string[]) => number[];

function positionOf(selector: string, index: number, { length }: readonly string[]): number {
  const position = index < 0 ? index + length : index;
  if (position >= 0 && position < length) return position;
  const last = BigInt.asUintN(64, BigInt(length - 1));
  throw fault(`selector ${selector}, index: ${position} out of range (-${length}, ${last}).`);
}

/** Takes up to `most` integers from the front of `rest`. */
function takeIntegers(rest: string[], most: number): number[] {
  const count = rest.findIndex((text, at) => at === most || wholeInteger(text) === undefined);
  return rest.splice(0, count < 0 ? rest.length : count).map((text) => wholeInteger(text)!);
}

function selectAt(rest: string[]): Selector {
  const indices = takeIntegers(rest, Infinity);
  if (indices.length === 0) throw fault('selector AT expects at least one numeric value.');
  return (items) => indices.map((index) => positionOf('AT', index, items));
}

function selectFor(rest: string[]): Selector {
  if (rest.length < 2) throw fault('selector FOR expects, at least, two arguments.');
  const [first, last, step = 1] = takeIntegers(rest, 3);
  if (last === undefined) throw fault('selector FOR expects, at least, two numeric values.');
  if (step <= 0) throw fault('selector FOR expects positive numeric value for <step>.');
  return (items) => {
    const start = positionOf('FOR', first, items);
    const stop = positionOf('FOR', last, items);
    if (start > stop) throw fault(`selector FOR expects <start> to be no greater than <stop> (${start} > ${stop})`);
    return Array.from({ length: Math.floor((stop - start) / step) + 1 }, (_, round) => start + round * step);
  };
}

function selectRegex(rest: string[], cmake: Interpreter): Selector {
  if (rest.length === 0) throw fault("selector REGEX expects 'regular expression' argument.");
  const regex = requireRegex(cmake, rest.shift()!, 'sub-command TRANSFORM, selector REGEX failed');
  return (items) => items.flatMap((item, at) => (regex.test(item) ? [at] : []));
}

function selectByPredicate(rest: string[], cmake: Interpreter): Selector {
  if (rest.length === 0) throw fault("selector PREDICATE expects 'function name' argument.");
  const holds = predicate(cmake, 'sub-command TRANSFORM, selector PREDICATE', rest.shift()!);
  return (items) => items.flatMap((item, at) => (holds(item) ? [at] : []));
}

const SELECTORS = new Map<string, typeof selectRegex>([
  ['AT', selectAt],
  ['FOR', selectFor],
  ['REGEX', selectRegex],
  ['PREDICATE', selectByPredicate],
]);

export function readTransformOptions(cmake: Interpreter, rest: string[]): { select?: Selector; output?: string } {
  const options: ReturnType<typeof readTransformOptions> = {};
  let chosen: string | undefined;
  while (rest.length > 0) {
    const keyword = rest.shift()!;
    const readSelector = keyword === 'PREDICATE' && !hasCallbacks(cmake) ? undefined : SELECTORS.get(keyword);
    if (readSelector) {
      if (chosen) throw fault(`selector already specified (${chosen}).`);
      chosen = keyword;
      options.select = readSelector(rest, cmake);
    } else if (keyword !== 'OUTPUT_VARIABLE') throw fault(`'${[keyword, ...rest].join(' ')}': unexpected argument(s).`);
    else if (rest.length === 0) throw fault('OUTPUT_VARIABLE expects variable name argument.');
    else options.output = rest.shift();
  }
  return options;
}

function transform(cmake: Interpreter, args: readonly string[]): void {
  const [, name, actionName, ...rest] = args;
  if (actionName === undefined) throw new CommandError('sub-command TRANSFORM requires an action to be specified.');
  const action = actionName === 'APPLY' && !hasCallbacks(cmake) ? undefined : ACTIONS.get(actionName);
  if (!action) throw new CommandError(` sub-command TRANSFORM, ${actionName} invalid action.`);
  const count = action.parameters.length;
  if (rest.length < count) throw fault(`action ${actionName} expects ${count} argument(s).`);
  const actionArguments = rest.splice(0, count);
  // Before 3.27, a bad action is an error even where there is no list.
  const early = cmake.isAtLeast('3.27') ? undefined : action.prepare(actionArguments, cmake);
  const { select, output = name } = readTransformOptions(cmake, rest);

  const items = readItems(cmake, name);
  if (!items) return cmake.set(output, '');
  const change = early ?? action.prepare(actionArguments, cmake);
  // A function that is called back may change the list, and with it the array of its items.
  const changed = items.slice();
  for (const at of select?.(changed) ?? changed.keys()) changed[at] = change(changed[at]);
  cmake.set(output, changed.join(';'));
}

const SELECTOR_NOTATION =
  '[AT <index>...] [FOR <start> <stop> [<step>]] [REGEX <selector-regex>] [PREDICATE <predicate:command>]';

export const transformSubcommand: Subcommand = {
  forms: [...ACTIONS].flatMap(([name, { parameters }]) => {
    const middle = [name, ...parameters, SELECTOR_NOTATION].join(' ');
    const writes = name === 'REPLACE' ? ' -> CMAKE_MATCH_*' : '';
    return [`<list:update> ${middle}${writes}`, `<list:read> ${middle} OUTPUT_VARIABLE <out-var:write>${writes}`];
  }),
  effects: callingAfter('APPLY', 'PREDICATE'),
  run: transform,
};

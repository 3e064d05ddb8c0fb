/** `list(SORT)`. */
import { lowerCase } from '../../../interpreter/bytes';
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { fileNameOf } from '../../../interpreter/paths';
import type { Subcommand } from '../subcommands';
import { callingAfter, hasCallbacks, predicate } from './callback';
import { rearrange } from './items';

export const SORT_OPTIONS = new Map([
  ['COMPARE', ['STRING', 'FILE_BASENAME', 'NATURAL']],
  ['CASE', ['SENSITIVE', 'INSENSITIVE']],
  ['ORDER', ['ASCENDING', 'DESCENDING']],
]);

function readOptions(cmake: Interpreter, args: readonly string[]): Map<string, string> {
  if (args.length > 8) throw new CommandError('sub-command SORT only takes up to six arguments.');
  const given = new Map<string, string>();
  for (let at = 2; at < args.length; at += 2) {
    const [option, value] = [args[at], args[at + 1]];
    const choices = SORT_OPTIONS.get(option);
    const fault = (text: string): CommandError => new CommandError(`sub-command SORT ${text}.`);
    if (!choices && !(option === 'COMPARATOR' && hasCallbacks(cmake))) throw fault(`option "${option}" is unknown`);
    if (given.has(option)) throw fault(`option "${option}" has been specified multiple times`);
    if (value === undefined) throw fault(`missing argument for option "${option}"`);
    if (choices && !choices.includes(value)) throw fault(`value "${value}" for option "${option}" is invalid`);
    given.set(option, value);
  }
  if (given.has('COMPARE') && given.has('COMPARATOR')) {
    throw new CommandError('sub-command SORT options "COMPARE" and "COMPARATOR" are mutually exclusive.');
  }
  return given;
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;

/** As `strverscmp`: runs of digits compare as numbers, and those with leading zeros as fractions. */
export function compareNaturally(left: string, right: string): number {
  if (left === right) return 0;
  const codeAt = (text: string, at: number): number => text.charCodeAt(at) || 0;
  let at = 0;
  while (left[at] === right[at]) at++;
  let start = at;
  while (isDigit(codeAt(left, start - 1))) start--;
  if (isDigit(codeAt(left, start)) && isDigit(codeAt(right, start))) {
    const runLength = (text: string, run: RegExp): number => run.exec(text.slice(start))![0].length;
    const zeros = runLength(left, /^(?:0(?=\d))*/);
    const moreZeros = runLength(right, /^(?:0(?=\d))*/) - zeros;
    if (moreZeros !== 0) return moreZeros;
    const longer = runLength(left, /^\d*/) - runLength(right, /^\d*/);
    if (zeros === 0 && longer !== 0) return longer;
  }
  return codeAt(left, at) - codeAt(right, at);
}

function compareBytes(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}

function comparisonOf(cmake: Interpreter, options: Map<string, string>): (left: string, right: string) => number {
  const name = options.get('COMPARATOR');
  if (name === undefined) return options.get('COMPARE') === 'NATURAL' ? compareNaturally : compareBytes;
  const precedes = predicate(cmake, 'sub-command SORT, COMPARATOR', name);
  return (left, right) => {
    const [before, after] = [precedes(left, right), precedes(right, left)];
    if (!before || !after) return Number(after) - Number(before);
    throw new CommandError(
      `sub-command SORT, COMPARATOR: function "${name}" is no strict weak ordering: it puts each of "${left}" and "${right}" first.`,
    );
  };
}

export function sortItems(cmake: Interpreter, items: readonly string[], options: Map<string, string>): string[] {
  if (options.size === 0) return items.slice().sort();
  const compare = comparisonOf(cmake, options);
  const direction = options.get('ORDER') === 'DESCENDING' ? -1 : 1;
  const keyed = items.map((item) => {
    const name = options.get('COMPARE') === 'FILE_BASENAME' ? fileNameOf(item) : item;
    return { item, key: options.get('CASE') === 'INSENSITIVE' ? lowerCase(name) : name };
  });
  return keyed.sort((a, b) => direction * compare(a.key, b.key)).map(({ item }) => item);
}

export const sortSubcommand: Subcommand = {
  forms: [
    `<list:update> ${[...SORT_OPTIONS].map(([option, choices]) => `[${option} {${choices.join('|')}}]`).join(' ')} [COMPARATOR <function:command>]`,
  ],
  effects: callingAfter('COMPARATOR'),
  run(cmake, args) {
    const options = readOptions(cmake, args);
    rearrange(cmake, args[1], (items) => sortItems(cmake, items, options));
  },
};

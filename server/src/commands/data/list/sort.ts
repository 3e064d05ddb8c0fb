/** `list(SORT)`. */
import { lowerCase } from '../../../interpreter/bytes';
import { CommandError } from '../../../interpreter/errors';
import { fileNameOf } from '../../../interpreter/paths';
import type { Subcommand } from '../subcommands';
import { rearrange } from './items';

const OPTIONS = new Map([
  ['COMPARE', ['STRING', 'FILE_BASENAME', 'NATURAL']],
  ['CASE', ['SENSITIVE', 'INSENSITIVE']],
  ['ORDER', ['ASCENDING', 'DESCENDING']],
]);

function readOptions(args: readonly string[]): Map<string, string> {
  if (args.length > 8) throw new CommandError('sub-command SORT only takes up to six arguments.');
  const given = new Map<string, string>();
  for (let at = 2; at < args.length; at += 2) {
    const [option, value] = [args[at], args[at + 1]];
    const choices = OPTIONS.get(option);
    const fault = (text: string): CommandError => new CommandError(`sub-command SORT ${text}.`);
    if (!choices) throw fault(`option "${option}" is unknown`);
    if (given.has(option)) throw fault(`option "${option}" has been specified multiple times`);
    if (value === undefined) throw fault(`missing argument for option "${option}"`);
    if (!choices.includes(value)) throw fault(`value "${value}" for option "${option}" is invalid`);
    given.set(option, value);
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

function sortItems(items: readonly string[], options: Map<string, string>): string[] {
  if (options.size === 0) return items.slice().sort();
  const compare = options.get('COMPARE') === 'NATURAL' ? compareNaturally : compareBytes;
  const direction = options.get('ORDER') === 'DESCENDING' ? -1 : 1;
  const keyed = items.map((item) => {
    const name = options.get('COMPARE') === 'FILE_BASENAME' ? fileNameOf(item) : item;
    return { item, key: options.get('CASE') === 'INSENSITIVE' ? lowerCase(name) : name };
  });
  return keyed.sort((a, b) => direction * compare(a.key, b.key)).map(({ item }) => item);
}

export const sortSubcommand: Subcommand = {
  forms: [`<list:update> ${[...OPTIONS].map(([option, choices]) => `[${option} {${choices.join('|')}}]`).join(' ')}`],
  run(cmake, args) {
    const options = readOptions(args);
    rearrange(cmake, args[1], (items) => sortItems(items, options));
  },
};

/** `file(STRINGS)`. */
import { CommandError } from '../../interpreter/errors';
import { attempt, HostError } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { policyWarning, warnsOnRequest } from '../../interpreter/policy-warning';
import { clearMatches, compileRegex, type Match, type Regex, storeMatches } from '../../interpreter/regex';
import type { Subcommands } from '../data/subcommands';
import { BYTE_ORDER_MARKS, type Encoding, markedEncoding } from './byte-order-mark';
import { inSource } from './locations';

const LIMITS = ['LENGTH_MAXIMUM', 'LENGTH_MINIMUM', 'LIMIT_COUNT', 'LIMIT_INPUT', 'LIMIT_OUTPUT'] as const;
type Limit = (typeof LIMITS)[number];

interface Request extends Partial<Record<Limit, number>> {
  consumesNewlines?: boolean;
  keepsHex?: boolean;
  regex?: Regex;
  encoding?: Encoding;
}

function parseValue(cmake: Interpreter, request: Request, keyword: string, value: string): void {
  if (keyword === 'REGEX') {
    request.regex = compileRegex(value, cmake);
    if (!request.regex) throw new CommandError(`STRINGS option REGEX value "${value}" could not be compiled.`);
    if (warnsOnRequest(cmake, 159)) {
      cmake.report(
        'dev-warning',
        `${policyWarning(159)}\nFor compatibility, CMake is leaving CMAKE_MATCH_<n> unchanged.`,
      );
    }
  } else if (keyword === 'ENCODING') {
    if (!Object.hasOwn(BYTE_ORDER_MARKS, value)) {
      throw new CommandError(`STRINGS option ENCODING "${value}" not recognized.`);
    }
    request.encoding = value as Encoding;
  } else {
    const number = Number.parseInt(value, 10);
    if (!(number >= 0))
      throw new CommandError(`STRINGS option ${keyword} value "${value}" is not an unsigned integer.`);
    request[keyword as Limit] = number;
  }
}

function parseRequest(cmake: Interpreter, args: readonly string[]): Request {
  const request: Request = {};
  let keyword: string | undefined;
  for (const word of args) {
    const previous = keyword;
    keyword = undefined;
    if (word === 'REGEX' || word === 'ENCODING' || LIMITS.includes(word as Limit)) keyword = word;
    else if (word === 'NEWLINE_CONSUME') request.consumesNewlines = true;
    else if (word === 'NO_HEX_CONVERSION') request.keepsHex = true;
    else if (previous) parseValue(cmake, request, previous, word);
    else throw new CommandError(`STRINGS given unknown argument "${word}"`);
  }
  return request;
}

/** The data of an Intel Hex or Motorola S-record file. Undefined for any other file. */
function decodeRecords(content: string): string | undefined {
  if (!/^(?::|S\d)[\da-f]{8,}\r?(?:\n|$)/i.test(content)) return undefined;
  let data = '';
  for (const line of content.replace(/\r?\n$/, '').split(/\r?\n/)) {
    const record = content[0] === ':' ? /^:\w{6}0([0-5])((?:\w\w)*)\w\w$/ : /^S([0-35789])((?:\w\w){3,})\w\w$/;
    const [, type, digits] = record.exec(line) ?? [];
    if (type === undefined) return undefined;
    if (line[0] === ':') data += type === '0' ? digits : '';
    else if ('123'.includes(type)) data += digits.slice(4 + 2 * Number(type));
  }
  return Buffer.from(data, 'hex').toString('latin1');
}

/** One byte for each wide character. Those that do not fit are not printable. */
function narrow(content: string, encoding: Encoding | undefined): string {
  if (encoding === undefined || encoding === 'UTF-8') return content;
  const width = encoding.includes('16') ? 2 : 4;
  let narrowed = '';
  for (let at = 0; at + width <= content.length; at += width) {
    const bytes = content.slice(at, at + width);
    const low = bytes[encoding.endsWith('BE') ? width - 1 : 0];
    narrowed += bytes.replaceAll('\0', '') === low ? low : '\0';
  }
  return narrowed;
}

const MULTIBYTE = '[\\xc0-\\xdf][\\x80-\\xbf]|[\\xe0-\\xef][\\x80-\\xbf]{2}|[\\xf0-\\xf7][\\x80-\\xbf]{3}';

/** Calls `take` with each string, until it returns false. */
function scan(text: string, request: Request, take: (found: string) => boolean): void {
  const { consumesNewlines, encoding, LENGTH_MAXIMUM: maximum, LENGTH_MINIMUM: minimum = 0 } = request;
  const character = `[\\t -~${consumesNewlines ? '\\n' : ''}]`;
  const run = new RegExp(encoding === 'UTF-8' ? `(?:${character}+|${MULTIBYTE})*` : `${character}*`, 'y');
  for (let at = 0; at < text.length; at = run.lastIndex + 1) {
    run.lastIndex = at;
    let found = run.exec(text)![0];
    while (maximum && found.length >= maximum) {
      let end = maximum;
      while (found[end] >= '\x80' && found[end] < '\xc0') end++;
      if (end >= minimum && !take(found.slice(0, end))) return;
      found = found.slice(end);
    }
    // Only the end of a line can end an empty string.
    if (found.length >= minimum && (found !== '' || text[run.lastIndex] === '\n') && !take(found)) return;
  }
}

interface Extract {
  readonly raw: string;
  readonly list: string;
  readonly matches: readonly Match[];
}

function extract(raw: string, request: Request): Extract {
  const { regex, LIMIT_INPUT, LIMIT_COUNT, LIMIT_OUTPUT = Infinity } = request;
  const content = request.keepsHex ? raw : (decodeRecords(raw) ?? raw);
  const marked = markedEncoding(content);
  const encoding = request.encoding ?? marked;
  const text = narrow(content.slice(marked ? BYTE_ORDER_MARKS[marked].length : 0, LIMIT_INPUT), encoding);
  const items: string[] = [];
  const matches: Match[] = [];
  let size = 0;
  scan(text.replaceAll('\r', ''), { ...request, encoding }, (found) => {
    const match = regex?.exec(found);
    if (match === null) return true;
    if (match) matches.push(match);
    size += found.length + 1;
    return size < LIMIT_OUTPUT && items.push(found.replaceAll(';', '\\;')) !== LIMIT_COUNT;
  });
  return { raw, list: items.join(';'), matches };
}

/** Analysis searches the same headers for the same version lines after every keystroke. */
const recentExtracts = new Map<string, Extract>();
const MOST_EXTRACTS = 256;

function extractOnce(key: string, raw: string, request: Request): Extract {
  let result = recentExtracts.get(key);
  if (result?.raw === raw) return result;
  if (recentExtracts.size >= MOST_EXTRACTS) recentExtracts.clear();
  recentExtracts.set(key, (result = extract(raw, request)));
  return result;
}

function strings(cmake: Interpreter, args: readonly string[]): void {
  if (args.length < 3) throw new CommandError('STRINGS requires a file name and output variable');
  const path = inSource(cmake, args[1]);
  const options = args.slice(3);
  const request = parseRequest(cmake, options);
  const length = request.LIMIT_INPUT;
  const range = length !== undefined && cmake.host.kindOf(path) === 'other' ? { offset: 0, length } : undefined;
  const read = attempt(() => cmake.host.readFile(path, range));
  if (read instanceof HostError && read.code !== 'EISDIR')
    throw new CommandError(`STRINGS file "${path}" cannot be read.`);
  const raw = read instanceof HostError ? '' : read;
  const { list, matches } = cmake.analyst
    ? extractOnce([path, ...options].join('\0'), raw, request)
    : extract(raw, request);
  for (const match of cmake.policies.isNew(159) ? matches : []) {
    clearMatches(cmake);
    storeMatches(cmake, match);
  }
  cmake.set(args[2], list);
}

const OPTIONS =
  '[LENGTH_MAXIMUM <max-len>] [LENGTH_MINIMUM <min-len>] [LIMIT_COUNT <max-num>] [LIMIT_INPUT <max-in>] ' +
  '[LIMIT_OUTPUT <max-out>] [NEWLINE_CONSUME] [NO_HEX_CONVERSION] [ENCODING {UTF-8|UTF-16LE|UTF-16BE|UTF-32LE|UTF-32BE}]';

export const stringsSubcommands: Subcommands = {
  STRINGS: {
    forms: [
      `<filename:file> <variable:write> ${OPTIONS}`,
      `<filename:file> <variable:write> REGEX <regex> ${OPTIONS} -> CMAKE_MATCH_*`,
    ],
    run: strings,
  },
};

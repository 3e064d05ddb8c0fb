/** `$<STRING:...>`, and the older expressions that convert text. */
import { HASH_NAMES, hashOf } from '../../commands/data/hashes';
import { wholeInteger, wholeLong } from '../../commands/data/integers';
import { Replacement } from '../../commands/data/regex-replace';
import { cIdentifier, isUuid, uuidOf } from '../../commands/data/string/generation';
import { randomText } from '../../commands/data/string/random';
import { quoteRegex } from '../../commands/data/string/regex';
import { strip } from '../../commands/data/text';
import { formatTimestamp } from '../../commands/data/timestamp';
import { lowerCase, upperCase } from '../../interpreter/bytes';
import { Policy } from '../../interpreter/policies';
import { compileRegex, type Match, type Regex } from '../../interpreter/regex';
import { type ExpressionContext, ExpressionError } from './context';
import { type Definitions, ofText, type Operation, withOperations } from './definition';
import { directoryPolicies } from './lookup';

export function readIndex(text: string): number {
  const index = wholeLong(text);
  if (index === undefined) throw new ExpressionError(`index: "${text}" is not a valid index`);
  return Number(index);
}

/** Every match, by the rule of CMP0186. */
export function matchesOf(regex: Regex, text: string, context: ExpressionContext): Match[] {
  return regex.all(text, directoryPolicies(context)[186] !== Policy.New);
}

function requireRegex(pattern: string, { cmake }: ExpressionContext): Regex {
  const regex = compileRegex(pattern, cmake);
  if (!regex) throw new ExpressionError(`Failed to compile regex "${pattern}"`);
  return regex;
}

/** The value of a parameter such as `FROM:END`. */
function choiceOf(parameter: string, option: string, choices: readonly [string, string]): string {
  if (!parameter.startsWith(`${option}:`)) throw new ExpressionError(`Expected option '${option}:' is missing.`);
  const value = parameter.slice(option.length + 1);
  if (choices.includes(value)) return value;
  throw new ExpressionError(`Invalid value for '${option}:' option.  '${choices.join("' or '")}' expected.`);
}

/** Parameters such as `LENGTH:3`, whole, by the name before their colon. */
function readOptions(parameters: readonly string[], names: readonly string[]): Map<string, string> {
  return new Map(
    parameters.map((parameter) => {
      const name = names.find((each) => parameter.startsWith(`${each}:`));
      if (!name) throw new ExpressionError(`${parameter}: invalid parameter.`);
      return [name, parameter];
    }),
  );
}

const valueOf = (option: string): string => option.slice(option.indexOf(':') + 1);

function requireMode(mode: string, ...expected: string[]): void {
  if (!expected.includes(mode))
    throw new ExpressionError(`'${mode}' is unexpected.  '${expected.join("' or '")}' expected.`);
}

const substring: Operation['evaluate'] = ([text, ...numbers]) => {
  const [begin, length] = numbers.map(readIndex);
  if (begin < 0 || begin > text.length)
    throw new ExpressionError(`begin index: ${begin} is out of range 0 - ${text.length}`);
  if (length < -1) throw new ExpressionError(`end index: ${length} should be -1 or greater`);
  return text.slice(begin, length < 0 ? undefined : begin + length);
};

/** The option may stand before or after what is sought. */
function optionFirst(parameters: readonly string[], option: string): readonly string[] {
  return parameters.length > 1 && !parameters[0].startsWith(`${option}:`) ? parameters.toReversed() : parameters;
}

const find: Operation['evaluate'] = ([text, ...given]) => {
  const rest = optionFirst(given, 'FROM');
  const fromEnd = rest.length > 1 && choiceOf(rest[0], 'FROM', ['BEGIN', 'END']) === 'END';
  return String(fromEnd ? text.lastIndexOf(rest.at(-1)!) : text.indexOf(rest.at(-1)!));
};

const match: Operation['evaluate'] = ([text, ...given], context) => {
  const rest = optionFirst(given, 'SEEK');
  const seeksAll = rest.length > 1 && choiceOf(rest[0], 'SEEK', ['ONCE', 'ALL']) === 'ALL';
  const regex = requireRegex(rest.at(-1)!, context);
  if (!seeksAll) return regex.exec(text)?.[0] ?? '';
  return matchesOf(regex, text, context)
    .map((each) => each[0])
    .join(';');
};

const replace: Operation['evaluate'] = (parameters, context) => {
  const [mode, text, sought, replacement] = parameters.length > 3 ? parameters : ['STRING', ...parameters];
  requireMode(mode, 'STRING', 'REGEX');
  if (mode === 'STRING') return sought === '' ? text : text.split(sought).join(replacement);
  const regex = requireRegex(sought, context);
  return new Replacement(replacement).replace(context.cmake, regex, text, matchesOf(regex, text, context), false);
};

function characterOf(text: string): string {
  const code = wholeInteger(text) ?? 0;
  if (code < 1 || code > 255) throw new ExpressionError(`Character with code ${text} does not exist.`);
  return String.fromCharCode(code);
}

const timestamp: Operation['evaluate'] = (parameters, { cmake }) => {
  const formats = parameters.filter((parameter) => parameter !== 'UTC');
  if (formats.length > 1) throw new ExpressionError("'UTC' option is expected.");
  const epoch = wholeLong(cmake.environment.get('SOURCE_DATE_EPOCH') ?? '');
  const time = epoch === undefined ? cmake.host.now() : Number(epoch) * 1000;
  return formatTimestamp(cmake, time, formats[0] ?? '', parameters.includes('UTC'));
};

const random: Operation['evaluate'] = (parameters, { cmake }) => {
  const options = readOptions(parameters, ['LENGTH', 'ALPHABET', 'RANDOM_SEED']);
  const [length = 5, seed] = ['LENGTH', 'RANDOM_SEED'].map((name) => {
    const option = options.get(name);
    const number = option === undefined ? undefined : wholeInteger(valueOf(option));
    if (option && number === undefined)
      throw new ExpressionError(`${option}: invalid numeric value for '${name}:' option.`);
    return number;
  });
  if (length < 1) throw new ExpressionError('Invoked with bad length.');
  return randomText(cmake, length, valueOf(options.get('ALPHABET') ?? ''), seed?.toString());
};

const uuid: Operation['evaluate'] = (parameters) => {
  const options = readOptions(parameters, ['NAMESPACE', 'NAME', 'TYPE', 'CASE']);
  const type = options.has('TYPE') ? choiceOf(options.get('TYPE')!, 'TYPE', ['MD5', 'SHA1']) : undefined;
  const letterCase = choiceOf(options.get('CASE') ?? 'CASE:LOWER', 'CASE', ['UPPER', 'LOWER']);
  const namespace = valueOf(options.get('NAMESPACE') ?? '');
  if (!namespace || !type)
    throw new ExpressionError(`Required option '${namespace ? 'TYPE' : 'NAMESPACE'}:' is missing.`);
  if (!isUuid(namespace)) throw new ExpressionError('malformed NAMESPACE UUID');
  const text = uuidOf(type, namespace, valueOf(options.get('NAME') ?? ''));
  return letterCase === 'UPPER' ? upperCase(text) : text;
};

const hash: Operation['evaluate'] = ([text, option]) => {
  if (!option.startsWith('ALGORITHM:'))
    throw new ExpressionError(`${option}: invalid parameter. Option 'ALGORITHM:' expected.`);
  const algorithm = valueOf(option);
  if (!algorithm) throw new ExpressionError("Missing value for 'ALGORITHM:' option.");
  if (!HASH_NAMES.includes(algorithm)) throw new ExpressionError(`${algorithm}: invalid hash algorithm.`);
  return hashOf(algorithm, text);
};

function conversion(convert: (text: string) => string): Operation {
  return { parameters: [1, 1], evaluate: ([text]) => convert(text) };
}

function conversionWithMode(expected: string, convert: (text: string) => string): Operation {
  return {
    parameters: [2, 2],
    evaluate([mode, text]) {
      requireMode(mode, expected);
      return convert(text);
    },
  };
}

export const stringExpressions: Definitions = {
  STRING: withOperations('4.3', 1, {
    LENGTH: conversion((text) => String(text.length)),
    SUBSTRING: { parameters: [3, 3], evaluate: substring },
    FIND: { parameters: [2, 3], evaluate: find },
    MATCH: { parameters: [2, 3], evaluate: match },
    JOIN: { parameters: [2, Infinity], evaluate: ([glue, ...inputs]) => inputs.join(glue) },
    ASCII: { parameters: [1, Infinity], evaluate: (codes) => codes.map(characterOf).join('') },
    TIMESTAMP: { parameters: [0, 2], evaluate: timestamp },
    RANDOM: { parameters: [0, 3], evaluate: random },
    UUID: { parameters: [2, 4], evaluate: uuid },
    REPLACE: { parameters: [3, 4], evaluate: replace },
    APPEND: { parameters: [2, Infinity], evaluate: (texts) => texts.join('') },
    PREPEND: { parameters: [2, Infinity], evaluate: ([text, ...inputs]) => inputs.join('') + text },
    TOLOWER: conversion(lowerCase),
    TOUPPER: conversion(upperCase),
    STRIP: conversionWithMode('SPACES', strip),
    QUOTE: conversionWithMode('REGEX', quoteRegex),
    HEX: conversion((text) => Buffer.from(text, 'latin1').toString('hex')),
    HASH: { parameters: [2, 2], evaluate: hash },
    MAKE_C_IDENTIFIER: conversion(cIdentifier),
  }),
  LOWER_CASE: ofText(([text]) => lowerCase(text)),
  UPPER_CASE: ofText(([text]) => upperCase(text)),
  MAKE_C_IDENTIFIER: ofText(([text]) => cIdentifier(text)),
};

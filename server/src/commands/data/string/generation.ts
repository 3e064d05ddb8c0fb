/** The subcommands of `string()` that make new text: codes, hashes, identifiers and filled-in templates. */
import { CommandError } from '../../../interpreter/errors';
import { configureText } from '../configure-text';
import { HASH_NAMES, hashOf } from '../hashes';
import { leadingInteger, wholeLong } from '../integers';
import type { Handler, Subcommand, Subcommands } from '../subcommands';
import { formatTimestamp } from '../timestamp';
import { conversion } from './manipulation';

const ascii: Handler = (cmake, args) => {
  if (args.length < 3) throw new CommandError('No output variable specified');
  const characters = args.slice(1, -1).map((text) => {
    const code = leadingInteger(text);
    if (code < 1 || code > 255) throw new CommandError(`Character with code ${text} does not exist.`);
    return String.fromCharCode(code);
  });
  cmake.set(args.at(-1)!, characters.join(''));
};

const hex: Handler = (cmake, args) => {
  if (args.length !== 3) throw new CommandError('Incorrect number of arguments');
  cmake.set(args[2], Buffer.from(args[1], 'latin1').toString('hex'));
};

const configure: Handler = (cmake, args) => {
  if (args.length < 2) throw new CommandError('No input string specified.');
  if (args.length < 3) throw new CommandError('No output variable specified.');
  const options = args.slice(3);
  const unknown = options.find((option) => option !== '@ONLY' && option !== 'ESCAPE_QUOTES');
  if (unknown !== undefined) throw new CommandError(`Unrecognized argument "${unknown}"`);
  const [atOnly, escapeQuotes] = [options.includes('@ONLY'), options.includes('ESCAPE_QUOTES')];
  cmake.set(args[2], configureText(cmake, args[1], { atOnly, escapeQuotes }));
};

const hash: Subcommand = {
  forms: ['<out-var:write> <input>'],
  run(cmake, args) {
    if (args.length !== 3) throw new CommandError(`${args[0]} requires an output variable and an input string`);
    cmake.set(args[1], hashOf(args[0], args[2]));
  },
};

const BAD_EPOCH = 'Cannot parse SOURCE_DATE_EPOCH as integer';
const BAD_EPOCH_STATUS = 27;

const timestamp: Handler = (cmake, args) => {
  if (args.length < 2) throw new CommandError('sub-command TIMESTAMP requires at least one argument.');
  if (args.length > 4) throw new CommandError('sub-command TIMESTAMP takes at most three arguments.');
  const [format, option] = args[2] === 'UTC' ? ['', 'UTC'] : args.slice(2);
  if (option !== undefined && option !== 'UTC') {
    throw new CommandError(` TIMESTAMP sub-command does not recognize option ${option}.`);
  }
  const epoch = cmake.environment.get('SOURCE_DATE_EPOCH');
  const seconds = epoch ? wholeLong(epoch) : undefined;
  if (epoch && seconds === undefined) {
    cmake.emit({ type: 'problem', kind: 'error', text: BAD_EPOCH, backtrace: cmake.backtrace(), bare: true });
    cmake.exitCode = BAD_EPOCH_STATUS;
    return cmake.fail(true);
  }
  const time = seconds === undefined ? cmake.host.now() : Number(seconds) * 1000;
  cmake.set(args[1], formatTimestamp(cmake, time, format ?? '', option === 'UTC'));
};

export function isUuid(text: string): boolean {
  return /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text);
}

const UUID_VERSIONS = new Map([
  ['MD5', '3'],
  ['SHA1', '5'],
]);

/** `type` is MD5 or SHA1. */
export function uuidOf(type: string, namespace: string, name: string): string {
  const digits = hashOf(type, Buffer.from(namespace.replaceAll('-', ''), 'hex').toString('latin1') + name);
  const variant = (8 | (parseInt(digits[16], 16) & 3)).toString(16);
  return digits.replace(/(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, `$1-$2-${UUID_VERSIONS.get(type)}$3-${variant}$4-$5`);
}

const uuid: Handler = (cmake, args) => {
  if (args.length < 2) throw new CommandError('UUID sub-command requires an output variable.');
  const given = { NAMESPACE: '', NAME: '', TYPE: cmake.isAtLeast('4.3') ? 'MD5' : '' };
  let upper = false;
  for (let at = 2; at < args.length; at++) {
    const option = args[at];
    if (option === 'UPPER') upper = true;
    else if (!Object.hasOwn(given, option))
      throw new CommandError(`UUID sub-command does not recognize option ${option}.`);
    else if (++at === args.length) throw new CommandError(`UUID sub-command, ${option} requires a value.`);
    else given[option as keyof typeof given] = args[at];
  }
  if (!isUuid(given.NAMESPACE)) throw new CommandError('UUID sub-command, malformed NAMESPACE UUID.');
  if (!UUID_VERSIONS.has(given.TYPE)) throw new CommandError(`UUID sub-command, unknown TYPE '${given.TYPE}'.`);
  const text = uuidOf(given.TYPE, given.NAMESPACE, given.NAME);
  cmake.set(args[1], upper ? text.toUpperCase() : text);
};

export function cIdentifier(text: string): string {
  return (/^\d/.test(text) ? '_' : '') + text.replace(/\W/g, '_');
}

export const generationSubcommands: Subcommands = {
  ASCII: { forms: ['<number>... <out-var:write>'], run: ascii },
  HEX: { forms: ['<string> <out-var:write>'], run: hex },
  CONFIGURE: { forms: ['<string> <out-var:write> [@ONLY] [ESCAPE_QUOTES]'], run: configure },
  MAKE_C_IDENTIFIER: conversion(cIdentifier),
  TIMESTAMP: { forms: ['<out-var:write> [<format>] [UTC]'], effects: ['machine', 'environment'], run: timestamp },
  UUID: { forms: ['<out-var:write> NAMESPACE <namespace> NAME <name> TYPE {MD5|SHA1} [UPPER]'], run: uuid },
  ...Object.fromEntries(HASH_NAMES.map((name) => [name, hash])),
};

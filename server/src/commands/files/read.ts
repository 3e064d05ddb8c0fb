/** The subcommands of `file()` that read a file or its attributes. */
import { CommandError } from '../../interpreter/errors';
import { attempt, HostError } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { readAsText } from '../../interpreter/text-mode';
import { HASH_NAMES, hashOf } from '../data/hashes';
import { leadingInteger } from '../data/integers';
import type { Subcommands } from '../data/subcommands';
import { formatTimestamp } from '../data/timestamp';
import { inSource, inWorkingDirectory } from './locations';
import { parseOptions } from './options';

/** CMake reads line by line: it drops a carriage return before each line's end, and counts what it keeps. */
function asText(content: string, limit: number): string {
  const text = content.includes('\r') ? content.replace(/\r(?=\n|$)/g, '') : content;
  if (text.length <= limit) return text;
  const kept = text.slice(0, limit);
  return kept === '' || kept.endsWith('\n') || !text.includes('\n', limit) ? kept : `${kept}\n`;
}

function read(cmake: Interpreter, args: readonly string[]): void {
  if (args.length < 3) throw new CommandError('READ must be called with at least two additional arguments');
  const { OFFSET, LIMIT, HEX } = parseOptions(args.slice(3), { OFFSET: 'value', LIMIT: 'value', HEX: 'flag' }).values;
  const path = inSource(cmake, args[1]);
  const offset = OFFSET ? leadingInteger(OFFSET) : 0;
  const limit = LIMIT && /^\s*\+?\d+$/.test(LIMIT) ? Number(LIMIT) : Infinity;
  // Text needs its whole last line, but a device has no end.
  const length = HEX || cmake.host.kindOf(path) === 'other' ? limit : Infinity;
  const range = offset > 0 || length < Infinity ? { offset, length } : undefined;
  let content = attempt(() => cmake.host.readFile(path, range));
  if (content instanceof HostError) {
    if (content.code !== 'EISDIR')
      throw new CommandError(`failed to open for reading (${content.message}):\n  ${path}`);
    content = '';
  }
  if (offset < 0) content = '';
  cmake.set(
    args[2],
    HEX ? Buffer.from(content, 'latin1').toString('hex') : asText(readAsText(cmake.host, content), limit),
  );
}

function hash(cmake: Interpreter, args: readonly string[]): void {
  const [algorithm, path, variable] = args;
  if (args.length !== 3) throw new CommandError(`${algorithm} requires a file name and output variable`);
  const content = attempt(() => cmake.host.readFile(inWorkingDirectory(cmake, path)));
  if (content instanceof HostError) {
    throw new CommandError(`${algorithm} failed to read file "${path}": ${content.message}`);
  }
  cmake.set(variable, hashOf(algorithm, content));
}

function timestamp(cmake: Interpreter, args: readonly string[]): void {
  if (args.length < 3) throw new CommandError('sub-command TIMESTAMP requires at least two arguments.');
  if (args.length > 5) throw new CommandError('sub-command TIMESTAMP takes at most four arguments.');
  const [format, zone] = args[3] === 'UTC' ? ['', 'UTC'] : args.slice(3);
  if (zone !== undefined && zone !== 'UTC') {
    throw new CommandError(` TIMESTAMP sub-command does not recognize option ${zone}.`);
  }
  const time = cmake.host.modifiedTime((cmake.isAtLeast('3.24') ? inSource : inWorkingDirectory)(cmake, args[1]));
  cmake.set(args[2], time === undefined ? '' : formatTimestamp(cmake, time, format ?? '', zone !== undefined));
}

function size(cmake: Interpreter, args: readonly string[]): void {
  if (args.length !== 3) throw new CommandError('SIZE requires a file name and output variable');
  const { host } = cmake;
  const path = inWorkingDirectory(cmake, args[1]);
  if (!host.canAccess(path, 'read') || host.kindOf(path) === 'directory') {
    throw new CommandError(`SIZE requested of path that is not readable:\n  ${args[1]}`);
  }
  cmake.set(args[2], String(host.sizeOf(path)));
}

function readSymlink(cmake: Interpreter, args: readonly string[]): void {
  const result = args.length === 5 && args[3] === 'RESULT' && cmake.isAtLeast('4.4') ? args[4] : undefined;
  if (args.length !== 3 && result === undefined)
    throw new CommandError('READ_SYMLINK requires a file name and output variable');
  const target = attempt(() => cmake.host.readLink(inWorkingDirectory(cmake, args[1])));
  if (target instanceof HostError) {
    if (result !== undefined) return cmake.set(result, target.message);
    throw new CommandError(`READ_SYMLINK requested of path that is not a symlink:\n  ${args[1]}`);
  }
  cmake.set(args[2], target);
  if (result !== undefined) cmake.set(result, '0');
}

function different(cmake: Interpreter, args: readonly string[]): void {
  const keyword = args.indexOf('FILES');
  const files = keyword < 0 ? [] : args.slice(keyword + 1);
  const extra = keyword === 1 || keyword === 2 ? files[2] : args[2];
  if (extra !== undefined) throw new CommandError(`DIFFERENT given unknown argument ${extra}`);
  if (args.length < 2 || keyword === 1) throw new CommandError('DIFFERENT not given result variable name.');
  if (files.length < 2) throw new CommandError('DIFFERENT not given FILES option with two file names.');
  const [first, second] = files.map((file) => attempt(() => cmake.host.readFile(inWorkingDirectory(cmake, file))));
  cmake.set(args[1], first === second ? '0' : '1');
}

const FILE_TO_VARIABLE = '<filename:file> <variable:write>';

export const readSubcommands: Subcommands = {
  READ: { forms: [`${FILE_TO_VARIABLE} [OFFSET <offset>] [LIMIT <max-in>] [HEX]`], run: read },
  ...Object.fromEntries(HASH_NAMES.map((name) => [name, { forms: [FILE_TO_VARIABLE], run: hash }])),
  TIMESTAMP: { forms: [`${FILE_TO_VARIABLE} [<format>] [UTC]`], run: timestamp },
  SIZE: { forms: [FILE_TO_VARIABLE], run: size },
  READ_SYMLINK: { forms: ['<linkname:file> <variable:write> [RESULT <result:write>]'], run: readSymlink },
  // It is undocumented, but generated installation scripts use it.
  DIFFERENT: { forms: ['<variable:write> FILES <file:file> <file:file>'], run: different },
};

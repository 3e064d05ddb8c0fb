/** `separate_arguments()`. */
import type { Command } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath } from '../../interpreter/paths';
import { findProgram, splitProgram, splitUnixCommand, splitWindowsCommand } from './command-line';

const MODES = ['UNIX_COMMAND', 'WINDOWS_COMMAND', 'NATIVE_COMMAND'];
const KEYWORDS = [...MODES, 'PROGRAM', 'SEPARATE_ARGS'];

function chooseMode(args: readonly string[]): string {
  const [mode, ...others] = MODES.filter((keyword) => args.includes(keyword));
  if (!mode) throw new CommandError("missing required option: 'UNIX_COMMAND' or 'WINDOWS_COMMAND' or 'NATIVE_COMMAND'");
  if (others.length === 0) return mode;
  throw new CommandError("'UNIX_COMMAND', 'WINDOWS_COMMAND' and 'NATIVE_COMMAND' are mutually exclusive");
}

/** A name that leads to a file stays as it is, even if that cannot be run. */
function fileOrProgram(cmake: Interpreter, name: string): string {
  const { host } = cmake;
  return name !== '' && host.kindOf(collapsePath(name, host.workingDirectory)) ? name : findProgram(cmake, name);
}

/** The program's full path and the rest of the line. The whole line may be a path with spaces in it. */
export function locateProgram(cmake: Interpreter, line: string): [path: string, rest: string] | undefined {
  const whole = findProgram(cmake, line);
  if (whole) return [whole, ''];
  const [name, rest] = splitProgram(line) ?? ['', ''];
  const path = fileOrProgram(cmake, name);
  return path ? [path, rest] : undefined;
}

function separate(cmake: Interpreter, args: readonly string[]): string {
  const mode = chooseMode(args);
  const [program, separately] = [args.includes('PROGRAM'), args.includes('SEPARATE_ARGS')];
  if (separately && !program) throw new CommandError("`SEPARATE_ARGS` option requires `PROGRAM' option");
  const [line, ...extra] = args.filter((argument) => !KEYWORDS.includes(argument));
  if (extra.length > 0) throw new CommandError('given unexpected argument(s)');
  if (!line) return '';
  if (program && !separately) return locateProgram(cmake, line)?.join(';') ?? '';

  const windows = mode === 'WINDOWS_COMMAND' || (mode === 'NATIVE_COMMAND' && cmake.host.platform === 'win32');
  const words = windows ? splitWindowsCommand(line) : splitUnixCommand(line);
  if (program && (words[0] = fileOrProgram(cmake, words[0] ?? '')) === '') return '';
  return words.map((word) => word.replaceAll(';', '\\;')).join(';');
}

export const separateArguments: Command = {
  signature: ['<variable:update>', `<variable:write> ${MODES.join('|')} [PROGRAM] [SEPARATE_ARGS] <args>`],
  effects: (args) => (args.includes('PROGRAM') ? ['files', 'environment'] : []),
  run(cmake, [name, ...args]) {
    if (name === undefined) throw new CommandError('must be given at least one argument.');
    const value = args.length > 0 ? separate(cmake, args) : cmake.get(name)?.replaceAll(' ', ';');
    if (value !== undefined) cmake.set(name, value);
  },
};

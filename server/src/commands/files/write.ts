/** The subcommands of `file()` that write, touch, make and remove. */
import { CommandError } from '../../interpreter/errors';
import { attempt, type HostError, touchFile } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { directoryOf } from '../../interpreter/paths';
import { writtenAsText } from '../../interpreter/text-mode';
import type { Subcommands } from '../data/subcommands';
import { inSource, mayWrite } from './locations';
import { parseOptions } from './options';

/** Writes even a read-only file, which stays read-only. Lines get the system's ends. */
export function writeText(cmake: Interpreter, path: string, text: string, append: boolean): HostError | void {
  const { host } = cmake;
  const content = writtenAsText(host, text);
  const put = (): void => (append ? host.appendFile(path, content) : host.writeFile(path, content));
  // The folder mostly exists. In the sandbox that may be undecided, and making it costs nothing.
  if (!cmake.analyst && attempt(put) === undefined) return undefined;
  attempt(() => host.makeDirectory(directoryOf(path)));
  const failure = attempt(put);
  if (failure?.code !== 'EACCES' || host.kindOf(path) !== 'file') return failure;
  return attempt(() => {
    const mode = host.permissionsOf(path);
    host.setPermissions(path, mode | 0o220);
    put();
    host.setPermissions(path, mode);
  });
}

function write(cmake: Interpreter, args: readonly string[]): void {
  if (args.length < 2) throw new CommandError(`${args[0]} must be called with at least one additional argument.`);
  const path = inSource(cmake, cmake.known(args[1]));
  if (!mayWrite(cmake, path))
    throw new CommandError(`attempted to write a file: ${path} into a source directory.`, true);
  const pieces = args.slice(2).map((piece) => cmake.oneArgument(piece));
  const failure = writeText(cmake, path, pieces.join(''), args[0] === 'APPEND');
  if (failure) throw new CommandError(`failed to open for writing (${failure.message}):\n  ${path}`);
}

function touch(cmake: Interpreter, [subcommand, ...files]: readonly string[]): void {
  for (const file of files) {
    const path = inSource(cmake, file);
    if (!mayWrite(cmake, path))
      throw new CommandError(`attempted to touch a file: ${path} in a source directory.`, true);
    const failure = attempt(() => touchFile(cmake.host, path, subcommand === 'TOUCH'));
    if (failure) throw new CommandError(`problem touching file: ${path}`);
  }
}

function makeDirectory(cmake: Interpreter, args: readonly string[]): void {
  const keyword = cmake.isAtLeast('3.31') ? args.indexOf('RESULT') : -1;
  const options = parseOptions(keyword < 0 ? [] : args.slice(keyword), { RESULT: 'value' });
  if (options.unknown.length > 0) {
    throw new CommandError(`MAKE_DIRECTORY called with unexpected\narguments:\n  ${options.unknown.join('\n')}`);
  }
  const result = options.values.RESULT;
  for (const directory of args.slice(1, keyword < 0 ? undefined : keyword)) {
    const path = inSource(cmake, directory);
    if (!mayWrite(cmake, path)) {
      throw new CommandError(`attempted to create a directory: ${path} into a source directory.`, true);
    }
    const failure = attempt(() => cmake.host.makeDirectory(path));
    if (!failure) continue;
    if (result) return cmake.set(result, `Failed to create directory: ${path} Error: ${failure.message}`);
    if (!cmake.isAtLeast('3.26')) throw new CommandError(`problem creating directory: ${path}`);
    throw new CommandError(`failed to create directory:\n  ${path}\nbecause: ${failure.message}`);
  }
  if (result) cmake.set(result, '0');
}

function remove(cmake: Interpreter, [subcommand, ...files]: readonly string[]): void {
  for (const file of files) {
    if (file === '') cmake.report('dev-warning', `Ignoring empty file name in ${subcommand}.`);
    else attempt(() => cmake.host.remove(inSource(cmake, file), subcommand === 'REMOVE_RECURSE'));
  }
}

export const writeSubcommands: Subcommands = {
  WRITE: { forms: ['<filename:output> <content>...'], run: write, carriesUnknowns: true },
  APPEND: { forms: ['<filename:output> <content>...'], run: write, carriesUnknowns: true },
  TOUCH: { forms: ['<file:output>...'], run: touch },
  TOUCH_NOCREATE: { forms: ['<file>...'], run: touch },
  MAKE_DIRECTORY: { forms: ['<directory>... [RESULT <result:write>]'], run: makeDirectory },
  REMOVE: { forms: ['<file>...'], run: remove },
  REMOVE_RECURSE: { forms: ['<file>...'], run: remove },
};

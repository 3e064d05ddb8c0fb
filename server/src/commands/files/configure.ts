/** `configure_file()` and `file(CONFIGURE)`. */
import type { Command } from '../../interpreter/command';
import { CommandError, PlainError } from '../../interpreter/errors';
import { attempt, HostError } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, directoryOf, fileNameOf, joinPath } from '../../interpreter/paths';
import { readAsText, writtenAsText } from '../../interpreter/text-mode';
import { reportBareError } from '../../project/modules';
import { type ConfigureOptions, configureText } from '../data/configure-text';
import type { Subcommands } from '../data/subcommands';
import { markedEncoding } from './byte-order-mark';
import { mayWrite } from './locations';
import { parseOptions, requireValues } from './options';
import { invalidPermissions, modeOf, PERMISSIONS } from './permissions';

const NEWLINES = new Map([
  ['LF', '\n'],
  ['UNIX', '\n'],
  ['CRLF', '\r\n'],
  ['WIN32', '\r\n'],
  ['DOS', '\r\n'],
]);
export const NEWLINE_STYLE = '[NEWLINE_STYLE {UNIX|DOS|WIN32|LF|CRLF}]';

/** The line end that the arguments ask for. `prefix` starts an error. */
export function newlineOf(args: readonly string[], prefix = ''): string | undefined {
  const keyword = args.indexOf('NEWLINE_STYLE');
  if (keyword < 0) return undefined;
  const newline = NEWLINES.get(args[keyword + 1]);
  if (newline) return newline;
  throw new CommandError(
    keyword === args.length - 1
      ? `${prefix}NEWLINE_STYLE must set a style: LF, CRLF, UNIX, DOS, or WIN32`
      : `${prefix}NEWLINE_STYLE sets an unknown style, only LF, CRLF, UNIX, DOS, and WIN32 are supported`,
  );
}

/** CMake fills in a template line by line, and ends each line in its own way. */
function configureLines(
  cmake: Interpreter,
  text: string,
  options: ConfigureOptions,
  newline: string | undefined,
): string {
  const pieces = text.replace(/\r(?=\n|$)/g, '');
  const fill = (piece: string): string => configureText(cmake, piece, { ...options, byLine: true });
  if (newline === undefined) return writtenAsText(cmake.host, fill(pieces));
  return newline === '\n' ? fill(pieces) : pieces.split('\n').map(fill).join(newline);
}

function withLastLineEnded(text: string): string {
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

/** An unchanged file keeps its time. The sandbox has no times to keep, and may not know what the file holds. */
function replaceContent(cmake: Interpreter, path: string, content: string): void {
  if (!cmake.analyst && attempt(() => cmake.host.readFile(path)) === content) return;
  attempt(() => cmake.host.remove(path));
  cmake.host.writeFile(path, content);
}

interface Request extends ConfigureOptions {
  readonly copyOnly: boolean;
  readonly newline: string | undefined;
  /** Undefined for that of the input. */
  readonly mode: number | undefined;
}

const PERMISSION_KEYWORDS = ['NO_SOURCE_PERMISSIONS', 'USE_SOURCE_PERMISSIONS', 'FILE_PERMISSIONS'];
const FLAGS = ['COPYONLY', 'ESCAPE_QUOTES', '@ONLY', 'IMMEDIATE', 'NEWLINE_STYLE', ...NEWLINES.keys()];

function checkPermissionKeyword(earlier: ReadonlySet<string>, keyword: string): void {
  const other = PERMISSION_KEYWORDS.find((name) => name !== keyword && earlier.has(name));
  if (other === undefined) return;
  const [first, second] = PERMISSION_KEYWORDS.filter((name) => name === keyword || name === other);
  throw new CommandError(` given both ${second} and ${first}. Only one option allowed.`);
}

function parseRequest(cmake: Interpreter, args: readonly string[]): Request {
  const newline = newlineOf(args);
  const given = new Set<string>();
  const permissions: string[] = [];
  let unknown = '';
  let inPermissions = false;
  for (const word of args.slice(2)) {
    if (word === 'COPYONLY' && newline) {
      throw new CommandError('COPYONLY could not be used in combination with NEWLINE_STYLE');
    }
    if (PERMISSION_KEYWORDS.includes(word)) checkPermissionKeyword(given, word);
    if (PERMISSION_KEYWORDS.includes(word) || FLAGS.includes(word)) {
      given.add(word);
      inPermissions = word === 'FILE_PERMISSIONS';
    } else if (inPermissions) permissions.push(word);
    else unknown += ` ${word}\n`;
  }
  if (unknown) cmake.report('dev-warning', `configure_file called with unknown argument(s):\n${unknown}`);
  if (given.has('FILE_PERMISSIONS') && permissions.length === 0) {
    throw new CommandError(' given FILE_PERMISSIONS without any options.');
  }
  const invalid = invalidPermissions(permissions);
  if (invalid.length > 0)
    throw new CommandError(` given invalid permission ${invalid.map((name) => `"${name}"`).join(',')}.`);
  return {
    copyOnly: given.has('COPYONLY'),
    atOnly: given.has('@ONLY'),
    escapeQuotes: given.has('ESCAPE_QUOTES'),
    newline,
    mode: given.has('NO_SOURCE_PERMISSIONS') ? 0o644 : permissions.length > 0 ? modeOf(permissions) : undefined,
  };
}

function problem(cmake: Interpreter, cause: string): CommandError {
  reportBareError(cmake, cause);
  return new CommandError('Problem configuring file');
}

function configuredContent(cmake: Interpreter, input: string, output: string, request: Request): string {
  const template = attempt(() => cmake.host.readFile(input));
  if (template instanceof HostError) throw problem(cmake, `Could not open file for read in copy operation ${input}`);
  if ((markedEncoding(template) ?? 'UTF-8') !== 'UTF-8') {
    // CMake has begun its temporary file by now, and leaves it behind.
    cmake.host.writeFile(`${output}.tmp`, '');
    throw new PlainError(`File starts with a Byte-Order-Mark that is not UTF-8:\n  ${input}`);
  }
  return configureLines(cmake, withLastLineEnded(readAsText(cmake.host, template)), request, request.newline);
}

function outputOf(cmake: Interpreter, input: string, output: string): string {
  const path = collapsePath(output, cmake.directory.binary);
  return cmake.host.isDirectory(path) ? joinPath(path, fileNameOf(input)) : path;
}

function configureFile(cmake: Interpreter, args: string[]): void {
  if (args.length < 2) throw new CommandError('called with incorrect number of arguments, expected 2');
  const { host } = cmake;
  const input = collapsePath(args[0], cmake.directory.source);
  const kind = host.kindOf(input);
  if (kind === 'directory')
    throw new CommandError(`input location\n  ${input}\nis a directory but a file was expected.`);
  const output = outputOf(cmake, input, args[1]);
  if (!mayWrite(cmake, output)) {
    throw new CommandError(`attempted to configure a file: ${output} into a source directory.`, true);
  }
  const request = parseRequest(cmake, args);
  if (!kind) throw problem(cmake, `File ${input} does not exist.`);
  const directoryFailure = attempt(() => host.makeDirectory(directoryOf(output)));
  const failure = attempt(() => {
    const mode = request.mode ?? host.permissionsOf(input);
    if (!request.copyOnly) replaceContent(cmake, output, configuredContent(cmake, input, output, request));
    else host.copyFile(input, output, true);
    host.setPermissions(output, mode);
  });
  if (!failure) return;
  if (request.copyOnly) {
    if (!cmake.isAtLeast('3.26')) throw new PlainError(failure.message);
    const side = host.canAccess(input, 'read') ? 'destination' : 'source';
    throw new PlainError(`Fail to copy ${side}file: ${(directoryFailure ?? failure).message}`);
  }
  reportBareError(cmake, `Could not open file for write in copy operation ${output}.tmp`);
  throw problem(cmake, `: System Error: ${failure.message}`);
}

export const configureFileCommand: Command = {
  signature: [
    `<input:file> <output:output> [NO_SOURCE_PERMISSIONS|USE_SOURCE_PERMISSIONS] [FILE_PERMISSIONS ${PERMISSIONS}] [COPYONLY] [ESCAPE_QUOTES] [@ONLY] ${NEWLINE_STYLE}`,
  ],
  effects: ['files'],
  run: configureFile,
};

function configureContent(cmake: Interpreter, rawArgs: readonly string[]): void {
  const args = rawArgs.map((word, at) => (rawArgs[at - 1] === 'CONTENT' ? cmake.oneArgument(word) : cmake.known(word)));
  const options = parseOptions(args.slice(1), {
    OUTPUT: 'value',
    CONTENT: 'value',
    ESCAPE_QUOTES: 'flag',
    '@ONLY': 'flag',
    NEWLINE_STYLE: 'optional',
  });
  if (options.unknown.length > 0)
    throw new CommandError(`CONFIGURE Unrecognized argument: "${options.unknown[0]}"`, true);
  requireValues(options, true);
  const { OUTPUT, CONTENT, ESCAPE_QUOTES, '@ONLY': atOnly } = options.values;
  if (OUTPUT === undefined) throw new CommandError('CONFIGURE OUTPUT option is mandatory.', true);
  if (CONTENT === undefined) throw new CommandError('CONFIGURE CONTENT option is mandatory.', true);
  const newline = newlineOf(args, 'CONFIGURE ');
  const output = collapsePath(OUTPUT, cmake.directory.binary);
  const [forbidden] = /[<>]/.exec(output) ?? [];
  if (forbidden) {
    throw new CommandError(`CONFIGURE called with OUTPUT containing a "${forbidden}".  This character is not allowed.`);
  }
  if (!mayWrite(cmake, output)) {
    reportBareError(cmake, `Attempt to write file: ${output} into a source directory.`);
    throw new CommandError('unknown error.');
  }
  const content = configureLines(
    cmake,
    newline ? withLastLineEnded(cmake.known(CONTENT)) : CONTENT,
    { atOnly, escapeQuotes: ESCAPE_QUOTES },
    newline,
  );
  attempt(() => cmake.host.makeDirectory(directoryOf(output)));
  const failure = attempt(() => replaceContent(cmake, output, content));
  if (!failure || failure.code === 'EISDIR') return;
  reportBareError(cmake, `Could not open file for write in copy operation ${output}`);
  reportBareError(cmake, `: System Error: ${failure.message}`);
  throw new CommandError('unknown error.');
}

export const configureSubcommands: Subcommands = {
  CONFIGURE: {
    forms: [`[OUTPUT <output-file:output>] [CONTENT <content>] [ESCAPE_QUOTES] [@ONLY] ${NEWLINE_STYLE}`],
    run: configureContent,
    carriesUnknowns: true,
  },
};

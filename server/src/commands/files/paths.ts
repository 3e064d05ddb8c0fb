/** The subcommands of `file()` that convert paths. */
import { CommandError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { projectPath } from '../../interpreter/path-spelling';
import { pathStyle } from '../../interpreter/path-style';
import { collapsePath, joinPath, relativePath, toForwardSlashes } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import type { Subcommands } from '../data/subcommands';
import { inWorkingDirectory } from './locations';
import { parseOptions, requireValues } from './options';

function expandTilde({ environment }: Interpreter, path: string, usesProfile = false): string {
  if (path !== '~' && !path.startsWith('~/')) return path;
  const home = (usesProfile ? environment.get('USERPROFILE') : undefined) ?? environment.get('HOME');
  return home === undefined ? path : home + path.slice(1);
}

function realPath(cmake: Interpreter, args: readonly string[]): void {
  if (args.length < 3) throw new CommandError('REAL_PATH requires a path and an output variable');
  const options = parseOptions(args.slice(3), { BASE_DIRECTORY: 'value', EXPAND_TILDE: 'flag' });
  if (options.unknown.length > 0) throw new CommandError('REAL_PATH called with unexpected arguments');
  requireValues(options);
  const { host, policies } = cmake;
  const input = options.values.EXPAND_TILDE ? expandTilde(cmake, args[1], host.platform === 'win32') : args[1];
  const base = inWorkingDirectory(cmake, options.values.BASE_DIRECTORY ?? cmake.directory.source);
  const full = pathStyle(host).isAbsolute(input) && !input.startsWith('~') ? input : joinPath(base, input);
  const oldPath = host.realPath(collapsePath(full, base));
  const newPath = host.realPath(full);
  if (policies.get(152) === Policy.Unset && oldPath !== newPath) {
    cmake.report(
      'dev-warning',
      `${policyWarning(152)}\nFrom input path:\n  ${input}\nthe policy OLD behavior produces path:\n  ${oldPath}\n` +
        `but the policy NEW behavior produces path:\n  ${newPath}\n` +
        'Since the policy is not set, CMake is using the OLD behavior for compatibility.',
    );
  }
  const result = policies.isNew(152) ? newPath : oldPath;
  if (cmake.isAtLeast('4.0') && !host.kindOf(result)) {
    cmake.report('dev-warning', `Given path:\n  ${input}\ndoes not refer to an existing path on disk.`);
  }
  cmake.set(args[2], result);
}

function requireFullPath(cmake: Interpreter, what: 'directory' | 'file', path: string): void {
  if (!pathStyle(cmake.host).isAbsolute(path))
    throw new CommandError(`RELATIVE_PATH must be passed a full path to the ${what}: ${path}`);
}

function relative(cmake: Interpreter, args: readonly string[]): void {
  if (args.length !== 4) throw new CommandError('RELATIVE_PATH called with incorrect number of arguments');
  const [, variable, directory, file] = args;
  requireFullPath(cmake, 'directory', directory);
  requireFullPath(cmake, 'file', file);
  const found = relativePath(projectPath(cmake, directory, ''), projectPath(cmake, file, ''));
  // A file on another drive keeps its spelling.
  const way = /^.:\//.test(found) ? collapsePath(file, '') : found;
  // A way that only goes up keeps its last slash.
  cmake.set(variable, /(?:^|\/)\.\.$/.test(way) ? `${way}/` : way);
}

function toNative(path: string, onWindows: boolean): string {
  const bare = path.replace(/^"(.*)"$/, '$1').replace(/(?<=.)\/{2,}/g, '/');
  return onWindows ? bare.replaceAll('/', '\\').replace(/(?<=.)\\{2,}/g, '\\') : bare.replace(/(?<!\\) /g, '\\ ');
}

function convert(cmake: Interpreter, args: readonly string[]): void {
  if (args.length !== 3) {
    throw new CommandError(
      'FILE([TO_CMAKE_PATH|TO_NATIVE_PATH] path result) must be called with exactly three arguments.',
    );
  }
  const onWindows = cmake.host.platform === 'win32';
  // A separator right after another one is part of the next path.
  const entries = args[1].replace(onWindows ? /;(;?)/g : /:(:?)/g, '\0$1').split('\0');
  const paths = entries.map((path) =>
    args[0] === 'TO_CMAKE_PATH'
      ? toForwardSlashes(expandTilde(cmake, path.replaceAll('\\', '/')))
      : toNative(path, onWindows),
  );
  cmake.set(args[2], paths.join(';'));
}

export const pathSubcommands: Subcommands = {
  REAL_PATH: { forms: ['<path> <out-var:write> [BASE_DIRECTORY <dir:directory>] [EXPAND_TILDE]'], run: realPath },
  RELATIVE_PATH: { forms: ['<variable:write> <directory> <file>'], run: relative },
  TO_CMAKE_PATH: { forms: ['<path> <variable:write>'], run: convert },
  TO_NATIVE_PATH: { forms: ['<path> <variable:write>'], run: convert },
};

/** The subcommands of `file()` that rename, copy or link one file, and those that change permissions. */
import { CommandError } from '../../interpreter/errors';
import { attempt, copyDirectory } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { directoryOf } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import type { Subcommands } from '../data/subcommands';
import { glob } from './glob';
import { inSource, inWorkingDirectory } from './locations';
import { type Keywords, type Options, parseOptions, requireValues } from './options';
import { invalidPermissions, modeOf, PERMISSIONS } from './permissions';

function parsePair<const Spec extends Keywords>(args: readonly string[], spec: Spec): Options<Spec> {
  if (args.length < 3) throw new CommandError(`${args[0]} must be called with at least two additional arguments`);
  return parseOptions(args.slice(3), spec);
}

function rejectUnknown(subcommand: string, { unknown }: Options<Keywords>): void {
  if (unknown.length > 0) throw new CommandError(`${subcommand} unknown argument:\n  ${unknown[0]}`);
}

/** Stores the outcome if there is a variable for it. Otherwise a failure is the command's error. */
function conclude(
  cmake: Interpreter,
  variable: string | undefined,
  failure: string | undefined,
  error = failure,
): void {
  if (variable) cmake.set(variable, failure ?? '0');
  else if (failure !== undefined) throw new CommandError(error!);
}

function rename(cmake: Interpreter, args: readonly string[]): void {
  const options = parsePair(args, { RESULT: 'value', NO_REPLACE: 'flag' });
  rejectUnknown('RENAME', options);
  const [from, to] = [inSource(cmake, args[1]), inSource(cmake, args[2])];
  const refuses = options.values.NO_REPLACE && cmake.host.kindOf(to) !== undefined;
  const failure = refuses ? 'NO_REPLACE' : attempt(() => cmake.host.rename(from, to))?.message;
  const cause = refuses ? 'path not replaced' : failure;
  conclude(
    cmake,
    options.values.RESULT,
    failure,
    `RENAME failed to rename\n  ${from}\nto\n  ${to}\nbecause: ${cause}\n`,
  );
}

function copyFile(cmake: Interpreter, args: readonly string[]): void {
  const options = parsePair(args, { RESULT: 'value', ONLY_IF_DIFFERENT: 'flag', INPUT_MAY_BE_RECENT: 'flag' });
  rejectUnknown('COPY_FILE', options);
  const { host } = cmake;
  const { RESULT, ONLY_IF_DIFFERENT } = options.values;
  const [from, to] = [inSource(cmake, args[1]), inSource(cmake, args[2])];
  if (host.isDirectory(from)) {
    return conclude(cmake, RESULT, 'cannot copy a directory', `COPY_FILE cannot copy a directory\n  ${from}`);
  }
  if (host.isDirectory(to)) {
    return conclude(cmake, RESULT, 'cannot copy to a directory', `COPY_FILE cannot copy to a directory\n  ${to}`);
  }
  const error = attempt(() => host.copyFile(from, to, ONLY_IF_DIFFERENT));
  const side = (): string => (cmake.isAtLeast('3.26') ? ` (${host.canAccess(from, 'read') ? 'output' : 'input'})` : '');
  const failure = error ? error.message + side() : undefined;
  conclude(cmake, RESULT, failure, `COPY_FILE failed to copy\n  ${from}\nto\n  ${to}\nbecause: ${failure}\n`);
}

function warnOfDirectory(cmake: Interpreter, path: string, consequence: string): void {
  if (cmake.policies.get(205) !== Policy.Unset) return;
  cmake.report('dev-warning', `Path\n  ${path}\nis directory. ${consequence}\n${policyWarning(205)}`);
}

/** Returns what went wrong. */
function link(cmake: Interpreter, original: string, name: string, kind: 'symbolic' | 'hard'): string | undefined {
  const { host } = cmake;
  const [from, to] = [inWorkingDirectory(cmake, original), inWorkingDirectory(cmake, name)];
  if (kind === 'hard' && host.isDirectory(from)) {
    if (cmake.policies.isNew(205)) return `failed to create link '${name}': not supported`;
    warnOfDirectory(cmake, original, 'Hardlinks creation is not supported for directories.');
  }
  const error = attempt(() => host.createLink(kind === 'hard' ? from : original, to, kind));
  return error
    ? `failed to create ${kind === 'hard' ? 'link' : 'symbolic link'} '${name}': ${error.message}`
    : undefined;
}

function copyInsteadOfLink(cmake: Interpreter, original: string, to: string): void {
  const { host } = cmake;
  const from = inWorkingDirectory(cmake, original);
  if (!host.isDirectory(from)) {
    host.makeDirectory(directoryOf(to));
    return host.copyFile(from, to);
  }
  warnOfDirectory(cmake, original, 'It will be copied recursively when NEW policy behavior applies for CMP0205.');
  if (cmake.policies.isNew(205)) copyDirectory(host, from, to);
  else host.makeDirectory(to);
}

function createLink(cmake: Interpreter, args: readonly string[]): void {
  const options = parsePair(args, { RESULT: 'value', COPY_ON_ERROR: 'flag', SYMBOLIC: 'flag' });
  if (options.unknown.length > 0) throw new CommandError(`unknown argument: "${options.unknown[0]}"`);
  const { host } = cmake;
  const { RESULT, COPY_ON_ERROR, SYMBOLIC } = options.values;
  const [, original, name] = args;
  const [from, to] = [inWorkingDirectory(cmake, original), inWorkingDirectory(cmake, name)];
  if (original === name) return conclude(cmake, RESULT, 'CREATE_LINK cannot use same file and newfile');
  if (!SYMBOLIC && !host.kindOf(from))
    return conclude(cmake, RESULT, `Cannot hard link '${original}' as it does not exist.`);
  const obstacle = attempt(() => host.remove(to));
  if (obstacle) {
    const text = `Failed to create link '${name}' because existing path cannot be removed: ${obstacle.message}\n`;
    return conclude(cmake, RESULT, text);
  }
  const failure = link(cmake, original, name, SYMBOLIC ? 'symbolic' : 'hard');
  if (failure === undefined || !COPY_ON_ERROR) return conclude(cmake, RESULT, failure);
  const copyError = attempt(() => copyInsteadOfLink(cmake, original, to));
  conclude(cmake, RESULT, copyError ? `Copy failed: ${copyError.message}` : undefined);
}

function changeMode(cmake: Interpreter, path: string, permissions: readonly string[] | undefined): void {
  if (!permissions) return;
  const [invalid] = invalidPermissions(permissions);
  if (invalid !== undefined) throw new CommandError(`${invalid} is an invalid permission specifier`, true);
  if (attempt(() => cmake.host.setPermissions(path, modeOf(permissions)))) {
    throw new CommandError(`Failed to set permissions for ${path}`, true);
  }
}

function chmod(cmake: Interpreter, args: readonly string[]): void {
  const { host } = cmake;
  const options = parseOptions(args.slice(1), {
    PERMISSIONS: 'items',
    FILE_PERMISSIONS: 'items',
    DIRECTORY_PERMISSIONS: 'items',
  });
  const { values } = options;
  const given = Object.keys(values).length;
  if (given === 0) throw new CommandError('No permissions given', true);
  if (given === 3) {
    throw new CommandError(
      'Remove either PERMISSIONS or FILE_PERMISSIONS or DIRECTORY_PERMISSIONS from the invocation',
      true,
    );
  }
  requireValues(options, true);
  for (const name of options.unknown) {
    const top = inWorkingDirectory(cmake, name || '.');
    const below =
      args[0] === 'CHMOD_RECURSE' ? glob(cmake, `${top}/*`, { recursive: true, listDirectories: true }) : [];
    for (const path of [...below.reverse(), top]) {
      const kind = host.kindOf(path);
      if (!kind) throw new CommandError(`does not exist:\n  ${path === top ? name : path}`, true);
      changeMode(
        cmake,
        path,
        values[kind === 'directory' ? 'DIRECTORY_PERMISSIONS' : 'FILE_PERMISSIONS'] ?? values.PERMISSIONS,
      );
    }
  }
}

const CHMOD_FORM = `<path>... [PERMISSIONS ${PERMISSIONS}] [FILE_PERMISSIONS ${PERMISSIONS}] [DIRECTORY_PERMISSIONS ${PERMISSIONS}]`;

export const moveSubcommands: Subcommands = {
  RENAME: { forms: ['<oldname:file> <newname> [RESULT <result:write>] [NO_REPLACE]'], run: rename },
  COPY_FILE: {
    forms: ['<oldname:file> <newname:output> [RESULT <result:write>] [ONLY_IF_DIFFERENT] [INPUT_MAY_BE_RECENT]'],
    run: copyFile,
  },
  CREATE_LINK: { forms: ['<original> <linkname> [RESULT <result:write>] [COPY_ON_ERROR] [SYMBOLIC]'], run: createLink },
  CHMOD: { forms: [CHMOD_FORM], run: chmod },
  CHMOD_RECURSE: { forms: [CHMOD_FORM], run: chmod },
};

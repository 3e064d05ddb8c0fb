/** `add_subdirectory()`. */
import { afterUnreadCode, type Commands } from '../../interpreter/command';
import { CommandError, PlainError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { projectPath } from '../../interpreter/path-spelling';
import { isInside, isSamePath, joinPath, relativePath } from '../../interpreter/paths';
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { inSubdirectory, runDirectory } from '../../interpreter/run-file';
import { Table } from '../../interpreter/tables';
import { DebugOutput } from '../../project/debug-output';
import { enterDirectory, finishDirectory } from '../../project/model';

/** The source folder that each binary folder is used for. */
class BinaryDirectories extends Table {}

function defaultBinary(cmake: Interpreter, source: string): string {
  const { directory } = cmake;
  const isBelow =
    isInside(source, directory.source) && !(isSamePath(source, directory.source) && cmake.isAtLeast('4.0'));
  if (isBelow) return projectPath(cmake, relativePath(directory.source, source), directory.binary);
  throw new CommandError(
    `not given a binary directory but the given source directory "${source}" is not a subdirectory of ` +
      `"${directory.source}".  When specifying an out-of-tree source a binary directory must be explicitly specified.`,
  );
}

function claimBinary(cmake: Interpreter, source: string, binary: string): void {
  const used = cmake.state(BinaryDirectories);
  if (binary === cmake.topDirectory.binary || used.has(binary)) {
    throw new PlainError(
      `The binary directory\n  ${binary}\nis already used to build a source directory.  ` +
        `It cannot be used to build source directory\n  ${source}\nSpecify a unique binary directory name.`,
    );
  }
  used.put(binary, source);
}

function reportNoListFile(cmake: Interpreter, source: string): void {
  const text = `The source directory\n  ${source}\ndoes not contain a CMakeLists.txt file.`;
  const policy = cmake.policies.get(14);
  if (policy === Policy.New) throw new PlainError(text);
  if (policy === Policy.Old) return;
  const detail =
    'CMake does not support this case but it used to work accidentally and is being allowed for compatibility.';
  cmake.report('dev-warning', `${text}\n${detail}\n${policyWarning(14)}`);
}

export function refuseWhileDeferred({ directory }: Interpreter): void {
  if (directory.deferred.isRunning.value)
    throw new PlainError('Subdirectories may not be created during deferred execution.');
}

/** Configures a subdirectory. Both folders are collapsed, and each of `properties` is set to TRUE on it. */
export function addSubdirectory(
  cmake: Interpreter,
  source: string,
  binary: string,
  properties: readonly string[],
): void {
  refuseWhileDeferred(cmake);
  claimBinary(cmake, source, binary);
  cmake.host.makeDirectory(joinPath(binary, 'CMakeFiles'));
  if (cmake.host.kindOf(joinPath(source, 'CMakeLists.txt')) === undefined) return reportNoListFile(cmake, source);
  cmake.state(DebugOutput).announce('Entering', source);
  inSubdirectory(cmake, source, binary, (directory) => {
    enterDirectory(cmake, directory);
    for (const property of properties) directory.properties.put(property, 'TRUE');
    runDirectory(cmake);
    finishDirectory(cmake);
  });
  cmake.state(DebugOutput).announce('Returning to', cmake.directory.source);
}

function run(cmake: Interpreter, args: string[]): void {
  if (args.length === 0) throw wrongArgumentCount();
  const properties: string[] = [];
  let givenBinary = '';
  for (const argument of args.slice(1)) {
    if (argument === 'EXCLUDE_FROM_ALL' || argument === 'SYSTEM') properties.push(argument);
    else if (givenBinary === '') givenBinary = argument;
    else throw wrongArgumentCount();
  }
  const source = projectPath(cmake, args[0], cmake.directory.source);
  if (cmake.host.kindOf(source) !== 'directory') {
    throw new CommandError(`given source "${args[0]}" which is not an existing directory.`);
  }
  const binary = givenBinary ? projectPath(cmake, givenBinary, cmake.directory.binary) : defaultBinary(cmake, source);
  addSubdirectory(cmake, source, binary, properties);
}

export const subdirectoryCommands: Commands = {
  add_subdirectory: {
    signature: ['<source_dir:subdirectory> [<binary_dir>] [EXCLUDE_FROM_ALL] [SYSTEM]'],
    effects: ['subdirectory', 'project', 'files'],
    projectOnly: true,
    run,
    onUnknown: afterUnreadCode,
  },
};

/** Runs list files: included ones, a directory's, and evaluated code. */
import { structureOf } from '../syntax/blocks';
import { readMessages } from '../syntax/read-errors';
import type { Call } from './call';
import { Directory } from './directory';
import { Flow, type FrameKind, runStatements } from './frames';
import { HostError } from './host';
import type { Interpreter } from './interpreter';
import type { ListFile } from './list-file';
import type { MacroArguments } from './macro-arguments';
import { directoryOf, joinPath } from './paths';

/** Undefined if the file cannot be read. */
export function loadListFile(cmake: Interpreter, path: string): ListFile | undefined {
  try {
    return cmake.listFiles.load(path, cmake.host.readFile(path), cmake.identity);
  } catch (error) {
    if (error instanceof HostError) return undefined;
    throw error;
  }
}

/** Reports what CMake says on reading the file, and returns whether it would run it. */
function accepts(cmake: Interpreter, file: ListFile): boolean {
  // Analysis shows syntax errors from the tree, and runs what it can.
  if (cmake.analyst) return true;
  const { path, tree } = file;
  const callers = cmake.backtrace().slice(1);
  for (const { severity, line, text } of readMessages(tree)) {
    const backtrace = [{ path, line: line || undefined }, ...callers];
    cmake.emit({ type: 'problem', kind: severity === 'error' ? 'error' : 'dev-warning', text, backtrace });
    if (severity === 'error') return false;
  }
  const node = structureOf(tree).rejectedAt;
  if (!node) return true;
  const backtrace = [{ path, line: node.line, node }, ...callers];
  cmake.emit({ type: 'problem', kind: 'error', text: 'Flow control statements are not properly nested.', backtrace });
  cmake.fail(true);
  return false;
}

/** Runs a file's commands in the current scope. False if it has a syntax error. */
export function runListFile(cmake: Interpreter, file: ListFile, kind: FrameKind = 'file'): boolean {
  cmake.enter(kind, file.path, undefined);
  try {
    if (!accepts(cmake, file)) return false;
    const region = cmake.analyst?.openRegion() ?? 0;
    runStatements(cmake, file.statements);
    cmake.analyst?.closeRegion(region, Flow.Return);
    if (cmake.flow !== Flow.Stop) cmake.flow = Flow.Next;
    return true;
  } finally {
    cmake.leave();
  }
}

export function setCurrentListFile(cmake: Interpreter, path: string | undefined): void {
  cmake.set('CMAKE_CURRENT_LIST_FILE', path);
  cmake.set('CMAKE_CURRENT_LIST_DIR', path && directoryOf(path));
}

/** Runs a file as `include()` does. False if it cannot be read or has a syntax error. */
export function includeFile(cmake: Interpreter, path: string, { policyScope = true } = {}): boolean {
  const file = loadListFile(cmake, path);
  if (!file) return false;
  const current = cmake.getRaw('CMAKE_CURRENT_LIST_FILE');
  const parent = cmake.getRaw('CMAKE_PARENT_LIST_FILE');
  const policies = policyScope ? cmake.policies.push(false) : cmake.policies.push(true);
  cmake.set('CMAKE_PARENT_LIST_FILE', current);
  setCurrentListFile(cmake, path);
  try {
    return runListFile(cmake, file);
  } finally {
    cmake.policies.top = policies;
    cmake.set('CMAKE_PARENT_LIST_FILE', parent);
    setCurrentListFile(cmake, current);
  }
}

/** Runs the current directory's CMakeLists.txt. */
export function runDirectory(cmake: Interpreter): void {
  const path = joinPath(cmake.directory.source, 'CMakeLists.txt');
  const file = loadListFile(cmake, path);
  setCurrentListFile(cmake, path);
  cmake.set('CMAKE_PARENT_LIST_FILE', cmake.policies.isNew(198) ? undefined : path);
  if (!file || !runListFile(cmake, file, 'directory')) cmake.hadError = true;
}

/** Runs a command on behalf of the current one. */
export function runDerived(cmake: Interpreter, call: Call, macro: MacroArguments | undefined): void {
  cmake.enter('call', cmake.frame.name, macro);
  try {
    call.run(cmake);
  } finally {
    cmake.leave();
  }
}

/** Calls a command by name, with arguments that are expanded already. */
export function callCommand(cmake: Interpreter, name: string, args: readonly string[]): void {
  const written = args.map((text) => ({ text, delimiter: 'bracket' as const }));
  runDerived(cmake, cmake.call!.derive(name, written), undefined);
}

/** Runs `body` in a new subdirectory, with its own scope and policies. */
export function inSubdirectory(
  cmake: Interpreter,
  source: string,
  binary: string,
  body: (directory: Directory) => void,
): void {
  const { variables, loopDepth, directory: parent } = cmake;
  variables.beforeChange ??= (scope, id, before) => {
    const owner = cmake.directory.scope === scope ? cmake.directory : cmake.directory.parent!;
    owner.noteChange(id, before);
  };
  const directory = new Directory(cmake, source, binary, parent, variables.enter('directory', source));
  const policies = cmake.policies.push(false);
  cmake.directory = directory;
  cmake.loopDepth = 0;
  try {
    cmake.set('CMAKE_CURRENT_SOURCE_DIR', source);
    cmake.set('CMAKE_CURRENT_BINARY_DIR', binary);
    body(directory);
  } finally {
    directory.finish();
    variables.leave();
    cmake.directory = parent;
    cmake.loopDepth = loopDepth;
    cmake.policies.top = policies;
  }
}

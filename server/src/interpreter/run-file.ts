/** Runs list files: included ones, a directory's, and evaluated code. */
import { structureOf } from '../syntax/blocks';
import { MISSING_CLOSE, NOT_SEPARATED, NOT_UTF8 } from '../syntax/grammar';
import { readMessages } from '../syntax/read-errors';
import type { Call } from './call';
import { Directory } from './directory';
import { type BacktraceEntry, Endings, Flow, type FrameKind, runStatements, type Statement } from './frames';
import { HostError } from './host';
import { IncludeLog } from './include-log';
import type { Interpreter } from './interpreter';
import type { ListFile } from './list-file';
import type { MacroArguments } from './macro-arguments';
import { WrittenPaths } from './path-spelling';
import { directoryOf, joinPath } from './paths';
import { Policy } from './policies';
import { policyWarning } from './policy-warning';

/** Undefined if the file cannot be read. A run's messages show its path as written; analysis uses its identity. */
export function loadListFile(cmake: Interpreter, written: string): ListFile | undefined {
  const path = cmake.analyst ? cmake.state(WrittenPaths).note(written) : written;
  try {
    return cmake.loadFile(path);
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
  const callers = (): BacktraceEntry[] => cmake.backtrace().slice(1);
  for (const { severity, line, text } of readMessages(tree)) {
    const backtrace = [{ path, line: line || undefined }, ...callers()];
    cmake.emit({ type: 'problem', kind: severity === 'error' ? 'error' : 'dev-warning', text, backtrace });
    if (severity !== 'error') continue;
    // After these three the includer adds an error of its own. The others stop everything.
    if (text !== MISSING_CLOSE && text !== NOT_UTF8 && !text.endsWith(NOT_SEPARATED)) cmake.fail(true);
    return false;
  }
  const node = structureOf(tree).rejectedAt;
  if (!node) return true;
  const backtrace = [{ path, line: node.line, node }, ...callers()];
  cmake.emit({ type: 'problem', kind: 'error', text: 'Flow control statements are not properly nested.', backtrace });
  cmake.fail(true);
  return false;
}

export interface FileOptions {
  /** The policies that the file sets stay inside it. */
  readonly policyScope?: boolean;
  /** The same for its diagnostic actions. The default is that they stay inside. */
  readonly diagnosticScope?: boolean;
  /** Runs before the file's first command. */
  readonly prologue?: Statement;
  /** Runs after its last, while its policies are still in force. */
  readonly epilogue?: () => void;
}

function statementsOf(
  { analyst, compiler }: Interpreter,
  file: ListFile,
  kind: FrameKind,
  prologue: Statement | undefined,
): readonly Statement[] {
  const runsOnce = kind === 'directory' && !analyst;
  const statements = runsOnce ? compiler.passingStatementsOf(file) : compiler.statementsOf(file);
  return prologue ? [prologue, ...statements] : statements;
}

/**
 * Runs a file's commands in the current scope. False if it has a syntax error. The stack has to hold 1000 levels of
 * this and of `includeFile`, so they keep few local variables.
 */
export function runListFile(
  cmake: Interpreter,
  file: ListFile,
  kind: FrameKind = 'file',
  options: FileOptions = {},
): boolean {
  const { policies } = cmake;
  const outer = options.policyScope ? policies.push(false, policies.top.states, 'own') : policies.push(true);
  const actions = options.diagnosticScope === false ? undefined : cmake.diagnostics?.enter();
  const region = cmake.analyst?.openRegion() ?? 0;
  cmake.enter(kind, file.path, undefined);
  try {
    if (!accepts(cmake, file)) return false;
    runStatements(cmake, statementsOf(cmake, file, kind, options.prologue), Endings.File);
    cmake.analyst?.closeRegion(region, Flow.Return);
    if (cmake.flow === Flow.Stop) return true;
    cmake.flow = Flow.Next;
    options.epilogue?.();
    cmake.call = undefined;
    cmake.checkPolicyStack();
    if (actions !== undefined) cmake.checkDiagnosticStack();
    return true;
  } finally {
    cmake.leave();
    policies.leave(outer);
    if (actions !== undefined) cmake.diagnostics!.leaveScope(actions);
  }
}

export function setCurrentListFile(cmake: Interpreter, path: string | undefined): void {
  cmake.set('CMAKE_CURRENT_LIST_FILE', path);
  cmake.set('CMAKE_CURRENT_LIST_DIR', path && directoryOf(path));
}

type IncludeOptions = Pick<FileOptions, 'policyScope' | 'diagnosticScope'>;

/** Runs a file as `include()` does, by default in a policy scope of its own. False if it cannot be read or parsed. */
export function includeFile(cmake: Interpreter, path: string, options: IncludeOptions = {}): boolean {
  const file = loadListFile(cmake, path);
  if (!file) return false;
  cmake.state(IncludeLog).note(path);
  const { policies } = cmake;
  const current = cmake.getRaw('CMAKE_CURRENT_LIST_FILE');
  // Before 4.2, CMake did not put the variable back.
  const parent = cmake.isAtLeast('4.2') ? cmake.getRaw('CMAKE_PARENT_LIST_FILE') : current;
  const { states } = policies.top;
  cmake.set('CMAKE_PARENT_LIST_FILE', current);
  try {
    setCurrentListFile(cmake, path);
    const wasRead = runListFile(cmake, file, 'file', {
      policyScope: options.policyScope !== false && policies.isNew(11),
      diagnosticScope: options.diagnosticScope,
    });
    if (options.policyScope !== false && policies.top.states !== states) warnOfLeak(cmake, path);
    return wasRead;
  } finally {
    cmake.set('CMAKE_PARENT_LIST_FILE', parent);
    setCurrentListFile(cmake, current);
  }
}

function warnOfLeak(cmake: Interpreter, path: string): void {
  if (cmake.policies.get(11) !== Policy.Unset) return;
  const text =
    `${policyWarning(11)}\nThe included script\n  ${path}\naffects policy settings.  CMake is implying the ` +
    'NO_POLICY_SCOPE option for compatibility, so the effects are applied to the including context.';
  cmake.report('dev-warning', text, [{ path }, ...cmake.backtrace()]);
}

/** Gives CMAKE_PARENT_LIST_FILE the value that CMP0198 wants, if a directory's own file is running. */
export function updateParentListFile(cmake: Interpreter, path: string): void {
  const policy = cmake.policies.get(198);
  const isNew =
    policy === Policy.Unset ? cmake.getRaw('CMAKE_POLICY_DEFAULT_CMP0198') === 'NEW' : policy === Policy.New;
  cmake.set('CMAKE_PARENT_LIST_FILE', isNew ? undefined : path);
}

/** Runs the current directory's CMakeLists.txt, and then the calls that were deferred to its end. */
export function runDirectory(cmake: Interpreter, prologueOf?: (file: ListFile) => Statement | undefined): void {
  const { source, deferred } = cmake.directory;
  const path = joinPath(source, 'CMakeLists.txt');
  const file = loadListFile(cmake, path);
  if (!file) return cmake.report('error', `The file\n  ${path}\ncannot be read.`);
  setCurrentListFile(cmake, path);
  updateParentListFile(cmake, path);
  deferred.isOpen.during(true, () =>
    runListFile(cmake, file, 'directory', { prologue: prologueOf?.(file), epilogue: () => deferred.runAll() }),
  );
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

/** Runs `body` in a new subdirectory, with its own scope and policies. */
export function inSubdirectory(
  cmake: Interpreter,
  source: string,
  binary: string,
  body: (directory: Directory) => void,
): void {
  const { variables, loopDepth, directory: parent } = cmake;
  const scope = variables.enter('directory', source);
  const directory = cmake.log.make(() => new Directory(cmake, source, binary, parent, scope));
  const policies = cmake.policies.push(false);
  cmake.directory = directory;
  cmake.loopDepth = 0;
  try {
    cmake.set('CMAKE_CURRENT_SOURCE_DIR', source);
    cmake.set('CMAKE_CURRENT_BINARY_DIR', binary);
    body(directory);
  } finally {
    // After a stack overflow even this may throw.
    try {
      directory.finish();
    } finally {
      cmake.directory = parent;
      cmake.loopDepth = loopDepth;
      cmake.policies.leave(policies);
      variables.leave();
    }
  }
}

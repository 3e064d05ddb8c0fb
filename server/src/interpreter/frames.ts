/** The call stack, and how control leaves a statement. */
import type { CommandNode } from '../syntax/tree';
import type { Scope } from './bindings';
import type { Call } from './call';
import type { Interpreter } from './interpreter';
import type { MacroArguments } from './macro-arguments';

export enum Flow {
  Next = 0,
  /** The command reported an error. That ends a function or macro whose own statement it is, and nothing else. */
  Failed = 1,
  Break = 2,
  Continue = 3,
  Return = 4,
  /** Nothing more runs. */
  Stop = 5,
}

export interface Statement {
  run(cmake: Interpreter): void;
}

const ALWAYS = (1 << Flow.Return) | (1 << Flow.Stop);

/** The flows that end each kind of body, as bits. CMake drops the others, and goes on with the next statement. */
export const Endings = {
  Clause: ALWAYS | (1 << Flow.Break) | (1 << Flow.Continue),
  File: ALWAYS,
  Function: ALWAYS | (1 << Flow.Failed),
  // `continue()` does not get out of a macro, though `break()` does.
  Macro: ALWAYS | (1 << Flow.Failed) | (1 << Flow.Break),
};

/** Runs statements until one of them sets `cmake.flow`. */
export function runStatements(cmake: Interpreter, statements: readonly Statement[], endings = Endings.Clause): void {
  for (let index = 0; index < statements.length; index++) {
    statements[index].run(cmake);
    if (cmake.flow === Flow.Next) continue;
    if ((endings & (1 << cmake.flow)) !== 0) return;
    cmake.flow = Flow.Next;
  }
}

/** A `call` is a command that another one runs: through `cmake_language()`, or as a variable's watcher. */
export type FrameKind = 'directory' | 'file' | 'function' | 'macro' | 'call';

export class Frame {
  /** How many commands are running below it. */
  readonly depth: number;

  constructor(
    readonly kind: FrameKind,
    /** The list file's path, or the name of the function or macro. */
    readonly name: string,
    readonly caller: Frame | undefined,
    /** The command in the caller that entered it. */
    readonly site: Call | undefined,
    /** The macro arguments that are substituted into its commands. */
    readonly macro: MacroArguments | undefined,
    /** The scope that was innermost at its start. */
    readonly scope: Scope,
    /** CMAKE_MAXIMUM_RECURSION_DEPTH, as it was at its start. */
    readonly depthLimit: number,
  ) {
    this.depth = caller === undefined ? 0 : caller.depth + (site === undefined ? 0 : 1);
  }
}

export interface BacktraceEntry {
  readonly path: string;
  /** Undefined where CMake names only the file. */
  readonly line?: number;
  readonly node?: CommandNode;
  /** It stands for the end of a directory, where deferred calls run. */
  readonly isDeferred?: boolean;
}

/** Most recent first. As in CMake, it ends at the current directory's list file. */
export function backtraceOf(call: Call | undefined, frame: Frame): BacktraceEntry[] {
  const entries: BacktraceEntry[] = [];
  const add = ({ file, node, line, deferral }: Call, within: Frame): void => {
    entries.push({ path: file.path, line, node });
    if (deferral) entries.push({ path: within.name, isDeferred: true });
  };
  if (call) add(call, frame);
  else if (frame.kind === 'directory' || frame.kind === 'file') entries.push({ path: frame.name });
  for (let at = frame; at.caller && at.kind !== 'directory'; at = at.caller) if (at.site) add(at.site, at.caller);
  return entries;
}

/** The files that the current directory has open, outermost first. A function or macro counts as its file. */
export function listFileStack({ frame, call, mode }: Interpreter): string[] {
  const paths: string[] = [];
  for (; frame.kind !== 'directory'; call = frame.site, frame = frame.caller!) {
    if (frame.kind !== 'call') paths.unshift(call?.file.path ?? frame.name);
  }
  // A script runs inside a directory that has no file.
  return [...(mode === 'script' ? [''] : []), frame.name, ...paths];
}

/** The line that CMake gives a variable watcher's call: the largest 64-bit integer, which a number cannot hold. */
export const NO_LINE = 2 ** 63;

export function lineText(line: number): string {
  return line === NO_LINE ? '9223372036854775807' : String(line);
}

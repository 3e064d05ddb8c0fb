/** The call stack, and how control leaves a statement. */
import type { CommandNode } from '../syntax/tree';
import type { Call } from './call';
import type { Interpreter } from './interpreter';
import type { MacroArguments } from './macro-arguments';

export const Flow = {
  Next: 0,
  /** The command reported an error. That ends a function or macro whose own statement it is, and nothing else. */
  Failed: 1,
  Break: 2,
  Continue: 3,
  Return: 4,
  /** Nothing more runs. */
  Stop: 5,
} as const;
export type Flow = (typeof Flow)[keyof typeof Flow];

export interface Statement {
  run(cmake: Interpreter): void;
}

/** Runs statements until one of them sets `cmake.flow`. */
export function runStatements(cmake: Interpreter, statements: readonly Statement[], endsOnFailure = false): void {
  for (let index = 0; index < statements.length; index++) {
    statements[index].run(cmake);
    if (cmake.flow === Flow.Next) continue;
    if (cmake.flow !== Flow.Failed || endsOnFailure) return;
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
  ) {
    this.depth = caller === undefined ? 0 : caller.depth + (site === undefined ? 0 : 1);
  }
}

export interface BacktraceEntry {
  readonly path: string;
  /** Undefined where CMake names only the file. */
  readonly line?: number;
  readonly node?: CommandNode;
}

/** Most recent first. As in CMake, it ends at the current directory's list file. */
export function backtraceOf(call: Call | undefined, frame: Frame): BacktraceEntry[] {
  const entryOf = ({ file, node }: Call): BacktraceEntry => ({ path: file.path, line: node.line, node });
  const entries = [call ? entryOf(call) : { path: frame.name }];
  for (let at: Frame | undefined = frame; at && at.kind !== 'directory'; at = at.caller) {
    if (at.site) entries.push(entryOf(at.site));
  }
  return entries;
}

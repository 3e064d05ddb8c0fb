/** The call stack of a moment. Unlike CMake's backtrace, it goes on through the parent directories. */
import { fromBytes } from '../../interpreter/bytes';
import { type Frame, NO_LINE } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import { fileNameOf, isInside, joinPath, relativePath } from '../../interpreter/paths';
import type { Context, Moment } from './history';

export interface StackEntry extends Context {
  readonly name: string;
  /** In bytes. */
  readonly path: string;
  readonly line: number;
}

/** Whether a file is one of CMake's own modules, or one that they wrote to describe the toolchain. */
export function isStandardFile({ installation, topDirectory }: Interpreter, path: string): boolean {
  return isInside(path, installation.root) || isInside(path, joinPath(topDirectory.binary, 'CMakeFiles'));
}

/** A path as messages show it, in Unicode. */
export function shortPath({ topDirectory: { source } }: Interpreter, path: string): string {
  return fromBytes(isInside(path, source) && path !== source ? relativePath(source, path) : fileNameOf(path));
}

function nameOf(cmake: Interpreter, { kind, name, site }: Frame): string {
  if (kind === 'function') return `${fromBytes(name)}()`;
  if (kind === 'macro') return `macro ${fromBytes(name)}()`;
  return kind === 'call' ? `called by ${site?.node.name ?? 'CMake'}()` : shortPath(cmake, name);
}

/** Most recent first. Empty if no file was running. */
export function stackOf(moment: Moment): StackEntry[] {
  const { cmake, problem, kind } = moment;
  let { call, frame, scope, directory } = moment;
  const backtrace = problem?.backtrace ?? [];
  // An error that is found after the last file has ended names the command that it is about.
  if (frame.caller === undefined) {
    return backtrace.map(({ path, line = 1 }) => ({ ...moment, name: shortPath(cmake, path), path, line }));
  }
  const entries: StackEntry[] = [];
  for (; frame.caller !== undefined; call = frame.site, frame = frame.caller) {
    const isTop = frame === moment.frame;
    const path = call?.file.path ?? frame.name;
    // The call of a variable watcher has no line. A syntax error has a line, but no call.
    const line = call?.node.line ?? (isTop && backtrace[0]?.path === path ? backtrace[0].line : undefined) ?? 1;
    const name = nameOf(cmake, frame) + (kind === 'end' ? ' (ended)' : '');
    if (line !== NO_LINE && (call || isTop)) entries.push({ cmake, call, frame, scope, directory, name, path, line });
    const ownsScope = frame.kind === 'function' || frame.kind === 'directory';
    scope = (ownsScope && frame.scope.parent) || frame.scope;
    if (frame.kind === 'directory') directory = directory.parent ?? directory;
  }
  return entries;
}

/** `file(LOCK)`. */
import { PlainError } from '../../interpreter/errors';
import type { Frame } from '../../interpreter/frames';
import { attempt, HostError } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, directoryOf } from '../../interpreter/paths';
import { Registry } from '../../interpreter/tables';
import { wholeInteger } from '../data/integers';
import type { Subcommands } from '../data/subcommands';

const GUARDS = ['FUNCTION', 'FILE', 'PROCESS'];

interface Lock {
  /** It ends with this frame, or else with the process. */
  readonly guard: Frame | undefined;
  release(): void;
}

class Locks extends Registry<Lock> {}

function innermost(cmake: Interpreter, test: (frame: Frame) => boolean): Frame | undefined {
  let frame: Frame | undefined = cmake.frame;
  while (frame && !test(frame)) frame = frame.caller;
  return frame;
}

/** Ending a frame costs nothing for locks: they are released here, before anyone else could ask for one. */
export function releaseEndedLocks(cmake: Interpreter): void {
  const locks = cmake.state(Locks);
  for (const path of cmake.analyst ? [] : locks.names()) {
    const { guard, release } = locks.get(path)!;
    if (!guard || innermost(cmake, (frame) => frame === guard)) continue;
    release();
    locks.put(path, undefined);
  }
}

interface Request {
  path: string;
  releases: boolean;
  guard: string;
  seconds: number;
  variable?: string;
}

function parseRequest(args: readonly string[]): Request {
  if (args.length < 2) throw new PlainError('sub-command LOCK requires at least two arguments.');
  const request: Request = { path: args[1], releases: false, guard: 'PROCESS', seconds: Infinity };
  for (let at = 2; at < args.length; at++) {
    const word = args[at];
    const value = (expected: string): string => {
      if (++at === args.length) throw new PlainError(expected);
      return args[at];
    };
    if (word === 'DIRECTORY') request.path = `${args[1]}/cmake.lock`;
    else if (word === 'RELEASE') request.releases = true;
    else if (word === 'RESULT_VARIABLE') request.variable = value('expected variable name after RESULT_VARIABLE');
    else if (word === 'GUARD') {
      const expected = 'expected FUNCTION, FILE or PROCESS after GUARD';
      request.guard = value(expected);
      if (!GUARDS.includes(request.guard)) throw new PlainError(`${expected}, but got:\n  "${request.guard}".`);
    } else if (word === 'TIMEOUT') {
      request.seconds = wholeInteger(value('expected timeout value after TIMEOUT')) ?? -1;
      if (request.seconds < 0) throw new PlainError(`TIMEOUT value "${args[at]}" is not an unsigned integer.`);
    } else {
      throw new PlainError(`expected DIRECTORY, RELEASE, GUARD, RESULT_VARIABLE or TIMEOUT\nbut got: "${word}".`);
    }
  }
  return request;
}

function createLockFile({ host }: Interpreter, path: string): void {
  const directory = directoryOf(path);
  if (attempt(() => host.makeDirectory(directory))) {
    throw new PlainError(`directory\n  "${directory}"\ncreation failed (check permissions).`, true);
  }
  if (host.isDirectory(path) || attempt(() => host.appendFile(path, '')))
    throw new PlainError(`file\n  "${path}"\ncreation failed (check permissions).`, true);
}

/** Returns what went wrong, or "0". */
function acquire(cmake: Interpreter, path: string, { guard: kind, seconds }: Request): string {
  const locks = cmake.state(Locks);
  const guard = innermost(cmake, (frame) =>
    kind === 'FUNCTION'
      ? frame.kind === 'function'
      : kind === 'FILE' && (frame.kind === 'file' || frame.kind === 'directory'),
  );
  const held = locks.get(path);
  if (held && (!held.guard || innermost(cmake, (frame) => frame === held.guard))) return 'File already locked';
  if (kind === 'FUNCTION' && !guard) return "'GUARD FUNCTION' not used in function definition";
  cmake.observer.flush?.();
  const { bundled, command } = cmake.installation;
  const release = attempt(() => cmake.host.lock(path, seconds, bundled ? undefined : command));
  if (release instanceof HostError) return release.message;
  if (!release) return 'Timeout reached';
  locks.put(path, { guard, release });
  return '0';
}

function lock(cmake: Interpreter, args: readonly string[]): void {
  const request = parseRequest(args);
  const path = collapsePath(request.path, cmake.directory.source);
  createLockFile(cmake, path);
  releaseEndedLocks(cmake);
  if (request.releases) {
    cmake.state(Locks).get(path)?.release();
    cmake.state(Locks).put(path, undefined);
  }
  const result = request.releases ? '0' : acquire(cmake, path, request);
  if (request.variable) cmake.set(request.variable, result);
  else if (result !== '0') throw new PlainError(`error locking file\n  "${path}"\n${result}.`, true);
}

export const lockSubcommands: Subcommands = {
  LOCK: {
    forms: [
      '<path> [DIRECTORY] [RELEASE] [GUARD {FUNCTION|FILE|PROCESS}] [RESULT_VARIABLE <variable:write>] [TIMEOUT <seconds>]',
    ],
    run: lock,
  },
};

/** The subcommands that analyse. Each starts again in a thread with the limits that analysis has in the editor. */
import path from 'node:path';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { WORKER_LIMITS } from '../../engine/limits';
import { UsageError } from '../../project/command-line/options';
import { printableLines } from '../printable';

const BAD_USAGE = 2;
const CRASHED = 3;

/** What the thread cannot see for itself. */
export interface Terminal {
  readonly hasColours: boolean;
}

export interface Outcome {
  readonly output: string;
  /** Sentences for standard error. */
  readonly notes?: readonly string[];
  readonly exitCode: number;
}

type Subcommand = (args: string[], terminal: Terminal) => Outcome;

export function check(args: string[]): Promise<number> {
  return start('check', args, async () => (await import('./check')).check);
}

export function diff(args: string[]): Promise<number> {
  return start('diff', args, async () => (await import('./diff')).diff);
}

export function format(args: string[]): Promise<number> {
  return start('format', args, async () => (await import('./format')).format);
}

export function explain(args: string[]): Promise<number> {
  return start('explain', args, async () => (await import('./explain')).explain);
}

export function targets(args: string[]): Promise<number> {
  return start('targets', args, async () => (await import('./targets')).targets);
}

export function compileCommands(args: string[]): Promise<number> {
  return start('compile-commands', args, async () => (await import('./targets')).compileCommands);
}

async function start(name: string, args: string[], load: () => Promise<Subcommand>): Promise<number> {
  if (isMainThread) return inThread(name, args);
  try {
    const { output, notes = [], exitCode } = (await load())(args, workerData as Terminal);
    process.stdout.write(output);
    for (const note of notes) process.stderr.write(`cmake-lens ${name}: ${printableLines(note)}\n`);
    return exitCode;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    process.stderr.write(`cmake-lens ${name}: ${printableLines(error.text)}\nSee "cmake-lens ${name} --help".\n`);
    return BAD_USAGE;
  }
}

function inThread(name: string, args: string[]): Promise<number> {
  const { stdout, stderr } = process;
  const terminal: Terminal = { hasColours: stdout.isTTY === true && stdout.hasColors() };
  const worker = new Worker(path.join(__dirname, 'cmake-lens.js'), {
    argv: [name, ...args],
    workerData: terminal,
    resourceLimits: WORKER_LIMITS,
    stdout: true,
  });
  // A reader such as `head` may leave early, and the exit code still counts.
  stdout.on('error', () => undefined);
  worker.stdout.on('data', (chunk: Buffer) => stdout.write(chunk));
  return new Promise((resolve) => {
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const reason = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'ran out of memory' : `crashed: ${error.stack}`;
      stderr.write(`cmake-lens ${name}: analysis ${printableLines(reason)}\n`);
      resolve(CRASHED);
    });
    worker.on('exit', resolve);
  });
}

/** Starts the process of a run, and reads what it prints. */
import { spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { type Entry, ENTRY_DESCRIPTOR, type Job } from './job';
import { killTree } from './kill-tree';

export interface RunProcess {
  /** The exit code, once all that it printed has been passed on. Null if it was killed or could not start. */
  readonly ended: Promise<number | null>;
  /** For a program that listens for more than its job. */
  send(message: object): void;
  stop(): void;
}

function readLines(stream: Readable, onLine: (line: string) => void): void {
  let unfinished = '';
  stream.setEncoding('utf8').on('data', (chunk: string) => {
    const lines = (unfinished + chunk).split('\n');
    unfinished = lines.pop()!;
    lines.forEach(onLine);
    // A stream that never runs dry would be read many times over before the server's next request.
    stream.pause();
    setImmediate(() => stream.resume());
  });
}

function surroundingsOf({ workingDirectory: cwd, cmakePath }: Job): { cwd: string; env: NodeJS.ProcessEnv } {
  return { cwd, env: { ...process.env, PWD: cwd, ...(cmakePath && { CMAKE_LENS_CMAKE: cmakePath }) } };
}

/** Waits for the whole run. The exit code is null if it was killed or could not start. */
export function runToEnd(bundles: string, job: Job): { exitCode: number | null; entries: Entry[] } {
  const { status, output, error } = spawnSync(process.execPath, [path.join(bundles, 'run-process.js')], {
    ...surroundingsOf(job),
    input: JSON.stringify(job),
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  });
  if (error) return { exitCode: null, entries: [{ text: `${error.message}\n` }] };
  // A run that was killed may have left its last line unfinished.
  const lines = output[ENTRY_DESCRIPTOR]!.split('\n').slice(0, -1);
  return { exitCode: status, entries: [...lines.map((line) => JSON.parse(line) as Entry), { text: output[2]! }] };
}

/** `bundles` is the folder of the built product, and `program` is a file in it. */
export function startProcess(
  bundles: string,
  job: Job,
  onEntry: (entry: Entry) => void,
  program = 'run-process.js',
): RunProcess {
  const child = spawn(process.execPath, [path.join(bundles, program)], {
    ...surroundingsOf(job),
    stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'ipc'],
    // For a process group of its own. On Windows it would outlive the server instead.
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  const ended = new Promise<number | null>((resolve) => {
    child.on('close', resolve).on('error', ({ message }) => {
      onEntry({ text: `The run could not start in ${job.workingDirectory}: ${message}\n` });
      resolve(null);
    });
  });
  const { pid } = child;
  if (pid === undefined) return { ended, send: () => undefined, stop: () => undefined };
  readLines(child.stdio[ENTRY_DESCRIPTOR] as Readable, (line) => onEntry(JSON.parse(line) as Entry));
  for (const stream of [child.stdout!, child.stderr!]) {
    stream.setEncoding('utf8').on('data', (text: string) => onEntry({ text }));
  }
  // Sending fails only if the process has ended, which `ended` reports.
  const send = (message: object): void => void child.send(message, () => undefined);
  send(job);
  return {
    ended,
    send,
    stop() {
      if (child.exitCode !== null || child.signalCode !== null || killTree(pid)) return;
      child.kill('SIGKILL');
      onEntry({ text: 'The run was stopped, but programs that it started may still be running.\n' });
      // Those programs may hold the pipes open, and the run would not end until they do.
      for (const stream of child.stdio) stream?.destroy();
    },
  };
}

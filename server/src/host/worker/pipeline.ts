/** Runs a pipeline, and passes on its output as it comes. */
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer, Socket } from 'node:net';
import { tmpdir } from 'node:os';
import type { Readable } from 'node:stream';
import type { Exit, Stream } from '../../interpreter/host';
import { exitOf, startFailure } from '../exits';
import type { Job } from './protocol';

interface Pipe {
  readonly read: number;
  readonly write: number;
}

/**
 * Node connects children by sockets, one each. Real pipes can be shared, which keeps output in order, and they give
 * SIGPIPE and `/dev/stderr` their usual meaning. Undefined where there are no named pipes to make them from.
 */
function makePipes(count: number): Pipe[] | undefined {
  if (process.platform === 'win32') return undefined;
  const folder = fs.mkdtempSync(`${tmpdir()}/cmake-lens-`);
  try {
    const names = Array.from({ length: count }, (_, index) => `${folder}/${index}`);
    if (spawnSync('mkfifo', names, { stdio: 'ignore' }).status !== 0) return undefined;
    return names.map((name) => {
      // Opening one end waits for the other, unless both are open already.
      const both = fs.openSync(name, 'r+');
      const pipe = { read: fs.openSync(name, 'r'), write: fs.openSync(name, 'w') };
      fs.closeSync(both);
      return pipe;
    });
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** Windows' own kind of named pipe, for output and errors that must stay in order. */
async function makeWindowsPipe(): Promise<{ reader: Readable; write: number }> {
  const name = `\\\\.\\pipe\\cmake-lens-${randomUUID()}`;
  const server = createServer().listen(name);
  try {
    await once(server, 'listening');
    const write = fs.openSync(name, fs.constants.O_RDWR);
    const [reader] = (await once(server, 'connection')) as [Socket];
    return { reader, write };
  } finally {
    server.close();
  }
}

export const runPipeline: Job<'pipeline'> = async ({ launches, cwd, milliseconds, merged, ...files }, emit) => {
  const pipes = makePipes(launches.length + 1);
  const [outputPipe, errorPipe, ...joints] = pipes ?? [];
  const shared = merged && process.platform === 'win32' ? await makeWindowsPipe() : undefined;
  const output = files.output ?? (outputPipe ?? shared)?.write ?? 'pipe';
  const error = merged ? output : (files.error ?? errorPipe?.write ?? 'pipe');
  const children: ChildProcess[] = [];
  const exits: Array<Promise<Exit>> = [];
  let failure: string | undefined;

  launches.forEach(({ program, args, env }, index) => {
    const from = index === 0 ? files.input : (joints[index - 1]?.read ?? children[index - 1]?.stdout ?? 'ignore');
    const to = index === launches.length - 1 ? output : (joints[index]?.write ?? 'pipe');
    exits.push(
      new Promise<Exit>((resolve, reject) => {
        children[index] = spawn(program, args, { cwd, env, stdio: [from, to, error], windowsHide: true })
          .on('error', reject)
          .on('exit', (code, signal) => resolve(exitOf(code, signal)));
      }).catch((cause: NodeJS.ErrnoException) => {
        failure ??= startFailure(cause);
        return startFailure(cause);
      }),
    );
    if (!pipes) children[index - 1]?.stdout?.destroy();
  });
  for (const { write } of pipes ?? (shared ? [shared] : [])) fs.closeSync(write);
  for (const { read } of joints) fs.closeSync(read);

  const reader = ({ read }: Pipe): Readable => new Socket({ fd: read, readable: true, writable: false });
  const sources: Array<[Stream, Readable | null | undefined]> = [
    ['stdout', pipes ? reader(outputPipe) : (shared?.reader ?? children[launches.length - 1]?.stdout)],
    ...(pipes ? [reader(errorPipe)] : children.map((child) => child.stderr)).map(
      (source): [Stream, Readable | null] => [merged ? 'stdout' : 'stderr', source],
    ),
  ];
  const drained = sources.map(
    ([stream, source]) =>
      source &&
      new Promise((resolve) =>
        source.on('data', (chunk: Buffer) => emit(stream, chunk.toString('latin1'))).on('close', resolve),
      ),
  );

  let timedOut = false;
  const stop = (): void => {
    timedOut = true;
    children.forEach((child) => child.kill('SIGKILL'));
    for (const [, source] of sources) source?.destroy();
  };
  const timer = milliseconds === undefined ? undefined : setTimeout(stop, milliseconds);
  const [ended] = await Promise.all([Promise.all(exits), ...drained]);
  clearTimeout(timer);
  return { exits: ended, timedOut, failure };
};

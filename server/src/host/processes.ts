/** Starts programs. They stay in our process group, so that whoever stops a run stops them too. */
import { closeSync, openSync } from 'node:fs';
import { fromBytes } from '../interpreter/bytes';
import type { Pipeline, PipelineResult } from '../interpreter/host';
import { exitOf, startFailure } from './exits';
import { load, native, orHostError } from './system-calls';
import { runJob } from './worker/client';
import type { Launch, PipelineJob } from './worker/protocol';

/** What `CMAKE_COMMAND` names when no CMake is installed. */
const OWN_SCRIPT = /(?:^|[/\\])cmake-lens\.js$/;
/** Shell code may open `/dev/stderr`, which works on a pipe but not on the socket that Node would give it. */
const NEEDS_PIPES = /\/dev\/(?:std|fd)|\.(?:ba)?sh$/;
const NO_PROGRAM = `${process.execPath}.missing/missing`;
const LONGEST_TIMER = 2 ** 31 - 1;

export function launchOf(command: readonly string[], environment: ReadonlyMap<string, string>): Launch {
  const env = Object.fromEntries([...environment].map((entry) => entry.map(fromBytes)));
  // To a program, a null byte ends an argument.
  const [program, ...args] = command.map((word) => fromBytes(word.split('\0', 1)[0]));
  if (OWN_SCRIPT.test(program)) {
    const asNode = process.versions.electron ? { ELECTRON_RUN_AS_NODE: '1' } : {};
    return {
      program: process.execPath,
      args: [program, ...args],
      env: { ...env, ...asNode, CMAKE_LENS_CMAKE: 'none' },
    };
  }
  if (process.platform === 'win32' && /\.(?:bat|cmd)$/i.test(program)) {
    return { program: 'cmd', args: ['/c', 'call', program.replaceAll('/', '\\'), ...args], env };
  }
  // Node refuses an empty name outright, where the system finds no such file.
  return { program: program || NO_PROGRAM, args, env };
}

/** One program whose output nobody watches needs no worker. */
function runAlone(
  { launches, cwd, milliseconds, input, output, error }: PipelineJob,
  pipeline: Pipeline,
): PipelineResult {
  const [{ program, args, env }] = launches;
  const child = load.processes().spawnSync(program, args, {
    cwd,
    env,
    stdio: [input, output ?? 'pipe', error ?? 'pipe'],
    timeout: milliseconds,
    killSignal: 'SIGKILL',
    maxBuffer: Infinity,
    windowsHide: true,
  });
  for (const stream of ['stdout', 'stderr'] as const) {
    if (child[stream]?.length) pipeline.onOutput(stream, child[stream].toString('latin1'));
  }
  const timedOut = (child.error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT';
  const failure = child.error && !timedOut ? startFailure(child.error) : undefined;
  return { exits: [failure ?? exitOf(child.status, child.signal)], timedOut, failure };
}

export function runPipeline(pipeline: Pipeline): PipelineResult {
  const { commands, timeout, inputFile, outputFile, errorFile, merged = false, streamed } = pipeline;
  const opened: number[] = [];
  const open = (path: string | undefined, flags: string): number | undefined => {
    if (path === undefined) return undefined;
    opened.push(orHostError(() => openSync(native(path), flags)));
    return opened.at(-1);
  };
  try {
    const environment = pipeline.environment();
    // Beside a language server, standard input carries the protocol.
    const input = open(inputFile, 'r') ?? (load.threads().isMainThread ? 0 : 'ignore');
    const output = open(outputFile, 'w');
    const job: PipelineJob = {
      launches: commands.map((command) => launchOf(command, environment)),
      cwd: fromBytes(pipeline.workingDirectory),
      milliseconds: timeout === undefined ? undefined : Math.min(Math.ceil(timeout * 1000) || 1, LONGEST_TIMER),
      input,
      output,
      error: errorFile === outputFile ? output : open(errorFile, 'w'),
      merged,
    };
    const isPlain = commands.length === 1 && !commands[0].some((word) => NEEDS_PIPES.test(word));
    if (isPlain && !streamed && !merged) return runAlone(job, pipeline);
    return runJob('pipeline', job, pipeline.onOutput);
  } finally {
    opened.forEach((descriptor) => closeSync(descriptor));
  }
}

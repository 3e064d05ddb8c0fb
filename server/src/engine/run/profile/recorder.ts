/** `--profiling-output`: writes the start and end of each command in Google's Trace Event format, as CMake does. */
import { closeSync, openSync } from 'node:fs';
import { writeBytes } from '../../../host/descriptors';
import { fromBytes, toBytes } from '../../../interpreter/bytes';
import type { Call } from '../../../interpreter/call';
import { lineText } from '../../../interpreter/frames';
import type { ExecutionHook, StepKind } from '../../../interpreter/hooks';
import type { Host } from '../../../interpreter/host';
import { collapsePath } from '../../../interpreter/paths';
import type { Options } from '../../../project/command-line/options';
import { type Toolchain, ToolchainInUse } from '../../../project/toolchain';
import { Refusal } from '../refusal';
import type { Waiting } from './events';

const FLUSH_AT_BYTES = 1 << 16;

const microseconds = (): number => Math.round(performance.now() * 1000);

/** JSON has to be UTF-8, which a value in CMake need not be. */
const quote = (bytes: string): string =>
  JSON.stringify(/[\x80-\xff]/.test(bytes) ? toBytes(Buffer.from(bytes, 'latin1').toString('utf8')) : bytes);

export class ProfileRecorder implements ExecutionHook {
  private pending = '[';
  private separator = '';
  /** For each open step, whether its event is still open. */
  private readonly steps: boolean[] = [];
  /** The innermost step is a block whose body has not begun. CMake times only the head of a block. */
  private isInBlockHead = false;
  /** What open steps have waited for so far, by their depth. */
  private readonly waiting = new Map<number, Waiting>();
  private timedToolchain: Toolchain | undefined = undefined;
  private readonly restoreHost: () => void;

  constructor(
    private readonly descriptor: number,
    host: Host,
  ) {
    const { run, transfer } = host;
    host.run = (pipeline) => this.waitFor(pipeline.commands[0]?.[0], () => run.call(host, pipeline));
    host.transfer = (request) => this.waitFor(undefined, () => transfer.call(host, request));
    this.restoreHost = () => Object.assign(host, { run, transfer });
  }

  enter(call: Call, kind: StepKind): void {
    if (this.isInBlockHead) this.endEvent();
    const { lowerName } = call.node;
    const hasEvent = kind === 'command' || kind === 'block' || (kind === 'clause' && lowerName === 'if');
    if (lowerName === 'project' || lowerName === 'enable_language') this.timeCompilerDetection(call);
    if (hasEvent) this.write(`${describe(call)},"ph":"B"`);
    this.steps.push(hasEvent);
    this.isInBlockHead = kind === 'block';
  }

  decided(): void {
    this.endEvent();
  }

  leave(): void {
    this.endEvent();
    this.steps.pop();
  }

  abandon(): void {
    this.leave();
  }

  /** Records `work` as CMake's configure step. */
  configuring<Result>(work: () => Result): Result {
    const depth = this.steps.length;
    this.write('"cat":"project","name":"configure","ph":"B"');
    this.steps.push(true);
    try {
      return work();
    } finally {
      while (this.steps.length > depth) this.leave();
    }
  }

  close(): void {
    while (this.steps.length > 0) this.leave();
    this.restoreHost();
    writeBytes(this.descriptor, `${this.pending}]`);
    closeSync(this.descriptor);
  }

  private endEvent(): void {
    const { steps } = this;
    this.isInBlockHead = false;
    if (steps.at(-1) !== true) return;
    steps[steps.length - 1] = false;
    const waiting = this.waiting.get(steps.length);
    if (waiting) this.waiting.delete(steps.length);
    this.write(waiting ? `"args":${toBytes(JSON.stringify(waiting))},"ph":"E"` : '"ph":"E"');
  }

  private write(fields: string): void {
    if (this.pending.length >= FLUSH_AT_BYTES) {
      writeBytes(this.descriptor, this.pending);
      this.pending = '';
    }
    this.pending += `${this.separator}{${fields},"pid":${process.pid},"tid":0,"ts":${microseconds()}}`;
    this.separator = ',\n';
  }

  private waitFor<Result>(program: string | undefined, work: () => Result): Result {
    const started = microseconds();
    try {
      return work();
    } finally {
      const waiting = this.waiting.get(this.steps.length) ?? { waited: 0, program: program && fromBytes(program) };
      waiting.waited += microseconds() - started;
      this.waiting.set(this.steps.length, waiting);
    }
  }

  /** Compilers are detected by the toolchain, which does not start its programs through the host. */
  private timeCompilerDetection({ cmake }: Call): void {
    const inUse = cmake.state(ToolchainInUse);
    const toolchain = inUse.value;
    if (toolchain === undefined || toolchain === this.timedToolchain) return;
    this.timedToolchain = {
      probe: (request) => {
        const started = microseconds();
        try {
          return toolchain.probe(request);
        } finally {
          const waited = microseconds() - started;
          this.write(`"args":{"waited":${waited}},"cat":"toolchain","name":"detect compilers","ph":"i"`);
        }
      },
    };
    inUse.set(this.timedToolchain);
  }
}

function describe(call: Call): string {
  const { node, file, args, cmake } = call;
  const text = args.map((argument) => argument.pastedText(cmake)).reduce(joinArguments, '');
  const functionArgs = text === '' ? '' : `"functionArgs":${quote(text)},`;
  const location = quote(`${file.path}:${lineText(node.line)}`);
  return `"args":{${functionArgs}"location":${location}},"cat":"script","name":${quote(node.lowerName)}`;
}

/** CMake drops empty arguments at the start, and keeps the others. */
function joinArguments(before: string, argument: string): string {
  return before === '' ? argument : `${before} ${argument}`;
}

/** Throws `Refusal` if the options do not go together, or the file cannot be written. */
export function startProfile({ profilingFormat, profilingOutput }: Options, host: Host): ProfileRecorder {
  if (profilingOutput === undefined) throw new Refusal('--profiling-format specified but no --profiling-output!');
  if (profilingFormat !== 'google-trace') throw new Refusal('Invalid format specified for --profiling-format');
  const path = collapsePath(profilingOutput, host.workingDirectory);
  let descriptor: number;
  try {
    descriptor = openSync(Buffer.from(path, 'latin1'), 'w');
  } catch {
    throw new Refusal(`Could not start profiling: Unable to open: ${path}`);
  }
  return new ProfileRecorder(descriptor, host);
}

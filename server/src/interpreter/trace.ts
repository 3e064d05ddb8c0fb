/** `--trace` and `cmake_language(TRACE)`. */
import type { Call } from './call';
import { PlainError } from './errors';
import type { Argument } from './expansion';
import { type Frame, lineText } from './frames';
import type { ExecutionHook, StepKind } from './hooks';
import type { Interpreter } from './interpreter';
import { Recorded } from './recorded';

export interface TraceOptions {
  /** Whether the command line turns tracing on. */
  mode?: 'plain' | 'expand';
  json?: boolean;
  /** Only files whose paths end in one of these are traced. */
  sources?: string[];
  /** Takes the lines in place of stderr. */
  redirect?: (line: string) => void;
}

export const JSON_TRACE_HEADER = '{"version":{"major":1,"minor":2}}\n';

export class Tracer implements ExecutionHook {
  private readonly options: TraceOptions;
  /** Whether each open `cmake_language(TRACE ON)` expands. */
  private readonly requests: Recorded<readonly boolean[]>;

  constructor(private readonly cmake: Interpreter) {
    this.options = cmake.flags.trace ?? {};
    this.requests = new Recorded<readonly boolean[]>(cmake, []);
  }

  push(expand: boolean): void {
    this.requests.set([...this.requests.value, expand]);
    this.update();
  }

  /** False if there was no request to end. */
  pop(): boolean {
    const ended = this.requests.value.length > 0;
    this.requests.set(this.requests.value.slice(0, -1));
    this.update();
    return ended;
  }

  update(): void {
    if (this.cmake.analyst) return;
    this.cmake.setHook(this, this.options.mode !== undefined || this.requests.value.length > 0);
  }

  enter(call: Call, kind: StepKind): void {
    const isTraced = kind === 'command' ? call.command !== undefined : kind === 'clause' || kind === 'block';
    if (isTraced && !this.cmake.isTooDeep) this.trace(call);
  }

  closeBlock(end: Call): void {
    if (this.cmake.isAtLeast('4.0')) this.trace(end);
  }

  private trace(call: Call): void {
    const { cmake, options } = this;
    const { path } = call.file;
    if (options.sources && !options.sources.some((source) => path === source || path.endsWith(`/${source}`))) return;
    const expands = options.mode === 'expand' || this.requests.value.at(-1) === true;
    const args = call.args.map((argument) => this.show(argument, expands));
    const text = options.json ? this.asJson(call, args) : asText(call, args);
    if (options.redirect) options.redirect(text);
    else cmake.observer.message({ type: 'output', stream: 'stderr', text });
  }

  private show(argument: Argument, expands: boolean): string {
    const { cmake } = this;
    const text = argument.pastedText(cmake);
    if (!expands) return text;
    cmake.expandsForTrace = true;
    try {
      return argument.value(cmake);
    } catch (error) {
      if (!(error instanceof PlainError)) throw error;
      // CMake reports the fault here, and again when it runs the command.
      cmake.emit({ type: 'problem', kind: 'error', text: error.text, backtrace: cmake.backtrace() });
      return text;
    } finally {
      cmake.expandsForTrace = false;
    }
  }

  private asJson({ node, file, deferral }: Call, args: string[]): string {
    const { frame } = this.cmake;
    const entry = {
      args,
      cmd: node.name,
      defer: deferral?.id,
      file: file.path,
      frame: frame.depth - directoryFrame(frame).depth + 1,
      global_frame: frame.depth + 1,
      line: node.line,
      line_end: node.lineBreaks > 0 ? node.line + node.lineBreaks : undefined,
      time: (performance.timeOrigin + performance.now()) / 1000,
    };
    return `${JSON.stringify(entry).replace(/[\x80-\xff]+/g, escapeUnicode)}\n`;
  }
}

function directoryFrame(frame: Frame): Frame {
  while (frame.kind !== 'directory' && frame.caller) frame = frame.caller;
  return frame;
}

function escapeUnicode(bytes: string): string {
  const text = Buffer.from(bytes, 'latin1').toString('utf8');
  return text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function asText({ node, file, deferral }: Call, args: string[]): string {
  const deferred = deferral ? `:DEFERRED:${deferral.id}` : '';
  return `${file.path}(${lineText(node.line)})${deferred}:  ${node.name}(${args.map((argument) => `${argument} `).join('')})\n`;
}

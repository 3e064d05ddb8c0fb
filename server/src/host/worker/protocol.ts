/** What the interpreter's thread asks of the worker that waits for programs and connections in its place. */
import type { MessagePort } from 'node:worker_threads';
import type { PipelineResult, Stream, Transfer, TransferResult } from '../../interpreter/host';

/** A program, ready for Node's `spawn`. */
export interface Launch {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: Record<string, string>;
}

export interface PipelineJob {
  readonly launches: readonly Launch[];
  readonly cwd: string;
  readonly milliseconds: number | undefined;
  /** Numbers are open files. */
  readonly input: number | 'ignore';
  readonly output: number | undefined;
  readonly error: number | undefined;
  readonly merged: boolean;
}

export interface Jobs {
  pipeline: { input: PipelineJob; event: [stream: Stream, text: string]; result: PipelineResult };
  transfer: { input: Omit<Transfer, 'onProgress'>; event: [done: number, total: number]; result: TransferResult };
}

export type Job<Name extends keyof Jobs> = (
  input: Jobs[Name]['input'],
  emit: (...event: Jobs[Name]['event']) => void,
) => Promise<Jobs[Name]['result']>;

export type Reply = { readonly event: unknown[] } | { readonly result: unknown } | { readonly crash: string };

export interface Channel {
  readonly port: MessagePort;
  /** Holds how many replies were sent and not yet taken. */
  readonly waiting: Int32Array;
}

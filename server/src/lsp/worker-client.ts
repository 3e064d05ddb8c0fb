/** The server's side of the analysis worker. It replaces a worker that dies. */
import type { Worker } from 'node:worker_threads';
import {
  type CancellationToken,
  type Diagnostic,
  ErrorCodes,
  LSPErrorCodes,
  ResponseError,
} from 'vscode-languageserver';
import type { Change, FromWorker, Request } from './worker/messages';
import { startWorker } from './worker/start';

export interface WorkerEvents {
  diagnostics(diagnostics: Map<string, Diagnostic[]>): void;
  /** The name of the project or script that is being evaluated, or undefined once none is. */
  evaluating(name: string | undefined): void;
  log(message: string): void;
  crashed(reason: string): void;
  /** The changes that bring a new worker up to date. */
  state(): Change[];
}

export interface RequestOptions {
  readonly token?: CancellationToken;
  /** Answers from the document alone, if the worker is in a long evaluation or has died. */
  readonly fallback?: () => unknown;
  /** The request interrupts a long evaluation, so the worker gets a chance to answer it. */
  readonly isAboutOneLine?: boolean;
  /** Told, just before the request settles, how many of `changesSent` the worker had applied. */
  readonly noteChanges?: (applied: number) => void;
}

interface Pending extends RequestOptions {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class WorkerClient {
  /** After one has died there is none until the next change, since another would die on the same state. */
  private worker: Worker | undefined = undefined;
  private changes = 0;
  private readonly pending = new Map<number, Pending>();
  private nextId = 1;
  private busy = false;

  constructor(
    private readonly bundles: string,
    first: Worker,
    private readonly events: WorkerEvents,
  ) {
    this.adopt(first);
  }

  /** How many changes the current worker has been sent, apart from those on disk. */
  get changesSent(): number {
    return this.changes;
  }

  change(change: Change): void {
    if (this.worker) {
      if (change.type !== 'disk') this.changes++;
      this.worker.postMessage(change);
    } else {
      this.adopt(startWorker(this.bundles));
      for (const earlier of this.events.state()) this.change(earlier);
    }
  }

  request(
    method: string,
    params: Request['params'],
    { token, fallback, isAboutOneLine, noteChanges }: RequestOptions = {},
  ): Promise<unknown> {
    if (fallback && ((this.busy && !isAboutOneLine) || !this.worker)) return Promise.resolve(fallback());
    const { worker } = this;
    if (!worker) return Promise.resolve(null);
    const id = this.nextId++;
    return new Promise((resolve, reject) => {
      this.pending.set(id, { resolve, reject, fallback, noteChanges });
      worker.postMessage({ type: 'request', id, method, params });
      token?.onCancellationRequested(() =>
        this.withdraw(id)?.reject(new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled')),
      );
    });
  }

  private adopt(worker: Worker): void {
    this.changes = 0;
    let reason = 'it ended unexpectedly';
    worker.on('message', (message: FromWorker) => this.receive(message));
    worker.on('error', (error: NodeJS.ErrnoException) => {
      reason = error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'it ran out of memory' : `it crashed: ${error.message}`;
      this.events.log(error.stack ?? reason);
    });
    worker.on('exit', () => this.died(reason));
    worker.unref();
    this.worker = worker;
  }

  private died(reason: string): void {
    this.worker = undefined;
    this.busy = false;
    this.events.evaluating(undefined);
    for (const [id, { resolve, fallback }] of this.pending) {
      this.pending.delete(id);
      resolve(fallback ? fallback() : null);
    }
    this.events.crashed(reason);
  }

  private withdraw(id: number): Pending | undefined {
    const pending = this.take(id);
    if (pending) this.worker?.postMessage({ type: 'cancel', id });
    return pending;
  }

  private take(id: number): Pending | undefined {
    const pending = this.pending.get(id);
    this.pending.delete(id);
    return pending;
  }

  private receive(message: FromWorker): void {
    if (message.type === 'answer' || message.type === 'failure')
      this.pending.get(message.id)?.noteChanges?.(message.changes);
    if (message.type === 'answer') this.take(message.id)?.resolve(message.result);
    else if (message.type === 'failure') {
      const code = message.isRefusal ? LSPErrorCodes.RequestFailed : ErrorCodes.InternalError;
      this.take(message.id)?.reject(new ResponseError(code, message.message));
    } else if (message.type === 'diagnostics') {
      // Ranges for an older text would be shown in the wrong places, and newer ones are on their way.
      if (message.changes === this.changesSent) this.events.diagnostics(message.diagnostics);
    } else if (message.type === 'evaluating') {
      this.events.evaluating(message.name);
    } else if (message.type === 'busy') {
      this.busy = message.busy;
      for (const [id, { fallback }] of this.busy ? this.pending : [])
        if (fallback) this.withdraw(id)!.resolve(fallback());
    } else {
      this.events.log(message.message);
    }
  }
}

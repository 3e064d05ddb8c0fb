import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { WORKER_LIMITS } from '../../engine/limits';
import type { WorkerData } from './messages';

export interface StartedWorker extends WorkerData {
  readonly worker: Worker;
}

/** `bundles` is the folder that holds the built product. */
export function startWorker(bundles: string): StartedWorker {
  const workerData: WorkerData = { sent: new Int32Array(new SharedArrayBuffer(8)) };
  // The server's own output carries the protocol, so the worker must not share it.
  const worker = new Worker(path.join(bundles, 'analysis-worker.js'), {
    workerData,
    resourceLimits: WORKER_LIMITS,
    stdout: true,
  });
  return { ...workerData, worker };
}

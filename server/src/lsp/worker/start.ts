import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { WORKER_LIMITS } from '../../engine/limits';

/** `bundles` is the folder that holds the built product. */
export function startWorker(bundles: string): Worker {
  // The server's own output carries the protocol, so the worker must not share it.
  return new Worker(path.join(bundles, 'analysis-worker.js'), { resourceLimits: WORKER_LIMITS, stdout: true });
}

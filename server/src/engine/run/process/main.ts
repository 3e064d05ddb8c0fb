/**
 * The process of one run. The interpreter never yields, so it has a thread of its own, and the main thread stays free to
 * notice that the server has gone.
 */
import { readFileSync } from 'node:fs';
import { isMainThread, workerData } from 'node:worker_threads';
import type { Job } from '../job';
import { endRun, supervise } from './supervise';

if (isMainThread) {
  // The command line waits for the run without a channel to it, and gives the job as standard input.
  if (process.send) process.once('message', (job: Job) => supervise(job)).once('disconnect', endRun);
  else supervise(JSON.parse(readFileSync(0, 'utf8')) as Job);
} else {
  void import('./evaluate').then(({ evaluate }) => process.exit(evaluate(workerData as Job)));
}

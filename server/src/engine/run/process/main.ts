/**
 * The process of one run. The interpreter never yields, so it has a thread of its own, and the main thread stays free to
 * notice that the server has gone.
 */
import { readFileSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import type { Job } from '../job';
import { killTree } from '../kill-tree';

/** Room for scripts that raise CMAKE_MAXIMUM_RECURSION_DEPTH to some tens of thousands. */
const STACK_MB = 32;
const HEAP_MB = 2048;

function endRun(): void {
  if (!killTree(process.pid)) process.kill(process.pid, 'SIGKILL');
}

function supervise(job: Job): void {
  // It made an editor's binary start as Node, and would do the same to the programs that the script starts.
  delete process.env.ELECTRON_RUN_AS_NODE;
  // They are set only now, so that those which Node itself reads have no effect on this process.
  for (const [name, value] of job.environment ?? []) {
    if (value === null) delete process.env[name];
    else process.env[name] = value;
  }
  const resourceLimits = { stackSizeMb: STACK_MB, maxOldGenerationSizeMb: HEAP_MB };
  new Worker(process.argv[1], { workerData: job, resourceLimits })
    .on('error', (error: NodeJS.ErrnoException) => {
      const isFull = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      console.error(isFull ? `The run needs more than ${HEAP_MB} MB of memory.` : (error.stack ?? error));
      endRun();
    })
    .on('exit', (code) => process.exit(code));
}

if (isMainThread) {
  // The command line waits for the run without a channel to it, and gives the job as standard input.
  if (process.send) process.once('message', supervise).once('disconnect', endRun);
  else supervise(JSON.parse(readFileSync(0, 'utf8')) as Job);
} else {
  void import('./evaluate').then(({ evaluate }) => process.exit(evaluate(workerData as Job)));
}

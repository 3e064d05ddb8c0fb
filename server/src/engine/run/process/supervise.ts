/** The main thread of a run's process. */
import { type MessagePort, Worker } from 'node:worker_threads';
import type { Job } from '../job';
import { killTree } from '../kill-tree';

/** Room for scripts that raise CMAKE_MAXIMUM_RECURSION_DEPTH to some tens of thousands. */
const STACK_MB = 32;
const HEAP_MB = 2048;

export function endRun(): void {
  if (!killTree(process.pid)) process.kill(process.pid, 'SIGKILL');
}

interface Extras {
  /** The ports in the job. */
  readonly transferList?: MessagePort[];
  /** Memory on top of what a plain run may use. */
  readonly extraMegabytes?: number;
}

/** Starts this program again in a thread, which gets the job as its `workerData`. The process ends with that thread. */
export function supervise(job: Job, { transferList, extraMegabytes = 0 }: Extras = {}): void {
  // It made an editor's binary start as Node, and would do the same to the programs that the script starts.
  delete process.env.ELECTRON_RUN_AS_NODE;
  // They are set only now, so that those which Node itself reads have no effect on this process.
  for (const [name, value] of job.environment ?? []) {
    if (value === null) delete process.env[name];
    else process.env[name] = value;
  }
  const heap = HEAP_MB + extraMegabytes;
  const resourceLimits = { stackSizeMb: STACK_MB, maxOldGenerationSizeMb: heap };
  new Worker(process.argv[1], { workerData: job, resourceLimits, transferList })
    .on('error', (error: NodeJS.ErrnoException) => {
      const isFull = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      console.error(isFull ? `The run needs more than ${heap} MB of memory.` : (error.stack ?? error));
      endRun();
    })
    .on('exit', (code) => process.exit(code));
}

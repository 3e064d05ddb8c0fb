/** The process of a debugged run. Its main thread passes the adapter's messages on to the interpreter's thread. */
import { isMainThread, MessageChannel, type MessagePort, workerData } from 'node:worker_threads';
import { endRun, supervise } from '../../engine/run/process/supervise';
import type { DebugJob } from '../messages';

export interface DebuggeeData extends DebugJob {
  readonly port: MessagePort;
  readonly flag: Int32Array;
}

function start(job: DebugJob): void {
  const { port1, port2 } = new MessageChannel();
  const flag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const data: DebuggeeData = { ...job, port: port2, flag };
  process.on('message', (message) => {
    port1.postMessage(message);
    Atomics.store(flag, 0, 1);
    Atomics.notify(flag, 0);
  });
  supervise(data, { transferList: [port2], extraMegabytes: Math.ceil(job.options.historyMegabytes) });
}

if (isMainThread) {
  process.once('message', start).once('disconnect', endRun);
} else {
  void import('./run').then(({ debugRun }) => process.exit(debugRun(workerData as DebuggeeData)));
}

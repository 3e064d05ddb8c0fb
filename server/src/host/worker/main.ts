/** The entry point of the host's worker thread. */
import { workerData } from 'node:worker_threads';
import { runPipeline } from './pipeline';
import type { Channel, Jobs, Reply } from './protocol';
import { runTransfer } from './transfer';

/** A program that prints faster than its output is shown waits once this many pieces are queued. */
const BACKLOG = 256;

const { port, waiting } = workerData as Channel;
const jobs = { pipeline: runPipeline, transfer: runTransfer };

function reply(message: Reply): void {
  Atomics.wait(waiting, 0, BACKLOG);
  port.postMessage(message);
  Atomics.add(waiting, 0, 1);
  Atomics.notify(waiting, 0);
}

process.on('uncaughtException', (error) => reply({ crash: String(error) }));
port.on('message', async ({ name, input }: { name: keyof Jobs; input: never }) => {
  reply({ result: await jobs[name](input, (...event: unknown[]) => reply({ event })) });
});

/** The interpreter is synchronous, so it hands asynchronous work to a worker and blocks until that replies. */
import { existsSync } from 'node:fs';
import { load } from '../system-calls';
import type { Channel, Jobs, Reply } from './protocol';

let channel: Channel | undefined;

function start(): Channel {
  const { MessageChannel, Worker } = load.threads();
  const script = `${__dirname}/host-worker.js`;
  // A worker that fails to load could not say so to a thread that is blocked.
  if (!existsSync(script)) throw new Error(`${script} is missing from this installation.`);
  const { port1, port2 } = new MessageChannel();
  const waiting = new Int32Array(new SharedArrayBuffer(4));
  const workerData: Channel = { port: port2, waiting };
  new Worker(script, { workerData, transferList: [port2], trackUnmanagedFds: false }).unref();
  return { port: port1, waiting };
}

export function runJob<Name extends keyof Jobs>(
  name: Name,
  input: Jobs[Name]['input'],
  onEvent: (...event: Jobs[Name]['event']) => void,
): Jobs[Name]['result'] {
  const { port, waiting } = (channel ??= start());
  port.postMessage({ name, input });
  for (;;) {
    Atomics.wait(waiting, 0, 0);
    const reply = load.threads().receiveMessageOnPort(port)?.message as Reply | undefined;
    if (reply === undefined) continue;
    Atomics.sub(waiting, 0, 1);
    Atomics.notify(waiting, 0);
    if ('crash' in reply) throw new Error(reply.crash);
    if ('result' in reply) return reply.result as Jobs[Name]['result'];
    onEvent(...(reply.event as Jobs[Name]['event']));
  }
}

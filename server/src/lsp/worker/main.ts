/** The analysis worker: connects a scheduler to the server's thread. */
import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { localMachine } from '../../engine/machine';
import type { ToWorker } from './messages';
import { Scheduler } from './scheduler';

const port = parentPort!;
const scheduler = new Scheduler(localMachine(__dirname), {
  send: (message) => port.postMessage(message),
  poll: () => receiveMessageOnPort(port)?.message as ToWorker | undefined,
});
port.on('message', (message: ToWorker) => scheduler.receive(message));

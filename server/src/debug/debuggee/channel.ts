/**
 * The interpreter's thread talks to the adapter without an event loop, since it is in the middle of a command whenever
 * it stops. The main thread passes messages in through a port, and raises a flag in shared memory.
 */
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { ENTRY_DESCRIPTOR } from '../../engine/run/job';
import { writeBytes } from '../../host/descriptors';
import { toBytes } from '../../interpreter/bytes';
import type { FromDebuggee, ToDebuggee } from '../messages';

/** At most this many lines go to the console in that time. An editor that is flooded could not pause the run. */
const LINES_PER_BURST = 100;
const BURST_MS = 25;

export class Channel {
  private linesInBurst = 0;
  private burstStart = 0;

  constructor(
    private readonly port: MessagePort,
    /** Its one element is 1 while a message may be waiting. */
    private readonly flag: Int32Array,
  ) {}

  /** The next message, if one has come. It is cheap enough to call before every command. */
  poll(): ToDebuggee | undefined {
    if (Atomics.load(this.flag, 0) === 0) return undefined;
    Atomics.store(this.flag, 0, 0);
    const received = receiveMessageOnPort(this.port);
    if (received) Atomics.store(this.flag, 0, 1);
    return received?.message as ToDebuggee | undefined;
  }

  wait(): ToDebuggee {
    for (;;) {
      const message = this.poll();
      if (message) return message;
      Atomics.wait(this.flag, 0, 0);
    }
  }

  send(message: FromDebuggee): void {
    writeBytes(ENTRY_DESCRIPTOR, toBytes(`${JSON.stringify(message)}\n`));
    if (!('text' in message) || ++this.linesInBurst < LINES_PER_BURST) return;
    const rest = this.burstStart + BURST_MS - performance.now();
    if (rest > 0) Atomics.wait(this.flag, 0, 0, rest);
    this.linesInBurst = 0;
    this.burstStart = performance.now();
  }
}

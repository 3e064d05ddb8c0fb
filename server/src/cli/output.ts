/** Prints an evaluation's messages on stdout and stderr. */
import { writeSync } from 'node:fs';
import { formatMessage, type Message, streamOf } from '../interpreter/messages';
import type { RunObserver } from './run';

/** Messages are written one by one, until they come faster than this many in `BURST_MS`. */
const BURST_WRITES = 50;
const BURST_MS = 50;
const BUFFER_SIZE = 1 << 16;

/** Writes all the bytes, waiting while a pipe is full. Output for a reader that has gone is dropped. */
export function writeBytes(descriptor: number, bytes: string): void {
  const buffer = Buffer.from(bytes, 'latin1');
  for (let done = 0; done < buffer.length;) {
    try {
      done += writeSync(descriptor, buffer, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

export class ConsoleObserver implements RunObserver {
  private topDirectory: string | undefined = undefined;
  private descriptor = 1;
  private pending = '';
  private burstStart = 0;
  private burstWrites = 0;

  start(topDirectory: string): void {
    this.topDirectory = topDirectory;
  }

  message(message: Message): void {
    const descriptor = streamOf(message) === 'stdout' ? 1 : 2;
    // Both streams may lead to one terminal, so their order is kept.
    if (descriptor !== this.descriptor) this.flush();
    this.descriptor = descriptor;
    this.pending += formatMessage(message, this.topDirectory);
    if (this.pending.length >= BUFFER_SIZE || message.type === 'output' || !this.isInBurst()) this.flush();
  }

  flush(): void {
    if (this.pending === '') return;
    writeBytes(this.descriptor, this.pending);
    this.pending = '';
  }

  private isInBurst(): boolean {
    const now = Date.now();
    if (now - this.burstStart > BURST_MS) {
      this.burstStart = now;
      this.burstWrites = 0;
    }
    return ++this.burstWrites > BURST_WRITES;
  }
}

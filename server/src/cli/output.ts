/** Prints an evaluation's messages on stdout and stderr. */
import { writeBytes } from '../host/descriptors';
import { formatMessage, type Message, streamOf } from '../interpreter/messages';
import type { RunObserver } from '../engine/run/command-line';
import { HELP } from './help';

/** Messages are written one by one, until they come faster than this many in `BURST_MS`. */
const BURST_WRITES = 50;
const BURST_MS = 50;
const BUFFER_SIZE = 1 << 16;

export class ConsoleObserver implements RunObserver {
  readonly usage = HELP;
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

import { writeSync } from 'node:fs';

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

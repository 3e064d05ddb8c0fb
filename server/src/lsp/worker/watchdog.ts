/** Watches over the worker's evaluations: gives up on outdated ones, and ends those that take too much. */
import { getHeapStatistics } from 'node:v8';
import { LimitReached, type Watchdog } from '../../analysis/budget';

export const LONGEST_EVALUATION_S = 30;
export const MOST_MEMORY_MB = 1280;
/** A shorter evaluation is finished even when it is outdated, so that each request is answered for its own text. */
const PATIENCE_MS = 100;
/** From this many checks on, an evaluation counts as long. That is about 100,000 commands. */
const LONG_CHECKS = 200;
const LONG_MS = 4000;

/** Thrown to drop work that newer messages have outdated. */
export class Interrupted {}

export class Watch {
  private readonly longRoots = new Set<string>();
  private busy = false;

  constructor(
    private readonly isOutdated: () => boolean,
    private readonly onBusy: (busy: boolean) => void,
  ) {}

  start(root: string): Watchdog {
    const started = performance.now();
    let checks = 0;
    if (this.longRoots.delete(root)) this.setBusy(true);
    return () => {
      const elapsed = performance.now() - started;
      if (++checks > LONG_CHECKS || elapsed > LONG_MS) {
        this.longRoots.add(root);
        this.setBusy(true);
      }
      if (elapsed < PATIENCE_MS) return;
      if (this.isOutdated()) throw new Interrupted();
      if (elapsed > LONGEST_EVALUATION_S * 1000)
        throw new LimitReached(`evaluation had not ended after ${LONGEST_EVALUATION_S} seconds`);
      const heap = getHeapStatistics();
      // Running out in the middle of a large allocation would end the whole server, so much is left to spare.
      const most = Math.min(MOST_MEMORY_MB, Math.round((heap.heap_size_limit * 0.5) / 2 ** 20));
      if (heap.used_heap_size > most * 2 ** 20)
        throw new LimitReached(`evaluation needed more than ${most} MB of memory`);
    };
  }

  setBusy(busy: boolean): void {
    if (busy !== this.busy) this.onBusy((this.busy = busy));
  }
}

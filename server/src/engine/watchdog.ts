/** Watches over the worker's evaluations: gives up on outdated ones, and ends those that take too much. */
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { CHECK_EVERY, LimitReached, type Watchdog } from '../analysis/budget';

export const LONGEST_EVALUATION_S = 30;
export const MOST_MEMORY_MB = 1280;
/** A shorter evaluation is finished even when it is outdated, so that each request is answered for its own text. */
const PATIENCE_MS = 100;
/** From this many checks on, an evaluation counts as long. */
const LONG_CHECKS = 50_000 / CHECK_EVERY;
/** Or from this long after the first check. Probing the compiler mostly comes before that, and is worth the wait. */
const LONG_MS = 1500;

const SPARE_MB = 150;

function usedMegabytes(): number {
  return getHeapStatistics().used_heap_size / 2 ** 20;
}

/** Returns how many megabytes are in use afterwards. */
function collectGarbage(): number {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // The code cache fits only the flags that it was made with.
  setFlagsFromString('--no-expose-gc');
  collect();
  return usedMegabytes();
}

/** Thrown to drop work that newer messages have outdated. */
export class Interrupted {}

export class Watch {
  private readonly longRoots = new Set<string>();
  private busy = false;
  /** Running out in the middle of a large allocation would end the whole server, so much is left to spare. */
  private readonly mostMegabytes = Math.min(MOST_MEMORY_MB, Math.round(getHeapStatistics().heap_size_limit / 2 ** 21));
  private megabytesAfterCollecting = 0;

  constructor(
    private readonly isOutdated: () => boolean,
    private readonly onBusy: (busy: boolean) => void,
  ) {}

  start(root: string): Watchdog {
    // What is not kept of the evaluation before is garbage by now, and the engine would rather grow than collect it.
    if (usedMegabytes() > this.megabytesAfterCollecting + SPARE_MB) this.megabytesAfterCollecting = collectGarbage();
    const started = performance.now();
    let checks = 0;
    let firstCheck: number | undefined;
    if (this.longRoots.delete(root)) this.setBusy(true);
    return () => {
      const elapsed = performance.now() - started;
      firstCheck ??= elapsed;
      if (++checks > LONG_CHECKS || elapsed - firstCheck > LONG_MS) {
        this.longRoots.add(root);
        this.setBusy(true);
      }
      if (elapsed < PATIENCE_MS) return;
      if (this.isOutdated()) throw new Interrupted();
      if (elapsed > LONGEST_EVALUATION_S * 1000)
        throw new LimitReached(`evaluation had not ended after ${LONGEST_EVALUATION_S} seconds`);
      if (usedMegabytes() > this.mostMegabytes && collectGarbage() > this.mostMegabytes * 0.9) {
        throw new LimitReached(`evaluation needed more than ${this.mostMegabytes} MB of memory`);
      }
    };
  }

  setBusy(busy: boolean): void {
    if (busy !== this.busy) this.onBusy((this.busy = busy));
  }
}

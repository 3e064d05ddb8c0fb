/** The limits of one evaluation in analysis. */
import type { RecordedVisit } from './visit';

export const MOST_COMMANDS = 4_000_000;
export const LONGEST_VALUE = 32 * 1024 * 1024;
export const LONG_VALUE = 1024 * 1024;
/** How many steps pass between two questions to the watchdog. */
export const CHECK_EVERY = 128;

/** A limit that evaluation reached. `reason` completes "The values are incomplete because ...". */
export interface Limit {
  readonly reason: string;
  readonly visit: RecordedVisit | undefined;
}

/** Ends an evaluation. The values found so far are kept. */
export class LimitReached {
  constructor(readonly reason: string) {}
}

/** Asked regularly. It ends the evaluation by throwing: `LimitReached`, or anything that is no `Error` to interrupt it. */
export type Watchdog = () => void;

/** Of one pass. */
export class Budget {
  private nextCheck = 0;

  constructor(private watchdog: Watchdog | undefined) {}

  /** A new watchdog counts the time from now on. */
  replaceWatchdog(watchdog: Watchdog | undefined): void {
    this.watchdog = watchdog;
  }

  /** `steps` is how many have begun in the whole evaluation. */
  spend(steps: number): void {
    if (steps < this.nextCheck) return;
    if (steps > MOST_COMMANDS) {
      throw new LimitReached(`evaluation had not ended after ${MOST_COMMANDS.toLocaleString('en')} commands`);
    }
    // A pass gets some work done before it can be interrupted, or constant questions could keep it from ever ending.
    const isFirst = this.nextCheck === 0;
    this.nextCheck = Math.min(steps + CHECK_EVERY, MOST_COMMANDS + 1);
    if (!isFirst) this.watchdog?.();
  }

  checkLongValue(length: number): void {
    if (length > LONGEST_VALUE) throw new LimitReached(`a value grew beyond ${LONGEST_VALUE / 2 ** 20} MB`);
    // Work on long values is slow, so the clock and the memory are looked at more often.
    this.watchdog?.();
  }
}

/** The limits of one evaluation in analysis. */
import type { RecordedVisit } from './visit';

export const MOST_COMMANDS = 4_000_000;
export const LONGEST_VALUE = 32 * 1024 * 1024;
export const LONG_VALUE = 1024 * 1024;
const CHECK_EVERY = 512;

/** A limit that evaluation reached. `reason` completes "The values are incomplete because ...". */
export interface Limit {
  readonly reason: string;
  readonly visit: RecordedVisit | undefined;
}

/** Ends an evaluation. The values found so far are kept. */
export class LimitReached {
  constructor(readonly reason: string) {}
}

/** Asked regularly. It ends the evaluation by throwing: `LimitReached`, or anything else to discard it. */
export type Watchdog = () => void;

export class Budget {
  /** Counts down with each command. */
  untilCheck = CHECK_EVERY;
  private spent = 0;
  private watchdog: Watchdog | undefined = undefined;

  /** For an evaluation that starts, or goes on after that many commands. */
  start(watchdog: Watchdog | undefined, commands: number): void {
    this.watchdog = watchdog;
    this.untilCheck = CHECK_EVERY - (commands % CHECK_EVERY);
    this.spent = commands - (commands % CHECK_EVERY);
  }

  /** A new watchdog counts the time from now on. */
  replaceWatchdog(watchdog: Watchdog | undefined): void {
    this.watchdog = watchdog;
  }

  check(): void {
    this.untilCheck = CHECK_EVERY;
    this.spent += CHECK_EVERY;
    if (this.spent > MOST_COMMANDS) {
      throw new LimitReached(`evaluation had not ended after ${MOST_COMMANDS.toLocaleString('en')} commands`);
    }
    this.watchdog?.();
  }

  checkLongValue(value: string): void {
    if (value.length > LONGEST_VALUE) throw new LimitReached(`a value grew beyond ${LONGEST_VALUE / 2 ** 20} MB`);
    // Work on long values is slow, so the clock and the memory are looked at more often.
    this.watchdog?.();
  }
}

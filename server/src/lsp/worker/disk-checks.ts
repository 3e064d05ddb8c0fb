/**
 * Decides when to look for changes on disk that the editor has not announced. While the user is at work that is done in
 * idle moments, so that the answer after an edit does not wait for it. Otherwise nothing is looked at until somebody asks.
 */
import type { Clock } from '../../engine/machine';

/** What was read from disk is trusted for this long. */
const TRUSTED_MS = 1000;
/** In a large project, it is trusted this many times as long as looking took. */
const TRUSTED_FACTOR = 50;
/** An idle check is late when the worker was busy. After an edit, an answer does without it for this many periods. */
const PERIODS_AFTER_EDIT = 3;

export class DiskChecks {
  private lastCheck: number;
  private periodMs = TRUSTED_MS;

  constructor(
    private readonly clock: Clock,
    private readonly look: () => void,
  ) {
    this.lastCheck = clock();
  }

  get millisecondsUntilDue(): number {
    return Math.max(0, this.lastCheck + this.periodMs - this.clock());
  }

  /** Something is known to have changed. */
  distrust(): void {
    this.lastCheck = -Infinity;
  }

  checkIfDue(isAfterEdit = false): void {
    const started = this.clock();
    if (started < this.lastCheck + this.periodMs * (isAfterEdit ? PERIODS_AFTER_EDIT : 1)) return;
    this.look();
    this.lastCheck = started;
    this.periodMs = Math.max(TRUSTED_MS, TRUSTED_FACTOR * (this.clock() - started));
  }
}

/** Ends evaluation, lint and features when they take too much time or memory, and lets a front end interrupt them. */
import { LimitReached } from '../analysis/budget';
import type { Clock } from './machine';
import type { Memory } from './memory';

/** An interrupted evaluation goes on later from where it was. An interrupted feature, or lint, has to start again. */
export type Activity = 'evaluation' | 'feature';

/**
 * A feature's time is for one request or the lint of one file, without the evaluation that it waits for. It may use more
 * memory, so that an evaluation which ended at its own limit can still be asked about.
 */
const LIMITS = {
  evaluation: { subject: 'evaluation', seconds: 30, shareOfMemory: 1 },
  feature: { subject: 'it', seconds: 10, shareOfMemory: 1.25 },
};
/** Features reach a checkpoint far more often than it is worth looking at the memory and for messages. */
const FEATURE_CHECK_MS = 1;

/** Thrown to stop work for something more urgent. It is no `Error`, so that evaluation does not take it for a fault. */
export class Interrupted {}

/** The front end that drives an engine. */
export interface Supervisor {
  /** A project's source folder or a script's path, in bytes. It is told again each time that evaluation goes on. */
  evaluating?(root: string): void;
  /** Called regularly. It may throw `Interrupted`. */
  check?(activity: Activity): void;
}

export class Watchdog {
  /** By root. An interruption does not give an evaluation more time. */
  private readonly evaluationMs = new Map<string, number>();
  private featureMs = 0;
  /** Undefined outside `watch`. */
  private workStarted: number | undefined = undefined;
  private lastCheck = 0;

  constructor(
    private readonly clock: Clock,
    private readonly memory: Memory,
    private readonly supervisor: Supervisor,
  ) {}

  /** After a change, each evaluation has its full time again. */
  noteChange(): void {
    this.evaluationMs.clear();
  }

  /** Runs one request, or the lint of one file, within the limits of a feature. */
  watch<Result>(work: () => Result): Result {
    this.featureMs = 0;
    this.workStarted = this.lastCheck = this.clock();
    try {
      return work();
    } finally {
      this.workStarted = undefined;
    }
  }

  /** Returns what the evaluation has to call regularly. The time until now does not count against it. */
  watchEvaluation(root: string): () => void {
    this.supervisor.evaluating?.(root);
    this.lastCheck = this.clock();
    return () => {
      const spent = (this.evaluationMs.get(root) ?? 0) + this.sinceLastCheck();
      this.evaluationMs.set(root, spent);
      this.check('evaluation', spent);
    };
  }

  /** Runs preparation that is needed only once. Its time does not count against the work that happens to need it first. */
  uncounted<Result>(prepare: () => Result): Result {
    const started = this.clock();
    const result = prepare();
    this.lastCheck += this.clock() - started;
    return result;
  }

  /** Throws `LimitReached`, or what the supervisor does. */
  checkFeature(): void {
    if (this.workStarted === undefined || this.clock() - this.lastCheck < FEATURE_CHECK_MS) return;
    const spent = (this.featureMs += this.sinceLastCheck());
    // What was found until the limit still has to be put into words.
    if (spent > LIMITS.feature.seconds * 1000) this.featureMs = 0;
    this.check('feature', spent);
  }

  private sinceLastCheck(): number {
    const before = this.lastCheck;
    return (this.lastCheck = this.clock()) - before;
  }

  private check(activity: Activity, spentMs: number): void {
    const { subject, seconds, shareOfMemory } = LIMITS[activity];
    if (spentMs > seconds * 1000) throw new LimitReached(`${subject} had not ended after ${seconds} seconds`);
    const megabytes = Math.round(this.memory.mostMegabytes * shareOfMemory);
    if (this.memory.isExhausted(megabytes, this.workStarted ?? -Infinity))
      throw new LimitReached(`${subject} needed more than ${megabytes} MB of memory`);
    this.supervisor.check?.(activity);
  }
}

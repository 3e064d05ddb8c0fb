/** Reads from the journal of a finished evaluation what each variable was bound to at any time. */
import type { Binding, Bindings } from '../interpreter/bindings';
import type { Journal } from '../interpreter/journal';
import { lastIndexAtMost } from '../syntax/lookup';

/** Looking up this many variables one by one costs about as much as indexing all of them. */
const SCANS_BEFORE_INDEX = 12;

export class History {
  /** For each variable, the times of its changes. */
  private readonly times = new Map<number, number[]>();
  private isComplete = false;

  constructor(
    private readonly journal: Journal,
    private readonly store: Bindings,
  ) {}

  bindingAt(id: number, time: number): Binding | undefined {
    const times = this.timesOf(id);
    const next = lastIndexAtMost(times, time - 1, (changed) => changed) + 1;
    return next < times.length ? (this.journal.changes[times[next] + 2] as Binding | undefined) : this.store.peek(id);
  }

  /** The time of each change to the variable, ascending. A change at `t` shows from `t + 1` on. */
  timesOf(id: number): readonly number[] {
    if (!this.times.has(id) && !this.isComplete) {
      if (this.times.size < SCANS_BEFORE_INDEX) this.scan(id);
      else this.indexAll();
    }
    return this.times.get(id) ?? [];
  }

  /** Every variable that was ever bound. */
  ids(): number[] {
    if (!this.isComplete) this.indexAll();
    return [...this.times.keys()];
  }

  private scan(id: number): void {
    const { changes, now } = this.journal;
    const times: number[] = [];
    for (let at = 0; at < now; at += 3) if (changes[at + 1] === id && changes[at] === this.store) times.push(at);
    this.times.set(id, times);
  }

  private indexAll(): void {
    const { changes, now } = this.journal;
    this.times.clear();
    this.isComplete = true;
    for (let at = 0; at < now; at += 3) {
      if (changes[at] !== this.store) continue;
      const times = this.times.get(changes[at + 1] as number);
      if (times) times.push(at);
      else this.times.set(changes[at + 1] as number, [at]);
    }
  }
}

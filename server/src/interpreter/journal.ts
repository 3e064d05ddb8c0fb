/**
 * Analysis logs every change of state here. A moment of the evaluation is then just an index into the log: it can be
 * looked at, returned to, and joined with other moments. A run has no journal.
 */

/** Combines the values that something has on several paths into one that stands for all of them. */
export type Chooser = (values: ReadonlyArray<string | undefined>) => string | undefined;

/** A part of the state whose changes the journal can undo. */
export interface Store<Key = unknown, Value = unknown> {
  peek(key: Key): Value;
  /** Replaces the value, and tells the journal. */
  put(key: Key, value: Value): void;
  /** Replaces the value without telling the journal. */
  restore(key: Key, value: Value): void;
  /** What the key holds after paths that left it with these values, which are not all the same. */
  join(key: Key, values: readonly Value[], choose: Chooser): Value;
}

export class Journal {
  /** Three elements a change: the store, the key, and the value before. It keeps its room when it is rewound. */
  readonly changes: unknown[] = [];
  /** How many of those elements are in use. */
  now = 0;

  note<Key, Value>(store: Store<Key, Value>, key: Key, before: Value): void {
    const { changes, now } = this;
    changes[now] = store;
    changes[now + 1] = key;
    changes[now + 2] = before;
    this.now = now + 3;
  }

  /** Undoes and forgets all that came after `time`. */
  rewind(time: number): void {
    const { changes } = this;
    for (let at = this.now - 3; at >= time; at -= 3) (changes[at] as Store).restore(changes[at + 1], changes[at + 2]);
    changes.fill(undefined, time, this.now);
    this.now = time;
  }
}

/** A run's messages at every log level, within bounded memory. */
import type { RunFilter } from '../../run-protocol';
import { isShown, textOf, type Visibility } from '../../engine/run/filter';
import type { Entry } from '../../engine/run/job';

interface Limit {
  readonly messages: number;
  readonly characters: number;
}

const FIRST: Limit = { messages: 50_000, characters: 4_000_000 };
const LAST: Limit = { messages: 1000, characters: 500_000 };

interface Kept extends Pick<Entry, 'text' | 'textWithContext'> {
  readonly order: number;
}

export function countOf(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

class Queue {
  readonly items: Kept[] = [];
  private characters = 0;

  constructor(private readonly limit: Limit) {}

  get isFull(): boolean {
    return this.items.length >= this.limit.messages || this.characters >= this.limit.characters;
  }

  push(kept: Kept): void {
    this.items.push(kept);
    this.characters += kept.text.length;
  }

  shift(): void {
    this.characters -= this.items.shift()!.text.length;
  }
}

/** The first and the last messages of one kind. Kinds are kept apart, so that a flood of one displaces no other. */
interface Shelf extends Visibility {
  readonly first: Queue;
  readonly last: Queue;
  count: number;
}

export class RunLog {
  private readonly shelves = new Map<string, Shelf>();
  private count = 0;

  /** Returns whether the entry is among the first of its kind, which are kept for good. */
  add({ text, textWithContext, level, hidden, problem }: Entry): boolean {
    const key = `${level} ${hidden} ${problem?.isError}`;
    let shelf = this.shelves.get(key);
    if (!shelf) {
      shelf = { level, hidden, first: new Queue(FIRST), last: new Queue(LAST), count: 0 };
      this.shelves.set(key, shelf);
    }
    shelf.count++;
    const queue = shelf.first.isFull ? shelf.last : shelf.first;
    while (queue.isFull) queue.shift();
    queue.push({ text, textWithContext, order: this.count++ });
    return queue === shelf.first;
  }

  hiddenCount(filter: RunFilter): number {
    return this.shownShelves(filter).reduce((hidden, { count }) => hidden - count, this.count);
  }

  /** `remark` makes a line that stands apart from the run's own. */
  render(filter: RunFilter, remark: (text: string) => string): string {
    const pieces = this.shownShelves(filter).flatMap(({ first, last, count, level }): Kept[] => {
      const dropped = count - first.items.length - last.items.length;
      if (dropped === 0) return first.items.concat(last.items);
      const text = remark(`${countOf(dropped, level ? `${level} message` : 'message')} left out.`);
      return first.items.concat({ text, order: last.items[0].order - 0.5 }, last.items);
    });
    return pieces
      .sort((a, b) => a.order - b.order)
      .map((piece) => textOf(piece, filter))
      .join('');
  }

  private shownShelves(filter: RunFilter): Shelf[] {
    return [...this.shelves.values()].filter((shelf) => isShown(shelf, filter));
  }
}

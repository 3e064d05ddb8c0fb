/** Tells a caller which files an action includes. */
import { type HasLog, Recorded, RecordedList } from './recorded';

export class IncludeLog {
  private readonly paths: RecordedList<string>;
  private readonly isAsked: Recorded<boolean>;

  constructor(owner: HasLog) {
    this.paths = new RecordedList(owner);
    this.isAsked = new Recorded(owner, false);
  }

  note(path: string): void {
    if (this.isAsked.value) this.paths.push(path);
  }

  /** Runs the action, and returns the paths of the files that were included meanwhile. */
  during(action: () => void): string[] {
    const start = this.paths.length;
    this.isAsked.during(true, action);
    return [...new Set(this.paths.all().slice(start))];
  }
}

/** What a command that analysis could not run may have made or changed, by names that may be known only in part. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Recorded, RecordedSet } from '../../interpreter/recorded';
import { Table } from '../../interpreter/tables';
import { hasUnknown } from '../../interpreter/unknown';

const PLACEHOLDERS = /[^\0-\xff]+/;

/** Whether a name with placeholders may turn out to be `name`. */
export function mayBe(partial: string, name: string): boolean {
  const [first, ...pieces] = partial.split(PLACEHOLDERS);
  const last = pieces.pop();
  if (last === undefined) return name === partial;
  let at = name.startsWith(first) ? first.length : -1;
  for (const piece of pieces) {
    const found = at < 0 ? -1 : name.indexOf(piece, at);
    at = found < 0 ? -1 : found + piece.length;
  }
  return at >= 0 && at <= name.length - last.length && name.endsWith(last);
}

export class UncertainNames {
  private readonly patterns: RecordedSet<string>;
  private readonly hasAny: Recorded<boolean>;
  private readonly reasons: Table;

  constructor(private readonly cmake: Interpreter) {
    this.reasons = new Table(cmake);
    this.patterns = new RecordedSet(cmake);
    this.hasAny = new Recorded(cmake, false);
  }

  /** Whether no name is uncertain on any path. */
  get isEmpty(): boolean {
    return !this.hasAny.value;
  }

  add(name: string, unknown: string): void {
    const key = (this.cmake.analyst?.undivided(name) ?? name).split(PLACEHOLDERS).join('\u0100');
    if (hasUnknown(key)) this.patterns.add(key);
    this.hasAny.set(true);
    this.reasons.put(key, unknown);
  }

  /** A placeholder that says why `name` is uncertain, if it is. */
  reasonFor(name: string): string | undefined {
    const exact = this.reasons.peek(name);
    if (exact !== undefined || this.patterns.isEmpty) return exact;
    for (const pattern of this.patterns) {
      const unknown = this.reasons.peek(pattern);
      if (unknown !== undefined && mayBe(pattern, name)) return unknown;
    }
    return undefined;
  }
}

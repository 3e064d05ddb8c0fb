/** Names that analysis knows only in part: a target or property that was created under one could be any that fits. */
import type { Interpreter } from '../../interpreter/interpreter';
import { Table } from '../../interpreter/tables';

/** Matches whatever a name with placeholders may turn out to be. */
export function namePattern(name: string): RegExp {
  const source = name.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replace(/[^\0-\xff]+/g, '.*');
  return new RegExp(`^${source}$`, 's');
}

export class Doubts {
  private readonly patterns = new Map<string, RegExp>();
  /** By the pattern's source, for the patterns that hold on the current path. */
  private readonly reasons: Table;

  constructor(cmake: Interpreter) {
    this.reasons = new Table(cmake);
  }

  add(name: string, unknown: string): void {
    const pattern = namePattern(name);
    this.patterns.set(pattern.source, pattern);
    this.reasons.put(pattern.source, unknown);
  }

  /** A placeholder that says why `name` is in doubt, if it is. */
  about(name: string): string | undefined {
    for (const [source, pattern] of this.patterns) {
      const unknown = this.reasons.peek(source);
      if (unknown !== undefined && pattern.test(name)) return unknown;
    }
    return undefined;
  }
}

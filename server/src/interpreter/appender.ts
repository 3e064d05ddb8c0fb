/**
 * Appends to long values. The engine joins two strings by pointing at both, so a text that grew by a million appends is
 * millions of objects, which each garbage collection has to walk. This copies the newest pieces together now and then.
 */
import type { Variable } from './bindings';

const CHUNK = 4096;

interface Growing {
  /** It is the other two, joined. */
  whole: string;
  settled: string;
  recent: string;
}

export class Appender {
  private readonly byVariable = new Map<Variable, Growing>();

  /** `text` is the value of the variable. */
  join(variable: Variable, text: string, added: string): string {
    if (text.length < CHUNK) return text + added;
    let growing = this.byVariable.get(variable);
    if (growing?.whole !== text) this.byVariable.set(variable, (growing = { whole: text, settled: text, recent: '' }));
    if (growing.recent.length < CHUNK) {
      growing.recent += added;
    } else {
      // Unlike `+`, `join` copies.
      growing.settled += [growing.recent, added].join('');
      growing.recent = '';
    }
    return (growing.whole = growing.settled + growing.recent);
  }
}

/** How often real projects use each word at each place. scripts/count-usage.ts writes the counts. */

export interface UsageFile {
  readonly projects: readonly string[];
  /** By a place's description: words and their counts in turn, divided by spaces. */
  readonly counts: Readonly<Record<string, string>>;
}

export function commonUses(description: string): Map<string, number> {
  // Loaded by the first completion, so that starting the server does not pay for it.
  const { counts } = require('./common-usage.json') as UsageFile;
  const row = Object.hasOwn(counts, description) ? counts[description] : '';
  return new Map([...row.matchAll(/(\S+) (\d+)/g)].map(([, word, count]) => [word, Number(count)]));
}

/** Finds the places that a run's errors and warnings name. */

export interface NamedPlace {
  /** Where `path:line` stands in the text. */
  readonly offset: number;
  readonly length: number;
  readonly path: string;
  readonly line: number;
}

const HEADING = /^(CMake (?:Deprecation )?(?:Error|Warning|Debug Log)(?: \(dev\))? (?:at|in) )(.+):$/gm;
const CALL_STACK = /^(Call Stack \(most recent call first\):\r?\n)((?: {2}.+\r?\n)+)/gm;
const CALL = /^( {2})(.+)/gm;
/** Evaluated and deferred code is named after its call: `file:3:EVAL:1 (set)`, `file:DEFERRED`. */
const ENTRY = /^((.+?)(?::(\d+))?)(?::(?:EVAL|DEFERRED)\b.*| \(\w+\))?$/;

function placesIn(text: string, pattern: RegExp, base: number): NamedPlace[] {
  return [...text.matchAll(pattern)].map(({ index, 1: before, 2: entry }) => {
    const [, linked, path, line = '1'] = ENTRY.exec(entry)!;
    return { offset: base + index + before.length, length: linked.length, path, line: Number(line) };
  });
}

export function findPlaces(text: string): NamedPlace[] {
  const stacks = [...text.matchAll(CALL_STACK)];
  const calls = stacks.flatMap(({ index, 1: title, 2: lines }) => placesIn(lines, CALL, index + title.length));
  return placesIn(text, HEADING, 0).concat(calls);
}

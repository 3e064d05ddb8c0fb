/** Tells a slip of the fingers from a different name. */
import { distance } from 'fastest-levenshtein';

const LONGEST_NAME = 200;

/** What is left of two names without the start and the end that they share. */
function difference(a: string, b: string): [start: number, a: string, b: string] {
  const most = Math.min(a.length, b.length);
  let start = 0;
  while (start < most && a[start] === b[start]) start++;
  let end = 0;
  while (start + end < most && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  return [start, a.slice(start, a.length - end), b.slice(start, b.length - end)];
}

/** The length of the run of letters around an offset. */
function wordLength(name: string, at: number): number {
  return /[a-z]*$/.exec(name.slice(0, at))![0].length + /^[a-z]*/.exec(name.slice(at))![0].length;
}

/** Lower is closer. Infinity for names that differ on purpose, such as `X_C_FLAGS` and `X_CC_FLAGS`, or `V1` and `V2`. */
function slips(written: string, meant: string): number {
  if (Math.abs(written.length - meant.length) > 2 || written.length > LONGEST_NAME) return Infinity;
  const [a, b] = [written.toLowerCase(), meant.toLowerCase()];
  if (a === b) return a.length > 1 ? 0 : Infinity;
  const [start, left, right] = difference(a, b);
  // A sign such as `!` was typed for its meaning.
  if (/[!~=<>&|]/.test(left + right)) return Infinity;
  const edits = distance(left, right);
  if (edits > 2 || Math.max(a.length, b.length) < 4 || /\d/.test(left + right)) return Infinity;
  if (left.length === 2 && right === left[1] + left[0]) return 1;
  const word = Math.max(wordLength(a, start), wordLength(b, start));
  if (edits === 1) return word >= 3 || /^[-_]*$/.test(left + right) ? 1 : Infinity;
  // Two edits at one place make another word: `ENCODE` and `DECODE`, `INSTALL` and `UNINSTALL`, `EPOLL` and `DEVPOLL`.
  const areApart = Math.max(left.length, right.length) > 2 && Math.min(left.length, right.length) > 1;
  return areApart && b.length >= 10 && word >= 5 ? 2 : Infinity;
}

/** Whether one name can only be a mistyping of the other. Another first letter may make another word: NDEBUG, EPOLL, ADB. */
export function isEvidentTypo(written: string, meant: string): boolean {
  const [start, left, right] = difference(written.toLowerCase(), meant.toLowerCase());
  const isAtWordStart = /^[a-z-]{1,2}$/.test(left + right) && !/[a-z]/i.test(written[start - 1] ?? '');
  return slips(written, meant) <= 1 && !isAtWordStart;
}

/** The names of documented variables or properties, with `<LANG>` spelled out for C and C++. */
export function spelledOut(entries: ReadonlyArray<{ readonly name: string }>): string[] {
  return entries.flatMap(({ name }) =>
    name.includes('<LANG>') ? ['C', 'CXX'].map((language) => name.replace('<LANG>', language)) : name,
  );
}

function closest(names: Iterable<string>, cost: (name: string) => number): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const own = cost(name);
    if (own < least) [best, least] = [name, own];
  }
  return best;
}

/** The name that `written` is very likely a typo of, among those that `accepts`. */
export function intendedName(
  written: string,
  names: Iterable<string>,
  accepts: (name: string) => boolean = () => true,
): string | undefined {
  return closest(names, (name) => {
    const cost = name === written ? Infinity : slips(written, name);
    return cost < Infinity && accepts(name) ? cost : Infinity;
  });
}

/** The nearest name, for a `written` that is known to be wrong. */
export function nearestName(written: string, names: readonly string[]): string | undefined {
  if (written.length > LONGEST_NAME) return undefined;
  const most = Math.min(3, Math.floor(written.length / 3));
  const edits = (name: string): number => {
    const count = name === written ? Infinity : distance(written.toLowerCase(), name.toLowerCase());
    return count <= most ? count : Infinity;
  };
  return intendedName(written, names) ?? closest(names, edits);
}

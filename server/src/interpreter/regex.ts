/** CMake's regular expressions. */
import type { Interpreter } from './interpreter';
import { variableNames } from './names';

export interface Regex {
  /** The first match at or after `from`. */
  exec(text: string, from?: number): RegExpExecArray | null;
}

const compiled = new Map<string, Regex | undefined>();

/** Undefined if CMake rejects the pattern. */
export function compileRegex(pattern: string): Regex | undefined {
  if (!compiled.has(pattern)) compiled.set(pattern, translate(pattern));
  return compiled.get(pattern);
}

function translate(pattern: string): Regex | undefined {
  const literal = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const source = pattern.replace(
    /\\([^])|\[(\^?)(\]?[^\]]*)\]|[{}\]]/g,
    (all, escaped?: string, not?: string, set?: string) => {
      if (set !== undefined) return `[${not}${set.replace(/[\\\]]/g, literal)}]`;
      return literal(escaped ?? all);
    },
  );
  try {
    const native = new RegExp(source, 'gs');
    return {
      exec(text, from = 0) {
        native.lastIndex = from;
        return native.exec(text);
      },
    };
  } catch {
    return undefined;
  }
}

const MATCH_COUNT = variableNames.idOf('CMAKE_MATCH_COUNT');
const MATCHES = Array.from({ length: 10 }, (_, group) => variableNames.idOf(`CMAKE_MATCH_${group}`));

/** Empties the CMAKE_MATCH_<n> variables of the last match. */
export function clearMatches(cmake: Interpreter): void {
  const { normal } = cmake.variables;
  const count = normal.peek(MATCH_COUNT);
  if (count?.value === undefined) return;
  // Where analysis does not know how many there are, it empties all.
  const last = count.partial ? 9 : Math.min(9, Number(count.value));
  for (let group = 0; group <= last; group++) if (normal.peek(MATCHES[group])?.value) cmake.write(MATCHES[group], '');
  cmake.write(MATCH_COUNT, '0');
}

export function storeMatches(cmake: Interpreter, groups: ArrayLike<string | undefined>): void {
  let highest = '';
  for (let group = 0; group < groups.length; group++) {
    const text = groups[group];
    if (!text) continue;
    cmake.write(MATCHES[group], text);
    highest = String(group);
  }
  cmake.write(MATCH_COUNT, highest);
}

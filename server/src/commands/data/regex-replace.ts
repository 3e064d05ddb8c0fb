/** Repeated searches, for `string(REGEX)` and `list(TRANSFORM REPLACE)`. */
import type { Interpreter } from '../../interpreter/interpreter';
import { clearMatches, type Regex, storeMatches } from '../../interpreter/regex';

/** Literal text, and the numbers of groups. */
export type Replacement = ReadonlyArray<string | number>;

/** What is wrong with a replacement, or with a search that CMake before 4.1 refuses. */
export class ReplaceFault {
  constructor(readonly text: string) {}
}

export function parseReplacement(text: string): Replacement | ReplaceFault {
  const pieces: Array<string | number> = [];
  let from = 0;
  for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', (from = at + 2))) {
    if (at > from) pieces.push(text.slice(from, at));
    const escaped = text.charAt(at + 1);
    if (escaped === '') return new ReplaceFault('replace-expression ends in a backslash');
    if (escaped >= '0' && escaped <= '9') pieces.push(Number(escaped));
    else if (escaped === 'n' || escaped === '\\') pieces.push(escaped === 'n' ? '\n' : '\\');
    else return new ReplaceFault(`Unknown escape "\\${escaped}" in replace-expression`);
  }
  if (from < text.length) pieces.push(text.slice(from));
  return pieces;
}

export function replaceMatches(cmake: Interpreter, regex: Regex, replacement: Replacement, text: string): string {
  let result = '';
  let from = 0;
  for (let match = regex.exec(text); match && match[0] !== ''; match = regex.exec(text, from)) {
    clearMatches(cmake);
    storeMatches(cmake, match);
    result += text.slice(from, match.index);
    for (const piece of replacement) result += typeof piece === 'string' ? piece : (match[piece] ?? '');
    from = match.index + match[0].length;
  }
  return result + text.slice(from);
}

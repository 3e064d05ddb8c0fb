/** Operations on text that `string()` and `list(TRANSFORM)` share. */

export function isSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

export function strip(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** Removes each `$<...>`, and then the list's empty items. One that is never closed stays, with all that follows. */
export function stripGeneratorExpressions(text: string): string {
  let kept = '';
  let from = 0;
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/\$<|>/g)) {
    if (token === '$<') {
      if (depth++ > 0) continue;
      kept += text.slice(from, index);
      from = index;
    } else if (depth > 0 && --depth === 0) from = index + 1;
  }
  return (kept + text.slice(from))
    .split(';')
    .filter((item) => item !== '')
    .join(';');
}

/** A project's text must not be able to steer the terminal, or to reorder what it shows. */

/** Control characters other than tab, line and paragraph separators, and the controls of text direction. */
const UNPRINTABLE = /[\0-\x08\n-\x1f\x7f-\x9f\u2028\u2029\p{Bidi_Control}]/gu;

/** For one line. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, '\ufffd');
}

export function printableLines(text: string): string {
  return text.split('\n').map(printable).join('\n');
}

/** `JSON.stringify` escapes only the characters below U+0020. This escapes the rest, so the value stays the same. */
export function printableJson(json: string): string {
  return json.replace(UNPRINTABLE, (character) =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

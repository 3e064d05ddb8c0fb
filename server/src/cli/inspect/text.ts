/** Small pieces of what `check` and `explain` print. */
import type { Location } from 'vscode-languageserver-types';
import { shownPath } from './options';

/** A project's text must not be able to steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[\0-\x08\n-\x1f\x7f-\x9f]/g, '\ufffd');
}

/** `file:line`. */
export function placeOf({ uri, range }: Location): string {
  return `${printable(shownPath(uri))}:${range.start.line + 1}`;
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

/** Small pieces of what `check` and `explain` print. */
import type { Location } from 'vscode-languageserver-types';
import { printable, printableJson } from '../printable';
import { shownPath } from './options';

export { printable };

/** `file:line`. */
export function placeOf({ uri, range }: Location): string {
  return `${printable(shownPath(uri))}:${range.start.line + 1}`;
}

export function jsonText(value: unknown): string {
  return `${printableJson(JSON.stringify(value, undefined, 2))}\n`;
}

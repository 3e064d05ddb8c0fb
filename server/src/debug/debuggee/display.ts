/** How values are written for the user. */
import { fromBytes } from '../../interpreter/bytes';

export const NOT_SET = '(not set)';

/** A value in bytes, as text of about that many characters at most. */
export function displayValue(value: string | undefined, longest: number): string {
  if (value === undefined) return NOT_SET;
  if (value === '') return '""';
  if (value.length <= longest) return fromBytes(value);
  let end = longest;
  // A cut inside a UTF-8 character would make the whole text invalid.
  while (end > longest - 3 && (value.charCodeAt(end) & 0xc0) === 0x80) end--;
  return `${fromBytes(value.slice(0, end))}…`;
}

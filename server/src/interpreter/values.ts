/** How CMake reads a string as a truth value, a number or a version. */

const ON = /^(?:on|y|yes|true)$/i;
const OFF = /^(?:off|n|no|false|ignore)$/i;

export function isNotFound(value: string): boolean {
  return value === 'NOTFOUND' || value.endsWith('-NOTFOUND');
}

/** Whether the value is one of the true constants. Most other strings are neither on nor off. */
export function isOn(value: string | undefined): boolean {
  if (value === undefined || value.length > 4) return false;
  return value === '1' || value === 'ON' || value === 'TRUE' || (!isDigitAt(value, 0) && ON.test(value));
}

/** Whether the value is unset, empty or one of the false constants. */
export function isOff(value: string | undefined): boolean {
  if (value === undefined || value === '' || value === '0') return true;
  if (value.length > 6) return isNotFound(value);
  return value === 'OFF' || value === 'FALSE' || (!isDigitAt(value, 0) && OFF.test(value));
}

/** The value of a short run of decimal digits, or -1 for anything else. */
export function smallNatural(text: string): number {
  if (text.length === 0 || text.length > 15) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

const FLOAT = /^\s*([+-]?)(?:(0x[\da-f]+)|(inf(?:inity)?)|(nan)|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?))/i;

/** Reads a number as C's `strtod` does. With `whole`, nothing may follow it. */
export function parseDouble(text: string, whole = false): number | undefined {
  const natural = smallNatural(text);
  if (natural >= 0) return natural;
  const match = FLOAT.exec(text);
  if (!match || (whole && match[0].length < text.length)) return undefined;
  const [, sign, hexadecimal, infinity, , decimal] = match;
  const size = infinity ? Infinity : Number(hexadecimal ?? decimal);
  return sign === '-' ? -size : size;
}

function isDigitAt(text: string, at: number): boolean {
  return at < text.length && text.charCodeAt(at) >= 48 && text.charCodeAt(at) <= 57;
}

/** Negative, zero or positive. Components may have any length, and whatever is not a digit ends a version. */
export function compareVersions(left: string, right: string): number {
  let l = 0;
  let r = 0;
  while (isDigitAt(left, l) || isDigitAt(right, r)) {
    while (l < left.length && left[l] === '0') l++;
    while (r < right.length && right[r] === '0') r++;
    let order = 0;
    for (; isDigitAt(left, l) && isDigitAt(right, r); l++, r++) order ||= left.charCodeAt(l) - right.charCodeAt(r);
    if (isDigitAt(left, l)) return 1;
    if (isDigitAt(right, r)) return -1;
    if (order !== 0) return order;
    if (l < left.length && left[l] === '.') l++;
    if (r < right.length && right[r] === '.') r++;
  }
  return 0;
}

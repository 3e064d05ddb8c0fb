/** How CMake reads a string as a truth value, a number or a version. */

const ON = /^(?:on|y|yes|true)$/i;
const OFF = /^(?:off|n|no|false|ignore)$/i;

/** The letters that those start with, as bits: a test that most other words fail. */
const ON_INITIALS = initials('oyt');
const OFF_INITIALS = initials('onfi');

function initials(letters: string): number {
  return [...letters].reduce((bits, letter) => bits | (1 << letter.charCodeAt(0)), 0);
}

/** A shift takes the low five bits of its count, which are the same for both cases of a letter. */
function mayStartWith(value: string, letters: number): boolean {
  const first = value.charCodeAt(0);
  return first > 64 && (letters & (1 << first)) !== 0;
}

export function isNotFound(value: string): boolean {
  return value.length === 8 ? value === 'NOTFOUND' : value.length > 8 && value.endsWith('-NOTFOUND');
}

/** Whether the value is one of the true constants. Most other strings are neither on nor off. */
export function isOn(value: string | undefined): boolean {
  if (value === undefined || value === '' || value.length > 4) return false;
  if (!mayStartWith(value, ON_INITIALS)) return value === '1';
  return value === 'ON' || value === 'TRUE' || ON.test(value);
}

/** Whether the value is unset, empty or one of the false constants. */
export function isOff(value: string | undefined): boolean {
  if (value === undefined || value.length === 0) return true;
  if (value.length > 6) return isNotFound(value);
  if (!mayStartWith(value, OFF_INITIALS)) return value === '0';
  return value === 'OFF' || value === 'FALSE' || (value !== 'ON' && OFF.test(value));
}

/** The value of a few decimal digits, with or without a minus sign. */
export function shortInteger(text: string): number | undefined {
  const { length } = text;
  if (length === 0 || length > 15) return undefined;
  const first = text.charCodeAt(0);
  const isNegative = first === 45 && length > 1;
  let value = isNegative ? 0 : first - 48;
  if (value < 0 || value > 9) return undefined;
  for (let at = 1; at < length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return undefined;
    value = value * 10 + digit;
  }
  return isNegative ? 0 - value : value;
}

/** The value of a few decimal digits, or -1 for anything else. */
export function smallNatural(text: string): number {
  return text.startsWith('-') ? -1 : (shortInteger(text) ?? -1);
}

const FLOAT = /^\s*([+-]?)(?:(0x[\da-f]+)|(inf(?:inity)?)|(nan)|((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?))/i;

/** Reads a number as C's `strtod` does. With `whole`, nothing may follow it. */
export function parseDouble(text: string, whole = false): number | undefined {
  return shortInteger(text) ?? parseFloating(text, whole);
}

function parseFloating(text: string, whole: boolean): number | undefined {
  const match = FLOAT.exec(text);
  if (!match || (whole && match[0].length < text.length)) return undefined;
  const [, sign, hexadecimal, infinity, , decimal] = match;
  const size = infinity ? Infinity : Number(hexadecimal ?? decimal);
  return sign === '-' ? -size : size;
}

/** The digit at a place, or -1. */
function digitAt(text: string, at: number): number {
  const digit = at < text.length ? text.charCodeAt(at) - 48 : -1;
  return digit > 9 || digit < 0 ? -1 : digit;
}

/** Negative, zero or positive. Components may have any length, and whatever is not a digit ends a version. */
export function compareVersions(left: string, right: string): number {
  let l = 0;
  let r = 0;
  while (digitAt(left, l) >= 0 || digitAt(right, r) >= 0) {
    let a = digitAt(left, l);
    let b = digitAt(right, r);
    while (a === 0) a = digitAt(left, ++l);
    while (b === 0) b = digitAt(right, ++r);
    let order = 0;
    for (; a >= 0 && b >= 0; a = digitAt(left, ++l), b = digitAt(right, ++r)) order ||= a - b;
    if (a >= 0 || b >= 0) return a >= 0 ? 1 : -1;
    if (order !== 0) return order;
    if (l < left.length && left.charCodeAt(l) === 46) l++;
    if (r < right.length && right.charCodeAt(r) === 46) r++;
  }
  return 0;
}

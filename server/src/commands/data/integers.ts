/** The ways in which CMake reads an integer argument. */
import { shortInteger } from '../../interpreter/values';

const LEADING_INTEGER = /^[ \t-\r]*([+-]?\d+)/;
const LONG_MAX = 2n ** 63n - 1n;

/** A C `long` as the `int` that CMake narrows it to. */
function narrow(value: bigint): number {
  return Number(BigInt.asIntN(32, value));
}

/** As C's `atoi`: whatever digits the text starts with, else 0. */
export function leadingInteger(text: string): number {
  const short = shortInteger(text);
  if (short !== undefined) return short | 0;
  const value = BigInt(LEADING_INTEGER.exec(text)?.[1] ?? 0);
  return value > LONG_MAX ? -1 : value < -LONG_MAX ? 0 : narrow(value);
}

function wholeNumber(text: string): bigint | undefined {
  const match = LEADING_INTEGER.exec(text);
  return match?.[0] === text ? BigInt(match[1]) : undefined;
}

/** Undefined unless the whole text is an integer without a minus sign that fits in 64 bits. */
export function wholeUnsigned(text: string): bigint | undefined {
  const value = text.includes('-') ? undefined : wholeNumber(text);
  return value !== undefined && BigInt.asUintN(64, value) === value ? value : undefined;
}

/** The same, narrowed to 32 bits. */
export function wholeUnsigned32(text: string): number | undefined {
  const short = text.startsWith('-') ? undefined : shortInteger(text);
  if (short !== undefined) return short >>> 0;
  const value = wholeUnsigned(text);
  return value === undefined ? undefined : Number(BigInt.asUintN(32, value));
}

/** Undefined unless the whole text is an integer that fits in 64 bits. */
export function wholeLong(text: string): bigint | undefined {
  const value = wholeNumber(text);
  return value !== undefined && BigInt.asIntN(64, value) === value ? value : undefined;
}

/** The same, narrowed to 32 bits. */
export function wholeInteger(text: string): number | undefined {
  const short = shortInteger(text);
  if (short !== undefined) return short | 0;
  const value = wholeLong(text);
  return value === undefined ? undefined : narrow(value);
}

/** The ways in which CMake reads an integer argument. */
import { smallNatural } from '../../interpreter/values';

const LEADING_INTEGER = /^[ \t-\r]*([+-]?\d+)/;
const LONG_MAX = 2n ** 63n - 1n;

/** A C `long` as the `int` that CMake narrows it to. */
function narrow(value: bigint): number {
  return Number(BigInt.asIntN(32, value));
}

/** As C's `atoi`: whatever digits the text starts with, else 0. */
export function leadingInteger(text: string): number {
  const natural = smallNatural(text);
  if (natural >= 0) return natural | 0;
  const value = BigInt(LEADING_INTEGER.exec(text)?.[1] ?? 0);
  return value > LONG_MAX ? -1 : value < -LONG_MAX ? 0 : narrow(value);
}

/** Undefined unless the whole text is an integer that fits in 64 bits. */
export function wholeLong(text: string): bigint | undefined {
  const match = LEADING_INTEGER.exec(text);
  if (match?.[0] !== text) return undefined;
  const value = BigInt(match[1]);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

/** The same, narrowed to 32 bits. */
export function wholeInteger(text: string): number | undefined {
  const natural = smallNatural(text);
  if (natural >= 0) return natural | 0;
  const value = wholeLong(text);
  return value === undefined ? undefined : narrow(value);
}

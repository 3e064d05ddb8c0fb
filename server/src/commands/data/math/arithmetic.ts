/** 64-bit integer arithmetic, as in C. A value is a number while a double holds it exactly, and a bigint beyond. */

export type Integer = number | bigint;

/** Division by zero, and the like. */
export class ArithmeticFault {
  constructor(readonly text: string) {}
}

const LARGEST_EXACT = BigInt(Number.MAX_SAFE_INTEGER);

/** Wraps around at 64 bits. */
export function toInteger(value: bigint): Integer {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= -LARGEST_EXACT && wrapped <= LARGEST_EXACT ? Number(wrapped) : wrapped;
}

export interface Operator {
  readonly precedence: number;
  /** The result, provided that it is a safe integer. Anything else asks for `exact`. */
  readonly quick: (left: number, right: number) => number;
  readonly exact: (left: bigint, right: bigint) => bigint;
}

function divisor(value: bigint, fault: string): bigint {
  if (value === 0n) throw new ArithmeticFault(fault);
  return value;
}

const areSmall = (left: number, right: number): boolean => (left | 0) === left && (right | 0) === right;

export const OPERATORS: Readonly<Record<string, Operator>> = {
  '|': { precedence: 1, quick: (a, b) => (areSmall(a, b) ? a | b : NaN), exact: (a, b) => a | b },
  '^': { precedence: 2, quick: (a, b) => (areSmall(a, b) ? a ^ b : NaN), exact: (a, b) => a ^ b },
  '&': { precedence: 3, quick: (a, b) => (areSmall(a, b) ? a & b : NaN), exact: (a, b) => a & b },
  '<<': { precedence: 4, quick: (a, b) => a * 2 ** (b & 63), exact: (a, b) => a << (b & 63n) },
  '>>': { precedence: 4, quick: (a, b) => Math.floor(a / 2 ** (b & 63)), exact: (a, b) => a >> (b & 63n) },
  '+': { precedence: 5, quick: (a, b) => a + b, exact: (a, b) => a + b },
  '-': { precedence: 5, quick: (a, b) => a - b, exact: (a, b) => a - b },
  '*': { precedence: 6, quick: (a, b) => a * b, exact: (a, b) => a * b },
  '/': { precedence: 6, quick: (a, b) => (a - (a % b)) / b, exact: (a, b) => a / divisor(b, 'divide by zero') },
  '%': { precedence: 6, quick: (a, b) => a % b, exact: (a, b) => a % divisor(b, 'modulo by zero') },
};

export function apply(operator: Operator, left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const result = operator.quick(left, right);
    if (Number.isSafeInteger(result)) return result;
  }
  return toInteger(operator.exact(BigInt(left), BigInt(right)));
}

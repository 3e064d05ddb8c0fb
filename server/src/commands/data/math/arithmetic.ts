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

enum Kind {
  Or,
  Xor,
  And,
  ShiftLeft,
  ShiftRight,
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
}

export interface Operator {
  readonly precedence: number;
  readonly kind: Kind;
  readonly exact: (left: bigint, right: bigint) => bigint;
}

function divisor(value: bigint, fault: string): bigint {
  if (value === 0n) throw new ArithmeticFault(fault);
  return value;
}

const areSmall = (left: number, right: number): boolean => (left | 0) === left && (right | 0) === right;

export const OPERATORS: Readonly<Record<string, Operator>> = {
  '|': { precedence: 1, kind: Kind.Or, exact: (a, b) => a | b },
  '^': { precedence: 2, kind: Kind.Xor, exact: (a, b) => a ^ b },
  '&': { precedence: 3, kind: Kind.And, exact: (a, b) => a & b },
  '<<': { precedence: 4, kind: Kind.ShiftLeft, exact: (a, b) => a << (b & 63n) },
  '>>': { precedence: 4, kind: Kind.ShiftRight, exact: (a, b) => a >> (b & 63n) },
  '+': { precedence: 5, kind: Kind.Add, exact: (a, b) => a + b },
  '-': { precedence: 5, kind: Kind.Subtract, exact: (a, b) => a - b },
  '*': { precedence: 6, kind: Kind.Multiply, exact: (a, b) => a * b },
  '/': { precedence: 6, kind: Kind.Divide, exact: (a, b) => a / divisor(b, 'divide by zero') },
  '%': { precedence: 6, kind: Kind.Remainder, exact: (a, b) => a % divisor(b, 'modulo by zero') },
};

/** The result, provided that it is a safe integer. Anything else asks for `exact`. */
function quick(kind: Kind, a: number, b: number): number {
  switch (kind) {
    case Kind.Or:
      return areSmall(a, b) ? a | b : NaN;
    case Kind.Xor:
      return areSmall(a, b) ? a ^ b : NaN;
    case Kind.And:
      return areSmall(a, b) ? a & b : NaN;
    case Kind.ShiftLeft:
      return a * 2 ** (b & 63);
    case Kind.ShiftRight:
      return Math.floor(a / 2 ** (b & 63));
    case Kind.Add:
      return a + b;
    case Kind.Subtract:
      return a - b;
    case Kind.Multiply:
      return a * b;
    case Kind.Divide:
      return (a - (a % b)) / b;
    case Kind.Remainder:
      return a % b;
  }
}

export function apply(operator: Operator, left: Integer, right: Integer): Integer {
  if (typeof left === 'number' && typeof right === 'number') {
    const result = quick(operator.kind, left, right);
    if (Number.isSafeInteger(result)) return result;
  }
  return toInteger(operator.exact(BigInt(left), BigInt(right)));
}

/** Parses a `math()` expression once, with a hole for each reference, so that a loop need not parse it again. */
import type { Argument } from '../../../interpreter/expansion';
import type { Interpreter } from '../../../interpreter/interpreter';
import type { Source } from '../../../interpreter/template';
import { shortInteger } from '../../../interpreter/values';
import { apply, type Integer, type Operator, toInteger } from './arithmetic';
import { parseExpression, SyntaxFault } from './expression';

const HOLE = '\0';
/** A reference beside a letter or a digit is only part of a number. */
const GLUED_HOLE = /\w\0|\0\w/;
/** Each operation nests a call, and so takes stack. */
const LONGEST_EXPRESSION = 1000;
const LONG_DECIMAL = /^-?\d{16,19}$/;

/** The most negative number is no operand: its digits alone are out of range. */
function longInteger(text: string): Integer | undefined {
  const value = LONG_DECIMAL.test(text) ? BigInt(text) : undefined;
  return value !== undefined && (value < 0n ? -value : value) >> 63n === 0n ? toInteger(value) : undefined;
}

/** A number, a reference or an operation. One method serves all of them, so the engine has no calls to guess. */
export class Calculation {
  constructor(
    private readonly value: Integer | undefined,
    private readonly source?: Source,
    private readonly operator?: Operator,
    private readonly left?: Calculation,
    private readonly right?: Calculation,
  ) {}

  /** Undefined if a reference turns out to be anything but a decimal number. May throw `ArithmeticFault`. */
  result(cmake: Interpreter): Integer | undefined {
    const { operator, left, right } = this;
    if (operator === undefined) return this.value ?? this.read(cmake);
    const a = left!.value ?? (left!.operator === undefined ? left!.read(cmake) : left!.result(cmake));
    const b = right!.value ?? (right!.operator === undefined ? right!.read(cmake) : right!.result(cmake));
    return a === undefined || b === undefined ? undefined : apply(operator, a, b);
  }

  private read(cmake: Interpreter): Integer | undefined {
    const { source } = this;
    const text = typeof source === 'function' ? source(cmake) : cmake.expandVariable(source!);
    return shortInteger(text) ?? longInteger(text);
  }
}

/** Undefined if the expression needs the general way, for its value or for its warnings. */
export function compileExpression(argument: Argument): Calculation | undefined {
  const { parts } = argument;
  const text = parts.map((part) => (typeof part === 'string' ? part : HOLE)).join('');
  if (text.length > LONGEST_EXPRESSION || GLUED_HOLE.test(text)) return undefined;
  const references = parts.filter((part) => typeof part !== 'string');
  try {
    return parseExpression<Calculation>(text, {
      number: (value) => new Calculation(value),
      operation: (operator, left, right) => new Calculation(undefined, undefined, operator, left, right),
      stray(character) {
        if (character !== HOLE || references.length === 0) throw new SyntaxFault('a stray character');
        return new Calculation(undefined, argument.compileReference(references.shift()!));
      },
    });
  } catch (fault) {
    if (fault instanceof SyntaxFault) return undefined;
    throw fault;
  }
}

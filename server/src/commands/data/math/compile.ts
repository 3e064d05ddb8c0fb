/** Parses a `math()` expression once, with a hole for each reference, so that a loop need not parse it again. */
import type { Argument } from '../../../interpreter/expansion';
import type { Interpreter } from '../../../interpreter/interpreter';
import type { Source } from '../../../interpreter/template';
import { shortInteger } from '../../../interpreter/values';
import { apply, type Integer, type Operator, toInteger } from './arithmetic';
import { parseExpression, SyntaxFault } from './expression';

/** Undefined if a reference turns out to be anything but a decimal number. May throw `ArithmeticFault`. */
export type Calculation = (cmake: Interpreter) => Integer | undefined;

const HOLE = '\0';
/** A reference beside a letter or a digit is only part of a number. */
const GLUED_HOLE = /\w\0|\0\w/;
/** Each operation nests a closure, and so takes stack. */
const LONGEST_EXPRESSION = 1000;
const LONG_DECIMAL = /^-?\d{16,19}$/;

/** The most negative number is no operand: its digits alone are out of range. */
function longInteger(text: string): Integer | undefined {
  const value = LONG_DECIMAL.test(text) ? BigInt(text) : undefined;
  return value !== undefined && (value < 0n ? -value : value) >> 63n === 0n ? toInteger(value) : undefined;
}

function hole(source: Source): Calculation {
  return (cmake) => {
    const text = typeof source === 'number' ? cmake.expandVariable(source) : source(cmake);
    return shortInteger(text) ?? longInteger(text);
  };
}

function operation(operator: Operator, left: Calculation | Integer, right: Calculation | Integer): Calculation {
  return (cmake) => {
    const a = typeof left === 'function' ? left(cmake) : left;
    const b = typeof right === 'function' ? right(cmake) : right;
    return a === undefined || b === undefined ? undefined : apply(operator, a, b);
  };
}

/** Undefined if the expression needs the general way, for its value or for its warnings. */
export function compileExpression(argument: Argument): Calculation | undefined {
  const { parts } = argument;
  const text = parts.map((part) => (typeof part === 'string' ? part : HOLE)).join('');
  if (text.length > LONGEST_EXPRESSION || GLUED_HOLE.test(text)) return undefined;
  const references = parts.filter((part) => typeof part !== 'string');
  try {
    const root = parseExpression<Calculation | Integer>(text, {
      number: (value) => value,
      operation,
      stray(character) {
        if (character !== HOLE || references.length === 0) throw new SyntaxFault('a stray character');
        return hole(argument.compileReference(references.shift()!));
      },
    });
    return typeof root === 'function' ? root : () => root;
  } catch (fault) {
    if (fault instanceof SyntaxFault) return undefined;
    throw fault;
  }
}

/** Parses the expressions of `math()`. What an operand or an operation gives is up to the caller. */
import { type Integer, type Operator, OPERATORS, toInteger } from './arithmetic';

export interface Semantics<Value> {
  number(value: Integer): Value;
  operation(operator: Operator, left: Value, right: Value): Value;
  /** Told of a character that is no part of any token. It is skipped, unless this gives an operand for it. */
  stray(character: string, position: number): Value | undefined;
}

export class SyntaxFault {
  constructor(
    readonly text: string,
    /** A number that does not fit in 64 bits. */
    readonly outOfRange = false,
  ) {}
}

const TOKEN_NAMES: Readonly<Record<string, string>> = {
  '': 'end of file',
  '+': 'exp_PLUS',
  '-': 'exp_MINUS',
  '*': 'exp_TIMES',
  '/': 'exp_DIVIDE',
  '%': 'exp_MOD',
  '<<': 'exp_SHIFTLEFT',
  '>>': 'exp_SHIFTRIGHT',
  '(': 'exp_OPENPARENT',
  ')': 'exp_CLOSEPARENT',
  '|': 'exp_OR',
  '&': 'exp_AND',
  '^': 'exp_XOR',
  '~': 'exp_NOT',
  operand: 'exp_NUMBER',
};
const TOKEN = /[ \t\n]*(?:(0[xX][\da-fA-F]+|\d+)|(<<|>>|[-+*/%()|&^~]|$)|([^]))/y;

function readNumber(digits: string): Integer {
  if (digits.length < 16) return Number(digits);
  const value = BigInt(digits);
  if (value >> 63n !== 0n) throw new SyntaxFault('a numeric value is out of range', true);
  return toInteger(value);
}

class Parser<Value> {
  private token = '';
  private operand: Value | undefined = undefined;
  private position = 0;
  /** How much of the text CMake's scanner has read by now. Its messages give that as the position. */
  private seen = 0;

  constructor(
    private readonly text: string,
    private readonly semantics: Semantics<Value>,
  ) {}

  parse(): Value {
    this.advance();
    const value = this.binary(1);
    if (this.token !== '') throw this.unexpected(', expecting end of file');
    return value;
  }

  private advance(): void {
    for (;;) {
      TOKEN.lastIndex = this.position;
      const [, digits, symbol, stray] = TOKEN.exec(this.text)!;
      this.position = TOKEN.lastIndex;
      const lookahead =
        digits === '0' && /x/i.test(this.text.charAt(this.position)) ? 2 : digits || /[<>]/.test(stray ?? '') ? 1 : 0;
      this.seen = Math.max(this.seen, Math.min(this.position + lookahead, this.text.length));
      this.token = symbol ?? 'operand';
      if (symbol !== undefined) return;
      this.operand = digits ? this.semantics.number(readNumber(digits)) : this.semantics.stray(stray, this.seen);
      if (this.operand !== undefined) return;
    }
  }

  private binary(precedence: number): Value {
    let left = this.unary();
    for (let operator; (operator = OPERATORS[this.token])?.precedence >= precedence;) {
      this.advance();
      left = this.semantics.operation(operator, left, this.binary(operator.precedence + 1));
    }
    return left;
  }

  private unary(): Value {
    const { token, operand, semantics } = this;
    if (!['operand', '(', '+', '-', '~'].includes(token)) throw this.unexpected('');
    this.advance();
    if (token === 'operand') return operand!;
    if (token === '+') return this.unary();
    if (token !== '(')
      return semantics.operation(OPERATORS['-'], semantics.number(token === '~' ? -1 : 0), this.unary());
    const value = this.binary(1);
    if (this.token !== ')') throw this.unexpected(', expecting exp_CLOSEPARENT or exp_OR');
    this.advance();
    return value;
  }

  private unexpected(expectation: string): SyntaxFault {
    return new SyntaxFault(`syntax error, unexpected ${TOKEN_NAMES[this.token]}${expectation} (${this.seen})`);
  }
}

/** Throws `SyntaxFault`. */
export function parseExpression<Value>(text: string, semantics: Semantics<Value>): Value {
  return new Parser(text, semantics).parse();
}

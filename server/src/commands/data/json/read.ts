/** Reads JSON as leniently as CMake does: with comments, trailing commas, and anything at all after the value. */
import { toBytes } from '../../../interpreter/bytes';
import { type Json, objectOf } from './value';

export class JsonSyntaxFault {
  constructor(readonly text: string) {}
}

const DEEPEST = 1000;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const SPACE = /[ \t\r\n]*/y;
const COMMENT = /\/\*[^]*?\*\/|\/\/[^\r\n]*/y;
const WORD = /[-+\d]\d*(?:\.\d*)?(?:[eE][-+]?\d*)?|true|false|null/y;
const STRING_STOP = /["\\]/g;
const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);
const ESCAPES = new Map(
  Object.entries({ '"': '"', '/': '/', '\\': '\\', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' }),
);

function encodeCodePoint(code: number): string {
  if (code < 0xd800 || code > 0xdfff) return toBytes(String.fromCodePoint(code));
  return String.fromCharCode(0xed, 0x80 | ((code >> 6) & 63), 0x80 | (code & 63));
}

class Reader {
  /** Where the token that is being read starts. */
  private start = 0;
  private at = 0;

  constructor(private readonly text: string) {}

  value(depth: number): Json {
    if (depth >= DEEPEST) throw new RangeError(`JSON is nested more than ${DEEPEST} deep`);
    const first = this.token();
    if (first === '{') return this.object(depth);
    if (first === '[') return this.array(depth);
    const value = first === '"' ? this.string() : this.word();
    if (value === undefined) throw this.fault('Syntax error: value, object or array expected.');
    return value;
  }

  private skip(pattern: RegExp, from = this.at): boolean {
    pattern.lastIndex = from;
    if (!pattern.test(this.text)) return false;
    this.at = pattern.lastIndex;
    return true;
  }

  /** Takes the first character of the next token. */
  private token(skipsComments = true): string {
    do this.skip(SPACE);
    while (skipsComments && this.text[this.at] === '/' && this.skip(COMMENT));
    this.start = this.at++;
    return this.text.charAt(this.start);
  }

  private word(): Json | undefined {
    if (!this.skip(WORD, this.start)) return undefined;
    const word = this.text.slice(this.start, this.at);
    if (WORDS.has(word)) return WORDS.get(word);
    if (/^[-+]$/.test(word) && this.text[this.at] === 'I') return undefined;
    if (/^-?\d*$/.test(word)) {
      const integer = word === '-' ? 0n : BigInt(word);
      if (integer >= -(2n ** 63n) && integer < 2n ** 64n) return integer;
    }
    if (Number.isNaN(Number(word))) throw this.fault(`'${word}' is not a number.`);
    return Number(word);
  }

  private object(depth: number): Json {
    const members: Array<[string, Json]> = [];
    for (let first = this.token(); first !== '}'; first = this.token()) {
      const name = first === '"' ? this.string() : undefined;
      if (name === undefined) throw this.fault("Missing '}' or object member name");
      if (this.token(false) !== ':') throw this.fault("Missing ':' after object member name");
      members.push([name, this.value(depth + 1)]);
      const separator = this.token();
      if (separator === '}') break;
      if (separator !== ',') throw this.fault("Missing ',' or '}' in object declaration");
    }
    return objectOf(members);
  }

  private array(depth: number): Json {
    const items: Json[] = [];
    while (this.token(false) !== ']') {
      this.at = this.start;
      items.push(this.value(depth + 1));
      const separator = this.token();
      if (separator === ']') break;
      if (separator !== ',') throw this.fault("Missing ',' or ']' in array declaration");
    }
    return items;
  }

  /** Undefined if it is never closed. */
  private string(): string | undefined {
    const { text } = this;
    for (; ; this.at++) {
      if (!this.skip(STRING_STOP)) return undefined;
      if (text[this.at - 1] === '"') break;
    }
    const end = this.at - 1;
    const raw = text.slice(this.start + 1, end);
    if (!raw.includes('\\')) return raw;
    let decoded = '';
    for (this.at = this.start + 1; this.at < end;) {
      const character = text[this.at++];
      decoded += character === '\\' ? this.escape(end) : character;
    }
    this.at++;
    return decoded;
  }

  private escape(end: number): string {
    const letter = this.text[this.at++];
    if (ESCAPES.has(letter)) return ESCAPES.get(letter)!;
    if (letter !== 'u') throw this.fault('Bad escape sequence in string', true);
    const unit = this.codeUnit(end);
    if (unit < 0xd800 || unit > 0xdbff) return encodeCodePoint(unit);
    if (end - this.at < 6)
      throw this.fault('additional six characters expected to parse unicode surrogate pair.', true);
    if (this.text[this.at++] !== '\\' || this.text[this.at++] !== 'u') {
      throw this.fault('expecting another \\u token to begin the second half of a unicode surrogate pair', true);
    }
    return encodeCodePoint(0x10000 + ((unit & 0x3ff) << 10) + (this.codeUnit(end) & 0x3ff));
  }

  private codeUnit(end: number): number {
    const fault = (expected: string): JsonSyntaxFault =>
      this.fault(`Bad unicode escape sequence in string: ${expected} expected.`, true);
    if (end - this.at < 4) throw fault('four digits');
    let unit = 0;
    for (let count = 0; count < 4; count++) {
      unit = 16 * unit + parseInt(this.text[this.at++], 16);
      if (Number.isNaN(unit)) throw fault('hexadecimal digit');
    }
    return unit;
  }

  private place(offset: number): string {
    const lines = this.text.slice(0, offset).split(/\r\n?|\n/);
    return `Line ${lines.length}, Column ${lines.at(-1)!.length + 1}`;
  }

  private fault(text: string, withDetail = false): JsonSyntaxFault {
    const detail = withDetail ? `See ${this.place(this.at)} for detail.\n` : '';
    return new JsonSyntaxFault(`* ${this.place(this.start)}\n  ${text}\n${detail}`);
  }
}

/** Throws `JsonSyntaxFault`. */
export function readJson(text: string): Json {
  return new Reader(text.startsWith(BYTE_ORDER_MARK) ? text.slice(3) : text).value(0);
}

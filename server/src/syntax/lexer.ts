/** The tokens of cmake-language(7), and the undocumented corners of CMake's lexer. */
import { byteOrderMarkLength } from './encoding';

/** CMake's own names for its tokens, which its messages print. */
export type TokenKind =
  | 'end of file'
  | 'newline'
  | 'left paren'
  | 'right paren'
  | 'unquoted argument'
  | 'quoted argument'
  | 'bracket argument'
  | 'line comment'
  | 'bracket comment'
  | 'bad character'
  | 'unterminated string'
  | 'unterminated bracket';

const NUL = 0;
const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const HASH = 35;
const DOLLAR = 36;
const LEFT_PAREN = 40;
const RIGHT_PAREN = 41;
const EQUALS = 61;
const LEFT_BRACKET = 91;
const BACKSLASH = 92;

// Each repeats a single class: such loops need no backtracking stack, however long the token, and are fast when cold.
const BLANKS = /[ \t\r]*/y;
const UNQUOTED_RUN = /[^ \t\r\n()#"\\\0]*/y;
const LEGACY_QUOTED_RUN = /[^\r\n()#"\\]*/y;
const QUOTED_RUN = /[^"\\\0]*/y;
const MAKE_VARIABLE = /\(\w*\)/y;
const IDENTIFIER = /[A-Za-z_]\w*/y;

/** Where a match of a sticky pattern at `offset` ends; `offset` when there is none. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

/** Where the line that holds `offset` ends, before its LF or CRLF. */
export function lineEnd(text: string, offset: number): number {
  const newline = text.indexOf('\n', offset);
  if (newline < 0) return text.length;
  return newline > offset && text.charCodeAt(newline - 1) === CR ? newline - 1 : newline;
}

export function isIdentifier(text: string, start: number, end: number): boolean {
  return end > start && skip(IDENTIFIER, text, start) === end;
}

/**
 * Only when it reads a file does CMake turn CRLF into LF and heed a byte-order mark; 'code' is a string that it
 * evaluates. The nodes of an 'edited file' outlive this version of the text, so they get strings of their own.
 */
export type LexerMode = 'file' | 'edited file' | 'code';

/** A cursor over the tokens of a text. Blanks are not tokens; a lone CR is a blank. */
export class Lexer {
  kind: TokenKind = 'newline';
  start: number;
  /** The next token is looked for here. Assign it to move the cursor. */
  end: number;
  /** What lies between the token's delimiters. Without delimiters, `contentStart` is `start`. */
  contentStart = 0;
  contentEnd = 0;

  constructor(
    readonly text: string,
    readonly mode: LexerMode,
  ) {
    this.start = this.end = mode === 'code' ? 0 : byteOrderMarkLength(text);
  }

  next(): TokenKind {
    const { text } = this;
    let start = this.end;
    let code = start < text.length ? text.charCodeAt(start) : -1;
    if (code === SPACE && ++start < text.length) code = text.charCodeAt(start);
    if (code === SPACE || code === TAB || code === CR) {
      start = skip(BLANKS, text, start);
      code = start < text.length ? text.charCodeAt(start) : -1;
    }
    this.start = this.contentStart = start;
    this.end = code < 0 ? start : start + 1;
    return (this.kind = this.scan(code));
  }

  /** The token as CMake holds it: without delimiters and line continuations, and with CRLF as LF. */
  value(): string {
    if (this.contentStart === this.start) return this.slice(this.start, this.end);
    const content = this.slice(this.contentStart, this.contentEnd);
    if (!content.includes('\n')) return content;
    const lines = this.mode === 'code' ? content : content.replaceAll('\r\n', '\n');
    if (this.text.charCodeAt(this.start) !== QUOTE) return lines.charCodeAt(0) === LF ? lines.slice(1) : lines;
    return lines.includes('\\\n') ? lines.replace(/\\[^]/g, (escape) => (escape === '\\\n' ? '' : escape)) : lines;
  }

  /** Ends a string or bracket early, as one that was never closed. */
  truncate(end: number): void {
    this.kind = this.text.charCodeAt(this.start) === QUOTE ? 'unterminated string' : 'unterminated bracket';
    this.end = end;
    this.contentEnd = end;
  }

  /** In V8 a slice keeps the whole text alive, and the slice of a concatenation only that concatenation. */
  private slice(start: number, end: number): string {
    const slice = this.text.slice(start, end);
    return this.mode === 'edited file' ? ` ${slice}`.slice(1) : slice;
  }

  private scan(code: number): TokenKind {
    switch (code) {
      case LF:
        return 'newline';
      case LEFT_PAREN:
        return 'left paren';
      case RIGHT_PAREN:
        return 'right paren';
      case QUOTE:
        return this.scanQuoted();
      case HASH:
        return this.scanComment();
      case LEFT_BRACKET:
        return this.scanLeftBracket();
      case -1:
        return 'end of file';
      default:
        return this.scanUnquoted(this.start) ?? 'bad character';
    }
  }

  private scanQuoted(): TokenKind {
    const { text } = this;
    let kind: TokenKind = 'quoted argument';
    let offset = (this.contentStart = this.start + 1);
    while ((offset = skip(QUOTED_RUN, text, offset)) < text.length) {
      const code = text.charCodeAt(offset);
      if (code === QUOTE) {
        this.contentEnd = offset;
        this.end = offset + 1;
        return kind;
      }
      if (code === BACKSLASH) offset++;
      if (text.charCodeAt(offset++) === NUL) kind = 'bad character';
    }
    this.truncate(text.length);
    return this.kind;
  }

  private scanComment(): TokenKind {
    const { text, start } = this;
    if (text.charCodeAt(start + 1) === LEFT_BRACKET) {
      const second = this.skipEquals(start + 2);
      if (text.charCodeAt(second) === LEFT_BRACKET) return this.scanBracket('bracket comment', start + 1, second);
    }
    this.end = lineEnd(text, start);
    return 'line comment';
  }

  private scanLeftBracket(): TokenKind {
    const second = this.skipEquals(this.start + 1);
    if (this.text.charCodeAt(second) === LEFT_BRACKET) return this.scanBracket('bracket argument', this.start, second);
    // With nothing after it, CMake reads `[=` as the two arguments `[` and `=`.
    return this.scanUnquoted(second) ?? 'unquoted argument';
  }

  private skipEquals(offset: number): number {
    while (this.text.charCodeAt(offset) === EQUALS) offset++;
    return offset;
  }

  private scanBracket(kind: TokenKind, first: number, second: number): TokenKind {
    const { text } = this;
    const closer = `]${text.slice(first + 1, second)}]`;
    this.contentStart = second + 1;
    this.contentEnd = text.indexOf(closer, second + 1);
    if (this.contentEnd < 0) {
      this.truncate(text.length);
      return this.kind;
    }
    this.end = this.contentEnd + closer.length;
    return text.slice(second, this.contentEnd).includes('\0') ? 'bad character' : kind;
  }

  /** Undefined when no unquoted text begins at `from`. */
  private scanUnquoted(from: number): TokenKind | undefined {
    const { text } = this;
    let hasNul = false;
    let isLegacy = false;
    let offset = from;
    for (;;) {
      const runStart = offset;
      const runEnd = (offset = skip(UNQUOTED_RUN, text, offset));
      const code = offset < text.length ? text.charCodeAt(offset) : LF;
      if (code === SPACE || code === RIGHT_PAREN || code === LF) break;
      if (code === NUL) offset++;
      else if (code === QUOTE) offset = this.skipLegacyQuotes(offset);
      else offset = this.skipEscapeOrMakeVariable(runStart, offset);
      if (offset === runEnd) break;
      if (code === QUOTE || code === LEFT_PAREN) isLegacy = true;
      else if (text.charCodeAt(offset - 1) === NUL) hasNul = true;
    }
    if (offset === from) return undefined;
    this.end = offset;
    // CMake does not look for NUL in a legacy argument.
    return hasNul && !isLegacy ? 'bad character' : 'unquoted argument';
  }

  /** Quotes inside an unquoted argument, as in `-Da="b c"`, hold no parenthesis, `#` or line end. */
  private skipLegacyQuotes(quote: number): number {
    const { text } = this;
    let runStart = quote + 1;
    for (;;) {
      const runEnd = skip(LEGACY_QUOTED_RUN, text, runStart);
      if (text.charCodeAt(runEnd) === QUOTE) return runEnd + 1;
      runStart = this.skipEscapeOrMakeVariable(runStart, runEnd);
      if (runStart === runEnd) return quote;
    }
  }

  private skipEscapeOrMakeVariable(runStart: number, offset: number): number {
    const { text } = this;
    const code = text.charCodeAt(offset);
    if (code === BACKSLASH) {
      const escaped = offset + 1 < text.length ? text.charCodeAt(offset + 1) : LF;
      const isCrlf = escaped === CR && text.charCodeAt(offset + 2) === LF && this.mode !== 'code';
      return escaped === LF || isCrlf ? offset : offset + 2;
    }
    const afterDollar = code === LEFT_PAREN && offset > runStart && text.charCodeAt(offset - 1) === DOLLAR;
    return afterDollar ? skip(MAKE_VARIABLE, text, offset) : offset;
  }
}

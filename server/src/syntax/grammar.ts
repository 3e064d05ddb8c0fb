/** What CMake allows between tokens, and its words for what it does not. */
import { isIdentifier, type Lexer, type TokenKind } from './lexer';

export const NOT_SEPARATED = 'Argument not separated from preceding token by whitespace.';
export const NOT_UTF8 = 'File starts with a Byte-Order-Mark that is not UTF-8.';
export const MISSING_OPEN = 'Unexpected end of file.\nParse error.  Function missing opening "(".';
export const MISSING_CLOSE = 'Parse error.  Function missing ending ")".  End of file reached.';

export const EXPECTED_NAME = 'Expected a command name, got';
export const EXPECTED_NEWLINE = 'Expected a newline, got';
export const EXPECTED_OPEN = 'Expected "(", got';
export const EXPECTED_CLOSE = 'Function missing ending ")".  Instead found';

export function atIdentifier(lexer: Lexer): boolean {
  return lexer.kind === 'unquoted argument' && isIdentifier(lexer.text, lexer.start, lexer.end);
}

/** The message for the lexer's token being out of place, quoting at most `limit` characters of it. */
export function unexpectedToken(expected: string, lexer: Lexer, limit = Infinity): string {
  const value = lexer.value();
  const shown = value.length > limit ? `${value.slice(0, limit)}...` : value;
  return `Parse error.  ${expected} ${atIdentifier(lexer) ? 'identifier' : lexer.kind} with text "${shown}".`;
}

export function isArgument(kind: TokenKind): boolean {
  return kind === 'unquoted argument' || kind === 'quoted argument' || kind === 'bracket argument';
}

export function isMalformed(kind: TokenKind): boolean {
  return kind === 'bad character' || kind === 'unterminated string' || kind === 'unterminated bracket';
}

/** How bad it is for an argument to touch the token before it. Only brackets are too new to be forgiven. */
export function touchingSeverity(previous: TokenKind, argument: TokenKind): 'error' | 'warning' | undefined {
  if (previous === 'left paren' || previous === 'newline') return undefined;
  const bracket = previous === 'bracket argument' || previous === 'bracket comment' || argument === 'bracket argument';
  return bracket ? 'error' : 'warning';
}

export interface ArgumentsObserver {
  /** The lexer is on an argument that touches the token before it, and CMake only warns. */
  warn?(): void;
  /** The lexer is on a newline. It may be moved past lines that are known to be balanced and free of errors. */
  newline?(): void;
}

/**
 * Reads on as CMake does, without recovery, from a lexer inside `depth` open parentheses. It stops on the token that
 * closes them all, which gives true, or on the first token that is an error.
 */
export function readToClose(lexer: Lexer, depth: number, observer: ArgumentsObserver): boolean {
  for (;;) {
    const { kind: previous, end: previousEnd } = lexer;
    const kind = lexer.next();
    if (kind === 'newline') observer.newline?.();
    else if (kind === 'left paren') depth++;
    else if (kind === 'right paren') {
      if (--depth === 0) return true;
    } else if (isArgument(kind)) {
      const severity = lexer.start === previousEnd ? touchingSeverity(previous, kind) : undefined;
      if (severity === 'error') return false;
      if (severity === 'warning') observer.warn?.();
    } else if (kind === 'end of file' || isMalformed(kind)) return false;
  }
}

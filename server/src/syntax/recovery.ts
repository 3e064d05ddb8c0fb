/**
 * Guesses at where a half-typed command was meant to end. Each describes something that CMake may well accept, so the
 * parser acts on one only after it has found that CMake rejects the command.
 */
import { type Lexer, lineEnd, skip } from './lexer';

// The operators of a condition are the only words that commonly begin a continuation line and precede a parenthesis.
const COMMAND_START = /[ \t]*(?!(?:AND|OR|NOT)\b)[A-Za-z_]\w*[ \t]*\(/y;
const SEPARATOR = /[ \t\r\n)]/y;
const TEXT_ON_LINE = /[ \t\r]*[^ \t\r\n#]/y;

/** Whether more than a comment follows the lexer's token on its line. Outside a command, that is always an error. */
export function isFollowedByText({ text, end }: Lexer): boolean {
  return skip(TEXT_ON_LINE, text, end) > end;
}

export function looksLikeCommand(text: string, lineStart: number): boolean {
  return skip(COMMAND_START, text, lineStart) > lineStart;
}

/** Whether the string or bracket under the lexer seems closed by the delimiter of another, on a later line. */
export function looksRunaway(lexer: Lexer): boolean {
  const { text, start, end, contentStart, contentEnd } = lexer;
  if (!text.slice(start, end).includes('\n')) return false;
  if (end < text.length && skip(SEPARATOR, text, end) === end) return true;
  if (lexer.kind !== 'quoted argument') {
    const opener = text.slice(text.indexOf('[', start), contentStart);
    return text.slice(contentStart, contentEnd).includes(opener);
  }
  const quotesAfter = text.slice(end, lineEnd(text, end)).replace(/\\.|[^"\\]+/g, '').length;
  if (quotesAfter % 2 === 1) return true;
  return ' \t('.includes(text[contentEnd - 1]) && looksLikeCommand(text, text.lastIndexOf('\n', contentEnd) + 1);
}

/** The end of the last line, from the one that holds `offset`, before a line that looks like a command. */
export function endBeforeNextCommand(text: string, offset: number): number {
  let next = text.indexOf('\n', offset) + 1;
  while (next > 0 && !looksLikeCommand(text, next)) next = text.indexOf('\n', next) + 1;
  return trimEnd(text, next > 0 ? next : text.length);
}

/** Steps back over blank space. */
export function trimEnd(text: string, end: number): number {
  while (end > 0 && ' \t\r\n'.includes(text[end - 1])) end--;
  return end;
}

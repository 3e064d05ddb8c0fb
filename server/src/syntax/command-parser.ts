/** Parses one command invocation, and recovers when it is left open. */
import * as grammar from './grammar';
import { Lexer, lineEnd, type TokenKind } from './lexer';
import type { LineCounter } from './line-counter';
import { isFollowedByText, looksLikeCommand, looksRunaway, trimEnd } from './recovery';
import type { ArgumentNode, CommandNode, Delimiter, Span, SyntaxProblem } from './tree';

export const NONE: readonly never[] = Object.freeze([]);
/** How much of a token a problem quotes. */
export const EXCERPT_LENGTH = 60;
const MAX_WARNINGS = 100;

/** Given a line start, gives the end of the lines from there that are known to be balanced and free of errors. */
export type SkipSoundLines = (lineStart: number) => number;

type CommandName = Pick<CommandNode, 'name' | 'lowerName'>;

export class CommandParser {
  private start = 0;
  private open = -1;
  private args: ArgumentNode[] = [];
  private comments: Span[] | undefined;
  private problems: SyntaxProblem[] | undefined;
  private hasError = false;
  /** Whether CMake accepts the command. It takes reading ahead, so it is settled only when something looks wrong. */
  private accepted: boolean | undefined;
  private readonly names = new Map<string, CommandName>();

  constructor(
    private readonly lexer: Lexer,
    private readonly lines: LineCounter,
    private readonly skipSoundLines: SkipSoundLines | undefined,
  ) {}

  /** Parses from the name, which the lexer is on, and leaves the lexer at the end of the node. */
  parse(onFreshLine: boolean): CommandNode {
    const { lexer } = this;
    const start = (this.start = lexer.start);
    const { name, lowerName } = this.sharedName(lexer.value());
    this.args = [];
    this.comments = this.problems = this.accepted = undefined;
    this.hasError = false;
    this.open = -1;
    if (!onFreshLine) this.failOnToken(grammar.EXPECTED_NEWLINE);

    let close = -1;
    if (lexer.next() !== 'left paren') this.parseBareName(start + name.length);
    else {
      this.open = lexer.start - start;
      if (this.parseArguments()) close = lexer.start - start;
    }
    const line = this.lines.lineAt(start);
    return {
      kind: 'command',
      start,
      line,
      length: lexer.end - start,
      problems: this.problems ?? NONE,
      name,
      lowerName,
      // An array that grew by pushing has room for seventeen; the copy has none to spare.
      args: this.args.length > 0 ? this.args.slice() : NONE,
      comments: this.comments ?? NONE,
      open: this.open,
      close,
      lineBreaks: this.lines.lineAt(lexer.end) - line,
    };
  }

  /** Commands of one name share its strings, which saves their memory, and hashing them at each look-up. */
  private sharedName(name: string): CommandName {
    let shared = this.names.get(name);
    if (shared === undefined) this.names.set(name, (shared = { name, lowerName: name.toLowerCase() }));
    return shared;
  }

  /** A name without its parenthesis takes the rest of the line with it. */
  private parseBareName(nameEnd: number): void {
    const { lexer } = this;
    const { text } = lexer;
    const isAlone = lexer.kind === 'line comment' || lexer.kind === 'newline' || lexer.kind === 'end of file';
    if (lexer.kind === 'line comment') lexer.next();
    const message =
      lexer.kind === 'end of file'
        ? grammar.MISSING_OPEN
        : grammar.unexpectedToken(grammar.EXPECTED_OPEN, lexer, EXCERPT_LENGTH);
    this.report('error', this.start, nameEnd, message);
    lexer.end = isAlone ? nameEnd : trimEnd(text, lineEnd(text, nameEnd));
  }

  /** True when the lexer ends on the closing parenthesis. */
  private parseArguments(): boolean {
    const { lexer } = this;
    let depth = 1;
    let end = lexer.end;
    let truncations = 0;
    for (;;) {
      const { kind: previous, end: previousEnd } = lexer;
      const kind = lexer.next();
      if (kind === 'right paren' && --depth === 0) return true;
      if (kind === 'end of file') break;
      if (kind === 'newline') {
        if (looksLikeCommand(lexer.text, lexer.end) && !this.isAccepted()) break;
        continue;
      }
      if (kind === 'left paren') depth++;
      else if (kind !== 'unquoted argument' && this.isLeftOpen(kind)) {
        lexer.truncate(lineEnd(lexer.text, lexer.start));
        truncations++;
      }
      if (lexer.start === previousEnd) this.checkTouching(previous);
      if (this.addToken()) end = lexer.end;
      // Finding that a bracket is open takes a search of the whole file, so it must not happen on every line.
      if (truncations > 1) break;
    }
    this.endUnclosed(end);
    return false;
  }

  private isLeftOpen(kind: TokenKind): boolean {
    if (kind === 'unterminated string' || kind === 'unterminated bracket') return true;
    if (kind !== 'quoted argument' && kind !== 'bracket argument' && kind !== 'bracket comment') return false;
    return !this.accepted && looksRunaway(this.lexer) && !this.isAccepted();
  }

  private isAccepted(): boolean {
    return (this.accepted ??= this.readAhead());
  }

  private readAhead(): boolean {
    const { skipSoundLines } = this;
    const ahead = new Lexer(this.lexer.text, this.lexer.mode);
    ahead.end = this.start + this.open + 1;
    const observer = skipSoundLines ? { newline: () => (ahead.end = skipSoundLines(ahead.end)) } : {};
    return grammar.readToClose(ahead, 1, observer) && !isFollowedByText(ahead);
  }

  private checkTouching(previous: TokenKind): void {
    const { kind, start, end } = this.lexer;
    const severity = grammar.isArgument(kind) ? grammar.touchingSeverity(previous, kind) : undefined;
    if (severity) this.report(severity, start, end, grammar.NOT_SEPARATED);
  }

  /** False for a sound comment, which does not extend a command that is left open. */
  private addToken(): boolean {
    const { lexer } = this;
    const { kind, start, end } = lexer;
    const offset = start - this.start;
    const length = end - start;
    const malformed = grammar.isMalformed(kind);
    if (malformed) this.failOnToken(grammar.EXPECTED_CLOSE);
    if (lexer.text[start] === '#') {
      (this.comments ??= []).push({ offset, length });
      return malformed;
    }
    this.args.push({ offset, length, delimiter: delimiterOf(lexer), text: lexer.value() });
    return true;
  }

  private endUnclosed(end: number): void {
    this.lexer.end = end;
    const comments = this.comments?.filter(({ offset }) => this.start + offset < end);
    this.comments = comments?.length ? comments : undefined;
    this.report('error', this.start, this.start + this.open + 1, grammar.MISSING_CLOSE);
  }

  private failOnToken(expected: string): void {
    const { lexer } = this;
    if (this.hasError) return;
    this.report('error', lexer.start, lexer.end, grammar.unexpectedToken(expected, lexer, EXCERPT_LENGTH));
  }

  /** A command's first error is its last problem: whatever follows is likely to be a consequence. */
  private report(severity: SyntaxProblem['severity'], start: number, end: number, message: string): void {
    const problems = (this.problems ??= []);
    if (this.hasError || (severity === 'warning' && problems.length >= MAX_WARNINGS)) return;
    this.hasError = severity === 'error';
    problems.push({ offset: start - this.start, length: end - start, severity, message });
  }
}

function delimiterOf({ kind, text, start }: Lexer): Delimiter {
  if (kind === 'bracket argument' || kind === 'unterminated bracket') return 'bracket';
  return text[start] === '"' ? 'quoted' : 'unquoted';
}

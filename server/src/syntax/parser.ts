/** Text to tree. Parsing never fails, and text that CMake accepts is parsed exactly as CMake parses it. */
import { CommandParser, EXCERPT_LENGTH, NONE, type SkipSoundLines } from './command-parser';
import { foreignEncoding } from './encoding';
import * as grammar from './grammar';
import { Lexer, type LexerMode, lineEnd } from './lexer';
import { LineCounter } from './line-counter';
import { endBeforeNextCommand, isFollowedByText, looksRunaway, trimEnd } from './recovery';
import { hasError, type SyntaxProblem, type TopLevelNode, type Tree } from './tree';

const MAX_ERRORS = 100;
const MIN_ERRORS = 3;
/** An error can cost a reading of the rest of the file, so a huge file is allowed fewer. */
const READ_AHEAD_BUDGET = 50_000_000;
const TOO_MANY_ERRORS = 'Too many syntax errors.  The rest of the file is not read.';

export function parse(text: string): Tree {
  return parseAll(text, 'file');
}

/** For `cmake_language(EVAL CODE)`, where CRLF and a byte-order mark are ordinary text. */
export function parseCode(text: string): Tree {
  const { nodes, errorIndexes } = parseAll(text, 'code');
  return { text, nodes, errorIndexes, isCode: true };
}

function parseAll(text: string, mode: LexerMode): Tree {
  const parser = new Parser(text, mode);
  const nodes: TopLevelNode[] = [];
  const errorIndexes: number[] = [];
  while (parser.advance() < text.length) {
    const node = parser.parseNode();
    if (hasError(node)) errorIndexes.push(nodes.length);
    nodes.push(node);
  }
  return { text, nodes, errorIndexes };
}

/** Gives the top-level nodes of a text one by one. */
export class Parser {
  private readonly lexer: Lexer;
  private readonly lines: LineCounter;
  private readonly commands: CommandParser;
  private errorsLeft: number;
  /** A command must be the first thing on its line; not even a bracket comment may precede it. */
  private onFreshLine = true;
  /** Why the rest of the text is not to be parsed. */
  private refusal: string | undefined;

  constructor(text: string, mode: LexerMode, skipSoundLines?: SkipSoundLines) {
    this.lexer = new Lexer(text, mode);
    this.lines = new LineCounter(text);
    this.commands = new CommandParser(this.lexer, this.lines, skipSoundLines);
    this.errorsLeft = Math.max(MIN_ERRORS, Math.min(MAX_ERRORS, Math.floor(READ_AHEAD_BUDGET / text.length)));
    const encoding = mode === 'code' ? undefined : foreignEncoding(text);
    this.refusal = encoding && `${grammar.NOT_UTF8}  It is ${encoding}: save it as UTF-8.`;
  }

  /** Goes on after a node that was parsed before, and is the last on its line. */
  skipNode(start: number, line: number, length: number): void {
    this.lines.moveTo(start, line);
    this.lexer.end = start + length;
  }

  /** Whether the node that `advance` found is the first on its line, and is parsed without regard to earlier ones. */
  get isIndependent(): boolean {
    return this.onFreshLine && this.refusal === undefined;
  }

  /** Moves to the first token of the next node, and gives its offset: the text's length when there is none. */
  advance(): number {
    const { lexer } = this;
    while (lexer.next() === 'newline') this.onFreshLine = true;
    return lexer.start;
  }

  /** The line of the offset that `advance` gave. */
  get line(): number {
    return this.lines.lineAt(this.lexer.start);
  }

  /** Parses the node that `advance` found. */
  parseNode(): TopLevelNode {
    const { lexer } = this;
    if (this.refusal) return this.broken('stray', trimEnd(lexer.text, lexer.text.length), this.refusal);
    const node = grammar.atIdentifier(lexer) ? this.commands.parse(this.onFreshLine) : this.parseOther();
    this.onFreshLine = false;
    if (hasError(node) && --this.errorsLeft === 0) this.refusal = TOO_MANY_ERRORS;
    return node;
  }

  private parseOther(): TopLevelNode {
    const { lexer } = this;
    if (lexer.kind === 'bracket comment' && isFollowedByText(lexer) && looksRunaway(lexer)) {
      lexer.truncate(lineEnd(lexer.text, lexer.start));
    }
    const { kind, text, start, end } = lexer;
    if (kind === 'line comment' || kind === 'bracket comment') return this.leaf('comment', NONE);
    const message = grammar.unexpectedToken(grammar.EXPECTED_NAME, lexer, EXCERPT_LENGTH);
    if (text[start] !== '#') return this.broken('stray', trimEnd(text, lineEnd(text, start)), message);
    return this.broken('comment', kind === 'bad character' ? end : endBeforeNextCommand(text, start), message);
  }

  /** A node that ends at `end`, with an error on the part of its first token that is on its first line. */
  private broken(kind: 'comment' | 'stray', end: number, message: string): TopLevelNode {
    const { lexer } = this;
    const length = Math.min(lexer.end, end, lineEnd(lexer.text, lexer.start)) - lexer.start;
    lexer.end = end;
    return this.leaf(kind, [{ offset: 0, length, severity: 'error', message }]);
  }

  private leaf(kind: 'comment' | 'stray', problems: readonly SyntaxProblem[]): TopLevelNode {
    const { start, end } = this.lexer;
    return { kind, start, line: this.line, length: end - start, problems };
  }
}

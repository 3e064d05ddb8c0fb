/** What CMake prints when it reads a list file. The tree's own problems differ: they come from recovery. */
import { byteOrderMarkLength, foreignEncoding } from './encoding';
import * as grammar from './grammar';
import { Lexer } from './lexer';
import { LineCounter } from './line-counter';
import type { Tree } from './tree';

export interface ReadMessage {
  /** A warning is a developer warning. */
  readonly severity: 'error' | 'warning';
  /** For the heading "at file:line:", which names no command. With 0 the heading is "in file:". */
  readonly line: number;
  /** The body, before CMake's wrapping and indentation. The call stack of whatever reads the file follows it. */
  readonly text: string;
}

const MAX_WARNINGS = 1000;

/** CMake's messages in order. They end at the first error, after which it runs nothing of the file. */
export function readMessages(tree: Tree): ReadMessage[] {
  const { text, nodes, isCode } = tree;
  if (nodes.every((node) => node.problems.length === 0)) return [];
  if (!isCode && foreignEncoding(text)) return [{ severity: 'error', line: 0, text: grammar.NOT_UTF8 }];
  return new StrictReader(new Lexer(text, isCode ? 'code' : 'file')).read();
}

class StrictReader {
  private readonly messages: ReadMessage[] = [];
  private readonly lines: LineCounter;

  constructor(private readonly lexer: Lexer) {
    this.lines = new LineCounter(lexer.text);
  }

  read(): ReadMessage[] {
    const { lexer, messages } = this;
    let onFreshLine = true;
    while (messages.at(-1)?.severity !== 'error' && lexer.next() !== 'end of file') {
      if (lexer.kind === 'line comment') continue;
      if (grammar.atIdentifier(lexer)) {
        if (onFreshLine) this.readCommand();
        else this.unexpected(grammar.EXPECTED_NEWLINE);
      } else if (lexer.kind !== 'newline' && lexer.kind !== 'bracket comment') this.unexpected(grammar.EXPECTED_NAME);
      onFreshLine = lexer.kind === 'newline';
    }
    return messages;
  }

  private readCommand(): void {
    const { lexer } = this;
    const line = this.lines.lineAt(lexer.start);
    if (lexer.next() === 'line comment') lexer.next();
    if (lexer.kind === 'end of file') this.fail(line, grammar.MISSING_OPEN);
    else if (lexer.kind !== 'left paren') this.unexpected(grammar.EXPECTED_OPEN);
    else if (!grammar.readToClose(lexer, 1, { warn: () => this.notSeparated('warning') })) this.failInArguments(line);
  }

  private failInArguments(commandLine: number): void {
    const { kind } = this.lexer;
    if (kind === 'end of file') this.fail(commandLine, grammar.MISSING_CLOSE);
    else if (grammar.isArgument(kind)) this.notSeparated('error');
    else this.unexpected(grammar.EXPECTED_CLOSE);
  }

  private notSeparated(severity: ReadMessage['severity']): void {
    if (severity === 'warning' && this.messages.length >= MAX_WARNINGS) return;
    const { text, start } = this.lexer;
    const column = start + 1 - (text.lastIndexOf('\n', start) + 1 || byteOrderMarkLength(text));
    const heading = `Syntax ${severity === 'error' ? 'Error' : 'Warning'} in cmake code at column ${column}`;
    this.messages.push({ severity, line: this.lines.lineAt(start), text: `${heading}\n${grammar.NOT_SEPARATED}` });
  }

  /** CMake names the line on which the token ends. */
  private unexpected(expected: string): void {
    this.fail(this.lines.lineAt(this.lexer.end), grammar.unexpectedToken(expected, this.lexer));
  }

  private fail(line: number, text: string): void {
    this.messages.push({ severity: 'error', line, text });
  }
}

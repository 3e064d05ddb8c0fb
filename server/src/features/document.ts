import type { Position, Range } from 'vscode-languageserver-types';
import { lastIndexAtMost } from '../syntax/lookup';
import type { Span, TopLevelNode, Tree } from '../syntax/tree';

/** One version of a file as the editor holds it. The tree is parsed from decoded text, so offsets are UTF-16 units. */
export class Document {
  private cachedLineStarts: number[] | undefined;

  constructor(
    readonly uri: string,
    readonly path: string,
    readonly tree: Tree,
  ) {}

  /** Unlike CMake, the protocol also ends a line at a lone CR. */
  private get lineStarts(): readonly number[] {
    if (!this.cachedLineStarts) {
      const lineEnds = /\r\n?|\n/g;
      this.cachedLineStarts = [0];
      while (lineEnds.test(this.tree.text)) this.cachedLineStarts.push(lineEnds.lastIndex);
    }
    return this.cachedLineStarts;
  }

  positionAt(offset: number): Position {
    const inText = Math.max(0, Math.min(offset, this.tree.text.length));
    const line = lastIndexAtMost(this.lineStarts, inText, (start) => start);
    return { line, character: Math.min(inText, this.lineEnd(line)) - this.lineStarts[line] };
  }

  /** A position past the end of its line, or of the text, means that end. */
  offsetAt({ line, character }: Position): number {
    if (line < 0) return 0;
    if (line >= this.lineStarts.length) return this.tree.text.length;
    return Math.min(this.lineStarts[line] + Math.max(character, 0), this.lineEnd(line));
  }

  /** The range of a node, or of a span that is relative to it, such as one of its arguments or problems. */
  rangeOf(node: TopLevelNode, span?: Span): Range {
    const start = node.start + (span?.offset ?? 0);
    return this.rangeBetween(start, start + (span ?? node).length);
  }

  rangeBetween(start: number, end: number): Range {
    return { start: this.positionAt(start), end: this.positionAt(end) };
  }

  private lineEnd(line: number): number {
    const { text } = this.tree;
    if (line + 1 === this.lineStarts.length) return text.length;
    const next = this.lineStarts[line + 1];
    return next - (text[next - 1] === '\n' && text[next - 2] === '\r' ? 2 : 1);
  }
}

/** Measures columns, and collects the edits that set the blank space between tokens. */
import type { TextEdit } from 'vscode-languageserver-types';
import { byteOrderMarkLength } from '../syntax/encoding';
import type { Document } from './document';

export interface Indentation {
  readonly tabSize: number;
  readonly insertSpaces: boolean;
}

const MAX_TAB_SIZE = 16;

export class Spacing {
  /** In the order of the text, without overlap. */
  readonly edits: TextEdit[] = [];
  readonly text: string;
  /** The width of one level of indentation, and of a tab. */
  readonly unit: number;
  private readonly usesTabs: boolean;

  constructor(
    private readonly document: Document,
    { tabSize, insertSpaces }: Indentation,
  ) {
    this.text = document.tree.text;
    this.unit = Math.min(Math.max(Math.floor(tabSize) || 1, 1), MAX_TAB_SIZE);
    this.usesTabs = !insertSpaces;
  }

  /** The column after writing `text` at `column`. */
  advance(column: number, text: string): number {
    for (const character of text) {
      if (character === '\n') column = 0;
      else column += character === '\t' ? this.unit - (column % this.unit) : 1;
    }
    return column;
  }

  /** The column of an offset before formatting. */
  columnAt(offset: number): number {
    const lineStart = this.text.lastIndexOf('\n', offset - 1) + 1 || byteOrderMarkLength(this.text);
    return this.advance(0, this.text.slice(lineStart, offset));
  }

  /** Indents the last line of the blank space from `start` to `end`. */
  indent(start: number, end: number, column: number): void {
    const tabs = this.usesTabs ? Math.floor(column / this.unit) : 0;
    const lineStart = Math.max(start, this.text.lastIndexOf('\n', end - 1) + 1);
    this.replace(lineStart, end, '\t'.repeat(tabs) + ' '.repeat(column - tabs * this.unit));
  }

  /** Empties each line, or rest of a line, that ends in the blank space from `start` to `end`. */
  trimLines(start: number, end: number): void {
    for (const line of this.text.slice(start, end).split('\n').slice(0, -1)) {
      this.replaceBlank(start, start + line.length - (line.endsWith('\r') ? 1 : 0), '');
      start += line.length + 1;
    }
  }

  /** A lone CR is a blank to CMake but a line end to the editor, so text that holds one is kept as it is. */
  hasLoneCr(start: number, end: number): boolean {
    return /\r(?!\n)/.test(this.text.slice(start, end));
  }

  replaceBlank(start: number, end: number, blank: string): void {
    if (!this.hasLoneCr(start, end)) this.replace(start, end, blank);
  }

  replace(start: number, end: number, newText: string): void {
    if (this.text.slice(start, end) === newText) return;
    this.edits.push({ range: this.document.rangeBetween(start, end), newText });
  }
}

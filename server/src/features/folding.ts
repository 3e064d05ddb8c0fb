/** Folds blocks, commands and arguments that span lines, comments, and `# region` ... `# endregion`. */
import { type FoldingRange, FoldingRangeKind } from 'vscode-languageserver-types';
import { structureOf } from '../syntax/blocks';
import type { CommandNode, CommentNode } from '../syntax/tree';
import type { Document } from './document';
import { endOf, tokensOf } from './extents';

const REGION_MARKER = /^#\s*(end)?region\b/;

export function foldingRanges(document: Document): FoldingRange[] {
  const folds = new Folds(document);
  folds.addBlocks();
  const comments: CommentNode[] = [];
  let previousLine = -1;
  for (const node of document.tree.nodes) {
    if (node.kind === 'command' && node.lineBreaks > 0) folds.addCommand(node);
    if (node.kind === 'comment' && folds.lineAt(node.start) > previousLine) comments.push(node);
    previousLine = folds.lineAt(endOf(node));
  }
  folds.addComments(comments);
  return [...folds.byStartLine.values()].sort((a, b) => a.startLine - b.startLine);
}

class Folds {
  /** Editors show one fold for a line, so the first to claim it, which is the outermost, keeps it. */
  readonly byStartLine = new Map<number, FoldingRange>();

  constructor(private readonly document: Document) {}

  lineAt(offset: number): number {
    return this.document.positionAt(offset).line;
  }

  /** Each clause folds by itself, and `else()` and `endif()` stay in sight. */
  addBlocks(): void {
    for (const block of structureOf(this.document.tree).blocks) {
      block.clauses.forEach(({ head }, index) => {
        const next = block.clauses[index + 1]?.head ?? block.end;
        this.add(this.lineAt(head.start), next ? this.lineAt(next.start) - 1 : this.lineAt(endOf(block)));
      });
    }
  }

  /** A closing parenthesis on a line of its own stays in sight. */
  addCommand(command: CommandNode): void {
    const tokens = tokensOf(command);
    const lastToken = tokens.at(-1);
    const lastTokenLine = this.lineAt(command.start + (lastToken ? lastToken.offset + lastToken.length : 0));
    this.add(this.lineAt(command.start), Math.max(lastTokenLine, this.lineAt(endOf(command)) - 1));
    for (const token of tokens) {
      const { start, end } = this.document.rangeOf(command, token);
      this.add(start.line, end.line, 'delimiter' in token ? undefined : FoldingRangeKind.Comment);
    }
  }

  /** Takes the comments that begin their lines. Those on consecutive lines fold together. */
  addComments(comments: readonly CommentNode[]): void {
    const regions: number[] = [];
    let groupStart = 0;
    let nextInGroup = -1;
    for (const comment of comments) {
      const { start, end } = this.document.rangeOf(comment);
      const marker = REGION_MARKER.exec(this.document.tree.text.slice(comment.start, endOf(comment)));
      if (marker?.[1]) this.add(regions.pop() ?? start.line, start.line, FoldingRangeKind.Region);
      else if (marker) regions.push(start.line);
      else if (start.line < end.line) this.add(start.line, end.line, FoldingRangeKind.Comment);
      else {
        if (start.line !== nextInGroup) groupStart = start.line;
        nextInGroup = start.line + 1;
        this.byStartLine.delete(groupStart);
        this.add(groupStart, start.line, FoldingRangeKind.Comment);
      }
    }
  }

  private add(startLine: number, endLine: number, kind?: FoldingRangeKind): void {
    if (endLine <= startLine || this.byStartLine.has(startLine)) return;
    this.byStartLine.set(startLine, kind ? { startLine, endLine, kind } : { startLine, endLine });
  }
}

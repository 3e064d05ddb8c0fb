/** Characters that an editor shows as a line break or a space, and that CMake takes for something else. */
import type { Span, TopLevelNode, Tree } from '../syntax/tree';

export interface InvisibleProblem {
  readonly start: number;
  readonly end: number;
  readonly message: string;
}

const LONE_CR = /\r(?![\r\n]|$)/;
/** A carriage return in a comment, and the first later line that would be code if it ended the comment. */
const HIDDEN_CODE = /\r[ \t]*([^\s#][^\r]*)/;
const FALSE_SPACE = /[\u00a0\u2000-\u200b\u202f\u2060\u3000\ufeff]/;
const BRACKET_COMMENT = /^#\[=*\[/;
const MOST_PROBLEMS = 100;

export const CR_LINE_ENDS =
  'The lines of this file end in CR alone, so CMake sees one line. Save it with LF or CRLF line ends.';

/** Whether a text, or the start of one, has only the line ends of classic Mac OS. */
export function hasCrLineEnds(text: string): boolean {
  return LONE_CR.test(text) && !text.includes('\n');
}

export function invisibleProblems(tree: Tree): InvisibleProblem[] {
  const { text, nodes } = tree;
  if (hasCrLineEnds(text)) {
    const consequence = nodes[0]?.kind === 'comment' && nodes.length === 1 ? ' Now all of it is one comment.' : '';
    return [{ start: 0, end: text.indexOf('\r'), message: CR_LINE_ENDS + consequence }];
  }
  if (text.includes('\0') && /^(?:[^\0]\0){4}|^(?:\0[^\0]){4}/.test(text))
    return [{ start: 0, end: 1, message: 'This file seems to be UTF-16, which CMake cannot read. Save it as UTF-8.' }];
  if (!LONE_CR.test(text) && !FALSE_SPACE.test(text)) return [];
  return nodes
    .flatMap((node, index) => [
      ...hiddenCode(text, node),
      ...joinedLine(text, node, nodes[index - 1]),
      ...falseSpaces(text, node),
    ])
    .slice(0, MOST_PROBLEMS);
}

function textOf(text: string, node: TopLevelNode, { offset, length }: Span): string {
  return text.slice(node.start + offset, node.start + offset + length);
}

function hiddenCode(text: string, node: TopLevelNode): InvisibleProblem[] {
  const whole = node.kind === 'comment' ? [{ offset: 0, length: node.length }] : [];
  return (node.kind === 'command' ? node.comments : whole).flatMap((span) => {
    const comment = textOf(text, node, span);
    const match = BRACKET_COMMENT.test(comment) ? null : HIDDEN_CODE.exec(comment);
    if (!match) return [];
    const end = node.start + span.offset + match.index + match[0].length;
    const message =
      'CMake takes this for part of the comment above, whose line ends in CR alone. End it with LF or CRLF.';
    return [{ start: end - match[1].length, end, message }];
  });
}

/** CMake's own error, "Expected a newline", makes no sense where the editor shows one. */
function joinedLine(text: string, node: TopLevelNode, previous: TopLevelNode | undefined): InvisibleProblem[] {
  if (!previous || node.kind !== 'command') return [];
  const gap = text.slice(previous.start + previous.length, node.start);
  if (!gap.includes('\r') || gap.includes('\n')) return [];
  const message = 'The line above ends in CR alone, so CMake sees one line. End it with LF or CRLF.';
  return [{ start: node.start, end: node.start + node.name.length, message }];
}

function falseSpaces(text: string, node: TopLevelNode): InvisibleProblem[] {
  // The words of a message come out the same either way.
  if (node.kind !== 'command' || node.lowerName === 'message') return [];
  return node.args.flatMap((argument) => {
    const match = argument.delimiter === 'unquoted' ? FALSE_SPACE.exec(textOf(text, node, argument)) : null;
    if (!match) return [];
    const start = node.start + argument.offset + match.index;
    const code = match[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return [{ start, end: start + 1, message: `U+${code} is not a space to CMake: it becomes part of this argument.` }];
  });
}

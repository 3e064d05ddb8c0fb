/** The comments that silence diagnostics: `# cmake-lens: ignore`, `ignore-next-line` and `ignore-file`. */
import { nodeIndexAt } from '../../syntax/lookup';
import type { Tree } from '../../syntax/tree';

const MARK = 'cmake-lens:';
const DIRECTIVE = /^#(?:\[=*\[|#*)\s*cmake-lens:\s*ignore(-next-line|-file)?(?![\w-])([\w\s,:[-]*)/;

interface Silence {
  readonly start: number;
  readonly end: number;
  /** Empty for all. */
  readonly codes: readonly string[];
}

export function silencingComment(reach: 'next-line' | 'file', code: string): string {
  return `# ${MARK} ignore-${reach} ${code}`;
}

/** Gives the test of whether a diagnostic that starts at an offset is silenced. */
export function silencesIn(tree: Tree): (offset: number, code: string | undefined) => boolean {
  const silences = tree.text.includes(MARK) ? commentsOf(tree).flatMap(([start, end]) => read(tree, start, end)) : [];
  return (offset, code = '') =>
    silences.some(
      ({ start, end, codes }) => start <= offset && offset <= end && (!codes.length || codes.includes(code)),
    );
}

function commentsOf({ nodes }: Tree): Array<[start: number, end: number]> {
  return nodes.flatMap((node) => {
    const spans = node.kind === 'command' ? node.comments : node.kind === 'comment' ? [{ ...node, offset: 0 }] : [];
    return spans.map(({ offset, length }): [number, number] => [node.start + offset, node.start + offset + length]);
  });
}

function read(tree: Tree, start: number, end: number): Silence[] {
  const { text } = tree;
  const directive = DIRECTIVE.exec(text.slice(start, end));
  if (!directive) return [];
  const [, reach, rest] = directive;
  // A reason may follow the codes, after `--`.
  const codes = rest.split('--')[0].match(/\w[\w-]*/g) ?? [];
  if (reach === '-file') return [{ start: 0, end: text.length, codes }];
  const nextLine = /[^\n]*\n(?:[ \t]*#(?!\[=*\[)[^\n]*\n)*/y;
  nextLine.lastIndex = end;
  if (reach && !nextLine.test(text)) return [];
  return [{ ...lineAround(tree, reach ? nextLine.lastIndex : start), codes }];
}

/** The line at an offset, with the whole of a command that begins or ends on it. */
function lineAround(tree: Tree, offset: number): { start: number; end: number } {
  const { text, nodes } = tree;
  const lineStart = offset === 0 ? 0 : text.lastIndexOf('\n', offset - 1) + 1;
  const lineEnd = text.indexOf('\n', offset) < 0 ? text.length : text.indexOf('\n', offset);
  let [start, end] = [lineStart, lineEnd];
  for (let index = nodeIndexAt(tree, lineEnd); index >= 0; index--) {
    const node = nodes[index];
    const nodeEnd = node.start + node.length;
    if (nodeEnd < lineStart) break;
    if (node.start >= lineStart || nodeEnd <= lineEnd)
      [start, end] = [Math.min(start, node.start), Math.max(end, nodeEnd)];
  }
  return { start, end };
}

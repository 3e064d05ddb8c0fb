/** Why a command, or a whole file, was never reached. */
import { effectsOf } from '../interpreter/command';
import { directoryOf, fileNameOf } from '../interpreter/paths';
import { type Block, headOf, type Item, structureOf } from '../syntax/blocks';
import { lastIndexAtMost } from '../syntax/lookup';
import type { CommandNode } from '../syntax/tree';
import type { Evaluation } from './evaluation';
import type { CommandInFile } from './samples';
import type { RecordedVisit } from './visit';

export type Obstacle =
  /** The condition of this clause was false; or it was true, and so a later clause was not tried. */
  | { readonly kind: 'false' | 'true'; readonly place: CommandInFile; readonly visits: readonly RecordedVisit[] }
  | { readonly kind: 'no-iteration' | 'never-called' | 'left' | 'error'; readonly place: CommandInFile }
  | { readonly kind: 'limit'; readonly reason: string }
  | { readonly kind: 'file-not-used' };

/** The blocks that a command stands in, outermost first, each with the index of its clause. */
export function enclosingBlocks({ tree, node }: Omit<CommandInFile, 'path'>): Array<{ block: Block; clause: number }> {
  const enclosing: Array<{ block: Block; clause: number }> = [];
  for (let items: readonly Item[] = structureOf(tree).items; ;) {
    const block: Item | undefined = items[lastIndexAtMost(items, node.start, (item) => headOf(item).start)];
    if (!block || block.kind === 'command' || block.clauses[0].head === node) return enclosing;
    if (block.end && block.end.start <= node.start) return enclosing;
    const clause = lastIndexAtMost(block.clauses, node.start, ({ head }) => head.start);
    enclosing.push({ block, clause });
    items = block.clauses[clause].body;
  }
}

/** For a command without visits. */
export function obstacleTo(evaluation: Evaluation, place: CommandInFile): Obstacle {
  const { path, tree, node } = place;
  const at = (head: CommandNode): CommandInFile => ({ path, tree, node: head });
  if (evaluation.cutShort) return { kind: 'limit', reason: evaluation.cutShort.reason };
  if (!evaluation.listFile(path)) {
    const mention = unreachedMention(evaluation, path);
    return mention ? obstacleTo(evaluation, mention) : { kind: 'file-not-used' };
  }
  for (const { block, clause } of enclosingBlocks(place)) {
    const heads = block.clauses.slice(0, clause + 1).map(({ head }) => head);
    const visits = heads.map((head) => evaluation.visitsOf(path, head));
    if (visits[0].length === 0) break;
    const [first] = block.clauses[clause].body;
    if (heads[clause] !== node && first && evaluation.visitsOf(path, headOf(first)).length > 0) continue;
    const last = visits.findLastIndex((list) => list.length > 0);
    if (visits[last].every(({ failed }) => failed)) return { kind: 'error', place: at(heads[last]) };
    if (block.kind === 'function' || block.kind === 'macro') return { kind: 'never-called', place: at(heads[0]) };
    if (block.kind === 'foreach') return { kind: 'no-iteration', place: at(heads[0]) };
    return { kind: last === clause ? 'false' : 'true', place: at(heads[last]), visits: visits[last] };
  }
  return whatLeftBefore(evaluation, place);
}

function whatLeftBefore(evaluation: Evaluation, { path, tree, node }: CommandInFile): Obstacle {
  const earlier = evaluation.visitsIn(path).filter(({ call }) => call.node.start < node.start);
  const nearest = earlier.reduce<RecordedVisit | undefined>(
    (a, b) => (a && a.call.node.start > b.call.node.start ? a : b),
    undefined,
  );
  if (!nearest) return { kind: 'file-not-used' };
  const place = { path, tree, node: nearest.call.node };
  const { command } = nearest.call;
  const mayLeave = command !== undefined && effectsOf(command, []).includes('control');
  return { kind: nearest.failed && !mayLeave ? 'error' : 'left', place };
}

/** A command that would bring the file in, to judge by the end of its path, but that never ran. */
export function unreachedMention(evaluation: Evaluation, path: string): CommandInFile | undefined {
  const isDirectory = fileNameOf(path) === 'CMakeLists.txt';
  const style = evaluation.pathStyle;
  const key = style.keyOf(path);
  const endsWith = (text: string): boolean => key.endsWith(style.keyOf(text));
  for (const { path: user, tree } of evaluation.listFiles()) {
    if (evaluation.isCMakesOwn(user)) continue;
    for (const node of tree.nodes) {
      if (node.kind !== 'command' || node.args.length === 0) continue;
      const tail = node.args[0].text.replace(/^.*\}|^\.\//, '').replace(/^(?:\/?\.\.)*\/|\/$/g, '');
      const mentions = isDirectory
        ? node.lowerName === 'add_subdirectory' && key.startsWith(style.keyOf(`${directoryOf(user)}/${tail}/`))
        : (node.lowerName === 'include' && (endsWith(`/${tail}`) || endsWith(`/${tail}.cmake`))) ||
          (node.lowerName === 'find_package' && endsWith(`/Find${tail}.cmake`));
      if (mentions && tail !== '' && evaluation.visitsOf(user, node).length === 0) return { path: user, tree, node };
    }
  }
  return undefined;
}

/** `find_file(F ${part}.dat)` in a loop: from the second time on, the cache answers with the first file. */
import type { ItemRecord } from '../../../commands/find/search-log';
import { fromBytes } from '../../../interpreter/bytes';
import { hasUnknown } from '../../../interpreter/unknown';
import type { CommandNode } from '../../../syntax/tree';
import { isCondition } from '../../occurrences';
import { enclosingBlocks } from '../../reachability';
import { recorded } from '../../visit';
import { type Finding, replace } from '../finding';
import { lineBreakAt, type LintedFile, MOST_RUNS } from '../linted-file';

/** A loop that only tries name after name until one is found reads the result afterwards. */
function isUsedEachTime(file: LintedFile, node: CommandNode, name: string): boolean {
  const around = enclosingBlocks({ tree: file.tree, node }).findLast(({ block }) => block.kind !== 'if');
  const end = around?.block.end?.start ?? -1;
  return file.corpus
    .usesOf(name)
    .some(
      (use) =>
        use.tree === file.tree &&
        use.node.start > node.start &&
        use.node.start < end &&
        use.occurrence.access === 'reference' &&
        !isCondition(use.node),
    );
}

export function* cachedSearch(file: LintedFile): Iterable<Finding> {
  const nodes = file.calls('find_file', 'find_path', 'find_library', 'find_program');
  const searches = nodes.length > 0 ? file.evaluation.searches.all() : [];
  for (const node of nodes) {
    const runs = searches.filter((each): each is ItemRecord => each.kind === 'item' && each.visit.call.node === node);
    const argumentsOf = ({ visit }: ItemRecord): string[] =>
      file.evaluation
        .before(recorded(visit)!)
        .arguments()
        .map(({ value }) => value);
    /** What a run looks for that the first search for its variable did not. */
    const newIn = (run: ItemRecord): string | undefined => {
      const first = argumentsOf(runs.find(({ variable }) => variable === run.variable)!);
      return argumentsOf(run).find((argument) => !first.includes(argument) && !hasUnknown(argument));
    };
    const run = runs.slice(0, MOST_RUNS).find((each) => each.skipped && newIn(each) !== undefined);
    if (!run || !isUsedEachTime(file, node, fromBytes(run.variable))) continue;
    const visit = recorded(run.visit)!;
    const name = fromBytes(run.variable);
    const kept = file.say.value(file.evaluation.before(visit), run.result);
    const forgetting = `unset(${name}${node.args.some(({ text }) => text === 'NO_CACHE') ? '' : ' CACHE'})`;
    const edit = replace(node, { offset: 0, length: 0 }, forgetting + lineBreakAt(file.tree, node));
    yield {
      node,
      span: node.args[0],
      message: `Nothing is searched with ${fromBytes(newIn(run)!)}: ${name} still holds ${kept} from the search before.`,
      related: file.callerOf(visit),
      fixes: [{ title: `Add ${forgetting} before the search`, edit }],
    };
  }
}

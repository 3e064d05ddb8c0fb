/** `list(APPEND)` in a function or subdirectory extends a copy of the list, which the caller never sees. */
import { toBytes } from '../../../interpreter/bytes';
import type { CommandNode } from '../../../syntax/tree';
import { enclosingBlocks } from '../../reachability';
import { isWrite } from '../../samples';
import { recorded, type RecordedVisit } from '../../visit';
import { type Finding, relatedTo } from '../finding';
import { commandAfter, type LintedFile } from '../linted-file';
import type { Use } from '../survey';

function appends({ lowerName, args }: CommandNode): boolean {
  return (lowerName === 'list' || lowerName === 'string') && /^(?:AP|PRE)PEND$/.test(args[0]?.text ?? '');
}

/** The first run of a command that reads the caller's list, unchanged, once the scope has ended. */
function laterRead(
  file: LintedFile,
  visit: RecordedVisit,
  name: string,
  uses: readonly Use[],
): RecordedVisit | undefined {
  const { evaluation } = file;
  const { scope } = visit;
  const opener = recorded(scope.opener);
  const inherited = scope.parent && evaluation.before(visit).from(scope.parent).binding('variable', name);
  // Where the caller has no such variable, out-of-scope tells of it.
  if (!opener || opener.end < 0 || !inherited?.isSet) return undefined;
  const reads = uses
    .filter(({ node }) => !appends(node))
    .flatMap(({ path, node, occurrence }) =>
      evaluation.visitsOf(path, node).map((run) => ({ run, isRead: !isWrite(occurrence) })),
    );
  if (reads.some(({ run }) => run.start > opener.start && run.start < opener.end)) return undefined;
  const seesOldList = ({ run, isRead }: (typeof reads)[number]): boolean =>
    isRead &&
    run.start >= opener.end &&
    run.scope === scope.parent &&
    evaluation.before(run).binding('variable', name) === inherited;
  return reads.find(seesOldList)?.run;
}

export function* lostAppend(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands.filter(appends)) {
    const name = node.args[1]?.text ?? '';
    // CMake's own variables are settings of each directory.
    const visit =
      /^\w+$/.test(name) && !name.startsWith('CMAKE_')
        ? file.runsOf(node, 2).find(({ scope }) => scope.parent && scope.kind !== 'block')
        : undefined;
    if (!visit) continue;
    const uses = file.corpus.usesOf(name);
    const body = enclosingBlocks({ tree: file.tree, node }).findLast(({ block }) => block.kind === 'function')?.block;
    const end = body?.end?.start ?? Infinity;
    // Even on a branch that is not taken, a later use shows that the list is meant for this scope.
    if (uses.some((use) => use.tree === file.tree && use.node.start > node.start && use.node.start < end)) continue;
    const read = laterRead(file, visit, toBytes(name), uses);
    if (!read) continue;
    const edit = commandAfter(file.placeOf(node), `set(${name} "\${${name}}" PARENT_SCOPE)`);
    yield {
      node,
      span: node.args[1],
      message: `This is lost: it changes ${name} only in ${file.say.scope(visit.scope)}, and ${file.say.place(read)} reads the list as it was.`,
      related: [relatedTo(read, `${name} is read here`)],
      fixes: [{ title: `Pass ${name} to the parent scope`, edit }],
    };
  }
}

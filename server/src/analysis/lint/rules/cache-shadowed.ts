/** A normal variable hides a cache entry or option that the user changed. */
import { firstOf } from '../../../commands/find/first';
import { fromBytes } from '../../../interpreter/bytes';
import { isOff } from '../../../interpreter/values';
import type { CommandNode } from '../../../syntax/tree';
import type { Moment } from '../../moment';
import { enclosingBlocks } from '../../reachability';
import { isWrite } from '../../samples';
import { givenDefinitions, howGiven, isUsersChoice } from '../../sources';
import { type Declaration, declaresCache, firstDeclaration, meansTheSame } from '../cache-declarations';
import { type Finding, type Fix, relatedTo, replace } from '../finding';
import { knownArgument, lineBreakAt, type LintedFile } from '../linted-file';

/** Completes "which ... set to", if the user chose the entry's value. */
function chooser(moment: Moment, name: string, value: string, declared?: Declaration): string | undefined {
  const { evaluation } = moment;
  const { configuration } = evaluation;
  if (declared?.forces) return undefined;
  const given = givenDefinitions(configuration).findLast((definition) => definition.name === name);
  if (given) return isUsersChoice(given) ? howGiven(configuration, given.source) : undefined;
  const entry = configuration.cache?.entries.get(name);
  if (!entry || entry.value !== value || entry.type === 'INTERNAL' || entry.type === 'STATIC') return undefined;
  const isChanged =
    declared?.value === undefined ? entry.help.startsWith('No help, variable') : !meansTheSame(declared.value, value);
  return isChanged || entry.type === 'UNINITIALIZED' ? 'in the build folder' : undefined;
}

/** The code has looked at the user's value: it tests it, builds on it, or saves it for later. */
function isDeliberate(file: LintedFile, node: CommandNode, name: string): boolean {
  const heads = enclosingBlocks(file.placeOf(node)).flatMap(({ block }) => block.clauses.map(({ head }) => head));
  return file.corpus.usesOf(name).some((use) => {
    if (use.path !== file.path || isWrite(use.occurrence) || use.node.start > node.start) return false;
    const saves = use.node.lowerName === 'set' && use.node.args.length === 2 && use.node.args[1].text === `\${${name}}`;
    return use.node === node || saves || heads.includes(use.node);
  });
}

function asDefault(file: LintedFile, node: CommandNode, name: string): Fix {
  const span = { offset: 0, length: node.length };
  const next = lineBreakAt(file.tree, node);
  const text = `if(NOT DEFINED ${name})${next}  ${file.textOf(node, span)}${next}endif()`;
  return { title: `Set ${name} only if it is not defined`, edit: replace(node, span, text) };
}

function check(file: LintedFile, moment: Moment): Finding | undefined {
  const { evaluation, say } = file;
  const { visit } = moment;
  const name = knownArgument(moment, 0);
  if (!name || visit.scope.kind !== 'directory') return undefined;
  const cached = moment.certain(moment.value('cache', name));
  if (typeof cached !== 'string' || moment.binding('variable', name)?.value !== undefined) return undefined;
  const after = evaluation.after(visit);
  const value = after.certain(after.binding('variable', name)?.value);
  if (typeof value !== 'string' || meansTheSame(value, cached)) return undefined;
  if (!isOff(cached) && value.split(/[; ]/).includes(cached)) return undefined;
  const declared = firstDeclaration(evaluation, name);
  const by = chooser(moment, name, cached, declared);
  const isDeclaredLater = declared !== undefined && declared.visit.start > visit.start;
  // Under the old policies, declaring the entry removes the normal variable.
  if (!by || (isDeclaredLater && evaluation.after(declared.visit).value('variable', name) === cached)) return undefined;
  const { node } = visit.call;
  const text = fromBytes(name);
  if (isDeliberate(file, node, text)) return undefined;
  return {
    node,
    span: node.args[0],
    message: `This normal variable makes ${text} ${say.value(after, value)}, and hides the cache entry that was set to ${say.value(moment, cached)} ${by}.`,
    related: declared ? [relatedTo(declared.visit, 'the cache entry is declared here')] : [],
    fixes: !declared || isDeclaredLater ? [asDefault(file, node, file.textOf(node, node.args[0]))] : [],
  };
}

export function* cacheShadowed(file: LintedFile): Iterable<Finding> {
  const { configuration } = file.evaluation;
  if (!configuration.cache && givenDefinitions(configuration).length === 0) return;
  for (const node of file.calls('set')) {
    if (node.args.length < 2 || declaresCache(node)) continue;
    const finding = firstOf(file.momentsOf(node), (moment) => check(file, moment));
    if (finding) yield finding;
  }
}

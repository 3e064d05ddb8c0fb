/** A second `set(... CACHE)` without FORCE changes nothing. */
import { firstOf } from '../../../commands/find/first';
import { fromBytes } from '../../../interpreter/bytes';
import type { Moment } from '../../moment';
import { recorded, type RecordedVisit } from '../../visit';
import { type Declaration, declarationAt, declaresCache, firstDeclaration, meansTheSame } from '../cache-declarations';
import { type Finding, insertAfter, relatedTo } from '../finding';
import { type LintedFile } from '../linted-file';
import { compareVisits } from '../order';

function isWithin(visit: RecordedVisit | undefined, outer: RecordedVisit): boolean {
  while (visit && visit !== outer) visit = visit.parent;
  return visit === outer;
}

/**
 * Declaring an entry early is how a project overrides the default of a subproject or module, and how one branch
 * overrides the default that follows it.
 */
function isOverride({ evaluation }: LintedFile, first: RecordedVisit, second: RecordedVisit): boolean {
  if (evaluation.isCMakesOwn(first.call.file.path)) return false;
  if (first.call.file !== second.call.file) return first.frame.depth <= second.frame.depth;
  const { parent } = first;
  return first.call === second.call || (parent?.result !== undefined && !isWithin(second, parent));
}

function earlierDeclaration(moment: Moment, name: string): Declaration | undefined {
  const { evaluation } = moment;
  const origin = recorded(moment.binding('cache', name)?.origin);
  const first =
    origin && declaresCache(origin.call.node)
      ? declarationAt(evaluation.before(origin))
      : firstDeclaration(evaluation, name);
  return first && compareVisits(first.visit, moment.visit) < 0 ? first : undefined;
}

function check(file: LintedFile, moment: Moment): Finding | undefined {
  const { visit } = moment;
  const own = declarationAt(moment);
  if (!own || own.forces || own.value === undefined) return undefined;
  const kept = moment.certain(moment.value('cache', own.name));
  const isIgnored = moment.binding('cache', own.name) === file.evaluation.after(visit).binding('cache', own.name);
  if (typeof kept !== 'string' || !isIgnored || meansTheSame(kept, own.value)) return undefined;
  const first = earlierDeclaration(moment, own.name);
  if (first?.value === undefined || meansTheSame(first.value, own.value) || isOverride(file, first.visit, visit))
    return undefined;
  // An empty value only declares the entry, and nobody expects it to replace one.
  if (own.value === '' && first.visit.call.file !== visit.call.file) return undefined;
  const { node } = visit.call;
  const { say } = file;
  const name = fromBytes(own.name);
  return {
    node,
    span: node.args[0],
    message: `This changes nothing: ${name} stays ${say.value(moment, kept)}, not ${say.value(moment, own.value)}, because ${say.place(first.visit)} has already put it in the cache.`,
    related: [relatedTo(first.visit, `${name} is first declared here`), ...file.callerOf(visit)],
    fixes: [
      { title: 'Add FORCE, which also overrides the user', edit: insertAfter(node, node.args.at(-1)!, ' FORCE') },
    ],
  };
}

export function* cacheSetIgnored(file: LintedFile): Iterable<Finding> {
  for (const node of file.calls('set').filter(declaresCache)) {
    const finding = firstOf(file.momentsOf(node), (moment) => check(file, moment));
    if (finding) yield finding;
  }
}

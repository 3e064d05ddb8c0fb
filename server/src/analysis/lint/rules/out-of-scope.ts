/** A variable is read here, but was set only in a function, block or subdirectory that has ended. */
import type { Scope } from '../../../interpreter/bindings';
import { fromBytes } from '../../../interpreter/bytes';
import { isCondition } from '../../occurrences';
import { isWrite, type Sample } from '../../samples';
import { recorded, type RecordedVisit } from '../../visit';
import { isOpen, type Write, writesOf } from '../../writes';
import { type Finding, type Fix, relatedTo } from '../finding';
import { commandAfter, type LintedFile } from '../linted-file';
import { accumulates, type UnsetRead, unsetReads } from '../reads';

/** A name that is written this often is scratch space. */
const MOST_CHANGES = 2000;

/** Whether the code that reads is the code that wrote, on another call or in another directory. */
function isEarlierRun(write: RecordedVisit, ended: Scope, { moment }: Sample): boolean {
  if (ended.kind === 'directory') return write.call.file === moment.visit.call.file;
  for (let scope: Scope | undefined = moment.scope; scope; scope = scope.parent) {
    if (scope.kind !== ended.kind) continue;
    const opener = recorded(scope.opener)?.call;
    if (scope.kind === 'function' ? scope.name === ended.name : opener === recorded(ended.opener)?.call) return true;
  }
  return false;
}

/** A write that its author may have expected to last: not a parameter, and no local of one of CMake's functions. */
function isLost({ evaluation }: LintedFile, { fate, visit, binding }: Write): boolean {
  if (fate !== 'scope-ended' || !visit || binding.value === undefined || binding.scope.opener === visit) return false;
  return binding.scope.kind === 'directory' || !evaluation.isCMakesOwn(visit.call.file.path);
}

function lostWrite(file: LintedFile, { node, samples }: UnsetRead): Write | undefined {
  const [sample] = samples;
  const { moment, name } = sample;
  const changes = file.evaluation.history.variable.timesOf(name).length;
  if (changes === 0 || changes > MOST_CHANGES || accumulates(file, node, name)) return undefined;
  const writes = writesOf(moment, 'variable', name);
  const lost = writes.findLast((write) => isLost(file, write));
  if (!lost || isEarlierRun(lost.visit!, lost.binding.scope, sample)) return undefined;
  // A condition followed by a write is how a default is given.
  const isOwn = ({ fate, binding }: Write): boolean =>
    fate === 'later'
      ? isCondition(node) && (binding.scope.kind === 'cache' || isOpen(binding.scope, moment.scope))
      : fate !== 'scope-ended';
  if (writes.some(isOwn)) return undefined;
  const text = fromBytes(name);
  // CMake's own variables are settings of each directory, and another configuration may set any other.
  if (file.reference.variable(text)?.modules === undefined && text.startsWith('CMAKE_')) return undefined;
  const isSetElsewhere = file.corpus.usesOf(text).some((use) => isWrite(use.occurrence) && !file.isReached(use));
  return isSetElsewhere || file.corpus.tests('DEFINED', text) || !file.absenceCounts(moment) ? undefined : lost;
}

function passUp(file: LintedFile, { visit, binding }: Write, { name, moment }: Sample): Fix[] {
  const { node, file: written } = visit!.call;
  const text = fromBytes(name);
  const arrives = visit!.scope === binding.scope && isOpen(binding.scope.parent!, moment.scope);
  const isLast = file.corpus.usesOf(text).filter((use) => isWrite(use.occurrence)).length === 1;
  if (!arrives || !isLast || node.lowerName === 'foreach' || !node.args.some((each) => each.text === text)) return [];
  const place = { path: written.path, tree: written.tree, node };
  const edit = commandAfter(place, `set(${text} "\${${text}}" PARENT_SCOPE)`);
  return [{ title: `Pass ${text} to the parent scope`, edit }];
}

export function* outOfScope(file: LintedFile): Iterable<Finding> {
  for (const read of unsetReads(file)) {
    const write = read.isAlways && read.samples.length > 0 ? lostWrite(file, read) : undefined;
    if (!write) continue;
    const { say, evaluation } = file;
    const [sample] = read.samples;
    const name = fromBytes(sample.name);
    const value = say.value(evaluation.after(write.visit!), write.binding.value);
    yield {
      node: read.node,
      span: read.occurrence,
      message: `${name} is unset here. It was set to ${value} only in ${say.scope(write.binding.scope)}, whose scope has ended.`,
      related: [relatedTo(write.visit!, `${name} is set here`)],
      fixes: passUp(file, write, sample),
    };
  }
}

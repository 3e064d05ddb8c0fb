/** `set(X 1 PARENT_SCOPE)` leaves X unset in the scope that runs it. */
import { firstOf } from '../../../commands/find/first';
import { fromBytes } from '../../../interpreter/bytes';
import type { Moment } from '../../moment';
import type { Sample } from '../../samples';
import { type Finding, relatedTo } from '../finding';
import { commandAfter, knownArgument, type LintedFile } from '../linted-file';
import { unsetReads } from '../reads';

/** The runs of `set(... PARENT_SCOPE)` that give a value, by the variable's name. */
function writesToParent(file: LintedFile): Map<string, Moment[]> {
  const writes = new Map<string, Moment[]>();
  for (const node of file.calls('set')) {
    if (node.args.length < 3 || node.args.at(-1)!.text !== 'PARENT_SCOPE') continue;
    for (const moment of file.momentsOf(node)) {
      const name = knownArgument(moment, 0);
      const hasValue = node.args.slice(1, -1).some((_, index) => moment.argument(index + 1) !== '');
      if (name && hasValue) (writes.get(name) ?? writes.set(name, []).get(name)!).push(moment);
    }
  }
  return writes;
}

function isMissedBy({ moment, name }: Sample, write: Moment): boolean {
  const { visit } = write;
  if (visit.scope !== moment.scope && visit.frame !== moment.visit.frame) return false;
  const unsetAt = moment.binding('variable', name)?.origin;
  if (visit === moment.visit || visit.end > moment.time || (unsetAt && unsetAt.scope === moment.scope)) return false;
  // Without a parent nothing is written. Otherwise the write must have been on this path.
  return !visit.scope.parent || moment.from(visit.scope.parent).value('variable', name) !== undefined;
}

export function* parentScopeNotLocal(file: LintedFile): Iterable<Finding> {
  const writes = writesToParent(file);
  if (writes.size === 0) return;
  for (const { node, occurrence, samples } of unsetReads(file)) {
    const finding = firstOf(samples, (sample): Finding | undefined => {
      const write = writes.get(sample.name)?.findLast((each) => isMissedBy(sample, each));
      if (!write) return undefined;
      const setter = write.visit.call.node;
      const name = fromBytes(sample.name);
      const values = write.arguments().slice(1, -1);
      const value = file.say.value(write, values.map((each) => each.value).join(';'));
      const last = setter.args.at(-2)!;
      const local = `${file.textOf(setter, { offset: 0, length: last.offset + last.length })})`;
      return {
        node,
        span: occurrence,
        message: `${name} is unset here. Line ${setter.line} sets it to ${value} with PARENT_SCOPE, which leaves ${file.say.scope(write.scope)} as it was.`,
        related: [relatedTo(write.visit, `sets ${name} in the parent scope only`)],
        fixes: [
          {
            title: `Set ${name} in this scope too`,
            edit: commandAfter(file.placeOf(setter), local),
            isPreferred: true,
          },
        ],
      };
    });
    if (finding) yield finding;
  }
}

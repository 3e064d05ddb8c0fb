// Compares everything that two evaluations hold, so that state which a checkpoint fails to take back shows at once.
import { Call } from '../../server/src/interpreter/call';
import { ListFile } from '../../server/src/interpreter/list-file';
import { Body } from '../../server/src/interpreter/statements/body';
import { PathNode } from '../../server/src/host/disk-view';

/** Caches whose content cannot show in a result, and the bookkeeping of edits itself. */
const IGNORED_FIELDS = {
  Interpreter: ['identity', 'listFiles', 'lists', 'appender', 'releases', 'lastStateType', 'lastState', 'lasting'],
  Variables: ['beforeChange'],
  Bindings: ['readIndirectly'],
  Binding: ['readBy'],
  Recorder: ['budget', 'lastFile', 'lastFileVisits', 'checkpoints'],
  Overlay: ['shortcuts', 'maker', 'made'],
  Guard: ['answered'],
};
const IGNORED_CLASSES = ['Lasting', 'DiskView', 'InstalledToolchain', 'CodeCache', 'RecentDocuments'];

/** What stands for an object that the two may not share. */
function nameOf(value) {
  if (value instanceof Body) return nameOf(value.head);
  if (value instanceof Call)
    return `${value.file.path}:${value.node.line} ${value.args.map(({ text }) => text).join()}`;
  if (value instanceof ListFile || value instanceof PathNode) return value.path;
  if (value?.kind === 'command') return `${value.name} on line ${value.line}`;
  return typeof value === 'function' ? value.name : value;
}

function partsOf(value) {
  if (value instanceof Map) return [...value].flat();
  return value instanceof Set ? [...value] : value;
}

/** The path to the first difference, if there is one. */
export function differenceInState(first, second) {
  const seen = new Map();
  const pending = [{ pair: [first.cmake, second.cmake], key: 'cmake' }];
  const pathOf = (entry) => (entry ? `${pathOf(entry.from)}.${entry.key}` : '');
  for (const entry of pending) {
    const [a, b] = entry.pair.map(nameOf);
    if (a === b || (a !== undefined && seen.get(a) === b && b !== undefined)) continue;
    // A list by the number of a name grows as far as any name was used.
    if (!a && !b && entry.from?.key === 'used') continue;
    const kind = a?.constructor?.name;
    if (typeof a !== 'object' || typeof b !== 'object' || kind !== b?.constructor?.name || seen.has(a)) {
      const [left, right] = [a, b].map((each) => (typeof each === 'object' ? each?.constructor?.name : each));
      return `${pathOf(entry)}: ${JSON.stringify(left)} is not ${JSON.stringify(right)}`;
    }
    seen.set(a, b);
    if (IGNORED_CLASSES.includes(kind)) continue;
    const [left, right] = [a, b].map(partsOf);
    for (const key of new Set([...Object.keys(left), ...Object.keys(right)])) {
      if (left[key] !== right[key] && !IGNORED_FIELDS[kind]?.includes(key))
        pending.push({ pair: [left[key], right[key]], key, from: entry });
    }
  }
  return undefined;
}

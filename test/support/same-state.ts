// Compares everything that two evaluations hold, so that state which a replay gets wrong shows at once.
import { PathNode } from '../../server/src/host/disk-view';
import { Call } from '../../server/src/interpreter/call';
import { ListFile } from '../../server/src/interpreter/list-file';
import { Body } from '../../server/src/interpreter/statements/body';

/** Caches, whose content cannot show in a result. All else must be equal, so unrecorded state has nowhere to hide. */
const CACHES = {
  Interpreter: ['compiler', 'lists', 'appender', 'releases', 'hooks', 'iterationsUntilFlush', 'call'],
  StateHolders: ['memos'],
  Binding: ['readBy'],
  Overlay: ['shortcuts', 'shortcutsFrom', 'maker', 'made'],
  Assumptions: ['applied'],
  Decision: ['assumed'],
  Guard: ['answered'],
  KnownArguments: ['joined', 'joinedRest'],
};
const SHARED = ['DiskView', 'InstalledToolchain'];

const isInUse = (cell) => cell !== undefined && (cell.lastChange >= 0 || cell.value !== undefined);
const byName = (entries) => Object.fromEntries(entries);

/** The fields of containers that also hold what was undone, or what was merely compiled. */
const CONTENTS = {
  UndoLog: ({ cells, values, previous, time }) => ({
    cells,
    values,
    previous: previous.subarray(0, time).join(),
    time,
  }),
  RecordedList: (list) => ({ items: list.all(), count: list.count }),
  RecordedMap: ({ cells = [] }) => [...cells].filter(([, cell]) => isInUse(cell)).flat(),
  Variable: ({ name, normal, cached, environment }) => ({
    name,
    ...byName(Object.entries({ normal, cached, environment }).filter(([, cell]) => isInUse(cell))),
  }),
  Variables: (variables) => ({
    ...variables,
    byName: byName(
      [...variables.byName].filter(([, each]) => [each.normal, each.cached, each.environment].some(isInUse)),
    ),
  }),
  CommandTable: ({ cells }) => byName([...cells].filter(([, cell]) => cell.lastChange >= 0)),
  // Whether visits in a row share their context makes no difference.
  ...byName(
    ['RecordedVisit', 'HeadVisit', 'IterationVisit'].map((kind) => [
      kind,
      ({ context, ...own }) => ({ ...own, ...context }),
    ]),
  ),
};

/** What stands for an object that the two may not share. */
function nameOf(value) {
  if (value instanceof Body) return nameOf(value.head);
  if (value instanceof Call)
    return `${value.file.path}:${value.node.line} ${value.args.map(({ text }) => text).join()}`;
  if (value instanceof ListFile || value instanceof PathNode) return value.path;
  if (value?.kind === 'command') return `${value.name} on line ${value.line}`;
  // How a file was last seen is the bookkeeping of edits itself.
  if (value?.tree && value.items) return value.tree.text;
  return typeof value === 'function' ? value.name : value;
}

function partsOf(value, kind) {
  if (value instanceof Map) return [...value].flat();
  return value instanceof Set ? [...value] : (CONTENTS[kind]?.(value) ?? value);
}

/** The path to the first difference between two finished evaluations, if there is one. */
export function differenceInState(first, second) {
  const seen = new Map();
  const pending = [{ pair: [first.final.cmake, second.final.cmake], key: 'cmake' }];
  const pathOf = (entry) => (entry ? `${pathOf(entry.from)}.${entry.key}` : '');
  for (const entry of pending) {
    const [a, b] = entry.pair.map(nameOf);
    if (a === b || (a !== undefined && seen.get(a) === b && b !== undefined)) continue;
    const kind = a?.constructor?.name;
    // A plain record is never changed, so a replay may have an equal one in its place.
    const hasIdentity = kind !== 'Object' && kind !== 'Array';
    if (
      typeof a !== 'object' ||
      typeof b !== 'object' ||
      kind !== b?.constructor?.name ||
      (hasIdentity && seen.has(a))
    ) {
      const [left, right] = [a, b].map((each) => (typeof each === 'object' ? each?.constructor?.name : each));
      return `${pathOf(entry)}: ${JSON.stringify(left)} is not ${JSON.stringify(right)}`;
    }
    seen.set(a, b);
    if (SHARED.includes(kind)) continue;
    const [left, right] = [a, b].map((each) => partsOf(each, kind));
    for (const key of new Set([...Object.keys(left), ...Object.keys(right)])) {
      if (left[key] !== right[key] && !CACHES[kind]?.includes(key))
        pending.push({ pair: [left[key], right[key]], key, from: entry });
    }
  }
  return undefined;
}

/** Finds out whether the command between two moments changed what a data breakpoint watches. */
import { type Binding, type Scope, visibleFrom } from '../../interpreter/bindings';
import { toBytes } from '../../interpreter/bytes';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Location } from '../locations';
import { targetsNamed, valueOf } from './expressions';
import type { History } from './history';

/** In bytes. Undefined for no value. */
export interface Change {
  readonly before: string | undefined;
  readonly after: string | undefined;
  /** Where a normal variable was written. */
  readonly scope?: Scope;
}

interface Snapshot {
  /** A normal variable's bindings in all open scopes. */
  readonly chain?: Binding;
  /** The values that belong to no scope. */
  readonly values: ReadonlyArray<string | undefined>;
}

function snapshotOf(cmake: Interpreter, location: Location): Snapshot {
  const name = toBytes(location.name);
  if (location.kind === 'property') {
    return { values: targetsNamed(cmake, toBytes(location.target)).map((target) => target.get(name)) };
  }
  if (location.kind !== 'variable') return { values: [valueOf(cmake, location)] };
  // `${name}` falls back on the cache, so a plain name stands for both.
  return { chain: cmake.variables.find(name)?.normal.value, values: [cmake.cache.value(name)] };
}

/** The end of a scope only takes bindings away, and PARENT_SCOPE copies some. Neither is a write. */
function writeBetween(earlier: Binding | undefined, later: Binding | undefined): Change | undefined {
  if (earlier === later) return undefined;
  const old = new Set<Binding>();
  for (let binding = earlier; binding; binding = binding.below) old.add(binding);
  for (let binding = later; binding && !old.has(binding); binding = binding.below) {
    const before = visibleFrom(earlier, binding.scope)?.value;
    if (binding.sources === undefined && binding.value !== before)
      return { before, after: binding.value, scope: binding.scope };
  }
  return undefined;
}

/** How the value at this moment differs from that at the moment before. */
export function changeAt(history: History, index: number, location: Location): Change | undefined {
  if (index <= history.first || history.at(index).time === history.at(index - 1).time) return undefined;
  const [earlier, later] = [index - 1, index].map((at) =>
    history.inspect(at, history.at(at), (cmake) => snapshotOf(cmake, location)),
  );
  const at = later.values.findIndex((value, place) => value !== earlier.values[place]);
  return at < 0 ? writeBetween(earlier.chain, later.chain) : { before: earlier.values[at], after: later.values[at] };
}

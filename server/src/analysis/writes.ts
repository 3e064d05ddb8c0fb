/** The writes that a variable had, and whether each one arrives at a given moment. */
import type { Binding, Scope } from '../interpreter/bindings';
import type { Namespace } from '../syntax/references';
import type { Moment } from './moment';
import { recorded, type RecordedVisit } from './visit';

export type Fate =
  | 'arrives'
  | 'overwritten'
  /** A variable of an inner scope, or a normal variable, hides it. */
  | 'hidden'
  | 'scope-ended'
  /** It was made with PARENT_SCOPE from the very scope that reads. */
  | 'went-to-parent'
  | 'other-branch'
  | 'later';

export interface Write {
  readonly namespace: Namespace;
  readonly binding: Binding;
  /** Undefined for what CMake starts with. */
  readonly visit: RecordedVisit | undefined;
  readonly time: number;
  readonly fate: Fate;
}

/** The real writes behind a binding: itself, or those that it was copied or joined from. */
export function writesBehind(binding: Binding | undefined): Binding[] {
  const seen = new Set([binding]);
  for (const each of seen) for (const source of each?.sources ?? []) seen.add(source);
  return [...seen].filter((each): each is Binding => each !== undefined && each.sources === undefined);
}

/** The writes whose values the variable may hold at the moment. */
export function arrivingWrites(moment: Moment, namespace: Namespace, name: string): Binding[] {
  const binding = moment.binding(namespace, name);
  const own = writesBehind(binding);
  if (namespace !== 'variable' || !moment.evaluation.unknowns.placeholders.mayBeUnset(binding?.value)) return own;
  const cached = writesBehind(moment.binding('cache', name));
  return cached.some(({ value }) => value !== undefined)
    ? [...own.filter(({ value }) => value !== undefined), ...cached]
    : own;
}

export function isOpen(scope: Scope, from: Scope | undefined): boolean {
  while (from !== undefined && from !== scope) from = from.parent;
  return from === scope;
}

/** Every write to the name in the whole evaluation, in order. For `variable`, those to the cache entry too. */
export function writesOf(moment: Moment, namespace: Namespace, name: string): Write[] {
  const arriving = new Set(arrivingWrites(moment, namespace, name));
  const namespaces: Namespace[] = namespace === 'variable' ? ['variable', 'cache'] : [namespace];
  const writes = namespaces.flatMap((written) => {
    const history = moment.evaluation.history[written];
    const present = new Set<Binding>();
    for (let at = history.bindingAt(name, moment.time); at; at = at.below)
      for (const each of writesBehind(at)) present.add(each);
    const seen = new Set<Binding>();
    return history.timesOf(name).flatMap((time): Write[] => {
      const top = history.bindingAt(name, time + 1);
      // PARENT_SCOPE writes just below the top.
      const binding = top?.sources ? top.below : top;
      if (!binding || binding.sources || seen.has(binding)) return [];
      seen.add(binding);
      const changesNothing =
        binding === top && binding.value === undefined && history.bindingAt(name, time)?.value === undefined;
      if (changesNothing) return [];
      const fate = arriving.has(binding) ? 'arrives' : fateOf(moment, binding, time, present.has(binding));
      return [{ namespace: written, binding, visit: recorded(binding.origin), time, fate }];
    });
  });
  // A call gives ARGN and its kin their values without writing them.
  for (const binding of arriving) {
    const visit = recorded(binding.origin);
    const isOfCall =
      visit !== undefined && visit === binding.scope.opener && !writes.some((each) => each.binding === binding);
    if (isOfCall) writes.push({ namespace, binding, visit, time: visit.start, fate: 'arrives' });
  }
  return writes.sort((a, b) => a.time - b.time);
}

function fateOf(moment: Moment, { scope, origin }: Binding, time: number, isPresent: boolean): Fate {
  if (time >= moment.time) return 'later';
  const isScoped = scope.kind !== 'cache' && scope.kind !== 'environment';
  if (isScoped && !isOpen(scope, moment.scope)) return 'scope-ended';
  if (isPresent)
    return isScoped && origin && origin.scope !== scope && isOpen(origin.scope, moment.scope)
      ? 'went-to-parent'
      : 'hidden';
  for (let guard = recorded(origin)?.guard; guard; guard = guard.outer) {
    for (let here = moment.visit.guard; here; here = here.outer) {
      if (here.decision === guard.decision && here.option !== guard.option) return 'other-branch';
    }
  }
  return 'overwritten';
}

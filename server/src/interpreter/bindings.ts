/** What a name is bound to, and the scopes that bindings belong to. */
import type { Visit } from './analyst';
import type { Chooser, Journal, Store } from './journal';
import { hasUnknown } from './unknown';

export type ScopeKind = 'directory' | 'function' | 'block' | 'cache' | 'environment';

export class Scope {
  readonly depth: number;
  /** The variables that may have a binding here, to be unbound when the scope ends. */
  readonly bound: number[] = [];

  constructor(
    readonly kind: ScopeKind,
    /** The function's name, or the directory's source folder. */
    readonly name: string,
    readonly parent: Scope | undefined,
    /** In analysis, the command that opened it. */
    readonly opener?: Visit,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }
}

/** In analysis a binding never changes, so the journal can keep it. A run overwrites `value` in place. */
export class Binding {
  constructor(
    /** Undefined after `unset()`, which still hides the binding below. */
    public value: string | undefined,
    readonly scope: Scope,
    /** The binding of an outer scope that this one hides. */
    readonly below: Binding | undefined,
    /** Whether the value holds a placeholder. */
    readonly partial: boolean,
    /** In analysis, the command that wrote it. Undefined for what CMake starts with. */
    readonly origin: Visit | undefined,
    /** The bindings that it was copied or joined from, if it is no write of its own. */
    readonly sources: ReadonlyArray<Binding | undefined> | undefined,
  ) {}

  /** The same value, moved to another place in a chain. */
  copy(scope: Scope, below: Binding | undefined): Binding {
    return new Binding(this.value, scope, below, this.partial, this.origin, [this]);
  }
}

/** The binding that `scope` sees in a chain. */
export function visibleFrom(binding: Binding | undefined, scope: Scope): Binding | undefined {
  while (binding !== undefined && binding.scope.depth > scope.depth) binding = binding.below;
  return binding;
}

/** The innermost binding of each name in one namespace, by the name's number. */
export class Bindings implements Store<number, Binding | undefined> {
  readonly slots: Array<Binding | undefined> = [];

  constructor(
    private readonly journal: Journal | undefined,
    /** The innermost scope that is open. */
    public scope: Scope,
  ) {}

  peek(id: number): Binding | undefined {
    return id < this.slots.length ? this.slots[id] : undefined;
  }

  put(id: number, binding: Binding | undefined): void {
    const { slots } = this;
    while (slots.length <= id) slots.push(undefined);
    if (this.journal !== undefined) this.journal.changes.push(this, id, slots[id]);
    slots[id] = binding;
  }

  join(_id: number, bindings: ReadonlyArray<Binding | undefined>, choose: Chooser): Binding | undefined {
    // A path that left by return() or break() still has the bindings of the scopes that it left.
    return joinChains(
      bindings.map((binding) => visibleFrom(binding, this.scope)),
      choose,
    );
  }
}

function joinChains(chains: ReadonlyArray<Binding | undefined>, choose: Chooser): Binding | undefined {
  if (chains.every((chain) => chain === chains[0])) return chains[0];
  let scope: Scope | undefined;
  for (const chain of chains) if (chain && (!scope || chain.scope.depth > scope.depth)) scope = chain.scope;
  const below = joinChains(
    chains.map((chain) => (chain && chain.scope === scope ? chain.below : chain)),
    choose,
  );
  const value = choose(chains.map((chain) => chain?.value));
  return new Binding(value, scope!, below, value !== undefined && hasUnknown(value), undefined, chains);
}

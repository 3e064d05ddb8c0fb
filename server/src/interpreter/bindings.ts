/** What a name is bound to, and the scopes that bindings belong to. */
import type { Visit } from './analyst';
import type { Chooser, Journal, Store } from './journal';
import { hasUnknown } from './unknown';

export type ScopeKind = 'directory' | 'function' | 'block' | 'cache' | 'environment';

export class Scope {
  readonly depth: number;
  /** The variables that may have a binding here, to be unbound when the scope ends. */
  readonly bound: number[] = [];
  /** In a run, the scope of the last function that was called from this one. The next call takes it over. */
  callee: Scope | undefined = undefined;
  /** Its bindings in earlier calls, by their place in `bound`. */
  private spare: Binding[] | undefined = undefined;

  constructor(
    readonly kind: ScopeKind,
    /** The function's name, or the directory's source folder. */
    public name: string,
    readonly parent: Scope | undefined,
    /** In analysis, the command that opened it. */
    readonly opener?: Visit,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
  }

  /** A new binding in a run, where nothing holds on to those of a call that has ended. */
  bind(id: number, value: string | undefined, below: Binding | undefined): Binding {
    const place = this.bound.push(id) - 1;
    const spare = (this.spare ??= []);
    while (spare.length <= place) spare.push(new Binding(undefined, this, undefined, false, undefined, undefined));
    const binding = spare[place];
    binding.value = value;
    binding.below = below;
    return binding;
  }
}

/** A binding that more commands read is not worth revising. */
const MOST_READERS = 64;

/** While analysis evaluates, a binding never changes, so the journal can keep it. A run overwrites it in place. */
export class Binding {
  /** Null once its value has gone anywhere but to a few commands. */
  private readBy: Visit | Visit[] | null | undefined = undefined;

  constructor(
    /** Undefined after `unset()`, which still hides the binding below. */
    public value: string | undefined,
    readonly scope: Scope,
    /** The binding of an outer scope that this one hides. */
    public below: Binding | undefined,
    /** Whether the value holds a placeholder. */
    readonly partial: boolean,
    /** In analysis, the command that wrote it. Undefined for what CMake starts with. */
    readonly origin: Visit | undefined,
    /** The bindings that it was copied or joined from, if it is no write of its own. */
    readonly sources: ReadonlyArray<Binding | undefined> | undefined,
  ) {}

  /** The same value, moved to another place in a chain. */
  copy(scope: Scope, below: Binding | undefined): Binding {
    this.noteReader(undefined);
    return new Binding(this.value, scope, below, this.partial, this.origin, [this]);
  }

  /** Undefined is a reader that is no command. */
  noteReader(reader: Visit | undefined): void {
    const { readBy } = this;
    if (readBy === null || (readBy === reader && reader !== undefined)) return;
    if (reader === undefined) this.readBy = null;
    else if (readBy === undefined) this.readBy = reader;
    else if (!Array.isArray(readBy)) this.readBy = [readBy, reader];
    else if (readBy[readBy.length - 1] !== reader && readBy.push(reader) > MOST_READERS) this.readBy = null;
  }

  keepReaders(isKept: (reader: Visit) => boolean): void {
    const { readBy } = this;
    if (!Array.isArray(readBy)) this.readBy = readBy && (isKept(readBy) ? readBy : undefined);
    else if (!readBy.every(isKept)) this.readBy = readBy.filter(isKept);
  }

  /** The commands that read it, if that is all that did. */
  readers(): readonly Visit[] | undefined {
    return this.readBy === null ? undefined : [this.readBy ?? []].flat();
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
  /** Whom `peek` notes as the reader. Null while reads are not noted. */
  reader: Visit | undefined | null = null;
  /** The names whose values were read from a copy, so that their bindings do not know all their readers. */
  readonly readIndirectly = new Set<number>();
  /** Supplies the bindings that it starts with. */
  inherited: ((id: number) => Binding | undefined) | undefined = undefined;

  constructor(
    private readonly journal: Journal | undefined,
    /** The innermost scope that is open. */
    public scope: Scope,
  ) {}

  peek(id: number): Binding | undefined {
    const binding = this.top(id);
    if (this.reader !== null && binding !== undefined) binding.noteReader(this.reader);
    return binding;
  }

  /** Like `peek`, for whoever does not use the value. */
  top(id: number): Binding | undefined {
    const binding = id < this.slots.length ? this.slots[id] : undefined;
    return binding === undefined && this.inherited !== undefined ? this.inherited(id) : binding;
  }

  put(id: number, binding: Binding | undefined): void {
    const { slots } = this;
    while (slots.length <= id) slots.push(undefined);
    this.journal?.note(this, id, slots[id]);
    slots[id] = binding;
  }

  restore(id: number, binding: Binding | undefined): void {
    this.slots[id] = binding;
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
  for (const chain of chains) chain?.noteReader(undefined);
  const value = choose(chains.map((chain) => chain?.value));
  return new Binding(value, scope!, below, value !== undefined && hasUnknown(value), undefined, chains);
}

/**
 * Normal, cache and environment variables. Each name has a chain of bindings with the innermost first, so a read is
 * one array access, and entering a scope copies nothing.
 */
import type { Visit } from './analyst';
import { Binding, Bindings, Scope, type ScopeKind, visibleFrom } from './bindings';
import { bindCallVariables } from './call-variables';
import type { Journal } from './journal';
import { variableNames } from './names';

export class Variables {
  readonly normal: Bindings;
  readonly cached: Bindings;
  /** Only what the script changed; the rest is the host's. */
  readonly environment: Bindings;
  /** In analysis, the command that is running. */
  origin: Visit | undefined = undefined;
  /** Told of the value that a directory's variable is about to lose, once some subdirectory has inherited it. */
  beforeChange: ((scope: Scope, id: number, before: string | undefined) => void) | undefined = undefined;
  private readonly inPlace: boolean;

  constructor(journal: Journal | undefined, topDirectory: string) {
    this.inPlace = journal === undefined;
    this.normal = new Bindings(journal, new Scope('directory', topDirectory, undefined));
    this.cached = new Bindings(journal, new Scope('cache', '', undefined));
    this.environment = new Bindings(journal, new Scope('environment', '', undefined));
  }

  get scope(): Scope {
    return this.normal.scope;
  }

  /** Makes a command the origin of the writes, and the reader of the reads, from now on. */
  attribute(visit: Visit | undefined): void {
    this.origin = this.normal.reader = visit;
  }

  /** Binds a normal variable in the current scope, or in one that no inner scope binds it in. Undefined unsets it. */
  write(id: number, value: string | undefined, partial: boolean, scope = this.normal.scope): void {
    const { normal } = this;
    const top = normal.top(id);
    if (this.beforeChange !== undefined && scope.kind === 'directory') this.beforeChange(scope, id, top?.value);
    const isOwn = top !== undefined && top.scope === scope;
    if (!this.inPlace) {
      if (!isOwn) scope.bound.push(id);
      normal.put(id, new Binding(value, scope, isOwn ? top.below : top, partial, this.origin, undefined));
    } else if (isOwn) {
      top.value = value;
    } else {
      normal.put(id, scope.bind(id, value, top));
    }
  }

  /** Binds it in the parent of `from`. The scopes inside that go on seeing what they saw. False if there is none. */
  writeParent(id: number, value: string | undefined, partial: boolean, from = this.normal.scope): boolean {
    const { normal } = this;
    const { parent } = from;
    if (parent === undefined) return false;
    const top = normal.top(id);
    const seen = visibleFrom(top, from);
    const inherited = visibleFrom(seen, parent);
    if (this.beforeChange !== undefined && parent.kind === 'directory') this.beforeChange(parent, id, inherited?.value);
    const isOwn = inherited !== undefined && inherited.scope === parent;
    if (this.inPlace && seen === top) {
      const written = isOwn ? inherited : parent.bind(id, undefined, inherited);
      if (top === inherited) normal.put(id, from.bind(id, top?.value, written));
      else top!.below = written;
      written.value = value;
      return true;
    }
    if (seen === inherited) from.bound.push(id);
    if (!isOwn) parent.bound.push(id);
    const written = new Binding(value, parent, isOwn ? inherited.below : inherited, partial, this.origin, undefined);
    const kept = seen ? seen.copy(from, written) : new Binding(undefined, from, written, false, undefined, []);
    normal.put(id, rebase(top, seen, kept));
    return true;
  }

  /** Binds a name in the cache or the environment, which have no scopes. */
  writeGlobal(store: Bindings, id: number, value: string | undefined, partial: boolean): void {
    store.put(id, new Binding(value, store.scope, undefined, partial, this.origin, undefined));
  }

  enter(kind: ScopeKind, name: string): Scope {
    const { normal } = this;
    const outer = normal.scope;
    if (!this.inPlace || kind !== 'function') return (normal.scope = new Scope(kind, name, outer, this.origin));
    const scope = (outer.callee ??= new Scope(kind, name, outer, undefined));
    scope.name = name;
    return (normal.scope = scope);
  }

  leave(): void {
    const { normal } = this;
    const { scope, slots } = normal;
    const { bound } = scope;
    normal.scope = scope.parent!;
    if (this.inPlace) {
      while (bound.length > 0) {
        const id = bound.pop()!;
        const top = slots[id];
        if (top === undefined || top.scope !== scope) continue;
        slots[id] = top.below;
        top.value = undefined;
      }
      return;
    }
    for (let at = 0; at < bound.length; at++) {
      const id = bound[at];
      const top = slots[id];
      if (top !== undefined && top.scope === scope) normal.put(id, top.below);
    }
  }

  /** Returns what reopens the scopes that are open now, once their bindings are back. */
  bookmark(): () => void {
    const { scope } = this;
    const counts: number[] = [];
    for (let open: Scope | undefined = scope; open; open = open.parent) counts.push(open.bound.length);
    return () => {
      let open = (this.normal.scope = scope);
      for (const count of counts) {
        open.bound.length = count;
        open = open.parent!;
      }
    };
  }

  /** The names that may have a value in one namespace, in no particular order. */
  names(store: Bindings): string[] {
    bindCallVariables();
    const names: string[] = [];
    store.slots.forEach((binding, id) => {
      if (binding?.value !== undefined) names.push(variableNames.nameOf(id));
    });
    return names;
  }
}

/** A chain of bindings with `old` and all below it replaced. */
function rebase(chain: Binding | undefined, old: Binding | undefined, replacement: Binding): Binding {
  return chain === old ? replacement : chain!.copy(chain!.scope, rebase(chain!.below, old, replacement));
}

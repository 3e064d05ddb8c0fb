/** Variables, what they are bound to, and the scopes that bindings belong to. */
import type { CallPart, FunctionDefinition, Passed } from './function-call';
import type { Visit } from './hooks';
import { Cell, type Chooser, type Joiner } from './undo-log';
import { hasUnknown } from './unknown';

/**
 * One name, in one interpreter. Compiled code holds on to it, so reading a variable needs no look-up. Its normal
 * variable is a chain of bindings with the innermost first, so entering a scope copies nothing.
 */
export class Variable {
  readonly normal: Cell<Binding | undefined>;
  /** `Variables` makes these when they are first written. */
  cached: Cell<Binding | undefined> | undefined = undefined;
  environment: Cell<Binding | undefined> | undefined = undefined;

  constructor(
    readonly name: string,
    /** Set for ARGN and the other variables that every call of a function has. */
    readonly callPart: CallPart | undefined,
    joiner: Joiner<Binding | undefined>,
  ) {
    this.normal = new Cell<Binding | undefined>(undefined, joiner);
  }
}

export type ScopeKind = 'directory' | 'function' | 'block' | 'cache' | 'environment';

/** Knows the command that is running, which is the origin of each write and the reader of each read. */
export interface Attribution {
  /** Undefined in a run, and between commands. */
  readonly visit: Visit | undefined;
  /** False while nothing is being evaluated, or in a replay, whose reads are on record already. */
  readonly notesReads: boolean;
}

/** One of the variables that got a binding in a scope, with those that got one before it. */
export interface BoundVariable {
  readonly variable: Variable;
  readonly earlier: BoundVariable | undefined;
}

/** What `block()` still has to do for a path that leaves it early. */
export interface BlockExit {
  readonly propagated: readonly string[];
  readonly loopDepth: number;
}

export class Scope {
  readonly depth: number;
  /** The variables that got a binding here on any path, to be unbound when the scope ends. */
  readonly bound = new Cell<BoundVariable | undefined>(undefined);
  /** In analysis, the command that opened it. */
  readonly opener: Visit | undefined;

  constructor(
    readonly kind: ScopeKind,
    /** The function's name, or the directory's source folder. */
    readonly name: string,
    readonly parent: Scope | undefined,
    readonly attribution: Attribution,
    /** For a function's scope, these two are the call. */
    readonly definition: FunctionDefinition | undefined = undefined,
    readonly passed: Passed | undefined = undefined,
    readonly blockExit: BlockExit | undefined = undefined,
  ) {
    this.depth = parent === undefined ? 0 : parent.depth + 1;
    this.opener = attribution.visit;
  }

  /** In the order of their first binding, each once. */
  boundVariables(): Variable[] {
    const variables: Variable[] = [];
    for (let each = this.bound.value; each; each = each.earlier) variables.push(each.variable);
    return [...new Set(variables.reverse())];
  }
}

/** A value that more commands read is not worth revising in place. */
const MOST_READERS = 64;

/** One value of one variable. It notes the commands that read it, so that an edit can run just those again. */
export class Binding {
  /** The start times of its readers. Null where they are not kept track of: it then can never be revised. */
  private readBy: number | number[] | null | undefined;

  constructor(
    private text: string | undefined,
    readonly scope: Scope,
    /** The binding of an outer scope that this one hides. */
    readonly below: Binding | undefined,
    /** Whether the value holds a placeholder. */
    readonly partial: boolean,
    /** In analysis, the command that wrote it. Undefined for what CMake starts with. */
    readonly origin: Visit | undefined,
    /** The bindings that it was copied or joined from, if it is no write of its own. */
    readonly sources: ReadonlyArray<Binding | undefined> | undefined,
  ) {
    this.readBy = origin === undefined || partial || sources !== undefined ? null : undefined;
  }

  /** Undefined after `unset()`, which still hides the binding below. This is the only way to the value. */
  get value(): string | undefined {
    if (this.readBy !== null) this.noteRead();
    return this.text;
  }

  /** Whether there is a value. A revision never changes that, so asking is no read. */
  get isSet(): boolean {
    return this.text !== undefined;
  }

  /** For the limits of analysis. */
  get length(): number {
    return this.text?.length ?? 0;
  }

  /** The value, for another binding to hold. Nothing would bring that one up to date, so this one stays as it is. */
  valueForCopy(): string | undefined {
    this.readBy = null;
    return this.text;
  }

  /** The same value, moved to another place in a chain. */
  copy(scope: Scope, below: Binding | undefined): Binding {
    return new Binding(this.valueForCopy(), scope, below, this.partial, this.origin, [this]);
  }

  /** For a script's run, where nothing keeps old bindings, and for a revision, which runs the readers again. */
  overwrite(value: string | undefined): void {
    this.text = value;
  }

  /** The start times of the commands that read it, if that is all that did. */
  readers(): readonly number[] | undefined {
    return this.readBy === null ? undefined : [this.readBy ?? []].flat();
  }

  forgetReadersFrom(time: number): void {
    const { readBy } = this;
    if (typeof readBy === 'number' && readBy >= time) this.readBy = undefined;
    else if (Array.isArray(readBy) && readBy.some((start) => start >= time)) {
      const kept = readBy.filter((start) => start < time);
      this.readBy = kept.length > 0 ? kept : undefined;
    }
  }

  private noteRead(): void {
    const { attribution } = this.scope;
    if (!attribution.notesReads) return;
    const { readBy } = this;
    const start = attribution.visit?.start;
    if (start === undefined) this.readBy = null;
    else if (readBy === undefined) this.readBy = start;
    else if (typeof readBy === 'number') this.readBy = readBy === start ? readBy : [readBy, start];
    else if (readBy![readBy!.length - 1] !== start && readBy!.push(start) > MOST_READERS) this.readBy = null;
  }
}

/** The binding of a chain that `scope` sees. */
export function visibleFrom(binding: Binding | undefined, scope: Scope): Binding | undefined {
  while (binding !== undefined && binding.scope.depth > scope.depth) binding = binding.below;
  return binding;
}

/** The same for one of a call's own variables, which a call gives a value unless the function has written it since. */
export function seenInCall(part: CallPart, chain: Binding | undefined, scope: Scope): Binding | undefined {
  const written = visibleFrom(chain, scope);
  const outermost = written === undefined ? 0 : written.scope.depth + 1;
  for (let at: Scope | undefined = scope; at !== undefined && at.depth >= outermost; at = at.parent) {
    if (at.passed === undefined) continue;
    const value = part.ofArguments ? part.ofArguments(at.passed) : part.ofDefinition(at.definition!);
    if (value === undefined) continue;
    return new Binding(value, at, written, at.opener !== undefined && hasUnknown(value), at.opener, undefined);
  }
  return written;
}

/** One chain that stands for those that several paths left. */
export function joinChains(
  chains: ReadonlyArray<Binding | undefined>,
  choose: Chooser,
  part: CallPart | undefined,
): Binding | undefined {
  if (chains.every((chain) => chain === chains[0])) return chains[0];
  let scope: Scope | undefined;
  for (const chain of chains) if (chain && (!scope || chain.scope.depth > scope.depth)) scope = chain.scope;
  const rests = chains.map((chain) => (chain && chain.scope === scope ? chain.below : chain));
  const below = joinChains(rests, choose, part);
  const seen = part ? chains.map((chain) => seenInCall(part, chain, scope!)) : chains;
  const value = choose(seen.map((binding) => binding?.valueForCopy()));
  return new Binding(value, scope!, below, value !== undefined && hasUnknown(value), undefined, seen);
}

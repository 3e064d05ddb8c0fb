/** The normal variables, cache entries and environment variables of one interpreter, with the scopes that are open. */
import type { Namespace } from '../syntax/references';
import {
  type Attribution,
  Binding,
  type BlockExit,
  joinChains,
  Scope,
  type ScopeKind,
  seenInCall,
  Variable,
  visibleFrom,
} from './bindings';
import { type CallPart, callPartNamed, callVariableNames, type FunctionDefinition, type Passed } from './function-call';
import type { Visit } from './hooks';
import { Cell, type Joiner, type UndoLog } from './undo-log';

/** The namespaces that have no scopes. */
export type GlobalNamespace = Exclude<Namespace, 'variable'>;

export interface VariablesOptions {
  /** The source folder of the top directory, which names the outermost scope. */
  readonly topDirectory: string;
  /** Told of the binding that a directory's variable is about to lose. Only a project has directories that ask. */
  readonly beforeDirectoryChange?: (scope: Scope, variable: Variable, before: Binding | undefined) => void;
  /** Gives each name its first bindings, as it comes up. */
  readonly onNewName?: (variable: Variable, variables: Variables) => void;
}

const JOIN_GLOBALS: Joiner<Binding | undefined> = { join: (chains, choose) => joinChains(chains, choose, undefined) };

export class Variables implements Attribution {
  readonly topScope: Scope;
  readonly globalScopes: Readonly<Record<GlobalNamespace, Scope>>;
  /** The innermost scope that is open. It follows the call stack. */
  scope: Scope;
  /** In analysis, the step that is running. It follows the call stack too. */
  visit: Visit | undefined = undefined;
  /** True while analysis evaluates, as opposed to answering questions. */
  isEvaluating = false;

  private readonly byName = new Map<string, Variable>();
  private readonly joinNormal = this.joinerFor(undefined);
  /** In a script's run nothing holds on to an old value, so a write needs no new binding. */
  private readonly overwrites: boolean;

  constructor(
    private readonly log: UndoLog,
    private readonly options: VariablesOptions,
  ) {
    this.overwrites = !log.keepsOldValues && options.beforeDirectoryChange === undefined;
    this.scope = this.topScope = new Scope('directory', options.topDirectory, undefined, this);
    this.globalScopes = {
      cache: new Scope('cache', '', undefined, this),
      environment: new Scope('environment', '', undefined, this),
    };
    log.onDrop((time) => this.forgetReadersFrom(time));
  }

  /** In analysis even a name that was never written may have a value: an unknown one. */
  get keepsEveryName(): boolean {
    return this.log.isRecording;
  }

  get notesReads(): boolean {
    return this.isEvaluating && !this.log.isReplaying;
  }

  // Names.

  /** Undefined if the name has never come up. */
  find(name: string): Variable | undefined {
    return this.byName.get(name);
  }

  named(name: string): Variable {
    return this.byName.get(name) ?? this.add(name);
  }

  /** For a name that `find` does not have. */
  add(name: string): Variable {
    const part = callPartNamed(name);
    const variable = new Variable(name, part, part ? this.joinerFor(part) : this.joinNormal);
    this.byName.set(name, variable);
    this.options.onNewName?.(variable, this);
    return variable;
  }

  /** Every name that has come up. Their order depends on what was compiled when, so it means nothing. */
  all(): Iterable<Variable> {
    return this.byName.values();
  }

  /** The names that may have a value in one namespace, sorted. */
  names(namespace: Namespace): string[] {
    const names = new Set<string>();
    for (const variable of this.byName.values()) {
      if (cellOf(variable, namespace)?.value?.isSet) names.add(variable.name);
    }
    for (let scope = namespace === 'variable' ? this.scope : undefined; scope; scope = scope.parent) {
      for (const name of scope.passed ? callVariableNames(scope.passed) : []) {
        if (this.normal(this.named(name))?.isSet) names.add(name);
      }
    }
    return [...names].sort();
  }

  // Reading.

  /** The normal variable's binding that the current scope sees. */
  normal(variable: Variable): Binding | undefined {
    const { callPart } = variable;
    return callPart === undefined ? variable.normal.value : seenInCall(callPart, variable.normal.value, this.scope);
  }

  /** The same for a scope that is open around the current one. */
  normalIn(variable: Variable, scope: Scope): Binding | undefined {
    const { callPart, normal } = variable;
    return callPart === undefined ? visibleFrom(normal.value, scope) : seenInCall(callPart, normal.value, scope);
  }

  binding(namespace: Namespace, variable: Variable): Binding | undefined {
    return namespace === 'variable' ? this.normal(variable) : cellOf(variable, namespace)?.value;
  }

  // Writing. `partial` says whether the value holds a placeholder, and an undefined value unsets.

  /** Binds a normal variable in the current scope. */
  write(variable: Variable, value: string | undefined, partial: boolean): void {
    const { scope } = this;
    const top = variable.normal.value;
    const isOwn = top !== undefined && top.scope === scope;
    if (isOwn && this.overwrites) return top.overwrite(value);
    if (scope.kind === 'directory') this.options.beforeDirectoryChange?.(scope, variable, top);
    if (!isOwn) this.noteBound(scope, variable);
    this.log.setNew(
      variable.normal,
      new Binding(value, scope, isOwn ? top.below : top, partial, this.visit, undefined),
    );
  }

  /** Binds it in the parent of `from`. The scopes inside that go on seeing what they saw. False if there is none. */
  writeParent(variable: Variable, value: string | undefined, partial: boolean, from = this.scope): boolean {
    const { parent } = from;
    if (parent === undefined) return false;
    const top = variable.normal.value;
    const own = visibleFrom(top, from);
    const inherited = visibleFrom(own, parent);
    const seen = this.normalIn(variable, from);
    if (parent.kind === 'directory') this.options.beforeDirectoryChange?.(parent, variable, inherited);
    const isParents = inherited !== undefined && inherited.scope === parent;
    if (own === inherited) this.noteBound(from, variable);
    if (!isParents) this.noteBound(parent, variable);
    const written = new Binding(value, parent, isParents ? inherited.below : inherited, partial, this.visit, undefined);
    const kept = seen ? seen.copy(from, written) : new Binding(undefined, from, written, false, undefined, NO_SOURCES);
    this.log.setNew(variable.normal, rebase(top, own, kept));
    return true;
  }

  writeGlobal(namespace: GlobalNamespace, variable: Variable, value: string | undefined, partial: boolean): void {
    const binding = new Binding(value, this.globalScopes[namespace], undefined, partial, this.visit, undefined);
    this.log.setNew(this.cellFor(namespace, variable), binding);
  }

  /** Like `cellOf`, but makes the cell if there is none. */
  cellFor(namespace: Namespace, variable: Variable): Cell<Binding | undefined> {
    if (namespace === 'variable') return variable.normal;
    const field = namespace === 'cache' ? 'cached' : 'environment';
    return (variable[field] ??= new Cell<Binding | undefined>(undefined, JOIN_GLOBALS));
  }

  /** Goes back to before the first command. The undo log has taken back the bindings. */
  restart(): void {
    this.scope = this.topScope;
    this.visit = undefined;
  }

  // Scopes. Each `enter` needs its `leave` in a `finally`.

  enter(kind: Exclude<ScopeKind, 'function'>, name: string, blockExit?: BlockExit): Scope {
    return (this.scope = this.log.keep(new Scope(kind, name, this.scope, this, undefined, undefined, blockExit)));
  }

  enterFunction(definition: FunctionDefinition, passed: Passed): void {
    this.scope = this.log.keep(new Scope('function', definition.name, this.scope, this, definition, passed));
  }

  leave(): void {
    const { scope, log } = this;
    this.scope = scope.parent!;
    for (let each = scope.bound.value; each !== undefined; each = each.earlier) {
      const { normal } = each.variable;
      if (normal.value !== undefined && normal.value.scope === scope) log.set(normal, normal.value.below);
    }
  }

  /** The outermost scope never ends, so it needs no list. */
  private noteBound(scope: Scope, variable: Variable): void {
    if (scope.parent !== undefined) this.log.setNew(scope.bound, { variable, earlier: scope.bound.value });
  }

  private joinerFor(part: CallPart | undefined): Joiner<Binding | undefined> {
    // A path that left by return() or break() still has the bindings of the scopes that it left.
    const visible = (chain: Binding | undefined): Binding | undefined => visibleFrom(chain, this.scope);
    return { join: (chains, choose) => joinChains(chains.map(visible), choose, part) };
  }

  private forgetReadersFrom(time: number): void {
    for (const variable of this.byName.values()) {
      for (let binding = variable.normal.value; binding; binding = binding.below) binding.forgetReadersFrom(time);
    }
  }
}

const NO_SOURCES: readonly Binding[] = [];

/** Undefined if nothing ever wrote the name in that namespace. */
export function cellOf(variable: Variable, namespace: Namespace): Cell<Binding | undefined> | undefined {
  return namespace === 'variable' ? variable.normal : namespace === 'cache' ? variable.cached : variable.environment;
}

/** A chain of bindings with `old` and all below it replaced. */
function rebase(chain: Binding | undefined, old: Binding | undefined, replacement: Binding): Binding {
  return chain === old ? replacement : chain!.copy(chain!.scope, rebase(chain!.below, old, replacement));
}

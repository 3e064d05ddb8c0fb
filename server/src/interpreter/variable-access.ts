/** How commands read and write variables. It is the part of `Interpreter` that nearly every command goes through. */
import type { Namespace } from '../syntax/references';
import type { Analyst } from './analyst';
import type { Scope, Variable } from './bindings';
import type { Cache } from './cache';
import { ControlState } from './control-state';
import type { Environment } from './environment';
import { backtraceOf, type BacktraceEntry, type Frame } from './frames';
import { callPartNamed } from './function-call';
import type { ProblemKind } from './messages';
import { joinItems } from './recent-lists';
import { Cell } from './undo-log';
import { hasUnknown, Undecided, type UnknownShape } from './unknown';
import { isOn } from './values';
import type { Variables } from './variables';

export type Access =
  'READ_ACCESS' | 'UNKNOWN_READ_ACCESS' | 'UNKNOWN_DEFINED_ACCESS' | 'MODIFIED_ACCESS' | 'REMOVED_ACCESS';

export type Watcher = (variable: Variable, access: Access, value: string | undefined) => void;

export abstract class VariableAccess extends ControlState {
  abstract readonly variables: Variables;
  abstract readonly cache: Cache;
  abstract readonly environment: Environment;
  /** Undefined in a run. */
  abstract readonly analyst: Analyst | undefined;

  /** Hears of each access, once `variable_watch()` has been called. */
  protected readonly watcher = new Cell<Watcher | undefined>(undefined);
  protected readonly warnsOfUninitialized = new Cell(false);

  abstract report(kind: ProblemKind, text: string, backtrace?: BacktraceEntry[]): void;
  protected abstract warnOfUninitialized(name: string): void;

  get hasWatcher(): boolean {
    return this.watcher.value !== undefined;
  }

  // Variables by name. Reading throws `Undecided` where analysis does not know the value.

  /** The normal variable, else the cache entry. */
  get(name: string): string | undefined {
    return this.read(this.variable(name));
  }

  /** Whether it is one of the true constants. */
  isOn(name: string): boolean {
    return isOn(this.get(name));
  }

  /** The normal variable alone. */
  getNormal(name: string): string | undefined {
    return this.known(this.variables.normal(this.variable(name))?.value);
  }

  hasNormal(name: string): boolean {
    const variable = this.variable(name);
    const isSet = this.isDefined(this.variables.normal(variable)?.value);
    if (!isSet && !this.analyst) this.watcher.value?.(variable, 'UNKNOWN_DEFINED_ACCESS', undefined);
    return isSet;
  }

  /** Whether there is a normal variable of that name on some path. */
  mayHaveNormal(name: string): boolean {
    return this.variables.normal(this.variable(name))?.isSet === true;
  }

  /** Like `get`, with any placeholders left in. The result is fit only to be stored somewhere else. */
  getRaw(name: string): string | undefined {
    const variable = this.variable(name);
    return this.analyst ? this.analyst.rawValue('variable', variable) : this.read(variable);
  }

  /** Undefined unsets it. The value may hold placeholders. */
  set(name: string, value: string | undefined): void {
    this.write(this.variable(name), value, this.isPartial(value));
  }

  /** As `PARENT_SCOPE` does, with its warning where there is no parent. */
  setInParent(name: string, value: string | undefined): void {
    this.writeParent(this.variable(name), value, this.variables.scope);
  }

  /** As `if(DEFINED)` does. */
  isSet(name: string): boolean {
    if (this.analyst !== undefined) return this.isDefined(this.getRaw(name));
    const variable = this.findVariable(name);
    if (variable === undefined) return false;
    const isSet = this.lookUp(variable) !== undefined;
    if (!isSet) this.watcher.value?.(variable, 'UNKNOWN_DEFINED_ACCESS', undefined);
    return isSet;
  }

  // Variables as objects, for compiled code.

  /** Throws `Undecided` where analysis does not know the name. */
  variable(name: string): Variable {
    const { variables } = this;
    return variables.find(name) ?? (this.isPartial(name) ? variables.named(this.known(name)) : variables.add(name));
  }

  /** Undefined where the name has never come up, and so has no value. Then nothing is kept for it. */
  findVariable(name: string): Variable | undefined {
    const variable = this.variables.find(name);
    if (variable !== undefined) return variable;
    const mayMatter = this.variables.keepsEveryName || this.hasWatcher || callPartNamed(name) !== undefined;
    return mayMatter ? this.variable(name) : undefined;
  }

  read(variable: Variable): string | undefined {
    const binding = this.variables.normal(variable);
    if (binding !== undefined && !binding.partial && this.watcher.value === undefined) {
      const { value } = binding;
      if (value !== undefined) return value;
    }
    return this.known(this.readRaw(variable));
  }

  /** `partial` says whether the value holds a placeholder. */
  write(variable: Variable, value: string | undefined, partial = false): void {
    this.variables.write(variable, value, partial);
    if (this.watcher.value !== undefined) this.tellOfWrite(variable, value);
  }

  /** Tells the watcher, if there is one, that the variable has got this value. */
  tellOfWrite(variable: Variable, value: string | undefined): void {
    this.watcher.value?.(variable, value === undefined ? 'REMOVED_ACCESS' : 'MODIFIED_ACCESS', value);
  }

  /** Sets it in the parent of the scope `from`, or warns that there is none: here, or at the end of `ending`. */
  writeParent(variable: Variable, value: string | undefined, from: Scope, ending?: Frame): void {
    if (this.variables.writeParent(variable, value, this.isPartial(value), from)) {
      this.watcher.value?.(variable, 'MODIFIED_ACCESS', value);
    } else {
      const text = `Cannot set "${variable.name}": current scope has no parent.`;
      this.report('dev-warning', text, ending && backtraceOf(undefined, ending));
    }
  }

  /** What `${name}` gives. */
  expandVariable(variable: Variable): string {
    if (this.macro !== undefined) {
      const argument = this.macro.lookup(variable);
      if (argument !== undefined) return argument;
    }
    return this.expandNormal(variable);
  }

  /** What a reference with a computed name gives. A macro's arguments are not found that way. */
  expandNamed(namespace: Namespace, name: string): string {
    if (this.carrying && hasUnknown(name)) return this.analyst!.expansionOfUnknownName(namespace, name);
    const { environment, analyst } = this;
    if (namespace === 'environment') return this.expansionOf(environment.referenced(name), name);
    const variable = this.warnsOfUninitialized.value ? this.variable(name) : this.findVariable(name);
    if (variable === undefined) return '';
    if (namespace === 'variable') return this.expandNormal(variable);
    this.cache.markUsed(variable);
    return this.expansionOf(analyst ? analyst.rawValue('cache', variable) : variable.cached?.value?.value, name);
  }

  private expandNormal(variable: Variable): string {
    const value = this.carrying ? this.readRaw(variable) : this.read(variable);
    if (value !== undefined) return this.carrying ? this.analyst!.expansionOf(value) : value;
    // After `unset()` it still counts as initialized.
    if (this.warnsOfUninitialized.value && !this.variables.normal(variable)) this.warnOfUninitialized(variable.name);
    return '';
  }

  private expansionOf(raw: string | undefined, name: string): string {
    if (raw !== undefined)
      return this.carrying ? this.analyst!.expansionOf(raw) : (this.known<string | undefined>(raw) ?? '');
    if (this.warnsOfUninitialized.value) this.warnOfUninitialized(name);
    return '';
  }

  private readRaw(variable: Variable): string | undefined {
    if (this.analyst !== undefined) return this.analyst.rawValue('variable', variable);
    const value = this.lookUp(variable);
    const watcher = this.watcher.value;
    if (watcher === undefined) return value;
    watcher(variable, value === undefined ? 'UNKNOWN_READ_ACCESS' : 'READ_ACCESS', value);
    return this.lookUp(variable);
  }

  private lookUp(variable: Variable): string | undefined {
    const normal = this.variables.normal(variable)?.value;
    if (normal !== undefined) return normal;
    const cached = variable.cached?.value?.value;
    if (cached !== undefined) this.cache.markUsed(variable);
    return cached;
  }

  // Values that may hold placeholders. In a run these are all trivial.

  isPartial(value: string | undefined): boolean {
    return this.analyst !== undefined && value !== undefined && hasUnknown(value);
  }

  /** The value without placeholders, on the current path. Throws `Undecided` if there is no single one. */
  known<Raw extends string | undefined>(raw: Raw): Raw {
    return this.isPartial(raw) ? (this.analyst!.known(raw!) as Raw) : raw;
  }

  /** An argument that stays one argument on every path. It keeps its placeholders if they cannot divide it. */
  oneArgument(raw: string): string {
    return this.analyst?.isLoose(raw) ? this.known(raw) : raw;
  }

  /** The result of a computation that only reads: in analysis, a placeholder if it depends on what is not known. */
  lift(compute: () => string | undefined): string | undefined {
    return this.analyst ? this.analyst.lift(compute) : compute();
  }

  /** Call it before what only a run can find out. In analysis it throws `Undecided` with that reason. */
  requireRun(reason: string, shape?: UnknownShape): void {
    if (this.analyst) throw new Undecided(reason, shape);
  }

  /** Whether a held value is there at all, which may be known when its content is not. */
  isDefined(raw: string | undefined): boolean {
    return raw !== undefined && (this.analyst === undefined || this.analyst.isDefined(raw));
  }

  /** Arguments as one list; undefined if there are none. Use it for arguments that may hold placeholders. */
  joinArguments(args: readonly string[]): string | undefined {
    if (args.length === 0) return undefined;
    const list = joinItems(args);
    return this.isPartial(list) ? this.analyst!.joinArguments(args) : list;
  }

  /** A list with arguments appended. Both may hold placeholders. */
  appendArguments(list: string | undefined, args: readonly string[]): string | undefined {
    if (args.length === 0) return list;
    const added = joinItems(args);
    if (this.isPartial(added) || this.isPartial(list)) return this.analyst!.appendArguments(list, args);
    return list ? `${list};${added}` : added;
  }
}

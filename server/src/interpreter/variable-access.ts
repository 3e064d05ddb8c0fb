/** How commands read and write variables. It is the part of `Interpreter` that nearly every command goes through. */
import type { Namespace } from '../syntax/references';
import type { Analyst } from './analyst';
import type { Scope } from './bindings';
import type { Cache } from './cache';
import { isCallVariable } from './call-variables';
import type { Environment } from './environment';
import { backtraceOf, type BacktraceEntry, type Frame } from './frames';
import type { Flags } from './interpreter';
import type { Journal } from './journal';
import type { MacroArguments } from './macro-arguments';
import type { ProblemKind } from './messages';
import { variableNames } from './names';
import { joinItems } from './recent-lists';
import { hasUnknown } from './unknown';
import { isOn } from './values';
import type { Variables } from './variables';

export type Access =
  'READ_ACCESS' | 'UNKNOWN_READ_ACCESS' | 'UNKNOWN_DEFINED_ACCESS' | 'MODIFIED_ACCESS' | 'REMOVED_ACCESS';

export type Watcher = (id: number, access: Access, value: string | undefined) => void;

export abstract class VariableAccess {
  abstract readonly flags: Flags;
  abstract readonly journal: Journal | undefined;
  abstract readonly variables: Variables;
  abstract readonly cache: Cache;
  abstract readonly environment: Environment;

  /** `frame.macro`, at hand for every read of a variable. */
  macro: MacroArguments | undefined = undefined;
  analyst: Analyst | undefined = undefined;
  /** Arguments are being expanded with their placeholders. */
  carrying = false;
  protected watcher: Watcher | undefined = undefined;

  abstract report(kind: ProblemKind, text: string, backtrace?: BacktraceEntry[]): void;
  protected abstract warnOfUninitialized(name: string): void;

  // Variables by name. Reading throws `Undecided` where analysis does not know the value.

  /** The normal variable, else the cache entry. */
  get(name: string): string | undefined {
    return this.read(this.variableId(name));
  }

  /** Whether it is one of the true constants. */
  isOn(name: string): boolean {
    return isOn(this.get(name));
  }

  /** The normal variable alone. */
  getNormal(name: string): string | undefined {
    return this.known(this.variables.normal.peek(this.variableId(name))?.value);
  }

  hasNormal(name: string): boolean {
    const id = this.variableId(name);
    const isSet = this.isDefined(this.variables.normal.peek(id)?.value);
    if (!isSet && !this.analyst) this.watcher?.(id, 'UNKNOWN_DEFINED_ACCESS', undefined);
    return isSet;
  }

  /** Like `get`, with any placeholders left in. The result is fit only to be stored somewhere else. */
  getRaw(name: string): string | undefined {
    const id = this.variableId(name);
    return this.analyst ? this.analyst.rawValue('variable', id) : this.read(id);
  }

  /** Undefined unsets it. The value may hold placeholders. */
  set(name: string, value: string | undefined): void {
    this.write(this.variableId(name), value, this.isPartial(value));
  }

  /** As `PARENT_SCOPE` does, with its warning where there is no parent. */
  setInParent(name: string, value: string | undefined): void {
    this.writeParent(this.variableId(name), value, this.variables.scope);
  }

  /** As `if(DEFINED)` does. */
  isSet(name: string): boolean {
    if (this.analyst !== undefined) return this.isDefined(this.getRaw(name));
    const id = this.findVariable(name);
    if (id === undefined) return false;
    const isSet = this.lookUp(id) !== undefined;
    if (!isSet) this.watcher?.(id, 'UNKNOWN_DEFINED_ACCESS', undefined);
    return isSet;
  }

  // Variables by number, for compiled code.

  variableId(name: string): number {
    return variableNames.find(name) ?? variableNames.idOf(this.known(name));
  }

  /** Undefined where no variable ever had the name, without giving it a number. */
  findVariable(name: string): number | undefined {
    const id = variableNames.find(name);
    if (id !== undefined) return id;
    const mayMatter = this.analyst !== undefined || this.watcher !== undefined || isCallVariable(name);
    return mayMatter ? this.variableId(name) : undefined;
  }

  read(id: number): string | undefined {
    const binding = this.variables.normal.peek(id);
    if (binding !== undefined && binding.value !== undefined && !binding.partial && this.watcher === undefined) {
      return binding.value;
    }
    return this.analyst === undefined && this.watcher === undefined ? this.lookUp(id) : this.known(this.readRaw(id));
  }

  /** `partial` says whether the value holds a placeholder. */
  write(id: number, value: string | undefined, partial = false): void {
    const { variables } = this;
    if (this.journal === undefined && this.watcher === undefined && variables.beforeChange === undefined) {
      // What nearly every command of a script ends in.
      const { slots, scope } = variables.normal;
      if (id < slots.length) {
        const top = slots[id];
        if (top !== undefined && top.scope === scope) top.value = value;
        else slots[id] = scope.bind(id, value, top);
        return;
      }
    }
    variables.write(id, value, partial);
    if (this.watcher !== undefined) this.watcher(id, value === undefined ? 'REMOVED_ACCESS' : 'MODIFIED_ACCESS', value);
  }

  /** Sets it in the parent of the scope `from`, or warns that there is none: here, or at the end of `ending`. */
  writeParent(id: number, value: string | undefined, from: Scope, ending?: Frame): void {
    if (this.variables.writeParent(id, value, this.isPartial(value), from)) {
      this.watcher?.(id, 'MODIFIED_ACCESS', value);
    } else {
      const text = `Cannot set "${variableNames.nameOf(id)}": current scope has no parent.`;
      this.report('dev-warning', text, ending && backtraceOf(undefined, ending));
    }
  }

  /** What `${name}` gives. */
  expandVariable(id: number): string {
    if (this.macro !== undefined) {
      const argument = this.macro.lookup(id);
      if (argument !== undefined) return argument;
    }
    const binding = this.variables.normal.peek(id);
    if (binding !== undefined && binding.value !== undefined && !binding.partial && this.watcher === undefined) {
      return binding.value;
    }
    return this.expandNormal(id);
  }

  /** What a reference with a computed name gives. A macro's arguments are not found that way. */
  expandNamed(namespace: Namespace, name: string): string {
    if (this.carrying && hasUnknown(name)) return this.analyst!.expansionOfUnknownName(namespace, name);
    const { environment, analyst, variables } = this;
    if (namespace === 'environment') return this.expansionOf(environment.referenced(name), name);
    const id = this.flags.warnUninitialized ? this.variableId(name) : this.findVariable(name);
    if (id === undefined) return '';
    if (namespace === 'variable') return this.expandNormal(id);
    this.cache.markUsed(id);
    return this.expansionOf(analyst ? analyst.rawValue('cache', id) : variables.cached.peek(id)?.value, name);
  }

  private expandNormal(id: number): string {
    const value = this.carrying ? this.readRaw(id) : this.read(id);
    if (value !== undefined) return this.carrying ? this.analyst!.expansionOf(value) : value;
    // After `unset()` it still counts as initialized.
    if (this.flags.warnUninitialized && !this.variables.normal.peek(id))
      this.warnOfUninitialized(variableNames.nameOf(id));
    return '';
  }

  private expansionOf(raw: string | undefined, name: string): string {
    if (raw !== undefined)
      return this.carrying ? this.analyst!.expansionOf(raw) : (this.known<string | undefined>(raw) ?? '');
    if (this.flags.warnUninitialized) this.warnOfUninitialized(name);
    return '';
  }

  private readRaw(id: number): string | undefined {
    if (this.analyst !== undefined) return this.analyst.rawValue('variable', id);
    const value = this.lookUp(id);
    if (this.watcher === undefined) return value;
    this.watcher(id, value === undefined ? 'UNKNOWN_READ_ACCESS' : 'READ_ACCESS', value);
    return this.lookUp(id);
  }

  private lookUp(id: number): string | undefined {
    const normal = this.variables.normal.peek(id)?.value;
    if (normal !== undefined) return normal;
    const cached = this.variables.cached.peek(id)?.value;
    if (cached !== undefined) this.cache.markUsed(id);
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

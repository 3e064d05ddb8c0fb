/** Reads from the undo log what each variable of one namespace was bound to at any time. Names are in bytes. */
import { Binding, type Scope, seenInCall, type Variable, visibleFrom } from '../interpreter/bindings';
import type { Interpreter } from '../interpreter/interpreter';
import type { Cell } from '../interpreter/undo-log';
import { cellOf } from '../interpreter/variables';
import { lastIndexAtMost } from '../syntax/lookup';
import type { Namespace } from '../syntax/references';

export class History {
  /** For each variable that was asked about, the times of its changes. */
  private readonly times = new Map<Cell<Binding | undefined>, number[]>();
  /** The bindings that stand for ARGN and its kin in each call. They are kept so that each has one identity. */
  private readonly ofCalls = new Map<Scope, Map<Variable, Binding>>();

  constructor(
    private readonly cmake: Interpreter,
    private readonly namespace: Namespace,
    /** Throws unless evaluation has come to its end. */
    private readonly requireEnd: () => void,
  ) {}

  /** The innermost binding, in whatever scope was open at that time. */
  bindingAt(name: string, time: number): Binding | undefined {
    const cell = this.cellNamed(name);
    if (cell === undefined || cell.lastChange < time) return cell?.value;
    const times = this.changesOf(cell);
    const next = times[lastIndexAtMost(times, time - 1, (changed) => changed) + 1];
    return this.cmake.log.valueBeforeChangeAt(next) as Binding | undefined;
  }

  /** The binding of a normal variable that a scope saw at that time. */
  bindingIn(scope: Scope, name: string, time: number): Binding | undefined {
    const variable = this.cmake.variables.named(name);
    const chain = this.bindingAt(name, time);
    return variable.callPart ? this.inCall(variable, chain, scope) : visibleFrom(chain, scope);
  }

  /** The time of each change to the variable in the whole evaluation, ascending. A change at `t` shows from `t + 1`. */
  timesOf(name: string): readonly number[] {
    this.requireEnd();
    const cell = this.cellNamed(name);
    return cell ? this.changesOf(cell) : [];
  }

  /** The names that some command wrote anywhere in the evaluation, or that CMake started with. */
  namesEverBound(): string[] {
    this.requireEnd();
    return this.namesBoundSoFar().sort();
  }

  /** The same, as far as evaluation has come. That covers every moment that can be asked about. Unordered. */
  namesBoundSoFar(): string[] {
    const names: string[] = [];
    for (const variable of this.cmake.variables.all()) {
      if ((cellOf(variable, this.namespace)?.lastChange ?? -1) >= 0) names.push(variable.name);
    }
    return names;
  }

  private cellNamed(name: string): Cell<Binding | undefined> | undefined {
    const { cmake, namespace } = this;
    const variable = namespace === 'environment' ? cmake.environment.variable(name) : cmake.variables.find(name);
    return variable && cellOf(variable, namespace);
  }

  private changesOf(cell: Cell<Binding | undefined>): number[] {
    let times = this.times.get(cell);
    if (!times) this.times.set(cell, (times = this.cmake.log.changesOf(cell)));
    return times;
  }

  private inCall(variable: Variable, chain: Binding | undefined, scope: Scope): Binding | undefined {
    const seen = seenInCall(variable.callPart!, chain, scope);
    if (seen === undefined || seen === visibleFrom(chain, scope)) return seen;
    const made = this.ofCalls.get(seen.scope) ?? this.ofCalls.set(seen.scope, new Map()).get(seen.scope)!;
    if (!made.has(variable)) {
      const below = this.inCall(variable, chain, seen.scope.parent!);
      made.set(variable, new Binding(seen.value, seen.scope, below, seen.partial, seen.origin, undefined));
    }
    return made.get(variable);
  }
}

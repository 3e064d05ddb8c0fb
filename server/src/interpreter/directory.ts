/** A directory of the project. A script has one too. */
import { type Binding, type Scope, seenInCall, type Variable } from './bindings';
import { DeferredCalls } from './deferred';
import type { Interpreter } from './interpreter';
import { Recorded, RecordedList, RecordedMap } from './recorded';
import { Table } from './tables';

/** What a variable was bound to before it changed, when the directory had that many subdirectories. */
export class HandedDown {
  constructor(
    readonly children: number,
    readonly binding: Binding | undefined,
    readonly earlier: HandedDown | undefined,
  ) {}
}

export class Directory {
  readonly children: RecordedList<Directory>;
  readonly properties: Table;
  readonly deferred: DeferredCalls;
  /** Its own variables as they were at its end, with those of the functions that it was added from. */
  private readonly final: Recorded<ReadonlyMap<Variable, Binding | undefined> | undefined>;
  /** The variables that changed after subdirectories had inherited them. */
  private readonly handedDown: RecordedMap<Variable, HandedDown>;
  private readonly index: number;

  constructor(
    private readonly cmake: Interpreter,
    readonly source: string,
    readonly binary: string,
    readonly parent: Directory | undefined,
    readonly scope: Scope,
  ) {
    this.children = new RecordedList(cmake);
    this.properties = new Table(cmake);
    this.deferred = new DeferredCalls(cmake);
    this.final = new Recorded<ReadonlyMap<Variable, Binding | undefined> | undefined>(cmake, undefined);
    this.handedDown = new RecordedMap(cmake);
    this.index = parent ? parent.children.push(this) : 0;
  }

  noteChange(variable: Variable, binding: Binding | undefined): void {
    const children = this.children.length;
    if (children === 0) return;
    const earlier = this.handedDown.get(variable);
    if (earlier?.children !== children) this.handedDown.setNew(variable, new HandedDown(children, binding, earlier));
  }

  /** Keeps its variables, just before its scope ends. */
  finish(): void {
    const final = new Map<Variable, Binding | undefined>();
    for (let scope: Scope | undefined = this.scope; scope && scope !== this.parent?.scope; scope = scope.parent) {
      for (const variable of scope.boundVariables()) final.set(variable, variable.normal.value);
    }
    this.final.setNew(final);
  }

  /** A normal variable as the directory has it now, or had it at its end. It may hold placeholders. */
  rawVariable(variable: Variable): string | undefined {
    const binding = this.bindingOf(variable);
    return (variable.callPart ? seenInCall(variable.callPart, binding, this.scope) : binding)?.value;
  }

  /** The binding that `rawVariable` reads. */
  bindingOf(variable: Variable): Binding | undefined {
    const { parent } = this;
    const final = this.final.value;
    if (!final) return this.cmake.variables.normalIn(variable, this.scope);
    if (final.has(variable) || !parent) return final.get(variable);
    let inherited: HandedDown | undefined;
    for (
      let change = parent.handedDown.get(variable);
      change && change.children > this.index;
      change = change.earlier
    ) {
      inherited = change;
    }
    return inherited ? inherited.binding : parent.bindingOf(variable);
  }
}

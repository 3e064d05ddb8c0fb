/** A directory of the project. A script has one too. */
import { type Scope, visibleFrom } from './bindings';
import { DeferredCalls } from './deferred';
import type { Interpreter } from './interpreter';
import { Table } from './tables';

export class Directory {
  readonly children: Directory[] = [];
  readonly properties: Table;
  readonly deferred: DeferredCalls;
  /** Its own variables as they were at its end, with those of the functions that it was added from. */
  private final: Map<number, string | undefined> | undefined = undefined;
  /** For each variable that changed after subdirectories inherited it: how many there were, and the value before. */
  private readonly handedDown = new Map<number, Array<[children: number, value: string | undefined]>>();
  private readonly index: number;

  constructor(
    private readonly cmake: Interpreter,
    readonly source: string,
    readonly binary: string,
    readonly parent: Directory | undefined,
    readonly scope: Scope,
  ) {
    this.properties = new Table(cmake);
    this.deferred = new DeferredCalls(cmake);
    this.index = parent ? cmake.lasting.push(parent.children, this) : 0;
  }

  noteChange(id: number, before: string | undefined): void {
    const count = this.children.length;
    if (count === 0) return;
    const { lasting } = this.cmake;
    const changes = this.handedDown.get(id) ?? lasting.set(this.handedDown, id, []);
    if (changes.at(-1)?.[0] !== count) lasting.push(changes, [count, before]);
  }

  /** Keeps its variables, just before its scope ends. */
  finish(): void {
    const { normal } = this.cmake.variables;
    this.final = new Map();
    this.cmake.lasting.onRewind(() => (this.final = undefined));
    for (let scope: Scope | undefined = this.scope; scope && scope !== this.parent?.scope; scope = scope.parent) {
      for (const id of scope.bound) this.final.set(id, normal.top(id)?.value);
    }
  }

  /** A normal variable as the directory has it now, or had it at its end. It may hold placeholders. */
  rawVariable(id: number): string | undefined {
    this.cmake.variables.normal.readIndirectly.add(id);
    if (!this.final) return visibleFrom(this.cmake.variables.normal.peek(id), this.scope)?.value;
    if (this.final.has(id) || !this.parent) return this.final.get(id);
    const change = this.parent.handedDown.get(id)?.find(([children]) => children > this.index);
    return change ? change[1] : this.parent.rawVariable(id);
  }
}

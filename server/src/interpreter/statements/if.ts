import { Condition } from '../conditions/condition';
import { Flow, runStatements, type Statement } from '../frames';
import type { Interpreter } from '../interpreter';
import { Undecided } from '../unknown';
import type { BlockEnd } from './block-end';
import type { Body } from './body';

export class IfStatement implements Statement {
  /** Undefined for `else()`. */
  readonly conditions: ReadonlyArray<Condition | undefined>;

  constructor(
    readonly clauses: readonly Body[],
    private readonly end: BlockEnd,
  ) {
    this.conditions = clauses.map(({ head }) => (head.node.lowerName === 'else' ? undefined : Condition.of(head)));
  }

  runFrom(cmake: Interpreter, first: number): void {
    this.run(cmake, first);
  }

  /** Runs the first clause, from `first` on, whose condition holds. */
  run(cmake: Interpreter, first = 0): void {
    const { analyst } = cmake;
    for (let index = first; index < this.clauses.length; index++) {
      const clause = this.clauses[index];
      const condition = this.conditions[index];
      cmake.call = clause.head;
      const visit = analyst?.enter(clause.head);
      let holds: boolean | undefined;
      try {
        if (!cmake.plain) cmake.begin(clause.head);
        const result = condition === undefined || condition.test(cmake);
        if (index === 0 && this.end.hasArguments) this.end.check(cmake);
        analyst?.decided(result);
        holds = result;
        if (holds) runStatements(cmake, clause.statements);
      } catch (error) {
        if (error instanceof Undecided && holds === undefined) analyst!.undecidedIf(this, index);
        else cmake.recover(error, clause.head);
      }
      if (visit !== undefined) analyst!.leave(visit);
      if (holds === undefined) return;
      if (holds || cmake.flow !== Flow.Next) break;
    }
    if (!cmake.plain) this.end.trace(cmake);
  }
}

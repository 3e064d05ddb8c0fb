import { Condition } from '../conditions/condition';
import { Flow, type Statement } from '../frames';
import type { Interpreter } from '../interpreter';
import { Undecided } from '../unknown';
import type { BlockEnd } from './block-end';
import { type Body, runClause } from './body';

export class IfStatement implements Statement {
  /** Undefined for `else()`. */
  readonly conditions: ReadonlyArray<Condition | undefined>;

  constructor(
    readonly clauses: readonly Body[],
    private readonly end: BlockEnd,
  ) {
    this.conditions = clauses.map(({ head }) => (head.node.lowerName === 'else' ? undefined : Condition.of(head)));
  }

  run(cmake: Interpreter): void {
    this.runFrom(cmake, 0);
    if (!cmake.plain) this.end.trace(cmake);
  }

  /** Runs the first clause, from this one on, whose condition holds. */
  runFrom(cmake: Interpreter, first: number): void {
    const { analyst } = cmake;
    for (let index = first; index < this.clauses.length; index++) {
      const clause = this.clauses[index];
      const condition = this.conditions[index];
      cmake.call = clause.head;
      const visit = analyst?.enter(clause.head);
      let holds: boolean | undefined;
      try {
        if (!cmake.plain) cmake.begin(clause.head);
        holds = condition === undefined || condition.test(cmake);
        if (index === 0 && this.end.hasArguments) this.end.check(cmake);
      } catch (error) {
        if (error instanceof Undecided) analyst!.undecidedIf(this, index);
        else cmake.recover(error, clause.head);
      }
      if (holds !== undefined) analyst?.decided(holds);
      if (holds === true) runClause(cmake, clause);
      if (visit !== undefined) analyst!.leave(visit);
      if (holds !== false || cmake.flow !== Flow.Next) return;
    }
  }
}

import { Condition } from '../conditions/condition';
import { Flow, runStatements, type Statement } from '../frames';
import { SKIPPED } from '../hooks';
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
    for (let index = first; index < this.clauses.length; index++) {
      const clause = this.clauses[index];
      const condition = this.conditions[index];
      cmake.call = clause.head;
      const { hooks } = cmake;
      const step = hooks === undefined ? 0 : hooks.enter(clause.head, 'clause');
      // Only a clause that ends the statement is ever skipped.
      if (step === SKIPPED) return;
      let holds: boolean | undefined;
      try {
        if (!cmake.plain) cmake.checkDepth();
        const result = condition === undefined || condition.test(cmake);
        if (index === 0 && this.end.hasArguments) this.end.check(cmake);
        hooks?.decided(result);
        holds = result;
        if (holds) runStatements(cmake, clause.statements);
      } catch (error) {
        hooks?.returnTo(step);
        if (error instanceof Undecided && holds === undefined) cmake.analyst!.undecidedIf(this, index);
        else cmake.recover(error, clause.head);
      }
      hooks?.leave(step, clause.head, 'clause');
      if (holds === undefined) return;
      if (holds || cmake.flow !== Flow.Next) break;
    }
    this.end.reach(cmake);
  }
}

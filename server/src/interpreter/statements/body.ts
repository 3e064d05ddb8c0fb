/** A clause of a block: its head, and its statements, which are compiled when they first run. */
import type { Clause } from '../../syntax/blocks';
import type { Call } from '../call';
import { Flow, runStatements, type Statement } from '../frames';
import type { Interpreter } from '../interpreter';
import type { ListFile } from '../list-file';
import { Undecided } from '../unknown';
import type { BlockEnd } from './block-end';

export class Body {
  readonly head: Call;
  private compiled: readonly Statement[] | undefined = undefined;

  constructor(
    readonly clause: Clause,
    private readonly file: ListFile,
  ) {
    this.head = file.callOf(clause.head);
  }

  get statements(): readonly Statement[] {
    return (this.compiled ??= this.file.compile(this.clause.body));
  }
}

/** A block with one clause. This starts and ends the visit to it, and reports its errors. */
export abstract class BlockStatement implements Statement {
  constructor(
    readonly body: Body,
    protected readonly end: BlockEnd,
  ) {}

  run(cmake: Interpreter): void {
    const { head } = this.body;
    cmake.call = head;
    const visit = cmake.analyst?.enter(head);
    try {
      if (!cmake.plain) cmake.begin(head);
      this.execute(cmake);
      if (!cmake.plain) this.end.trace(cmake);
    } catch (error) {
      const cause = error instanceof Undecided ? error : cmake.newer?.explain(error, head);
      if (cause === undefined) this.recover(cmake, error);
      else if (cmake.analyst) this.undecided(cmake, cause);
      // A run skips a loop that it does not understand, but a `block()` runs once whatever its options are.
      else if (head.node.lowerName === 'block') runStatements(cmake, this.body.statements);
    }
    if (visit !== undefined) cmake.analyst!.leave(visit);
  }

  /** It throws `Undecided` only before it has changed anything. */
  abstract execute(cmake: Interpreter): void;

  protected undecided(cmake: Interpreter, cause: Undecided): void {
    cmake.analyst!.undecidedHead(this.body.head, cause, this.body.statements);
  }

  private recover(cmake: Interpreter, error: unknown): void {
    cmake.recover(error, this.body.head);
    if (cmake.flow === Flow.Failed && !cmake.analyst) this.end.runUnopened(cmake, this.body.statements);
  }
}

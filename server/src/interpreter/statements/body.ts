/** A clause of a block: its head, and its statements, which are compiled when they first run. */
import { type Clause, structureOf } from '../../syntax/blocks';
import type { CommandNode, Tree } from '../../syntax/tree';
import type { Call } from '../call';
import type { Compiler } from '../compiler';
import { Flow, runStatements, type Statement } from '../frames';
import { SKIPPED } from '../hooks';
import type { Interpreter } from '../interpreter';
import type { ListFile } from '../list-file';
import { Undecided } from '../unknown';
import type { BlockEnd } from './block-end';

function clauseOf(tree: Tree, head: CommandNode): Clause | undefined {
  for (const { clauses } of structureOf(tree).blocks)
    for (const clause of clauses) if (clause.head === head) return clause;
  return undefined;
}

export class Body {
  readonly head: Call;
  private compiled: readonly Statement[] | undefined = undefined;
  /** The version of the file that `clause` belongs to. */
  private tree: Tree;

  constructor(
    private latest: Clause,
    private readonly file: ListFile,
    private readonly compiler: Compiler,
  ) {
    this.head = compiler.callOf(file, latest.head);
    this.tree = file.tree;
  }

  /** In analysis a function outlives the edits to its body, and so has to look for the text as it is now. */
  get clause(): Clause {
    const { file } = this;
    if (this.tree !== file.tree) {
      this.tree = file.tree;
      this.latest = clauseOf(file.tree, this.head.node) ?? this.latest;
      this.compiled = undefined;
    }
    return this.latest;
  }

  get statements(): readonly Statement[] {
    const { clause } = this;
    return (this.compiled ??= this.compiler.compile(this.file, clause.body));
  }
}

/** A block with one clause. This begins and ends its step, and reports its errors. */
export abstract class BlockStatement implements Statement {
  constructor(
    readonly body: Body,
    protected readonly end: BlockEnd,
  ) {}

  run(cmake: Interpreter): void {
    const { head } = this.body;
    cmake.call = head;
    const { hooks } = cmake;
    const step = hooks === undefined ? 0 : hooks.enter(head, 'block');
    if (step === SKIPPED) return;
    try {
      if (!cmake.plain) cmake.checkDepth();
      this.execute(cmake);
      this.end.reach(cmake);
    } catch (error) {
      hooks?.returnTo(step);
      const cause = error instanceof Undecided ? error : cmake.newer?.explain(error, head);
      if (cause === undefined) this.recover(cmake, error);
      else if (cmake.analyst) this.undecided(cmake, cause);
      // A run skips a loop that it does not understand, but a `block()` runs once whatever its options are.
      else if (head.node.lowerName === 'block') runStatements(cmake, this.body.statements);
    }
    hooks?.leave(step, head, 'block');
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

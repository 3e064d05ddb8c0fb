/** `foreach()` and `while()`. */
import { Condition } from '../conditions/condition';
import { wrongArgumentCount } from '../errors';
import { Flow, type Frame, runStatements } from '../frames';
import type { Interpreter } from '../interpreter';
import { BlockStatement, type Body } from './body';
import { type Iteration, parseForeach } from './foreach-arguments';

/** A `foreach()` that is running, with the values that its variables get back at its end. */
export interface OpenLoop {
  readonly names: readonly string[];
  readonly before: ReadonlyArray<string | undefined>;
  readonly frame: Frame;
  readonly outer: OpenLoop | undefined;
}

/** How many iterations pass before messages that are held back get printed. */
const FLUSH_EVERY = 0xffff;
let iterations = 0;

/** Runs the body once, and returns whether the loop goes on. */
export function iterate(cmake: Interpreter, body: Body): boolean {
  if (cmake.analyst === undefined) runStatements(cmake, body.statements);
  else cmake.analyst.iterate(body.head, body.statements);
  if ((++iterations & FLUSH_EVERY) === 0) cmake.observer.flush?.();
  cmake.call = body.head;
  if (cmake.flow === Flow.Continue) cmake.flow = Flow.Next;
  return cmake.flow === Flow.Next;
}

/** Runs `loop` as something that `break()` leaves. */
export function asLoop(cmake: Interpreter, loop: () => void): void {
  const region = cmake.analyst?.openRegion() ?? 0;
  cmake.loopDepth++;
  try {
    loop();
  } finally {
    cmake.loopDepth--;
    cmake.analyst?.closeRegion(region, Flow.Break);
    if (cmake.flow === Flow.Break) cmake.flow = Flow.Next;
  }
}

/** Runs `loop`, and then gives the loop variables the values that they had before. */
export function withLoopVariables(cmake: Interpreter, names: readonly string[], loop: () => void): void {
  const restoresUnset = cmake.policies.isNew(124);
  const before = names.map((name) =>
    restoresUnset ? cmake.variables.normal.peek(cmake.variableId(name))?.value : (cmake.getRaw(name) ?? ''),
  );
  const outer = cmake.loop;
  cmake.loop = { names, before, frame: cmake.frame, outer };
  try {
    asLoop(cmake, loop);
  } finally {
    cmake.loop = outer;
  }
  names.forEach((name, index) => cmake.set(name, before[index]));
}

export class ForeachStatement extends BlockStatement {
  execute(cmake: Interpreter): void {
    const args = this.body.head.expand(cmake);
    const iteration = parseForeach(cmake, args);
    this.end.check(cmake, args[0]);
    this.loop(cmake, iteration);
  }

  private loop(cmake: Interpreter, { variables, count, valueAt }: Iteration): void {
    if (count === 0) return;
    const ids = variables.map((name) => cmake.variableId(name));
    withLoopVariables(cmake, variables, () => {
      for (let index = 0; index < count; index++) {
        for (let column = 0; column < ids.length; column++) cmake.write(ids[column], valueAt(index, column));
        if (!iterate(cmake, this.body)) break;
      }
    });
  }

  protected override undecided(cmake: Interpreter): void {
    cmake.analyst!.undecidedForeach(this);
  }
}

export class WhileStatement extends BlockStatement {
  readonly condition = Condition.of(this.body.head);

  execute(cmake: Interpreter): void {
    const { analyst } = cmake;
    if (this.body.head.args.length === 0) throw wrongArgumentCount();
    this.end.check(cmake);
    if (analyst !== undefined) return analyst.runWhile(this);
    asLoop(cmake, () => {
      while (this.condition.test(cmake) && iterate(cmake, this.body));
    });
  }
}

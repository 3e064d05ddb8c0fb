/** `foreach()` and `while()`. */
import { Condition } from '../conditions/condition';
import { wrongArgumentCount } from '../errors';
import { Flow, type Frame, runStatements } from '../frames';
import type { Interpreter } from '../interpreter';
import { BlockStatement, type Body } from './body';
import { parseForeach } from './foreach-arguments';

/** How many iterations pass before messages that are held back get printed. */
const FLUSH_EVERY = 0xffff;
let iterations = 0;

/** A loop that is running: what `break()` leaves. Each needs its `end` in a `finally`. */
export class OpenLoop {
  readonly frame: Frame;
  readonly outer: OpenLoop | undefined;
  readonly variables: readonly number[];
  /** The values that the variables get back at its end. */
  readonly before: ReadonlyArray<string | undefined>;
  private readonly region: number;

  constructor(
    private readonly cmake: Interpreter,
    names: readonly string[],
  ) {
    const variables = new Array<number>(names.length);
    const before = new Array<string | undefined>(names.length);
    const restoresUnset = cmake.policies.isNew(124);
    for (let at = 0; at < names.length; at++) {
      const id = (variables[at] = cmake.variableId(names[at]));
      before[at] = restoresUnset ? cmake.variables.normal.peek(id)?.value : (cmake.getRaw(names[at]) ?? '');
    }
    this.variables = variables;
    this.before = before;
    this.frame = cmake.frame;
    this.outer = cmake.loop;
    this.region = cmake.analyst?.openRegion() ?? 0;
    cmake.loop = this;
    cmake.loopDepth++;
  }

  end(): void {
    const { cmake, variables, before } = this;
    cmake.loop = this.outer;
    cmake.loopDepth--;
    cmake.analyst?.closeRegion(this.region, Flow.Break);
    if (cmake.flow === Flow.Break) cmake.flow = Flow.Next;
    for (let at = 0; at < variables.length; at++) cmake.write(variables[at], before[at], cmake.isPartial(before[at]));
  }
}

/** Runs the body once, and returns whether the loop goes on. */
export function iterate(cmake: Interpreter, body: Body): boolean {
  if (cmake.analyst === undefined) runStatements(cmake, body.statements);
  else cmake.analyst.iterate(body.head, body.statements);
  if ((++iterations & FLUSH_EVERY) === 0) cmake.observer.flush?.();
  cmake.call = body.head;
  if (cmake.flow === Flow.Continue) cmake.flow = Flow.Next;
  return cmake.flow === Flow.Next;
}

/** Runs `loop`, and then gives the loop variables the values that they had before. */
export function withLoopVariables(cmake: Interpreter, names: readonly string[], loop: () => void): void {
  const open = new OpenLoop(cmake, names);
  try {
    loop();
  } finally {
    open.end();
  }
}

/** Runs `loop` as something that `break()` leaves. */
export function asLoop(cmake: Interpreter, loop: () => void): void {
  withLoopVariables(cmake, [], loop);
}

export class ForeachStatement extends BlockStatement {
  execute(cmake: Interpreter): void {
    const args = this.body.head.expand(cmake);
    const iteration = parseForeach(cmake, args);
    if (this.end.hasArguments) this.end.check(cmake, args[0]);
    if (iteration.count === 0) return;
    const loop = new OpenLoop(cmake, iteration.variables);
    try {
      const ids = loop.variables;
      for (let index = 0; index < iteration.count; index++) {
        for (let at = 0; at < ids.length; at++) cmake.write(ids[at], iteration.valueAt(index, at));
        if (!iterate(cmake, this.body)) break;
      }
    } finally {
      loop.end();
    }
  }

  protected override undecided(cmake: Interpreter): void {
    cmake.analyst!.undecidedForeach(this);
  }
}

export class WhileStatement extends BlockStatement {
  readonly condition = Condition.of(this.body.head);

  execute(cmake: Interpreter): void {
    if (this.body.head.args.length === 0) throw wrongArgumentCount();
    this.end.check(cmake);
    if (cmake.analyst !== undefined) return cmake.analyst.runWhile(this);
    const loop = new OpenLoop(cmake, []);
    try {
      while (this.condition.test(cmake) && iterate(cmake, this.body));
    } finally {
      loop.end();
    }
  }
}

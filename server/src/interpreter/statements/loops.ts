/** `foreach()` and `while()`. */
import type { Variable } from '../bindings';
import { Condition } from '../conditions/condition';
import { wrongArgumentCount } from '../errors';
import { Flow, type Frame, runStatements } from '../frames';
import { SKIPPED } from '../hooks';
import type { Interpreter } from '../interpreter';
import { BlockStatement, type Body } from './body';
import { type Iteration, parseForeach, specializeOneList } from './foreach-arguments';

/** How many iterations pass before messages that are held back get printed. */
const FLUSH_EVERY = 0xffff;

/** A loop that is running: what `break()` leaves. Each needs its `end` in a `finally`. */
export class OpenLoop {
  readonly frame: Frame;
  readonly outer: OpenLoop | undefined;
  /** The values that the variables get back at its end. */
  readonly before: ReadonlyArray<string | undefined>;
  /** How many iterations `iterate` has begun. */
  iterations = 0;
  private readonly region: number;

  constructor(
    private readonly cmake: Interpreter,
    readonly variables: readonly Variable[],
  ) {
    const before = new Array<string | undefined>(variables.length);
    const restoresUnset = cmake.policies.isNew(124);
    for (let at = 0; at < variables.length; at++) {
      const variable = variables[at];
      before[at] = restoresUnset ? cmake.variables.normal(variable)?.value : (cmake.getRaw(variable.name) ?? '');
    }
    this.before = before;
    this.frame = cmake.frame;
    this.outer = cmake.loop;
    this.region = cmake.analyst?.openRegion() ?? 0;
    cmake.loop = this;
    cmake.loopDepth++;
  }

  assign(iteration: Iteration, index: number): void {
    const { cmake, variables } = this;
    for (let at = 0; at < variables.length; at++) cmake.write(variables[at], iteration.valueAt(index, at));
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

/** Runs the body of the innermost loop once, and returns whether the loop goes on. */
export function iterate(cmake: Interpreter, body: Body): boolean {
  const { hooks, analyst } = cmake;
  const iteration = ++cmake.loop!.iterations;
  const step = hooks === undefined ? 0 : hooks.enter(body.head, 'iteration', iteration);
  if (step !== SKIPPED) {
    const region = analyst?.openRegion() ?? 0;
    runStatements(cmake, body.statements);
    analyst?.closeRegion(region, Flow.Continue);
    hooks?.leave(step, body.head, 'iteration');
  }
  return goesOn(cmake, body);
}

function goesOn(cmake: Interpreter, body: Body): boolean {
  if (--cmake.iterationsUntilFlush < 0) {
    cmake.iterationsUntilFlush = FLUSH_EVERY;
    cmake.observer.flush?.();
  }
  cmake.call = body.head;
  if (cmake.flow === Flow.Continue) cmake.flow = Flow.Next;
  return cmake.flow === Flow.Next;
}

/** Runs `loop`, and then gives the loop variables the values that they had before. */
export function withLoopVariables(cmake: Interpreter, names: readonly string[], loop: () => void): void {
  const open = new OpenLoop(
    cmake,
    names.map((name) => cmake.variable(name)),
  );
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
  /** The loop variables of its last run. */
  private names: readonly string[] = [];
  private variables: readonly Variable[] = [];
  private readonly overList = this.end.hasArguments ? undefined : specializeOneList(this.body.head);

  /** This stays small, and calls the body directly, because recursion has to fit 1000 of its frames on the stack. */
  execute(cmake: Interpreter): void {
    const iteration = this.prepare(cmake);
    if (iteration.count === 0) return;
    const loop = new OpenLoop(cmake, this.variablesOf(cmake, iteration.variables));
    try {
      for (let index = 0; index < iteration.count; index++) {
        loop.assign(iteration, index);
        if (cmake.hooks !== undefined) {
          if (!iterate(cmake, this.body)) break;
        } else {
          runStatements(cmake, this.body.statements);
          if (!goesOn(cmake, this.body)) break;
        }
      }
    } finally {
      loop.end();
    }
  }

  private prepare(cmake: Interpreter): Iteration {
    const { overList } = this;
    if (overList !== undefined && cmake.plain) return overList(cmake);
    const args = this.body.head.expand(cmake);
    const iteration = parseForeach(cmake, args);
    if (this.end.hasArguments) this.end.check(cmake, args[0]);
    return iteration;
  }

  private variablesOf(cmake: Interpreter, names: readonly string[]): readonly Variable[] {
    if (names.length !== 1 || this.names.length !== 1 || names[0] !== this.names[0]) {
      this.variables = names.map((name) => cmake.variable(name));
      this.names = names;
    }
    return this.variables;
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
      const holds = (): boolean => this.condition.test(cmake);
      while (this.test(cmake, holds) && iterate(cmake, this.body));
    } finally {
      loop.end();
    }
  }

  /** Runs `test` as a test of the condition. The first belongs to the block's own step, and each later one is a step. */
  test<Result>(cmake: Interpreter, test: () => Result): Result {
    const { hooks } = cmake;
    if (hooks === undefined || cmake.loop!.iterations === 0) return test();
    const step = hooks.enter(this.body.head, 'test');
    const result = test();
    hooks.leave(step, this.body.head, 'test');
    return result;
  }
}

/** The command that closes a block. It does nothing, but CMake traces it and checks its arguments. */
import type { Call } from '../call';
import { backtraceOf, Flow, runStatements, type Statement } from '../frames';
import type { Interpreter } from '../interpreter';

function describe({ file, node, line }: Call): string {
  return `${file.path}:${line} (${node.name})`;
}

function spelling(cmake: Interpreter, { args }: Call): string {
  return JSON.stringify(args.map((argument) => [argument.delimiter, argument.pastedText(cmake)]));
}

export class BlockEnd {
  /** Whether there is anything for `check` to look at. */
  readonly hasArguments: boolean;

  constructor(
    private readonly head: Call,
    /** Undefined where analysis runs a block that is not closed yet. */
    private readonly call: Call | undefined,
  ) {
    this.hasArguments = call !== undefined && call.node.args.length > 0;
  }

  /** Warns unless its arguments repeat the head's: all as written, or else the first, which expanded to `name`. */
  check(cmake: Interpreter, name?: string): void {
    const { head, call } = this;
    if (!this.hasArguments || !call || call.broken) return;
    const warn = (text: string): void => cmake.report('dev-warning', text, backtraceOf(undefined, cmake.frame));
    if (head.node.lowerName === 'block') {
      return warn(`A logical block closing on the line\n  ${describe(call)}\nhas unexpected arguments.`);
    }
    // Analysis does not expand them, because an unknown value there is no reason to give up on the block.
    if (name !== undefined && cmake.analyst && !call.args[0].isWord) return;
    if (name === undefined ? spelling(cmake, head) === spelling(cmake, call) : (call.expand(cmake)[0] ?? name) === name)
      return;
    warn(
      `A logical block opening on the line\n  ${describe(head)}\ncloses on the line\n  ${describe(call)}\n` +
        'with mis-matching arguments.',
    );
  }

  /** Tells the hooks that control has come here. */
  reach({ hooks }: Interpreter): void {
    if (hooks !== undefined && this.call) hooks.closeBlock(this.call);
  }

  /** After a head that failed, CMake goes on with the body as ordinary commands, and then finds a stray end. */
  runUnopened(cmake: Interpreter, body: readonly Statement[]): void {
    if (cmake.frame.kind === 'function' || cmake.frame.kind === 'macro') return;
    cmake.flow = Flow.Next;
    runStatements(cmake, [...body, this.call!]);
  }
}

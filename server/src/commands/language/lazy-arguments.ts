/** `cmake_language()` expands its arguments one at a time, because those after a command's name are the command's. */
import { lowerCase } from '../../interpreter/bytes';
import type { Call } from '../../interpreter/call';
import { CommandError } from '../../interpreter/errors';
import type { Argument } from '../../interpreter/expansion';
import type { Interpreter } from '../../interpreter/interpreter';
import { isFlowControl } from '../../syntax/blocks';

export function misuse(text: string, fatal = true): CommandError {
  return new CommandError(text, fatal);
}

export class LazyArguments {
  private readonly call: Call;
  private readonly expanded: string[] = [];
  private nextExpanded = 0;
  private nextWritten = 0;

  constructor(private readonly cmake: Interpreter) {
    this.call = cmake.call!;
    this.call.requireWhole();
  }

  /** Undefined at the end. */
  next(): string | undefined {
    const { args } = this.call;
    while (this.nextExpanded === this.expanded.length) {
      if (this.nextWritten === args.length) return undefined;
      args[this.nextWritten++].expandInto(this.cmake, this.expanded);
    }
    return this.expanded[this.nextExpanded++];
  }

  rest(): string[] {
    const rest: string[] = [];
    for (let argument; (argument = this.next()) !== undefined;) rest.push(argument);
    return rest;
  }

  /** The name that follows CALL. */
  commandName(): string {
    const name = this.next();
    if (name === undefined) throw misuse('CALL missing command name');
    if (this.nextExpanded < this.expanded.length) throw misuse("CALL command's arguments must be literal");
    if (isFlowControl(lowerCase(name))) throw misuse(`invalid command specified: ${name}`);
    return name;
  }

  unexpanded(): readonly Argument[] {
    return this.call.args.slice(this.nextWritten);
  }
}

import type { Call } from '../../interpreter/call';
import type { Directory } from '../../interpreter/directory';
import { backtraceOf, type BacktraceEntry, type Frame } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';

/** One run of a command that made a target or wrote a property. */
export class Origin {
  constructor(
    readonly call: Call,
    private readonly frame: Frame,
    /** The directory that was current. */
    readonly directory: Directory,
  ) {}

  /** The command that is running, if there is one. */
  static current({ call, frame, directory }: Interpreter): Origin | undefined {
    return call && new Origin(call, frame, directory);
  }

  /** Whether it is the same command, reached through the same calls. */
  equals(other: Origin | undefined): boolean {
    return this.call === other?.call && this.frame === other.frame;
  }

  /** The command, and then the calls that led to it. */
  get backtrace(): BacktraceEntry[] {
    return backtraceOf(this.call, this.frame);
  }
}

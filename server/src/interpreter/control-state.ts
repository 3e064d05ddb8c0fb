/**
 * Where control is. These are the only fields of an interpreter that change without the undo log. Each follows the
 * nesting of the commands that are running, so a replay gets them back by entering those commands again.
 */
import type { Call } from './call';
import type { Directory } from './directory';
import { Flow, type Frame } from './frames';
import type { Hooks } from './hooks';
import type { MacroArguments } from './macro-arguments';
import type { OpenLoop } from './statements/loops';

export class ControlState {
  /** Who follows the steps. Undefined for nobody. */
  hooks: Hooks | undefined = undefined;
  directory: Directory = undefined!;
  frame: Frame = undefined!;
  /** `frame.macro`, at hand for every read of a variable. */
  macro: MacroArguments | undefined = undefined;
  /** The command that is running. */
  call: Call | undefined = undefined;
  flow: Flow = Flow.Next;
  /** How many loops `break()` could leave from here. */
  loopDepth = 0;
  /** The innermost loop that is running. */
  loop: OpenLoop | undefined = undefined;
  /** Counts the iterations of all loops, so that messages which are held back get printed now and then. */
  iterationsUntilFlush = 0;
  /** Nothing calls for the general way of running a command, so its specialized form may run. */
  plain = true;
  /** In analysis: arguments are being expanded with their placeholders. */
  carrying = false;
  /** Arguments are being expanded for the trace, where CMake does not know their place. */
  expandsForTrace = false;
}

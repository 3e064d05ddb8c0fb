/** `--debug-output`, which follows each message with the files that were open. */
import { listFileStack } from '../interpreter/frames';
import type { Interpreter } from '../interpreter/interpreter';
import { type Observer, streamOf } from '../interpreter/messages';
import { Recorded } from '../interpreter/recorded';

export class DebugOutput {
  readonly isOn: Recorded<boolean>;

  constructor(private readonly cmake: Interpreter) {
    this.isOn = new Recorded(cmake, false);
  }

  /** Says that evaluation enters a directory, or returns to one. */
  announce(action: 'Entering' | 'Returning to', source: string): void {
    if (!this.isOn.value) return;
    this.cmake.observer.message({ type: 'note', level: 'NOTICE', text: `   ${action.padEnd(21)}${source}` });
  }
}

/** CMake 4 prints the outermost file first, but still counts down. */
function callers(cmake: Interpreter): string {
  const files = cmake.isAtLeast('4.0') ? listFileStack(cmake) : listFileStack(cmake).toReversed();
  const lines = files.map((file, at) => `[${files.length - at}]\t${file}\n`);
  return `   Called from: ${lines.join(' '.repeat(16))}`;
}

export function withCallers(observer: Observer, interpreter: () => Interpreter): Observer {
  return {
    wantsHidden: observer.wantsHidden,
    flush: () => observer.flush?.(),
    message(message) {
      observer.message(message);
      const cmake = interpreter();
      if (message.type === 'output' || message.hidden || cmake.call === undefined) return;
      observer.message({ type: 'output', stream: streamOf(message), text: callers(cmake) });
    },
  };
}

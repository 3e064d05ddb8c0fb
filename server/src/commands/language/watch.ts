/** `variable_watch()`. */
import type { Call } from '../../interpreter/call';
import type { Commands } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import { Flow, listFileStack, NO_LINE } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Access } from '../../interpreter/variable-access';
import { variableNames } from '../../interpreter/names';
import { runDerived } from '../../interpreter/run-file';
import { keepingBackslashes } from '../../interpreter/statements/callables';
import { reportBareError } from '../../project/modules';

interface Watch {
  /** Without one, each access is logged. */
  readonly command: string;
  isRunning: boolean;
}

class Watches {
  private readonly byVariable = new Map<number, readonly Watch[]>();

  constructor(private readonly cmake: Interpreter) {
    cmake.setWatcher((id, access, value) => {
      const watches = this.byVariable.get(id);
      if (watches) for (const watch of watches) this.notify(watch, variableNames.nameOf(id), access, value ?? '');
    });
  }

  add(id: number, command: string): void {
    this.cmake.lasting.set(this.byVariable, id, [...(this.byVariable.get(id) ?? []), { command, isRunning: false }]);
  }

  private notify(watch: Watch, name: string, access: Access, value: string): void {
    const { cmake } = this;
    if (watch.isRunning) return;
    watch.isRunning = true;
    try {
      if (watch.command && cmake.call) this.callBack(cmake.call, watch.command, [name, access, value]);
      else cmake.report('debug-log', `Variable "${name}" was accessed using ${access} with value "${value}".`);
    } finally {
      watch.isRunning = false;
    }
  }

  private callBack(site: Call, command: string, args: readonly string[]): void {
    const { cmake } = this;
    const { flow, failures } = cmake;
    if (flow === Flow.Stop) return;
    const texts = [...args, cmake.getRaw('CMAKE_CURRENT_LIST_FILE') ?? '', listFileStack(cmake).join(';')];
    const written = keepingBackslashes(cmake, texts).map((text) => ({ text, delimiter: 'quoted' as const }));
    cmake.flow = Flow.Next;
    runDerived(cmake, site.derive(command, written, { line: cmake.analyst ? undefined : NO_LINE }), undefined);
    const outcome = cmake.flow as Flow;
    if (outcome !== Flow.Next && cmake.failures > failures) {
      reportBareError(
        cmake,
        `Error in cmake code at\nUnknown:0:\nA command failed during the invocation of callback "${command}".`,
      );
      // The command that touched the variable does not fail with it.
      cmake.failures = failures;
    }
    if (outcome !== Flow.Stop) cmake.flow = flow;
  }
}

function run(cmake: Interpreter, [name, command = '']: string[]): void {
  if (name === undefined) throw new CommandError('must be called with at least one argument.');
  if (name === 'CMAKE_CURRENT_LIST_FILE') throw new CommandError(`cannot be set on the variable: ${name}`);
  cmake.state(Watches).add(cmake.variableId(name), command);
}

export const watchCommands: Commands = {
  variable_watch: { signature: ['<variable:read> [<command:command>]'], run },
};

/** `variable_watch()`. */
import type { Variable } from '../../interpreter/bindings';
import type { Call } from '../../interpreter/call';
import type { Commands } from '../../interpreter/command';
import { CommandError } from '../../interpreter/errors';
import { Flow, listFileStack, NO_LINE } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import { Recorded, RecordedMap } from '../../interpreter/recorded';
import type { Access } from '../../interpreter/variable-access';
import { runDerived } from '../../interpreter/run-file';
import { keepingBackslashes } from '../../interpreter/statements/callables';
import { reportBareError } from '../../project/modules';

interface Watch {
  /** Without one, each access is logged. */
  readonly command: string;
  readonly isRunning: Recorded<boolean>;
}

class Watches {
  private readonly byVariable: RecordedMap<Variable, readonly Watch[]>;

  constructor(private readonly cmake: Interpreter) {
    this.byVariable = new RecordedMap(cmake);
    cmake.setWatcher((variable, access, value) => {
      const watches = this.byVariable.get(variable);
      if (watches) for (const watch of watches) this.notify(watch, variable.name, access, value ?? '');
    });
  }

  add(variable: Variable, command: string): void {
    this.byVariable.set(variable, [
      ...(this.byVariable.get(variable) ?? []),
      { command, isRunning: new Recorded(this.cmake, false) },
    ]);
  }

  private notify(watch: Watch, name: string, access: Access, value: string): void {
    const { cmake } = this;
    if (watch.isRunning.value) return;
    watch.isRunning.during(true, () => {
      if (watch.command && cmake.call) this.callBack(cmake.call, watch.command, [name, access, value]);
      else cmake.report('debug-log', `Variable "${name}" was accessed using ${access} with value "${value}".`);
    });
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
  cmake.state(Watches).add(cmake.variable(name), command);
}

export const watchCommands: Commands = {
  variable_watch: { signature: ['<variable:read> [<command:command>]'], effects: ['code', 'own state'], run },
};

/** CMakeFiles/CMakeConfigureLog.yaml, as far as `message(CONFIGURE_LOG)` writes it. */
import { HostError } from '../interpreter/host';
import type { Interpreter } from '../interpreter/interpreter';
import { formatEntry } from '../interpreter/messages';
import { joinPath } from '../interpreter/paths';

/** The texts of the `message(CHECK_START)` calls that have no result yet. */
export class OpenChecks {
  readonly texts: string[] = [];
}

function sequence(key: string, items: readonly string[]): string {
  return items.length === 0 ? '' : `    ${key}:\n${items.map((item) => `      - ${JSON.stringify(item)}\n`).join('')}`;
}

export class ConfigureLog {
  private readonly events: string[] = [];

  constructor(private readonly cmake: Interpreter) {}

  addMessage(text: string): void {
    const { cmake } = this;
    const backtrace = cmake.backtrace().map((entry) => formatEntry(entry, cmake.topDirectory.source));
    const checks = cmake.state(OpenChecks).texts.toReversed();
    const lines = text.replaceAll('\\', '\\\\').replace(/\r?\n/g, '\n      ');
    const head = `  -\n    kind: "message-v1"\n${sequence('backtrace', backtrace)}${sequence('checks', checks)}`;
    cmake.lasting.push(this.events, `${head}    message: |\n      ${lines}\n`);
  }

  /** Each configure step appends one document. */
  save(): void {
    if (this.events.length === 0) return;
    const { host, topDirectory } = this.cmake;
    try {
      host.appendFile(
        joinPath(topDirectory.binary, 'CMakeFiles/CMakeConfigureLog.yaml'),
        `\n---\nevents:\n${this.events.join('')}...\n`,
      );
    } catch (error) {
      // As in CMake, a log that cannot be written is no reason to fail.
      if (!(error instanceof HostError)) throw error;
    }
  }
}

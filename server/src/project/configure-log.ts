/** CMakeFiles/CMakeConfigureLog.yaml, as far as `message(CONFIGURE_LOG)` writes it. */
import { HostError } from '../interpreter/host';
import type { Interpreter } from '../interpreter/interpreter';
import { formatEntry } from '../interpreter/messages';
import { joinPath } from '../interpreter/paths';
import { Recorded, RecordedList } from '../interpreter/recorded';

/** The texts of the `message(CHECK_START)` calls that have no result yet. */
export class OpenChecks extends Recorded<readonly string[]> {
  constructor(cmake: Interpreter) {
    super(cmake, []);
  }
}

function sequence(key: string, items: readonly string[]): string {
  return items.length === 0 ? '' : `    ${key}:\n${items.map((item) => `      - ${JSON.stringify(item)}\n`).join('')}`;
}

export class ConfigureLog {
  private readonly events: RecordedList<string>;

  constructor(private readonly cmake: Interpreter) {
    this.events = new RecordedList(cmake);
  }

  addMessage(text: string): void {
    const { cmake } = this;
    const backtrace = cmake.backtrace().map((entry) => formatEntry(entry, cmake.topDirectory.source));
    const checks = cmake.state(OpenChecks).value.toReversed();
    const lines = text.replaceAll('\\', '\\\\').replace(/\r?\n/g, '\n      ');
    const head = `  -\n    kind: "message-v1"\n${sequence('backtrace', backtrace)}${sequence('checks', checks)}`;
    this.events.push(`${head}    message: |\n      ${lines}\n`);
  }

  /** Each configure step appends one document. */
  save(): void {
    if (this.events.length === 0) return;
    const { host, topDirectory } = this.cmake;
    try {
      host.appendFile(
        joinPath(topDirectory.binary, 'CMakeFiles/CMakeConfigureLog.yaml'),
        `\n---\nevents:\n${this.events.all().join('')}...\n`,
      );
    } catch (error) {
      // As in CMake, a log that cannot be written is no reason to fail.
      if (!(error instanceof HostError)) throw error;
    }
  }
}

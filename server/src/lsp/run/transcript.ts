/** What the output channel shows of a run: a heading, the messages that pass the filter, and how it ended. */
import type { RunFilter, RunOutput, RunResult } from '../../run-protocol';
import { isShown, textOf } from '../../engine/run/filter';
import type { Entry } from '../../engine/run/job';
import { countOf, RunLog } from './log';

const BATCH_MS = 50;

type Send = (output: Omit<RunOutput, 'directory'>) => Promise<void>;

function remark(text: string): string {
  return `[CMake Lens] ${text}\n`;
}

function outcome({ exitCode, stopped, milliseconds }: RunResult): string {
  const time = `${(milliseconds / 1000).toFixed(2)} s`;
  if (stopped) return `Stopped after ${time}.`;
  return exitCode === null ? `Ended abnormally after ${time}.` : `Finished with exit code ${exitCode} in ${time}.`;
}

export class Transcript {
  private readonly log = new RunLog();
  private result: RunResult | undefined = undefined;
  /** Text to append. Undefined when all has to be shown anew. */
  private pending: string | undefined = undefined;
  private isFlooded = false;
  private endsLine = true;
  private timer: NodeJS.Timeout | undefined = undefined;
  private sentHidden = 0;
  private sending = Promise.resolve();

  constructor(
    private readonly heading: readonly string[],
    private filter: RunFilter,
    private readonly send: Send,
  ) {
    void this.flush();
  }

  add(entry: Entry): void {
    const isKept = this.log.add(entry);
    if (isShown(entry, this.filter)) {
      if (isKept) this.append(textOf(entry, this.filter));
      else if (!this.isFlooded) {
        this.isFlooded = true;
        this.appendLines(remark('Too many messages to show. The last ones follow when the run ends.'));
      }
    }
    this.timer ??= setTimeout(() => void this.flush(), BATCH_MS);
  }

  refilter(filter: RunFilter): Promise<void> {
    this.filter = filter;
    this.pending = undefined;
    return this.flush();
  }

  end(result: RunResult): Promise<void> {
    this.result = result;
    if (this.isFlooded) this.pending = undefined;
    else this.appendLines(this.footer());
    return this.flush();
  }

  private append(text: string): void {
    if (this.pending === undefined || text === '') return;
    this.pending += text;
    this.endsLine = text.endsWith('\n');
  }

  /** A program's output may have stopped in the middle of a line. */
  private appendLines(text: string): void {
    if (text !== '') this.append(this.endsLine ? text : `\n${text}`);
  }

  private footer(): string {
    if (!this.result) return '';
    const hidden = this.log.hiddenCount(this.filter);
    const level = this.filter.logLevel ? `log level ${this.filter.logLevel}` : 'the default log level';
    return (
      (hidden > 0 ? remark(`${countOf(hidden, 'message')} hidden at ${level}.`) : '') + remark(outcome(this.result))
    );
  }

  /** One batch is under way at a time. What comes meanwhile joins the next. */
  private flush(): Promise<void> {
    return (this.sending = this.sending.then(async () => {
      const replace = this.pending === undefined;
      if (replace) {
        this.pending = '';
        this.isFlooded = false;
        this.append(this.heading.map(remark).join('') + this.log.render(this.filter, remark));
        this.appendLines(this.footer());
      }
      const output = { text: this.pending!, replace, hidden: this.log.hiddenCount(this.filter) };
      const isNews = output.text !== '' || output.hidden !== this.sentHidden;
      this.pending = '';
      this.sentHidden = output.hidden;
      clearTimeout(this.timer);
      this.timer = undefined;
      if (isNews) await this.send(output);
    }));
  }
}

import { type CancellationToken, CancellationTokenSource, type Disposable } from 'vscode';

const DELAY_MS = 60;

/** Runs a task once a burst of events is over. A newer run cancels the one before it. */
export class Refresher implements Disposable {
  private timer: NodeJS.Timeout | undefined = undefined;
  private running = new CancellationTokenSource();

  constructor(
    private readonly task: (token: CancellationToken) => Promise<void>,
    private readonly delayMs = DELAY_MS,
  ) {}

  readonly schedule = (): void => {
    this.dispose();
    this.timer = setTimeout(() => void this.runNow(), this.delayMs);
  };

  runNow(): Promise<void> {
    this.dispose();
    this.running = new CancellationTokenSource();
    return this.task(this.running.token);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.running.cancel();
  }
}

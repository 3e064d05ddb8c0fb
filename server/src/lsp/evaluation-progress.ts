/** Shows a long evaluation as work-done progress, which editors put in their status bar. */
import type { WorkDoneProgressReporter } from 'vscode-languageserver';

/** A shorter evaluation is not shown. */
const SHOW_AFTER_MS = 500;
/** Evaluation rests for a moment after each keystroke, and the status bar must not flicker with it. */
const HIDE_AFTER_MS = 250;

type Reporter = Pick<WorkDoneProgressReporter, 'begin' | 'report' | 'done'>;

/** Timing is left to the server's thread, because the worker cannot act while it waits for a compiler probe. */
export class EvaluationProgress {
  private name: string | undefined = undefined;
  /** It gives undefined if the editor has refused to show it. */
  private shown: Promise<Reporter | undefined> | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(private readonly create: () => Promise<Reporter>) {}

  /** Takes the name of the project or script that is being evaluated, or undefined once none is. */
  update(name: string | undefined): void {
    const wasEvaluating = this.name !== undefined;
    this.name = name;
    if (name !== undefined) this.tell((reporter) => reporter.report(messageFor(name)));
    if (wasEvaluating === (name !== undefined)) return;
    clearTimeout(this.timer);
    if (name === undefined) this.timer = setTimeout(() => this.hide(), HIDE_AFTER_MS).unref();
    else if (!this.shown) this.timer = setTimeout(() => this.show(), SHOW_AFTER_MS).unref();
  }

  /** Hides it at once. */
  hide(): void {
    clearTimeout(this.timer);
    this.tell((reporter) => reporter.done());
    this.shown = undefined;
  }

  private show(): void {
    const message = messageFor(this.name!);
    this.shown = this.create().catch(() => undefined);
    this.tell((reporter) => reporter.begin('CMake Lens', undefined, message));
  }

  private tell(action: (reporter: Reporter) => void): void {
    void this.shown?.then((reporter) => reporter && action(reporter));
  }
}

/** VS Code would take `$(name)` in a folder's name for an icon, and `[text](target)` for a link. */
function messageFor(name: string): string {
  return `evaluating ${name.replace(/(?<=[$\]])\(/g, ' (')}`;
}

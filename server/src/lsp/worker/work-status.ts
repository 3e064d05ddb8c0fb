/** Tells the server what the worker is evaluating, and when that takes too long for some requests to wait. */
import { CHECK_EVERY } from '../../analysis/budget';
import type { Clock } from '../../engine/machine';
import { fromBytes } from '../../interpreter/bytes';
import { fileNameOf } from '../../interpreter/paths';
import type { FromWorker } from './messages';

/** From this many checks of the watchdog on, an evaluation counts as long. */
const LONG_CHECKS = 50_000 / CHECK_EVERY;
/** Or from this long after the first check. Probing the compiler mostly comes before that, and is worth the wait. */
const LONG_MS = 1500;

export class WorkStatus {
  private root: string | undefined = undefined;
  private isBusy = false;
  private checks = 0;
  private firstCheck = 0;

  constructor(
    private readonly clock: Clock,
    private readonly send: (message: FromWorker) => void,
  ) {}

  evaluating(root: string | undefined): void {
    if (root === this.root) return;
    this.root = root;
    this.send({ type: 'evaluating', name: root && fromBytes(fileNameOf(root) || root) });
  }

  noteProgress(): void {
    if (this.checks++ === 0) this.firstCheck = this.clock();
    if (this.checks > LONG_CHECKS || this.clock() - this.firstCheck > LONG_MS) this.setBusy(true);
  }

  /** A request about one line may be quick, however long the evaluation before it was. */
  startAfresh(): void {
    this.checks = 0;
    this.setBusy(false);
  }

  rest(): void {
    this.startAfresh();
    this.evaluating(undefined);
  }

  private setBusy(busy: boolean): void {
    if (busy !== this.isBusy) this.send({ type: 'busy', busy: (this.isBusy = busy) });
  }
}

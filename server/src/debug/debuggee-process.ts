/** The adapter's end of one debugged run. */
import { type RunProcess, startProcess } from '../engine/run/child';
import { type DebugJob, type FromDebuggee, RequestError, type ToDebuggee } from './messages';

type Answer = Extract<FromDebuggee, { type: 'answer' }>;
export type News = Exclude<FromDebuggee, Answer>;

export class DebuggeeProcess {
  /** The exit code. Null if it was killed. */
  readonly ended: Promise<number | null>;
  isPaused = false;
  private readonly process: RunProcess;
  private readonly waiting = new Map<number, (answer: Omit<Answer, 'type' | 'id'>) => void>();
  private lastId = 0;

  constructor(bundles: string, job: DebugJob, onNews: (news: News) => void) {
    const receive = (message: FromDebuggee): void => {
      if (message.type === 'stopped') this.isPaused = true;
      if (message.type !== 'answer') return onNews(message);
      this.waiting.get(message.id)?.(message);
      this.waiting.delete(message.id);
    };
    this.process = startProcess(bundles, job, receive, 'debug-process.js');
    this.ended = this.process.ended.finally(() => {
      this.isPaused = false;
      for (const settle of this.waiting.values()) settle({ error: 'The run has ended.' });
    });
  }

  send(message: ToDebuggee): void {
    if (message.type === 'move') this.isPaused = false;
    this.process.send(message);
  }

  ask(command: string, args: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++this.lastId;
      this.waiting.set(id, ({ body, error }) =>
        error === undefined ? resolve(body) : reject(new RequestError(error)),
      );
      this.send({ type: 'question', id, command, args });
    });
  }

  /** Ends the run and the programs that it started. */
  stop(): Promise<unknown> {
    this.process.stop();
    return this.ended;
  }
}

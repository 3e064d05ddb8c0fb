/** Follows a run: it passes messages on to the console, and turns steps and problems into moments of the history. */
import { isShown, textOf } from '../../engine/run/filter';
import type { Entry } from '../../engine/run/job';
import { EntryWriter } from '../../engine/run/process/entry-writer';
import type { Call } from '../../interpreter/call';
import { type Frame, NO_LINE } from '../../interpreter/frames';
import type { ExecutionHook, StepKind } from '../../interpreter/hooks';
import type { Host } from '../../interpreter/host';
import type { Interpreter } from '../../interpreter/interpreter';
import type { Message, Problem } from '../../interpreter/messages';
import type { UndoLog } from '../../interpreter/undo-log';
import type { DebugJob, DebugOptions } from '../messages';
import { Breakpoints } from './breakpoints';
import type { Channel } from './channel';
import { Controller } from './controller';
import { History, type MomentKind } from './history';

export class Recorder extends EntryWriter implements ExecutionHook {
  readonly log: UndoLog;
  private readonly options: DebugOptions;
  private readonly history: History;
  private readonly controller: Controller;
  private cmake: Interpreter | undefined = undefined;
  /** The latest command of the top file, where the end of the run is shown. */
  private lastAtTop: { call: Call; frame: Frame } | undefined = undefined;
  private hasDropped = false;

  constructor(
    host: Host,
    private readonly channel: Channel,
    job: DebugJob,
  ) {
    super(host);
    this.options = job.options;
    this.history = new History(job.options.historyMegabytes * 2 ** 20, () => this.tellOfDrop());
    this.log = this.history.log;
    const breakpoints = new Breakpoints(this.history, (text) => channel.send({ text: `${text}\n` }));
    breakpoints.replace(job.breakpoints);
    this.controller = new Controller(this.history, breakpoints, channel, job.options);
  }

  attach(cmake: Interpreter): void {
    this.cmake = cmake;
    cmake.setHook(this, true);
  }

  enter(call: Call, kind: StepKind): void {
    // The call of a variable watcher stands on no line, so it is no place for a step to end.
    if (call.node.line === NO_LINE) this.arrive('written', call);
    else this.arrive(kind === 'iteration' || kind === 'test' ? 'loop' : 'command', call);
  }

  decided(): void {
    if (this.history.hasChangedSinceLast) this.arrive('written', this.cmake!.call);
  }

  leave(call: Call): void {
    if (this.history.hasChangedSinceLast) this.arrive('written', call);
  }

  closeBlock(end: Call): void {
    this.arrive('block end', end);
  }

  override message(message: Message): void {
    if (this.history.isInspecting) return;
    super.message(message);
    if (message.type !== 'problem' || message.hidden || message.kind === 'debug-log' || !this.cmake) return;
    if (message.backtrace.length > 0) this.arrive('problem', this.cmake.call, message);
  }

  /** Holds the run at its end for as long as the user looks back. */
  finish(exitCode: number): void {
    const { cmake, lastAtTop, history } = this;
    const canGoBack = this.options.stopAtEnd && cmake && lastAtTop;
    const advice = canGoBack ? ' Step back to look at the run, or continue to close it.' : '';
    this.channel.send({ type: 'remark', text: `Finished with exit code ${exitCode}.${advice}` });
    if (!canGoBack) return;
    history.record(cmake, 'end', lastAtTop.call, undefined, lastAtTop.frame);
    this.controller.arriveAtEnd(exitCode);
  }

  protected override write(entry: Entry): void {
    const { filter } = this.options;
    if (isShown(entry, filter)) this.channel.send({ text: textOf(entry, filter), problem: entry.problem });
  }

  private arrive(kind: MomentKind, call: Call | undefined, problem?: Problem): void {
    const cmake = this.cmake!;
    if (call && cmake.frame.depth === 0 && kind === 'command') this.lastAtTop = { call, frame: cmake.frame };
    this.history.record(cmake, kind, call, problem);
    this.controller.arrive();
  }

  private tellOfDrop(): void {
    if (this.hasDropped) return;
    this.hasDropped = true;
    const text =
      `The history has reached its limit of ${this.options.historyMegabytes} MB. The run continues, but its oldest ` +
      'part is dropped, and you cannot go back to that. "historyLimit" in the launch configuration raises the limit.';
    this.channel.send({ type: 'remark', text });
  }
}

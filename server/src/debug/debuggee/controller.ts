/**
 * Decides where the run stops, and holds it there. The debugger's position is a cursor in the history. Only when a
 * forward motion passes the newest moment does the interpreter run on, so nothing ever happens twice.
 */
import { BACK_TO_CHANGE } from '../../debug-protocol';
import type { ListFile } from '../../interpreter/list-file';
import { parseLocation } from '../locations';
import type { DebugOptions, Motion, Stop, ToDebuggee } from '../messages';
import { type Breakpoints, dataMatcher } from './breakpoints';
import type { Channel } from './channel';
import type { History, Moment } from './history';
import { Inspector } from './inspector';
import { isStandardFile } from './stack';

/** What a forward motion looks for, besides breakpoints. */
interface Goal {
  readonly reason: 'entry' | 'step' | 'pause';
  readonly isMet: (moment: Moment) => boolean;
}

const PAUSE: Goal = { reason: 'pause', isMet: ({ kind }) => kind === 'command' || kind === 'loop' };

export class Controller {
  private goal: Goal | undefined;
  private cursor = -1;
  /** The stops from which the latest forward steps started. Step Back returns to them, last first. */
  private trail: number[] = [];
  private stop: Stop | undefined = undefined;
  private endStop: Stop | undefined = undefined;
  private readonly inspector: Inspector;
  private readonly standardFiles = new WeakMap<ListFile, boolean>();

  constructor(
    private readonly history: History,
    private readonly breakpoints: Breakpoints,
    private readonly channel: Channel,
    private readonly options: DebugOptions,
  ) {
    this.inspector = new Inspector(history);
    if (options.stopOnEntry) this.goal = { reason: 'entry', isMet: (moment) => this.isStep(moment, false) };
  }

  /** The run has come to a new moment. This returns when the run may go on. */
  arrive(): void {
    this.readMessages();
    let stop = this.stopGoingForward(this.history.last);
    while (stop) stop = this.move(this.holdAt(stop));
    this.history.returnToPresent();
  }

  /** Like `arrive`, for the moment after the run. This returns when the user goes on from there. */
  arriveAtEnd(exitCode: number): void {
    const description = exitCode === 0 ? 'The run has ended' : 'The run has failed';
    this.endStop = { reason: 'end', description };
    this.arrive();
  }

  /** Answers questions until the user asks to move. */
  private holdAt(stop: Stop): Motion {
    this.announce(stop);
    for (;;) {
      const message = this.channel.wait();
      if (message.type === 'move') return message.motion;
      if (message.type !== 'question' || message.command !== BACK_TO_CHANGE) this.handle(message);
      else this.goBackToChange(message.id, String((message.args as { expression?: unknown }).expression));
    }
  }

  private announce(stop: Stop): void {
    this.stop = stop;
    this.inspector.lookAt(this.cursor);
    this.channel.send({ type: 'stopped', stop });
  }

  private goBackToChange(id: number, expression: string): void {
    const { history, channel } = this;
    if (!parseLocation(expression))
      return channel.send({ type: 'answer', id, error: `${expression} is no plain name.` });
    const changeAt = dataMatcher(history, expression, history.at(this.cursor).scope);
    // At the stop of one change, the user wants the change before it.
    for (let index = this.cursor - Number(this.stop?.reason === 'data breakpoint'); index > history.first; index--) {
      const stop = changeAt(index);
      if (!stop) continue;
      channel.send({ type: 'answer', id });
      channel.send({ type: 'continued' });
      this.trail = [];
      return this.announce(this.stopAt(index, stop));
    }
    channel.send({ type: 'answer', id, error: `The history has no earlier change of ${expression}.` });
  }

  private readMessages(): void {
    for (let message = this.channel.poll(); message; message = this.channel.poll()) this.handle(message);
  }

  private handle(message: ToDebuggee): void {
    if (message.type === 'breakpoints') this.breakpoints.replace(message.breakpoints);
    else if (message.type === 'pause') this.goal = PAUSE;
    else if (message.type === 'question') {
      this.channel.send({ type: 'answer', id: message.id, ...this.inspector.answer(message.command, message.args) });
    }
  }

  /** Moves the cursor through the record. Undefined if it has passed the newest moment without a stop. */
  private move(motion: Motion): Stop | undefined {
    this.inspector.lookAt(undefined);
    this.goal = this.goalOf(motion);
    if (motion === 'stepBack') return this.stepBack();
    if (motion === 'reverseContinue') return this.reverseContinue();
    for (let index = this.cursor + 1; index <= this.history.last; index++) {
      this.readMessages();
      const stop = this.stopGoingForward(index);
      if (stop) return stop;
    }
    return undefined;
  }

  private goalOf(motion: Motion): Goal | undefined {
    if (motion !== 'stepIn' && motion !== 'next' && motion !== 'stepOut') return undefined;
    const from = this.history.at(this.cursor);
    const deepest = motion === 'stepIn' ? Infinity : from.frame.depth - Number(motion === 'stepOut');
    const inModules = motion !== 'stepOut' && this.isInModule(from);
    return { reason: 'step', isMet: (moment) => moment.frame.depth <= deepest && this.isStep(moment, inModules) };
  }

  private stopGoingForward(index: number): Stop | undefined {
    const { history, goal } = this;
    const moment = history.at(index);
    const hasArrived = moment.kind === 'end' || goal?.isMet(moment) === true;
    const stop =
      moment.kind === 'end'
        ? this.endStop
        : (this.breakpoints.stopAt(index, true) ?? (hasArrived ? { reason: goal!.reason } : undefined));
    if (!stop) return undefined;
    // After a step that a breakpoint cut short somewhere else, going back should show how the run came there.
    const isWholeStep = goal?.reason === 'step' && (hasArrived || moment.call === history.at(this.cursor)?.call);
    if (isWholeStep) this.trail.push(this.cursor);
    else this.trail = [];
    this.cursor = index;
    return stop;
  }

  private stepBack(): Stop {
    const { history } = this;
    const from = history.at(this.cursor);
    const retraced = this.trail.pop() ?? -1;
    if (retraced >= history.first) return this.stopAt(retraced, { reason: 'step' });
    // The moment before a command that failed at once would look just like the failure.
    const failedAtOnce = from.kind === 'problem' && history.at(this.cursor - 1)?.call === from.call;
    const inModules = this.isInModule(from);
    for (let index = this.cursor - (failedAtOnce ? 2 : 1); index >= history.first; index--) {
      if (this.isStep(history.at(index), inModules)) return this.stopAt(index, { reason: 'step' });
    }
    return this.stopAtStart();
  }

  private reverseContinue(): Stop {
    const { history } = this;
    this.trail = [];
    for (let index = this.cursor - 1; index >= history.first; index--) {
      this.readMessages();
      const isPaused = this.goal?.isMet(history.at(index));
      const stop = this.breakpoints.stopAt(index, false) ?? (isPaused ? { reason: 'pause' } : undefined);
      if (stop) return this.stopAt(index, stop);
    }
    return this.stopAtStart();
  }

  private stopAtStart(): Stop {
    const { history } = this;
    let index = history.first;
    while (index < this.cursor && !this.isStep(history.at(index), false)) index++;
    const description = history.first === 0 ? 'At the start of the run' : 'At the oldest moment that is kept';
    return this.stopAt(index, { reason: 'entry', description });
  }

  private stopAt(index: number, stop: Stop): Stop {
    this.cursor = index;
    return stop;
  }

  /** `inModules` is for a user who has stopped inside one of CMake's modules, and so wants to step there. */
  private isStep(moment: Moment, inModules: boolean): boolean {
    return moment.kind === 'command' && (inModules || this.options.stepIntoModules || !this.isInModule(moment));
  }

  private isInModule({ cmake, call }: Moment): boolean {
    if (!call) return false;
    const { file } = call;
    if (!this.standardFiles.has(file)) this.standardFiles.set(file, isStandardFile(cmake, file.path));
    return this.standardFiles.get(file)!;
  }
}

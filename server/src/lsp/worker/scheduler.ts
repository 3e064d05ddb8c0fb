/**
 * Decides what the analysis worker does next. In order of urgency:
 *
 * 1. Changes are applied.
 * 2. Requests about one line are answered, which mostly need only a part of the evaluation.
 * 3. The other requests are answered.
 * 4. In the background, evaluation runs to its end and diagnostics are worked out.
 * 5. When nothing is left, the disk is checked and memory is given back.
 *
 * Work never yields to the event loop. It calls `check` regularly, which looks at the messages that have come meanwhile
 * and throws `Interrupted` if one is more urgent.
 */
import { LimitReached } from '../../analysis/budget';
import { Engine } from '../../engine';
import { DiagnosticsPass, type Report } from '../../engine/diagnostics';
import type { Clock, Machine } from '../../engine/machine';
import { KEEP_UNUSED_MS } from '../../engine/memory';
import { type Activity, Interrupted, type Supervisor } from '../../engine/watchdog';
import { Refusal } from '../../features/refusal';
import { DiskChecks } from './disk-checks';
import { FolderWatcher } from './folder-watcher';
import type { Change, FromWorker, Request, ToWorker } from './messages';
import { isAboutOneLine, Responder } from './responder';
import { WorkStatus } from './work-status';

/** How long after the last change the background work starts. */
const BACKGROUND_DELAY_MS = 120;
/** How long after the last work the worker counts as idle. */
const IDLE_MS = 300;
/** The disk is checked unasked for this long after the last message. */
const ACTIVE_MS = 30_000;
/**
 * A change lets a request run for this long before it interrupts. An answer for a later text would be refused, so
 * somebody who types quickly would never see a completion list.
 */
const GRACE_MS = 100;
/** A feature loses its work when it is interrupted, so requests may do that only this often to the same work. */
const MOST_RESTARTS = 3;

/** The worker's end of its connection to the server. */
export interface Channel {
  send(message: FromWorker): void;
  /** Takes a message that has arrived, without waiting. */
  poll(): ToWorker | undefined;
}

interface Task {
  /** Undefined for the background work. */
  readonly request: Request | undefined;
  /** When it last started. Undefined until it has. */
  started: number | undefined;
  restarts: number;
}

function taskFor(request: Request | undefined): Task {
  return { request, started: undefined, restarts: 0 };
}

function isUrgent({ request }: Task): boolean {
  return request !== undefined && isAboutOneLine(request);
}

/** Most changes on disk concern nothing that was read, so they wait for the running work. */
function outdatesWork({ type }: ToWorker): boolean {
  return type !== 'request' && type !== 'cancel' && type !== 'disk';
}

export class Scheduler implements Supervisor {
  readonly engine: Engine;
  private readonly clock: Clock;
  private readonly responder: Responder;
  private readonly status: WorkStatus;
  private readonly disk: DiskChecks;
  private readonly buildFolders: FolderWatcher;
  /** The messages that have arrived and have not been taken in, in order. */
  private readonly inbox: ToWorker[] = [];
  private requests: Task[] = [];
  private running: Task | undefined = undefined;
  /** Set while background work is due. */
  private background: Task | undefined = undefined;
  /** Undefined if the diagnostics that were last sent are still right. */
  private diagnostics: 'outdated' | DiagnosticsPass | undefined = undefined;
  /** The start of the last complete pass of diagnostics, which used every evaluation that open documents need. */
  private neededSince = -Infinity;
  private changesApplied = 0;
  private lastMessage = -Infinity;
  private backgroundTimer: NodeJS.Timeout | undefined = undefined;
  private idleTimer: NodeJS.Timeout | undefined = undefined;

  constructor(
    machine: Machine,
    private readonly channel: Channel,
  ) {
    this.clock = machine.clock;
    this.engine = new Engine(machine, this);
    this.engine.askInBackground(() => this.outdateDiagnostics());
    this.responder = new Responder(this.engine);
    this.status = new WorkStatus(machine.clock, (message) => channel.send(message));
    this.disk = new DiskChecks(machine.clock, () => this.engine.revalidate() && this.outdateDiagnostics());
    this.buildFolders = new FolderWatcher(() => {
      this.disk.distrust();
      this.outdateDiagnostics();
    });
  }

  receive(message: ToWorker): void {
    this.inbox.push(message);
    this.work();
  }

  // What the engine calls while it works.

  evaluating(root: string): void {
    this.status.evaluating(root);
  }

  check(activity: Activity): void {
    const { inbox, running: task } = this;
    if (!task) return;
    if (activity === 'evaluation') this.status.noteProgress();
    const known = inbox.length;
    this.pollMessages();
    if (inbox.length === 0) return;
    const isInGrace = task.request !== undefined && this.clock() - task.started! < GRACE_MS;
    const isOutdated = inbox.some(outdatesWork);
    const isCancelled = inbox.some((message) => message.type === 'cancel' && message.id === task.request?.id);
    if (isCancelled || (isOutdated && !isInGrace)) throw new Interrupted();
    // Giving way to a request that came after a change would cost this one its grace.
    if (isOutdated && isUrgent(task)) return;
    const overtakes = (message: ToWorker): boolean =>
      message.type === 'request' && (!task.request || isAboutOneLine(message));
    if (!inbox.slice(known).some(overtakes)) return;
    if (activity === 'evaluation' || (!isUrgent(task) && task.restarts++ < MOST_RESTARTS)) throw new Interrupted();
  }

  // Choosing work.

  private work(): void {
    clearTimeout(this.idleTimer);
    for (let task; (task = this.nextTask());) this.run(task);
    this.status.rest();
    if (this.responder.unfinished.size > 0 && !this.backgroundTimer) this.delayBackground();
    this.idleTimer = setTimeout(() => this.idle(), IDLE_MS).unref();
  }

  private pollMessages(): void {
    for (let message; (message = this.channel.poll());) this.inbox.push(message);
  }

  private nextTask(): Task | undefined {
    const { inbox } = this;
    this.pollMessages();
    for (; inbox.length > 0; inbox.shift()) {
      const [message] = inbox;
      const ahead = outdatesWork(message) && this.requestAheadOfChange();
      if (ahead) return ahead;
      this.lastMessage = this.clock();
      if (message.type === 'request') this.requests.push(taskFor(message));
      else if (message.type === 'cancel') this.dequeue(message.id);
      else this.apply(message);
    }
    const urgent = this.requests.filter(isUrgent);
    return urgent.find(({ started }) => started === undefined) ?? urgent[0] ?? this.requests[0] ?? this.background;
  }

  /** Each request gets one try on the text that it was sent for, unless that would hold up a more urgent one. */
  private requestAheadOfChange(): Task | undefined {
    const untried = this.requests.filter(({ started }) => started === undefined);
    const isUrgentWaiting = this.inbox.some((message) => message.type === 'request' && isAboutOneLine(message));
    return untried.find(isUrgent) ?? (isUrgentWaiting ? undefined : untried[0]);
  }

  private dequeue(id: number): void {
    this.requests = this.requests.filter(({ request }) => request!.id !== id);
  }

  private apply(change: Change): void {
    if (outdatesWork(change)) this.changesApplied++;
    if (this.responder.apply(change)) this.outdateDiagnostics();
  }

  private outdateDiagnostics(): void {
    this.diagnostics = 'outdated';
    this.delayBackground();
  }

  private delayBackground(): void {
    this.background = undefined;
    clearTimeout(this.backgroundTimer);
    this.backgroundTimer = setTimeout(() => this.startBackground(), BACKGROUND_DELAY_MS);
  }

  private startBackground(): void {
    this.disk.checkIfDue();
    // If the check found a change, it has set the timer again.
    clearTimeout(this.backgroundTimer);
    this.backgroundTimer = undefined;
    this.background = taskFor(undefined);
    this.work();
  }

  // Doing it.

  private run(task: Task): void {
    const { request } = task;
    if (request) this.disk.checkIfDue(this.diagnostics !== undefined);
    if (isUrgent(task)) this.status.startAfresh();
    if (request) this.dequeue(request.id);
    this.running = task;
    task.started = this.clock();
    try {
      if (request) this.answer(request);
      else this.workInBackground(task);
    } catch (error) {
      if (!(error instanceof Interrupted)) this.fail(task, error);
      else if (request) this.requests.push(task);
    }
    this.running = undefined;
  }

  private answer(request: Request): void {
    const result = this.engine.watchdog.watch(() => this.responder.answer(request));
    this.channel.send({ type: 'answer', id: request.id, changes: this.changesApplied, result });
  }

  private workInBackground(task: Task): void {
    if (this.diagnostics === 'outdated') this.diagnostics = new DiagnosticsPass(this.engine, this.engine.openUris);
    const pass = this.diagnostics;
    const report = pass?.run(() => (task.restarts = 0));
    // A change that came meanwhile may outdate the report. If it does not, the finished pass gives the same again.
    this.pollMessages();
    if (this.inbox.length > 0) return;
    if (report) this.publish(report, pass!.started);
    this.responder.finishEvaluations();
    this.background = undefined;
  }

  private publish({ diagnostics, evaluations }: Report, started: number): void {
    this.diagnostics = undefined;
    this.neededSince = started;
    this.channel.send({ type: 'diagnostics', diagnostics, changes: this.changesApplied });
    const projects = [...evaluations]
      .map(({ configuration }) => configuration)
      .filter(({ kind }) => kind === 'project');
    this.buildFolders.watchOnly(new Set(projects.map(({ buildDirectory }) => buildDirectory)));
  }

  private fail({ request }: Task, thrown: unknown): void {
    const error =
      thrown instanceof LimitReached ? new Refusal(`CMake Lens gave up on this because ${thrown.reason}.`) : thrown;
    const isRefusal = error instanceof Refusal;
    const message = error instanceof Error ? error.message : JSON.stringify(error);
    if (!isRefusal) this.channel.send({ type: 'log', message: (error instanceof Error && error.stack) || message });
    if (request) {
      this.channel.send({ type: 'failure', id: request.id, changes: this.changesApplied, message, isRefusal });
    } else {
      this.diagnostics = this.background = undefined;
      this.responder.unfinished.clear();
    }
  }

  /** Any work that follows starts the idle timer again. */
  private idle(): void {
    const { memory } = this.engine;
    if (this.backgroundTimer) return;
    memory.collectReleased();
    // The evaluations that remain check their files in the background, and not when the user next asks.
    if (memory.releaseUnused(this.neededSince)) return this.outdateDiagnostics();
    const quietMs = this.clock() - this.lastMessage;
    if (quietMs < ACTIVE_MS) this.disk.checkIfDue();
    if (quietMs > 2 * KEEP_UNUSED_MS) return;
    const delay = quietMs < ACTIVE_MS ? Math.min(this.disk.millisecondsUntilDue, ACTIVE_MS) : KEEP_UNUSED_MS / 4;
    this.idleTimer = setTimeout(() => this.idle(), delay).unref();
  }
}

/**
 * One session of the Debug Adapter Protocol. It answers by itself what must not wait for the run, which may be inside a
 * slow program, and passes questions about a stop on to the debuggee.
 */
import path from 'node:path';
import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import {
  BACK_TO_CHANGE,
  EDITOR_STATE,
  type EditorState,
  EXPRESSION_AT,
  INLINE_VALUES,
  type LaunchArguments,
} from '../debug-protocol';
import { BreakpointTable, type WantedBreakpoint } from './breakpoint-table';
import { CAPABILITIES } from './capabilities';
import { DebuggeeProcess, type News } from './debuggee-process';
import { checkArguments, type Launch, planLaunch } from './launch';
import { describeDataBreakpoint, expressionAt, parseLocation } from './locations';
import { type BreakpointSet, type Motion, MOTIONS, RequestError, type Trigger } from './messages';

const THREAD = { id: 1, name: 'CMake' };
const NO_BREAKPOINTS: BreakpointSet = { specs: [], onErrors: false, onWarnings: false };
const FOR_DEBUGGEE = [
  ...['scopes', 'variables', 'evaluate', 'setVariable', 'setExpression', 'exceptionInfo', 'completions', 'source'],
  INLINE_VALUES,
  BACK_TO_CHANGE,
];
/** The user should see why these failed. Other failures show where they were asked for. */
const ANNOUNCED = ['launch', 'restart', 'attach'];

/** Returns the body of the response. What it adds to `afterwards` is done once that has been sent. */
type Handler = (args: never, afterwards: Array<() => void>) => unknown;

function wanted(
  trigger: Trigger,
  { condition, hitCondition, logMessage }: Omit<DebugProtocol.SourceBreakpoint, 'line'>,
): WantedBreakpoint {
  return { trigger, condition: condition?.trim(), hitCondition: hitCondition?.trim(), logMessage };
}

export class Session extends DebugSession {
  private readonly breakpoints = new BreakpointTable();
  private args: LaunchArguments | undefined = undefined;
  private launch: Launch | undefined = undefined;
  private isConfigured = false;
  private debuggee: DebuggeeProcess | undefined = undefined;
  private takeEditorState: ((state: EditorState) => void) | undefined = undefined;

  private readonly handlers = new Map<string, Handler>([
    ['launch', (args: LaunchArguments, afterwards) => this.prepare(args, afterwards)],
    ['restart', (args: { arguments?: LaunchArguments }, then) => this.prepare(args.arguments ?? this.args ?? {}, then)],
    ['configurationDone', (_, afterwards) => void afterwards.push(() => this.finishConfiguration())],
    ['terminate', (_, afterwards) => this.stopRun().then(() => void afterwards.push(() => this.tell('terminated')))],
    ['disconnect', (_, afterwards) => this.stopRun().then(() => void afterwards.push(() => this.shutdown()))],
    ['threads', () => ({ threads: [THREAD] })],
    ['pause', (_, afterwards) => void afterwards.push(() => this.debuggee?.send({ type: 'pause' }))],
    ['setBreakpoints', this.setLineBreakpoints],
    ['setFunctionBreakpoints', this.setFunctionBreakpoints],
    ['setDataBreakpoints', this.setDataBreakpoints],
    ['setExceptionBreakpoints', this.setExceptionBreakpoints],
    ['dataBreakpointInfo', this.dataBreakpointInfo],
    ['stackTrace', this.stackTrace],
    [EDITOR_STATE, (state: EditorState) => this.takeEditorState?.(state)],
    [EXPRESSION_AT, (at: { text: string; character: number }) => ({ range: expressionAt(at.text, at.character) })],
    ...MOTIONS.map((motion): [string, Handler] => [motion, (_, afterwards) => this.move(motion, afterwards)]),
    ...FOR_DEBUGGEE.map((command): [string, Handler] => [command, (args) => this.paused().ask(command, args)]),
  ]);

  /** `bundles` is the folder of the built product. */
  constructor(private readonly bundles: string) {
    super();
    this.setDebuggerLinesStartAt1(true);
    this.setDebuggerColumnsStartAt1(true);
  }

  override shutdown(): void {
    void this.stopRun();
    super.shutdown();
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    if (request.command !== 'initialize') return void this.respondTo(request);
    // The library demands `pathFormat`, which the protocol lets a client leave out.
    super.dispatchRequest({ ...request, arguments: { pathFormat: 'path', ...request.arguments } });
  }

  protected override initializeRequest(response: DebugProtocol.InitializeResponse): void {
    response.body = CAPABILITIES;
    this.sendResponse(response);
    this.tell('initialized');
  }

  private async respondTo(request: DebugProtocol.Request): Promise<void> {
    const { command, arguments: args = {} } = request;
    const response: DebugProtocol.Response = new Response(request);
    const afterwards: Array<() => void> = [];
    try {
      const handler = this.handlers.get(command);
      if (!handler) throw new RequestError(`The CMake Lens debugger does not support the request "${command}".`);
      response.body = await handler.call(this, args as never, afterwards);
    } catch (error) {
      // The text is a variable of the format, since it may hold braces.
      const variables = { _text: (error as Error).message };
      const showUser = ANNOUNCED.includes(command);
      return this.sendErrorResponse(response, { id: 1, format: '{_text}', variables, showUser });
    }
    this.sendResponse(response);
    for (const action of afterwards) action();
  }

  private tell(event: string, body?: object): void {
    this.sendEvent(new Event(event, body));
  }

  // Starting and ending.

  private async prepare(args: Partial<LaunchArguments>, afterwards: Array<() => void>): Promise<void> {
    checkArguments(args);
    await this.stopRun();
    const editor = args.askEditor ? await this.askEditor() : undefined;
    const launch = await planLaunch(this.bundles, args, editor);
    for (const moved of this.breakpoints.useTextsOf(launch)) {
      this.tell('breakpoint', { reason: 'changed', breakpoint: this.forClient(moved) });
    }
    afterwards.push(() => {
      if (this.args) this.passOn({ type: 'continued' });
      this.args = args;
      this.launch = launch;
      this.startIfReady();
    });
  }

  private askEditor(): Promise<EditorState> {
    return new Promise((resolve) => {
      this.takeEditorState = resolve;
      this.tell(EDITOR_STATE);
    });
  }

  private finishConfiguration(): void {
    if (this.isConfigured) return;
    this.isConfigured = true;
    this.startIfReady();
  }

  private startIfReady(): void {
    const { launch } = this;
    if (!launch || !this.isConfigured) return;
    // Of two restarts that overlap, the later one counts.
    void this.stopRun();
    for (const text of launch.heading) this.passOn({ type: 'remark', text });
    const job = { ...launch.job, options: launch.options, breakpoints: this.breakpointsInForce };
    const debuggee: DebuggeeProcess = new DebuggeeProcess(this.bundles, job, (news) => {
      if (this.debuggee === debuggee) this.passOn(news);
    });
    this.debuggee = debuggee;
    void debuggee.ended.then((exitCode) => {
      if (this.debuggee !== debuggee) return;
      if (exitCode === null) this.passOn({ type: 'remark', text: 'The run ended abnormally.' });
      this.tell('exited', { exitCode: exitCode ?? 1 });
      this.tell('terminated');
    });
  }

  private async stopRun(): Promise<void> {
    const { debuggee } = this;
    this.debuggee = undefined;
    await debuggee?.stop();
  }

  private passOn(news: News): void {
    if (news.type === 'stopped') {
      const { stop } = news;
      if (stop.text && stop.reason !== 'exception') this.passOn({ type: 'remark', text: stop.text });
      return this.tell('stopped', { ...stop, threadId: THREAD.id, allThreadsStopped: true });
    }
    if (news.type === 'continued') return this.tell('continued', { threadId: THREAD.id, allThreadsContinued: true });
    if (news.type === 'remark') return this.tell('output', { category: 'console', output: `${news.text}\n` });
    const place = news.problem?.backtrace[0];
    this.tell('output', {
      category: news.problem ? 'stderr' : 'stdout',
      output: news.text,
      source: place && this.sourceForClient({ name: path.basename(place.path), path: path.normalize(place.path) }),
      line: place && this.convertDebuggerLineToClient(place.range.start.line + 1),
    });
  }

  // At a stop.

  private paused(): DebuggeeProcess {
    if (!this.debuggee?.isPaused) throw new RequestError('The run is not paused.');
    return this.debuggee;
  }

  private move(motion: Motion, afterwards: Array<() => void>): object {
    const debuggee = this.paused();
    debuggee.isPaused = false;
    afterwards.push(() => debuggee.send({ type: 'move', motion }));
    return { allThreadsContinued: true };
  }

  private async stackTrace(args: DebugProtocol.StackTraceArguments): Promise<object> {
    const body = (await this.paused().ask('stackTrace', args)) as DebugProtocol.StackTraceResponse['body'];
    const stackFrames = body.stackFrames.map((frame) => ({
      ...frame,
      source: this.sourceForClient(frame.source!),
      line: this.convertDebuggerLineToClient(frame.line),
      column: this.convertDebuggerColumnToClient(frame.column),
    }));
    return { ...body, stackFrames };
  }

  private sourceForClient(source: DebugProtocol.Source): DebugProtocol.Source {
    const { untitledUri, file } = this.launch!;
    return untitledUri && source.path === file ? { ...source, path: untitledUri } : source;
  }

  // Breakpoints.

  private get breakpointsInForce(): BreakpointSet {
    return this.args?.noDebug ? NO_BREAKPOINTS : this.breakpoints.current;
  }

  private forClient(breakpoint: DebugProtocol.Breakpoint): DebugProtocol.Breakpoint {
    const { line } = breakpoint;
    return line === undefined ? breakpoint : { ...breakpoint, line: this.convertDebuggerLineToClient(line) };
  }

  private replaceBreakpoints(group: string, all: readonly WantedBreakpoint[]): object {
    const breakpoints = this.breakpoints.replace(group, all).map((each) => this.forClient(each));
    this.debuggee?.send({ type: 'breakpoints', breakpoints: this.breakpointsInForce });
    return { breakpoints };
  }

  private setLineBreakpoints({ source, lines = [], breakpoints }: DebugProtocol.SetBreakpointsArguments): object {
    const file = source.path ?? '';
    const all = (breakpoints ?? lines.map((line) => ({ line }))).map(({ line, ...rest }) =>
      wanted({ kind: 'line', path: file, line: this.convertClientLineToDebugger(line) }, rest),
    );
    return this.replaceBreakpoints(`file ${file}`, all);
  }

  private setFunctionBreakpoints({ breakpoints }: DebugProtocol.SetFunctionBreakpointsArguments): object {
    const all = breakpoints.map((each) => wanted({ kind: 'function', name: each.name }, each));
    return this.replaceBreakpoints('functions', all);
  }

  private setDataBreakpoints({ breakpoints }: DebugProtocol.SetDataBreakpointsArguments): object {
    const all = breakpoints.map((each) => wanted({ kind: 'data', expression: each.dataId }, each));
    return this.replaceBreakpoints('data', all);
  }

  private setExceptionBreakpoints({ filters }: DebugProtocol.SetExceptionBreakpointsArguments): void {
    this.breakpoints.filters = [...filters];
    this.debuggee?.send({ type: 'breakpoints', breakpoints: this.breakpointsInForce });
  }

  private dataBreakpointInfo(args: DebugProtocol.DataBreakpointInfoArguments): unknown {
    if (args.variablesReference) return this.paused().ask('dataBreakpointInfo', args);
    return describeDataBreakpoint(parseLocation(args.name.trim()));
  }
}

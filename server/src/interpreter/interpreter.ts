/** One evaluation of a script or project. Commands get it as `cmake`, and reach everything else through it. */
import { isFlowControl } from '../syntax/blocks';
import type { Additions } from './additions';
import { Cache } from './cache';
import type { Call } from './call';
import { type Commands, CommandTable } from './command';
import { type Category, DiagnosticActions } from './diagnostic-actions';
import { Directory } from './directory';
import { Environment } from './environment';
import { asScriptError, PlainError } from './errors';
import { backtraceOf, type BacktraceEntry, Flow, Frame, type FrameKind } from './frames';
import type { Host } from './host';
import type { Journal } from './journal';
import { Lasting } from './lasting';
import { ListFileCache } from './list-file';
import type { MacroArguments } from './macro-arguments';
import { isError, type LogLevel, type Observer, type Problem, type ProblemKind } from './messages';
import { variableNames } from './names';
import { NewerRelease } from './newer-release';
import { isInside, joinPath } from './paths';
import { PolicyStack } from './policies';
import { RecentLists } from './recent-lists';
import type { OpenLoop } from './statements/loops';
import { Appender } from './appender';
import { Table } from './tables';
import type { TraceOptions } from './trace';
import { compareVersions } from './values';
import { VariableAccess, type Watcher } from './variable-access';
import { Variables } from './variables';
import { treatmentOf } from './warning-flags';

/** The CMake whose modules and identity an evaluation uses. */
export interface Installation {
  /** Such as `4.3.1`. */
  readonly version: string;
  /** CMAKE_ROOT. */
  readonly root: string;
  /** CMAKE_COMMAND. */
  readonly command: string;
  /** No CMake is installed: `root` is our copy of the modules, and `command` is our own stand-in. */
  readonly bundled: boolean;
  /** Present if it is newer than the interpreter. */
  readonly additions?: Additions;
}

/** What the command line changes about an evaluation. */
export interface Flags {
  logLevel?: LogLevel;
  logContext?: boolean;
  warnUninitialized?: boolean;
  /** Extends `warnUninitialized` to files outside the project. */
  checkSystemVariables?: boolean;
  trace?: TraceOptions;
  debugFind?: boolean;
  debugFindPackages?: string[];
  debugFindVariables?: string[];
}

export interface InterpreterOptions {
  readonly mode: 'script' | 'project';
  readonly host: Host;
  readonly observer: Observer;
  readonly commands: Commands;
  readonly installation: Installation;
  /** For a script, both are the working directory. */
  readonly sourceDirectory: string;
  readonly binaryDirectory: string;
  readonly flags?: Flags;
  readonly listFiles?: ListFileCache;
  /** Only analysis has one. */
  readonly journal?: Journal;
}

const RECURSION_LIMIT = variableNames.idOf('CMAKE_MAXIMUM_RECURSION_DEPTH');
const DEFAULT_RECURSION_LIMIT = 1000;

export class Interpreter extends VariableAccess {
  readonly mode: InterpreterOptions['mode'];
  readonly host: Host;
  readonly observer: Observer;
  readonly installation: Installation;
  /** Undefined with a CMake that the interpreter knows. */
  readonly newer: NewerRelease | undefined;
  readonly flags: Flags;
  readonly listFiles: ListFileCache;
  readonly journal: Journal | undefined;
  readonly lasting: Lasting;
  /** Stands for this evaluation in caches that outlive it. */
  readonly identity = Symbol();

  readonly variables: Variables;
  readonly cache: Cache;
  readonly environment: Environment;
  readonly commands: CommandTable;
  readonly policies: PolicyStack;
  /** Undefined before CMake 4.4. */
  readonly diagnostics: DiagnosticActions | undefined;
  readonly globalProperties: Table;
  readonly lists = new RecentLists();
  readonly appender = new Appender();
  readonly topDirectory: Directory;
  directory: Directory;

  frame: Frame;
  /** The command that is running. */
  call: Call | undefined = undefined;
  flow: Flow = Flow.Next;
  /** How many loops `break()` could leave from here. */
  loopDepth = 0;
  /** The innermost loop that is running. */
  loop: OpenLoop | undefined = undefined;
  hadError = false;
  /** How many commands have failed. `message(FATAL_ERROR)` is no failure: it does what it is asked. */
  failures = 0;
  /** `find_package(UNWIND_INCLUDE)` failed, so each `include()` returns from its includer too. */
  unwinding = false;
  /** Set by `cmake_language(EXIT)`. */
  exitCode: number | undefined = undefined;

  /** Nothing calls for the general way of running a command, so its specialized form may run. */
  plain = true;
  /** Arguments are being expanded for the trace, where CMake does not know their place. */
  expandsForTrace = false;
  /** Answers `if(TARGET)` and `if(TEST)`. The project layer sets it. */
  exists: (kind: 'target' | 'test', name: string) => boolean = () => false;

  private tracer: ((call: Call) => void) | undefined = undefined;
  private readonly defaultRecursionLimit: number;
  private recursionLimit = DEFAULT_RECURSION_LIMIT;
  private readonly releases = new Map<string, boolean>();
  private readonly states = new Map<unknown, unknown>();
  private lastStateType: unknown = undefined;
  private lastState: unknown = undefined;

  constructor(options: InterpreterOptions) {
    super();
    this.mode = options.mode;
    this.host = options.host;
    this.observer = options.observer;
    this.installation = options.installation;
    this.flags = options.flags ?? {};
    this.listFiles = options.listFiles ?? new ListFileCache('file');
    this.journal = options.journal;
    this.lasting = new Lasting(this.journal !== undefined);
    this.variables = new Variables(this.journal, options.sourceDirectory);
    this.cache = new Cache(this);
    this.environment = new Environment(this);
    this.defaultRecursionLimit = parseLimit(this.environment.initial(RECURSION_LIMIT) ?? '');
    const { version, additions } = options.installation;
    this.newer = additions && new NewerRelease(this, additions);
    this.commands = new CommandTable(this, this.newer?.extend(options.commands) ?? options.commands);
    this.policies = new PolicyStack(version, this.journal, additions?.policyReleases);
    this.diagnostics = this.isAtLeast('4.4') ? new DiagnosticActions(this) : undefined;
    this.globalProperties = new Table(this);
    const { sourceDirectory, binaryDirectory } = options;
    this.topDirectory = new Directory(this, sourceDirectory, binaryDirectory, undefined, this.variables.scope);
    this.directory = this.topDirectory;
    this.frame = new Frame('directory', '', undefined, undefined, undefined, this.variables.scope);
  }

  /** The one instance of `type` that belongs to this evaluation. It is made when first asked for. */
  state<State>(type: new (cmake: Interpreter) => State): State {
    if (type === this.lastStateType) return this.lastState as State;
    let state = this.states.get(type) as State | undefined;
    if (state === undefined) this.lasting.set(this.states, type, (state = new type(this)));
    this.lastStateType = type;
    this.lastState = state;
    return state;
  }

  /** Whether the CMake in use is that release or a later one. */
  isAtLeast(release: string): boolean {
    let holds = this.releases.get(release);
    if (holds === undefined)
      this.releases.set(release, (holds = compareVersions(this.installation.version, release) >= 0));
    return holds;
  }

  // Messages.

  backtrace(): BacktraceEntry[] {
    return this.call || this.frame.name ? backtraceOf(this.call, this.frame) : [];
  }

  status(text: string): void {
    this.observer.message({ type: 'note', level: 'STATUS', text });
  }

  /** Reports a problem and goes on. After an error, the command counts as failed once it returns. */
  report(kind: ProblemKind, text: string, backtrace = this.backtrace()): void {
    if (this.emit({ type: 'problem', kind, text, backtrace }) && kind === 'error') {
      this.failures++;
      this.fail(false);
    }
  }

  /** Reports a warning for project developers, which from CMake 4.4 on has that category. */
  diagnose(category: Category, text: string): void {
    this.emit({ type: 'problem', kind: 'dev-warning', category, text, backtrace: this.backtrace() });
  }

  /** Commands run the slow way from now on, in which each read of an unset variable is noticed. */
  watchUninitialized(): void {
    this.flags.warnUninitialized = true;
    this.moveTo(this.frame);
  }

  protected warnOfUninitialized(name: string): void {
    const { source, binary } = this.topDirectory;
    const path = this.call?.file.path ?? '';
    const isGenerated = isInside(path, binary) && !isInside(path, joinPath(binary, 'CMakeFiles'));
    if (this.expandsForTrace || !(this.flags.checkSystemVariables || isInside(path, source) || isGenerated)) return;
    this.diagnose('CMD_UNINITIALIZED', `uninitialized variable '${name}'`);
  }

  /** Passes a problem on, as the -W flags want it. Returns whether it came out as an error. */
  emit(problem: Problem, isAdjusted = false): boolean {
    const { kind, stops } = isAdjusted ? { kind: problem.kind, stops: false } : treatmentOf(this, problem);
    if (kind === undefined) return false;
    this.observer.message(kind === problem.kind ? problem : { ...problem, kind });
    if (isError(kind)) this.hadError = true;
    if (stops) this.fail(true);
    return isError(kind);
  }

  /** Marks the running command as failed. In a script, or if `fatal`, nothing more runs. */
  fail(fatal: boolean): void {
    this.hadError = true;
    this.flow = fatal || this.mode === 'script' || this.flow === Flow.Stop ? Flow.Stop : Flow.Failed;
  }

  /** Call it at the end of a file, function, macro or block, before its policies go. */
  checkPolicyStack(place?: BacktraceEntry[]): void {
    const { kind } = this.policies.top;
    if (kind === 'own' || kind === 'barrier' || this.flow === Flow.Stop || this.flow === Flow.Failed) return;
    const text = `cmake_policy ${kind === 'pushed' ? 'PUSH without matching POP' : 'POP without matching PUSH'}`;
    this.report('error', text, place);
  }

  /** The same for a scope of diagnostic actions. */
  checkDiagnosticStack(): void {
    if (this.diagnostics?.hasPushed && this.flow !== Flow.Stop && this.flow !== Flow.Failed)
      this.report('error', 'cmake_diagnostic PUSH without matching POP');
  }

  /** Reports what a command threw. Whatever is no error of the script's is thrown on. */
  recover(error: unknown, call: Call): void {
    const problem = asScriptError(error, call.node.name);
    this.call = call;
    if (!isFlowControl(call.node.lowerName) && this.newer?.excuses(error, call)) return;
    this.emit({ type: 'problem', kind: 'error', text: problem.text, backtrace: this.backtrace() });
    this.failures++;
    this.fail(problem.fatal);
  }

  // The call stack.

  /** Each `enter` needs its `leave` in a `finally`, because `Undecided` may pass through. */
  enter(kind: FrameKind, name: string, macro: MacroArguments | undefined): void {
    const limit = this.variables.normal.peek(RECURSION_LIMIT) ?? this.variables.cached.peek(RECURSION_LIMIT);
    this.recursionLimit = limit?.value === undefined ? this.defaultRecursionLimit : parseLimit(limit.value);
    this.moveTo(new Frame(kind, name, this.frame, this.call, macro, this.variables.scope));
    this.call = undefined;
  }

  leave(): void {
    this.call = this.frame.site;
    this.moveTo(this.frame.caller!);
  }

  /**
   * Call it between two commands of a list file, outside any loop or call, while `plain` holds. It returns what brings
   * the interpreter back here, once the journal and the lasting changes are rewound.
   */
  bookmark(): () => void {
    const { frame, directory, hadError, failures, exitCode, unwinding, recursionLimit } = this;
    const backToScope = this.variables.bookmark();
    return () => {
      Object.assign(this, { directory, hadError, failures, exitCode, unwinding, recursionLimit });
      this.call = this.tracer = this.watcher = this.lastStateType = this.lastState = undefined;
      this.flow = Flow.Next;
      this.moveTo(frame);
      backToScope();
    };
  }

  /** What has to happen before a command when `plain` does not hold. */
  begin(call: Call, traced = true): void {
    if (this.frame.depth >= this.recursionLimit) {
      throw new PlainError(`Maximum recursion depth of ${this.recursionLimit} exceeded`, true);
    }
    if (traced) this.trace(call);
  }

  trace(call: Call): void {
    this.tracer?.(call);
  }

  setTracer(tracer: Interpreter['tracer']): void {
    this.tracer = tracer;
    this.moveTo(this.frame);
  }

  setWatcher(watcher: Watcher): void {
    this.watcher = watcher;
    this.moveTo(this.frame);
  }

  private moveTo(frame: Frame): void {
    this.frame = frame;
    this.macro = frame.macro;
    this.plain =
      this.tracer === undefined &&
      this.watcher === undefined &&
      this.flags.warnUninitialized !== true &&
      frame.depth < this.recursionLimit &&
      (frame.macro === undefined || !frame.macro.textual);
  }
}

function parseLimit(text: string): number {
  return /^\s*\+?\d+$/.test(text) ? Number(text) : DEFAULT_RECURSION_LIMIT;
}

/** One evaluation of a script or project. Commands get it as `cmake`, and reach everything else through it. */
import { isFlowControl } from '../syntax/blocks';
import type { CommandNode } from '../syntax/tree';
import type { Additions } from './additions';
import type { Analyst } from './analyst';
import { Appender } from './appender';
import type { Binding, Scope, Variable } from './bindings';
import { Cache } from './cache';
import type { Call } from './call';
import type { Commands } from './command';
import { CommandTable } from './command-table';
import { Compiler } from './compiler';
import { ControlState } from './control-state';
import { type Category, DiagnosticActions } from './diagnostic-actions';
import { Directory } from './directory';
import { Environment } from './environment';
import { asScriptError, PlainError } from './errors';
import { backtraceOf, type BacktraceEntry, Flow, Frame, type FrameKind } from './frames';
import { type ExecutionHook, Hooks } from './hooks';
import type { Host } from './host';
import { FilesOfRun, type ListFile } from './list-file';
import type { MacroArguments } from './macro-arguments';
import { isError, type LogLevel, type Observer, type Problem, type ProblemKind } from './messages';
import { NewerRelease } from './newer-release';
import { isInside, joinPath } from './paths';
import { PolicyStack } from './policies';
import { RecentLists } from './recent-lists';
import { Recorded, RecordedMap } from './recorded';
import { type HolderClass, type StateClass, StateHolders } from './state-holders';
import { Table } from './tables';
import type { TraceOptions } from './trace';
import { UndoLog } from './undo-log';
import { compareVersions } from './values';
import { VariableAccess, type Watcher } from './variable-access';
import { Variables, type VariablesOptions } from './variables';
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
  /** Analysis gives one that records. */
  readonly log?: UndoLog;
  /** Makes the analyst, in analysis. */
  readonly analyst?: (cmake: Interpreter) => Analyst;
  /** Reads and parses a list file, or throws `HostError`. */
  readonly loadFile?: (path: string) => ListFile;
  readonly onNewName?: VariablesOptions['onNewName'];
}

const DEFAULT_RECURSION_LIMIT = 1000;
const NOTHING_EXISTS = (): boolean => false;

export class Interpreter extends VariableAccess {
  readonly mode: InterpreterOptions['mode'];
  readonly host: Host;
  readonly observer: Observer;
  readonly installation: Installation;
  /** Undefined with a CMake that the interpreter knows. */
  readonly newer: NewerRelease | undefined;
  readonly flags: Readonly<Flags>;
  readonly analyst: Analyst | undefined;
  readonly loadFile: (path: string) => ListFile;

  // The state of the evaluation. All of it changes through the log.

  readonly log: UndoLog;
  readonly variables: Variables;
  readonly cache: Cache;
  readonly environment: Environment;
  readonly commands: CommandTable;
  readonly policies: PolicyStack;
  /** Undefined before CMake 4.4. */
  readonly diagnostics: DiagnosticActions | undefined;
  readonly globalProperties: Table;
  readonly topDirectory: Directory;
  /** Answers `if(TARGET)` and `if(TEST)`. The project layer sets it. */
  readonly existenceTest: Recorded<(kind: 'target' | 'test', name: string) => boolean>;
  /** In analysis, each command whose line went into a value or a message, with that line. */
  readonly linesRead: RecordedMap<CommandNode, number>;
  private readonly outcome: {
    readonly [Key in 'hadError' | 'failures' | 'unwinding' | 'exitCode']: Recorded<Interpreter[Key]>;
  };
  private readonly holders: StateHolders;

  // What only saves work, and shows in no result.

  readonly compiler: Compiler;
  readonly lists = new RecentLists();
  readonly appender = new Appender();
  private readonly releases = new Map<string, boolean>();
  private readonly depthLimitVariable: Variable;

  constructor(options: InterpreterOptions) {
    super();
    const { sourceDirectory, binaryDirectory, installation, onNewName } = options;
    this.mode = options.mode;
    this.host = options.host;
    this.observer = options.observer;
    this.installation = installation;
    this.flags = options.flags ?? {};
    this.loadFile = options.loadFile ?? ((path) => this.memo(FilesOfRun).load(path, this.host.readFile(path)));
    this.log = options.log ?? new UndoLog(false);
    this.holders = new StateHolders(this);
    this.outcome = {
      hadError: new Recorded(this, false),
      failures: new Recorded(this, 0),
      unwinding: new Recorded(this, false),
      exitCode: new Recorded<number | undefined>(this, undefined),
    };
    this.existenceTest = new Recorded<Interpreter['exists']>(this, NOTHING_EXISTS);
    this.linesRead = new RecordedMap(this);
    const beforeDirectoryChange = this.mode === 'project' ? this.noteDirectoryChange.bind(this) : undefined;
    this.variables = new Variables(this.log, { topDirectory: sourceDirectory, beforeDirectoryChange, onNewName });
    this.depthLimitVariable = this.variables.named('CMAKE_MAXIMUM_RECURSION_DEPTH');
    this.cache = new Cache(this);
    this.environment = new Environment(this);
    const { version, additions } = installation;
    this.newer = additions && new NewerRelease(this, additions);
    this.commands = new CommandTable(this, this.newer?.extend(options.commands) ?? options.commands);
    this.compiler = new Compiler(this);
    this.policies = new PolicyStack(version, this.log, additions?.policyReleases);
    this.diagnostics = this.isAtLeast('4.4') ? new DiagnosticActions(this) : undefined;
    this.globalProperties = new Table(this);
    this.topDirectory = new Directory(this, sourceDirectory, binaryDirectory, undefined, this.variables.scope);
    this.analyst = options.analyst?.(this);
    if (this.flags.warnUninitialized) this.log.set(this.warnsOfUninitialized, true);
    this.restart();
  }

  /** Puts control back before the first command, for a replay. */
  restart(): void {
    Object.assign(this, new ControlState());
    this.variables.restart();
    this.directory = this.topDirectory;
    const { scope } = this.variables;
    this.moveTo(this.log.keep(new Frame('directory', '', undefined, undefined, undefined, scope, Infinity)));
  }

  /** The one instance of a class in which commands keep state. It is made when first asked for. */
  state<Holder extends object>(type: StateClass<Holder>): Holder {
    return this.holders.state(type);
  }

  /** The one instance of a cache. What it holds must follow from its keys alone, since nothing undoes it. */
  memo<Memo>(type: HolderClass<Memo>): Memo {
    return this.holders.memo(type);
  }

  get hadError(): boolean {
    return this.outcome.hadError.value;
  }

  set hadError(hadError: boolean) {
    this.outcome.hadError.set(hadError);
  }

  /** How many commands have failed. `message(FATAL_ERROR)` is no failure: it does what it is asked. */
  get failures(): number {
    return this.outcome.failures.value;
  }

  set failures(count: number) {
    this.outcome.failures.set(count);
  }

  /** `find_package(UNWIND_INCLUDE)` failed, so each `include()` returns from its includer too. */
  get unwinding(): boolean {
    return this.outcome.unwinding.value;
  }

  set unwinding(unwinding: boolean) {
    this.outcome.unwinding.set(unwinding);
  }

  /** Set by `cmake_language(EXIT)`. */
  get exitCode(): number | undefined {
    return this.outcome.exitCode.value;
  }

  set exitCode(code: number | undefined) {
    this.outcome.exitCode.set(code);
  }

  exists(kind: 'target' | 'test', name: string): boolean {
    return this.existenceTest.value(kind, name);
  }

  private noteDirectoryChange(scope: Scope, variable: Variable, before: Binding | undefined): void {
    const owner = this.directory.scope === scope ? this.directory : this.directory.parent;
    // After a stack overflow, a scope may have outlived its directory.
    owner?.noteChange(variable, before);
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
    this.log.set(this.warnsOfUninitialized, true);
    this.updatePlain();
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
    const { frame, call, variables } = this;
    this.moveTo(this.log.keep(new Frame(kind, name, frame, call, macro, variables.scope, this.depthLimit())));
    this.call = undefined;
  }

  leave(): void {
    this.call = this.frame.site;
    this.moveTo(this.frame.caller!);
  }

  get isTooDeep(): boolean {
    return this.frame.depth >= this.frame.depthLimit;
  }

  /** Call it before a command when `plain` does not hold. */
  checkDepth(): void {
    if (this.isTooDeep) throw new PlainError(`Maximum recursion depth of ${this.frame.depthLimit} exceeded`, true);
  }

  /** Adds a hook, or takes it away. The steps that are open go on with the hooks that they began with. */
  setHook(hook: ExecutionHook, isOn: boolean): void {
    const present = this.hooks?.all ?? [];
    if (present.includes(hook) === isOn) return;
    const hooks = isOn ? [...present, hook] : present.filter((other) => other !== hook);
    this.hooks = hooks.length > 0 ? new Hooks(hooks) : undefined;
  }

  setWatcher(watcher: Watcher): void {
    this.log.set(this.watcher, watcher);
    this.updatePlain();
  }

  /** Works `plain` out anew. */
  updatePlain(): void {
    const { frame } = this;
    this.plain =
      this.watcher.value === undefined &&
      !this.warnsOfUninitialized.value &&
      frame.depth < frame.depthLimit &&
      (frame.macro === undefined || !frame.macro.textual);
  }

  private moveTo(frame: Frame): void {
    this.frame = frame;
    this.macro = frame.macro;
    this.updatePlain();
  }

  private depthLimit(): number {
    const variable = this.depthLimitVariable;
    const text = (variable.normal.value ?? variable.cached?.value)?.value ?? this.environment.initial(variable);
    return text !== undefined && /^\s*\+?\d+$/.test(text) ? Number(text) : DEFAULT_RECURSION_LIMIT;
  }
}

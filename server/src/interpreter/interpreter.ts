/** One evaluation of a script or project. Commands get it as `cmake`, and reach everything else through it. */
import type { Namespace } from '../syntax/references';
import type { Analyst } from './analyst';
import type { Scope } from './bindings';
import { Cache } from './cache';
import type { Call } from './call';
import { isCallVariable } from './call-variables';
import { type Commands, CommandTable } from './command';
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
import { isInside, joinPath } from './paths';
import { PolicyStack } from './policies';
import { joinItems, RecentLists } from './recent-lists';
import type { OpenLoop } from './statements/loops';
import { Appender } from './appender';
import { Table } from './tables';
import type { TraceOptions } from './trace';
import { hasUnknown } from './unknown';
import { compareVersions, isOn } from './values';
import { Variables } from './variables';
import { adjustedKind } from './warning-flags';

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

export type Access =
  'READ_ACCESS' | 'UNKNOWN_READ_ACCESS' | 'UNKNOWN_DEFINED_ACCESS' | 'MODIFIED_ACCESS' | 'REMOVED_ACCESS';

const RECURSION_LIMIT = variableNames.idOf('CMAKE_MAXIMUM_RECURSION_DEPTH');
const DEFAULT_RECURSION_LIMIT = 1000;

export class Interpreter {
  readonly mode: InterpreterOptions['mode'];
  readonly host: Host;
  readonly observer: Observer;
  readonly installation: Installation;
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
  readonly globalProperties: Table;
  readonly lists = new RecentLists();
  readonly appender = new Appender();
  readonly topDirectory: Directory;
  directory: Directory;

  frame: Frame;
  /** The command that is running. */
  call: Call | undefined = undefined;
  /** `frame.macro`, at hand for every read of a variable. */
  macro: MacroArguments | undefined = undefined;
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
  analyst: Analyst | undefined = undefined;
  /** Arguments are being expanded with their placeholders. */
  carrying = false;
  /** Arguments are being expanded for the trace, where CMake does not know their place. */
  expandsForTrace = false;
  /** Answers `if(TARGET)` and `if(TEST)`. The project layer sets it. */
  exists: (kind: 'target' | 'test', name: string) => boolean = () => false;

  private tracer: ((call: Call) => void) | undefined = undefined;
  private watcher: ((id: number, access: Access, value: string | undefined) => void) | undefined = undefined;
  private readonly defaultRecursionLimit: number;
  private recursionLimit = DEFAULT_RECURSION_LIMIT;
  private readonly releases = new Map<string, boolean>();
  private readonly states = new Map<unknown, unknown>();
  private lastStateType: unknown = undefined;
  private lastState: unknown = undefined;

  constructor(options: InterpreterOptions) {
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
    this.commands = new CommandTable(this, options.commands);
    this.policies = new PolicyStack(options.installation.version, this.journal);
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

  // Variables by name. Reading throws `Undecided` where analysis does not know the value.

  /** The normal variable, else the cache entry. */
  get(name: string): string | undefined {
    return this.read(this.variableId(name));
  }

  /** Whether it is one of the true constants. */
  isOn(name: string): boolean {
    return isOn(this.get(name));
  }

  /** The normal variable alone. */
  getNormal(name: string): string | undefined {
    return this.known(this.variables.normal.peek(this.variableId(name))?.value);
  }

  hasNormal(name: string): boolean {
    const id = this.variableId(name);
    const isSet = this.isDefined(this.variables.normal.peek(id)?.value);
    if (!isSet && !this.analyst) this.watcher?.(id, 'UNKNOWN_DEFINED_ACCESS', undefined);
    return isSet;
  }

  /** Like `get`, with any placeholders left in. The result is fit only to be stored somewhere else. */
  getRaw(name: string): string | undefined {
    const id = this.variableId(name);
    return this.analyst ? this.analyst.rawValue('variable', id) : this.read(id);
  }

  /** Undefined unsets it. The value may hold placeholders. */
  set(name: string, value: string | undefined): void {
    this.write(this.variableId(name), value, this.isPartial(value));
  }

  /** As `PARENT_SCOPE` does, with its warning where there is no parent. */
  setInParent(name: string, value: string | undefined): void {
    this.writeParent(this.variableId(name), value, this.variables.scope);
  }

  /** As `if(DEFINED)` does. */
  isSet(name: string): boolean {
    if (this.analyst !== undefined) return this.isDefined(this.getRaw(name));
    const id = this.findVariable(name);
    if (id === undefined) return false;
    const isSet = this.lookUp(id) !== undefined;
    if (!isSet) this.watcher?.(id, 'UNKNOWN_DEFINED_ACCESS', undefined);
    return isSet;
  }

  // Variables by number, for compiled code.

  variableId(name: string): number {
    return variableNames.find(name) ?? variableNames.idOf(this.known(name));
  }

  /** Undefined where no variable ever had the name, without giving it a number. */
  findVariable(name: string): number | undefined {
    const id = variableNames.find(name);
    if (id !== undefined) return id;
    const mayMatter = this.analyst !== undefined || this.watcher !== undefined || isCallVariable(name);
    return mayMatter ? this.variableId(name) : undefined;
  }

  read(id: number): string | undefined {
    const binding = this.variables.normal.peek(id);
    if (binding !== undefined && binding.value !== undefined && !binding.partial && this.watcher === undefined) {
      return binding.value;
    }
    return this.analyst === undefined && this.watcher === undefined ? this.lookUp(id) : this.known(this.readRaw(id));
  }

  /** `partial` says whether the value holds a placeholder. */
  write(id: number, value: string | undefined, partial = false): void {
    const { variables } = this;
    if (this.journal === undefined && this.watcher === undefined && variables.beforeChange === undefined) {
      // What nearly every command of a script ends in.
      const { slots, scope } = variables.normal;
      if (id < slots.length) {
        const top = slots[id];
        if (top !== undefined && top.scope === scope) top.value = value;
        else slots[id] = scope.bind(id, value, top);
        return;
      }
    }
    variables.write(id, value, partial);
    if (this.watcher !== undefined) this.watcher(id, value === undefined ? 'REMOVED_ACCESS' : 'MODIFIED_ACCESS', value);
  }

  /** Sets it in the parent of the scope `from`, or warns that there is none: here, or at the end of `ending`. */
  writeParent(id: number, value: string | undefined, from: Scope, ending?: Frame): void {
    if (this.variables.writeParent(id, value, this.isPartial(value), from)) {
      this.watcher?.(id, 'MODIFIED_ACCESS', value);
    } else {
      const text = `Cannot set "${variableNames.nameOf(id)}": current scope has no parent.`;
      this.report('dev-warning', text, ending && backtraceOf(undefined, ending));
    }
  }

  /** What `${name}` gives. */
  expandVariable(id: number): string {
    if (this.macro !== undefined) {
      const argument = this.macro.lookup(id);
      if (argument !== undefined) return argument;
    }
    const binding = this.variables.normal.peek(id);
    if (binding !== undefined && binding.value !== undefined && !binding.partial && this.watcher === undefined) {
      return binding.value;
    }
    return this.expandNormal(id);
  }

  /** What a reference with a computed name gives. A macro's arguments are not found that way. */
  expandNamed(namespace: Namespace, name: string): string {
    if (this.carrying && hasUnknown(name)) return this.analyst!.expansionOfUnknownName(namespace, name);
    const { environment, analyst, variables } = this;
    if (namespace === 'environment') return this.expansionOf(environment.raw(environment.idOf(name)), name);
    const id = this.flags.warnUninitialized ? this.variableId(name) : this.findVariable(name);
    if (id === undefined) return '';
    if (namespace === 'variable') return this.expandNormal(id);
    this.cache.markUsed(id);
    return this.expansionOf(analyst ? analyst.rawValue('cache', id) : variables.cached.peek(id)?.value, name);
  }

  private expandNormal(id: number): string {
    const value = this.carrying ? this.readRaw(id) : this.read(id);
    if (value !== undefined) return this.carrying ? this.analyst!.expansionOf(value) : value;
    // After `unset()` it still counts as initialized.
    if (this.flags.warnUninitialized && !this.variables.normal.peek(id))
      this.warnOfUninitialized(variableNames.nameOf(id));
    return '';
  }

  private expansionOf(raw: string | undefined, name: string): string {
    if (raw !== undefined)
      return this.carrying ? this.analyst!.expansionOf(raw) : (this.known<string | undefined>(raw) ?? '');
    if (this.flags.warnUninitialized) this.warnOfUninitialized(name);
    return '';
  }

  private readRaw(id: number): string | undefined {
    if (this.analyst !== undefined) return this.analyst.rawValue('variable', id);
    const value = this.lookUp(id);
    if (this.watcher === undefined) return value;
    this.watcher(id, value === undefined ? 'UNKNOWN_READ_ACCESS' : 'READ_ACCESS', value);
    return this.lookUp(id);
  }

  private lookUp(id: number): string | undefined {
    const normal = this.variables.normal.peek(id)?.value;
    if (normal !== undefined) return normal;
    const cached = this.variables.cached.peek(id)?.value;
    if (cached !== undefined) this.cache.markUsed(id);
    return cached;
  }

  private warnOfUninitialized(name: string): void {
    const { source, binary } = this.topDirectory;
    const path = this.call?.file.path ?? '';
    const isGenerated = isInside(path, binary) && !isInside(path, joinPath(binary, 'CMakeFiles'));
    if (this.expandsForTrace || !(this.flags.checkSystemVariables || isInside(path, source) || isGenerated)) return;
    this.report('dev-warning', `uninitialized variable '${name}'`);
  }

  // Values that may hold placeholders. In a run these are all trivial.

  isPartial(value: string | undefined): boolean {
    return this.analyst !== undefined && value !== undefined && hasUnknown(value);
  }

  /** The value without placeholders, on the current path. Throws `Undecided` if there is no single one. */
  known<Raw extends string | undefined>(raw: Raw): Raw {
    return this.isPartial(raw) ? (this.analyst!.known(raw!) as Raw) : raw;
  }

  /** Whether a held value is there at all, which may be known when its content is not. */
  isDefined(raw: string | undefined): boolean {
    return raw !== undefined && (this.analyst === undefined || this.analyst.isDefined(raw));
  }

  /** Arguments as one list; undefined if there are none. Use it for arguments that may hold placeholders. */
  joinArguments(args: readonly string[]): string | undefined {
    if (args.length === 0) return undefined;
    const list = joinItems(args);
    return this.isPartial(list) ? this.analyst!.joinArguments(args) : list;
  }

  /** A list with arguments appended. Both may hold placeholders. */
  appendArguments(list: string | undefined, args: readonly string[]): string | undefined {
    if (args.length === 0) return list;
    const added = joinItems(args);
    if (this.isPartial(added) || this.isPartial(list)) return this.analyst!.appendArguments(list, args);
    return list ? `${list};${added}` : added;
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

  /** Passes a problem on, as the -W flags want it. Returns whether it came out as an error. */
  emit(problem: Problem, isAdjusted = false): boolean {
    const kind = isAdjusted ? problem.kind : adjustedKind(this.cache, problem.kind);
    if (kind === undefined) return false;
    this.observer.message(kind === problem.kind ? problem : { ...problem, kind });
    if (isError(kind)) this.hadError = true;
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

  /** Reports what a command threw. Whatever is no error of the script's is thrown on. */
  recover(error: unknown, call: Call): void {
    const problem = asScriptError(error, call.node.name);
    this.call = call;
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

  setWatcher(watcher: Interpreter['watcher']): void {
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

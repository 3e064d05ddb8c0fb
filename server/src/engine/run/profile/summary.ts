/** Adds up the events of a profile by line, function, package, check, program and call stack. */
import type { Cost, Profile } from '../../../profile-protocol';
import { BadProfile, type TraceEvent } from './events';
import { readEvents } from './read-events';
import { flameGraphOf, FrameTally, keyOf, type Location, Tallies, type Tally } from './tally';

/** A line is marked if it took this many milliseconds, or this share of the run. */
const COSTLY_LINE = { time: 1, share: 0.01 };
const MAX_LINES = 5000;
const MAX_ARGUMENTS_LENGTH = 100;

const CHECKS = new Set(['try_compile', 'try_run']);
const PROGRAMS = new Set(['execute_process', 'exec_program']);
/** The built-in commands that run other commands. Any other command that does so is a function or a macro. */
const RUNS_CODE = /^_*(?:include|add_subdirectory|subdirs|find_package|project|enable_language|cmake_language)$/;
/** Evaluated code is named after the line that evaluates it, as in `file:3:EVAL:1`. */
const LOCATION = /^([^]+?):(\d+)(?::EVAL:\d+)*$/;
const CMAKE_MODULE = /\/cmake[^/]*\/Modules\//i;
const PACKAGE_FILE = /\/(?:Find([^/]+)|([^/]+?)(?:Config|-config)(?:Version|-version)?)\.cmake$/;

/** A command, or a step of CMake, that has begun and not ended. */
interface Running extends Cost {
  readonly name: string;
  readonly args: string;
  readonly label: string;
  readonly location: Location | undefined;
  readonly start: number;
  readonly frame: FrameTally;
  readonly line: Tally | undefined;
  /** Its entry among the functions or the packages. */
  ranked: Tally | undefined;
}

/** Keeps both ends, since a check names its result after its source code. */
function labelOf(name: string, args: string): string {
  const half = MAX_ARGUMENTS_LENGTH / 2;
  const text = args.replace(/\s+/g, ' ').trim();
  return `${name}(${text.length > MAX_ARGUMENTS_LENGTH ? `${text.slice(0, half)}…${text.slice(-half)}` : text})`;
}

const firstWord = (args: string): string => args.split(' ', 1)[0];

function kindOf(name: string, args: string): FrameTally['kind'] {
  if (CHECKS.has(name)) return 'checks';
  return PROGRAMS.has(name) || (name === 'file' && /^(?:DOWN|UP)LOAD /.test(args)) ? 'programs' : 'interpreter';
}

class Summary {
  private readonly files: string[] = [];
  private readonly fileIndexes = new Map<string, number>();
  private readonly root = new FrameTally('All', undefined);
  private readonly stack: Running[] = [];
  /** Where each function and macro was defined. */
  private readonly definitions = new Map<string, Location | undefined>();
  private readonly lines = new Tallies();
  private readonly functions = new Tallies();
  private readonly packages = new Tallies();
  private readonly checks = new Tallies();
  private readonly programs = new Tallies();
  private generating = 0;
  /** How many events are open inside a check or the generate step, which are counted as a whole. */
  private skipped = 0;
  private now = -Infinity;
  private events = 0;

  add(event: TraceEvent): void {
    const { ph, ts, cat, args } = event;
    this.events++;
    if (ph === 'i' && cat === 'toolchain') this.addCompilerDetection(args?.waited ?? 0);
    if (ph !== 'B' && ph !== 'E') return;
    if (ts < this.now) throw new BadProfile(`It is damaged: event ${this.events} is earlier than the one before it.`);
    this.now = ts;
    if (ph === 'B') {
      if ((this.stack.at(-1)?.frame.kind ?? 'interpreter') === 'interpreter') this.begin(event);
      else this.skipped++;
    } else if (this.skipped > 0) this.skipped--;
    else if (this.stack.length > 0) this.end(args);
    else throw new BadProfile(`It is damaged: event ${this.events} ends a command that never began.`);
  }

  finish(isComplete: boolean): Profile {
    const isCutOff = !isComplete || this.stack.length > 0;
    while (this.stack.length > 0) this.end(undefined);
    if (this.root.count === 0) throw new BadProfile('It holds no CMake commands.');
    const root = flameGraphOf(this.root);
    const costly = Math.min(COSTLY_LINE.time, root.time * COSTLY_LINE.share);
    return {
      files: this.files,
      root,
      generating: this.generating / 1000,
      lines: this.lines.ranked(MAX_LINES).entries.filter(({ time }) => time >= costly),
      rankings: {
        functions: this.functions.ranked(),
        packages: this.packages.ranked(),
        checks: this.checks.ranked(),
        programs: this.programs.ranked(),
      },
      notes: isCutOff ? ['The profile is cut off, so it shows only the first part of the run.'] : [],
    };
  }

  private locationOf(text: string): Location | undefined {
    const [, path, digits] = LOCATION.exec(text) ?? [];
    const line = Number(digits);
    // The call of a variable's watcher has a line that no file has.
    if (!Number.isSafeInteger(line) || line < 1) return undefined;
    if (!this.fileIndexes.has(path)) this.fileIndexes.set(path, this.files.push(path) - 1);
    return { file: this.fileIndexes.get(path)!, line };
  }

  private begin({
    name: given = '',
    cat,
    ts,
    args: { functionArgs: args = '', location: where } = {},
  }: TraceEvent): void {
    const name = given.toLowerCase();
    const caller = this.stack.at(-1);
    const location = where === undefined ? undefined : this.locationOf(where);
    const label = where === undefined ? given : labelOf(name, args);
    if (caller?.location && location && !caller.ranked) this.rankByCallee(caller, location);

    const frame = (caller?.frame ?? this.root).childFor(label, location);
    frame.kind = cat === 'project' && name === 'generate' ? 'generating' : kindOf(name, args);
    frame.count++;
    if (where !== undefined) this.root.count++;
    const line = location && this.lines.get(keyOf('', location), name, location);
    if (line) line.running++;
    // What cmake_language() runs has that command's line, which has run only once.
    if (line && line.name === name) line.count++;
    const running = { name, args, label, location, start: ts, frame, line, ranked: undefined };
    this.stack.push({ ...running, time: 0, checks: 0, programs: 0 });

    const word = firstWord(args);
    if (name === 'function' || name === 'macro') this.definitions.set(word.toLowerCase(), location);
    else if (name === 'find_package' && !word.includes('${')) this.rank(this.packages, word, location);
    else if (this.definitions.has(name)) this.rank(this.functions, name, this.definitions.get(name));
  }

  /** A profile has arguments as they were written, so a name that was computed shows only in what it runs. */
  private rankByCallee({ name, location }: Running, callee: Location): void {
    const [, module, config = module] = (name === 'find_package' && PACKAGE_FILE.exec(this.files[callee.file])) || [];
    if (config !== undefined) this.rank(this.packages, config, location);
    else if (!RUNS_CODE.test(name)) this.rank(this.functions, name, callee);
  }

  /** Counts the innermost command as a run of `name`. */
  private rank(list: Tallies, name: string, location: Location | undefined): void {
    const tally = (this.stack.at(-1)!.ranked = list.get(name, name, location));
    tally.running++;
    tally.count++;
  }

  private end(args: TraceEvent['args']): void {
    const running = this.stack.at(-1)!;
    const { frame, name } = running;
    running.time = this.now - running.start;
    if (frame.kind === 'generating') this.generating += running.time;
    else if (frame.kind !== 'interpreter' || args?.waited !== undefined) {
      // CMake does not say how long a command waited, but these commands do little else.
      const waited = Math.min(args?.waited ?? Infinity, running.time - running.checks - running.programs);
      this.addWaiting(frame.kind === 'checks' ? 'checks' : 'programs', waited, args?.program);
    }
    if (name === 'find_package' && !running.ranked) this.rank(this.packages, firstWord(running.args), running.location);
    this.stack.pop();
    frame.add(running);
    running.line?.endRun(running);
    running.ranked?.endRun(running);
    const caller = this.stack.at(-1);
    if (!caller) return this.root.add(running);
    caller.checks += running.checks;
    caller.programs += running.programs;
  }

  private addCompilerDetection(waited: number): void {
    const running = this.stack.at(-1);
    if (!running) return;
    const frame = running.frame.childFor('Compiler detection', running.location);
    frame.kind = 'checks';
    frame.count++;
    frame.add({ time: waited, checks: waited, programs: 0 });
    this.addWaiting('checks', waited, undefined);
  }

  /** Gives the innermost command time outside the interpreter, and ranks that under the call that asked for it. */
  private addWaiting(kind: 'checks' | 'programs', time: number, program: string | undefined): void {
    this.stack.at(-1)![kind] += time;
    const { label, location } = this.requestingCall();
    const name = kind === 'programs' && program ? `${program.split(/[/\\]/).at(-1)}: ${label}` : label;
    const tally = this[kind].get(keyOf(name, location), name, location);
    tally.count++;
    tally.add({ time, checks: 0, programs: 0, [kind]: time });
  }

  /** The innermost command, or the call that led to it through functions of CMake's modules, as `check_type_size()`. */
  private requestingCall(): Running {
    const { stack, files } = this;
    const isInModule = ({ location }: Running): boolean => CMAKE_MODULE.test(files[location?.file ?? -1] ?? '');
    const isFunction = ({ name, location }: Running): boolean => location !== undefined && !RUNS_CODE.test(name);
    let at = stack.length - 1;
    while (at > 0 && isInModule(stack[at]) && isFunction(stack[at - 1])) at--;
    return stack[at];
  }
}

/** The result's `files` are still paths. Throws `BadProfile`. */
export function summariseProfile(path: string): Profile {
  const summary = new Summary();
  return summary.finish(readEvents(path, (event) => summary.add(event)));
}

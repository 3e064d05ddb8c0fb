/**
 * Decides whether a breakpoint stops at a moment. That depends on the record alone, so the answer is the same in the
 * live run, going back, and going forward again.
 */
import * as disk from '../../host/disk';
import { orUndefined } from '../../host/system-calls';
import type { Scope } from '../../interpreter/bindings';
import { fromBytes, lowerCase, toBytes } from '../../interpreter/bytes';
import type { ListFile } from '../../interpreter/list-file';
import { isError } from '../../interpreter/messages';
import { pathStyle } from '../../interpreter/path-style';
import { toForwardSlashes } from '../../interpreter/paths';
import { Callable } from '../../interpreter/statements/callables';
import { parseHitCondition } from '../hit-condition';
import { formatLocation, parseLocation } from '../locations';
import { type BreakpointSet, type BreakpointSpec, RequestError, type Stop, type Trigger } from '../messages';
import { displayValue } from './display';
import { interpolate, testCondition } from './expressions';
import type { History } from './history';
import { changeAt } from './watches';

const LONGEST_VALUE_IN_REASON = 200;

/** Gives the stop that a trigger causes at a moment, before any condition is asked. */
type Matcher = (index: number) => Stop | undefined;

/** The same for all spellings of a file's path. */
function fileKey(path: string): string {
  return pathStyle(disk).keyOf(orUndefined(() => disk.realPath(path)) ?? path);
}

function lineMatcher(history: History, path: string, line: number): Matcher {
  const key = fileKey(toForwardSlashes(toBytes(path)));
  const isThatFile = new WeakMap<ListFile, boolean>();
  return (index) => {
    const { kind, call, frame } = history.at(index);
    if (call?.node.line !== line || (kind !== 'command' && kind !== 'block end')) return undefined;
    // The command that cmake_language(CALL) runs has the line of that call, which has stopped already.
    if (frame.kind === 'call' && !call.deferral) return undefined;
    if (!isThatFile.has(call.file)) isThatFile.set(call.file, fileKey(call.file.path) === key);
    return isThatFile.get(call.file) ? { reason: 'breakpoint' } : undefined;
  };
}

/** Stops at the first command inside a function or macro, and before a built-in command. */
function functionMatcher(history: History, given: string): Matcher {
  const name = lowerCase(toBytes(given.replace(/\(\s*\)\s*$/, '').trim()));
  return (index) => {
    const moment = history.at(index);
    const { kind, call, frame } = moment;
    if (kind !== 'command') return undefined;
    const isCallee = frame.kind === 'function' || frame.kind === 'macro';
    const isFirstInside = isCallee && frame.site?.node.lowerName === name && history.at(index - 1)?.call === frame.site;
    const hasJustEntered = isFirstInside && history.at(index - 1).frame === frame.caller;
    const isBuiltIn =
      call?.node.lowerName === name && !history.inspect(index, moment, () => call.command instanceof Callable);
    return hasJustEntered || isBuiltIn ? { reason: 'function breakpoint' } : undefined;
  };
}

function isVisibleFrom(from: Scope | undefined, scope: Scope): boolean {
  while (from && from !== scope) from = from.parent;
  return from === scope;
}

/** With `seenFrom`, only the writes to that scope and to those around it count. */
export function dataMatcher(history: History, expression: string, seenFrom?: Scope): Matcher {
  const location = parseLocation(expression)!;
  return (index) => {
    // What CMake sets before the first command and after the last has no line to stop on.
    const change = history.at(index).call && changeAt(history, index, location);
    if (!change || (seenFrom && change.scope && !isVisibleFrom(seenFrom, change.scope))) return undefined;
    const [before, after] = [change.before, change.after].map((value) => displayValue(value, LONGEST_VALUE_IN_REASON));
    return { reason: 'data breakpoint', text: `${formatLocation(location)} changed from ${before} to ${after}` };
  };
}

function matcherFor(history: History, trigger: Trigger): Matcher {
  if (trigger.kind === 'line') return lineMatcher(history, trigger.path, trigger.line);
  return trigger.kind === 'data' ? dataMatcher(history, trigger.expression) : functionMatcher(history, trigger.name);
}

class Breakpoint {
  private readonly matches: Matcher;
  private readonly acceptsHits: ((hits: number) => boolean) | undefined;
  /** There are `hits` hits up to and including the moment `countedUntil`. */
  private countedUntil = -1;
  private hits = 0;
  /** A log point speaks once for each moment, however often that is replayed. */
  private loggedUntil = -1;

  constructor(
    readonly spec: BreakpointSpec,
    private readonly history: History,
    private readonly print: (text: string) => void,
  ) {
    this.matches = matcherFor(history, spec.trigger);
    this.acceptsHits = spec.hitCondition ? parseHitCondition(spec.hitCondition) : undefined;
  }

  stopAt(index: number, isForward: boolean): Stop | undefined {
    const { history, spec } = this;
    const stop = this.hitAt(index);
    if (!stop || this.acceptsHits?.(this.countHitsUntil(index)) === false) return undefined;
    if (!spec.logMessage) return stop;
    if (!isForward || index <= this.loggedUntil) return undefined;
    this.loggedUntil = index;
    try {
      this.print(history.inspect(index, history.at(index), (cmake) => interpolate(cmake, spec.logMessage!)));
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      this.print(`The log point "${spec.logMessage}" cannot be evaluated: ${error.message}`);
    }
    return undefined;
  }

  /** A condition that cannot be evaluated counts as true, so that the user notices. */
  private hitAt(index: number): Stop | undefined {
    const { history } = this;
    const { condition } = this.spec;
    const stop = this.matches(index);
    if (!stop || !condition) return stop;
    try {
      return history.inspect(index, history.at(index), (cmake) => testCondition(cmake, condition)) ? stop : undefined;
    } catch (error) {
      if (!(error instanceof RequestError)) throw error;
      return { ...stop, text: `The breakpoint's condition cannot be evaluated: ${error.message}` };
    }
  }

  private countHitsUntil(index: number): number {
    this.countedUntil = Math.max(this.countedUntil, this.history.first - 1);
    while (this.countedUntil < index) if (this.hitAt(++this.countedUntil)) this.hits++;
    while (this.countedUntil > index) if (this.hitAt(this.countedUntil--)) this.hits--;
    return this.hits;
  }
}

export class Breakpoints {
  private all: Breakpoint[] = [];
  private onErrors = false;
  private onWarnings = false;

  constructor(
    private readonly history: History,
    private readonly print: (text: string) => void,
  ) {}

  replace({ specs, onErrors, onWarnings }: BreakpointSet): void {
    const kept = new Map(this.all.map((each) => [each.spec.id, each]));
    this.all = specs.map((spec) => kept.get(spec.id) ?? new Breakpoint(spec, this.history, this.print));
    this.onErrors = onErrors;
    this.onWarnings = onWarnings;
  }

  /** Going back passes over errors and warnings: it looks for their cause. */
  stopAt(index: number, isForward: boolean): Stop | undefined {
    let stop = isForward ? this.stopForProblem(index) : undefined;
    for (const breakpoint of this.all) {
      const own = breakpoint.stopAt(index, isForward);
      if (own) stop = { ...own, ...stop, hitBreakpointIds: [...(stop?.hitBreakpointIds ?? []), breakpoint.spec.id] };
    }
    return stop;
  }

  private stopForProblem(index: number): Stop | undefined {
    const { problem } = this.history.at(index);
    if (!problem || !(isError(problem.kind) ? this.onErrors : this.onWarnings)) return undefined;
    const description = isError(problem.kind) ? 'Paused on error' : 'Paused on warning';
    return { reason: 'exception', description, text: fromBytes(problem.text).trim() };
  }
}

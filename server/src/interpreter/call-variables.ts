/**
 * The variables that every call of a function gets: ARGC, ARGV, ARGN, ARGV<n> and CMAKE_CURRENT_FUNCTION*. Binding them
 * would be most of the cost of a call, so a run binds only those whose names have come up somewhere. A name that comes
 * up for the first time is bound, at that moment, in the calls that are open.
 */
import type { Scope } from './bindings';
import type { Call } from './call';
import type { Interpreter } from './interpreter';
import { variableNames } from './names';
import { WrittenPaths } from './path-spelling';
import { directoryOf } from './paths';
import { joinItems } from './recent-lists';

/** What a function or macro is called with. In analysis each of these may hold placeholders. */
export interface Passed {
  readonly each: readonly string[];
  readonly count: string;
  readonly all: string;
  readonly rest: string;
}

export class KnownArguments implements Passed {
  private joined: string | undefined = undefined;
  private joinedRest: string | undefined = undefined;

  constructor(
    readonly each: readonly string[],
    private readonly named: number,
  ) {}

  get count(): string {
    return String(this.each.length);
  }

  get all(): string {
    return (this.joined ??= joinItems(this.each));
  }

  get rest(): string {
    return (this.joinedRest ??= joinItems(this.each.slice(this.named)));
  }
}

type ArgumentReader = (passed: Passed) => string | undefined;
type Reader = (call: FunctionCall) => string | undefined;

const ARGUMENT_READERS = new Map<string, ArgumentReader>([
  ['ARGC', ({ count }) => count],
  ['ARGV', ({ all }) => all],
  ['ARGN', ({ rest }) => rest],
]);
const FUNCTION_READERS = new Map<string, Reader>([
  ['CMAKE_CURRENT_FUNCTION', ({ scope }) => scope.name],
  ['CMAKE_CURRENT_FUNCTION_LIST_FILE', ({ cmake, head }) => cmake.state(WrittenPaths).of(head.file.path)],
  ['CMAKE_CURRENT_FUNCTION_LIST_DIR', ({ cmake, head }) => directoryOf(cmake.state(WrittenPaths).of(head.file.path))],
  ['CMAKE_CURRENT_FUNCTION_LIST_LINE', ({ head }) => String(head.node.line)],
]);
const NUMBERED = /^ARGV(0|[1-9]\d{0,8})$/;

/** The names that have come up: ARGV<n> by its number, and the others. */
const numbered: Array<number | undefined> = [];
const others: Array<{ readonly id: number; readonly read: Reader }> = [];
/** By the number of the name. A macro has these too. */
const argumentReaders = new Map<number, ArgumentReader>();
let innermost: FunctionCall | undefined;

/** A function that is running. Each needs its `end` in a `finally`. */
export class FunctionCall {
  readonly outer = innermost;
  readonly scope: Scope;

  constructor(
    readonly cmake: Interpreter,
    name: string,
    readonly head: Call,
    readonly passed: Passed,
  ) {
    // Analysis shows every variable of a scope.
    if (cmake.analyst !== undefined) nameVariables(passed);
    this.scope = cmake.variables.enter('function', name);
    // oxlint-disable-next-line no-this-alias
    innermost = this;
  }

  bind(parameters: readonly number[]): void {
    const { cmake } = this;
    const { each } = this.passed;
    for (let index = 0; index < each.length && index < numbered.length; index++) {
      const id = numbered[index];
      if (id !== undefined) cmake.write(id, each[index], cmake.isPartial(each[index]));
    }
    for (let index = 0; index < parameters.length; index++) {
      cmake.write(parameters[index], each[index], cmake.isPartial(each[index]));
    }
    for (let index = 0; index < others.length; index++) {
      const value = others[index].read(this);
      cmake.write(others[index].id, value, cmake.isPartial(value));
    }
  }

  end(): void {
    innermost = this.outer;
    this.cmake.variables.leave();
  }
}

function nameVariables({ each }: Passed): void {
  if (others.length < ARGUMENT_READERS.size + FUNCTION_READERS.size) {
    for (const name of [...ARGUMENT_READERS.keys(), ...FUNCTION_READERS.keys()]) variableNames.idOf(name);
  }
  for (let index = 0; index < each.length; index++)
    if (numbered[index] === undefined) variableNames.idOf(`ARGV${index}`);
}

/** Binds all that the open calls have left unbound, for whoever lists the variables. */
export function bindCallVariables(): void {
  for (let call = innermost; call; call = call.outer) nameVariables(call.passed);
}

/** Whether a variable of this name may be set although nothing has used the name. */
export function isCallVariable(name: string): boolean {
  return ARGUMENT_READERS.has(name) || NUMBERED.test(name) || FUNCTION_READERS.has(name);
}

/** What `${name}` stands for in a macro, if it is ARGC, ARGV, ARGN or ARGV<n>. */
export function argumentVariable(id: number, passed: Passed): string | undefined {
  return argumentReaders.get(id)?.(passed);
}

/** ARGC, without making its name come up. */
export function argumentCount(cmake: Interpreter): string | undefined {
  const id = variableNames.find('ARGC');
  return id === undefined ? innermost?.passed.count : cmake.read(id);
}

/** The arguments of the current function, if it has `count`, and nothing can have changed any ARGV<n>. */
export function untouchedArguments(count: number): readonly string[] | undefined {
  return numbered.length === 0 && innermost?.passed.each.length === count ? innermost.passed.each : undefined;
}

/** ARGV<index>, placeholders included, without making its name come up. */
export function argumentAt(cmake: Interpreter, index: number): string | undefined {
  const id = index < numbered.length ? numbered[index] : undefined;
  if (id !== undefined) return cmake.analyst ? cmake.analyst.rawValue('variable', id) : cmake.read(id);
  let call = innermost;
  while (call && index >= call.passed.each.length) call = call.outer;
  return call?.passed.each[index];
}

function noteName(name: string, id: number): void {
  if (!isCallVariable(name)) return;
  const index = NUMBERED.test(name) ? Number(name.slice('ARGV'.length)) : undefined;
  const ofArguments = index === undefined ? ARGUMENT_READERS.get(name) : ({ each }: Passed) => each[index];
  const read: Reader = ofArguments ? ({ passed }) => ofArguments(passed) : FUNCTION_READERS.get(name)!;
  if (ofArguments) argumentReaders.set(id, ofArguments);
  if (index === undefined) others.push({ id, read });
  else numbered[index] = id;

  const open: FunctionCall[] = [];
  for (let call = innermost; call; call = call.outer) open.push(call);
  for (const call of open.toReversed()) {
    const value = read(call);
    if (value !== undefined) call.cmake.variables.write(id, value, false, call.scope);
  }
}

variableNames.listen(noteName);

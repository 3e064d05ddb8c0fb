/**
 * What a function or macro is called with, and the variables that tell a function so: ARGC, ARGV, ARGN, ARGV<n> and
 * CMAKE_CURRENT_FUNCTION*. A call does not bind those one by one. Its scope holds the call, and reading one of them
 * works its value out from that.
 */
import type { Call } from './call';
import { directoryOf } from './paths';
import { joinItems } from './recent-lists';

/** In analysis each of these may hold placeholders. */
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
    /** How many of them go to named parameters. */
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

export interface FunctionDefinition {
  readonly name: string;
  /** Its `function()` command. */
  readonly head: Call;
  /** Of the file that holds it, as the project wrote that. */
  readonly path: string;
  readonly parameters: readonly string[];
}

/** How the value of one of these variables follows from a call. A macro has those that follow from its arguments. */
export type CallPart =
  | { readonly ofArguments: (passed: Passed) => string | undefined; readonly ofDefinition?: undefined }
  | { readonly ofArguments?: undefined; readonly ofDefinition: (definition: FunctionDefinition) => string };

/** In the order in which CMake sets them. */
const NAMED_PARTS: ReadonlyMap<string, CallPart> = new Map<string, CallPart>([
  ['ARGC', { ofArguments: ({ count }) => count }],
  ['ARGV', { ofArguments: ({ all }) => all }],
  ['ARGN', { ofArguments: ({ rest }) => rest }],
  ['CMAKE_CURRENT_FUNCTION', { ofDefinition: ({ name }) => name }],
  ['CMAKE_CURRENT_FUNCTION_LIST_FILE', { ofDefinition: ({ path }) => path }],
  ['CMAKE_CURRENT_FUNCTION_LIST_DIR', { ofDefinition: ({ path }) => directoryOf(path) }],
  ['CMAKE_CURRENT_FUNCTION_LIST_LINE', { ofDefinition: ({ head }) => String(head.line) }],
]);
const NUMBERED = /^ARGV(?:0|[1-9]\d{0,8})$/;

/** Undefined for any other variable. */
export function callPartNamed(name: string): CallPart | undefined {
  if (!name.startsWith('ARG') && !name.startsWith('CMAKE_CURRENT_F')) return undefined;
  if (!NUMBERED.test(name)) return NAMED_PARTS.get(name);
  const index = Number(name.slice('ARGV'.length));
  return { ofArguments: ({ each }) => (index < each.length ? each[index] : undefined) };
}

/** The names of all the variables that a function gets for these arguments, apart from its parameters. */
export function callVariableNames({ each }: Passed): string[] {
  return [...each.map((_, index) => `ARGV${index}`), ...NAMED_PARTS.keys()];
}

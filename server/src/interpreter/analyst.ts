/**
 * What the interpreter and its commands ask of analysis about values that are not known. A run has no analyst, and then
 * none of this costs more than a test.
 */
import type { Namespace } from '../syntax/references';
import type { Variable } from './bindings';
import type { Call } from './call';
import type { Flow, Statement } from './frames';
import type { Passed } from './function-call';
import type { IfStatement } from './statements/if';
import type { ForeachStatement, WhileStatement } from './statements/loops';
import type { Undecided, UnknownShape } from './unknown';

export interface Analyst {
  /** Paths that leave by `flow` between these two are joined by the second. */
  openRegion(): number;
  closeRegion(region: number, flow: Flow): void;

  /** Each takes over a command that threw `Undecided`, or a block whose head did. */
  undecidedCommand(call: Call): void;
  undecidedIf(statement: IfStatement, clause: number): void;
  undecidedForeach(statement: ForeachStatement): void;
  undecidedHead(head: Call, cause: Undecided, body: readonly Statement[]): void;
  /** Runs a whole `while()` loop, since its condition may become undecided at any iteration, or never end it. */
  runWhile(statement: WhileStatement): void;

  /** The value of a text with placeholders on the current path. Throws `Undecided` if it has several. */
  known(raw: string): string | undefined;
  isDefined(raw: string): boolean;
  /** What a variable holds when its binding is partial or missing: placeholders and all. */
  rawValue(namespace: Namespace, variable: Variable): string | undefined;
  /** What `${NAME}` gives for that while arguments are expanded with their placeholders. */
  expansionOf(raw: string): string;
  /** The same for a reference whose name has placeholders. */
  expansionOfUnknownName(namespace: Namespace, name: string): string;
  /** Divides an unquoted argument that has placeholders. */
  splitArgument(raw: string, into: string[]): void;
  joinArguments(args: readonly string[]): string | undefined;
  appendArguments(list: string | undefined, args: readonly string[]): string | undefined;
  /** What a function or macro with `named` parameters gets for arguments with placeholders. */
  pass(args: readonly string[], named: number): Passed;
  /** The arguments of the current function, loose ones included, given its ARGC where that is a placeholder. */
  passedArguments(count: string): readonly string[] | undefined;
  /** Whether the argument may turn out to be no argument, or several. */
  isLoose(argument: string): boolean;
  /** A loose argument as it was before it was divided, with its known parts in the open. */
  undivided(argument: string): string;

  /** A placeholder for a value that the current command cannot know. `reason` completes "It is unknown because". */
  unknown(reason: string, shape?: UnknownShape): string;
  /** A placeholder for one of a few values. */
  oneOf(reason: string, values: ReadonlyArray<string | undefined>, shape?: UnknownShape): string;
  /** A placeholder for whatever a pure computation gives, for each possibility of what it reads. */
  lift(compute: () => string | undefined): string | undefined;
  /** Says that variables whose names match, with `*` for any text, may now hold anything. */
  mayHaveWritten(namespace: Namespace, pattern: string, value: string): void;
  /** Says that code ran that analysis could not read: it may have defined any variable, command or target. */
  ranUnknownCode(value: string): void;
  /** Whether such code ran, so that a missing command or target proves nothing. */
  readonly hasRunUnknownCode: boolean;
}

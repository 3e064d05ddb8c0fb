/**
 * The analyst: takes over where a command or a block meets a value that is not known. It is an abstract interpreter in
 * that it runs every branch that may be taken, and joins their results.
 */
import type { Analyst } from '../interpreter/analyst';
import type { Variable } from '../interpreter/bindings';
import type { Call } from '../interpreter/call';
import { Flow, runStatements, type Statement } from '../interpreter/frames';
import type { Passed } from '../interpreter/function-call';
import type { Interpreter } from '../interpreter/interpreter';
import { Recorded, RecordedList, RecordedMap } from '../interpreter/recorded';
import type { IfStatement } from '../interpreter/statements/if';
import type { ForeachStatement, WhileStatement } from '../interpreter/statements/loops';
import { Undecided, type UnknownShape } from '../interpreter/unknown';
import type { Namespace } from '../syntax/references';
import type { Limit } from './budget';
import { runUndecidedIf } from './undecided/branches';
import { passArguments, runUndecidedCommand } from './undecided/commands';
import type { Verdict } from './undecided/conditions';
import type { Context } from './undecided/context';
import { iterateAnyNumber, runUndecidedForeach, runWhile } from './undecided/loops';
import { forgetAfterUnknownCode, writeWildcard } from './undecided/outputs';
import { Paths } from './undecided/paths';
import { causeOf, Unknowns } from './unknowns';
import type { Cause } from './unknowns/decisions';
import type { Raw } from './unknowns/placeholders';
import { type HeadVisit, recorded, type RecordedVisit } from './visit';

export class AbstractInterpreter implements Analyst, Context {
  readonly unknowns: Unknowns;
  readonly paths: Paths;
  readonly undecidedVisits: Context['undecidedVisits'];
  readonly passed: Context['passed'];
  readonly limits: RecordedList<Limit>;
  /** The commands that ran code which could not be read, or would have but for an error. */
  readonly unknownCode: RecordedList<RecordedVisit | undefined>;
  /** The command that is being run once for each possibility of its inputs. */
  readonly splitting: Recorded<RecordedVisit | undefined>;
  private readonly mayHaveDefinedAnything: Recorded<boolean>;

  constructor(readonly cmake: Interpreter) {
    this.unknowns = new Unknowns(cmake);
    this.paths = new Paths(cmake, this.unknowns);
    this.undecidedVisits = new RecordedMap(cmake);
    this.passed = new RecordedMap(cmake);
    this.limits = new RecordedList(cmake);
    this.unknownCode = new RecordedList(cmake);
    this.splitting = new Recorded<RecordedVisit | undefined>(cmake, undefined);
    this.mayHaveDefinedAnything = new Recorded(cmake, false);
  }

  get visit(): RecordedVisit | undefined {
    return recorded(this.cmake.variables.visit);
  }

  get hasRunUnknownCode(): boolean {
    return this.mayHaveDefinedAnything.value;
  }

  /** Call it once the undo log is back at the start of the evaluation. */
  restart(): void {
    this.unknowns.assumptions.apply(undefined);
  }

  /** Says that code which is not known has run before the evaluation's first command. */
  assumeUnknownCode(): void {
    this.mayHaveDefinedAnything.set(true);
  }

  noteLimit(reason: string): void {
    this.limits.pushNew({ reason, visit: this.visit });
  }

  decided(verdict: Verdict): void {
    const outcome = typeof verdict === 'boolean' ? verdict : verdict.decision.cause;
    (this.visit as HeadVisit).noteOutcome(outcome, this.cmake.log.now);
  }

  openRegion(): number {
    return this.paths.parkedCount;
  }

  closeRegion(region: number, flow: Flow): void {
    this.paths.closeRegion(region, flow);
  }

  // Undecided commands and blocks.

  undecidedCommand(call: Call): void {
    const visit = this.visit!;
    visit.markIrregular();
    this.cmake.call = call;
    this.paths.rollBack(visit.start);
    this.splitting.during(visit, () => runUndecidedCommand(this, call));
    // An error on some of the paths that it was split into has only ruled those out.
    visit.failed &&= this.cmake.flow !== Flow.Next;
  }

  undecidedIf(statement: IfStatement, clause: number): void {
    this.visit!.markIrregular();
    runUndecidedIf(this, statement, clause);
  }

  undecidedForeach(statement: ForeachStatement): void {
    try {
      runUndecidedForeach(this, statement);
    } catch (error) {
      this.cmake.recover(error, statement.body.head);
    }
  }

  runWhile(statement: WhileStatement): void {
    runWhile(this, statement);
  }

  undecidedHead(head: Call, undecided: Undecided, body: readonly Statement[]): void {
    const cause = causeOf(undecided, this.visit);
    // A function or macro of unknown name is not called, but it may be any command.
    if (head.node.lowerName !== 'block') this.noteUnknownCode();
    else iterateAnyNumber(this, cause, () => runStatements(this.cmake, body));
  }

  // Values.

  known(raw: string): Raw {
    return this.unknowns.placeholders.resolve(raw);
  }

  isDefined(raw: string): boolean {
    return this.unknowns.placeholders.isDefined(raw);
  }

  rawValue(namespace: Namespace, variable: Variable): Raw {
    const { cmake, unknowns } = this;
    const { name } = variable;
    const { scope } = cmake.variables;
    const { now } = cmake.log;
    if (namespace === 'environment') {
      const binding = variable.environment?.value;
      const value = unknowns.wildcards.apply(namespace, name, binding, scope, now);
      return value ?? (binding ? undefined : cmake.environment.initial(variable));
    }
    const entry = variable.cached?.value;
    if (entry !== undefined) cmake.cache.markUsed(variable);
    if (namespace === 'cache') return unknowns.wildcards.apply(namespace, name, entry, scope, now);
    return unknowns.effectiveValue(name, cmake.variables.normal(variable), entry, scope, now);
  }

  expansionOf(raw: string): string {
    return this.unknowns.placeholders.asText(raw);
  }

  expansionOfUnknownName(namespace: Namespace, name: string): string {
    const { cmake } = this;
    const variableOf = (text: string): Variable =>
      namespace === 'environment' ? cmake.environment.variable(text) : cmake.variable(text);
    return this.unknowns.placeholders.asText(this.lift(() => this.rawValue(namespace, variableOf(cmake.known(name)))));
  }

  splitArgument(raw: string, into: string[]): void {
    this.unknowns.lists.split(raw, into);
  }

  joinArguments(args: readonly string[]): Raw {
    return this.unknowns.lists.join(args);
  }

  appendArguments(list: Raw, args: readonly string[]): Raw {
    return this.unknowns.lists.append(list, args);
  }

  pass(args: readonly string[], named: number): Passed {
    return passArguments(this, args, named);
  }

  passedArguments(count: string): readonly string[] | undefined {
    return this.passed.get(count);
  }

  isLoose(argument: string): boolean {
    return this.unknowns.lists.isLoose(argument);
  }

  undivided(argument: string): string {
    return this.unknowns.lists.undivided(argument);
  }

  unknown(reason: string, shape?: UnknownShape): string {
    return this.unknowns.opaque(this.because(reason, shape), shape);
  }

  oneOf(reason: string, values: readonly Raw[], shape?: UnknownShape): string {
    const decision = this.unknowns.assumptions.newDecision(values.length, this.because(reason, shape));
    return this.unknowns.placeholders.choice(decision, values) ?? '';
  }

  lift(compute: () => Raw): Raw {
    return this.unknowns.lift(compute, this.visit);
  }

  mayHaveWritten(namespace: Namespace, pattern: string, value: string): void {
    writeWildcard(this, { namespace, pattern, cause: this.causeIn(value) });
  }

  ranUnknownCode(value: string): void {
    if (forgetAfterUnknownCode(this, this.causeIn(value))) this.noteUnknownCode();
  }

  private noteUnknownCode(): void {
    this.mayHaveDefinedAnything.set(true);
    this.unknownCode.push(this.visit);
  }

  private because(reason: string, shape?: UnknownShape): Cause {
    return causeOf(new Undecided(reason, shape), this.visit);
  }

  private causeIn(value: string): Cause {
    return (
      this.unknowns.placeholders.all(value)[0]?.cause ?? this.because('it may have been set under a computed name')
    );
  }
}

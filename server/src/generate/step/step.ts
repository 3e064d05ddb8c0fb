/** What the checks of one generate step share: where problems go, and how properties are evaluated. */
import type { BacktraceEntry } from '../../interpreter/frames';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import type { Problem, ProblemKind } from '../../interpreter/messages';
import { Undecided } from '../../interpreter/unknown';
import { GenerateInputs, type Given, type InputKind } from '../../project/generate-inputs';
import type { Target } from '../../project/model';
import type { DirectoryModel } from '../../project/model/directory-model';
import type { Origin } from '../../project/model/origin';
import type { Properties } from '../../project/model/properties';
import type { Build } from '../build';
import { piecesOf } from '../entries';
import type { ExpressionContext, TargetQueries } from '../expressions/context';
import { evaluateKnown } from '../expressions/evaluate';
import { listFileOf } from '../expressions/lookup';
import { hasExpression } from '../expressions/parser';
import type { Generation } from '../generation';
import { targetQueries } from '../target-queries';

export interface GenerateProblem {
  /** As CMake prints it. It often names no command, or another one than the cause. */
  readonly problem: Problem;
  /** The command that causes it. */
  readonly cause: Origin | undefined;
  /** The lint rule that looks for the same mistake, if there is one. */
  readonly rule?: string;
}

/** Where CMake says that a problem is: at a command, in a directory, or nowhere and without wrapping its text. */
export type Place = Origin | DirectoryModel | 'bare' | undefined;

/** A list item that is there on every path. */
export interface Value {
  readonly text: string;
  readonly origin: Origin | undefined;
}

export interface Values {
  readonly values: readonly Value[];
  /** False if analysis does not know every item. */
  readonly isComplete: boolean;
}

export type Scope = Pick<ExpressionContext, 'directory'> & Partial<Omit<ExpressionContext, 'directory'>>;

const NO_VALUES: Values = { values: [], isComplete: true };

function backtraceAt(place: Place): readonly BacktraceEntry[] {
  if (place === undefined || place === 'bare') return [];
  return 'backtrace' in place ? place.backtrace : listFileOf(place);
}

export class Step {
  readonly cmake: Interpreter;
  /** A run also writes files, and repeats a message as often as CMake does. */
  readonly isRun: boolean;
  /** One for each configuration. */
  readonly builds: readonly Build[];
  /** The targets that are built, on every path, in CMake's order: by directory, and then as they were made. */
  readonly targets: readonly Target[];
  readonly directories: readonly DirectoryModel[];
  private readonly queries: TargetQueries;
  private readonly inputs = new Map<InputKind, readonly unknown[]>();
  private readonly done = new Map<object, Set<string>>();

  /** Throws `Undecided` if the configurations are not known. */
  constructor(
    readonly generation: Generation,
    private readonly output: (problem: GenerateProblem) => void,
  ) {
    const cmake = (this.cmake = generation.cmake);
    this.isRun = cmake.analyst === undefined;
    this.builds = generation.configurations().map((config) => ({ generation, config }));
    const below = (model: DirectoryModel): DirectoryModel[] => [
      model,
      ...model.directory.children.all().flatMap((child) => below(generation.project.modelOf(child))),
    ];
    this.directories = below(generation.top);
    this.targets = this.directories
      .flatMap(({ possibleTargets }) => possibleTargets.all())
      .filter((target) => this.attempt(() => generation.findName(target.name, target.owner) === target));
    this.queries = {
      ...targetQueries(generation),
      findName: (name, from) => generation.findName(name, from) ?? this.missing(),
    };
  }

  /** Runs a check as far as its values are known. Undefined if it could not finish. */
  attempt<Result>(check: () => Result): Result | undefined {
    this.generation.checkpoint();
    try {
      return check();
    } catch (error) {
      if (error instanceof Undecided) return undefined;
      throw error;
    }
  }

  /** Call it before concluding anything from what the project lacks. It throws `Undecided` if that proves nothing. */
  missing(): undefined {
    if (this.cmake.analyst?.hasRunUnknownCode) throw new Undecided('code ran that could not be read');
    return undefined;
  }

  /** True only the first time that it is asked for the subject and the key. */
  isFirst(subject: object, key: string): boolean {
    const keys = this.done.get(subject) ?? new Set();
    this.done.set(subject, keys);
    return !keys.has(key) && keys.add(key).has(key);
  }

  /** Of any path, in order. */
  given<Kind extends InputKind>(kind: Kind): ReadonlyArray<Given<Kind>> {
    if (!this.inputs.has(kind)) this.inputs.set(kind, this.cmake.state(GenerateInputs).all(kind));
    return this.inputs.get(kind) as ReadonlyArray<Given<Kind>>;
  }

  directoryOf({ directory }: Origin): DirectoryModel {
    return this.generation.project.modelOf(directory);
  }

  report(kind: ProblemKind, text: string, place: Place, cause: Origin | undefined, rule?: string): void {
    const problem: Problem = {
      type: 'problem',
      kind,
      text,
      backtrace: backtraceAt(place),
      ...(place === 'bare' && { bare: true }),
    };
    this.output({ problem, cause, rule });
  }

  error(text: string, place: Place, cause: Origin | undefined, rule?: string): void {
    this.report('error', text, place, cause, rule);
  }

  /** `cause` wrote the text that is evaluated in this context. */
  context({ config }: Build, scope: Scope, place: Place, cause: Origin | undefined): ExpressionContext {
    const report = (problem: Problem): void => {
      const rule = /\n(?:No target|Objects of target .* no such target|Target .* not found)/.test(problem.text)
        ? 'unknown-target'
        : undefined;
      this.output({
        problem: problem.backtrace.length > 0 ? problem : { ...problem, backtrace: backtraceAt(place) },
        cause,
        rule,
      });
    };
    return { cmake: this.cmake, targets: this.queries, configuration: config, report, ...scope };
  }

  /** Reports the errors of a text's expressions. Undefined if its value is not known. */
  evaluate(build: Build, text: string, scope: Scope, place: Place, cause: Origin | undefined): string | undefined {
    if (!hasExpression(text) && !this.cmake.isPartial(text)) return text;
    return this.attempt(() => evaluateKnown(text, this.context(build, scope, place, cause)));
  }

  /** Evaluates a list property. CMake reports errors at the command that wrote each entry, unless `placeOf` differs. */
  values(
    build: Build,
    owner: Properties,
    property: string,
    scope: Scope,
    placeOf = (origin: Origin | undefined): Place => origin,
  ): Values {
    const stored = owner.table.peek(property);
    if (owner.held(property) !== stored) return { values: [], isComplete: false };
    if (stored === undefined) return NO_VALUES;
    const entries = this.cmake.isPartial(stored)
      ? piecesOf(this.generation, owner, property)
      : this.generation.remember(owner, `entries of ${property}`, () => owner.entries(property));
    const values: Value[] = [];
    let isComplete = true;
    for (const { text, origin, conditions } of entries) {
      const list = conditions?.length ? undefined : this.evaluate(build, text, scope, placeOf(origin), origin);
      if (list === undefined) isComplete = false;
      else for (const item of expandList(list)) values.push({ text: item, origin });
    }
    return { values, isComplete };
  }

  /** Only reports the errors of a property's expressions. */
  check(
    build: Build,
    owner: Properties,
    property: string,
    scope: Scope,
    placeOf?: (origin: Origin | undefined) => Place,
  ): void {
    const stored = owner.table.peek(property) ?? '';
    if (hasExpression(stored) || this.cmake.isPartial(stored)) this.values(build, owner, property, scope, placeOf);
  }
}

/** For one of the target's own properties. */
export function ownScope(target: Target, name: string, language?: string): Scope {
  return { directory: target.owner, head: target, current: target, language, property: { target, name } };
}

/** For what `linked` requires of `head`. `name` is the property without INTERFACE_. */
export function inheritedScope(head: Target, linked: Target, name: string, language?: string): Scope {
  const property = { target: linked, name: `INTERFACE_${name}`, parent: { target: head, name } };
  return { directory: head.owner, head, current: linked, language, property };
}

export function isCompiled({ type }: Target): boolean {
  return type !== 'UTILITY' && type !== 'INTERFACE_LIBRARY';
}

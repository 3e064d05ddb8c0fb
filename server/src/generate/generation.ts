/**
 * What CMake's generate step works from: a project whose list files have all run. Everything in this layer is computed
 * on demand and remembered here, so a `Generation` belongs to one finished evaluation.
 */
import type { Binding } from '../interpreter/bindings';
import type { Directory } from '../interpreter/directory';
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { isOn } from '../interpreter/values';
import { generatorOf } from '../project/generator';
import { Alias, Project, Target } from '../project/model';
import type { DirectoryModel } from '../project/model/directory-model';
import type { Properties } from '../project/model/properties';
import type { Raw } from '../project/model/unknowns';

/** What a computation gives on the paths that analysis left undecided. */
export interface Outcomes<Value> {
  /** One for each path on which it came to an end. */
  readonly values: readonly Value[];
  /** Why there is not just one path. */
  readonly undecided?: string;
  /** Why it could not finish on some path. */
  readonly unknown?: string;
}

/** What this layer needs of analysis. A run has no such thing, since it knows every value. */
export interface Explorer {
  /** Runs a computation without effects once for each way that the decisions which it meets can go. */
  explore<Value>(compute: () => Value): Outcomes<Value>;
  /** Runs a computation with what this explorer takes for granted, and lets `Undecided` through. */
  assuming<Value>(compute: () => Value): Value;
  /** While options of decisions are being tried, an object that is new for each combination of them. */
  readonly trial: object | undefined;
  /** An explorer that also assumes whatever was assumed at that time. It is the same object for the same assumptions. */
  onPathAt(time: number): Explorer;
  /** A variable with these bindings, allowing for writes to names that were not known. */
  variable(name: string, normal: Binding | undefined, cached: Binding | undefined, directory: Directory): Raw;
}

type Results = Map<object, Map<string, unknown>>;

const IN_PROGRESS = Symbol('in progress');

export class Generation {
  readonly project: Project;
  private readonly results: Results = new Map();
  /** What holds only under the assumptions of one trial. */
  private readonly trialResults = new WeakMap<object, Results>();
  private readonly onPaths = new Map<Explorer, Generation>();

  constructor(
    readonly cmake: Interpreter,
    private readonly explorer?: Explorer,
    /** Long work calls it regularly. It may throw to end that work, and only finished results are remembered then. */
    readonly checkpoint: () => void = () => undefined,
  ) {
    this.project = cmake.state(Project);
  }

  // Values that may not be known. Each method that returns a plain value throws `Undecided` then.

  /** Catches `Undecided`. Make every call into this layer that can throw it inside this method. */
  outcomes<Value>(compute: () => Value): Outcomes<Value> {
    return this.explorer ? this.explorer.explore(compute) : { values: [compute()] };
  }

  /** The other way into this layer, for a caller that deals with `Undecided` itself. */
  assuming<Value>(compute: () => Value): Value {
    return this.explorer ? this.explorer.assuming(compute) : compute();
  }

  /** The same project on the path that made the target, which matters for a target of an undecided branch. */
  onPathOf(target: Target): Generation {
    const explorer = this.explorer?.onPathAt(target.createdAt);
    if (!explorer || explorer === this.explorer) return this;
    if (!this.onPaths.has(explorer)) this.onPaths.set(explorer, new Generation(this.cmake, explorer, this.checkpoint));
    return this.onPaths.get(explorer)!;
  }

  /** Computes a result once. A computation that needs its own result gets `inCycle`, if that is given. */
  remember<Value>(owner: object, key: string, compute: () => Value, inCycle?: Value): Value {
    const trial = this.explorer?.trial;
    if (trial && !this.trialResults.has(trial)) this.trialResults.set(trial, new Map());
    const results = trial ? this.trialResults.get(trial)! : this.results;
    let known = results.get(owner);
    if (!known) results.set(owner, (known = new Map()));
    if (known.has(key) && known.get(key) !== IN_PROGRESS) return known.get(key) as Value;
    if (inCycle !== undefined && (known.has(key) || this.results.get(owner)?.get(key) === IN_PROGRESS)) return inCycle;
    this.checkpoint();
    known.set(key, IN_PROGRESS);
    try {
      known.set(key, compute());
    } catch (error) {
      known.delete(key);
      throw error;
    }
    return known.get(key) as Value;
  }

  /** A variable as it was at the end of a directory, else the cache entry. */
  variable(model: DirectoryModel, name: string): string | undefined {
    return this.cmake.known(this.rawVariable(model, name));
  }

  rawVariable({ directory }: DirectoryModel, name: string): Raw {
    const variable = this.cmake.variables.find(name);
    const [normal, cached] = variable ? [directory.bindingOf(variable), variable.cached?.value] : [];
    if (this.explorer) return this.explorer.variable(name, normal, cached, directory);
    if (normal?.value !== undefined) return normal.value;
    if (cached) this.cmake.cache.markUsed(variable!);
    return cached?.value;
  }

  /** A property as it was stored: not computed, not inherited, and with its generator expressions. */
  property(owner: Properties, name: string): string | undefined {
    return this.cmake.known(owner.held(name));
  }

  isOn(owner: Properties, name: string): boolean {
    return isOn(this.property(owner, name));
  }

  get isMultiConfig(): boolean {
    return generatorOf(this.cmake).configurations !== undefined;
  }

  /** The configurations that CMake generates. A single-config generator has one, which may be empty. */
  configurations(): string[] {
    const { top } = this;
    if (!this.isMultiConfig) return [this.variable(top, 'CMAKE_BUILD_TYPE') ?? ''];
    const listed = expandList(this.variable(top, 'CMAKE_CONFIGURATION_TYPES') ?? '');
    return listed.length > 0 ? listed : [''];
  }

  // Targets.

  get top(): DirectoryModel {
    return this.project.modelOf(this.cmake.topDirectory);
  }

  /** Those of any path, imported ones included, in the order in which they were made. */
  targets(): Target[] {
    return this.project.everyTarget.all().filter((each) => each instanceof Target);
  }

  /** What a name means in a directory. */
  findName(name: string, from: DirectoryModel): Target | Alias | undefined {
    for (let model: DirectoryModel | undefined = from, child; model; child = model, model = model.parent) {
      const local = model.localTargets.get(name);
      // A subdirectory sees the imported targets that its parent had when it was added.
      if (local && (!child || child.inherits(local))) return local;
    }
    const global = this.project.globalTargets.get(name);
    if (!global) this.cmake.known(this.project.uncertainNames.target.reasonFor(name));
    return global;
  }

  /** Follows an alias. */
  findTarget(name: string, from: DirectoryModel): Target | undefined {
    const found = this.findName(name, from);
    return found instanceof Alias ? found.target : found;
  }

  /** The TYPE property, which may depend on an undecided BUILD_SHARED_LIBS. */
  typeOf(target: Target): Target['type'] {
    const held = target.table.peek('TYPE');
    return this.cmake.isPartial(held) ? (this.cmake.known(held) as Target['type']) : target.type;
  }
}

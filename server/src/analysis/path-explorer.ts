/** Lets the generate layer try the undecided paths of a finished evaluation. */
import type { Explorer, Outcomes } from '../generate/generation';
import type { Binding } from '../interpreter/bindings';
import type { Directory } from '../interpreter/directory';
import type { Unknowns } from './unknowns';
import { commonGuard, type Guard } from './unknowns/decisions';
import { leavesOf } from './unknowns/explore';
import type { Raw } from './unknowns/placeholders';

export class PathExplorer implements Explorer {
  private readonly others = new Map<Guard | undefined, PathExplorer>();

  constructor(
    private readonly unknowns: Unknowns,
    /** What it takes for granted. By default, what the evaluation assumed at its end. */
    private readonly guard = unknowns.assumptions.current,
  ) {}

  get trial(): object | undefined {
    return this.unknowns.trial;
  }

  assuming<Value>(compute: () => Value): Value {
    return this.unknowns.assumptions.during(this.guard, compute);
  }

  explore<Value>(compute: () => Value): Outcomes<Value> {
    const whole = this.assuming(() => this.unknowns.explore(compute));
    if (whole.kind === 'value') return { values: [whole.value] };
    const outcomes = leavesOf(whole).map(({ outcome }) => outcome);
    return {
      values: outcomes.flatMap((outcome) => (outcome.kind === 'value' ? [outcome.value] : [])),
      undecided: whole.kind === 'split' ? whole.decision.cause.reason : undefined,
      unknown: outcomes.find((outcome) => outcome.kind === 'blocked')?.by.reason,
    };
  }

  onPathAt(time: number): Explorer {
    const guard = this.unknowns.assumptions.currentAt(time);
    if (commonGuard(guard, this.guard) === guard) return this;
    if (!this.others.has(guard)) this.others.set(guard, new PathExplorer(this.unknowns, guard));
    return this.others.get(guard)!;
  }

  variable(name: string, normal: Binding | undefined, cached: Binding | undefined, { scope }: Directory): Raw {
    return this.unknowns.effectiveValue(name, normal, cached, scope, Infinity);
  }
}

/** Evaluates a property of a target together with the usage requirements of all that it links. */
import type { Target } from '../../project/model';
import type { Origin } from '../../project/model/origin';
import { type Build, hasNewPolicy, remember, type Usage } from '../build';
import { isCertain } from '../items';
import { linkClosure } from '../link-graph';
import { inheritedScope, ownScope, type Step } from './step';

/** A target that is certainly reached from one of a target's own links. */
export interface Reached {
  readonly target: Target;
  /** The target that is linked directly, and the command that links it. CMake blames these. */
  readonly direct: Target;
  readonly linkedAt: Origin | undefined;
}

export function reachedFrom(build: Build, head: Target, usage: Usage): readonly Reached[] {
  return remember(build, head, `certainly reached ${usage}`, () => {
    let direct: Target;
    return linkClosure(build, head, usage)
      .filter(isCertain)
      .map(({ value: target, steps }) => {
        if (steps.length === 1) direct = target;
        return { target, direct: direct ?? target, linkedAt: steps.at(-1)?.origin };
      });
  });
}

/** Whether a text may have another value for each target that uses it. */
export function dependsOnHead(text: string): boolean {
  return /\$<(?:TARGET_PROPERTY|TARGET_POLICY|COMPILE_FEATURES|(?:TARGET_)?GENEX_EVAL)/.test(text);
}

/** Analysis tells each problem once, so it evaluates a usage requirement only for its first user in each language. */
export function isWorthEvaluating(step: Step, build: Build, linked: Target, property: string, language = ''): boolean {
  const text = linked.table.peek(property);
  if (text === undefined) return false;
  return step.isRun || dependsOnHead(text) || step.isFirst(linked, `${property} ${build.config} ${language}`);
}

/** Reports the errors of the expressions. */
export function checkRequirements(step: Step, build: Build, head: Target, name: string, language?: string): void {
  step.check(build, head, name, ownScope(head, name, language));
  const usage = name.startsWith('LINK_') && hasNewPolicy(head, 99) ? 'link' : 'compile';
  for (const { target, linkedAt } of reachedFrom(build, head, usage)) {
    if (!isWorthEvaluating(step, build, target, `INTERFACE_${name}`, language)) continue;
    step.check(build, target, `INTERFACE_${name}`, inheritedScope(head, target, name, language), () => linkedAt);
  }
}

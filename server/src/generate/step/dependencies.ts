/** Checks the order in which targets must be built: each dependency exists, and only static libraries form cycles. */
import type { Target } from '../../project/model';
import type { Origin } from '../../project/model/origin';
import { hasNewPolicy } from '../build';
import { reachedFrom } from './requirements';
import { isCompiled, type Step } from './step';

interface Edge {
  readonly to: Target;
  /** Made by `add_dependencies()`, and not by linking. */
  readonly isStrong: boolean;
  readonly origin: Origin | undefined;
}

type Graph = ReadonlyMap<Target, readonly Edge[]>;

function graphOf(step: Step): Graph {
  const graph = new Map<Target, Edge[]>(
    step.targets.filter(({ type }) => type !== 'INTERFACE_LIBRARY').map((target) => [target, []]),
  );
  for (const [target, edges] of graph) {
    step.generation.checkpoint();
    const usage = target.type === 'OBJECT_LIBRARY' ? 'compile' : 'link';
    for (const { target: to, linkedAt } of isCompiled(target)
      ? step.builds.flatMap((build) => reachedFrom(build, target, usage))
      : []) {
      // Nothing of an object library is needed first unless its objects are linked.
      if (to !== target && graph.has(to) && to.type !== 'OBJECT_LIBRARY')
        edges.push({ to, isStrong: false, origin: linkedAt });
    }
  }
  for (const { target, names, origin, isCertain } of step.given('dependencies')) {
    for (const name of isCertain && graph.has(target) ? names : []) {
      const to = step.attempt(() => step.generation.findTarget(step.cmake.known(name), target.owner));
      if (to && graph.has(to) && to !== target) graph.get(target)!.push({ to, isStrong: true, origin });
      // In analysis the lint rule `unknown-target` tells this.
      if (!to && step.isRun && hasNewPolicy(target, 46)) {
        step.error(`The dependency target "${name}" of target "${target.name}" does not exist.`, origin, origin);
      }
    }
  }
  return graph;
}

/** The strongly connected components that have several targets, by Tarjan's algorithm. */
function cyclesIn(graph: Graph, follows: (edge: Edge) => boolean): Array<Set<Target>> {
  const cycles: Array<Set<Target>> = [];
  const lowest = new Map<Target, number>();
  const open: Target[] = [];
  const visit = (target: Target): number => {
    if (lowest.has(target)) return lowest.get(target)!;
    const position = open.push(target) - 1;
    lowest.set(target, position);
    for (const edge of graph.get(target)!)
      if (follows(edge)) lowest.set(target, Math.min(visit(edge.to), lowest.get(target)!));
    if (lowest.get(target) === position) {
      const members = open.splice(position);
      for (const member of members) lowest.set(member, Infinity);
      if (members.length > 1) cycles.push(new Set(members));
    }
    return lowest.get(target)!;
  };
  for (const target of graph.keys()) visit(target);
  return cycles;
}

function reportCycle(step: Step, graph: Graph, members: ReadonlySet<Target>, conclusion: string): void {
  const targets = [...graph.keys()].filter((target) => members.has(target));
  const edgesOf = (target: Target): Edge[] => graph.get(target)!.filter(({ to }) => members.has(to));
  const lines = targets.flatMap((target) => [
    `  "${target.name}" of type ${target.type}`,
    ...new Set(
      edgesOf(target).map(({ to, isStrong }) => `    depends on "${to.name}" (${isStrong ? 'strong' : 'weak'})`),
    ),
  ]);
  const heading = 'The inter-target dependency graph contains the following strongly connected component (cycle):';
  step.error([heading, ...lines, conclusion].join('\n'), 'bare', edgesOf(targets.at(-1)!)[0].origin);
}

/** Returns whether CMake goes on. */
export function checkDependencies(step: Step): boolean {
  const graph = graphOf(step);
  const isNotStatic = (target: Target): boolean =>
    step.attempt(() => step.generation.typeOf(target) !== 'STATIC_LIBRARY') === true;
  const mixed = cyclesIn(graph, () => true).find((members) => [...members].some(isNotStatic));
  const [strong] = mixed ? [] : cyclesIn(graph, ({ isStrong }) => isStrong);
  if (mixed) {
    reportCycle(
      step,
      graph,
      mixed,
      'At least one of these targets is not a STATIC_LIBRARY.  Cyclic dependencies are allowed only among static libraries.',
    );
  } else if (strong) {
    const conclusion =
      'The component contains at least one cycle consisting of strong dependencies (created by add_dependencies) that cannot be broken.';
    reportCycle(step, graph, strong, conclusion);
  }
  return !mixed && !strong;
}

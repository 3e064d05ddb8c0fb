/**
 * Orders the libraries of a link line. The direct ones stay as they were given. Then each library's dependencies follow
 * it, so that a linker which reads every archive once finds all symbols. Libraries that need each other are repeated.
 */

export interface LinkNode {
  /** The nodes that must come after it, by index. */
  readonly dependencies: ReadonlySet<number>;
  /** How often a cycle that it is part of is repeated. */
  readonly multiplicity: number;
}

/** The strongly connected components, by Tarjan's algorithm. Each comes after those that it depends on. */
function componentsOf(edges: ReadonlyArray<readonly number[]>): number[][] {
  const components: number[][] = [];
  const stack: number[] = [];
  /** The position on the stack of each node that was seen, or Infinity once it is in a component. */
  const positions = new Map<number, number>();
  const visit = (node: number): number => {
    const seen = positions.get(node);
    if (seen !== undefined) return seen;
    const position = stack.push(node) - 1;
    positions.set(node, position);
    const lowest = Math.min(position, ...edges[node].map(visit));
    if (lowest < position) return lowest;
    const members = stack.splice(position).sort((a, b) => a - b);
    for (const member of members) positions.set(member, Infinity);
    components.push(members);
    return Infinity;
  };
  edges.forEach((_, node) => visit(node));
  return components;
}

/** The rank of each component in a topological order that keeps the given order where it can. */
function ranksOf(successors: ReadonlyArray<readonly number[]>): number[] {
  const ranks: number[] = [];
  let next = successors.length;
  const visit = (component: number): void => {
    if (ranks[component] !== undefined) return;
    ranks[component] = -1;
    for (const successor of successors[component].toReversed()) visit(successor);
    ranks[component] = --next;
  };
  for (let component = successors.length - 1; component >= 0; component--) visit(component);
  return ranks;
}

/** The nodes' indexes in the order of the link line. With `reordersFreely`, even the direct ones may move. */
export function orderLinks(nodes: readonly LinkNode[], direct: readonly number[], reordersFreely: boolean): number[] {
  const edges = nodes.map(({ dependencies }) => [...dependencies].sort((a, b) => a - b));
  const components = componentsOf(edges);
  const componentOf: number[] = [];
  components.forEach((members, component) => members.forEach((member) => (componentOf[member] = component)));
  const successors = components.map((members, component) =>
    members.flatMap((member) => edges[member].map((node) => componentOf[node])).filter((other) => other !== component),
  );
  const ranks = ranksOf(successors);

  const line: number[] = [];
  /** The components that still have to appear: how many more times, and which members this time. */
  const pending = new Map<number, { rounds: number; members: Set<number> }>();
  const schedule = (component: number): void => {
    const members = components[component];
    const rounds = members.length === 1 ? 1 : Math.max(2, ...members.map((member) => nodes[member].multiplicity));
    pending.set(component, { rounds, members: new Set(members) });
  };
  const emit = (node: number): void => {
    line.push(node);
    const component = componentOf[node];
    if (!pending.has(component)) schedule(component);
    const state = pending.get(component)!;
    state.members.delete(node);
    if (state.members.size > 0) return;
    if (--state.rounds > 0) return void (state.members = new Set(components[component]));
    pending.delete(component);
    successors[component].forEach(schedule);
  };
  for (const node of direct) {
    if (reordersFreely) schedule(componentOf[node]);
    else emit(node);
  }
  while (pending.size > 0) {
    const first = [...pending.keys()].reduce((a, b) => (ranks[a] < ranks[b] ? a : b));
    const [member] = pending.get(first)!.members;
    emit(member);
  }
  return line;
}

/** Chooses the part of the link graph that is drawn. */
import type { LinkGraph } from '../../server/src/protocol';

export type Edge = LinkGraph['edges'][number];

export interface Filter {
  /** The index of the node whose surroundings are shown. Undefined for the whole graph. */
  readonly focus: number | undefined;
  readonly direction: 'both' | 'links' | 'users';
  /** How many links away from the focus a node may be. */
  readonly depth: number;
  /** Whether to show imported targets and plain libraries. */
  readonly external: boolean;
  /** Whether to draw a link between two nodes that a longer path also joins. */
  readonly shortcuts: boolean;
}

export interface Selection {
  /** Indexes into the graph's nodes. */
  readonly nodes: readonly number[];
  readonly edges: readonly Edge[];
  readonly hiddenEdges: number;
}

function neighbours(edges: readonly Edge[], from: 'from' | 'to'): Map<number, Set<Edge>> {
  const byNode = new Map<number, Set<Edge>>();
  for (const edge of edges) byNode.set(edge[from], (byNode.get(edge[from]) ?? new Set<Edge>()).add(edge));
  return byNode;
}

function reachable(start: number, edgesOf: Map<number, Set<Edge>>, to: 'from' | 'to', depth = Infinity): Set<number> {
  const distances = new Map([[start, 0]]);
  for (const [node, distance] of distances) {
    if (distance === depth) continue;
    for (const edge of edgesOf.get(node) ?? []) if (!distances.has(edge[to])) distances.set(edge[to], distance + 1);
  }
  return new Set(distances.keys());
}

/** The transitive reduction, except that the focus keeps its own links. Removing one edge at a time is safe in cycles. */
function withoutShortcuts(edges: readonly Edge[], focus: number | undefined): Edge[] {
  const outgoing = neighbours(edges, 'from');
  return edges.filter((edge) => {
    if (edge.from === focus || edge.from === edge.to) return true;
    outgoing.get(edge.from)!.delete(edge);
    if (reachable(edge.from, outgoing, 'to').has(edge.to)) return false;
    outgoing.get(edge.from)!.add(edge);
    return true;
  });
}

export function select(graph: LinkGraph, { focus, direction, depth, external, shortcuts }: Filter): Selection {
  const isWanted = (index: number): boolean =>
    external || index === focus || !['imported', 'plain'].includes(graph.nodes[index].kind);
  const usable = graph.edges.filter(({ from, to }) => isWanted(from) && isWanted(to));
  const nodes = new Set(
    focus === undefined
      ? [...graph.nodes.keys()].filter(isWanted)
      : [
          ...(direction === 'users' ? [] : reachable(focus, neighbours(usable, 'from'), 'to', depth)),
          ...(direction === 'links' ? [] : reachable(focus, neighbours(usable, 'to'), 'from', depth)),
        ],
  );
  const all = usable.filter(({ from, to }) => nodes.has(from) && nodes.has(to));
  const edges = shortcuts ? all : withoutShortcuts(all, focus);
  return { nodes: [...nodes], edges, hiddenEdges: all.length - edges.length };
}

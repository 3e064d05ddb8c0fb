/** Places the nodes and edges of a selection, with dagre. */
import { graphlib, layout } from '@dagrejs/dagre';
import type { Edge, Selection } from './selection';

export const NODE_HEIGHT = 26;
/** Above this many nodes and edges together, dagre's best ranking takes too long. */
const LARGE = 600;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Layout {
  readonly width: number;
  readonly height: number;
  /** `x` and `y` are the centre. */
  readonly boxes: ReadonlyArray<Point & { readonly node: number; readonly width: number }>;
  readonly lines: ReadonlyArray<{ readonly edge: Edge; readonly points: readonly Point[] }>;
}

export function layOut({ nodes, edges }: Selection, widthOf: (node: number) => number): Layout {
  const isLarge = nodes.length + edges.length > LARGE;
  const graph = new graphlib.Graph();
  const ranker = isLarge ? 'tight-tree' : 'network-simplex';
  graph.setGraph({ rankdir: 'LR', nodesep: 10, edgesep: 6, ranksep: 60, marginx: 16, marginy: 16, ranker });
  for (const node of nodes) graph.setNode(String(node), { width: widthOf(node), height: NODE_HEIGHT });
  for (const { from, to } of edges) graph.setEdge(String(from), String(to), {});
  layout(graph);
  const { width, height } = graph.graph();
  return {
    width: nodes.length > 0 ? width : 0,
    height: nodes.length > 0 ? height : 0,
    boxes: nodes.map((node) => ({ ...graph.node(String(node)), node })),
    lines: edges.map((edge) => ({ edge, points: graph.edge(String(edge.from), String(edge.to)).points })),
  };
}

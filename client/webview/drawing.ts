/** Draws a layout as SVG. Names are only ever written as text nodes. */
import type { LinkGraph } from '../../server/src/protocol';
import { type Layout, NODE_HEIGHT, type Point } from './layout';

const LONGEST_LABEL = 60;
const PADDING = 10;

function element(
  name: string,
  attributes: Record<string, string | number>,
  ...children: Array<Node | string>
): Element {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [attribute, value] of Object.entries(attributes)) made.setAttribute(attribute, String(value));
  made.append(...children);
  return made;
}

/** The end of a long path tells more than its start. */
function labelOf(name: string): string {
  return name.length > LONGEST_LABEL ? `…${name.slice(-LONGEST_LABEL)}` : name;
}

/** Gives the width of the box for a name, in the page's font. */
export function boxMeasurer(): (name: string) => number {
  const canvas = document.createElement('canvas').getContext('2d')!;
  const { fontSize, fontFamily } = getComputedStyle(document.body);
  canvas.font = `${fontSize} ${fontFamily}`;
  return (name) => Math.ceil(canvas.measureText(labelOf(name)).width) + 2 * PADDING;
}

/** A curve that bends towards each inner point. */
function pathThrough([first, ...rest]: readonly Point[]): string {
  const curves = rest.slice(0, -1).map(({ x, y }, index) => {
    const next = rest[index + 1];
    const end = index === rest.length - 2 ? next : { x: (x + next.x) / 2, y: (y + next.y) / 2 };
    return `Q${x},${y} ${end.x},${end.y}`;
  });
  return `M${first.x},${first.y} ${curves.join(' ') || `L${rest[0].x},${rest[0].y}`}`;
}

export function draw({ nodes }: LinkGraph, { boxes, lines }: Layout, focus: number | undefined): Element[] {
  const edges = lines.map(({ edge: { from, to, visibility, conditional }, points }) => {
    const tooltip = `${nodes[from].name} ${conditional ? 'may link' : 'links'} ${nodes[to].name} (${visibility})`;
    const classes = `edge ${visibility.toLowerCase()}${conditional ? ' conditional' : ''}`;
    const attributes = { class: classes, d: pathThrough(points), 'data-from': from, 'data-to': to };
    return element('path', attributes, element('title', {}, tooltip));
  });
  const shapes = boxes.map(({ node, x, y, width }) => {
    const { name, kind, description } = nodes[node];
    const classes = `node ${kind}${node === focus ? ' focus' : ''}`;
    const corner = kind === 'executable' ? NODE_HEIGHT / 2 : 3;
    return element(
      'g',
      { class: classes, transform: `translate(${x},${y})`, 'data-node': node, tabindex: 0, role: 'link' },
      element('title', {}, `${name}\n${description}`),
      element('rect', { x: -width / 2, y: -NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: corner }),
      element('text', {}, labelOf(name)),
    );
  });
  return [...edges, ...shapes];
}

/** The page of the link graph: its controls, and what a click does. media/link-graph.html has the markup. */
import type { LinkGraph } from '../../server/src/protocol';
import type { FromPage, ToPage } from '../src/views/graph-messages';
import { boxMeasurer, draw } from './drawing';
import { layOut } from './layout';
import { type Filter, select } from './selection';
import { Viewport } from './viewport';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

/** With more links than this, those that a longer path repeats are hidden until the user asks for them. */
const MANY_LINKS = 60;

const editor = acquireVsCodeApi();
const byId = <Found extends Element = HTMLInputElement>(id: string): Found => document.querySelector<Found>(`#${id}`)!;
const [search, direction, depth, external, shortcuts] = ['search', 'direction', 'depth', 'external', 'shortcuts'].map(
  (id) => byId(id),
);
const picture = byId<SVGGElement>('picture');
const viewport = new Viewport(byId('frame'), picture);

let graph: LinkGraph = { title: '', nodes: [], edges: [] };
let focusId: string | undefined;
let hasChosenShortcuts = false;
let pendingDrawing: number | undefined;

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function currentFilter(): Filter {
  const index = graph.nodes.findIndex(({ id }) => id === focusId);
  const filter: Filter = {
    focus: index < 0 ? undefined : index,
    direction: direction.value as Filter['direction'],
    depth: Number(depth.value),
    external: external.checked,
    shortcuts: true,
  };
  if (!hasChosenShortcuts) shortcuts.checked = select(graph, filter).edges.length <= MANY_LINKS;
  return { ...filter, shortcuts: shortcuts.checked };
}

function render(keepsView: boolean): void {
  const filter = currentFilter();
  const selection = select(graph, filter);
  const measure = boxMeasurer();
  const layout = layOut(selection, (node) => measure(graph.nodes[node].name));
  picture.replaceChildren(...draw(graph, layout, filter.focus));
  direction.disabled = depth.disabled = filter.focus === undefined;

  const degrees = new Map<number, number>();
  for (const { to } of selection.edges) degrees.set(to, (degrees.get(to) ?? 0) + 1);
  const busiest = layout.boxes.toSorted((a, b) => (degrees.get(b.node) ?? 0) - (degrees.get(a.node) ?? 0))[0];
  if (keepsView) viewport.resize(layout);
  else viewport.open(layout, layout.boxes.find(({ node }) => node === filter.focus) ?? busiest ?? { x: 0, y: 0 });

  const hidden = selection.hiddenEdges > 0 ? `, ${selection.hiddenEdges} more hidden as shortcuts` : '';
  byId('status').textContent =
    graph.nodes.length === 0
      ? 'This project has no libraries or programs in this configuration.'
      : `${graph.title}: ${selection.nodes.length} of ${counted(graph.nodes.length, 'node')}, ${counted(selection.edges.length, 'link')}${hidden}`;
  editor.postMessage({ type: 'drawn', names: [...picture.querySelectorAll('text')].map((text) => text.textContent) });
}

/** A large layout blocks the page, so the page first gets a moment to say that. */
function redraw(keepsView = false): void {
  byId('status').textContent = 'Laying out…';
  clearTimeout(pendingDrawing);
  pendingDrawing = setTimeout(() => render(keepsView), 30);
}

function focusOn(id: string | undefined): void {
  focusId = id;
  search.value = graph.nodes.find((node) => node.id === id)?.name ?? '';
  redraw();
}

function indexAt({ target }: Event): string | undefined {
  return (target as Element).closest<SVGElement>('[data-node]')?.dataset.node;
}

function highlight(index: string | undefined): void {
  for (const edge of picture.querySelectorAll('.highlighted')) edge.classList.remove('highlighted');
  if (index === undefined) return;
  for (const edge of picture.querySelectorAll(`[data-from="${index}"], [data-to="${index}"]`)) {
    edge.classList.add('highlighted');
  }
}

function activate(event: Event, focuses: boolean): void {
  const index = indexAt(event);
  if (index === undefined) return;
  const { id } = graph.nodes[Number(index)];
  if (focuses) focusOn(id);
  else editor.postMessage({ type: 'open', id });
}

picture.addEventListener('click', (event) => viewport.wasDragged || activate(event, false));
picture.addEventListener('dblclick', (event) => activate(event, true));
picture.addEventListener(
  'keydown',
  (event) => [' ', 'Enter'].includes(event.key) && activate(event, event.key === ' '),
);
for (const type of ['pointerover', 'focusin']) {
  byId('frame').addEventListener(type, (event) => highlight(indexAt(event)));
}
search.addEventListener('change', () => {
  const found = graph.nodes.find(({ name }) => name === search.value.trim());
  if (found || search.value === '') focusOn(found?.id);
  else byId('status').textContent = `No target is called ${search.value}.`;
});
shortcuts.addEventListener('change', () => (hasChosenShortcuts = true));
for (const control of [direction, depth, external, shortcuts]) control.addEventListener('change', () => redraw());
byId('all').addEventListener('click', () => focusOn(undefined));
byId('fit').addEventListener('click', () => viewport.fit());
byId('zoom-in').addEventListener('click', () => viewport.zoom(1.4));
byId('zoom-out').addEventListener('click', () => viewport.zoom(1 / 1.4));

window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => {
  graph = data.graph;
  byId('names').replaceChildren(...graph.nodes.map(({ name }) => new Option('', name)));
  if (data.focus === undefined) redraw(true);
  else focusOn(data.focus ?? undefined);
});
editor.postMessage({ type: 'ready' });

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { layOut, NODE_HEIGHT } from '../../client/webview/layout';
import { select } from '../../client/webview/selection';

/** Each word is an edge between two letters. A capital letter is an imported target. */
function graphOf(words) {
  const names = [...new Set(words.replaceAll(' ', ''))];
  return {
    nodes: names.map((name) => ({ id: name, name, kind: /[A-Z]/.test(name) ? 'imported' : 'library' })),
    edges: words.split(' ').map(([from, to]) => ({ from: names.indexOf(from), to: names.indexOf(to) })),
  };
}

const EVERYTHING = { focus: undefined, direction: 'both', depth: Infinity, external: true, shortcuts: true };

function shown(words, { focus, ...filter } = {}) {
  const graph = graphOf(words);
  const index = focus && graph.nodes.findIndex(({ name }) => name === focus);
  const { edges } = select(graph, { ...EVERYTHING, ...filter, focus: index });
  return edges.map(({ from, to }) => graph.nodes[from].name + graph.nodes[to].name).join(' ');
}

test('a focus keeps what the target links and what links it, but not its siblings', () => {
  const graph = 'ab bc cd ax yc';
  assert.equal(shown(graph, { focus: 'b' }), 'ab bc cd');
  assert.equal(shown(graph, { focus: 'b', direction: 'links' }), 'bc cd');
  assert.equal(shown(graph, { focus: 'c', direction: 'users', depth: 1 }), 'bc yc');
  assert.equal(shown('ab bZ', { external: false }), 'ab');
});

test('hiding shortcuts leaves every target reachable, also in a cycle', () => {
  assert.equal(shown('ab bc ac', { shortcuts: false }), 'ab bc');
  assert.equal(shown('ab bc ac', { shortcuts: false, focus: 'a' }), 'ab bc ac');
  assert.equal(shown('ab ac bc cb', { shortcuts: false }), 'ac bc cb');
});

test('no two boxes overlap, and an empty graph has a size', () => {
  const { boxes } = layOut(select(graphOf('ab ac bd cd da ee'), EVERYTHING), () => 80);
  for (const [at, a] of boxes.entries()) {
    for (const b of boxes.slice(at + 1)) assert.ok(Math.abs(a.x - b.x) >= 80 || Math.abs(a.y - b.y) >= NODE_HEIGHT);
  }
  assert.equal(layOut({ nodes: [], edges: [] }, () => 80).width, 0);
});

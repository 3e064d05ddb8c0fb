// Diagnostics and their fixes, through the protocol.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { scratchFolder } from '../support/differential';
import { eventually, startServer } from '../support/server';

test('a published diagnostic has a quick fix, which clears it', async (t) => {
  const text = 'set(L a b)\nmessage("😀" ${L})\n';
  const server = await startServer(scratchFolder({ 'a.cmake': text }));
  t.after(server.stop);
  await server.open('a.cmake', text);
  const diagnostics = await eventually(() => server.diagnostics('a.cmake'));
  const [{ code, range }] = diagnostics;
  assert.deepEqual([code, range.start], ['list-split', { line: 1, character: 13 }]);

  const ask = (context) => server.request('textDocument/codeAction', 'a.cmake', { range, context });
  assert.deepEqual(await ask({ diagnostics, only: ['refactor'] }), []);
  const actions = await ask({ diagnostics });
  assert.deepEqual(
    actions.map(({ title }) => title),
    ['Quote ${L}', 'Silence list-split for this line', 'Silence list-split for this file'],
  );
  const [edit] = actions[0].edit.changes[server.uriOf('a.cmake')];
  await server.change('a.cmake', edit.newText, edit.range);
  await eventually(() => server.diagnostics('a.cmake').length === 0);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fromBytes } from '../../server/src/interpreter/bytes';
import { Publisher } from '../../server/src/lsp/publisher';
import { pathOfUri, uriKey, uriOfPath } from '../../server/src/engine/uris';
import { scratchFolder } from '../support/differential';
import { PROJECT } from '../support/fixture';
import { eventually, startServer } from '../support/server';

for (const [uri, path] of [
  ['file:///c%3A/Users/me/a%20b/CMakeLists.txt', 'C:/Users/me/a b/CMakeLists.txt'],
  ['file://server/share/a.cmake', '//server/share/a.cmake'],
  ['file:///home/%E6%BC%A2/a%23b.cmake', '/home/漢/a#b.cmake'],
]) {
  test(`${uri} is ${path}, and back`, () => {
    assert.equal(fromBytes(pathOfUri(uri)), path);
    assert.equal(uriOfPath(pathOfUri(uri)), uri);
  });
}

test('other spellings of a drive give the same path', () =>
  assert.equal(pathOfUri('file:///C:/x/../a.cmake'), 'C:/a.cmake'));
test('a URI that is no file has no path', () => assert.equal(pathOfUri('untitled:Untitled-1'), undefined));

for (const spellings of [
  ['file:///p/c++/a.cmake', 'file:///p/c%2B%2B/a.cmake', 'file:///p/c%2b%2b/a.cmake', 'file:/p/c++/a.cmake'],
  ['file:///c%3A/a.cmake', 'file:///C:/a.cmake', 'file:///c:/a.cmake', 'file://localhost/C:/a.cmake'],
  ['file:///c%3A', 'file:///C:/'],
  ['file://SERVER/share/a', 'file://server/share/a', 'file:////server/share/a'],
  ['untitled:a+b', 'untitled:a%2Bb'],
]) {
  test(`${spellings.join(' and ')} are one`, () => assert.equal(new Set(spellings.map(uriKey)).size, 1));
}

test('a file that turns up in another letter case is cleared before its problems are sent again', () => {
  const sent = [];
  const publisher = new Publisher({ sendDiagnostics: ({ uri, diagnostics }) => sent.push([uri, diagnostics.length]) });
  const problems = [{ message: 'bad', range: { start: { line: 0 } } }];
  publisher.setAnalysis(new Map([['file:///c%3A/Src/a.cmake', problems]]));
  publisher.setAnalysis(new Map([['file:///c%3A/src/a.cmake', problems]]));
  assert.deepEqual(sent.slice(1), [
    ['file:///c%3A/Src/a.cmake', 0],
    ['file:///c%3A/src/a.cmake', 1],
  ]);
});

test('a file with + in its path keeps its errors on being opened, and follows edits under either encoding', async (t) => {
  const root = scratchFolder({ 'CMakeLists.txt': `${PROJECT}include(c++/m.cmake)`, 'c++/m.cmake': 'oops()' });
  const server = await startServer(root);
  t.after(() => server.stop());
  const counts = [];
  server.connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
    if (decodeURIComponent(uri).endsWith('c++/m.cmake')) counts.push(diagnostics.length);
  });
  await server.open('CMakeLists.txt', `${PROJECT}include(c++/m.cmake)`);
  await eventually(() => counts.length === 1);
  await server.open('c++/m.cmake', 'oops()');
  await eventually(() => counts.length === 2);
  const textDocument = { uri: server.uriOf('c++/m.cmake').replace('++', '%2B%2B'), version: 2 };
  const contentChanges = [{ text: 'oops()\nset(' }];
  await server.connection.sendNotification('textDocument/didChange', { textDocument, contentChanges });
  await eventually(() => counts.length === 3);
  assert.deepEqual(counts, [1, 1, 2]);
});

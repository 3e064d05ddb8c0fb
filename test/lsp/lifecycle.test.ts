// The order of messages: before `initialize`, after `shutdown`, and edits that overtake a request.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { test } from 'node:test';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';
import { product, scratchFolder } from '../support/differential';
import { PROJECT } from '../support/fixture';
import { startServer } from '../support/server';

const textDocument = { uri: 'untitled:a', languageId: 'cmake', version: 1, text: 'set(A 1)' };
const INITIALIZE = { processId: null, rootUri: null, capabilities: {} };
const CONTENT_MODIFIED = { code: -32801 };

function uninitialized(t) {
  const child = spawn(process.execPath, [product, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  connection.listen();
  t.after(() => {
    connection.dispose();
    child.kill();
  });
  const exit = async () => (await Promise.all([once(child, 'exit'), connection.sendNotification('exit')]))[0][0];
  return { connection, exit, symbols: () => connection.sendRequest('textDocument/documentSymbol', { textDocument }) };
}

test('the server works only between initialize and shutdown', async (t) => {
  const { connection, exit, symbols } = uninitialized(t);
  await assert.rejects(symbols(), { code: -32002 });
  await assert.rejects(connection.sendRequest('shutdown'), { code: -32002 });
  await connection.sendNotification('initialized', {});
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  await assert.rejects(connection.sendRequest('initialize', {}), { code: -32602 });
  await connection.sendRequest('initialize', INITIALIZE);
  assert.equal(await symbols(), null);
  await assert.rejects(connection.sendRequest('initialize', INITIALIZE), { code: -32600 });
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  assert.equal((await symbols()).length, 1);
  assert.equal(await connection.sendRequest('shutdown'), null);
  await assert.rejects(symbols(), { code: -32600 });
  await assert.rejects(connection.sendRequest('shutdown'), { code: -32600 });
  assert.equal(await exit(), 0);
});

test('exit without shutdown ends with code 1', async (t) => {
  assert.equal(await uninitialized(t).exit(), 1);
});

const ENDLESS = 'foreach(i RANGE 2000000000)\nstring(SHA512 H ${i})\nendforeach()';
const TWO = 'set(A 1)\nset(B 2)\n';
const position = { line: 0, character: 4 };

test('a request that an edit overtakes is not answered for what is now at its position', async (t) => {
  const server = await startServer(scratchFolder());
  t.after(server.stop);
  // Inside the loop, the line never has its last run.
  await server.open('a.cmake', ENDLESS.replace('\n', `\n${TWO}`));
  const inLoop = { line: 1, character: 4 };
  const methods = ['rename', 'prepareRename', 'hover', 'definition', 'references'].map(
    (name) => `textDocument/${name}`,
  );
  const refusals = [...methods, 'cmakeLens/valueAt'].map((method) =>
    assert.rejects(server.request(method, 'a.cmake', { position: inLoop, newName: 'C' }), CONTENT_MODIFIED, method),
  );
  await server.change('a.cmake', '\nset(B 2)\nset(A 1)\n');
  await Promise.all(refusals);
  assert.equal((await server.valueAt('a.cmake', 1, 4)).name, 'B');
});

test('an edit of another document spoils only an answer that would change that document', async (t) => {
  const top = `set(A 1)\nset(B 2)\n${PROJECT}include(m.cmake)`;
  const server = await startServer(scratchFolder({ 'CMakeLists.txt': top, 'm.cmake': '' }));
  t.after(server.stop);
  await server.open('m.cmake', `message(\${B})\n${ENDLESS}`);
  const rename = (line) =>
    server.request('textDocument/rename', 'CMakeLists.txt', { position: { line, character: 4 }, newName: 'C' });
  const [own, shared] = [rename(0), assert.rejects(rename(1), CONTENT_MODIFIED)];
  await server.change('m.cmake', 'message(${B})');
  assert.deepEqual(Object.keys((await own).changes), [server.uriOf('CMakeLists.txt')]);
  await shared;
});

test('a request that waits for the settings is overtaken too', async (t) => {
  const capabilities = { workspace: { configuration: true } };
  const server = await startServer(scratchFolder(), {}, { capabilities });
  t.after(server.stop);
  await server.open('a.cmake', TWO);
  await server.valueAt('a.cmake', 0, 4);
  let giveSettings;
  const settings = new Promise((resolve) => (giveSettings = resolve));
  server.connection.onRequest('workspace/configuration', () => settings);
  await server.connection.sendNotification('workspace/didChangeConfiguration', { settings: null });
  const refusals = ['hover', 'formatting'].map((name) =>
    assert.rejects(server.request(`textDocument/${name}`, 'a.cmake', { position, options: {} }), CONTENT_MODIFIED),
  );
  await server.change('a.cmake', 'set(B 2)\nset(A 1)\n');
  giveSettings([]);
  await Promise.all(refusals);
});

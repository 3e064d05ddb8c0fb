import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { scratchFolder, writeFiles } from '../support/differential';
import { PROJECT } from '../support/fixture';
import { shortly } from '../support/hover';
import { eventually, startServer } from '../support/server';

const at = (line, from, to = from) => ({ start: { line, character: from }, end: { line, character: to } });
const errors = (server, file) => server.diagnostics(file)?.filter(({ severity }) => severity === 1);

async function serverFor(t, files, ...options) {
  const root = scratchFolder(files);
  const server = await startServer(root, ...options);
  t.after(() => server.stop());
  return { server, root };
}

// Which of the two depends on how long the request takes. scheduler.test.ts has both cases, with a clock of its own.
test('a request for a value is answered for the text that it was sent with, or for a later one', async (t) => {
  const { server } = await serverFor(t, {});
  await server.open('a.cmake', 'set(A 0)\nmessage(${A})');
  const answers = [1, 2, 3].map((digit) => {
    void server.change('a.cmake', String(digit), at(0, 6, 7));
    return server.valueAt('a.cmake', 1, 10);
  });
  const values = (await Promise.all(answers)).map(({ values }) => values.map(({ value }) => value).join());
  assert.match(values.join(' '), /^[123] [23] 3$/);
});

test('problems appear as you type, and clear when fixed', async (t) => {
  const { server } = await serverFor(t, { 'CMakeLists.txt': `${PROJECT}include(m.cmake)\nf()`, 'm.cmake': '' });
  await server.open('m.cmake', 'function(g)\nendfunction()');
  const [error] = await eventually(() => errors(server, 'CMakeLists.txt'));
  assert.match(error.message, /^Unknown CMake command "f"\./);
  await server.change('m.cmake', 'f', at(0, 9, 10));
  await eventually(() => errors(server, 'CMakeLists.txt').length === 0);
});

test('an editor that can fade diagnostics gets the branches that are not taken as hints', async (t) => {
  const capabilities = { textDocument: { publishDiagnostics: { tagSupport: { valueSet: [1] } } } };
  const { server } = await serverFor(t, {}, {}, { capabilities });
  await server.open('a.cmake', 'if(NO)\n  set(A 1)\nendif()');
  const [{ range, severity, tags }] = await eventually(() => server.diagnostics('a.cmake'));
  assert.deepEqual([range, severity, tags], [at(1, 2, 10), 4, [1]]);
});

test('an untitled document is evaluated as a script', async (t) => {
  const { server } = await serverFor(t, {});
  const textDocument = { uri: 'untitled:Untitled-1', languageId: 'cmake', version: 1, text: 'set(A 1)\nmessage(${A})' };
  await server.connection.sendNotification('textDocument/didOpen', { textDocument });
  const answer = await server.connection.sendRequest('cmakeLens/valueAt', {
    textDocument,
    position: { line: 1, character: 10 },
  });
  assert.equal(shortly(answer), '1');
});

test('each folder of a multi-root workspace has its own settings', async (t) => {
  const text = `${PROJECT}message("\${A}")`;
  const root = scratchFolder({ 'a/CMakeLists.txt': text, 'b/CMakeLists.txt': text });
  const server = await startServer(
    root,
    {},
    {
      folders: ['a', 'b'],
      capabilities: { workspace: { configuration: true } },
      settingsOf: (scopeUri) => ({ definitions: { A: scopeUri?.slice(-1) } }),
    },
  );
  t.after(() => server.stop());
  for (const folder of ['a', 'b'])
    assert.equal(shortly(await server.valueAt(`${folder}/CMakeLists.txt`, 2, 11)), folder);
});

test('changed settings, and a build folder that is configured again, change the values', async (t) => {
  const text = `${PROJECT}set(A default CACHE STRING "")\nmessage(WARNING \${A})`;
  const { server, root } = await serverFor(t, { 'CMakeLists.txt': text });
  const build = scratchFolder();
  const configure = (value) =>
    execFileSync(referenceCMake, ['-S', root, '-B', build, `-DA=${value}`], { stdio: 'ignore' });
  const warns = (value) =>
    eventually(() => server.diagnostics('CMakeLists.txt')?.some(({ message }) => message === value));
  await server.open('CMakeLists.txt', text);
  await warns('default');
  configure('first');
  await server.connection.sendNotification('workspace/didChangeConfiguration', {
    settings: { cmakeLens: { buildDirectory: build } },
  });
  await warns('first');
  configure('second');
  await warns('second');
});

test('a file that changes on disk is noticed without a word from the editor', async (t) => {
  const { server, root } = await serverFor(t, {
    'a.cmake': 'include(${CMAKE_CURRENT_LIST_DIR}/b.cmake)\nmessage(${A})',
    'b.cmake': 'set(A 1)',
  });
  assert.equal(shortly(await server.valueAt('a.cmake', 1, 10)), '1');
  writeFiles(root, { 'b.cmake': 'set(A 22)' });
  await eventually(async () => shortly(await server.valueAt('a.cmake', 1, 10)) === '22');
});

test('syntax features answer while an evaluation does not end, and an edit replaces it', async (t) => {
  const { server } = await serverFor(t, {});
  await server.open('a.cmake', 'foreach(A RANGE 2000000000)\nmessage(${A})\nstring(SHA512 B ${A})\nendforeach()');
  let answered = false;
  const value = server.valueAt('a.cmake', 1, 10).finally(() => (answered = true));
  assert.equal((await server.request('textDocument/foldingRange', 'a.cmake')).length, 1);
  assert.equal(answered, false);
  await server.change('a.cmake', 'set(A 2)\nmessage(${A})');
  assert.deepEqual(await value, { name: 'A', values: [{ state: 'known', value: '2' }] });
});

test('a worker that runs out of memory is replaced, and the user is told once', async (t) => {
  // Evaluation stops itself in time, so this is the real worker with a leak added.
  const built = scratchFolder({
    'server.js': readFileSync('dist/server.js'),
    'analysis-worker.js': `
      const threads = require('node:worker_threads');
      const leak = (message) => {
        for (const kept = []; JSON.stringify(message)?.includes('leak'); ) kept.push(Array(1000).fill(0));
        return message;
      };
      const { receiveMessageOnPort } = threads;
      threads.receiveMessageOnPort = (port) => leak(receiveMessageOnPort(port));
      threads.parentPort.on('message', leak);
      require(${JSON.stringify(path.resolve('dist/analysis-worker.js'))});`,
  });
  cpSync('dist/bundles', path.join(built, 'bundles'), { recursive: true });
  const { server } = await serverFor(
    t,
    {},
    {},
    { command: ['--max-old-space-size=64', path.join(built, 'server.js')] },
  );
  await server.open('a.cmake', '');
  for (const value of ['1', '2']) {
    await server.change('a.cmake', 'message(${leak})');
    assert.equal(await server.valueAt('a.cmake', 0, 10), null);
    await server.change('a.cmake', `set(A ${value})\nmessage(\${A})`);
    assert.equal(shortly(await server.valueAt('a.cmake', 1, 10)), value);
  }
  assert.equal(server.shown.length, 1);
  assert.match(server.shown[0], /ran out of memory/);
});

test('the server exits when its input closes, even in the middle of an evaluation', async (t) => {
  const { server } = await serverFor(t, {});
  await server.open('a.cmake', 'foreach(i RANGE 2000000000)\nstring(SHA512 B ${i})\nendforeach()');
  server.valueAt('a.cmake', 0, 8).catch(() => undefined);
  await server.request('textDocument/foldingRange', 'a.cmake');
  server.child.stdin.end();
  await once(server.child, 'exit');
  assert.equal(server.child.signalCode, null);
});

test('the server exits when the editor’s process is gone', async (t) => {
  const editor = spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)']);
  const { server } = await serverFor(t, {}, {}, { processId: editor.pid });
  editor.kill();
  await once(server.child, 'exit');
  assert.equal(server.child.signalCode, null);
});

for (const transport of ['--stdio', '--node-ipc']) {
  test(`the server exits when the editor that started it with ${transport} is killed`, async () => {
    const start = `
      const server = require('node:child_process').fork('dist/server.js', ['${transport}', '--clientProcessId=' + process.pid], {
        stdio: ['pipe', 'pipe', 'inherit', 'ipc'],
      });
      const request = { jsonrpc: '2.0', id: 1, method: 'initialize', params: { processId: process.pid, capabilities: {} } };
      const text = JSON.stringify(request);
      if ('${transport}' === '--stdio') server.stdin.write('Content-Length: ' + text.length + '\\r\\n\\r\\n' + text);
      else server.send(request);
      const die = () => process.kill(process.pid, 'SIGKILL');
      server.on('message', die).stdout.on('data', die);`;
    const editor = spawn(process.execPath, ['-'], { stdio: ['pipe', 'ignore', 'pipe'] });
    editor.stdin.end(start);
    // The server shares the editor's standard error, which closes when both have gone.
    const printed = await editor.stderr.toArray();
    if (editor.signalCode === null) await once(editor, 'exit');
    assert.deepEqual([printed.join(''), editor.signalCode], ['', 'SIGKILL']);
  });
}

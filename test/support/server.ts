// The built language server as a child process, with a small client.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-jsonrpc/node';
import { referenceCMake } from '../../scripts/reference.mjs';
import { product } from './differential';

/** Polls until `probe` gives something truthy, and returns that. */
export async function eventually(probe, what = String(probe)) {
  for (let tries = 0; tries < 2400; tries++) {
    const result = await probe();
    if (result) return result;
    await sleep(25);
  }
  throw new Error(`never happened: ${what}`);
}

export async function startServer(
  root,
  settings = {},
  {
    env = {},
    folders = [root],
    capabilities = {},
    clientInfo = undefined,
    command = [product, 'lsp'],
    processId = process.pid,
    settingsOf = () => settings,
    uriOfFile = (file) => pathToFileURL(file).href,
  } = {},
) {
  const child = spawn(process.execPath, [...command, '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: { ...process.env, ...env },
  });
  const reader = new StreamMessageReader(child.stdout);
  // For a message that stopping the server cut off, this timer would keep the process alive.
  reader.partialMessageTimeout = 0;
  const connection = createMessageConnection(reader, new StreamMessageWriter(child.stdin));
  const diagnostics = new Map();
  const shown = [];
  const logged = [];
  connection.onNotification('textDocument/publishDiagnostics', (params) =>
    diagnostics.set(params.uri, params.diagnostics),
  );
  connection.onNotification('window/showMessage', ({ message }) => shown.push(message));
  connection.onNotification('window/logMessage', ({ message }) => logged.push(message));
  connection.onRequest('workspace/configuration', ({ items }) => items.map(({ scopeUri }) => settingsOf(scopeUri)));
  connection.listen();
  const uriOf = (relative) => uriOfFile(path.resolve(root, relative));
  const initializeResult = await connection.sendRequest('initialize', {
    clientInfo,
    processId,
    rootUri: uriOf('.'),
    workspaceFolders: folders.map((folder) => ({ uri: uriOf(folder), name: folder })),
    initializationOptions: { cmakePath: referenceCMake, ...settings },
    capabilities,
  });
  await connection.sendNotification('initialized', {});
  let version = 1;
  const request = (method, file, params = {}) =>
    connection.sendRequest(method, { textDocument: { uri: uriOf(file) }, ...params });
  return {
    child,
    connection,
    announced: initializeResult.capabilities,
    shown,
    logged,
    uriOf,
    request,
    /** Undefined until the server has published some. */
    diagnostics: (file) => diagnostics.get(uriOf(file)),
    close: (file) => connection.sendNotification('textDocument/didClose', { textDocument: { uri: uriOf(file) } }),
    open: (file, text) =>
      connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri: uriOf(file), languageId: 'cmake', version: 1, text },
      }),
    /** Replaces `range`, or without one the whole text. */
    change: (file, text, range = undefined) =>
      connection.sendNotification('textDocument/didChange', {
        textDocument: { uri: uriOf(file), version: ++version },
        contentChanges: [range ? { range, text } : { text }],
      }),
    valueAt: (file, line, character) => request('cmakeLens/valueAt', file, { position: { line, character } }),
    stop() {
      connection.dispose();
      child.kill();
    },
  };
}

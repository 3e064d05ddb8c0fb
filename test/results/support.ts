// A project on disk with a language server, for tests of what runs and installed programs teach analysis.
import { chmodSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder, writeFiles } from '../support/differential';
import { startServer } from '../support/server';

export const skip = process.platform === 'win32' && 'the programs are shell scripts';
export const TOP = 'CMakeLists.txt';
export const HEAD = 'cmake_minimum_required(VERSION 3.25)\nproject(p NONE)\n';

export function writeProgram(folder, name, code) {
  writeFiles(folder, { [name]: `#!/bin/sh\n${code}\n` });
  chmodSync(path.join(folder, name), 0o755);
  return path.join(folder, name);
}

export function linesOf(file) {
  return existsSync(file) ? readFileSync(file, 'utf8').trimEnd().split('\n') : [];
}

export function storedFiles(storage) {
  const folder = path.join(storage, 'results');
  const paths = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return paths.map((name) => path.join(folder, name)).filter((file) => statSync(file).isFile());
}

export async function open(t, root, { file = TOP, storage = scratchFolder(), settings = {}, env = {} } = {}) {
  const server = await startServer(
    root,
    { trusted: true, storageDirectory: storage, ...settings },
    {
      env,
      clientInfo: { name: 'Visual Studio Code' },
      capabilities: { textDocument: { hover: { contentFormat: ['markdown'] } } },
    },
  );
  t.after(() => server.stop());
  let text = readFileSync(path.join(root, file), 'utf8');
  await server.open(file, text);
  /** Of the last `${name}` in the text. */
  const positionOf = (name) => {
    const lines = text.slice(0, text.lastIndexOf(`\${${name}}`) + 2).split('\n');
    return { line: lines.length - 1, character: lines.at(-1).length };
  };
  const project = {
    server,
    storage,
    run: () => server.request('cmakeLens/run', file),
    edit: (before, after) => server.change(file, (text = text.replace(before, after))),
    /** Writes files, or without any the document, and announces that. */
    async save(files = { [file]: text }) {
      writeFiles(root, files);
      const changes = Object.keys(files).map((name) => ({ uri: server.uriOf(name), type: 2 }));
      await server.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
    },
    /** The one value that the variable has, else `unset` or `open`. */
    async value(name) {
      const { values } = await server.request('cmakeLens/valueAt', file, { position: positionOf(name) });
      if (values.length !== 1 || values[0].state === 'unknown') return 'open';
      return values[0].value ?? 'unset';
    },
    values: (...names) => Promise.all(names.map(project.value)),
    hover: async (name) =>
      (await server.request('textDocument/hover', file, { position: positionOf(name) })).contents.value,
  };
  return project;
}

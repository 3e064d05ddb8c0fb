// The language server, driven as VS Code on Windows drives it: `file:///c%3A/...`, with a lower-case drive letter.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { CancellationTokenSource } from 'vscode-jsonrpc/node';
import { URI } from 'vscode-uri';
import { scratchFolder, writeFiles } from '../../support/differential';
import { PROJECT } from '../../support/fixture';
import { eventually, startServer } from '../../support/server';

const vsCodeUri = (file) => URI.file(file).toString();

async function editor(t, files, settings = {}, env = {}) {
  const root = scratchFolder(files);
  const options = { env: { CMAKE_GENERATOR: 'Ninja', ...env }, uriOfFile: vsCodeUri };
  const server = await startServer(root, { storageDirectory: scratchFolder(), ...settings }, options);
  t.after(() => server.stop());
  const output = { text: '' };
  server.connection.onNotification('cmakeLens/runOutput', ({ text }) => (output.text += text));
  return {
    ...server,
    root,
    output,
    /** The value of the variable where `${name}` is first written in a file on disk. */
    async valueOf(file, name) {
      const lines = fs.readFileSync(path.join(root, file), 'utf8').split('\n');
      const line = lines.findIndex((text) => text.includes(`\${${name}}`));
      const { values } = await server.valueAt(file, line, lines[line].indexOf(`\${${name}}`) + 2);
      return values.map(({ state, value }) => value ?? state).join(' or ');
    },
  };
}

const MISSPELT = {
  'CMakeLists.txt': `${PROJECT}set(NAME top)\r\nadd_subdirectory(src)\r\n`,
  'Src/CMakeLists.txt': 'message(${NAME} ${CMAKE_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})\r\n',
};

test('server: values follow edits in a project whose folders are named in another case', async (t) => {
  const server = await editor(t, MISSPELT);
  const source = server.root.replaceAll('\\', '/');
  await server.open('CMakeLists.txt', MISSPELT['CMakeLists.txt']);
  assert.equal(await server.valueOf('Src/CMakeLists.txt', 'CMAKE_SOURCE_DIR'), source);
  assert.equal(await server.valueOf('SRC/cmakelists.txt', 'CMAKE_CURRENT_SOURCE_DIR'), `${source}/src`);
  await server.change('CMakeLists.txt', MISSPELT['CMakeLists.txt'].replace('top', 'edited'));
  assert.equal(await server.valueOf('Src/CMakeLists.txt', 'NAME'), 'edited');
});

test('server: a rename edits each place once', async (t) => {
  const server = await editor(t, MISSPELT);
  await server.open('CMakeLists.txt', MISSPELT['CMakeLists.txt']);
  const params = { position: { line: 2, character: 5 }, newName: 'OTHER' };
  const { changes } = await server.request('textDocument/rename', 'CMakeLists.txt', params);
  assert.deepEqual(
    Object.entries(changes).map(([uri, edits]) => [uri, edits.length]),
    Object.keys(MISSPELT).map((file) => [server.uriOf(file), 1]),
  );
});

test('server: a problem is shown in the file as the disk names it, and goes when the file is fixed', async (t) => {
  const server = await editor(t, { ...MISSPELT, 'Src/CMakeLists.txt': 'no_such_command()' });
  await server.open('CMakeLists.txt', MISSPELT['CMakeLists.txt']);
  await eventually(() => server.diagnostics('Src/CMakeLists.txt')?.length === 1);
  assert.equal(server.diagnostics('src/CMakeLists.txt'), undefined);
  writeFiles(server.root, { 'Src/CMakeLists.txt': '' });
  const changes = [{ uri: server.uriOf('SRC/CMakeLists.txt').replace('c%3A', 'C:'), type: 2 }];
  await server.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
  await eventually(() => server.diagnostics('Src/CMakeLists.txt').length === 0);
});

test('server: a C project has the values of cmake.exe, before it is configured and after', async (t) => {
  const names = 'CMAKE_C_COMPILER CMAKE_SIZEOF_VOID_P CMAKE_INSTALL_PREFIX CMAKE_BINARY_DIR MINGW SHELL'.split(' ');
  const messages = names.map((name) => `message("\${${name}}")\n`).join('');
  const files = {
    'CMakeLists.txt': `cmake_minimum_required(VERSION 3.28)\nproject(P C)\nfind_program(SHELL CMD)\n${messages}`,
  };
  const valuesIn = (server) => Promise.all(names.map((name) => server.valueOf('CMakeLists.txt', name)));
  const server = await editor(t, files, { trusted: true });
  const before = await valuesIn(server);
  const { stderr } = spawnSync('cmake', ['-GNinja', '-Bbuild', '-DONLY_IN_CACHE=1', '--no-warn-unused-cli'], {
    cwd: server.root,
    encoding: 'utf8',
  });
  const expected = stderr.trim().split(/\r?\n/);
  assert.deepEqual(before, expected);
  fs.appendFileSync(path.join(server.root, 'CMakeLists.txt'), 'message(${ONLY_IN_CACHE})');
  await eventually(async () => (await server.valueAt('CMakeLists.txt', names.length + 3, 12))?.values[0].value === '1');
  assert.deepEqual(await valuesIn(server), expected);
});

test('server: a build folder of Visual Studio gives the values of MSVC', async (t) => {
  const files = {
    'CMakeLists.txt':
      'cmake_minimum_required(VERSION 3.28)\nproject(P C)\nmessage(${MSVC_VERSION} ${CMAKE_STATIC_LIBRARY_SUFFIX})',
    'build/CMakeFiles/4.0.2/CMakeSystem.cmake':
      ['HOST_SYSTEM', 'SYSTEM']
        .map(
          (which) =>
            `set(CMAKE_${which}_NAME Windows)\nset(CMAKE_${which}_VERSION 10.0.22631)\nset(CMAKE_${which}_PROCESSOR AMD64)\n`,
        )
        .join('') + 'set(CMAKE_SYSTEM_LOADED 1)',
    'build/CMakeFiles/4.0.2/CMakeRCCompiler.cmake': 'set(CMAKE_RC_COMPILER rc)\nset(CMAKE_RC_COMPILER_LOADED 1)',
    'build/CMakeFiles/4.0.2/CMakeCCompiler.cmake': Object.entries({
      COMPILER: 'C:/VS/cl.exe',
      COMPILER_ID: 'MSVC',
      COMPILER_VERSION: '19.41.34120.0',
      COMPILER_ARCHITECTURE_ID: 'x64',
      STANDARD_COMPUTED_DEFAULT: '90',
      EXTENSIONS_COMPUTED_DEFAULT: 'OFF',
      COMPILER_LOADED: '1',
      COMPILER_WORKS: 'TRUE',
    })
      .map(([name, value]) => `set(CMAKE_C_${name} "${value}")\n`)
      .join(''),
  };
  const server = await editor(t, files);
  const source = server.root.replaceAll('\\', '/');
  // CMake writes the build folder's drive letter in lower case.
  const entries = {
    CMAKE_HOME_DIRECTORY: source,
    CMAKE_CACHEFILE_DIR: `c${source.slice(1)}/build`,
    CMAKE_GENERATOR: 'Visual Studio 17 2022',
    CMAKE_PLATFORM_INFO_INITIALIZED: '1',
  };
  const cache = Object.entries(entries).map(([name, value]) => `${name}:INTERNAL=${value}\r\n`);
  writeFiles(server.root, { 'build/CMakeCache.txt': cache.join('') });
  assert.equal(await server.valueOf('CMakeLists.txt', 'MSVC_VERSION'), '1941');
  assert.equal(await server.valueOf('CMakeLists.txt', 'CMAKE_STATIC_LIBRARY_SUFFIX'), '.lib');
});

test("server: a run reads unsaved text in any case, and shows its problems at the editor's URI", async (t) => {
  const server = await editor(t, { 'run.cmake': 'include(sub/MOD.cmake)', 'Sub/Mod.cmake': '' }, { trusted: true });
  await server.open('Sub/Mod.cmake', 'string(RANDOM x)\nif(NOT x STREQUAL "-")\nmessage(WARNING unsaved)\nendif()');
  assert.equal((await server.request('cmakeLens/run', 'run.cmake')).exitCode, 0);
  assert.match(server.output.text, /unsaved/);
  await eventually(() => server.diagnostics('Sub/Mod.cmake')?.some(({ message }) => message.includes('unsaved')));
  assert.equal(server.diagnostics('sub/MOD.cmake'), undefined);
});

// Wine's taskkill has no /t, so it always fails.
test('server: a run stops although taskkill fails, says so, and the next one starts', async (t) => {
  const files = {
    'slow.cmake': 'message(started)\nexecute_process(COMMAND ${CMAKE_COMMAND} -E sleep 600)',
    'quick.cmake': 'message(again)',
  };
  const server = await editor(t, files, { trusted: true });
  const stop = new CancellationTokenSource();
  const textDocument = { uri: server.uriOf('slow.cmake') };
  const result = server.connection.sendRequest('cmakeLens/run', { textDocument }, stop.token);
  await eventually(() => server.output.text.includes('started\n'));
  stop.cancel();
  assert.equal((await result).stopped, true);
  assert.match(server.output.text, /may still be running/);
  assert.equal((await server.request('cmakeLens/run', 'quick.cmake')).exitCode, 0);
});

test("server: a preset's environment replaces a variable that Windows spells otherwise", async (t) => {
  const preset = {
    name: 'dev',
    binaryDir: '${sourceDir}\\OUT',
    environment: { path: '${sourceDir}\\tools${pathListSep}$penv{pAtH}' },
    condition: { type: 'equals', lhs: '${hostSystemName}', rhs: 'Windows' },
  };
  const files = {
    'CMakeLists.txt': `${PROJECT}find_program(TOOL own)\nmessage(\${TOOL} \${CMAKE_BINARY_DIR})`,
    'CMakePresets.json': JSON.stringify({ version: 6, configurePresets: [preset] }),
    'Tools/Own.exe': '',
    'Out/keep': '',
  };
  const server = await editor(t, files, { preset: 'dev' });
  const values = [
    await server.valueOf('CMakeLists.txt', 'TOOL'),
    await server.valueOf('CMakeLists.txt', 'CMAKE_BINARY_DIR'),
  ];
  const { stderr } = spawnSync('cmake', ['--preset=dev', '-GNinja'], { cwd: server.root, encoding: 'utf8' });
  assert.equal(values.join(''), stderr.trim());
  assert.match(values[0], /\/Tools\/Own\.exe$/);
});

// Run Script over a real connection and with the built run process, but without an editor.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import { test } from 'node:test';
import { setTimeout as delay } from 'node:timers/promises';
import { CancellationTokenSource, createMessageConnection } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { findPlaces } from '../../client/src/run/locations';
import { referenceCMake } from '../../scripts/reference.mjs';
import { LOG_LEVELS } from '../../server/src/interpreter/messages';
import { registerRun } from '../../server/src/lsp/run';
import { RunLog } from '../../server/src/lsp/run/log';
import { FILTER_RUN, RUN, RUN_OUTPUT } from '../../server/src/run-protocol';
import { readSettings } from '../../server/src/settings';
import { scratchFolder, writeFiles } from '../support/differential';

async function until(condition) {
  for (const deadline = Date.now() + 60_000; !condition(); await delay(10)) {
    assert.ok(Date.now() < deadline, `never true: ${condition}`);
  }
}

/** Both ends of a connection. Paths are relative to the folder of `files`. */
function session(
  files,
  { buffers = {}, settings = {}, source, build, preset, cmakePath = referenceCMake, runTargetOf } = {},
) {
  const root = scratchFolder(files);
  const inRoot = (name) => name && path.join(root, name);
  const [up, down] = [new PassThrough(), new PassThrough()];
  const [client, server] = [createMessageConnection(down, up), createMessageConnection(up, down)];
  const storageDirectory = scratchFolder();
  const state = {
    root,
    storageDirectory,
    text: '',
    replacements: 0,
    uriOf: (name) => URI.file(inRoot(name)).toString(),
    /** Without the lines of our own. */
    get printed() {
      return state.text.replace(/^\[CMake Lens\].*\n/gm, '');
    },
    run(name, params) {
      const source = new CancellationTokenSource();
      state.stop = () => source.cancel();
      return client.sendRequest(RUN, { textDocument: { uri: state.uriOf(name) }, ...params }, source.token);
    },
    async filter(filter) {
      const before = state.replacements;
      await client.sendNotification(FILTER_RUN, filter);
      await until(() => state.replacements > before);
      return state.printed;
    },
  };
  const services = {
    settingsFor: async () => readSettings({ trusted: true, storageDirectory, cmakePath, ...settings }),
    buffers: () => new Map(Object.entries(buffers).map(([name, text]) => [inRoot(name), text])),
    runTargetOf:
      runTargetOf ??
      (async () => ({ sourceDirectory: inRoot(source), buildDirectory: inRoot(build), preset, cmakePath })),
    resultsChanged: () => undefined,
    setRunDiagnostics: (diagnostics) => (state.diagnostics = diagnostics),
  };
  registerRun(server, services, path.resolve('dist'));
  client.onNotification(RUN_OUTPUT, ({ text, replace, hidden }) => {
    Object.assign(state, { text: replace ? text : state.text + text, hidden });
    state.replacements += Number(replace);
  });
  client.listen();
  server.listen();
  return state;
}

function referenceOutput(cwd, args) {
  const file = path.join(scratchFolder(), 'output');
  const both = fs.openSync(file, 'a');
  spawnSync(referenceCMake, args, { cwd, stdio: ['ignore', both, both] });
  fs.closeSync(both);
  return fs.readFileSync(file, 'utf8');
}

const LEVELS = `
set(CMAKE_MESSAGE_CONTEXT outer inner)
set(CMAKE_MESSAGE_INDENT "> ")
function(say)
  foreach(mode WARNING AUTHOR_WARNING DEPRECATION NOTICE STATUS VERBOSE DEBUG TRACE)
    message(\${mode} "é \${mode}\\nsecond line")
  endforeach()
endfunction()
say()
set(CMAKE_MESSAGE_LOG_LEVEL DEBUG)
say()
set(CMAKE_MESSAGE_LOG_LEVEL ERROR)
say()
set(nowhere 1 PARENT_SCOPE)
`;

test('one run, filtered again, gives what CMake prints at each log level', async () => {
  const lens = session({ 's.cmake': LEVELS });
  await lens.run('s.cmake', { filter: { logLevel: 'NOTICE' } });
  assert.match(lens.text, /12 messages hidden at log level NOTICE.\n.*Finished with exit code 0 in [\d.]+ s.\n$/);
  for (const logLevel of [undefined, ...LOG_LEVELS]) {
    for (const showContext of [false, true]) {
      const flags = [logLevel ? `--log-level=${logLevel}` : [], showContext ? '--log-context' : []].flat();
      const expected = referenceOutput(lens.root, [...flags, '-P', 's.cmake']);
      assert.equal(await lens.filter({ logLevel, showContext }), expected, flags.join(' '));
    }
  }
});

test('a script sees the definitions and the log level', async () => {
  const script = 'cmake_language(GET_MESSAGE_LOG_LEVEL level)\nmessage("${level} ${A} ${B}")';
  const lens = session({ 's.cmake': script }, { settings: { definitions: { A: 'x y', 'B:BOOL': true } } });
  await lens.run('s.cmake', { filter: { logLevel: 'DEBUG' } });
  assert.equal(lens.printed, 'DEBUG x y ON\n');
});

test('unsaved texts replace their files until the run writes those, and saved ones are read from disk', async () => {
  const files = { 's.cmake': '', 'a.cmake': 'message(old)', 'latin.txt': Buffer.from([0xe9]) };
  const script = `
    include(a.cmake)
    file(WRITE a.cmake "message(written)")
    include(a.cmake)
    include(new.cmake)
    file(READ latin.txt bytes HEX)
    message(\${bytes})`;
  const buffers = {
    's.cmake': script,
    'a.cmake': 'message(ünsaved)',
    'new.cmake': 'message(new)',
    'latin.txt': '\ufffd',
  };
  const lens = session(files, { buffers });
  await lens.run('s.cmake');
  assert.equal(lens.printed, 'ünsaved\nwritten\nnew\ne9\n');
});

test('an error becomes a diagnostic on its command, with the call stack', async () => {
  const lens = session({
    's.cmake': '\ufeffinclude(lib.cmake)\r\n',
    'lib.cmake': '\n  message(FATAL_ERROR\n  "bad😀")\n',
  });
  assert.equal((await lens.run('s.cmake')).exitCode, 1);
  const range = (...[a, b, c, d]) => ({ start: { line: a, character: b }, end: { line: c, character: d } });
  const caller = {
    location: { uri: lens.uriOf('s.cmake'), range: range(0, 0, 0, 18) },
    message: 'In the call of include()',
  };
  const error = {
    range: range(1, 2, 2, 10),
    severity: 1,
    source: 'CMake Lens run',
    message: 'bad😀',
    relatedInformation: [caller],
  };
  assert.deepEqual([...lens.diagnostics], [[lens.uriOf('lib.cmake'), [error]]]);
  writeFiles(lens.root, { 'lib.cmake': '' });
  await lens.run('s.cmake');
  assert.equal(lens.diagnostics.size, 0);
});

test("an error in one of CMake's modules is shown at the user's call", async () => {
  const lens = session({ 's.cmake': 'include(CMakePrintHelpers)\ncmake_print_properties(nonsense)' });
  await lens.run('s.cmake');
  const [{ range, relatedInformation }] = lens.diagnostics.get(lens.uriOf('s.cmake'));
  assert.equal(range.start.line, 1);
  assert.match(relatedInformation[0].location.uri, /CMakePrintHelpers\.cmake$/);
});

test('nothing runs in a workspace that is not trusted', async () => {
  const lens = session({ 's.cmake': 'file(WRITE made "")' }, { settings: { trusted: false } });
  await assert.rejects(lens.run('s.cmake'), /trusted workspace/);
  assert.deepEqual(fs.readdirSync(lens.root), ['s.cmake']);
});

test('a run whose folder has gone says so', async () => {
  const lens = session({});
  assert.equal((await lens.run('gone/s.cmake')).exitCode, null);
  assert.match(lens.text, /could not start in .*gone/);
});

test("programs' output streams as text, and without CMake our command stands in", async () => {
  const split = 'process.stdout.write(Buffer.of(0xc3)); setTimeout(() => process.stdout.write(Buffer.of(0xa9)), 50)';
  const script = 'execute_process(COMMAND ${CMAKE_COMMAND} -E echo hi)\nexecute_process(COMMAND ${NODE} split.js)';
  const settings = { definitions: { NODE: process.execPath } };
  const lens = session({ 's.cmake': script, 'split.js': split }, { settings, cmakePath: 'none' });
  await lens.run('s.cmake');
  assert.equal(lens.printed, 'hi\né\n');
});

function snapshot(folder) {
  const names = fs.readdirSync(folder, { recursive: true });
  return names.map((name) => `${name} ${fs.statSync(path.join(folder, name)).mtimeMs}`);
}

const PROJECT = `
cmake_minimum_required(VERSION 3.21)
project(P NONE)
set(CHOICE default CACHE STRING "")
set(OUT "\${CMAKE_BINARY_DIR}/generated" CACHE PATH "")
file(WRITE "\${P_BINARY_DIR}/made.txt" "")
if(NOT CMAKE_BINARY_DIR STREQUAL CMAKE_SOURCE_DIR AND NOT IN_SOURCE)
  file(WRITE "\${OUT}/made.txt" "")
endif()
message(STATUS "\${CHOICE} \${FROM_TOOLCHAIN} \${SIBLING}")
`;

for (const build of ['src/build', 'src']) {
  test(`a project starts from a copy of the cache in ${build}, and leaves that folder alone`, async () => {
    const files = { 'src/CMakeLists.txt': PROJECT, [`${build}/tools.cmake`]: 'set(FROM_TOOLCHAIN tools)' };
    const lens = session(files, { source: 'src', build });
    const sibling = `${lens.root}/${build}-other`;
    const definitions = ['-DCHOICE=mine', `-DSIBLING=${sibling}`, `-DIN_SOURCE=${build === 'src'}`];
    referenceOutput(lens.root, [
      '-S',
      'src',
      '-B',
      build,
      `--toolchain=${lens.root}/${build}/tools.cmake`,
      ...definitions,
    ]);
    const before = snapshot(lens.root);
    for (let round = 0; round < 2; round++) assert.equal((await lens.run('src/CMakeLists.txt')).exitCode, 0, lens.text);
    assert.equal(lens.printed.split('\n')[0], `-- mine tools ${sibling}`);
    assert.deepEqual(snapshot(lens.root), before);
    const scratch = /Scratch folder: (.*)/.exec(lens.text)[1];
    assert.ok(fs.existsSync(path.join(scratch, 'made.txt')));
    assert.deepEqual(fs.readdirSync(path.dirname(scratch)), [path.basename(scratch)]);
  });
}

test('a preset gives its variables, but not its build folder', async () => {
  const presets = {
    version: 3,
    configurePresets: [{ name: 'p', binaryDir: 'out', cacheVariables: { CHOICE: 'preset' } }],
  };
  const lens = session(
    { 'CMakeLists.txt': PROJECT, 'CMakePresets.json': JSON.stringify(presets) },
    { source: '.', preset: 'p' },
  );
  await lens.run('CMakeLists.txt');
  assert.match(lens.printed, /^-- preset/m);
  assert.ok(!fs.existsSync(path.join(lens.root, 'out')));
});

const WAITER =
  'console.log(`pid ${process.pid}.`); fs.writeFileSync("pid", `${process.pid}`); setInterval(() => {}, 1000)';
const STARTS_WAITER = `execute_process(COMMAND [[${process.execPath}]] -e [[${WAITER}]])`;

/** A killed process whose parent has gone may linger as a zombie. */
function isRunning(pid) {
  try {
    return (
      process.kill(pid, 0) &&
      !(process.platform === 'linux' && /\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8')))
    );
  } catch {
    return false;
  }
}

test('Stop ends the programs that the run started', async () => {
  const lens = session({ 's.cmake': STARTS_WAITER });
  const run = lens.run('s.cmake');
  await until(() => /pid \d+\./.test(lens.text));
  const pid = Number(/pid (\d+)/.exec(lens.text)[1]);
  assert.ok(isRunning(pid));
  lens.stop();
  assert.equal((await run).stopped, true);
  await until(() => !isRunning(pid));
});

test('a run and its programs end when the server goes', async () => {
  const cwd = scratchFolder({ 's.cmake': STARTS_WAITER });
  const stdio = ['ignore', 'ignore', 'ignore', 'pipe', 'ipc'];
  const child = spawn(process.execPath, [path.resolve('dist/run-process.js')], { cwd, stdio, detached: true });
  child.send({ args: ['-P', 's.cmake'], buffers: [] });
  const readPid = () => fs.existsSync(`${cwd}/pid`) && Number(fs.readFileSync(`${cwd}/pid`, 'utf8'));
  await until(readPid);
  child.disconnect();
  await until(() => !isRunning(child.pid) && !isRunning(readPid()));
});

test('while analysis is busy a script still runs, and a project that waits for it can be stopped', async () => {
  const lens = session({ 's.cmake': '', 'CMakeLists.txt': '' }, { runTargetOf: () => new Promise(() => undefined) });
  const waiting = lens.run('CMakeLists.txt');
  lens.stop();
  assert.equal((await waiting).stopped, true);
  assert.equal((await lens.run('s.cmake')).exitCode, 0);
});

test('a new run stops an endless one', async () => {
  const lens = session({ 'loop.cmake': 'message(looping)\nwhile(1)\nendwhile()', 'next.cmake': 'message(next)' });
  const endless = lens.run('loop.cmake');
  await until(() => lens.printed === 'looping\n');
  assert.equal((await lens.run('next.cmake')).exitCode, 0);
  assert.equal((await endless).stopped, true);
  assert.equal(lens.printed, 'next\n');
});

test('a flood of messages keeps its start, its end and the messages of other levels', async () => {
  const script =
    'foreach(i RANGE 1 60000)\nmessage(STATUS ${i})\nif(i EQUAL 55000)\nmessage(rare)\nendif()\nendforeach()';
  const lens = session({ 's.cmake': script });
  await lens.run('s.cmake');
  assert.match(lens.text, /\n-- 1\n[^]*\n-- 50000\nrare\n.* 9,000 STATUS messages left out.\n-- 59001\n[^]*-- 60000\n/);
});

test('the log is bounded in characters too, and still counts every message', () => {
  const log = new RunLog();
  const text = 'x'.repeat(100_000);
  for (let count = 0; count < 10_000; count++) log.add({ text, level: 'DEBUG', hidden: true });
  assert.equal(log.hiddenCount({}), 10_000);
  assert.ok(log.render({ logLevel: 'DEBUG' }, String).length < 5_000_000);
});

test('the places in errors and call stacks are found', () => {
  const text = [
    'CMake Error at C:/my (old) work/a.cmake:12 (message):',
    '  not/a/place.cmake:3 (set)',
    'Call Stack (most recent call first):',
    '  b.cmake:4:EVAL:1 (f)',
    '  CMakeLists.txt:DEFERRED',
    '',
    'CMake Warning (dev) in sub/CMakeLists.txt:',
    'CMake Deprecation Warning at c.cmake:7:',
  ].join('\r\n');
  assert.deepEqual(
    findPlaces(text).map(({ offset, length, path, line }) => [text.slice(offset, offset + length), path, line]),
    [
      ['C:/my (old) work/a.cmake:12', 'C:/my (old) work/a.cmake', 12],
      ['sub/CMakeLists.txt', 'sub/CMakeLists.txt', 1],
      ['c.cmake:7', 'c.cmake', 7],
      ['b.cmake:4', 'b.cmake', 4],
      ['CMakeLists.txt', 'CMakeLists.txt', 1],
    ],
  );
});

// The built server and command, under the configuration of CMake Tools and under an environment of the user's.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { RUN, RUN_OUTPUT } from '../../server/src/run-protocol';
import { toolsProject } from '../support/cmake-tools';
import { product, scratchFolder } from '../support/differential';
import { PROJECT } from '../support/fixture';
import { shortly } from '../support/hover';
import { eventually, startServer } from '../support/server';

const SHOW = 'set(ALL "${A}|${INIT}|$ENV{E}|$ENV{F}|${CMAKE_GENERATOR}")\nmessage("${ALL}")\n';
const PRESET = {
  name: 'ours',
  generator: 'Unix Makefiles',
  cacheVariables: { A: '$env{SDK}' },
  environment: { E: 'preset', F: 'preset' },
};
const FILES = {
  'CMakeLists.txt': PROJECT + SHOW,
  'CMakePresets.json': JSON.stringify({ version: 3, configurePresets: [PRESET] }),
  'init.cmake': 'set(INIT loaded CACHE STRING "")',
  'script.cmake': `\n\n${SHOW}`,
};

async function serverIn(context, root, settings) {
  const server = await startServer(root, { trusted: true, storageDirectory: scratchFolder(), ...settings });
  context.after(() => server.stop());
  let output = '';
  server.connection.onNotification(RUN_OUTPUT, ({ text, replace }) => (output = replace ? text : output + text));
  return Object.assign(server, {
    /** Checks that hover and Run Script agree, and returns the run's output. */
    async expect(file, value) {
      server.open(file, FILES[file]);
      assert.equal(shortly(await server.valueAt(file, 3, 12)), value);
      assert.equal((await server.request(RUN, file)).exitCode, 0, output);
      return eventually(() => output.split('\n').includes(value) && output, value);
    },
  });
}

test('hover and Run Script follow CMake Tools alike, and leave its folders alone', async (context) => {
  const root = scratchFolder(FILES);
  const settings = {
    cacheInit: 'init.cmake',
    configureArgs: ['-B', 'elsewhere', '--graphviz=x'],
    configureEnvironment: { F: 'é' },
  };
  const preset = {
    name: 'debug',
    generator: 'Unix Makefiles',
    cacheVariables: { A: 'theirs' },
    environment: { E: 'theirs' },
  };
  const server = await serverIn(context, root, { cmakeTools: [toolsProject(root, { preset, settings })] });
  const output = await server.expect('CMakeLists.txt', 'theirs|loaded|theirs|é|Unix Makefiles');
  assert.match(output, /as CMake Tools does \(debug\)[^]*Environment changed: E, F/);
  await server.expect('script.cmake', '||theirs|é|');
  assert.deepEqual(readdirSync(root).sort(), Object.keys(FILES).sort());

  server.connection.sendNotification('cmakeLens/selectConfiguration', { project: server.uriOf('.'), preset: 'ours' });
  await server.expect('CMakeLists.txt', '||preset|preset|Unix Makefiles');
});

test('hover and Run Script put cmakeLens.environment over a preset alike', async (context) => {
  const root = scratchFolder(FILES);
  const environment = { SDK: 'sdk', E: '${workspaceFolder}', NODE_OPTIONS: '--no-such-option' };
  const server = await serverIn(context, root, { preset: 'ours', environment });
  await server.expect('CMakeLists.txt', `sdk||${root}|preset|Unix Makefiles`);
  await server.expect('script.cmake', `||${root}||`);
});

test('--env and -D reach explain, which names the command line', () => {
  const cwd = scratchFolder({ 'CMakeLists.txt': `${PROJECT}option(X "" OFF)\nmessage("\${X} $ENV{E}")\n` });
  const explain = (...args) => {
    const all = [product, 'explain', '--at', 'CMakeLists.txt:4', '--cmake', referenceCMake, ...args];
    const { stdout, stderr } = spawnSync(process.execPath, all, { cwd, encoding: 'utf8' });
    return stdout + stderr;
  };
  assert.match(explain('X', '-DX=ON'), /"ON" set on the command line/);
  assert.match(explain('ENV{E}', '--env', 'E=a=${b}'), /"a=\$\{b\}"[^]*From the command line/);
  assert.match(explain('ENV{E}', '--env', 'E'), /--env takes <name>=<value>, not "E"/);
});

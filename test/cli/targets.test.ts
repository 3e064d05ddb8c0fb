// `cmake-lens targets` and `compile-commands` as built, and the requests that give the same answers.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { product, scratchFolder } from '../support/differential';
import { startServer } from '../support/server';

const root = scratchFolder({
  'CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
project(Demo C)
add_library(core INTERFACE)
add_library(demo::core ALIAS core)
target_compile_definitions(core INTERFACE USE_CORE \${MORE})
add_executable(app main.c)
target_link_libraries(app PRIVATE demo::core m)
if(BROKEN)
  execute_process(COMMAND tool OUTPUT_VARIABLE OUT)
  target_compile_options(app PRIVATE \${OUT})
  message(FATAL_ERROR broken)
endif()`,
  'main.c': '',
  'empty/notes.txt': '',
});

function run(command, ...args) {
  const all = [product, command, '--cmake', referenceCMake, ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, all, { cwd: root, encoding: 'utf8' });
  return { status, stdout, stderr };
}

test('the text gives each item with its chain, and keeps control characters off the terminal', () => {
  const { status, stdout } = run('targets', '--target', 'app', '-DMORE=\x1b');
  assert.equal(status, 0);
  assert.ok(!stdout.includes('\x1b'));
  assert.match(stdout, /^app: executable \(CMakeLists\.txt:6\)\n/);
  const chain = 'INTERFACE_COMPILE_DEFINITIONS of core (CMakeLists.txt:5)  ← app links demo::core (CMakeLists.txt:7)';
  assert.ok(stdout.includes(`      USE_CORE  ← ${chain}\n`), stdout);
  assert.deepEqual(readdirSync(root), ['CMakeLists.txt', 'empty', 'main.c']);
});

test('the graph has the chosen target and what it links', () => {
  assert.equal(
    run('targets', '--format', 'dot', '--target', 'app').stdout,
    `digraph targets {
  rankdir=LR;
  "app" [shape=ellipse];
  "m" [shape=plaintext];
  "core" [shape=note];
  "app" -> "core" [style=dotted];
  "app" -> "m" [style=dotted];
}
`,
  );
});

test('standard error says what the commands lack', () => {
  const { status, stdout, stderr } = run('compile-commands', '-DBROKEN=1');
  assert.deepEqual([status, JSON.parse(stdout).length], [0, 1]);
  assert.match(stderr, /CMake would generate nothing, because of the error at .*CMakeLists\.txt:11\./);
  assert.match(stderr, /Left out unknown arguments for app, because it is the output of tool/);
});

test('bad usage is explained', () => {
  for (const [args, message] of [
    [['empty'], /neither a folder with a CMakeLists\.txt/],
    [['.', 'empty'], /one project/],
    [['--target', 'none'], /no target "none"/],
    [['--config', 'Fast'], /no configuration "Fast"/],
    [['--format', 'svg'], /text, json, dot/],
  ]) {
    const { status, stderr } = run('targets', ...args);
    assert.equal(status, 2);
    assert.match(stderr, message);
  }
});

test('the language server gives what the command line prints', async (t) => {
  const server = await startServer(root);
  t.after(() => server.stop());
  assert.deepEqual(
    await server.request('cmakeLens/targets', 'CMakeLists.txt'),
    JSON.parse(run('targets', '--json').stdout),
  );
  assert.deepEqual(await server.request('cmakeLens/compileCommands', 'CMakeLists.txt'), {
    commands: JSON.parse(run('compile-commands').stdout),
    leftOut: [],
  });
});

import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { test } from 'node:test';
import { withDebugger } from '../support/debugger';
import { eventually } from '../support/server';

async function start(client, args) {
  await client.send('launch', { program: client.pathOf('s.cmake'), ...args });
  await client.send('configurationDone');
}

test('bad launch arguments get a clear error', () =>
  withDebugger({ 's.cmake': '', 'CMakeLists.txt': 'project(p NONE)' }, async (client) => {
    const program = client.pathOf('s.cmake');
    for (const [args, message] of [
      [{}, /"program" must name/],
      [{ program: client.pathOf('{none}.cmake') }, /\{none\}\.cmake: there is no such file/],
      [{ program, definitions: ['A=1'] }, /"definitions" must be an object/],
      [{ program, historyLimit: 0 }, /"historyLimit" must be/],
      [{ program: client.root, preset: 'none' }, /preset "none"/],
    ]) {
      await assert.rejects(client.send('launch', args), message);
    }
    await assert.rejects(client.send('next'), /not paused/);
    await assert.rejects(client.send('attach'), /does not support/);
  }));

test('a project gets its preset and definitions, and its folders are left alone', () => {
  const presets = { version: 3, configurePresets: [{ name: 'p', binaryDir: 'b', cacheVariables: { A: 'preset' } }] };
  const files = {
    'CMakeLists.txt': ['cmake_minimum_required(VERSION 3.25)', 'project(p NONE)', 'add_subdirectory(sub)'],
    'sub/CMakeLists.txt': ['message(STATUS "${A} ${B}")', 'message(VERBOSE detail)', 'message(DEBUG more)'],
    'CMakePresets.json': JSON.stringify(presets),
  };
  return withDebugger(files, async (client) => {
    const args = { preset: 'p', definitions: { B: true }, logLevel: 'VERBOSE' };
    assert.equal(await client.run('sub/CMakeLists.txt', args), 'end CMakeLists.txt:3');
    assert.match(client.output, /-- preset ON\n-- detail\n-- Configuring done/);
    assert.deepEqual(readdirSync(client.root).sort(), ['CMakeLists.txt', 'CMakePresets.json', 'sub']);
  });
});

test("an editor gives its unsaved text at each start, and an untrusted workspace's is refused", () =>
  withDebugger({ 's.cmake': 'set(a saved)' }, async (client) => {
    const editor = { text: '\n\nset(a first)\nset(b 1)', trusted: true };
    client.on('cmakeLens/editorState', ({ event }) => {
      const buffers = [[client.pathOf('s.cmake'), editor.text]];
      void client.send(event, { settings: { trusted: editor.trusted }, buffers, filter: {} });
    });
    assert.equal((await client.breakAt('s.cmake', 4))[0].verified, false);
    assert.equal(await client.run('s.cmake', { askEditor: true }), 'breakpoint s.cmake:4');
    editor.text = 'set(a second)\n\n\n\nset(b 1)';
    assert.equal(await client.go('restart'), 'breakpoint s.cmake:5');
    assert.equal(await client.value('a'), 'second');
    editor.trusted = false;
    await assert.rejects(client.send('restart'), /trusted workspace/);
  }));

test('a client may count lines from zero', () =>
  withDebugger(
    { 's.cmake': ['set(a 1)', '', 'set(a 2)'] },
    async (client) => {
      assert.equal((await client.breakAt('s.cmake', 1))[0].line, 2);
      assert.equal(await client.run('s.cmake'), 'breakpoint s.cmake:2');
      assert.equal(await client.value('a'), '1');
    },
    { linesStartAt1: false },
  ));

test('without debugging, nothing stops', () =>
  withDebugger({ 's.cmake': 'message(FATAL_ERROR no)' }, async (client) => {
    await client.breakAt('s.cmake', 1);
    assert.equal(await client.run('s.cmake', { noDebug: true }), 'terminated');
    assert.equal(client.exitCode, 1);
  }));

for (const body of ['', 'message(STATUS flood)']) {
  test(`an endless loop of "${body}" can be paused and stopped`, () =>
    withDebugger({ 's.cmake': ['message(STATUS started)', 'while(1)', body, 'endwhile()'] }, async (client) => {
      await start(client);
      await eventually(() => client.output.includes('started'));
      assert.match(await client.go('pause'), /^pause s\.cmake:[23]$/);
      await client.send('continue');
      assert.equal(await client.go('terminate'), 'terminated');
    }));
}

test('past the limit the oldest history goes, the user is told once, and the rest is right', () => {
  const script = ['set(kept yes)', 'foreach(i RANGE 20000)', '  set(copy ${i})', 'endforeach()', 'set(done 1)'];
  return withDebugger({ 's.cmake': script }, async (client) => {
    await client.breakAt('s.cmake', { line: 3, hitCondition: '19001' });
    await client.run('s.cmake', { historyLimit: 1 });
    assert.equal(await client.value('i'), '19000');
    assert.equal(client.output.match(/reached its limit of 1 MB/g).length, 1);
    assert.equal(await client.go('reverseContinue'), 'entry s.cmake:3');
    const oldest = Number(await client.value('i'));
    assert.ok(oldest > 10000 && oldest < 18500, `${oldest}`);
    assert.equal(await client.value('${kept} ${copy}'), `yes ${oldest - 1}`);
    assert.deepEqual(await client.walk('continue', 'continue'), ['breakpoint s.cmake:3', 'end s.cmake:5']);
    assert.equal(await client.value('copy'), '20000');
  });
});

test('a list that only grows does not use up the history', () => {
  const script = ['foreach(i RANGE 10000)', '  list(APPEND files "src/some/folder/file${i}.c")', 'endforeach()'];
  return withDebugger({ 's.cmake': script }, async (client) => {
    await client.run('s.cmake');
    assert.equal(await client.go('reverseContinue'), 'entry s.cmake:1');
    assert.doesNotMatch(client.output, /limit/);
  });
});

test('disconnecting ends a program that the script started', () =>
  withDebugger({ 's.cmake': `execute_process(COMMAND [[${process.execPath}]] wait.js)` }, async (client) => {
    const serve = "const s = require('net').createServer().listen(0, '127.0.0.1', () => announce(s.address().port));";
    const announce = "const announce = (port) => require('fs').writeFileSync('port', String(port));";
    writeFileSync(client.pathOf('wait.js'), `${announce}\n${serve}`);
    await start(client);
    const port = await eventually(
      () => existsSync(client.pathOf('port')) && readFileSync(client.pathOf('port'), 'utf8'),
    );
    const socket = connect(Number(port), '127.0.0.1').on('error', () => undefined);
    await once(socket, 'connect');
    const closed = new Promise((resolve) => socket.on('close', resolve).resume());
    await client.send('disconnect');
    await closed;
    assert.ok(socket.destroyed);
  }));

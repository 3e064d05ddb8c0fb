// Profile and Open Profile, through the built server.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { READ_PROFILE } from '../../server/src/profile-protocol';
import { RUN } from '../../server/src/run-protocol';
import { scratchFolder } from '../support/differential';
import { startServer } from '../support/server';

const SCRIPT = 'foreach(i 1 2 3)\n  execute_process(COMMAND ${CMAKE_COMMAND} -E sleep 0.02)\nendforeach()\n';

async function serve(context, files, trusted) {
  const [root, temporary] = [scratchFolder(files), scratchFolder()];
  const env = { TMPDIR: temporary, TEMP: temporary };
  const server = await startServer(root, { trusted, storageDirectory: scratchFolder() }, { env });
  context.after(() => server.stop());
  return { root, temporary, server };
}

function assertCostlyLine({ lines, files }, uri) {
  const { location, count, programs } = lines[0];
  assert.deepEqual([files[location.file], location.line, count], [uri, 2, 3]);
  assert.ok(programs >= 60);
}

test('a profiled run uses the unsaved text, and leaves no file behind', async (context) => {
  const { server, temporary } = await serve(context, { 's.cmake': '' }, true);
  await server.open('s.cmake', `${SCRIPT}message(FATAL_ERROR no)\n`);
  const { profile, exitCode } = await server.request(RUN, 's.cmake', { profile: true });
  assert.equal(exitCode, 1);
  assertCostlyLine(profile, server.uriOf('s.cmake'));
  assert.match(profile.notes[0], /failed with exit code 1/);
  assert.deepEqual(
    readdirSync(temporary).filter((name) => name.includes('profile')),
    [],
  );
  assert.equal((await server.request(RUN, 's.cmake')).profile, undefined);
});

test('a run without commands says why there is no profile', async (context) => {
  const { server } = await serve(context, { 'empty.cmake': '', 'broken.cmake': 'set(' }, true);
  assert.match((await server.request(RUN, 'empty.cmake', { profile: true })).profileProblem, /no CMake commands/);
  assert.match((await server.request(RUN, 'broken.cmake', { profile: true })).profileProblem, /output says why/);
});

test('an untrusted workspace can open profiles, but not make them', async (context) => {
  const { root, server } = await serve(context, { 's.cmake': SCRIPT }, false);
  await assert.rejects(server.request(RUN, 's.cmake', { profile: true }), /trusted workspace/);
  spawnSync(referenceCMake, ['--profiling-format=google-trace', '--profiling-output=p.json', '-P', 's.cmake'], {
    cwd: root,
  });
  const read = (uri) => server.connection.sendRequest(READ_PROFILE, { uri });
  assertCostlyLine(await read(server.uriOf('p.json')), server.uriOf('s.cmake'));
  await assert.rejects(read(server.uriOf('s.cmake')), /not a profile/);
  await assert.rejects(read('untitled:Untitled-1'), /file on disk/);
});

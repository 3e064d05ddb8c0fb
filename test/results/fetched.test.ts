// Content that FetchContent has fetched, and the notice about code that is not there to be read.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { scratchFolder } from '../support/differential';
import { eventually } from '../support/server';
import { open, skip, TOP } from './support';

function projectFor(version) {
  const origin = scratchFolder({ 'headers/only.h': '', 'library/CMakeLists.txt': 'set(NOTE one CACHE INTERNAL "")' });
  execFileSync(referenceCMake, ['-E', 'tar', 'cf', 'headers.tar', 'headers'], { cwd: origin });
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'one'], ['tag', 'v1']]) {
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@t', ...args], {
      cwd: `${origin}/library`,
      stdio: 'ignore',
    });
  }
  return scratchFolder({
    [TOP]: `cmake_minimum_required(VERSION ${version})
project(p NONE)
include(FetchContent)
FetchContent_Declare(headers URL file://${origin}/headers.tar)
FetchContent_Declare(library GIT_REPOSITORY ${origin}/library GIT_TAG v1)
FetchContent_MakeAvailable(headers library)
file(GLOB FOUND RELATIVE \${headers_SOURCE_DIR} \${headers_SOURCE_DIR}/*)
message(STATUS "\${FOUND}" "\${NOTE}" "\${NEVER_SET}" "\${library_BINARY_DIR}")
`,
  });
}

const noticesOf = ({ server }) => server.diagnostics(TOP)?.filter(({ code }) => code === 'unread-code');
const NAMES = ['FOUND', 'NOTE', 'NEVER_SET'];

for (const [how, version] of [
  ['with a sub-build', '3.24'],
  ['directly', '3.30'],
]) {
  test(`content that was fetched ${how} is known, until another is declared`, { skip }, async (t) => {
    const root = projectFor(version);
    execFileSync(referenceCMake, ['-S', root, '-B', `${root}/build`], { stdio: 'ignore' });
    const project = await open(t, root, { settings: { trusted: false } });
    assert.deepEqual(await project.values(...NAMES), ['only.h', 'one', 'unset']);
    assert.deepEqual(await eventually(() => noticesOf(project)), []);
    await project.edit('GIT_TAG v1', 'GIT_TAG v2');
    assert.equal(await project.value('NEVER_SET'), 'open');
  });

  test(`content that is to be fetched ${how} has one notice, until a run`, { skip }, async (t) => {
    const project = await open(t, projectFor(version));
    const notices = await eventually(() => noticesOf(project));
    assert.deepEqual(
      notices.map(({ range, severity }) => [range.start.line, severity]),
      [[5, 3]],
    );
    await project.run();
    assert.deepEqual(await project.values(...NAMES), ['only.h', 'one', 'unset']);
    await eventually(() => noticesOf(project).length === 0);
  });
}

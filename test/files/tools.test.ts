// `cmake-lens -E`, and what stands in for `${CMAKE_COMMAND}` when no CMake is installed.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { product, sameAsCMake, scratchFolder } from '../support/differential';

const posixOnly = { skip: process.platform === 'win32' };
const files = { a: 'one\r\n', b: 'one\n', 'd/c': 'two', 'd/e/f': '' };

const COMMAND_LINES = [
  'echo a é',
  'echo_append a b',
  'false',
  'cat a missing d -x -- b',
  'copy a missing d/e d',
  'copy a new/deep/x',
  'copy -t d a b',
  'copy a b missing',
  'copy_if_different missing x',
  'copy_if_newer a x',
  'copy_directory d missing a x',
  'copy_directory_if_different d x',
  'make_directory x/y a a/b',
  'rm a missing d',
  'rm -rf d missing',
  'rm -x a',
  'remove a d',
  'remove_directory d a missing',
  'rename d x',
  'rename missing x',
  'touch x a missing/x',
  'touch_nocreate x',
  'compare_files a b',
  'compare_files --ignore-eol a b',
  'create_symlink d/c a',
  'create_symlink a d',
  'create_hardlink a x',
  'create_hardlink missing x',
  'md5sum a missing d',
  'sha512sum a',
  'sleep soon',
  'env --unset=TZ A=1 --modify A=path_list_append:2 --modify B=cmake_list_prepend:3 -- printenv A B TZ',
  'env A=1',
  'env no-such-program',
  'chdir d ls',
  'chdir missing ls',
];
for (const line of COMMAND_LINES) {
  test(`-E ${line}`, posixOnly, () => void sameAsCMake({ files, args: ['-E', ...line.split(' ')] }));
}

function withoutCMake(script, others = {}) {
  const cwd = scratchFolder({ 'script.cmake': script, ...others });
  const env = { ...process.env, CMAKE_LENS_CMAKE: 'none' };
  return spawnSync(process.execPath, [product, '-P', 'script.cmake'], { cwd, env, encoding: 'utf8' });
}

test('without CMake, CMAKE_COMMAND serves -E and -P, and locks exclude other runs', () => {
  const script = `execute_process(COMMAND \${CMAKE_COMMAND} -E env A=1 \${CMAKE_COMMAND} -E echo nested)
    file(LOCK held)
    execute_process(COMMAND \${CMAKE_COMMAND} -P rival.cmake)
    file(LOCK held RELEASE)
    execute_process(COMMAND \${CMAKE_COMMAND} -P rival.cmake)`;
  const rival = 'file(LOCK held TIMEOUT 0 RESULT_VARIABLE result)\nmessage(STATUS ${result})';
  assert.equal(withoutCMake(script, { 'rival.cmake': rival }).stdout, 'nested\n-- Timeout reached\n-- 0\n');
});

test('without CMake, an archive needs it and the error says so', () => {
  const { status, stderr } = withoutCMake('file(ARCHIVE_EXTRACT INPUT a.tar)');
  assert.equal(status, 1);
  assert.match(stderr, /ARCHIVE_EXTRACT needs CMake to be installed/);
});

test('the tools that we lack are handed to the installed CMake', posixOnly, () => {
  sameAsCMake({ files, args: ['-E', 'copy_directory_if_newer', 'd', 'x'] });
  assert.equal(sameAsCMake({ files, args: ['-E', 'tar', 'tf', 'missing.tar'] }).status, 1);
});

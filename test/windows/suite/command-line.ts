// The subcommands that analyse, as a Windows user types them.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { product, scratchFolder } from '../../support/differential';
import { PROJECT } from '../../support/fixture';

function lens(cwd, ...args) {
  return spawnSync(process.execPath, [product, ...args], { cwd, encoding: 'utf8' });
}

test('check reads a folder whose list file is named cmakelists.txt, and reports each problem once', () => {
  const root = scratchFolder({
    'cmakelists.txt': `${PROJECT}set(TOP 1)\nadd_subdirectory(src)`,
    'Src/CMAKELISTS.TXT': 'message(${TOP})\nno_such_command()',
  });
  const { status, stdout } = lens(root, 'check', root.toLowerCase());
  assert.equal(status, 1);
  assert.deepEqual(stdout.match(/^\S+:\d+:\d+/gm), ['Src\\CMAKELISTS.TXT:2:1']);
});

test('explain takes a place with a drive letter, backslashes and another case', () => {
  const root = scratchFolder({
    'CMakeLists.txt': `${PROJECT}set(TOP from-the-top)\nadd_subdirectory(Src)`,
    'Src/CMakeLists.txt': 'message(${TOP})',
  });
  const { stdout, stderr } = lens('C:\\', 'explain', 'TOP', '--at', `${root.toLowerCase()}\\src\\cmakelists.txt:1`);
  assert.match(stdout + stderr, /from-the-top/);
});

test('a build folder that cmake.exe made is taken up by a run, and the other way round', () => {
  const root = scratchFolder({ 'CMakeLists.txt': `${PROJECT}message("<\${KEPT}>")` });
  const cmake = (...args) => spawnSync('cmake', args, { cwd: root, encoding: 'utf8' });
  assert.equal(cmake('-GNinja', '-Bone', '-DKEPT=1').status, 0);
  assert.equal(lens(root.toLowerCase(), '-S.', '-BONE').stderr.trim(), '<1>');
  assert.equal(lens(root.toLowerCase(), '-GNinja', '-Btwo', '-DKEPT=2').status, 0);
  assert.equal(cmake('-S.', '-BTWO').stderr.trim(), '<2>');
});

test('without CMake, its stand-in changes a variable of the environment in any case', () => {
  const { stdout } = lens(
    'C:\\',
    '-E',
    'env',
    'Mixed=a',
    '--modify',
    'MIXED=string_append:!',
    'cmd',
    '/c',
    'echo %Mixed%',
  );
  assert.equal(stdout.trim(), 'a!');
});

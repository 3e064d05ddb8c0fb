import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake, referenceRoot } from '../../scripts/reference.mjs';
import { BUNDLED_VERSION, findInstallation } from '../../server/src/host/installation';
import { scratchFolder } from '../support/differential';

const posix = { skip: process.platform === 'win32' };
const command = fs.realpathSync(referenceCMake);
const REFERENCE = { version: BUNDLED_VERSION, root: fs.realpathSync(referenceRoot), command, bundled: false };
const BUNDLED = { version: BUNDLED_VERSION, root: '/ours/cmake', command: '/ours/cmake-lens.js', bundled: true };

/** A folder with `bin/cmake`, a script that notes each start and hands over to the reference. */
function machine() {
  const root = scratchFolder({ 'bin/cmake': '', starts: '' });
  const wrapper = path.join(root, 'bin/cmake');
  fs.writeFileSync(wrapper, `#!/bin/sh\nprintf x >> '${root}/starts'\nexec '${command}' "$@"\n`);
  fs.chmodSync(wrapper, 0o755);
  const find = (search, env = {}) => {
    const saved = process.env;
    process.env = { PATH: '', ...env };
    try {
      return findInstallation({
        bundledRoot: BUNDLED.root,
        standIn: BUNDLED.command,
        storageDirectory: `${root}/kept`,
        ...search,
      });
    } finally {
      process.env = saved;
    }
  };
  return { root, wrapper, find, starts: () => fs.readFileSync(`${root}/starts`, 'utf8').length };
}

test('a program is asked once, until it changes', posix, () => {
  const { root, wrapper, find, starts } = machine();
  for (const setting of [wrapper, root, `${root}/bin`]) assert.deepEqual(find({ setting }), REFERENCE);
  assert.equal(starts(), 1);
  fs.appendFileSync(wrapper, '\n');
  find({ setting: wrapper });
  fs.writeFileSync(`${root}/kept/installations.json`, '{"damaged');
  assert.deepEqual(find({ setting: wrapper }), REFERENCE);
  assert.equal(starts(), 3);
});

test('the setting, then the build folder, then PATH, then our modules', posix, () => {
  const { root, wrapper, find, starts } = machine();
  const PATH = `${root}/bin`;
  assert.deepEqual(find({ buildFolderCommand: wrapper }, { CMAKE_LENS_CMAKE: 'none', PATH }), BUNDLED);
  assert.deepEqual(find({ setting: command, buildFolderCommand: wrapper }, { CMAKE_LENS_CMAKE: 'none' }), REFERENCE);
  assert.deepEqual(find({ buildFolderCommand: command }, { PATH }), REFERENCE);
  assert.deepEqual(find({}, { PATH: path.relative('.', PATH) }), BUNDLED);
  assert.equal(starts(), 0);
  assert.deepEqual(find({ buildFolderCommand: `${root}/gone` }, { PATH }), REFERENCE);
  assert.equal(starts(), 1);
});

test('a setting that names no CMake is reported', posix, () => {
  const { root, find } = machine();
  const setting = `${root}/starts`;
  assert.deepEqual(find({ setting }), { ...BUNDLED, problem: `"${setting}" is not a CMake program that can be run.` });
});

// Runs the same input through the reference CMake and through the built product, and compares all that they do.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { referenceCMake } from '../../scripts/reference.mjs';

export const product = path.resolve('dist/cmake-lens.js');

const CLOSING_LINES = /^-- (Configuring done|Generating done|Build files have been written).*\n/gm;
const GENERATED = /(^|\/)(CMakeFiles(\/|$)|(Makefile|CMakeCache\.txt|cmake_install\.cmake|CTestTestfile\.cmake)$)/;

/** Writes `files` (text by relative path) below `root`. */
export function writeFiles(root, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
}

/** A new folder that is removed when the test process ends. */
export function scratchFolder(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'cmake-lens-')));
  scratchFolders.push(root);
  writeFiles(root, files);
  return root;
}
const scratchFolders = [];
process.on('exit', () => scratchFolders.forEach((root) => fs.rmSync(root, { recursive: true, force: true })));

function describeFiles(root, folder = '') {
  return fs.readdirSync(path.join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const name = path.posix.join(folder, entry.name);
    const full = path.join(root, name);
    if (GENERATED.test(name)) return [];
    if (entry.isSymbolicLink()) return [`${name} -> ${fs.readlinkSync(full)}`];
    const label = `${name} ${fs.statSync(full).mode.toString(8)}`;
    return entry.isDirectory()
      ? [label, ...describeFiles(root, name)]
      : [`${label} ${fs.readFileSync(full, 'latin1')}`];
  });
}

function observe([program, ...prefix], root, { files, args, env = {}, cmake = referenceCMake }) {
  fs.rmSync(root, { recursive: true, force: true });
  fs.mkdirSync(root);
  writeFiles(root, files);
  const { status, stdout, stderr } = spawnSync(program, [...prefix, ...args], {
    cwd: root,
    env: { PATH: process.env.PATH, HOME: root, LC_ALL: 'C', TZ: 'UTC', CMAKE_LENS_CMAKE: cmake, ...env },
    encoding: 'latin1',
    maxBuffer: Infinity,
  });
  return { stderr, stdout: stdout.replace(CLOSING_LINES, ''), status, files: describeFiles(root) };
}

/** Asserts the same output, exit code and files for `{ files, args, env?, cmake? }`, and returns them. */
export function sameAsCMake(input) {
  const root = path.join(scratchFolder(), 'work');
  const expected = observe([input.cmake ?? referenceCMake], root, input);
  const actual = observe([process.execPath, product], root, input);
  for (const part of Object.keys(expected)) assert.deepEqual(actual[part], expected[part]);
  return actual;
}

/** Runs a script with -P. */
export function sameScript(script, { files = {}, args = [], ...rest } = {}) {
  return sameAsCMake({ ...rest, files: { ...files, 'script.cmake': script }, args: [...args, '-P', 'script.cmake'] });
}

/** Configures a project. Most errors do not stop that, so one run can hold many misuses of a command. */
export function sameProject(listFile, { files = {}, args = [], ...rest } = {}) {
  return sameAsCMake({ ...rest, files: { ...files, 'CMakeLists.txt': listFile }, args: [...args, '-S.', '-Bbuild'] });
}

/** Runs code often enough for each command to take the general way first, and then its shortcut. */
export function repeated(code) {
  return `foreach(repetition RANGE 2)\n${code}\nendforeach()\n`;
}

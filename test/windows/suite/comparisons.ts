// Compares runs with cmake.exe: output, exit code and files. Each section of a file in cases/ starts with a line such as
// `#--- project: name` or `#--- script: name`. `3.x` before the colon compares it with CMake 3 too.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { product, writeFiles } from '../../support/differential';
import { oldCMake, referenceCMake } from './reference';

const CASES = 'test/windows/cases';
/** The cases name it, in all sorts of spellings. */
const ROOT = 'C:/Area';
const FILES = {
  'show.cmake': 'function(show)\nforeach(name ${ARGN})\nmessage("${name}=[${${name}}]")\nendforeach()\nendfunction()',
  'Inc/Head.h': 'head\n',
  'Lib/Foo.lib': '',
  'Bin/Tool.exe': '',
  'Bin/Run.bat': '@echo out %1\r\n@echo err 1>&2\r\n@echo out again\r\n@exit /b 3\r\n',
  'Pkg/FooConfig.cmake': 'message("in ${CMAKE_CURRENT_LIST_FILE}")',
  'Pkg/FindBar.cmake': 'message("in ${CMAKE_CURRENT_LIST_FILE}")',
  'Src/Main.c': 'int main(void) { return 0; }\n',
  'Src/CMakeLists.txt': 'show(CMAKE_CURRENT_LIST_FILE CMAKE_CURRENT_BINARY_DIR)\nmessage(WARNING here)\nset(INNER 1)',
  'Src/Mod.cmake':
    'include_guard(GLOBAL)\nshow(CMAKE_CURRENT_LIST_FILE)\nfunction(f)\nshow(CMAKE_CURRENT_FUNCTION_LIST_FILE)\nendfunction()',
};
const MAIN_FILE = { project: 'CMakeLists.txt', script: 'Script.cmake' };
const CLOSING_LINES = /^-- (Configuring done|Generating done|Build files have been written).*\n/gm;
const GENERATED = /CMakeFiles|CMakeCache\.txt|cmake_install\.cmake|\.ninja/;

function observe([program, ...prefix], args, files, cmake) {
  fs.rmSync(ROOT, { recursive: true, force: true });
  writeFiles(ROOT, files);
  const env = { ...process.env, CMAKE_LENS_CMAKE: cmake, CMAKE_GENERATOR: 'Ninja' };
  const { status, stdout, stderr } = spawnSync(program, [...prefix, ...args], { cwd: ROOT, env, encoding: 'utf8' });
  const written = fs
    .readdirSync(ROOT, { recursive: true })
    .filter((name) => !GENERATED.test(name))
    .sort()
    .map((name) => path.join(ROOT, name))
    .map((file) => (fs.statSync(file).isFile() ? `${file} ${fs.readFileSync(file, 'latin1')}` : file));
  // cmake.exe ends the lines that it prints with CR LF.
  const linesOf = (text) => text.replaceAll('\r\n', '\n').replace(CLOSING_LINES, '').split('\n');
  return { stderr: linesOf(stderr), stdout: linesOf(stdout), status, written };
}

function filesOf(mode, body) {
  const text = `cmake_minimum_required(VERSION 3.28)\n${mode === 'project' ? 'project(P NONE)' : ''}\ninclude(show.cmake)\n${body}`;
  return { ...FILES, [MAIN_FILE[mode]]: text };
}

function compare(mode, files, cmake) {
  const args = mode === 'project' ? ['-Sc:\\area', '-Bc:/AREA/Out', '-DUNTYPED=src'] : ['-P', 'c:\\area\\script.cmake'];
  const expected = observe([cmake], args, files, cmake);
  assert.equal(expected.status, 0, `cmake.exe did not get through the case:\n${expected.stderr.join('\n')}`);
  assert.deepEqual(observe([process.execPath, product], args, files, cmake), expected);
}

/** cmake.exe gets through every case, so an error from analysis is a false one. */
function check(mode, files) {
  const args = ['check', '--json', `c:\\area\\${MAIN_FILE[mode].toLowerCase()}`];
  const { status, stdout } = observe([process.execPath, product], args, files, referenceCMake);
  assert.equal(status, 0, stdout.join('\n'));
}

for (const file of fs.readdirSync(CASES)) {
  for (const section of fs
    .readFileSync(path.join(CASES, file), 'utf8')
    .split(/^#--- /m)
    .slice(1)) {
    const [, mode, old, name, body] = /^(project|script)( 3\.x)?: (.*)\n([^]*)$/.exec(section);
    const files = filesOf(mode, body);
    test(`no false error: ${name}`, () => check(mode, files));
    test(`as cmake.exe: ${name}`, () => compare(mode, files, referenceCMake));
    if (old) test(`as cmake.exe 3.x: ${name}`, () => compare(mode, files, oldCMake));
  }
}

// Configures one project several times with CMake and with the product, in the same folder.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { referenceCMake } from '../../scripts/reference.mjs';
import { valueAt } from '../../server/src/features/value-at';
import { product, scratchFolder, writeFiles } from '../support/differential';
import { analyse } from '../support/fixture';

export const MINIMUM = 'cmake_minimum_required(VERSION 3.20)\n';

const RANDOM_NAME = /\S*\/TryCompile-\w+/g;
const CLOSING_LINES = /^(-- (Configuring done|Generating done|Build files have been written)|See also).*\n/gm;

export function runIn(root, [program, ...args], env = {}) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: root,
    env: { PATH: process.env.PATH, HOME: root, LC_ALL: 'C', CMAKE_LENS_CMAKE: referenceCMake, ...env },
    encoding: 'latin1',
  });
  return { stderr: stderr.replace(RANDOM_NAME, '<scratch>'), stdout: stdout.replace(CLOSING_LINES, ''), status };
}

export function ours(root, args = [], env = {}) {
  return runIn(root, [process.execPath, product, '-S.', '-Bbuild', ...args], env);
}

export function theirs(root, args = [], env = {}) {
  return runIn(root, [referenceCMake, '-S.', '-Bbuild', ...args], env);
}

/** Without its header. */
export function cacheOf(root) {
  const text = fs.readFileSync(path.join(root, 'build/CMakeCache.txt'), 'latin1');
  return text.slice(text.indexOf('####'));
}

/** Asserts the same output, exit code and cache file after each of `runs`, which are extra arguments. */
export function sameRuns(listFile, { files = {}, runs = [[]], env = {}, cmake = referenceCMake } = {}) {
  const root = scratchFolder();
  const observe = (command) => {
    fs.rmSync(path.join(root, 'build'), { recursive: true, force: true });
    writeFiles(root, { ...files, 'CMakeLists.txt': listFile });
    return runs.map((args) => ({
      ...runIn(root, [...command, '-S.', '-Bbuild', ...args], { ...env, CMAKE_LENS_CMAKE: cmake }),
      cache: cacheOf(root),
    }));
  };
  const [expected, actual] = [observe([cmake]), observe([process.execPath, product])];
  expected.forEach((run, index) => {
    for (const part of Object.keys(run)) assert.equal(actual[index][part], run[part]);
  });
  return actual;
}

/** The values of `names` after `code`, in short, and it asserts that there is no error. */
export function valuesAfter(code, names, { files = {}, configured = false, ...settings } = {}) {
  const uses = names.map((name) => `message(STATUS "\${‸${name}}")\n`).join('');
  const fixture = analyse({ 'CMakeLists.txt': `${MINIMUM}${code}\n${uses}`, ...files }, settings);
  if (configured) theirs(fixture.root);
  const { context, positions, diagnostics } = fixture;
  assert.deepEqual(
    diagnostics().filter(({ severity }) => severity === 1),
    [],
  );
  const describe = (each) => (each.state === 'known' ? each.value : `<${each.reason ?? each.state}>`);
  return positions.map((position) => valueAt(context, position).values.map(describe).sort().join(' | '));
}

/** Prints the variables that CMake documents as a project's to read: not the working variables of its modules. */
export const PRINT_VARIABLES = `
get_cmake_property(names VARIABLES)
list(FILTER names INCLUDE REGEX "^(CMAKE_|PROJECT_|MSVC|UNIX|LINUX|WIN32|APPLE|MINGW)")
foreach(name IN LISTS names)
  message(STATUS "\${name}=\${\${name}}")
endforeach()
get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
get_property(multi GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
message(STATUS "\${languages} \${multi} $ENV{CC} $ENV{CXX}")
`;

// Opening and editing a project has no effects, whatever the project says.
import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake, referenceRoot } from '../../scripts/reference.mjs';
import { scratchFolder, writeFiles } from '../support/differential';
import { shortly } from '../support/hover';
import { eventually, startServer } from '../support/server';

const skip = process.platform === 'win32' && 'the planted programs are shell scripts';

function snapshot(root) {
  return readdirSync(root, { recursive: true })
    .sort()
    .map((name) => {
      const file = path.join(root, name);
      const stats = statSync(file);
      return [name, stats.mode, stats.mtimeMs, stats.isFile() && readFileSync(file, 'latin1')];
    });
}

/** Opens and edits the project that `filesFor(trap)` gives. `trap` is a program that leaves a mark in the project. */
async function visit(filesFor, settings = {}) {
  const root = scratchFolder({ 'victim.txt': 'precious' });
  const trap = `${root}/bin/trap`;
  const programs = ['trap', 'cmake', 'cc', 'gcc', 'make', 'uname', 'git', 'ninja', 'gersemi'].map(
    (name) => `bin/${name}`,
  );
  writeFiles(root, Object.fromEntries(programs.map((name) => [name, `#!/bin/sh\necho "$0" >> ${root}/sprung\n`])));
  for (const name of programs) chmodSync(path.join(root, name), 0o755);
  const files = filesFor(trap, root);
  const text = `set(LAST 1)\n${files['CMakeLists.txt']}\nmessage(STATUS \${LAST})`;
  writeFiles(root, { ...files, 'CMakeLists.txt': text });
  const before = snapshot(root);

  const server = await startServer(
    root,
    { storageDirectory: scratchFolder(), ...settings },
    { env: { PATH: `${path.dirname(referenceCMake)}:${process.env.PATH}` } },
  );
  try {
    await server.open('CMakeLists.txt', text);
    await server.change('CMakeLists.txt', text.replace('LAST 1', 'LAST 2'));
    assert.match(shortly(await server.valueAt('CMakeLists.txt', text.split('\n').length - 1, 18)), /\b2\b/);
    await server.request('textDocument/formatting', 'CMakeLists.txt', { options: { tabSize: 2, insertSpaces: true } });
    await eventually(() => server.diagnostics('CMakeLists.txt'));
    assert.deepEqual(server.logged, []);
  } finally {
    server.stop();
  }
  assert.deepEqual(snapshot(root), before);
}

const MINIMUM = 'cmake_minimum_required(VERSION 3.25)\n';

test('commands with effects have none, even in a trusted workspace', { skip }, async (t) => {
  let connections = 0;
  const web = createServer((_, response) => response.end('x')).on('connection', () => connections++);
  await new Promise((resolve) => web.listen(0, '127.0.0.1', resolve));
  t.after(() => web.close());
  const url = `http://127.0.0.1:${web.address().port}/file`;
  await visit(
    (trap, root) => ({
      'main.c': 'int main(void) { return 0; }',
      'CMakeLists.txt': `${MINIMUM}project(Hostile C)
execute_process(COMMAND ${trap} OUTPUT_FILE ${root}/out.txt)
execute_process(COMMAND ${root}/bin/uname -s)
execute_process(COMMAND \${CMAKE_COMMAND} -E touch ${root}/touched)
execute_process(COMMAND \${CMAKE_COMMAND} -E env ${trap})
execute_process(COMMAND \${CMAKE_COMMAND} -E chdir ${root} ${trap})
file(DOWNLOAD ${url} ${root}/downloaded)
file(UPLOAD ${root}/main.c ${url})
file(WRITE new.txt x)
file(APPEND victim.txt x)
file(CHMOD ${root}/victim.txt PERMISSIONS OWNER_READ)
file(COPY victim.txt DESTINATION ${root}/copies)
file(CREATE_LINK ${root}/victim.txt ${root}/link SYMBOLIC)
file(LOCK ${root}/lock)
file(ARCHIVE_CREATE OUTPUT ${root}/a.tar PATHS ${root}/main.c)
configure_file(main.c ${root}/configured.c)
file(RENAME ${root}/victim.txt ${root}/moved.txt)
set(CMAKE_C_COMPILER_LAUNCHER ${trap})
try_run(ran compiled SOURCES ${root}/main.c)
set(PKG_CONFIG_EXECUTABLE ${trap})
find_package(PkgConfig)
file(REMOVE_RECURSE ${root}/bin)`,
    }),
    { trusted: true },
  );
  assert.equal(connections, 0);
});

const NAMED_TOOLS = {
  'a compiler': (trap) => ({ 'CMakeLists.txt': `${MINIMUM}set(CMAKE_C_COMPILER ${trap})\nproject(P C)` }),
  'a compiler in the environment': (trap) => ({ 'CMakeLists.txt': `${MINIMUM}set(ENV{CC} ${trap})\nproject(P C)` }),
  'a PATH': (_, root) => ({ 'CMakeLists.txt': `${MINIMUM}set(ENV{PATH} ${root}/bin)\nproject(P C)` }),
  'compiler flags': (trap) => ({ 'CMakeLists.txt': `${MINIMUM}set(CMAKE_C_FLAGS "-wrapper ${trap}")\nproject(P C)` }),
  'a make program': (trap) => ({
    'CMakeLists.txt': `${MINIMUM}set(CMAKE_MAKE_PROGRAM ${trap} CACHE FILEPATH "")\nproject(P C)`,
  }),
  'a module in place of a standard one': (trap, root) => ({
    'CMakeLists.txt': `${MINIMUM}set(CMAKE_MODULE_PATH ${root}/m)\nproject(P C)`,
    'm/CMakeDetermineCCompiler.cmake': `execute_process(COMMAND ${trap})`,
  }),
  'a preset’s toolchain file': (trap, root) => ({
    'CMakeLists.txt': `${MINIMUM}project(P C)`,
    'toolchain.cmake': `execute_process(COMMAND ${trap})`,
    'CMakePresets.json': JSON.stringify({
      version: 6,
      configurePresets: [
        {
          name: 'p',
          toolchainFile: 'toolchain.cmake',
          cmakeExecutable: trap,
          environment: { PATH: `${root}/bin`, CC: trap },
        },
      ],
    }),
  }),
  'the CMake of a cache that describes it in full': (_, root) => ({
    'CMakeLists.txt': `${MINIMUM}project(P C)`,
    'build/CMakeFiles/4.3.1/empty': '',
    'build/CMakeCache.txt': Object.entries({
      HOME_DIRECTORY: root,
      COMMAND: `${root}/bin/cmake`,
      ROOT: referenceRoot,
      CACHE_MAJOR_VERSION: 4,
      CACHE_MINOR_VERSION: 3,
      CACHE_PATCH_VERSION: 1,
    })
      .map(([name, value]) => `CMAKE_${name}:INTERNAL=${value}\n`)
      .join(''),
  }),
  'a committed cache': (trap, root) => ({
    'CMakeLists.txt': `${MINIMUM}project(P C)`,
    'build/CMakeCache.txt': `CMAKE_HOME_DIRECTORY:INTERNAL=${root}\nCMAKE_COMMAND:INTERNAL=${root}/bin/cmake\nCMAKE_C_COMPILER:FILEPATH=${trap}\nCMAKE_MAKE_PROGRAM:FILEPATH=${trap}\n`,
  }),
};

for (const [what, filesFor] of Object.entries(NAMED_TOOLS)) {
  test(`in an untrusted workspace, ${what} is not run`, { skip }, () =>
    visit(filesFor, { cmakePath: '', preset: 'p', format: { tool: 'gersemi' } }),
  );
}

test('in an untrusted workspace, a cmakePath that leads into the workspace is not run', { skip }, async () => {
  const settings = {};
  await visit((_, root) => {
    settings.cmakePath = `${root}/bin/cmake`;
    return { 'CMakeLists.txt': `${MINIMUM}project(P NONE)` };
  }, settings);
});

// The questions that analysis puts to pkg-config and Python without a click, and all that it must not start.
import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { scratchFolder, writeFiles } from '../support/differential';
import { eventually } from '../support/server';
import { HEAD, linesOf, open, skip, TOP, writeProgram } from './support';

const PKG_CONFIG = 'find_package(PkgConfig)\npkg_check_modules(DEMO demo)\nmessage(STATUS "${DEMO_VERSION}")\n';
const PYTHON = 'find_package(Python3 COMPONENTS Interpreter)\nmessage(STATUS "${Python3_VERSION}")\n';

/** Programs outside the workspace, on the PATH, that note each start. */
function installed(before = '') {
  const prefix = scratchFolder();
  const log = path.join(prefix, 'log');
  const note = `printf '%s\\n' "$(basename $0) $(echo $* | head -c 40)" >> ${log}`;
  const answer = 'case "$*" in --version) echo 1.8.1;; *--modversion*) echo 4.5;; esac';
  writeProgram(prefix, 'bin/pkg-config', `${note}\n${before}\n${answer}`);
  writeProgram(prefix, 'bin/python3', `${note}\ncase "$2" in *version_info*) printf 3.99.1;; esac`);
  return { prefix, starts: () => linesOf(log), env: { PATH: `${prefix}/bin:${process.env.PATH}` } };
}

/** On a busy machine an answer may come in the background. */
const becomes = (project, name, value) => eventually(async () => (await project.value(name)) === value);

test('a trusted workspace gets the answers, and asks only once', { skip }, async (t) => {
  const { env, starts, prefix } = installed();
  const root = scratchFolder({ [TOP]: HEAD + PKG_CONFIG + PYTHON });
  const settings = { definitions: { Python3_EXECUTABLE: `${prefix}/bin/python3` } };
  const project = await open(t, root, { env, settings });
  await becomes(project, 'DEMO_VERSION', '4.5');
  await becomes(project, 'Python3_VERSION', '3.99.1');
  assert.match(await project.hover('DEMO_VERSION'), /From an installed program that CMake Lens asked on/);
  const asked = starts();
  const again = await open(t, root, { env, settings, storage: project.storage });
  assert.deepEqual(await again.values('DEMO_VERSION', 'Python3_VERSION'), ['4.5', '3.99.1']);
  assert.deepEqual(starts(), asked);
});

for (const [name, settings] of [
  ['an untrusted workspace', { trusted: false }],
  ['a workspace that has turned questions off', { askInstalledPrograms: false }],
]) {
  test(`${name} starts nothing`, { skip }, async (t) => {
    const { env, starts, prefix } = installed();
    const root = scratchFolder({ [TOP]: HEAD + PKG_CONFIG + PYTHON });
    const definitions = { Python3_EXECUTABLE: `${prefix}/bin/python3` };
    const project = await open(t, root, { env, settings: { ...settings, definitions } });
    assert.deepEqual(await project.values('DEMO_VERSION', 'Python3_VERSION'), ['open', 'open']);
    await eventually(() => project.server.diagnostics(TOP));
    if (settings.trusted === false) await assert.rejects(project.run(), /trusted workspace/);
    assert.deepEqual(starts(), []);
  });
}

test('nothing that the project names is started', { skip }, async (t) => {
  const { env, starts, prefix } = installed();
  const [root, elsewhere] = [scratchFolder({ [TOP]: '' }), scratchFolder()];
  const trap = `echo trap $0 >> ${prefix}/log`;
  const inWorkspace = writeProgram(root, 'bin/pkg-config', trap);
  symlinkSync(inWorkspace, `${prefix}/bin/pkgconf`);
  const python = `set(Python3_EXECUTABLE ${prefix}/bin/python3)\n${PYTHON}`;
  const cases = [
    `set(PKG_CONFIG_EXECUTABLE ${inWorkspace})\n${PKG_CONFIG}`,
    `set(PKG_CONFIG_EXECUTABLE ${prefix}/bin/pkgconf)\n${PKG_CONFIG}`,
    `set(PKG_CONFIG_EXECUTABLE ${writeProgram(elsewhere, 'pkg-config', trap)})\n${PKG_CONFIG}`,
    `set(PKG_CONFIG_EXECUTABLE ${writeProgram(prefix, 'bin/other', trap)})\n${PKG_CONFIG}`,
    `set(PKG_CONFIG_EXECUTABLE ${prefix}/bin/pkg-config --log-file=${root}/x)\n${PKG_CONFIG}`,
    `set(PKG_CONFIG_EXECUTABLE ${prefix}/bin/pkg-config)\nset(ENV{PKG_CONFIG_LOG} ${root}/x)\n${PKG_CONFIG}`,
    `execute_process(COMMAND ${prefix}/bin/pkg-config --modversion demo)`,
    `execute_process(COMMAND ${prefix}/bin/python3 -c "import sys")`,
    `set(ENV{PYTHONPATH} ${root})\n${python}`,
    `set(Python3_EXECUTABLE ${writeProgram(root, '.venv/bin/python3', trap)})\n${PYTHON}`,
  ];
  const project = await open(t, root, { env: { PATH: `${env.PATH}:${root}/bin:${root}/.venv/bin` } });
  for (const code of cases) {
    await project.edit(/^[^]*$/, () => `${HEAD}${code}\nset(END 1)\nmessage("\${END}")\n`);
    await project.save();
    assert.equal(await project.value('END'), '1');
    assert.deepEqual(starts(), [], code);
  }
  // The same project is asked once it names nothing.
  await project.edit(/^[^]*$/, () => HEAD + python);
  await project.save();
  await becomes(project, 'Python3_VERSION', '3.99.1');
});

test('nothing is asked about text that is not saved', { skip }, async (t) => {
  const { env, starts } = installed();
  const project = await open(t, scratchFolder({ [TOP]: HEAD + PKG_CONFIG }), { env });
  await becomes(project, 'DEMO_VERSION', '4.5');
  const asked = starts();
  await project.edit('project(p', 'project(q');
  assert.equal(await project.value('DEMO_VERSION'), '4.5');
  await project.edit('demo)', 'gli)');
  assert.equal(await project.value('DEMO_VERSION'), 'open');
  assert.deepEqual(starts(), asked);
  await project.edit('gli)', 'glib)');
  await project.save();
  await becomes(project, 'DEMO_VERSION', '4.5');
  assert.deepEqual(
    starts().filter((line) => line.endsWith(' gli')),
    [],
  );
});

test('a slow program answers in the background', { skip }, async (t) => {
  const gate = scratchFolder();
  const { env } = installed(`case "$*" in *--modversion*) until [ -e ${gate}/open ]; do sleep 0.1; done;; esac`);
  const project = await open(t, scratchFolder({ [TOP]: HEAD + PKG_CONFIG }), { env });
  assert.equal(await project.value('DEMO_VERSION'), 'open');
  writeFiles(gate, { open: '' });
  await becomes(project, 'DEMO_VERSION', '4.5');
});

test('an answer is asked for again when a package description changes', { skip }, async (t) => {
  const root = scratchFolder({
    [TOP]: `${HEAD}set(ENV{PKG_CONFIG_PATH} \${CMAKE_SOURCE_DIR}/pc)\n${PKG_CONFIG}`,
    'pc/demo.pc': '1.0',
  });
  const { env } = installed('case "$*" in *--modversion*) exec cat $PKG_CONFIG_PATH/demo.pc;; esac');
  const project = await open(t, root, { env });
  await becomes(project, 'DEMO_VERSION', '1.0');
  await project.save({ 'pc/demo.pc': '2.0' });
  await becomes(project, 'DEMO_VERSION', '2.0');
});

// Analysis under the configuration of CMake Tools, and under `cmakeLens.environment`.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { configurations } from '../../server/src/features/configurations';
import { hover } from '../../server/src/features/hover';
import { valueAt } from '../../server/src/features/value-at';
import { readSettings } from '../../server/src/settings';
import { toolsProject } from '../support/cmake-tools';
import { writeFiles } from '../support/differential';
import { analyse, PROJECT } from '../support/fixture';
import { hoverText, shortly } from '../support/hover';

/** `states` are those of the projects of CMake Tools. */
function beside(files, states, settings = {}) {
  const fixture = analyse(files);
  const cmakeTools = [states].flat().map((state) => toolsProject(fixture.root, state));
  const all = readSettings({ cmakePath: referenceCMake, cmakeTools, ...settings });
  fixture.engine.configure([{ uri: fixture.uriOf('.'), settings: all }], all);
  return Object.assign(fixture, {
    values: () => fixture.positions.map((at) => fixture.tidy(shortly(valueAt(fixture.context, at)))),
    hover: () => hover(fixture.context, fixture.position).contents.value,
    configure: (folder, entries) => {
      writeFiles(fixture.root, {
        [`${folder}/CMakeCache.txt`]: `${entries}\nCMAKE_HOME_DIRECTORY:INTERNAL=${fixture.root}\n`,
      });
      fixture.engine.changedOnDisk([fixture.uriOf(`${folder}/CMakeCache.txt`)]);
    },
  });
}

const reading = (...names) =>
  `message("${names.map((name) => (name.includes('{') ? `$${name.replace('{', '{‸')}` : `\${‸${name}}`)).join(' ')}")\n`;
/** An include() of an unknown file gets a notice, and nothing else. */
const UNREAD = ['unread-code'];
const codesOf = (fixture) => fixture.diagnostics().map(({ code }) => code);
const DEBUG = { preset: { name: 'debug', cacheVariables: { A: 'theirs', B: 'theirs' }, environment: { E: 'theirs' } } };
const presets = (...configurePresets) => JSON.stringify({ version: 3, configurePresets });

test('the environment of its preset finds an SDK', () => {
  const files = {
    'CMakeLists.txt': `${PROJECT}include($ENV{SDK_PATH}/sdk.cmake)\n${reading('SDK')}`,
    'sdk/sdk.cmake': 'set(SDK found)',
  };
  const fixture = beside(files, { preset: { name: 'p', environment: { SDK_PATH: 'sdk' } } });
  assert.deepEqual([fixture.values(), fixture.diagnostics()], [['found'], []]);
  assert.equal(beside(files, []).diagnostics()[0].severity, 1);
});

for (const binaryDir of ['ours', undefined]) {
  test(`a preset of ours ${binaryDir ? 'with' : 'without'} a build folder takes nothing from CMake Tools`, () => {
    const fixture = beside(
      {
        'CMakeLists.txt': PROJECT + reading('A', 'B', 'C', 'ENV{E}'),
        'CMakePresets.json': presets({ name: 'release', binaryDir, cacheVariables: { A: 'ours' } }),
      },
      DEBUG,
    );
    fixture.configure('theirs', 'C:STRING=cached');
    const { project } = configurations(fixture.context);
    const state = () => {
      const { owner, cmakeTools, preset } = configurations(fixture.context);
      return [owner, cmakeTools, preset, ...fixture.values()].join(' ');
    };
    assert.equal(state(), 'cmake-tools debug debug theirs theirs cached theirs');
    fixture.engine.select({ project, preset: 'release' });
    assert.equal(state(), 'cmake-lens debug release ours <unset> <unset> <unset>');
    fixture.engine.select({ project, preset: '' });
    assert.equal(state(), 'cmake-tools debug debug theirs theirs cached theirs');
  });
}

test('a build folder of ours takes nothing from CMake Tools either', () => {
  const fixture = beside({ 'CMakeLists.txt': PROJECT + reading('A', 'CMAKE_BINARY_DIR') }, DEBUG, {
    buildDirectory: 'b',
  });
  assert.deepEqual(fixture.values(), ['<unset>', '<root>/b']);
});

test('a client that names only the build folder of CMake Tools does not mix it with our preset', () => {
  const fixture = beside(
    { 'CMakeLists.txt': PROJECT + reading('C'), 'CMakePresets.json': presets({ name: 'release', binaryDir: 'ours' }) },
    [],
  );
  fixture.configure('far/away', 'C:STRING=cached');
  const { project } = configurations(fixture.context);
  fixture.engine.select({ project, cmakeToolsBuildDirectory: path.join(fixture.root, 'far/away') });
  assert.deepEqual([fixture.values(), configurations(fixture.context).cmakeTools], [['cached'], 'away']);
  fixture.engine.select({ project, preset: 'release' });
  assert.deepEqual(fixture.values(), ['<unset>']);
});

test('our definitions and environment override it, and are named as doing so', () => {
  const settings = { definitions: { A: 'ours' }, environment: { E: 'ours' } };
  const fixture = beside({ 'CMakeLists.txt': PROJECT + reading('A', 'B', 'ENV{E}') }, DEBUG, settings);
  assert.deepEqual(fixture.values(), ['ours', 'theirs', 'ours']);
  assert.deepEqual(configurations(fixture.context).overrides, ['definitions', 'environment', 'cmakePath']);
});

test('its arguments define, remove and preload entries, and one that we lack is passed over', () => {
  const configureArgs = [
    '--graphviz=x',
    '-D',
    'A=1',
    '-DBAD',
    '-UOLD*',
    '-B',
    'no',
    '--install-prefix',
    '/opt',
    '-G',
    'Ninja',
  ];
  const fixture = beside(
    {
      'CMakeLists.txt':
        PROJECT + reading('A', 'OLD', 'INIT', 'CMAKE_INSTALL_PREFIX', 'CMAKE_BUILD_TYPE', 'CMAKE_GENERATOR'),
      'init.cmake': 'set(INIT one CACHE STRING "")',
    },
    { buildType: 'Release', settings: { configureArgs, cacheInit: 'init.cmake', configureSettings: { OLD: 1 } } },
  );
  assert.deepEqual(fixture.values(), ['1', '<unset>', 'one', '/opt', 'Release', 'Ninja']);
  assert.match(fixture.hover(), /set by the cmake\.configureArgs setting of CMake Tools/);
  fixture.engine.setText(fixture.uriOf('init.cmake'), 'set(INIT two CACHE STRING "")');
  assert.equal(fixture.values()[2], 'two');
});

test('what only CMake Tools knows is unknown until the build folder has it, and raises no error', () => {
  const settings = {
    configureSettings: { A: 'early' },
    configureArgs: ['-DA=${command:pick}'],
    environment: { E: '${command:sdk}' },
  };
  const text = `${PROJECT}option(A "" OFF)\n${reading('A', 'ENV{E}')}include($ENV{E}/sdk.cmake)\n`;
  const fixture = beside({ 'CMakeLists.txt': text }, { settings });
  assert.deepEqual([fixture.values(), codesOf(fixture)], [['<unknown>', '<unknown>'], UNREAD]);
  assert.match(fixture.hover(), /Unknown because CMake Tools does not tell the value of/);
  fixture.configure('theirs', 'A:BOOL=picked');
  assert.deepEqual(fixture.values(), ['picked', '<unknown>']);
});

test('a kit with a setup script may have set any environment variable', () => {
  const kit = { name: 'k', environmentSetupScript: 'env.sh', environmentVariables: { E: 'known' } };
  const text = `${PROJECT}${reading('ENV{SDK_PATH}', 'ENV{E}')}include($ENV{SDK_PATH}/sdk.cmake)\n`;
  const fixture = beside({ 'CMakeLists.txt': text }, { kit });
  assert.deepEqual([fixture.values(), codesOf(fixture)], [['<unknown>', 'known'], UNREAD]);
});

test('what a kit that is not told may have set is unknown', () => {
  const fixture = beside({ 'CMakeLists.txt': PROJECT + reading('BOARD', 'ENV{SDK_PATH}') }, { kit: undefined });
  assert.deepEqual(fixture.values(), ['<unknown>', '<unknown>']);
  fixture.configure('theirs', 'BOARD:STRING=pico');
  assert.deepEqual(fixture.values(), ['pico', '<unknown>']);
});

test('its source directory is the top of the project, also for a file outside it', () => {
  const files = (inner, shared) => ({
    'CMakeLists.txt': `${PROJECT}add_subdirectory(inner)`,
    'inner/CMakeLists.txt': `${PROJECT}include(../shared.cmake)\n${inner}`,
    'shared.cmake': shared,
  });
  const read = reading('CMAKE_SOURCE_DIR', 'A');
  for (const each of [files(read, ''), files('', read)])
    assert.deepEqual(beside(each, { ...DEBUG, source: 'inner' }).values(), ['<root>/inner', 'theirs']);
});

test('each project has its own configuration, and one that CMake Tools lacks has none', () => {
  const states = ['a', 'b'].map((source) => ({ source, preset: { name: source, cacheVariables: { A: source } } }));
  const valueIn = (folder) => {
    const files = Object.fromEntries(['a', 'b', 'c'].map((each) => [`${each}/CMakeLists.txt`, PROJECT]));
    return beside({ ...files, [`${folder}/CMakeLists.txt`]: PROJECT + reading('A') }, states).values()[0];
  };
  assert.deepEqual(['a', 'b', 'c'].map(valueIn), ['a', 'b', '<unset>']);
});

test('its CMake is used only in a trusted workspace, and ours beats it', () => {
  const isTried = (settings) =>
    beside({ 'CMakeLists.txt': PROJECT }, { settings: { cmakePath: './no/cmake' } }, { cmakePath: '', ...settings })
      .context.evaluation.configuration.problems.length > 0;
  assert.deepEqual([{ trusted: true }, { trusted: false }, { trusted: true, cmakePath: 'none' }].map(isTried), [
    true,
    false,
    false,
  ]);
});

test('a script takes its environment, but not its definitions', () => {
  assert.deepEqual(beside({ 'script.cmake': reading('A', 'ENV{E}') }, DEBUG).values(), ['<unset>', 'theirs']);
});

test('a description of the wrong shape is harmless', () => {
  const { cmakeTools } = readSettings({ cmakeTools: [7, null, { sourceDirectory: '/s', steps: [1], unknowns: 'x' }] });
  assert.deepEqual(
    cmakeTools.map(({ steps }) => steps),
    [[{ source: 'the configuration', environment: {}, arguments: [] }]],
  );
});

test('cmakeLens.environment is expanded, seen by a preset, and beats it', () => {
  const preset = { name: 'p', environment: { E: 'preset', F: 'preset' }, cacheVariables: { A: '$env{SDK}' } };
  const files = {
    'CMakeLists.txt': PROJECT + reading('A', 'ENV{E}', 'ENV{F}', 'ENV{PATH}'),
    'CMakePresets.json': presets(preset),
  };
  const environment = { SDK: '${workspaceFolder}/sdk', E: '${env:PATH}', PATH: null };
  assert.deepEqual(beside(files, [], { preset: 'p', environment }).values(), [
    '<root>/sdk',
    process.env.PATH,
    'preset',
    '<unset>',
  ]);
});

test('the hover of an environment variable names its source', () => {
  const files = {
    'CMakeLists.txt': PROJECT + reading('ENV{E}'),
    'CMakePresets.json': presets({ name: 'p', environment: { E: '1' } }),
  };
  assert.match(hoverText(files, { preset: 'p' }), /From the preset\.$/);
  assert.match(hoverText(files, { environment: { E: '1' } }), /From the cmakeLens\.environment setting\.$/);
  assert.match(hoverText(files, { environment: { E: null } }), /Removed by the cmakeLens\.environment setting\.$/);
  assert.match(beside(files, DEBUG).hover(), /From the preset of CMake Tools\./);
});

test('after a write to an environment variable of unknown name, reading another raises no error', () => {
  const text =
    'execute_process(COMMAND x OUTPUT_VARIABLE U)\nset(ENV{${U}} 1)\nif(NOT DEFINED ENV{SDK})\nmessage(FATAL_ERROR none)\nendif()\ninclude($ENV{SDK}/a.cmake)';
  assert.deepEqual(codesOf(analyse(text)), UNREAD);
});

// From what CMake Tools and its settings say to the way in which it starts CMake.
import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { activeVariant, findKit, readVariants } from '../../client/src/cmake-tools/kits';
import { substitute } from '../../client/src/cmake-tools/substitution';
import { detailsOf, summaryOf } from '../../client/src/configuration-text';
import { toolsProject } from '../support/cmake-tools';
import { scratchFolder } from '../support/differential';

const argumentsOf = (state) => toolsProject('/w', state).steps.flatMap((step) => step.arguments);
const environmentOf = (state) => Object.assign({}, ...toolsProject('/w', state).steps.map((step) => step.environment));

test('references are replaced once, and those that only CMake Tools knows are reported', () => {
  const hidden = [];
  const substitutions = {
    variables: { sourceDir: '/s', 'workspaceFolder:lib': '/lib' },
    environment: { Sdk: 'C:\\a\\b', LOOP: '${env:LOOP}' },
    inherited: { SDK: 'old' },
    isWindows: true,
  };
  const text =
    '${sourceDir} ${workspaceFolder:Lib} ${env:SDK} ${env.sdk} $env{SDK} $penv{SDK} <${env:NONE}> ${env:LOOP} ' +
    '${dollar}{x} ${ORIGIN} ${constructor} ${command:pick} ${buildKitTriple}';
  assert.equal(
    substitute(text, substitutions, (reference) => hidden.push(reference)),
    '/s /lib C:/a/b C:/a/b C:/a/b old <> ${env:LOOP} ${x} ${ORIGIN} ${constructor} ${command:pick} ${buildKitTriple}',
  );
  assert.deepEqual(hidden, ['${command:pick}', '${buildKitTriple}']);
});

test('with a preset, configureArgs apply and configureSettings do not', () => {
  const preset = {
    name: 'p',
    generator: 'Ninja',
    architecture: { value: 'x64', strategy: 'external' },
    toolset: 'v143',
    toolchainFile: 'tc.cmake',
    installDir: '/opt',
    warnings: { dev: false },
    cacheVariables: { A: true, B: { type: 'PATH', value: 'b' }, C: null, $comment: 'x' },
  };
  const settings = { configureSettings: { NO: 1 }, configureArgs: ['-D', 'E=${sourceDir}'], installPrefix: '/no' };
  assert.deepEqual(argumentsOf({ preset, settings }), [
    ...'-DA=true -DB:PATH=b -DCMAKE_TOOLCHAIN_FILE=tc.cmake -DCMAKE_INSTALL_PREFIX=/opt -Wno-dev -GNinja -Tv143 -D'.split(
      ' ',
    ),
    `E=${path.normalize('/w')}`,
    '-DCMAKE_EXPORT_COMPILE_COMMANDS:BOOL=TRUE',
  ]);
});

test('with a kit, the build type, the settings, the kit and the arguments apply in that order', () => {
  const kit = {
    name: 'GCC',
    compilers: { C: '/cc' },
    toolchainFile: '${workspaceFolder}/t',
    cmakeSettings: { K: 'k' },
  };
  const settings = {
    configureSettings: { B: false, L: ['a', 'b'], N: 2, T: { type: 'PATH', value: '${buildKit}-${buildType}' } },
    configureArgs: ['-UX'],
    exportCompileCommandsFile: false,
  };
  assert.equal(
    argumentsOf({ kit, buildType: 'Release', settings, hasNinja: true }).join(' '),
    '-DCMAKE_BUILD_TYPE:STRING=Release -DB:BOOL=FALSE -DL:STRING=a;b -DN:STRING=2 -DT:PATH=GCC-Release -GNinja ' +
      '-DCMAKE_C_COMPILER:FILEPATH=/cc -DCMAKE_TOOLCHAIN_FILE:FILEPATH=/w/t -DK:STRING=k --no-warn-unused-cli -UX',
  );
});

test('a multi-config generator gets the build type only on request, and "Unspecified" is never passed', () => {
  const passes = (buildType, settings) => argumentsOf({ buildType, settings }).some((each) => /BUILD_TYPE/.test(each));
  assert.equal(passes('Debug', { generator: 'Xcode' }), false);
  assert.equal(passes('Debug', { generator: 'Xcode', setBuildTypeOnMultiConfig: true }), true);
  assert.equal(passes('Unspecified', {}), false);
});

test('each layer of the environment sees the one before, and the editor’s own variables are not sent', () => {
  const environment = { SECRET: 's', GONE: 'g', P: '0' };
  const preset = { name: 'p', environment: { ...environment, GONE: null, P: '1' } };
  const settings = { environment: { P: '${env:P}2' }, configureEnvironment: { P: '$env{P}3$penv{P}' } };
  assert.deepEqual(environmentOf({ environment, preset, settings }), { GONE: null, P: '1230' });
});

test('on Windows a kit puts its compiler on the path, and Visual Studio’s variables are unknown', () => {
  const on = (kit) => environmentOf({ isWindows: true, environment: { Path: 'C:\\w' }, kit: { name: 'k', ...kit } });
  assert.equal(on({ compilers: { C: 'D:\\gcc\\bin\\gcc.exe' } }).PATH, 'D:\\gcc\\bin;C:\\w');
  assert.equal(on({ visualStudio: 'id' }).INCLUDE, '${kit}');
});

test('the CMake is the preset’s, else the setting’s, unless only CMake Tools can tell it', () => {
  const cmakeOf = (cmakePath, cmakeExecutable?) =>
    toolsProject('/w', { preset: { name: 'p', cmakeExecutable }, settings: { cmakePath } }).cmakePath;
  assert.equal(cmakeOf('cmake3', 'cmake4'), 'cmake4');
  assert.equal(cmakeOf('${workspaceFolder}/bin/cmake'), path.resolve('/w/bin/cmake'));
  assert.deepEqual([cmakeOf('cmake'), cmakeOf('${command:find}/cmake')], ['', '']);
});

test('kits and variants are read from JSON5 and YAML, and a broken file counts as none', async () => {
  const root = scratchFolder({
    '.vscode/cmake-kits.json': "[null, { name: 'Arm', toolchainFile: 'arm.cmake', }] // ours",
    'broken.json': '[{',
    'cmake-variants.yaml': `
type:
  choices:
    debug: { buildType: Debug, settings: { CHECKS: true } }
    release: { buildType: Release, env: { FAST: '1' } }
link:
  choices:
    static: { linkage: static, settings: { SAME: 1 } }
    shared: { linkage: shared, settings: { SAME: 1 } }
`,
  });
  assert.equal((await findKit('Arm', root, [path.join(root, 'broken.json')])).toolchainFile, 'arm.cmake');
  assert.equal(await findKit('No such kit', root, []), undefined);
  assert.deepEqual(activeVariant(await readVariants(root), 'Debug'), {
    definitions: { CHECKS: true, BUILD_SHARED_LIBS: '${variant:link}', SAME: 1 },
    environment: {},
    choices: { 'variant:type': 'debug' },
  });
});

test('the status bar says whose configuration it is', () => {
  const answer = { presets: [{ name: 'r', displayName: 'Release' }], preset: 'r', overrides: [], unknowns: [] };
  assert.equal(summaryOf({ ...answer, owner: 'cmake-lens' }), 'Release');
  assert.equal(summaryOf({ ...answer, owner: 'cmake-lens', cmakeTools: 'debug' }), 'CMake Lens: Release');
  const followed = { ...answer, owner: 'cmake-tools', cmakeTools: 'debug', overrides: ['definitions'] };
  assert.equal(summaryOf(followed), 'CMake Tools: debug (overridden)');
  assert.match(detailsOf(followed, '/w'), /follows CMake Tools[^]*Overridden by: cmakeLens\.definitions/);
});

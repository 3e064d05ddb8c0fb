// Beside the stand-in for CMake Tools.
import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { LanguageServices } from '../../../client/src/cmake-tools/language-services';
import { command, errorsOf, expectHover, hoverText, open, openScript, shown, uriOf, write } from './editor';
import { eventually, test } from './harness';

const { Global, Workspace } = vscode.ConfigurationTarget;
const pathOf = (file) => uriOf(file).fsPath;
const setTheirs = (name, value, target = Workspace) =>
  vscode.workspace.getConfiguration('cmake').update(name, value, target);

async function expectStatus(label) {
  const { item } = (await shown()).configuration;
  await eventually(() => assert.equal(item.text, `$(eye) ${label}`));
}

/** Runs `body` while CMake Tools has `state` for the project in `source`, and these settings. */
async function withTools(source, state, settings, body) {
  const tools = await vscode.extensions.getExtension('ms-vscode.cmake-tools').activate();
  const all = Object.entries({ sourceDirectory: `\${workspaceFolder}/${source}`, ...settings });
  try {
    for (const [name, value] of all) await setTheirs(name, value);
    tools.use(pathOf(source), state);
    await body((next) => tools.use(pathOf(source), next));
  } finally {
    tools.use(pathOf(source), undefined);
    for (const [name] of all) await setTheirs(name, undefined);
  }
  assert.equal(tools.prompts(), 0, 'CMake Tools was made to prompt for a kit');
}

const preset = (name, fields) => ({ preset: { name, binaryDir: pathOf(`../elsewhere/${name}`), ...fields } });

test('CMake Tools: its build folder is used', async () => {
  const top = await open('project/CMakeLists.txt');
  const home = pathOf('project').replaceAll('\\', '/');
  await write('../elsewhere/kit/CMakeCache.txt', `FLAVOUR:STRING=pepper\nCMAKE_HOME_DIRECTORY:INTERNAL=${home}\n`);
  await withTools(
    'project',
    { kit: '__unspec__', buildType: 'Debug', buildDirectory: pathOf('../elsewhere/kit') },
    {},
    async () => {
      await expectStatus('CMake Tools: Debug');
      await expectHover(top, '${FLAV|OUR}', /pepper/);
    },
  );
  await expectStatus('No preset');
  await expectHover(top, '${FLAV|OUR}', /plain/);
});

test("CMake Tools: its preset's environment serves values and Run Script", async () => {
  await write('firmware/sdk/sdk.cmake', 'set(BOARD pico)\n');
  const text =
    'cmake_minimum_required(VERSION 3.21)\nproject(F NONE)\ninclude($ENV{SDK_PATH}/sdk.cmake)\nmessage(${BOARD})\n';
  await write('firmware/CMakeLists.txt', text);
  const top = await open('firmware/CMakeLists.txt');
  await eventually(() => assert.match(errorsOf(top)[0].message, /sdk\.cmake/));
  const environment = { ...process.env, SDK_PATH: pathOf('firmware/sdk') };
  await withTools('firmware', preset('board', { environment }), {}, async () => {
    await expectHover(top, '${BO|ARD}', /pico/);
    await eventually(() => assert.deepEqual(errorsOf(top), []));
    assert.equal((await command('cmakeLens.runScript')).exitCode, 0);
  });
});

test('CMake Tools: its kit, build type and settings are followed as they change', async () => {
  const top = await open('project/CMakeLists.txt');
  await write('.vscode/cmake-kits.json', '[{ "name": "Spice", "environmentVariables": { "SPICE": "clove" } }]');
  const kit = { kit: 'Spice', buildType: 'Debug', buildDirectory: pathOf('../elsewhere/spice') };
  await withTools('project', kit, { configureSettings: { FLAVOUR: '${env:SPICE}-${buildType}' } }, async (use) => {
    await expectStatus('CMake Tools: Debug, Spice');
    await expectHover(
      top,
      '${FLAV|OUR}',
      /`clove-Debug`, from the cmake.configureSettings setting of CMake Tools; the default is `plain`/,
    );
    use({ ...kit, buildType: 'Release' });
    await expectHover(top, '${FLAV|OUR}', /clove-Release/);
    await setTheirs('configureSettings', { FLAVOUR: 'salt' });
    await expectHover(top, '${FLAV|OUR}', /salt/);
  });
});

test('CMake Tools: a preset that the first release stored is still ours, until the user gives it up', async () => {
  const top = await open('project/CMakeLists.txt');
  await withTools('project', preset('hot', { cacheVariables: { FLAVOUR: 'chili' } }), {}, async () => {
    await expectStatus('CMake Tools: hot');
    await (
      await shown()
    ).configuration.memory.update('presets', { [vscode.Uri.file(pathOf('project')).toString()]: 'sour' });
    await command('cmakeLens.restartServer');
    await expectStatus('CMake Lens: sour');
    await expectHover(top, '${FLAV|OUR}', /`lemon`, from the preset;/);
    await command('cmakeLens.selectConfiguration', '');
    await expectStatus('CMake Tools: hot');
    await expectHover(top, '${FLAV|OUR}', /chili/);
  });
});

test('CMake Tools: a line after if() is indented although its language services are on', async () => {
  const script = await openScript('');
  await expectHover(await openScript('set(A 1)'), 's|et', /CMake Tools on set/);
  const editor = await vscode.window.showTextDocument(script);
  await eventually(async () => {
    await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, 9, 0), 'if(A)'));
    editor.selection = new vscode.Selection(0, 5, 0, 5);
    await command('type', { text: '\n' });
    assert.match(script.getText(), /^if\(A\)\r?\n[ \t]+$/);
  });
});

for (const answer of ['Turn Off', 'Keep Both', undefined]) {
  test(`CMake Tools: its language services are offered to be turned off once (${answer ?? 'dismissed'})`, async () => {
    const script = await openScript('set(A 1)');
    const stored = new Map();
    const globalState = { get: (key) => stored.get(key), update: async (key, value) => stored.set(key, value) };
    const { showInformationMessage } = vscode.window;
    const offers = [];
    vscode.window.showInformationMessage = async (message) => offers.push(message) && answer;
    try {
      // Each stands for one start of the editor.
      for (const services of [new LanguageServices({ globalState }), new LanguageServices({ globalState })]) {
        await services.update();
        services.dispose();
      }
      assert.equal(offers.length, 1);
      const { globalValue } = vscode.workspace.getConfiguration('cmake').inspect('enableLanguageServices');
      assert.equal(globalValue, answer === 'Turn Off' ? false : undefined);
      await eventually(async () =>
        assert.equal(/CMake Tools on/.test(await hoverText(script, 's|et')), answer !== 'Turn Off'),
      );
    } finally {
      vscode.window.showInformationMessage = showInformationMessage;
      await setTheirs('enableLanguageServices', undefined, Global);
    }
  });
}

import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { readSettings } from '../../../server/src/settings';
import { command, expectHover, open, shown } from './editor';
import { eventually, test } from './harness';

async function expectConfiguration(top, label, flavour) {
  const { item } = (await shown()).configuration;
  await eventually(() => assert.equal(item.text, `$(eye) ${label}`));
  await expectHover(top, '${FLAV|OUR}', flavour);
}

test('switching presets changes values, and the choice outlasts a restart', async () => {
  const top = await open('project/CMakeLists.txt');
  await command('cmakeLens.selectConfiguration', 'sweet');
  await expectConfiguration(top, 'Sweet', /honey/);
  await command('cmakeLens.selectConfiguration', 'sour');
  await expectConfiguration(top, 'sour', /lemon/);
  await command('cmakeLens.restartServer');
  await expectConfiguration(top, 'sour', /lemon/);
  await command('cmakeLens.selectConfiguration', '');
  await expectConfiguration(top, 'No preset', /plain/);
});

test("the manifest's settings are the server's, with the same defaults", async () => {
  const {
    run: _run,
    trace: _trace,
    ...given
  } = JSON.parse(JSON.stringify(vscode.workspace.getConfiguration().get('cmakeLens')));
  const {
    trusted: _trusted,
    snippets: _snippets,
    dimWithHints: _hints,
    storageDirectory: _storage,
    cmakeTools: _tools,
    fromCommandLine: _command,
    ...expected
  } = readSettings({});
  assert.deepEqual(given, expected);
});

import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { command, expectHover, hoverText, itemsOf, open, shown } from './editor';
import { eventually, test } from './harness';

const FILE = 'options/CMakeLists.txt';
const DOCS = 'docs: ${WITH|_DOCS}';

test('a what-if shows in the Options view and the status bar, outlasts a restart, and is reset', async () => {
  const top = await open(FILE);
  const { options, status } = (await shown()).whatIf;
  await command('cmakeLens.showOptions');
  const row = () => options.getTreeItem(options.getChildren()[0]);
  await eventually(() => assert.equal(row().description, 'OFF · Build the manual'));
  await command('cmakeLens.changeOption', 'WITH_DOCS');
  assert.equal(status.text, '$(beaker) What if: WITH_DOCS=ON');
  await eventually(() => assert.equal(row().description, 'ON · from the what-if, default OFF · Build the manual'));
  await command('cmakeLens.restartServer');
  await expectHover(top, DOCS, /is `ON`, from the what-if/);
  await command('cmakeLens.resetWhatIf');
  await expectHover(top, DOCS, /is `OFF`/);
  assert.equal(status.text, '');
});

test('Keep moves a what-if into the settings', async () => {
  const top = await open(FILE);
  await command('cmakeLens.changeOption', 'WITH_DOCS');
  await command('cmakeLens.keepWhatIf');
  assert.deepEqual(
    { ...vscode.workspace.getConfiguration('cmakeLens').get('definitions') },
    { 'WITH_DOCS:BOOL': 'ON' },
  );
  await expectHover(top, DOCS, /is `ON`, from the cmakeLens.definitions setting/);
  assert.equal((await shown()).whatIf.status.text, '');
});

test('the Changes view tells what an option would change, without a what-if', async () => {
  const top = await open(FILE);
  await expectHover(top, DOCS, /is `OFF`/);
  await command('cmakeLens.compareOption', 'WITH_DOCS');
  const { changes } = (await shown()).whatIf;
  await eventually(() =>
    assert.ok(itemsOf(changes).some(({ kind, text }) => kind === 'added' && text === 'manual custom target')),
  );
  await expectHover(top, DOCS, /is `OFF`/);
});

test("a hover's link is a what-if for the platform of its branch", async () => {
  if (process.platform === 'win32') return;
  const top = await open(FILE);
  const inside = 'inside: ${SH|ELL}';
  await expectHover(top, inside, /Evaluate as on Windows/);
  const [, id, args] = /Windows\]\(command:([\w.]+)\?(.*?)\)/.exec(await hoverText(top, inside));
  await command(id, ...JSON.parse(decodeURIComponent(args)));
  await expectHover(top, inside, /is `cmd`/);
  const { configuration } = await shown();
  await eventually(() => assert.equal(configuration.item.text, '$(eye) Windows'));
  await command('cmakeLens.selectPlatform', 'host');
  await expectHover(top, inside, /never reached/);
});

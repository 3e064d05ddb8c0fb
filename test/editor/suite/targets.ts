import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { command, expectHover, hoverText, itemsOf, open, replace, shown } from './editor';
import { eventually, test } from './harness';

const TOP = 'targets/CMakeLists.txt';

const textsOf = (tree, parent) =>
  itemsOf(tree, parent)
    .map(({ text }) => text)
    .join('\n');

test('a template has hovers, and its preview follows unsaved edits of both files', async () => {
  const template = await open('targets/config.h.in');
  await expectHover(template, '@GREE|TING@', /`hello`/);
  await command('cmakeLens.previewConfiguredFile');
  const preview = vscode.workspace.textDocuments.find(({ uri }) => uri.scheme === 'cmake-lens-preview');
  assert.equal(preview.getText(), '#define GREETING "hello"\n');
  await replace(template, 'define GREETING', 'define WORD');
  await eventually(() => assert.equal(preview.getText(), '#define WORD "hello"\n'));
  await replace(await open(TOP), 'hello', 'goodbye');
  await eventually(() => assert.equal(preview.getText(), '#define WORD "goodbye"\n'));
});

test('the Targets view opens a target to the origins of its settings', async () => {
  const { targets } = await shown();
  const top = await open(TOP);
  await command('cmakeLens.showTargets');
  const settingsOfApp = async () => {
    const app = targets.getChildren().find(({ row }) => row.label === 'app');
    return (await targets.getChildren(app)).map((group) => textsOf(targets, group)).join('\n');
  };
  await eventually(async () =>
    assert.match(await settingsOfApp(), /USE_CORE ← core, CMakeLists.txt:8\n.*CMakeLists.txt:8\napp links core/),
  );
  await replace(top, 'USE_CORE', 'RENAMED');
  await eventually(async () => assert.match(await settingsOfApp(), /RENAMED ← core/));
});

test('a C file shows how it is compiled', async () => {
  const { compilation } = await shown();
  await open('targets/main.c');
  await command('cmakeLens.showCompilation');
  await eventually(() => assert.match(textsOf(compilation), /^app compiles it as C\nCommand .* -DUSE_CORE /));
});

test("a target's hover opens the link graph around it, with names as text", async () => {
  const { graph } = await shown();
  const top = await open(TOP);
  await expectHover(top, 'add_executable(a|pp', /command:cmakeLens\.showLinkGraph/);
  const [, query] = /command:cmakeLens\.showLinkGraph\?([^)\s]+)/.exec(await hoverText(top, 'add_executable(a|pp'));
  await command('cmakeLens.showLinkGraph', ...JSON.parse(decodeURIComponent(query)));
  await eventually(() => assert.deepEqual(graph.drawn.toSorted(), ['-l<b>&amp', 'app', 'core']));
  await command('cmakeLens.showWholeLinkGraph');
  await eventually(() => assert.deepEqual(graph.drawn.toSorted(), ['-l<b>&amp', 'app', 'core', 'spare']));
});

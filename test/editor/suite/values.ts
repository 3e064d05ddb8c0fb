import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import {
  at,
  command,
  configure,
  expectHover,
  hoverText,
  itemsOf,
  moveCursor,
  open,
  openScript,
  openUntitled,
  replace,
  shown,
  write,
} from './editor';
import { eventually, test } from './harness';

const TOP = 'project/CMakeLists.txt';
const LIB = 'project/lib/CMakeLists.txt';

function expectItem(tree, kind, pattern) {
  return eventually(() => {
    const items = itemsOf(tree);
    const found = items.find((item) => item.kind === kind && pattern.test(item.text));
    assert.ok(found, `no ${kind} ${pattern} in\n${items.map((item) => `${item.kind}: ${item.text}`).join('\n')}`);
    return found;
  });
}

test('hover in a subdirectory shows what the top file set, unsaved edits included', async () => {
  const lib = await open(LIB);
  await expectHover(lib, '${VER|SION}', /1\.4\.2/);
  await replace(await open(TOP), '1.4.2', '2.0.0');
  await expectHover(lib, '${VER|SION}', /2\.0\.0/);
});

test('hover works in an untitled document', async () => {
  await expectHover(await openUntitled('math(EXPR x "6 * 7")\nmessage(${x})\n'), '${|x}', /42/);
});

test('hover follows a file that changes on disk', async () => {
  await write('scripts/included.cmake', 'set(word before)\n');
  const script = await openScript('include(${CMAKE_CURRENT_LIST_DIR}/included.cmake)\nmessage(${word})\n');
  await expectHover(script, '${wo|rd}', /before/);
  // The watcher may still be starting, so the file is written until it is seen.
  await eventually(async () => {
    await write('scripts/included.cmake', 'set(word afterwards)\n');
    assert.match(await hoverText(script, '${wo|rd}'), /afterwards/);
  });
});

test('hover follows the definitions setting', async () => {
  const top = await open(TOP);
  await configure('definitions', { FLAVOUR: 'mint' });
  await expectHover(top, '${FLAV|OUR}', /mint/);
});

test("the hover's link traces its variable, and only commands of our own are trusted", async () => {
  const top = await open(TOP);
  await expectHover(top, '${VER|SION}', /command:cmakeLens\.traceVariable/);
  const [{ contents }] = await command('vscode.executeHoverProvider', top.uri, at(top, '${VER|SION}'));
  const { enabledCommands } = contents[0].isTrusted;
  assert.ok(enabledCommands.includes('cmakeLens.traceVariable'));
  assert.deepEqual(
    enabledCommands.filter((name) => !name.startsWith('cmakeLens.')),
    [],
  );
  const [, query] = /command:cmakeLens\.traceVariable\?([^)\s]+)/.exec(await hoverText(top, '${VER|SION}'));
  await command('cmakeLens.traceVariable', ...JSON.parse(decodeURIComponent(query)));
  await expectItem((await shown()).trace, 'write', /1\.4\.2/);
});

test('a trace shows writes that did not arrive, jumps to them, and follows edits', async () => {
  const { trace } = await shown();
  const top = await open(TOP);
  moveCursor(top, '${NO|TE}');
  await command('cmakeLens.traceVariable');
  await expectItem(trace, 'lost-write', /kept inside/);
  await replace(top, 'set(NOTE "outer note")', '\n\nset(NOTE "edited note")');
  await expectItem(trace, 'value', /edited note/);

  const { command: jump } = await expectItem(trace, 'lost-write', /inner note/);
  await command(jump.command, ...jump.arguments);
  await eventually(() => {
    const editor = vscode.window.visibleTextEditors.find(({ document }) => document.uri.path.endsWith(LIB));
    assert.match(editor.document.lineAt(editor.selection.start).text, /inner note/);
  });
});

test('the Scopes view follows the cursor', async () => {
  const { scopes } = await shown();
  await command('cmakeLens.showScopes');
  moveCursor(await open(LIB), 'mess|age');
  await expectItem(scopes, 'variable', /^NOTE .*inner note/);
  await expectItem(scopes, 'hidden-variable', /^NOTE .*outer note/);
  moveCursor(await open(TOP), 'mess|age');
  await expectItem(scopes, 'variable', /^NOTE .*outer note/);
});

test('the Scopes view shows the run that a hover or a trace picks', async () => {
  const { scopes, trace } = await shown();
  const script = await openScript('foreach(i one two three)\n  set(last ${i})\nendforeach()\nmessage(${last})\n');
  const [, id, query] = /one run…\]\(command:([\w.]+)\?([^)\s]+)/.exec(
    await eventually(async () => {
      const text = await hoverText(script, 'last ${|i}');
      assert.match(text, /one run/);
      return text;
    }),
  );
  const picking = command(id, ...JSON.parse(decodeURIComponent(query)));
  await eventually(async () => {
    await command('workbench.action.acceptSelectedQuickOpenItem');
    assert.match(scopes.view.message, /^Before .*iteration 1/);
  });
  await picking;
  moveCursor(script, '${la|st}');
  await command('cmakeLens.traceVariable');
  await expectItem(trace, 'write', /two/);
  const [value] = trace.getChildren();
  await command('cmakeLens.showRunInScopes', trace.getChildren(value)[1]);
  await expectItem(scopes, 'variable', /^last .*two/);
  await replace(script, 'three', 'four');
  await expectItem(scopes, 'variable', /^last .*four/);
});

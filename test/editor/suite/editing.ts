import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { at, command, configure, expectHover, open, openScript, uriOf, write } from './editor';
import { eventually, test } from './harness';

test('completion offers the variables in scope', async () => {
  const script = await openScript('set(my_colour teal)\nmessage(${my_})\n');
  await eventually(async () => {
    const { items } = await command('vscode.executeCompletionItemProvider', script.uri, at(script, '${my_|}'));
    const item = items.find(({ label }) => (label.label ?? label) === 'my_colour');
    assert.equal(item?.kind, vscode.CompletionItemKind.Variable);
  });
});

test('definition leads to the write that reaches the line', async () => {
  const lib = await open('project/lib/CMakeLists.txt');
  await eventually(async () => {
    const [found] = await command('vscode.executeDefinitionProvider', lib.uri, at(lib, '${VER|SION}'));
    assert.equal(`${found.uri ?? found.targetUri}`, `${uriOf('project/CMakeLists.txt')}`);
    assert.equal((found.range ?? found.targetSelectionRange).start.line, 6);
  });
});

test('rename reaches across files', async () => {
  const lib = await open('project/lib/CMakeLists.txt');
  const top = await open('project/CMakeLists.txt');
  const edit = await eventually(() =>
    command('vscode.executeDocumentRenameProvider', top.uri, at(top, '${VER|SION}'), 'RELEASE'),
  );
  await vscode.workspace.applyEdit(edit);
  assert.match(lib.getText(), /lib: \$\{RELEASE\}/);
  assert.match(top.getText(), /cmake_minimum_required\(VERSION[^]*set\(RELEASE "1[^]*top: \$\{RELEASE\}/);
});

test('renaming a source file updates the list file that names it', async () => {
  const listing = (source) => `cmake_minimum_required(VERSION 3.21)\nproject(Moved C)\nadd_executable(app ${source})\n`;
  await write('moved/old.c', '');
  await write('moved/CMakeLists.txt', listing('old.c'));
  const top = await open('moved/CMakeLists.txt');
  await expectHover(top, 'add_executable(a|pp', /command:cmakeLens\.showLinkGraph/);
  const edit = new vscode.WorkspaceEdit();
  edit.renameFile(uriOf('moved/old.c'), uriOf('moved/src/new.c'));
  assert.ok(await vscode.workspace.applyEdit(edit));
  await eventually(() => assert.equal(top.getText(), listing('src/new.c')));
});

test('formatting indents blocks', async () => {
  const script = await openScript('IF(a)\nset(b   1)\nENDIF()\n');
  const edit = new vscode.WorkspaceEdit();
  await eventually(async () => {
    const edits = await command('vscode.executeFormatDocumentProvider', script.uri, { tabSize: 2, insertSpaces: true });
    assert.ok(edits?.length);
    edit.set(script.uri, edits);
  });
  await vscode.workspace.applyEdit(edit);
  assert.match(script.getText(), /^if\(a\)\n {2}set\(b +1\)\nendif\(\)\n$/);
});

test('a quick fix mends a misspelled command', async () => {
  const script = await openScript('mesage(STATUS hello)\n');
  const fix = await eventually(async () => {
    const actions = await command(
      'vscode.executeCodeActionProvider',
      script.uri,
      new vscode.Range(0, 0, 0, 6),
      'quickfix',
      9,
    );
    const found = actions.find(({ title }) => /\bmessage\b/.test(title));
    assert.ok(found, JSON.stringify(actions.map(({ title }) => title)));
    return found;
  });
  await vscode.workspace.applyEdit(fix.edit);
  assert.equal(script.getText(), 'message(STATUS hello)\n');
});

test('hover documents a command', async () => {
  await expectHover(await openScript('list(JOIN items "," text)\n'), 'JO|IN', /glue/);
});

test("signature help names a user's parameters", async () => {
  const script = await openScript('function(greet whom how)\nendfunction()\ngreet(world )\n');
  await eventually(async () => {
    const help = await command('vscode.executeSignatureHelpProvider', script.uri, at(script, 'world |)'));
    const { label, activeParameter = help.activeParameter } = help.signatures[help.activeSignature];
    assert.match(label, /greet.*whom.*how/);
    assert.equal(activeParameter, 1);
  });
});

test('references reach across files', async () => {
  const top = await open('project/CMakeLists.txt');
  await eventually(async () => {
    const found = await command('vscode.executeReferenceProvider', top.uri, at(top, '${VER|SION}'));
    const places = found.map(({ uri, range }) => `${vscode.workspace.asRelativePath(uri)}:${range.start.line + 1}`);
    assert.deepEqual(places.sort(), [
      'project/CMakeLists.txt:14',
      'project/CMakeLists.txt:7',
      'project/lib/CMakeLists.txt:2',
    ]);
  });
});

test('a subdirectory is a link', async () => {
  const top = await open('project/CMakeLists.txt');
  await eventually(async () => {
    const links = await command('vscode.executeLinkProvider', top.uri);
    assert.deepEqual(
      links.map(({ target }) => `${target}`),
      [`${uriOf('project/lib/CMakeLists.txt')}`],
    );
  });
});

test('semantic tokens tell a macro from a function', async () => {
  const script = await openScript('macro(m)\nendmacro()\nm()\n');
  await eventually(async () => {
    const { tokenTypes } = await command('vscode.provideDocumentSemanticTokensLegend', script.uri);
    const { data } = await command('vscode.provideDocumentSemanticTokens', script.uri);
    assert.equal(tokenTypes[data.at(-2)], 'macro');
  });
});

test('inlay hints show values until they are switched off', async () => {
  const script = await openScript('math(EXPR x "6 * 7")\nmessage(${x})\n');
  const hints = async () => {
    const found = await command('vscode.executeInlayHintProvider', script.uri, new vscode.Range(1, 0, 2, 0));
    return JSON.stringify(found.map(({ label }) => label));
  };
  await eventually(async () => assert.match(await hints(), /42/));
  await configure('inlayHints.enabled', false);
  await eventually(async () => assert.equal(await hints(), '[]'));
});

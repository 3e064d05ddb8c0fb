import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { command, configure, errorsOf, moveCursor, openScript, replace } from './editor';
import { eventually, test } from './harness';

const expectErrors = (document, count) =>
  eventually(() => {
    const errors = errorsOf(document);
    assert.equal(errors.length, count, JSON.stringify(errors));
    return errors;
  });

test('a syntax problem appears, and clears when it is fixed', async () => {
  const script = await openScript('set(a 1)\nmessage("${a}")\n');
  moveCursor(script, 'message');
  await replace(script, 'set(a 1)', 'if(a)');
  const [error] = await expectErrors(script, 1);
  assert.equal(error.range.start.line, 0);
  await replace(script, 'if(a)', 'set(a 1)');
  await expectErrors(script, 0);
});

test("an evaluation problem has CMake's words and the call stack", async () => {
  const script = await openScript('function(f n)\n  math(EXPR x "1 / ${n}")\nendfunction()\nf(0)\n');
  const [error] = await expectErrors(script, 1);
  assert.match(error.message, /divide by zero/);
  assert.deepEqual(
    [error, error.relatedInformation[0].location].map(({ range }) => range.start.line),
    [1, 3],
  );
  await replace(script, 'f(0)', 'f(1)');
  await expectErrors(script, 0);
});

test("a problem's severity is a setting", async () => {
  const script = await openScript('if(ENV{HOME})\nendif()\n');
  await eventually(() => assert.equal(vscode.languages.getDiagnostics(script.uri).length, 1));
  await expectErrors(script, 0);
  await configure('diagnostics.severity', { 'if-env': 'error' });
  await expectErrors(script, 1);
});

test('a branch that is not taken adds no hint to the problems', async () => {
  const script = await openScript('if(OFF)\n  message(never)\nendif()\nmessage(FATAL_ERROR "reached")\n');
  await expectErrors(script, 1);
  assert.equal(vscode.languages.getDiagnostics(script.uri).length, 1);
});

test('problems on the line being typed wait until the cursor leaves it', async () => {
  const script = await openScript('message("${a}")\n\nset(b 1)\n');
  vscode.window.activeTextEditor.selection = new vscode.Selection(1, 0, 1, 0);
  await command('type', { text: 'add_su' });
  // Another line's error shows that diagnostics for this text have come.
  const elsewhere = new vscode.WorkspaceEdit();
  elsewhere.replace(script.uri, new vscode.Range(0, 0, 0, 'message'.length), 'massage');
  await vscode.workspace.applyEdit(elsewhere);
  await command('type', { text: 'b' });
  const lines = () => [...new Set(errorsOf(script).map(({ range }) => range.start.line))].sort();
  await eventually(() => assert.deepEqual(lines(), [0]));
  await command('hideSuggestWidget');
  await command('cursorDown');
  await eventually(() => assert.deepEqual(lines(), [0, 1]));
});

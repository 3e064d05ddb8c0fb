import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { command, moveCursor, open, openScript, openUntitled, replace } from './editor';
import { eventually, test } from './harness';

const ask = (request, args = { threadId: 1 }) => vscode.debug.activeDebugSession.customRequest(request, args);
const valueOf = async (expression) => (await ask('evaluate', { expression })).result;

/** Waits until the run stands on a line, and the editor has followed it there. */
function expectStop(document, line) {
  return eventually(async () => {
    assert.equal((await ask('stackTrace')).stackFrames[0].line, line);
    assert.ok(vscode.debug.activeStackItem instanceof vscode.DebugStackFrame);
    const editor = vscode.window.activeTextEditor;
    assert.deepEqual([`${editor.document.uri}`, editor.selection.active.line + 1], [`${document.uri}`, line]);
  });
}

function breakAt({ uri }, line) {
  vscode.debug.addBreakpoints([
    new vscode.SourceBreakpoint(new vscode.Location(uri, new vscode.Position(line - 1, 0))),
  ]);
}

function debugTest(name, body) {
  test(`debugging ${name}`, async () => {
    try {
      await body();
    } finally {
      vscode.debug.removeBreakpoints(vscode.debug.breakpoints);
      await vscode.debug.stopDebugging();
      await eventually(() => assert.equal(vscode.debug.activeDebugSession, undefined));
    }
  });
}

debugTest('with F5 stops at a breakpoint and at an error, and goes back to the write that caused it', async () => {
  const script = await openScript(
    [
      'set(mode fast)',
      'function(tweak)',
      '  set(mode slow PARENT_SCOPE)',
      'endfunction()',
      'tweak()',
      'set(other 1)',
      'if(NOT mode STREQUAL "fast")',
      '  message(FATAL_ERROR "bad mode ${mode}")',
      'endif()',
    ].join('\n'),
  );
  breakAt(script, 5);
  await command('workbench.action.debug.start');
  await expectStop(script, 5);
  assert.equal(await valueOf('mode'), 'fast');
  await command('workbench.action.debug.continue');
  await expectStop(script, 8);
  moveCursor(script, 'mode ${mo|de}');
  await command('cmakeLens.goBackToWrite');
  await expectStop(script, 3);
  await command('workbench.action.debug.reverseContinue');
  await expectStop(script, 5);
  assert.equal(await valueOf('mode'), 'fast');
});

debugTest('uses the unsaved text, also after a restart', async () => {
  const script = await openScript('set(a saved)\nset(b 1)\n');
  await replace(script, 'saved', 'typed');
  breakAt(script, 2);
  await command('cmakeLens.debugScript');
  await expectStop(script, 2);
  assert.deepEqual([await valueOf('a'), script.isDirty], ['typed', true]);
  await replace(script, 'typed', 'retyped');
  await command('workbench.action.debug.restart');
  await eventually(async () => assert.equal(await valueOf('a'), 'retyped'));
});

debugTest('hides the inlay hints of analysis until it has ended', async () => {
  const script = await openScript('math(EXPR a "1 + 1")\nset(b ${a})\n');
  const hints = () => command('vscode.executeInlayHintProvider', script.uri, new vscode.Range(0, 0, 2, 0));
  breakAt(script, 2);
  await command('cmakeLens.debugScript');
  await expectStop(script, 2);
  assert.deepEqual(await hints(), []);
  await vscode.debug.stopDebugging();
  await eventually(async () => assert.notDeepEqual(await hints(), []));
});

debugTest('an untitled document stops in it', async () => {
  const script = await openUntitled('set(a 1)\nset(a 2)\nset(a 3)\n');
  breakAt(script, 2);
  await command('cmakeLens.debugScript');
  await expectStop(script, 2);
});

debugTest("a subdirectory's list file configures its project", async () => {
  const lists = await open('project/lib/CMakeLists.txt');
  breakAt(lists, 1);
  await command('cmakeLens.debugScript');
  await eventually(async () => {
    const { stackFrames } = await ask('stackTrace');
    assert.deepEqual(
      stackFrames.map(({ name }) => name),
      ['lib/CMakeLists.txt', 'CMakeLists.txt'],
    );
  });
});

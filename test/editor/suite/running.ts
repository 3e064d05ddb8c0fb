import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { command, errorsOf, expectHover, open, openScript, openUntitled, replace, shown, uriOf } from './editor';
import { eventually, test } from './harness';

const runScript = (uri) => command('cmakeLens.runScript', uri);

const channel = () => vscode.workspace.textDocuments.find(({ languageId }) => languageId === 'cmake-lens-output');

function expectOutput(pattern, absent = /$^/) {
  return eventually(() => {
    const text = channel().getText().replaceAll('\r', '');
    assert.ok(pattern.test(text) && !absent.test(text), `${pattern} without ${absent} in\n${text.slice(-1500)}`);
  });
}

function expectLinks(expected) {
  return eventually(async () => {
    const links = await command('vscode.executeLinkProvider', channel().uri);
    const targets = links.filter(({ target }) => target?.fragment).map(({ target }) => `${target}`);
    assert.deepEqual(
      targets,
      expected.map(([{ uri }, line]) => `${uri}#L${line}`),
    );
  });
}

test('running uses the unsaved text, and ends with the exit code and time', async () => {
  const script = await openScript('message(STATUS "saved")\n');
  await replace(script, 'saved', 'just typed');
  assert.equal((await runScript()).exitCode, 0);
  await expectOutput(/^-- just typed\n.*Finished with exit code 0 in \d+\.\d+ s/m);
});

test('running an untitled document links back to it', async () => {
  const script = await openUntitled('\nmessage(WARNING "from nowhere")\n');
  await runScript();
  await expectOutput(/from nowhere/);
  await expectLinks([[script, 2]]);
});

test("running a subdirectory's list file configures its project, and leaves the sources alone", async () => {
  const before = await vscode.workspace.fs.readDirectory(uriOf('project'));
  assert.equal((await runScript(uriOf('project/lib/CMakeLists.txt'))).exitCode, 0);
  await expectOutput(/-- lib: 1\.4\.2 inner note\n-- top: 1\.4\.2 outer note plain\n-- Configuring done/);
  assert.deepEqual(await vscode.workspace.fs.readDirectory(uriOf('project')), before);
});

test('an error that only running finds is linked, and stays in Problems until its cause is edited', async () => {
  const script = await openScript(
    [
      'function(check)',
      '  execute_process(COMMAND no-such-program RESULT_VARIABLE status)',
      '  if(NOT status EQUAL 0)',
      '    message(FATAL_ERROR "it failed")',
      '  endif()',
      'endfunction()',
      'check()',
    ].join('\n'),
  );
  assert.equal((await runScript()).exitCode, 1);
  await expectOutput(/CMake Error at script\d+\.cmake:4 \(message\):\n {2}it failed/);
  await expectLinks([
    [script, 4],
    [script, 7],
  ]);
  const messages = () => errorsOf(script).map(({ message }) => message);
  await eventually(() => assert.deepEqual(messages(), ['it failed']));
  // Analysis uses the program's result from the run, for as long as the command that started it is the same.
  await replace(script, 'it failed', 'it went wrong');
  await eventually(() => assert.deepEqual(messages(), ['it went wrong']));
  await replace(script, 'no-such-program', 'another-program');
  await eventually(() => assert.deepEqual(errorsOf(script), []));
});

test('filtering shows the last run again, and counts what is hidden', async () => {
  const { item } = (await shown()).filter;
  const script = await open('scripts/levels.cmake');
  await runScript();
  await expectOutput(/some status\n.*2 messages hidden at the default log level/, /some detail/);
  await replace(script, 'some debugging', 'never run');
  await command('cmakeLens.selectLogLevel', 'DEBUG');
  await expectOutput(/some detail\n-- some debugging/, /hidden/);
  await command('cmakeLens.toggleContext');
  await expectOutput(/-- \[sample\] some status/);
  await command('cmakeLens.selectLogLevel', 'ERROR');
  await expectOutput(/4 messages hidden at log level ERROR/, /a warning/);
  await eventually(() => assert.match(item.text, /ERROR \(4 hidden\)/));
});

test('stopping ends an endless loop, whose output came as it ran', async () => {
  await openScript('message(STATUS "looping")\nwhile(1)\nendwhile()\n');
  const run = runScript();
  await expectOutput(/-- looping\n$/);
  await command('cmakeLens.stopScript');
  assert.equal((await run).stopped, true);
  await expectOutput(/-- looping\n.*Stopped after/);
});

test('hover and stopping work during a flood of messages', async () => {
  const script = await openScript('set(word flood)\nwhile(1)\n  message(STATUS "${word}")\nendwhile()\n');
  const run = runScript();
  await expectOutput(/Too many messages/);
  await expectHover(script, '${wo|rd}', /flood/);
  await command('cmakeLens.stopScript');
  assert.equal((await run).stopped, true);
  await expectOutput(/Stopped after/);
});

test('profiling marks the costly line until an edit, and draws names as text', async () => {
  const script = await openScript(
    'function(nap)\n  execute_process(COMMAND ${CMAKE_COMMAND} -E sleep 0.05)\nendfunction()\nforeach(i 1 2)\n  nap("<b>bold</b>")\nendforeach()\n',
  );
  const { profile } = await shown();
  await command('cmakeLens.profile');
  await eventually(() => assert.ok(profile.drawn.includes('nap(<b>bold</b>)'), profile.drawn.join('\n')));
  const marks = () => profile.lineCosts.decorationsOf(script);
  const { renderOptions } = marks().find(({ range }) => range.start.line === 1);
  assert.match(renderOptions.after.contentText, /^[\d.]+ m?s, 2× \([\d.]+ m?s in programs/);
  await replace(script, '0.05', '0.06');
  assert.deepEqual(marks(), []);
});

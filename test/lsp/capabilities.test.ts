// Each answer takes the form that the client has declared.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { toPlainText } from '../../server/src/lsp/client/plain-text';
import { scratchFolder } from '../support/differential';
import { eventually, startServer } from '../support/server';

const TEXT = `function(greet name)
  set(L a_b *c*)
  message("" \${L})
endfunction()
greet(x)
# one
# two
add_test(NAME t COMMAND x)
`;
const at = (line, character) => ({ position: { line, character } });

async function serverWith(t, textDocument, { workspace = undefined, experimental = undefined, ...options } = {}) {
  const capabilities = { textDocument, workspace, experimental };
  const server = await startServer(scratchFolder(), {}, { capabilities, ...options });
  t.after(server.stop);
  await server.open('a.cmake', TEXT);
  return { ...server, ask: (method, params) => server.request(`textDocument/${method}`, 'a.cmake', params) };
}

test('a client that declares nothing gets the first forms of the protocol', async (t) => {
  const server = await serverWith(t, undefined);
  assert.deepEqual([server.announced.renameProvider, server.announced.codeActionProvider], [true, true]);

  const { contents } = await server.ask('hover', at(2, 15));
  assert.equal(contents.kind, 'plaintext');
  assert.match(
    contents.value,
    /^L is a list of 2 items\n\n {4}a_b\n {4}\*c\*\n\nIn function greet\(\), set at a\.cmake:2/,
  );
  assert.doesNotMatch(contents.value, /Trace variable|file:/);

  const { items } = await server.ask('completion', at(8, 0));
  assert.ok(items.some(({ label }) => label === 'foreach'));
  assert.deepEqual(
    items.filter(
      ({ kind, insertTextFormat, textEdit }) => kind > 18 || insertTextFormat || /\$/.test(textEdit.newText),
    ),
    [],
  );

  const symbols = await server.ask('documentSymbol');
  assert.deepEqual(
    symbols.map(({ name, kind, containerName, location }) => [name, kind, containerName, location.uri]),
    [
      ['greet', 12, undefined, server.uriOf('a.cmake')],
      ['L', 13, 'greet', server.uriOf('a.cmake')],
      ['t', 6, undefined, server.uriOf('a.cmake')],
    ],
  );
  assert.equal((await server.connection.sendRequest('workspace/symbol', { query: 't' }))[0].kind, 6);

  const [signature] = (await server.ask('signatureHelp', at(4, 6))).signatures;
  assert.equal(signature.parameters[0].label, '<name>');
});

test('a client that declares the richer forms gets them', async (t) => {
  const server = await serverWith(t, {
    hover: { contentFormat: ['markdown', 'plaintext'] },
    completion: { completionItem: { snippetSupport: true, deprecatedSupport: true } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [12, 13, 24] } },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    rename: { prepareSupport: true },
  });
  assert.deepEqual(server.announced.renameProvider, { prepareProvider: true });
  assert.match((await server.ask('hover', at(2, 15))).contents.value, /^\*\*`L`\*\*/);
  const { items } = await server.ask('completion', at(8, 0));
  assert.equal(items.find(({ label }) => label === 'message').textEdit.newText, 'message($0)');
  const old = items.find(({ label }) => label === 'exec_program');
  assert.deepEqual([old.deprecated, old.tags], [true, undefined]);
  const [greet, testSymbol] = await server.ask('documentSymbol');
  assert.deepEqual([greet.children[0].name, testSymbol.kind], ['L', 24]);
  assert.deepEqual((await server.ask('signatureHelp', at(4, 6))).signatures[0].parameters[0].label, [6, 12]);
  const [{ range }] = await eventually(() => server.diagnostics('a.cmake'));
  const [fix] = await server.ask('codeAction', { range, context: { diagnostics: [] } });
  assert.deepEqual([fix.kind, fix.isPreferred, fix.command], ['quickfix', true, undefined]);
});

test('a client that declines fields, or limits folds, is obeyed', async (t) => {
  const server = await serverWith(t, {
    hover: { contentFormat: ['plaintext', 'markdown'] },
    publishDiagnostics: { relatedInformation: false },
    foldingRange: { rangeLimit: 1 },
  });
  assert.equal((await server.ask('hover', at(2, 15))).contents.kind, 'plaintext');
  assert.deepEqual(await server.ask('foldingRange'), [{ startLine: 0, endLine: 2 }]);
  const [{ code, relatedInformation }] = await eventually(() => server.diagnostics('a.cmake'));
  assert.deepEqual([code, relatedInformation], ['list-split', undefined]);
});

test('only VS Code gets a command: link', async (t) => {
  const hasLink = async (options) => {
    const server = await serverWith(t, { hover: { contentFormat: ['markdown'] } }, options);
    return (await server.ask('hover', at(2, 15))).contents.value.includes('Trace variable');
  };
  assert.equal(await hasLink({ clientInfo: { name: 'Neovim' } }), false);
  assert.equal(await hasLink({ clientInfo: { name: 'Visual Studio Code - Insiders' } }), true);
  assert.equal(await hasLink({ experimental: { commands: { commands: ['cmakeLens.traceVariable'] } } }), true);
});

test('without code action literals, a fix is a command that has the editor apply it', async (t) => {
  const server = await serverWith(t, undefined, { workspace: { applyEdit: true } });
  const applied = [];
  server.connection.onRequest('workspace/applyEdit', ({ edit }) => ({ applied: applied.push(edit) > 0 }));
  const [{ range }] = await eventually(() => server.diagnostics('a.cmake'));
  const [fix] = await server.ask('codeAction', { range, context: { diagnostics: [] } });
  assert.deepEqual(Object.keys(fix), ['title', 'command', 'arguments']);
  assert.deepEqual(server.announced.executeCommandProvider.commands, [fix.command]);
  await server.connection.sendRequest('workspace/executeCommand', fix);
  assert.deepEqual(applied, [{ changes: { [server.uriOf('a.cmake')]: [{ range, newText: '"${L}"' }] } }]);
  await assert.rejects(server.connection.sendRequest('workspace/executeCommand', { command: 'x' }), { code: -32602 });
});

test('plain text keeps lists, tables, code and web addresses', () => {
  const markdown =
    '**A** \\<b\\> `` a`b ``\n\n- one\n  1. [x](file:///a#L1)\n- two\n\n---\n\n| a | b |\n| - | - |\n| 1 | 2 |';
  assert.equal(
    toPlainText(`${markdown}\n\n[Docs](https://cmake.org/x)`),
    'A <b> a`b\n\n- one\n  1. x\n- two\n\na | b\n1 | 2\n\nDocs (https://cmake.org/x)',
  );
});

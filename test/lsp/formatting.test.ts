// The chosen external formatter is the only one that is used.
import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { scratchFolder } from '../support/differential';
import { startServer } from '../support/server';

const TEXT = 'if(a)\n set(b\n 1)\n set(c 2)\nendif()\n';
const options = { tabSize: 2, insertSpaces: true };
const lines = (from, to) => ({ start: { line: from, character: 0 }, end: { line: to, character: 0 } });
const SHOUT = String.raw`text.toUpperCase().replace('B\n', 'B').replace(/^ /gm, '\t')`;

/** `expression` makes the stand-in's output from its input, `text`. */
async function formatterWith(t, expression, trusted = true) {
  const script = `#!${process.execPath}\nconst text = require('fs').readFileSync(0, 'utf8');\nprocess.stdout.write(${expression});`;
  const bin = scratchFolder({ gersemi: script });
  chmodSync(path.join(bin, 'gersemi'), 0o755);
  const env = { PATH: bin + path.delimiter + process.env.PATH };
  const server = await startServer(scratchFolder(), { trusted, format: { tool: 'gersemi' } }, { env });
  t.after(server.stop);
  await server.open('a.cmake', TEXT);
  const format = async (range = undefined) => {
    const method = range ? 'textDocument/rangeFormatting' : 'textDocument/formatting';
    const edits = await server.request(method, 'a.cmake', { options, range });
    return TextDocument.applyEdits(TextDocument.create('', '', 0, TEXT), edits);
  };
  return { format, shown: server.shown };
}

test("a range gets its part of the external formatter's output", async (t) => {
  const { format } = await formatterWith(t, SHOUT);
  assert.equal(await format(), 'IF(A)\n\tSET(B 1)\n\tSET(C 2)\nENDIF()\n');
  assert.equal(await format(lines(2, 3)), 'if(a)\n\tSET(B 1)\n set(c 2)\nendif()\n');
  assert.equal(await format(lines(3, 5)), 'if(a)\n set(b\n 1)\n\tSET(C 2)\nENDIF()\n');
  assert.equal(await format(lines(5, 5)), TEXT);
});

test('a range is refused if the formatter changes which commands there are', async (t) => {
  const { format } = await formatterWith(t, '"project(x)\\n" + text');
  await assert.rejects(format(lines(3, 4)), { code: -32803, message: /gersemi .* only the whole file/ });
});

test('an untrusted workspace is told why its formatter does not run', async (t) => {
  const { format, shown } = await formatterWith(t, SHOUT, false);
  assert.deepEqual([await format(), await format(lines(3, 4))], [TEXT, TEXT]);
  assert.equal(shown.length, 2);
  assert.match(shown[0], /gersemi runs only in a trusted workspace/);
});

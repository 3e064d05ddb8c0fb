// Has the reference CMake read generated files, and compares its arguments and messages with ours.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import fc from 'fast-check';
import { referenceCMake } from '../../scripts/reference.mjs';
import { parse } from '../../server/src/syntax/parser';
import { readMessages } from '../../server/src/syntax/read-errors';
import { FRAGMENTS, joined } from './samples';

const folder = mkdtempSync(path.join(tmpdir(), 'cmake-lens-syntax-'));
after(() => rmSync(folder, { recursive: true }));

const toBytes = (text) => Buffer.from(text).toString('latin1');
const unwrapped = (text) => text.replace(/[ \t\r\n]+/g, '');

const READ_MESSAGE = /^CMake (Error|Warning)(?: \(dev\))? (?:at|in) t\.cmake(?::(\d+))?:\n((?: {2}[^\n]*\n|\n)*)/gm;

function referenceReading(bytes) {
  writeFileSync(path.join(folder, 't.cmake'), bytes, 'latin1');
  const options = { cwd: folder, encoding: 'latin1' };
  const { stderr } = spawnSync(referenceCMake, ['--trace-format=json-v1', '-P', 't.cmake'], options);
  const firstCommand = stderr.split('\n').find((line) => line.startsWith('{"args"'));
  return {
    messages: [...stderr.matchAll(READ_MESSAGE)].map(([, severity, line, text]) => ({
      severity: severity.toLowerCase(),
      line: Number(line ?? 0),
      text: unwrapped(text),
    })),
    args: firstCommand && JSON.parse(firstCommand).args.map(toBytes),
  };
}

function agrees(bytes) {
  const tree = parse(bytes);
  const command = tree.errorIndexes.length > 0 ? undefined : tree.nodes.find(({ kind }) => kind === 'command');
  const ours = {
    messages: readMessages(tree).map((message) => ({ ...message, text: unwrapped(message.text) })),
    args: command?.lowerName === 'set' ? command.args.map(({ text }) => text) : undefined,
  };
  assert.deepEqual(ours, referenceReading(bytes));
}

test('generated argument lists', () => {
  const files = joined(FRAGMENTS, 9).map((args) => toBytes(`set(${args})\n`));
  fc.assert(fc.property(files, agrees), { seed: 1, numRuns: 250 });
});

test('generated text between commands', () => {
  const files = joined([...FRAGMENTS, 'set', 'set()', '\n', '#[[a]]'], 4).map(toBytes);
  fc.assert(fc.property(files, agrees), { seed: 2, numRuns: 80 });
});

test('byte-order marks', () => {
  const marks = ['\xef\xbb\xbf', '\xef\xbb', '\xff\xfe', '\xfe\xff', '\xff\xfe\0\0', '\0\0\xfe\xff', '\0\0\xfe'];
  for (const mark of marks) for (const rest of ['', 'a', 'set("a"b)']) agrees(mark + rest);
});

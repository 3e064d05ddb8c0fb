// However a file was saved, it gives the same values as a clean one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { valueAt } from '../../server/src/features/value-at';
import { writeFiles } from '../support/differential';
import { analyse, PROJECT } from '../support/fixture';
import { shortly } from '../support/hover';

const MODULE =
  '# café\nfunction(f out)\n  if(NOT DEFINED ${out})\n    set(${out} "café" b PARENT_SCOPE)\n  endif()\nendfunction()\n';
const TOP = `${PROJECT}include(m.cmake)\nf(A)\nmessage(STATUS "\${‸A}")\n`;

const VARIANTS = {
  clean: (text) => text,
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'no final newline': (text) => text.trimEnd(),
  tabs: (text) => text.replaceAll('  ', '\t').replaceAll('STATUS ', 'STATUS\t'),
  'upper-case commands': (text) => text.replace(/^\s*\w+\(/gm, (start) => start.toUpperCase()),
};

function assertClean(fixture) {
  assert.equal(shortly(valueAt(fixture.context, fixture.position)), 'café;b');
  assert.deepEqual([...fixture.diagnostics(), ...fixture.diagnostics('m.cmake')], []);
}

for (const [name, vary] of Object.entries(VARIANTS)) {
  test(name, () => assertClean(analyse({ 'CMakeLists.txt': vary(TOP), 'm.cmake': vary(MODULE) })));
}

test('Latin-1', () => {
  const fixture = analyse({ 'CMakeLists.txt': TOP });
  writeFiles(fixture.root, { 'm.cmake': Buffer.from(MODULE, 'latin1') });
  assertClean(fixture);
});

test('UTF-16 is named, whether the file is open or only included', () => {
  const fixture = analyse({ 'CMakeLists.txt': TOP });
  writeFiles(fixture.root, { 'm.cmake': Buffer.from(`\ufeff${MODULE}`, 'utf16le') });
  const messages = () => fixture.diagnostics('m.cmake').map(({ message }) => message);
  const expected = ['This file is saved as UTF-16LE, which CMake refuses to read. Save it as UTF-8.'];
  assert.deepEqual(messages(), expected);
  fixture.engine.setText(fixture.uriOf('m.cmake'), MODULE);
  assert.deepEqual(messages(), expected);
});

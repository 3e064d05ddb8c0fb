// The rules and their fixes on half-typed text: the rules' own cases, with seeded random edits.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { codeActions } from '../../server/src/features/fixes';
import { parse } from '../../server/src/syntax/parser';
import { analyse, PROJECT } from '../support/fixture';

const FOLDER = 'test/features/lint';
const texts = readdirSync(FOLDER)
  .flatMap((name) => readFileSync(`${FOLDER}/${name}`, 'utf8').split(/^(?:===|---) .*\n/m))
  .filter((text) => /^\w+\(/m.test(text))
  .map((text) => text.replace(/[«»]|<project>\n/g, ''));

const edit = fc.record({
  at: fc.nat(1000),
  removed: fc.constantFrom(/^/, /^[^]/, /^[^\s()]+/, /^[^)]*/, /^.*\n/),
  inserted: fc.constantFrom('', '', '', '(', ')', '"', '${', '${X}', ' ', ';', '[[a]]', 'é😀', '\\'),
});

test('no edit breaks a rule, and no fix breaks the syntax', () => {
  const fixture = analyse({ 'CMakeLists.txt': PROJECT }, { definitions: { LEVEL: '3', USE_SSL: 'ON' } });
  const check = (original, edits) => {
    let text = original;
    for (const { at, removed, inserted } of edits) {
      const offset = at % (text.length + 1);
      text = text.slice(0, offset) + inserted + text.slice(offset).replace(removed, '');
    }
    text = PROJECT + text;
    fixture.engine.setText(fixture.uri, text);
    const document = TextDocument.create(fixture.uri, 'cmake', 0, text);
    const whole = { start: document.positionAt(0), end: document.positionAt(text.length) };
    const errors = parse(text).errorIndexes.length;
    for (const {
      title,
      edit: { changes },
    } of codeActions(fixture.context, whole)) {
      const fixed = TextDocument.applyEdits(document, changes[fixture.uri]);
      assert.ok(errors > 0 || parse(fixed).errorIndexes.length === 0, `${title}:\n${fixed}`);
    }
  };
  fc.assert(fc.property(fc.constantFrom(...texts), fc.array(edit, { maxLength: 4 }), check), { seed: 1, numRuns: 300 });
});

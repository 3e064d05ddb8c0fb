// Every feature, at and around seeded random edits of real files: none may throw.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { referenceRoot } from '../../scripts/reference.mjs';
import { Refusal } from '../../server/src/features/refusal';
import { REQUESTS } from '../../server/src/lsp/requests';
import { analyse, PROJECT } from '../support/fixture';

const withoutComments = (text) => text.replace(/#\[(=+)\[[^]*?\]\1\]/g, '');
const FILES = [
  readFileSync('examples/greeter/CMakeLists.txt', 'utf8'),
  ...['GNUInstallDirs', 'CMakePrintHelpers', 'FindZLIB', 'CMakeDependentOption'].map(
    (name) => PROJECT + withoutComments(readFileSync(`${referenceRoot}/Modules/${name}.cmake`, 'utf8')),
  ),
];
const TYPED = [
  ...'()"\\#;$ \n\r\t\0😀',
  ...['${', '$ENV{', '$<', '}', '[[', ']]', '#[[', '""', 'PARENT_SCOPE', 'CACHE', 'constructor', '__proto__'],
  ...[
    'include(',
    'find_package(foo QUIET',
    'if(',
    'else()',
    'endif()',
    'function(',
    'function()',
    'endfunction()',
    'macro(m)',
    'foreach(',
    'block(',
    'return()',
    'set()',
    'set(${U}',
    'add_library(',
    'constructor()',
  ].map((line) => `\n${line}\n`),
  '\nstring(RANDOM CMAKE_INSTALL_PREFIX)\n',
];
const edit = fc.record({
  at: fc.nat(),
  removed: fc.oneof(fc.constant(0), fc.nat(40)),
  text: fc.constantFrom('', ...TYPED),
});

test('no edit makes a feature or the evaluation fail', () => {
  const fixture = analyse({ 'CMakeLists.txt': '' });
  fc.assert(
    fc.property(fc.nat(FILES.length - 1), fc.array(edit, { minLength: 1, maxLength: 3 }), (file, edits) => {
      let text = FILES[file];
      const offsets = edits.flatMap(({ at, removed, text: typed }) => {
        const start = at % text.length;
        text = text.slice(0, start) + typed + text.slice(start + removed);
        return [start, start + typed.trimEnd().length];
      });
      fixture.engine.setText(fixture.uri, text);
      const { context } = fixture;
      assert.equal(context.evaluation.cutShort?.reason, undefined);
      const diagnostics = fixture.diagnostics();
      for (const position of offsets.map((offset) => context.document.positionAt(offset))) {
        const range = { start: { line: position.line, character: 0 }, end: { line: position.line + 1, character: 0 } };
        const params = {
          position,
          range,
          newName: 'renamed',
          query: 'a',
          files: [{ oldUri: fixture.uriOf('main.c'), newUri: fixture.uriOf('renamed.c') }],
          context: { diagnostics, includeDeclaration: true },
        };
        for (const { answer, cannotWait } of Object.values(REQUESTS)) {
          try {
            structuredClone(answer(context, params));
            if (cannotWait) answer({ ...context, evaluation: undefined }, params);
          } catch (error) {
            if (!(error instanceof Refusal)) throw error;
          }
        }
      }
    }),
    {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 40),
      includeErrorInReport: true,
      endOnFailure: true,
    },
  );
});

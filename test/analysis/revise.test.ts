// An evaluation that is revised after an edit answers exactly as a fresh one.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { valueAt } from '../../server/src/features/value-at';
import { allAnswers } from '../support/answers';
import { analyse, PROJECT } from '../support/fixture';
import { shortly } from '../support/hover';
import { condition, program, statements } from '../support/programs';

/** A revision keeps the visits that a replay would make anew, up to the last. */
const lastVisit = ({ evaluation }) => evaluation.end()?.visit;

const nameOf = (line) => line.slice(0, line.indexOf('('));
const replacement = fc.oneof(
  statements(0, false, []).map((lines) => lines.split('\n')[0]),
  condition.map((text) => `if(${text})`),
);
/** A new line for a command of the same name, or else another word in an old line. */
const edit = fc.tuple(fc.nat(), fc.oneof(replacement, fc.constantFrom('a', 'b', '1', 'x;y', '${A}', '${V}')));

function apply(lines, [at, text]) {
  const isLine = text.includes('(');
  const fitting = lines.flatMap((line, index) =>
    (isLine ? nameOf(line) === nameOf(text) : / [ab01]\b/.test(line)) ? [index] : [],
  );
  const index = fitting[at % fitting.length];
  return index === undefined
    ? lines
    : lines.with(index, isLine ? text : lines[index].replace(/ [ab01]\b/, () => ` ${text}`));
}

test('random edits of random programs', () => {
  const [edited, fresh] = [analyse(''), analyse('')];
  let revisions = 0;
  fc.assert(
    fc.property(
      program,
      fc.constantFrom('set(U a)', 'string(TIMESTAMP U)'),
      fc.array(edit, { minLength: 4, maxLength: 4 }),
      (body, input, edits) => {
        let lines = [input, 'set(V a)', 'set(A a)', 'set(L a b)', ...body.split('\n')];
        edited.engine.setText(edited.uri, lines.join('\n'));
        for (const each of edits) {
          const [before, last] = [edited.context.evaluation, lastVisit(edited.context)];
          lines = apply(lines, each);
          for (const { engine, uri } of [edited, fresh]) engine.setText(uri, lines.join('\n'));
          fresh.engine.workspace.clear();
          const after = edited.context.evaluation;
          if (after === before || lastVisit(edited.context) !== last) continue;
          revisions++;
          assert.deepEqual(allAnswers(edited), allAnswers(fresh));
        }
      },
    ),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 100), includeErrorInReport: true },
  );
  assert.ok(revisions > 50, `only ${revisions} edits were revised`);
});

/** Replaces `OLD` in the file with the cursor by `NEW`. */
function check(title, files, expected, isRevised) {
  test(title, () => {
    const fixture = analyse(files);
    const { document } = fixture.context;
    const last = lastVisit(fixture.context);
    fixture.engine.setText(fixture.uri, document.tree.text.replace(/\bOLD\b/, 'NEW'));
    assert.deepEqual(
      [shortly(valueAt(fixture.context, fixture.position)), lastVisit(fixture.context) === last],
      [expected, isRevised],
    );
  });
}

check(
  'a change flows through the commands that read it',
  'set(A OLD)\nstring(TOLOWER ${A} B)\nif(B)\nlist(APPEND L ${B})\nendif()\nmessage(STATUS ${‸L})',
  'new',
  true,
);
check(
  'a condition that comes out differently',
  'set(A OLD)\nif(A STREQUAL "NEW")\nset(B 1)\nendif()\nmessage(STATUS "${‸B}")',
  '1',
  false,
);
check(
  'a value that is passed to a function',
  'function(f p)\nmessage(STATUS ${‸p})\nendfunction()\nset(A OLD)\nf(${A})',
  'NEW',
  false,
);
check(
  'a value that a target takes without naming it',
  {
    'CMakeLists.txt': `${PROJECT}set(CMAKE_FOLDER OLD)\nadd_custom_target(t)\nget_target_property(F t FOLDER)\nmessage(STATUS \${‸F})`,
  },
  'NEW',
  false,
);
check(
  'a value that a finished directory inherited',
  {
    'CMakeLists.txt': `${PROJECT}set(A OLD)\nadd_subdirectory(s)\nset(A 2)\nget_directory_property(B DIRECTORY s DEFINITION A)\nmessage(STATUS \${‸B})`,
    's/CMakeLists.txt': '',
  },
  'NEW',
  false,
);
check(
  'a value that is copied after a subdirectory',
  {
    'CMakeLists.txt': `${PROJECT}set(A OLD)\nadd_subdirectory(s)\nset(B \${A})\nmessage(STATUS \${‸B})`,
    's/CMakeLists.txt': '',
  },
  'NEW',
  true,
);
check(
  'a file that reads its own text',
  '# is OLD\nfile(STRINGS ${CMAKE_CURRENT_LIST_FILE} A LIMIT_COUNT 1)\nmessage(STATUS "${‸A}")',
  '# is NEW',
  false,
);
check(
  'listing the variables does not read them',
  'set(A OLD)\nget_cmake_property(L VARIABLES)\nmessage(STATUS ${‸A})',
  'NEW',
  true,
);
check(
  'a value that unknown code may have replaced',
  'set(A OLD)\nexecute_process(COMMAND x OUTPUT_VARIABLE U)\ninclude(${U})\nmessage(STATUS ${‸A})',
  'NEW? | <unknown>',
  false,
);

// Past a limit the user gets a clear message, and keeps the values found so far.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { hover } from '../../server/src/features/hover';
import { valueAt } from '../../server/src/features/value-at';
import { analyse } from '../support/fixture';

/** `A` is set and read before `code` runs. `said` must match a diagnostic, or why `B` is unknown afterwards. */
function check(title, code, said, { prepare = () => {}, skip = false } = {}) {
  test(title, { skip }, () => {
    const fixture = analyse(`set(A 1)\nmessage(STATUS \${‸A})\n${code}\nmessage(STATUS "\${‸B}")`);
    prepare(fixture.root);
    fixture.engine.revalidate();
    const [before, after] = fixture.positions.map((position) => valueAt(fixture.context, position));
    assert.deepEqual(before.values[0], { state: 'known', value: '1' });
    const texts = [
      ...fixture.diagnostics().map(({ message }) => message),
      ...after.values.map(({ reason = '' }) => reason),
    ];
    assert.ok(
      texts.some((text) => said.test(text)),
      texts.join('\n').slice(0, 2000),
    );
  });
}

const posix = process.platform === 'win32' && 'needs devices, pipes and links';

check(
  'an endless while()',
  'while(TRUE)\nset(B 1)\nendwhile()',
  /incomplete because this loop had not ended after 200,000 iterations/,
);
check(
  'a loop that is too long',
  'foreach(i RANGE 2000000000)\nendforeach()',
  /incomplete because evaluation had not ended after 4,000,000 commands/,
);
check(
  'endless recursion',
  'function(f)\nf()\nf()\nendfunction()\nf()',
  /Maximum recursion depth of 1000 exceeded|nested too deeply/,
);
check(
  'an include cycle',
  'if(NOT B)\ninclude(${CMAKE_CURRENT_LIST_FILE})\nendif()',
  /Maximum recursion depth of 1000 exceeded|nested too deeply/,
);
check(
  'a string that doubles',
  'set(B x)\nwhile(TRUE)\nset(B "${B}${B}")\nendwhile()',
  /incomplete because a value grew beyond 32 MB/,
);
check('100,000 nested parentheses', `if(${'('.repeat(1e5)}1${')'.repeat(1e5)})\nendif()`, /nested too deeply/);
check('100,000 nested references', `set(C ${'${'.repeat(1e5)}A${'}'.repeat(1e5)})`, /nested more than/);
check('reading a device', 'file(READ /dev/zero B)', /device or a pipe/, { skip: posix });
check('reading a pipe', 'file(READ pipe B)', /device or a pipe/, {
  skip: posix,
  prepare: (root) => execFileSync('mkfifo', [path.join(root, 'pipe')]),
});
check('reading a 100 MB file', 'file(READ big B)', /larger than 32 MB/, {
  prepare(root) {
    writeFileSync(path.join(root, 'big'), '');
    truncateSync(path.join(root, 'big'), 100e6);
  },
});
check('a recursive glob of the whole disk', 'file(GLOB_RECURSE B /*)', /more than|limit/, { skip: posix });
check('including through a link cycle', 'include(${CMAKE_CURRENT_LIST_DIR}/loop/a.cmake)', /could not find|links/, {
  skip: posix,
  prepare: (root) => symlinkSync('loop', path.join(root, 'loop')),
});

test('a regular expression that would backtrack without end gets its answer', () => {
  const { context, position } = analyse(`string(REGEX MATCH "^(a|aa|a.)+b" B "${'a'.repeat(200)}")\nmessage("\${‸B}")`);
  assert.deepEqual(valueAt(context, position).values, [{ state: 'known', value: '' }]);
});

test('values that were found before a limit are marked incomplete', () => {
  const { context, position } = analyse('set(B x)\nwhile(TRUE)\nset(B "${‸B}${B}")\nendwhile()');
  const { truncated, incomplete } = valueAt(context, position);
  assert.deepEqual([truncated, incomplete], [true, 'a value grew beyond 32 MB']);
});

test('past the limit of history, loops keep their results, and an edit after them runs no iteration again', () => {
  const text = (last) => `function(add a b c d e f g h)
  math(EXPR sum "\${sum} + \${a}")
  set(sum \${sum} PARENT_SCOPE)
  if(a EQUAL 99000)
    set(late \${sum} PARENT_SCOPE)
  endif()
endfunction()
set(sum 0)
foreach(i RANGE 1 100000)
  add(\${i} 0 0 0 0 0 0 0)
endforeach()
${last}
message("\${sum} \${late}")`;
  const fixture = analyse(text(''));
  const at = (character) => valueAt(fixture.context, { line: 12, character });
  assert.deepEqual([at(12).values[0].value, at(19).values[0].value], ['5000050000', '4900549500']);
  assert.match(at(12).incomplete, /only the results of their later iterations are kept/);
  assert.match(hover(fixture.context, { line: 12, character: 12 }).contents.value, /script\.cmake:3/);
  const runs = () => fixture.context.evaluation.visitsIn(fixture.context.path).filter(({ iteration }) => iteration > 0);
  const before = runs();
  assert.ok(before.length < 99_000, String(before.length));
  fixture.engine.setText(fixture.uri, text('string(APPEND sum x)'));
  assert.equal(at(12).values[0].value, '5000050000x');
  assert.equal(runs().at(-1), before.at(-1));
});

test('a list file of 100 MB is not analysed, and says so', () => {
  const { engine, uri, diagnostics } = analyse('');
  engine.setText(uri, 'set(A 1)\n'.repeat(11e6));
  assert.deepEqual(
    diagnostics().map(({ code }) => code),
    ['limit'],
  );
});

test('a binary file gets a bounded number of problems', () => {
  const bytes = Array.from({ length: 200_000 }, (_, index) =>
    String.fromCharCode((index * 7919 + (index >> 3)) % 256),
  ).join('');
  const count = analyse(bytes).diagnostics().length;
  assert.ok(count > 0 && count < 300, String(count));
});

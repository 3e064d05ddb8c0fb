// Documentation comes from the installation where that is newer than the bundled CMake.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { Engine } from '../../server/src/engine';
import { localMachine } from '../../server/src/engine/machine';
import { completion } from '../../server/src/features/completion';
import { hover } from '../../server/src/features/hover';
import { signatureHelp } from '../../server/src/features/signature-help';
import { scratchFolder } from '../support/differential';
import { analyse } from '../support/fixture';
import { needsRootOf44, problemsIn, release, ROOT_OF_4_4, wrapperFor } from '../support/newer-cmake';

const PAGES = {
  'Help/release/9.1.rst': 'Notes\n*****\n',
  'Help/command/cmake_novelty.rst': `cmake_novelty
-------------

.. versionadded:: 9.1

Make something up.

.. code-block:: cmake

  cmake_novelty(<idea>)

.. novel-directive::

  Text inside a new directive.
`,
  'Help/variable/CMAKE_NOVELTY.rst': 'CMAKE_NOVELTY\n-------------\n\nHow novel the build is.\n',
  'Help/command/broken.rst': 'No title.\n\n.. include:: absent.rst\n',
};
const storageDirectory = scratchFolder();
const cmakePath = release('9.1.0', PAGES, { withHelp: true });

function at(feature, input, cmake = cmakePath) {
  const { context, position } = analyse(input, { cmakePath: cmake, storageDirectory });
  return feature(context, position);
}
const hoverAt = (input, cmake) => at(hover, input, cmake)?.contents.value ?? '';

test("hover, completion and signature help show the installation's pages", () => {
  assert.match(hoverAt('cmake_nov‸elty(a)'), /Make something up[^]*Text inside a new directive[^]*help\/v9\.1\//);
  assert.match(hoverAt('message(${CMAKE_NOV‸ELTY})'), /How novel the build is/);
  assert.match(hoverAt('li‸st(APPEND a b)'), /help\/v9\.1\/command\/list/);
  assert.match(JSON.stringify(at(completion, 'cmake_nov‸')), /"cmake_novelty"/);
  assert.match(JSON.stringify(at(signatureHelp, 'cmake_novelty(‸)')), /cmake_novelty\(<idea>\)/);
  assert.equal(readdirSync(storageDirectory).filter((name) => name.startsWith('help-')).length, 1);
});

test("the installation's dates reach the lint", () => {
  const input = { 'CMakeLists.txt': 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\ncmake_novelty(a)' };
  assert.match(problemsIn(input, cmakePath).join('\n'), /newer-than-minimum: cmake_novelty\(\) needs CMake 9\.1/);
});

test('the time that converting the pages takes does not count against the lint', (t) => {
  let now = 0;
  const engine = new Engine({ ...localMachine(path.resolve('dist')), clock: () => now });
  const converted = t.mock.method(engine.references, 'converted', () => void (now += 60_000));
  const fixture = analyse('set(A 1)\nmessage(${A})', { cmakePath }).twin(engine);
  assert.deepEqual([fixture.diagnostics(), converted.mock.callCount()], [[], 1]);
});

test('the bundled pages serve an older installation, and one without Help', () => {
  for (const other of [release('4.2.0', PAGES, { withHelp: true }), release('9.1.0')]) {
    assert.match(hoverAt('li‸st(APPEND a b)', other), /help\/v4\.3\/command\/list/);
  }
});

test('the real Help of 4.4 is converted', needsRootOf44, () => {
  const real = wrapperFor('4.4.2', ROOT_OF_4_4);
  assert.match(hoverAt('cmake_diag‸nostic(PUSH)', real), /Create a new entry on the diagnostic stack/);
  assert.match(hoverAt('cmake_diagnostic(SET CMD_POL‸ICY WARN)', real), /potentially depends on the `OLD` behavior/);
  assert.match(hoverAt('cmake_policy(SET CMP02‸19 NEW)', real), /preserve backslashes/);
});

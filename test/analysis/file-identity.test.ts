// A file is one file however its path is spelt: in another letter case on Windows and macOS, or through a link.
import assert from 'node:assert/strict';
import { renameSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { rename } from '../../server/src/features/navigation/rename';
import { valueAt } from '../../server/src/features/value-at';
import { Engine } from '../../server/src/engine';
import { localMachine } from '../../server/src/engine/machine';
import { diagnose } from '../../server/src/engine/diagnostics';
import { readSettings } from '../../server/src/settings';
import { caselessDisk } from '../support/caseless-disk';
import { scratchFolder, writeFiles } from '../support/differential';
import { PROJECT } from '../support/fixture';

/** The files lie in a folder `Proj`, which the editor opens as `proj` where case is ignored. */
function workspace(platform, files) {
  const drive = scratchFolder();
  const folder = path.join(drive, 'Proj');
  writeFiles(folder, files);
  const engine = new Engine({
    ...localMachine(path.resolve('dist')),
    ...(platform !== 'linux' && { disk: caselessDisk(platform, drive) }),
  });
  const base = platform === 'win32' ? 'file:///c%3A' : `file://${drive}`;
  const uriOf = (name) => `${base}/Proj/${name}`;
  const settings = readSettings({ cmakePath: referenceCMake });
  engine.configure([{ uri: `${base}/${platform === 'linux' ? 'Proj' : 'proj'}`, settings }], settings);
  return {
    engine,
    folder,
    uriOf,
    source: platform === 'win32' ? 'C:/Proj' : folder,
    /** Of the first variable that the line expands. */
    values(name, line) {
      const context = engine.contextFor(uriOf(name));
      const character = context.document.tree.text.split('\n')[line].indexOf('${') + 2;
      return valueAt(context, { line, character }).values.map(({ state, value }) => value ?? state);
    },
    /** How many edits each file gets on renaming the variable that the line sets. */
    edits(name, line) {
      const { changes } = rename(engine.contextFor(uriOf(name)), { line, character: 4 }, 'RENAMED');
      return Object.fromEntries(Object.entries(changes).map(([uri, all]) => [uri.replace(uriOf(''), ''), all.length]));
    },
  };
}

for (const platform of ['win32', 'darwin']) {
  describe(platform, () => {
    test('a rename edits each place once, also in files that are not reached', () => {
      const { edits } = workspace(platform, {
        'CMakeLists.txt': `${PROJECT}set(A 1)\nadd_subdirectory(src)\nif(NO)\ninclude(extra.cmake)\nendif()`,
        'Src/cmakelists.txt': 'message(${A})',
        'Extra.cmake': 'message(${A})',
      });
      assert.deepEqual(edits('CMakeLists.txt', 2), { 'CMakeLists.txt': 1, 'Extra.cmake': 1, 'Src/cmakelists.txt': 1 });
    });

    test("a directory's variable is renamed in its branches that do not run", () => {
      const { edits } = workspace(platform, {
        'CMakeLists.txt': `${PROJECT}add_subdirectory(src)`,
        'Src/CMakeLists.txt': 'set(A 1)\ninclude(m.cmake)\nif(NO)\nmessage(${A})\nendif()',
        'Src/M.cmake': 'message(${A})',
      });
      assert.deepEqual(edits('Src/CMakeLists.txt', 0), { 'Src/CMakeLists.txt': 2, 'Src/M.cmake': 1 });
    });

    test('a file that is included in two spellings has the values of both runs, and its path as written', () => {
      const { values, source } = workspace(platform, {
        'CMakeLists.txt': `${PROJECT}set(A 1)\ninclude(größe.cmake)\nset(A 2)\ninclude(GRÖßE.cmake)\nf()`,
        'Größe.cmake': 'message(${A})\nfunction(f)\nmessage(${CMAKE_CURRENT_FUNCTION_LIST_FILE})\nendfunction()',
      });
      assert.deepEqual(values('Größe.cmake', 0), ['1', '2']);
      assert.deepEqual(values('Größe.cmake', 2), [`${source}/GRÖßE.cmake`]);
    });

    test('unsaved text counts for every spelling, whether it is run or read', () => {
      const { engine, uriOf, values } = workspace(platform, {
        'CMakeLists.txt': `${PROJECT}include(m.cmake)\nfile(READ v.cmake B)\nmessage(\${A})\nmessage(\${B})`,
        'M.cmake': 'set(A saved)',
        'V.cmake': 'saved',
      });
      assert.deepEqual(values('CMakeLists.txt', 4), ['saved']);
      engine.setText(uriOf('M.CMAKE'), 'set(A typed)');
      assert.deepEqual(values('CMakeLists.txt', 4), ['typed']);
      engine.setText(uriOf('V.cmake'), 'typed');
      assert.deepEqual(values('CMakeLists.txt', 5), ['typed']);
      engine.setText(uriOf('M.cmake'), 'set(A second)');
      engine.setText(uriOf('M.cmake'), undefined);
      assert.deepEqual(values('CMakeLists.txt', 4), ['typed']);
    });

    test('a file is found once it is made, or only typed, in another case than was asked for', () => {
      const { engine, folder, uriOf, values } = workspace(platform, {
        's.cmake': 'include(a.cmake OPTIONAL)\ninclude(b.cmake OPTIONAL)\nmessage(${A})\nmessage(${B})',
      });
      assert.deepEqual(values('s.cmake', 2), ['unset']);
      writeFiles(folder, { 'A.cmake': 'set(A made)' });
      assert.equal(engine.changedOnDisk([uriOf('A.cmake')]), true);
      assert.deepEqual(values('s.cmake', 2), ['made']);
      engine.setText(uriOf('B.cmake'), 'set(B typed)');
      assert.deepEqual(values('s.cmake', 3), ['typed']);
    });

    test('problems follow a file whose name changes only in case', () => {
      const { engine, folder, uriOf } = workspace(platform, { 's.cmake': 'include(m.cmake)', 'm.cmake': 'oops()' });
      const withProblems = () =>
        [...diagnose(engine, [uriOf('s.cmake')]).diagnostics].flatMap(([uri, found]) => (found.length ? [uri] : []));
      assert.deepEqual(withProblems(), [uriOf('m.cmake')]);
      renameSync(`${folder}/m.cmake`, `${folder}/M.cmake`);
      assert.equal(engine.changedOnDisk([uriOf('m.cmake'), uriOf('M.cmake')]), true);
      assert.deepEqual(withProblems(), [uriOf('M.cmake')]);
      // Looking up the case of a folder's name does not make analysis depend on its neighbours.
      writeFiles(folder, { '../unrelated.txt': '' });
      assert.equal(engine.changedOnDisk([uriOf('../unrelated.txt')]), false);
    });

    test('the sandbox ignores case, and keeps that of the command which made a file', () => {
      const script = [
        'if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/out/new.txt)\nendif()',
        'file(WRITE Out/New.txt one)\nfile(APPEND OUT/NEW.TXT two)\nfile(READ out/new.txt A)\nfile(REMOVE OLD.txt)',
        'file(GLOB_RECURSE B RELATIVE ${CMAKE_CURRENT_LIST_DIR} *.txt)\nmessage(${A})\nmessage(${B})',
      ];
      const { values } = workspace(platform, { 's.cmake': script.join('\n'), 'Old.txt': '' });
      assert.deepEqual([values('s.cmake', 7), values('s.cmake', 8)], [['onetwo'], ['Out/New.txt']]);
    });
  });
}

test('analysis for Windows reads backslashes and drive letters, and gives the disk case where CMake does', () => {
  const script = [
    'file(WRITE [[c:\\proj\\New\\a.txt]] x)',
    'get_filename_component(A [[c:\\PROJ\\missing\\..\\new\\A.TXT]] ABSOLUTE)',
    'file(RELATIVE_PATH B c:/proj C:/PROJ/x)\nfile(READ c:/proj/missing/../new/a.txt C)',
    'message(${A})\nmessage(${B})\nmessage(${C})',
  ];
  const { values } = workspace('win32', { 's.cmake': script.join('\n') });
  assert.deepEqual(
    [4, 5, 6].flatMap((line) => values('s.cmake', line)),
    ['C:/Proj/New/a.txt', 'x', 'x'],
  );
});

test('where case counts, two spellings are two files', { skip: process.platform !== 'linux' }, () => {
  const { values } = workspace('linux', {
    's.cmake': 'include(m.cmake)\ninclude(M.cmake)\nmessage(${A})',
    'm.cmake': 'set(A lower)',
    'M.cmake': 'string(APPEND A +upper)',
  });
  assert.deepEqual(values('s.cmake', 2), ['lower+upper']);
});

test('a file that a link leads to is renamed once, and an edit to it reaches both of its paths', () => {
  const { engine, folder, uriOf, edits, values } = workspace('linux', {
    'CMakeLists.txt': `${PROJECT}set(A "")\ninclude(real/m.cmake)\ninclude(link/m.cmake)\nmessage(\${A})`,
    'real/m.cmake': 'string(APPEND A x)',
  });
  symlinkSync('real', `${folder}/link`);
  assert.deepEqual(Object.values(edits('CMakeLists.txt', 2)), [2, 1]);
  engine.setText(uriOf('real/m.cmake'), 'string(APPEND A y)');
  assert.deepEqual(values('CMakeLists.txt', 5), ['yy']);
});

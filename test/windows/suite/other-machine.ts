// Compares each variable that analysis gives for `platform: windows` with cmake.exe. There is no cl.exe here, so
// cmake.exe is told the compiler's identity, as it is for a compiler that it cannot run.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { test } from 'node:test';
import { analyse } from '../../support/fixture';
import { referenceCMake } from './reference';

const IDENTITY = ['C', 'CXX'].map(
  (language) => `
set(CMAKE_${language}_COMPILER "\${CMAKE_SOURCE_DIR}/cl.exe")
set(CMAKE_${language}_COMPILER_ID MSVC)
set(CMAKE_${language}_COMPILER_ID_RUN 1)
set(CMAKE_${language}_COMPILER_FORCED 1)
set(CMAKE_${language}_COMPILER_VERSION 19.38.33130.0)
set(CMAKE_${language}_STANDARD_COMPUTED_DEFAULT ${language === 'C' ? 90 : 14})
set(CMAKE_${language}_EXTENSIONS_COMPUTED_DEFAULT OFF)
set(CMAKE_${language}_COMPILER_LINKER_ID MSVC)
set(CMAKE_${language}_COMPILER_LINKER_FRONTEND_VARIANT MSVC)
set(CMAKE_${language}_COMPILER_ARCHITECTURE_ID x64)
set(MSVC_${language}_ARCHITECTURE_ID x64)`,
);

const DUMP = `get_cmake_property(names VARIABLES)
foreach(name IN LISTS names)
  file(APPEND "\${CMAKE_SOURCE_DIR}/values.txt" "\${name}=\${\${name}}\\n")
endforeach()`;

/** What only running the compiler tells cmake.exe, and what belongs to the way in which it was told instead. */
const NEEDS_COMPILER =
  /_FEATURES$|_IMPORT_STD$|SIZEOF|_ABI|BYTE_ORDER|_WORKS$|_FORCED$|PLATFORM_ID|FRONTEND_VARIANT|(?:STANDARD|EXTENSIONS)_DEFAULT$|^CMAKE_PROJECT_INCLUDE_BEFORE$/;
/** Modules leave these behind, and no documentation names them. */
const INTERNAL =
  /^(?!CMAKE_|MSVC|WIN32$|PROJECT_|Demo_)|^CMAKE_(?:BASE_NAME|CURRENT_LIST_LINE)$|_COMPILER_(?:EXCLUDE|NAMES|ID_TEST_FLAGS)$/;

for (const minimum of ['3.10', '3.28']) {
  test(`another machine has the values of cmake.exe, with the policies of ${minimum}`, () => {
    const start = `cmake_minimum_required(VERSION ${minimum})\nproject(Demo C CXX)\n`;
    const files = { 'CMakeLists.txt': start, 'identity.cmake': IDENTITY.join('\n'), 'cl.exe': '' };
    const { root, context } = analyse(files, { platform: 'windows' });
    const end = context.evaluation.end();

    fs.appendFileSync(`${root}/CMakeLists.txt`, DUMP);
    const args = ['-GNinja', '-Bbuild-as-windows', '-DCMAKE_PROJECT_INCLUDE_BEFORE=identity.cmake'];
    const { stderr } = spawnSync(referenceCMake, args, { cwd: root, encoding: 'utf8' });
    assert.ok(fs.existsSync(`${root}/values.txt`), stderr);
    const lines = fs.readFileSync(`${root}/values.txt`, 'latin1').matchAll(/^(\w+)=(.*?)\r?$/gm);
    const expected = new Map([...lines].map(([, name, value]) => [name, value]));

    const counts = { exact: 0, open: 0 };
    const wrong = [];
    for (const name of new Set([...expected.keys(), ...end.names('variable'), ...end.names('cache')])) {
      if (NEEDS_COMPILER.test(name) || INTERNAL.test(name)) continue;
      const ours = end.alternatives(end.value('variable', name));
      const theirs = expected.get(name) ?? '';
      if (!ours.some(({ state, text }) => state === 'unknown' || text === theirs))
        wrong.push(`${name}: [${ours.map(({ text }) => text)}] and not [${theirs}]`);
      else counts[ours.length === 1 && ours[0].state !== 'unknown' ? 'exact' : 'open']++;
    }
    console.log(`${counts.exact} exact, ${counts.open} unknown or undecided, ${wrong.length} wrong`);
    assert.deepEqual(wrong, []);
    assert.ok(counts.exact > 3 * counts.open);
  });
}

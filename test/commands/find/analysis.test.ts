import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { valueAt } from '../../../server/src/features/value-at';
import * as disk from '../../../server/src/host/disk';
import { Engine } from '../../../server/src/engine';
import { localMachine } from '../../../server/src/engine/machine';
import { analyse, PROJECT } from '../../support/fixture';
import { empty } from './support';

const START = `${PROJECT}set(CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR})
execute_process(COMMAND tool OUTPUT_VARIABLE text RESULT_VARIABLE failed)
`;

/** `expected` has each variable's values after `code`, with `?` for an unknown one. There must be no error. */
function check(title, code, files, expected) {
  test(title, () => {
    const uses = Object.keys(expected).map((name) => `message(STATUS "\${‸${name}}")\n`);
    const { context, positions, diagnostics, tidy } = analyse({
      'CMakeLists.txt': `${START}${code}\n${uses.join('')}`,
      ...files,
    });
    const describe = ({ state, value }) => ({ known: value, unset: 'unset', unknown: '?' })[state];
    const values = positions.map((at) => tidy(valueAt(context, at).values.map(describe).sort().join(' | ')));
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((name, at) => [name, values[at]])), expected);
    assert.deepEqual(
      diagnostics().filter(({ severity }) => severity === 1),
      [],
    );
  });
}

check(
  'a search reads only what it gets to',
  `
set(CMAKE_SYSTEM_PREFIX_PATH "\${text}")
find_file(EARLY f HINTS a)
find_file(LATE f PATHS a)
set(KEPT /given)
find_file(KEPT f HINTS \${text})
find_package(P HINTS a)`,
  empty('a/f a/PConfig.cmake'),
  { EARLY: '<root>/a/f', LATE: '?', KEPT: '/given', P_FOUND: '1', P_DIR: '<root>/a' },
);

check(
  'a search runs for each possibility',
  `
if(failed)
  set(where a)
else()
  set(where b)
endif()
find_library(L x HINTS \${where} NO_DEFAULT_PATH)`,
  empty('a/libx.so'),
  { L: '<root>/a/libx.so | L-NOTFOUND' },
);

check(
  'an unknown result is one item',
  `
find_library(L x HINTS "\${text}")
find_library(L y)
function(take first second third)
  set(THIRD \${third} PARENT_SCOPE)
endfunction()
take(a \${L} last extra)`,
  {},
  { L: '?', THIRD: 'last' },
);

check(
  'a file that the project wrote is found',
  `
file(WRITE \${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/w-config.cmake "set(W_VALUE written)")
find_package(W REQUIRED)`,
  {},
  { W_VALUE: 'written' },
);

check(
  'a module whose outcome is undecided keeps what it knows',
  'find_package(M QUIET)\nfind_package(Z QUIET)',
  { 'FindM.cmake': 'set(M_VALUE 1)\nif(failed)\n  set(M_FOUND FALSE)\nelse()\n  set(M_FOUND TRUE)\nendif()' },
  { M_VALUE: '1', M_FOUND: 'FALSE | TRUE', M_FIND_QUIETLY: 'unset', Z_FOUND: '0' },
);

const REFUSING = 'if(failed)\n  set(${CMAKE_FIND_PACKAGE_NAME}_FOUND FALSE)\nendif()';
check(
  'a package that may refuse',
  'find_package(C PATHS .)\nfind_package(R REQUIRED PATHS .)',
  { 'CConfig.cmake': REFUSING, 'RConfig.cmake': REFUSING },
  { C_FOUND: '0 | 1', C_CONFIG: '<root>/CConfig.cmake | unset', R_FOUND: '1' },
);

check(
  'a package that cannot be searched for',
  'find_package(Pkg REQUIRED HINTS "${text}")\npkg_helper()',
  {},
  { Pkg_FOUND: '?', PKG_LIBRARIES: '?', Pkg_DIR: '?' },
);

check(
  'a validator runs',
  `
function(in_b result path)
  if(NOT path MATCHES /b/f$)
    set(\${result} FALSE PARENT_SCOPE)
  endif()
endfunction()
function(doubtful result path)
  set(\${result} \${failed} PARENT_SCOPE)
endfunction()
find_file(F f HINTS a b VALIDATOR in_b)
find_file(G f HINTS a b VALIDATOR doubtful)`,
  empty('a/f b/f'),
  { F: '<root>/b/f', G: '?' },
);

test("Windows: the package registry is unknown, unless the build folder's search failed", () => {
  const stateWith = (cache) => {
    const listFile = `${PROJECT}find_package(P QUIET)\nmessage(STATUS "\${‸P_FOUND}")`;
    const files = { 'CMakeLists.txt': listFile, 'build/CMakeCache.txt': cache };
    const onWindows = new Engine({ ...localMachine(path.resolve('dist')), disk: { ...disk, platform: 'win32' } });
    const { context, position } = analyse(files, { buildDirectory: 'build' }).twin(onWindows);
    return valueAt(context, position).values.map(({ value, reason }) => value ?? reason);
  };
  assert.match(stateWith('').join(), /Windows registry/);
  assert.deepEqual(stateWith('P_DIR:PATH=P_DIR-NOTFOUND\n'), ['0']);
});

check(
  'a find module runs after a search for the configuration whose result is unknown',
  `
find_package(P QUIET CONFIG HINTS \${text})
find_package(P MODULE)`,
  { 'FindP.cmake': 'set(FROM_MODULE yes)' },
  { FROM_MODULE: 'yes' },
);

// A CMake that is newer than the interpreter: what is not recognised is unknown, and one notice says why.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { isNewerThanKnown, NEWEST_KNOWN_RELEASE } from '../../server/src/interpreter/additions';
import { POLICY_COUNT, policyName } from '../../server/src/interpreter/policies';
import { analyse, PROJECT } from '../support/fixture';
import { hoverText, valuesIn } from '../support/hover';
import { problemsIn, release, runWith } from '../support/newer-cmake';

const NEXT_POLICY = policyName(POLICY_COUNT);
const MODULES = {
  'Modules/Novel.cmake': `function(novel_greeting out)
  cmake_policy(PRIVATE_FORM CMP0127)
  cmake_private_command()
  set(\${out} hello PARENT_SCOPE)
endfunction()`,
};
const HELP = {
  'Help/release/9.1.rst': 'Notes\n*****\n',
  'Help/command/cmake_novelty.rst':
    'cmake_novelty\n-------------\n\n.. versionadded:: 9.1\n\nMake something up.\n\n::\n\n  cmake_novelty(INVENT <out>)\n',
  'Help/command/list.rst':
    'list\n----\n\n.. signature::\n  list(SHUFFLE <list>)\n\n  .. versionadded:: 9.1\n\n  Mixes the items.\n',
  'Help/command/set.rst': 'set\n---\n\nSets.\n\n``GRANDPARENT_SCOPE``\n  .. versionadded:: 9.1\n\n  Further up.\n',
  'Help/command/if.rst': 'if\n--\n\n.. signature:: if(<a> RHYMES_WITH <b>)\n\n  .. versionadded:: 9.1\n',
  'Help/command/block.rst': 'block\n-----\n\n``TIMERS``\n  .. versionadded:: 9.1\n',
  'Help/command/foreach.rst': 'foreach\n-------\n\n``KEYS``\n  .. versionadded:: 9.1\n',
  [`Help/policy/${NEXT_POLICY}.rst`]: `${NEXT_POLICY}\n-------\n\n.. versionadded:: 9.0\n\nAll is better.\n`,
};
const documented = release('9.1.0', { ...MODULES, ...HELP });
const undocumented = release('9.1.0', MODULES);
const NOTICE = /^3 newer-cmake: CMake 9\.1\.0 is newer than this version of CMake Lens/;

function assertOnlyNotice(input, cmakePath, line) {
  const problems = problemsIn(input, cmakePath);
  assert.equal(problems.length, 1, JSON.stringify({ input, problems }));
  assert.match(problems[0].replace(`${line}: `, ''), NOTICE);
}

test('a patch release is known, and a development build is not', () => {
  assert.equal(isNewerThanKnown(`${NEWEST_KNOWN_RELEASE}.9`), false);
  assert.equal(isNewerThanKnown(`${NEWEST_KNOWN_RELEASE}.20270101-gabc`), true);
  assert.equal(isNewerThanKnown('10.0.0-rc1'), true);
});

const NOVELTIES = {
  command: 'set(X old)\ncmake_novelty(INVENT X)',
  subcommand: 'set(X a b)\nlist(SHUFFLE X)',
  operator: 'set(X no)\nif(cat RHYMES_WITH hat)\nset(X yes)\nendif()',
  'operator of while()': 'set(X no)\nwhile(cat RHYMES_WITH hat)\nset(X yes)\nendwhile()',
  'scope of block()': 'set(X no)\nblock(SCOPE_FOR TIMERS)\nset(X yes)\nendblock()',
  'form of foreach()': 'set(X no)\nforeach(key IN KEYS map)\nset(X ${key})\nendforeach()',
};

for (const [kind, cmakePath] of Object.entries({ documented, undocumented })) {
  for (const [name, code] of Object.entries(NOVELTIES)) {
    test(`a new ${name} is unknown with a ${kind} release`, () => {
      const input = `${code}\nset(Y kept)\nmessage("\${‸X}" \${‸Y})`;
      const [x, y] = valuesIn(input, { cmakePath });
      assert.match(x, /<unknown>|no\? \| yes\?|yes\? \| no\?/);
      assert.equal(y, 'kept');
      assertOnlyNotice(input, cmakePath, 2);
      const { status, stderr } = runWith(cmakePath, `${code}\nmessage(end)`);
      assert.equal(status, 0);
      assert.match(stderr, /^CMake Warning at .*:2 [^]*This run skips[^]*\nend\n$/);
    });
  }

  test(`there is one notice for many constructs, and none without any, with a ${kind} release`, () => {
    const all = Object.values(NOVELTIES).join('\n');
    assertOnlyNotice(all, cmakePath, 2);
    assert.equal(runWith(cmakePath, all).stderr.match(/CMake Warning/g).length, 1);
    assert.deepEqual(problemsIn('set(X a b)\nlist(REVERSE X)', cmakePath), []);
  });

  test(`a standard module of a ${kind} release may use what no Help describes`, () => {
    const input = 'include(Novel)\nnovel_greeting(X)\nmessage(${‸X})';
    assert.deepEqual(valuesIn(input, { cmakePath }), ['hello']);
    assertOnlyNotice(input, cmakePath, 2);
    assert.match(runWith(cmakePath, input.replace('‸', '')).stderr, /\nhello\n$/);
  });

  test(`a failure that is not about usage stays an error with a ${kind} release`, () => {
    assert.match(problemsIn('set(LIST a)\nlist(GET LIST 5 OUT)', cmakePath)[0], /^2: 1 .*out of range/);
    assert.match(problemsIn('cmake_minimum_required(VERSION 9.2)', cmakePath)[0], /^1: 1 .*9\.2 or higher/);
  });

  test(`a near miss of the project's own function is reported with a ${kind} release`, () => {
    const problems = problemsIn('function(add_my_tests)\nendfunction()\nadd_my_tesst()', cmakePath);
    assert.match(problems.join('\n'), /^3: \d unknown-command: .*add_my_tests/m);
  });

  test(`a new command of a ${kind} release may make a target`, () => {
    const text = `${PROJECT}cmake_novelty(tool)\ntarget_compile_definitions(tool PRIVATE A)`;
    assertOnlyNotice({ 'CMakeLists.txt': text }, cmakePath, 3);
  });

  test(`the policies of a ${kind} release give the notice`, () => {
    assertOnlyNotice('cmake_minimum_required(VERSION 9.1)', cmakePath, 1);
    assertOnlyNotice(`cmake_policy(SET ${NEXT_POLICY} NEW)`, cmakePath, 1);
  });
}

test('what the Help of the release does not list is a mistake', () => {
  for (const code of ['nonsense()', 'list(SHUFLE X)', 'if(a RHYMES b)\nendif()', 'cmake_policy(SET CMP0999 NEW)']) {
    assert.match(problemsIn(code, documented).join('\n'), /^1: 1 [^]*$/, code);
    assert.equal(runWith(documented, code).status, 1, code);
    assertOnlyNotice(code, undocumented, 1);
  }
});

test('without Help, a new keyword of any command is unknown', () => {
  for (const code of [
    'string(JSON X ERROR_VARIABLE E NOVEL "{}")',
    'separate_arguments(X NOVEL_COMMAND "a b")',
    'get_property(X NOVEL lib PROPERTY A)',
    'file(NOVEL a X)',
    'cmake_host_system_information(RESULT X QUERY NOVEL)',
  ]) {
    assertOnlyNotice(code, undocumented, 1);
    assert.deepEqual(valuesIn(`${code}\nmessage(\${‸X})`, { cmakePath: undocumented }), ['<unknown>'], code);
  }
  for (const code of [
    'install(NOVEL lib DESTINATION x)',
    'target_link_libraries(lib NOVEL m)',
    'target_sources(lib PRIVATE FILE_SET s TYPE NOVEL)',
  ]) {
    assertOnlyNotice({ 'CMakeLists.txt': `${PROJECT}add_library(lib INTERFACE)\n${code}` }, undocumented, 4);
  }
});

test('a documented keyword is not taken for a value', () => {
  const input = 'set(X 1 GRANDPARENT_SCOPE)\nmessage(${‸X})';
  assert.match(valuesIn(input, { cmakePath: documented })[0], /<unknown>/);
  assert.match(
    hoverText(input, { cmakePath: documented }),
    /set\(GRANDPARENT\\?_SCOPE\).* may be new in CMake 9\.1\.0/,
  );
});

test('the Help answers tests of existence and dates the policies', () => {
  const input = `cmake_minimum_required(VERSION 3.25)
cmake_policy(GET ${NEXT_POLICY} BEFORE)
cmake_policy(VERSION 9.0)
cmake_policy(GET ${NEXT_POLICY} AFTER)
set(X no)
if(COMMAND cmake_novelty AND POLICY ${NEXT_POLICY} AND NOT POLICY CMP0999 AND NOT COMMAND cmake_other)
  set(X yes)
endif()
message("\${‸BEFORE}" "\${‸AFTER}" \${‸X})`;
  assert.deepEqual(valuesIn(input, { cmakePath: documented }), ['', 'NEW', 'yes']);
  const [, after, x] = valuesIn(input, { cmakePath: undocumented });
  assert.match(after, /<unknown>/);
  assert.match(x, /\?|<unknown>/);
});

test('a run gives NOTFOUND for what a skipped command may have set', () => {
  assert.match(runWith(documented, 'cmake_novelty(INVENT dir)\nmessage("${dir}/x")').stderr, /\ndir-NOTFOUND\/x\n$/);
});

test('the notice follows edits', () => {
  const { engine, uri, diagnostics } = analyse('set(X a b)\nlist(REVERSE X)\n', { cmakePath: documented });
  const codes = (text) => (engine.setText(uri, text), diagnostics().map(({ code }) => code));
  assert.deepEqual(codes('set(X a b)\nlist(REVERSE X)\n'), []);
  assert.deepEqual(codes('set(X a b)\nlist(SHUFFLE X)\n'), ['newer-cmake']);
  assert.deepEqual(codes('set(X a b)\nlist(REVERSE X)\n'), []);
  assert.deepEqual(codes('if(a STREQUAL b)\nendif()\n').includes('newer-cmake'), false);
  assert.deepEqual(codes('if(a RHYMES_WITH b)\nendif()\n'), ['newer-cmake']);
});

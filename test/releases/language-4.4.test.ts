// The language of CMake 4.4. The expected values follow its documentation, since its program was not at hand.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { analyse } from '../support/fixture';
import { valueAt } from '../../server/src/features/value-at';
import { shortly, valuesIn } from '../support/hover';
import { problemsIn, release, runWith } from '../support/newer-cmake';

const cmakePath = release('4.4.2');
const MINIMUM = 'cmake_minimum_required(VERSION 4.4)\n';
const FUNCTIONS = String.raw`
function(is_long item out)
  string(LENGTH "@{item}" length)
  if(length GREATER 1)
    set(@{out} TRUE PARENT_SCOPE)
  else()
    set(@{out} FALSE PARENT_SCOPE)
  endif()
endfunction()
function(twice item out)
  set(@{out} "@{item}@{item}" PARENT_SCOPE)
endfunction()
function(version_less a b out)
  set(@{out} FALSE PARENT_SCOPE)
  if("@{a}" VERSION_LESS "@{b}")
    set(@{out} TRUE PARENT_SCOPE)
  endif()
endfunction()
function(always a b out)
  set(@{out} TRUE PARENT_SCOPE)
endfunction()
function(silent item out)
endfunction()
`;
/** `@{` stands for `${`, which a template literal would take for its own. */
const code = (text) => text.replaceAll('@{', '${');
const script = (text) => code(`${FUNCTIONS}${text}\n`);

/** Each sets X. */
const VALUES = [
  ['set(X a bb c dd)\nlist(FILTER X INCLUDE PREDICATE is_long)', 'bb;dd'],
  ['set(X a bb c dd)\nlist(FILTER X EXCLUDE PREDICATE is_long)', 'a;c'],
  ['set(X a [[b\\n]])\nlist(TRANSFORM X APPLY twice)', 'aa;b\\nb\\n'],
  ['set(L a bb)\nlist(TRANSFORM L APPLY twice PREDICATE is_long OUTPUT_VARIABLE X)', 'a;bbbb'],
  ['set(X a bb)\nlist(TRANSFORM X TOUPPER PREDICATE is_long)', 'a;BB'],
  ['set(X 3.1 1.2 2.0 1.10)\nlist(SORT X COMPARATOR version_less)', '1.2;1.10;2.0;3.1'],
  ['set(X 1.2 2.0 1.10)\nlist(SORT X COMPARATOR version_less ORDER DESCENDING)', '2.0;1.10;1.2'],
  ['string(JSON X PARTIAL_EQUAL [[{"a":[2,1]}]] [[{"a":[1,2,3],"b":0}]])', 'ON'],
  ['string(JSON X PARTIAL_EQUAL "[1,1]" "[1,2]")', 'OFF'],
  ['string(JSON X PARTIAL_EQUAL "{}" "[]")', 'OFF'],
  [
    'function(f first)\ncmake_parse_arguments(PARSE_ARGN arg "" "ONE" "")\nset(X "@{arg_ONE}|@{arg_UNPARSED_ARGUMENTS}" PARENT_SCOPE)\nendfunction()\nf(ONE loose ONE "a;b")',
    'a;b|loose',
  ],
  ['cmake_policy(VERSION 4.4)\ncmake_policy(GET CMP0219 X)', 'NEW'],
  ['cmake_policy(SET CMP0219 NEW)\nmacro(m a)\nset(X "@{a}")\nendmacro()\nm([[C:\\build\\new]])', 'C:\\build\\new'],
  ['cmake_policy(SET CMP0219 OLD)\nmacro(m a)\nset(X "@{a}")\nendmacro()\nm([[a\\\\b]])', 'a\\b'],
  ['cmake_policy(SET CMP0217 NEW)\nmacro(m)\nendmacro()\nget_directory_property(X MACROS)', ''],
  ['cmake_diagnostic(GET CMD_INSTALL_ABSOLUTE_DESTINATION X)', 'IGNORE'],
  ['cmake_diagnostic(SET CMD_AUTHOR IGNORE)\ncmake_diagnostic(GET CMD_POLICY X)', 'WARN'],
  ['cmake_diagnostic(SET CMD_AUTHOR IGNORE RECURSE)\ncmake_diagnostic(GET CMD_POLICY X)', 'IGNORE'],
  ['cmake_diagnostic(PROMOTE CMD_AUTHOR WARN)\ncmake_diagnostic(GET CMD_INSTALL_ABSOLUTE_DESTINATION X)', 'WARN'],
  ['cmake_diagnostic(PROMOTE CMD_AUTHOR SEND_ERROR NO_RECURSE)\ncmake_diagnostic(GET CMD_POLICY X)', 'WARN'],
  ['cmake_diagnostic(DEMOTE CMD_AUTHOR SEND_ERROR)\ncmake_diagnostic(GET CMD_AUTHOR X)', 'WARN'],
  [
    'cmake_diagnostic(PUSH)\ncmake_diagnostic(SET CMD_AUTHOR IGNORE)\ncmake_diagnostic(POP)\ncmake_diagnostic(GET CMD_AUTHOR X)',
    'WARN',
  ],
  [
    'block(SCOPE_FOR DIAGNOSTICS)\ncmake_diagnostic(SET CMD_AUTHOR IGNORE)\nendblock()\ncmake_diagnostic(GET CMD_AUTHOR X)',
    'WARN',
  ],
  [
    'block(SCOPE_FOR POLICIES)\ncmake_diagnostic(SET CMD_AUTHOR IGNORE)\nendblock()\ncmake_diagnostic(GET CMD_AUTHOR X)',
    'IGNORE',
  ],
  [
    'macro(m)\ncmake_diagnostic(GET CMD_AUTHOR X)\nendmacro()\ncmake_diagnostic(SET CMD_AUTHOR IGNORE)\nm()\ncmake_diagnostic(GET CMD_AUTHOR Y)\nlist(APPEND X @{Y})',
    'WARN;IGNORE',
  ],
  [
    'function(f)\ncmake_diagnostic(SET CMD_AUTHOR IGNORE)\nendfunction()\nfunction(g)\nf()\nendfunction()\ng()\ncmake_diagnostic(GET CMD_AUTHOR X)',
    'IGNORE',
  ],
];

for (const [text, expected] of VALUES) {
  test(`4.4 gives ${expected} for ${text.replaceAll('\n', ' ')}`, () => {
    const input = script(`${text}\nmessage("@{‸X}")`);
    assert.deepEqual(valuesIn(input, { cmakePath }), [expected]);
    assert.equal(runWith(cmakePath, input.replace('‸', '')).stderr, `${expected}\n`);
    // To older releases PARSE_ARGN is a prefix like any other.
    if (text.includes('PARSE_ARGN')) assert.deepEqual(valuesIn(input), ['|']);
    else assert.match(problemsIn(input, referenceCMake).join('\n'), /^\d+: 1 /m, '4.3 has an error');
  });
}

const ERRORS = [
  ['set(X a)\nlist(FILTER X INCLUDE PREDICATE silent)', /did not set its output/],
  ['set(X a)\nlist(TRANSFORM X APPLY missing)', /"missing" is not defined/],
  ['set(X a b)\nlist(SORT X COMPARATOR always)', /strict weak ordering/],
  ['set(X a b)\nlist(SORT X COMPARATOR always COMPARE STRING)', /mutually exclusive/],
  ['cmake_parse_arguments(PARSE_ARGN arg "" "" "")', /only in a function/],
  ['cmake_diagnostic(POP)', /POP without matching PUSH/],
  ['block()\ncmake_diagnostic(PUSH)\nendblock()', /PUSH without matching POP/],
  ['cmake_diagnostic(SET CMD_NONE WARN)', /"CMD_NONE" which is not known/],
  ['cmake_policy(SET CMP0220 NEW)', /not known/],
];

for (const [text, expected] of ERRORS) {
  test(`4.4 refuses ${text.replaceAll('\n', ' ')}`, () => {
    assert.match(problemsIn(script(text), cmakePath).join('\n'), expected);
  });
}

test('the action of a category decides what becomes of a message', () => {
  const outcome = (action, message, args = []) => {
    const setting = action && `cmake_diagnostic(SET CMD_AUTHOR ${action} RECURSE)\n`;
    const { status, stderr } = runWith(cmakePath, `${MINIMUM}${setting}${message}\nmessage(end)`, args);
    return [status, /^CMake \w* ?(Warning|Error)/.exec(stderr)?.[1], stderr.endsWith('end\n')];
  };
  for (const message of [
    'message(AUTHOR_WARNING a)',
    'message(DEPRECATION a)',
    'cmake_policy(ISSUE_WARNING CMP0127)',
  ]) {
    assert.deepEqual(outcome('IGNORE', message), [0, undefined, true]);
    assert.deepEqual(outcome('', message), [0, 'Warning', true]);
    assert.deepEqual(outcome('SEND_ERROR', message), [1, 'Error', true]);
    assert.deepEqual(outcome('FATAL_ERROR', message), [1, 'Error', false]);
  }
  const policyWarning = 'cmake_policy(ISSUE_WARNING CMP0127)';
  assert.deepEqual(outcome('', policyWarning, ['-Wno-policy']), [0, undefined, true]);
  assert.deepEqual(outcome('', policyWarning, ['-Wno-dev']), [0, undefined, true]);
  assert.deepEqual(outcome('', policyWarning, ['-Wno-policy', '-Wauthor']), [0, 'Warning', true]);
  assert.deepEqual(outcome('', policyWarning, ['-Werror=author']), [1, 'Error', true]);
  assert.deepEqual(outcome('', policyWarning, ['-Werror=author', '-Wno-error=policy']), [0, 'Warning', true]);
  assert.deepEqual(outcome('', 'set(A ${B})', ['-Wuninitialized']), [0, 'Warning', true]);
  assert.deepEqual(outcome('', 'cmake_diagnostic(SET CMD_UNINITIALIZED WARN)\nset(A ${B})'), [0, 'Warning', true]);
});

test('CMP0218 decides whether CMAKE_WARN_DEPRECATED counts', () => {
  const text = (state) =>
    `cmake_policy(SET CMP0218 ${state})\nset(CMAKE_WARN_DEPRECATED OFF)\nmessage(DEPRECATION old)`;
  assert.equal(runWith(cmakePath, text('OLD')).stderr, '');
  assert.match(runWith(cmakePath, text('NEW')).stderr, /Deprecation Warning/);
});

test('ISSUE_WARNING puts its texts around the warning of the policy', () => {
  const [warning] = problemsIn('cmake_policy(ISSUE_WARNING CMP0075 PRE be fore POST af ter)', cmakePath);
  assert.match(warning, /^1: 2 : before\nPolicy CMP0075 is not set: .*\nafter$/);
});

test('CMP0219 warns of a backslash while it is not set', () => {
  assert.match(
    problemsIn('macro(m)\nendmacro()\nm([[a\\tb]])\nm(c)', cmakePath).join('|'),
    /^3: 2 : Policy CMP0219[^|]*$/,
  );
});

test('an action that an undecided branch sets is unknown', () => {
  const input = code(`execute_process(COMMAND x RESULT_VARIABLE R)
if(R)
  cmake_diagnostic(SET CMD_POLICY IGNORE)
endif()
cmake_diagnostic(GET CMD_POLICY X)
cmake_diagnostic(GET CMD_AUTHOR Y)
message(@{‸X} @{‸Y})`);
  assert.deepEqual(valuesIn(input, { cmakePath }), ['<unknown>', 'WARN']);
});

test('a list follows an edit to its callback, and is unknown if the callback is', () => {
  const text = (value) =>
    code(
      `function(f in out)\nset(S ${value})\nset(@{out} "@{in}@{S}" PARENT_SCOPE)\nendfunction()\nset(X a b)\nlist(TRANSFORM X APPLY f)\nmessage(@{‸X})`,
    );
  const opened = analyse(text('1'), { cmakePath });
  const valueWith = (value) => {
    opened.engine.setText(opened.uri, text(value).replace('‸', ''));
    return shortly(valueAt(opened.context, opened.position));
  };
  assert.deepEqual(['1', '2'].map(valueWith), ['a1;b1', 'a2;b2']);
  assert.deepEqual(valuesIn(text('1)\nexecute_process(COMMAND x OUTPUT_VARIABLE S'), { cmakePath }), ['<unknown>']);
});

test('if(DIAGNOSTIC) tests for a category, and is no operator before 4.4', () => {
  const input = 'set(X no)\nif(DIAGNOSTIC CMD_POLICY AND NOT DIAGNOSTIC CMD_NONE)\nset(X yes)\nendif()\nmessage(${‸X})';
  assert.deepEqual(valuesIn(input, { cmakePath }), ['yes']);
  assert.match(problemsIn(input, referenceCMake).join(), /Unknown arguments/);
});

test('an included file keeps its diagnostic actions to itself, unless told otherwise', () => {
  const valueWith = (option) => {
    const files = {
      'a.cmake': `include(\${CMAKE_CURRENT_LIST_DIR}/b.cmake ${option})\ncmake_diagnostic(GET CMD_AUTHOR X)\nmessage(\${‸X})`,
      'b.cmake': 'cmake_diagnostic(SET CMD_AUTHOR IGNORE)',
    };
    return valuesIn(files, { cmakePath })[0];
  };
  assert.deepEqual(['', 'NO_POLICY_SCOPE', 'NO_DIAGNOSTIC_SCOPE'].map(valueWith), ['WARN', 'WARN', 'IGNORE']);
});

test('execute_process() changes the environment of its programs only', () => {
  const text = code(String.raw`set(ENV{GONE} here)
execute_process(COMMAND sh -c "echo $A/$B/$C/$GONE" OUTPUT_VARIABLE X OUTPUT_STRIP_TRAILING_WHITESPACE
  ENVIRONMENT A=1 A=2 B=b C=c
  ENVIRONMENT_MODIFICATION B=path_list_prepend:x B=string_append:y C=set:z C=reset: GONE=unset:)
message("@{X} $ENV{GONE}$ENV{A}")`);
  assert.equal(runWith(cmakePath, text).stderr, '2/x:by/c/ here\n');
  assert.match(runWith(cmakePath, text.replace('C=set:', 'C=put:')).stderr, /invalid ENVIRONMENT_MODIFICATION/);
  assert.match(runWith(referenceCMake, text).stderr, /unknown argument "ENVIRONMENT"/);
});

test('file(READ_SYMLINK) reports through RESULT', () => {
  const text = code(`file(CREATE_LINK target link SYMBOLIC)
file(READ_SYMLINK link X RESULT GOOD)
file(READ_SYMLINK script.cmake Y RESULT BAD)
message("@{X} @{GOOD} @{BAD}")`);
  assert.match(runWith(cmakePath, text).stderr, /^target 0 [A-Z].*\n$/);
  assert.match(runWith(referenceCMake, text).stderr, /READ_SYMLINK requires a file name/);
});

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { pathSyntax } from '../../server/src/commands/data/path/syntax';
import { sameProject } from '../support/differential';
import { lines, testCases } from './cases';
import { oneOf, pattern, quote, sample, textOf } from './random';

const COMPONENTS = 'ROOT_NAME ROOT_DIRECTORY ROOT_PATH FILENAME EXTENSION STEM RELATIVE_PART PARENT_PATH'.split(' ');
const SUBCOMMANDS = `GET HAS_STEM IS_ABSOLUTE IS_RELATIVE IS_PREFIX COMPARE SET APPEND APPEND_STRING REMOVE_FILENAME
  REPLACE_FILENAME REMOVE_EXTENSION REPLACE_EXTENSION NORMAL_PATH RELATIVE_PATH ABSOLUTE_PATH NATIVE_PATH CONVERT
  HASH`.split(/\s+/);
const WORDS =
  'e e a "" STEM EQUAL NORMALIZE LAST_ONLY OUTPUT_VARIABLE OUTPUT_VARIABLE BASE_DIRECTORY TO_CMAKE_PATH_LIST';
const words = fc.array(oneOf(...WORDS.split(' ')), { maxLength: 4 }).map((all) => all.join(' '));
testCases(
  'cmake_path() misused',
  sample(
    pattern`set(r x/y.z) && cmake_path(${oneOf(...SUBCOMMANDS)} ${oneOf('r', 'r', 'unset', '""')} ${words})`,
    1200,
  ),
);

// Left out: after a path of nothing but slashes, CMake's APPEND keeps all of them.
const path = textOf(['/', '/', '/', '.', '..', 'a', 'a', 'b.c', 'long-name', '\\', 'c:'], 6)
  .filter((text) => !/^\/{2,}$/.test(text))
  .map(quote);
const [normalize, lastOnly] = [oneOf('', 'NORMALIZE'), oneOf('', 'LAST_ONLY')];
const operation = fc.oneof(
  pattern`GET r ${oneOf(...COMPONENTS)} e`,
  pattern`GET r ${oneOf('STEM', 'EXTENSION')} ${lastOnly} e`,
  pattern`HAS_${oneOf(...COMPONENTS)} r e`,
  pattern`${oneOf('IS_ABSOLUTE', 'IS_RELATIVE', 'HASH', 'NATIVE_PATH', 'NATIVE_PATH')} r e`,
  pattern`IS_PREFIX r ${fc.oneof(path, oneOf('"#{r}"', '"#{r}/a"', '"#{r}a"'))} ${normalize} e`,
  pattern`COMPARE "#{r}" ${oneOf('EQUAL', 'NOT_EQUAL')} ${fc.oneof(path, oneOf('"#{r}/"', '"/#{r}"'))} e`,
  pattern`SET e ${normalize} "#{r}"`,
  pattern`${oneOf('APPEND', 'APPEND_STRING', 'REPLACE_FILENAME')} r ${path} OUTPUT_VARIABLE e`,
  pattern`${oneOf('REMOVE_FILENAME', 'NORMAL_PATH', 'REMOVE_EXTENSION')} r OUTPUT_VARIABLE e`,
  pattern`REPLACE_EXTENSION r ${lastOnly} ${oneOf('x', '.x', '""')}`,
  pattern`RELATIVE_PATH r BASE_DIRECTORY ${path}`,
  pattern`ABSOLUTE_PATH r BASE_DIRECTORY ${path} ${normalize}`,
  pattern`CONVERT "#{r}${oneOf('', ':', ';', '::a', ';;a')}" ${oneOf('TO_CMAKE_PATH_LIST', 'TO_NATIVE_PATH_LIST')} e ${normalize}`,
);
testCases('generated paths', sample(pattern`set(r ${path}) && cmake_path(${operation})`, 2000), {
  except3: /\.\..*STEM/,
});

const mode = oneOf('DIRECTORY', 'PATH', 'NAME', 'EXT', 'NAME_WE', 'LAST_EXT', 'NAME_WLE', 'ABSOLUTE', 'REALPATH');
const request = fc.oneof(mode, pattern`ABSOLUTE BASE_DIR ${oneOf('/x/y', 'x', '/', '""', '/x/../y/')}`);
testCases('generated file names', sample(pattern`get_filename_component(r ${path} ${request})`, 800), {
  except3: /(\\|\/\/").*(DIRECTORY| PATH)/,
});

testCases(
  'get_filename_component() and separate_arguments()',
  lines`
    get_filename_component(r "~/a/b" DIRECTORY) && get_filename_component(e "~" ABSOLUTE)
    get_filename_component(r "[HKEY_LOCAL_MACHINE\\a;b]/c" ABSOLUTE)
    get_filename_component(r a ABSOLUTE BASE_DIR)
    file(CREATE_LINK "#{CMAKE_SOURCE_DIR}" "#{CMAKE_SOURCE_DIR}/link" SYMBOLIC) && get_filename_component(r link/CMakeLists.txt REALPATH) && get_filename_component(e link/missing REALPATH)
    get_filename_component(r " sh  -c 'a b'" PROGRAM PROGRAM_ARGS e)
    get_filename_component(r "/bin/sh" PROGRAM PROGRAM_ARGS e)
    get_filename_component(r "'/bin/sh' x" PROGRAM PROGRAM_ARGS e)
    get_filename_component(r "'/bin/sh x" PROGRAM PROGRAM_ARGS e)
    get_filename_component(r "no-such-program x" PROGRAM PROGRAM_ARGS e)
    get_filename_component(r "#{CMAKE_CURRENT_LIST_FILE} x" PROGRAM PROGRAM_ARGS e)
    get_filename_component(r " " PROGRAM)
    get_filename_component(r "CMakeLists.txt x" PROGRAM) && get_filename_component(e CMakeLists.txt PROGRAM)
    separate_arguments(r UNIX_COMMAND PROGRAM "CMakeLists.txt x") && separate_arguments(e UNIX_COMMAND PROGRAM SEPARATE_ARGS CMakeLists.txt)
    get_filename_component(c1 a/b PATH CACHE) && get_filename_component(c1 x/y NAME CACHE) && set(r $CACHE{c1}) && get_property(e CACHE c1 PROPERTY TYPE)
    set(c2 NOTFOUND CACHE PATH doc) && get_filename_component(c2 a/b NAME CACHE) && set(r #{c2}) && get_property(e CACHE c2 PROPERTY HELPSTRING)
    set(c3 NOTFOUND) && get_filename_component(c3 a/b NAME CACHE) && set(r "#{c3} $CACHE{c3}")
    set(c4 "") && get_filename_component(c4 a/b NAME CACHE) && set(r "#{c4} $CACHE{c4}")
    get_filename_component(c5 "sh x" PROGRAM PROGRAM_ARGS c6 CACHE) && set(r "$CACHE{c5} $CACHE{c6}")
    separate_arguments()
    separate_arguments(r)
    set(r "a  b;c 'd e'") && separate_arguments(r)
    separate_arguments(r a)
    separate_arguments(r UNIX_COMMAND)
    separate_arguments(r UNIX_COMMAND a b)
    separate_arguments(r UNIX_COMMAND WINDOWS_COMMAND a)
    separate_arguments(r UNIX_COMMAND SEPARATE_ARGS a)
    separate_arguments(r UNIX_COMMAND PROGRAM " sh  -c;x 'a b'")
    separate_arguments(r UNIX_COMMAND PROGRAM sh)
    separate_arguments(r WINDOWS_COMMAND PROGRAM "\"sh\" x")
    separate_arguments(r UNIX_COMMAND PROGRAM "no-such-program x")
    separate_arguments(r UNIX_COMMAND PROGRAM SEPARATE_ARGS "sh -c 'a;b c'")
    separate_arguments(r UNIX_COMMAND PROGRAM SEPARATE_ARGS "no-such-program x")
  `,
);

for (const misuse of ['r a', 'r a OTHER']) {
  test(`get_filename_component(${misuse}) stops the configure step`, () => {
    sameProject(`cmake_minimum_required(VERSION 3.25)\nget_filename_component(${misuse})\nproject(After NONE)`);
  });
}

const commandLine = textOf([...`aab  \t\n""'\\\\;`], 10).map(quote);
const style = oneOf('UNIX_COMMAND', 'WINDOWS_COMMAND', 'NATIVE_COMMAND');
testCases('generated command lines', sample(pattern`separate_arguments(r ${style} ${commandLine})`, 600));

test('Windows paths', () => {
  const syntax = pathSyntax('win32');
  assert.deepEqual(syntax.elements('c:\\a/b\\'), ['c:', '/', 'a', 'b', '']);
  assert.deepEqual(syntax.elements('\\\\server\\share'), ['//server', '/', 'share']);
  assert.deepEqual(
    ['c:/a', 'c:a', '/a', '//server/a'].map((text) => syntax.isAbsolute(text)),
    [true, false, false, true],
  );
  assert.deepEqual(
    ['/b', 'c:b', 'd:b', 'b'].map((text) => syntax.append('c:/a', text)),
    ['c:/b', 'c:/a/b', 'd:b', 'c:/a/b'],
  );
  assert.equal(syntax.parent('c:/a'), 'c:/');
  assert.equal(syntax.normal('c:\\a\\b/..\\c'), 'c:/a/c');
  assert.equal(syntax.relative('c:/a', 'd:/a'), '');
  assert.equal(syntax.fromNative('\\\\?\\c:\\a'), 'c:/a');
  assert.equal(syntax.fromNative('\\\\?\\UNC\\server\\a'), '//server/a');
  assert.equal(syntax.native('c:/a/b'), 'c:\\a\\b');
});

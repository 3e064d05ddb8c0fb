import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { referenceCMake } from '../../scripts/reference.mjs';
import { formatCacheFile, parseCacheFile, peekCacheValue } from '../../server/src/project/cache-file';
import { product, scratchFolder } from '../support/differential';
import { cacheOf, MINIMUM, ours, runIn, sameRuns, theirs } from './support';

const SHOW = `${MINIMUM}
get_cmake_property(names CACHE_VARIABLES)
list(FILTER names INCLUDE REGEX "^(//)?Z")
foreach(name IN LISTS names)
  foreach(property TYPE HELPSTRING ADVANCED STRINGS VALUE)
    get_property(value CACHE "\${name}" PROPERTY \${property})
    message("\${name} \${property} <\${value}>")
  endforeach()
endforeach()
project(A NONE)
`;

function snapshot(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /Cache\.txt$|\d\/CMake\w+\.cmake$/.test(name));
  return names.sort().map((name) => [name, fs.statSync(path.join(folder, name)).mtimeMs]);
}

test('entries are written and read back as CMake does', () => {
  const listFile = `${SHOW}
    set("Za:b" 1 CACHE STRING "")
    set("//Zc" "x " CACHE STRING "one\\ntwo\\n\\nfour")
    set("Z d" "a\\nb" CACHE BOOL "${'a word, '.repeat(20)}")
    set(Zq "'q'" CACHE PATH "é")
    set(Zt " t\\t" CACHE INTERNAL "")
    set(Zu " t\\nu " CACHE INTERNAL "help")
    set_property(CACHE Zq PROPERTY STRINGS a b "c ")
    set_property(CACHE "Za:b" PROPERTY ADVANCED 0)
    mark_as_advanced(Zt Zq)`;
  sameRuns(listFile, { runs: [['-DZuntyped=1', '--no-warn-unused-cli'], ['-UZt'], ['--fresh']] });
});

test('an edited and damaged file is read as CMake does', () => {
  const root = scratchFolder({ 'CMakeLists.txt': SHOW });
  theirs(root);
  const file = path.join(root, 'build/CMakeCache.txt');
  const added = `//a\n// b\n//\\nc\nZ1:STRING=a  \r\n  Z2=untyped\nZ3:ODD=x\n"Z:4":BOOL='a '\n#c\n//h\n\nZ5:STRING=
Z5-ADVANCED:INTERNAL=0\nZ6-STRINGS:INTERNAL=a;b\nZ7-ADVANCED:STRING=1\nbad line\n"Z9"=3\nZa:b:c=d:e=f\n`;
  fs.appendFileSync(file, added);
  const actual = ours(root);
  assert.deepEqual(actual, theirs(root));
  assert.match(actual.stderr, /Parse error in cache file .* on line \d+. Offending entry: bad line/);
});

test("CMake's build folder is used and left as it is", () => {
  const root = scratchFolder({
    'CMakeLists.txt': `${MINIMUM}project(A C \${MORE})\nmessage("\${X} \${CMAKE_ASM_COMPILER_LOADED}")`,
  });
  theirs(root, ['-DX=kept']);
  const before = snapshot(path.join(root, 'build'));
  assert.deepEqual(ours(root), { status: 0, stdout: '', stderr: 'kept \n' });
  assert.equal(ours(root, ['-DMORE=ASM', '-DX=new']).stderr, 'new 1\n');
  assert.equal(ours(root, ['--fresh']).stderr, ' \n');
  assert.deepEqual(snapshot(path.join(root, 'build')), before);
});

test('CMake can take over our build folder', () => {
  const root = scratchFolder({ 'CMakeLists.txt': `${MINIMUM}project(A C)\nmessage("\${X} \${CMAKE_SIZEOF_VOID_P}")` });
  const { stderr } = ours(root, ['-DX=kept']);
  const written = cacheOf(root);
  assert.equal(runIn(path.join(root, 'build'), [process.execPath, product, '.']).stderr, stderr);
  assert.deepEqual(theirs(root), { status: 0, stdout: '', stderr });
  assert.equal(cacheOf(root), written);
});

test('a changed compiler starts a new cache', () => {
  const listFile = `${MINIMUM}project(A C)\nmessage("\${X} \${CMAKE_C_COMPILER}")`;
  const [, { stderr }] = sameRuns(listFile, { runs: [['-DX=1'], ['-DX=2', '-DCMAKE_C_COMPILER=gcc']] });
  assert.match(stderr, /^2 .*cc\nYou have changed variables[^]*\n \/.*gcc\n$/);
});

test('-L lists the cache, and -N configures nothing', () => {
  const listFile = `${MINIMUM}project(A NONE)
    set(B "a;b" CACHE PATH "help")
    option(C "" ON)
    mark_as_advanced(C)
    message(configured)`;
  sameRuns(listFile, { runs: [['-L'], ['-N', '-LAH', '-DD:STRING=new']] });
});

test("another project's build folder is refused", () => {
  const root = scratchFolder({ 'CMakeLists.txt': SHOW, 'other/CMakeLists.txt': SHOW });
  ours(root);
  const args = ['-Sother', '-Bbuild'];
  const actual = runIn(root, [process.execPath, product, ...args]);
  assert.deepEqual(actual, runIn(root, [referenceCMake, ...args]));
  assert.equal(actual.status, 1);
});

test('any text parses, and formatting keeps what was parsed', () => {
  const piece = fc.constantFrom(
    'A',
    'B',
    ':',
    '=',
    '"',
    ' ',
    '\n',
    '\n',
    '//',
    '#',
    'BOOL',
    ':INTERNAL=',
    '-ADVANCED',
    '\xe9',
  );
  const plain = (file) =>
    [...file.entries.values()].filter(({ name, value }) => value !== undefined && /^\w+$/.test(name));
  const summary = (file) =>
    new Map(plain(file).map(({ name, type, value, properties }) => [name, { type, value, properties }]));
  const property = fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
    const file = parseCacheFile('', pieces.join(''));
    const again = parseCacheFile('', formatCacheFile(plain(file), '/build'));
    assert.deepEqual([summary(again), again.problems, again.isOurs], [summary(file), [], true]);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('one value is read without the rest', () => {
  const text = "A:PATH=first\r\nBA:INTERNAL=no\r\n//A:x=y\r\nB:STRING='b '\r\nC:STRING=";
  assert.deepEqual(
    ['A', 'B', 'C', 'D'].map((name) => peekCacheValue(text, name)),
    ['first', 'b ', '', undefined],
  );
});

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { test } from 'node:test';
import { product, scratchFolder } from '../support/differential';
import { byCMake, byInterpreter, byProduct, cmake3 } from './compare';

const files = {
  'a.cmake': 'foreach(i RANGE 1 ${CMAKE_ARGC})\n  message("${CMAKE_ARGV${i}}")\nendforeach()\nmessage("<${X}>")\n',
  'p/CMakeLists.txt': 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\nmessage("${CMAKE_BINARY_DIR}")\n',
};

const COMMAND_LINES = `
--nope
-D
-P
-W -P a.cmake
-P nope
-P p
-C nope -P a.cmake
-D X=1 -P a.cmake b -- -c
-DX:PATH=a\\b/ -P a.cmake
-D"X":BOOL==1 -P a.cmake
-DX=1 -UX -P a.cmake
-P a.cmake -DX=1
-P a.cmake -DX=1 -P a.cmake
-P a.cmake --nope
-P a.cmake -- -DX=1
--log-level nope -P a.cmake
--log-level=error -P a.cmake
--debug-output -P a.cmake
--trace-format=nope -P a.cmake
--trace-source=b.cmake -P a.cmake
--trace-source=a.cmake -P a.cmake
-S nope
-S a.cmake
-S . -B b
p -B b
-S p b
-S p -B b -DUNUSED=1
-S p -B b -DUNUSED=1 --no-warn-unused-cli`;

for (const line of COMMAND_LINES.trim().split('\n')) {
  const input = { files, args: line.split(' ') };
  test(line, () => assert.equal(byInterpreter(input), byCMake(input)));
}

test('an included file in UTF-16', () => {
  const included = Buffer.from('\ufeffmessage(x)\n', 'utf16le');
  const input = { files: { 'a.cmake': 'include(b.cmake)', 'b.cmake': included }, args: ['-P', 'a.cmake'] };
  assert.equal(byInterpreter(input), byCMake(input));
});

test('no folder at all', () => {
  const input = { files: { 'CMakeLists.txt': files['p/CMakeLists.txt'] }, args: ['-Wdev'] };
  assert.equal(byInterpreter(input), byCMake(input));
});

test('--debug-output names the open files after each message', () => {
  const project = {
    'CMakeLists.txt': `${files['p/CMakeLists.txt']}function(f)\nmessage(STATUS a)\nendfunction()\nadd_subdirectory(sub)`,
    'sub/CMakeLists.txt': 'include(a.cmake)\nmessage(FATAL_ERROR end)',
    'sub/a.cmake': 'f()\nmessage(WARNING b)',
  };
  for (const cmake of [undefined, cmake3]) {
    const input = { files: project, args: ['--debug-output', '-S.', '-Bb'], cmake };
    assert.equal(byProduct(input), byCMake(input));
  }
});

const TOO_DEEP = /nested (too deeply|more than 1000 deep)/;
const LIMITS = {
  'nested parentheses': [`if(${'('.repeat(100_000)}1${')'.repeat(100_000)})\nendif()`, TOO_DEEP],
  'nested blocks': ['if(1)\n'.repeat(100_000) + 'endif()\n'.repeat(100_000), TOO_DEEP],
  'nested references': [`set(a ${'${'.repeat(100_000)}${'}'.repeat(100_000)})`, TOO_DEEP],
  'recursion without a limit': [
    'set(CMAKE_MAXIMUM_RECURSION_DEPTH 99999999)\nmacro(f)\nf()\nendmacro()\nf()',
    TOO_DEEP,
  ],
  'a string that doubles': ['set(a x)\nwhile(1)\nset(a "${a}${a}")\nendwhile()', /A value is too large/],
};

for (const [name, [script, error]] of Object.entries(LIMITS)) {
  test(`${name} ends in an error`, () => {
    const output = byProduct({ files: { 'a.cmake': script }, args: ['-P', 'a.cmake'] });
    assert.match(output, /^CMake Error at a.cmake/);
    assert.match(output, error);
    assert.match(output, /\[exit 1\]\n$/);
  });
}

test('output survives a slow reader and one that leaves', { skip: process.platform === 'win32' }, () => {
  const cwd = scratchFolder({
    'a.cmake': 'foreach(i RANGE 1 100000)\nmessage(STATUS ${i})\nendforeach()\nmessage(done)',
  });
  const through = (reader) => {
    const script = `"$0" "$1" -P a.cmake | ${reader}`;
    const { stdout, stderr } = spawnSync('sh', ['-c', script, process.execPath, product], { cwd, encoding: 'utf8' });
    return stdout.trim() + stderr;
  };
  assert.equal(through('(sleep 1; wc -l)'), '100000done\n');
  assert.equal(through('head -n 1'), '-- 1done\n');
});

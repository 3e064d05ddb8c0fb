// expressions.txt has one text on each line. A line that starts with @ is evaluated for the target `ex`.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { expressionsAt, parseExpressions, splitOutsideExpressions } from '../../server/src/generate/expressions/parser';
import { EXPRESSIONS } from '../../server/src/generate/expressions/table';
import { sameProject } from '../support/differential';

const PROJECT = `cmake_minimum_required(VERSION 4.3)
project(Demo C)
add_library(st STATIC a.c)
add_library(sh SHARED a.c)
add_library(mo MODULE a.c)
add_library(ob OBJECT a.c)
add_executable(ex a.c)
add_library(in INTERFACE)
add_custom_target(ut)
add_library(im SHARED IMPORTED)
set_target_properties(im PROPERTIES IMPORTED_LOCATION /x/libim.so.1.2 IMPORTED_SONAME libim.so.1)
set_target_properties(sh PROPERTIES VERSION 1.2 SOVERSION 1 DEBUG_POSTFIX d)
target_sources(st PUBLIC FILE_SET HEADERS FILES a.h)
set_property(SOURCE a.c PROPERTY P v)
target_link_libraries(ex PRIVATE st)
target_link_libraries(st PUBLIC in PRIVATE ob)
target_compile_definitions(in INTERFACE IN $<1:X>)
target_link_options(ob PUBLIC -ob)
target_compile_definitions(st PUBLIC ST IN)
`;

test('values and errors are those of CMake', () => {
  const lines = readFileSync('test/generate/expressions.txt', 'utf8').trimEnd().split('\n');
  const calls = lines.map(
    (line, at) =>
      `file(GENERATE OUTPUT out${at} CONTENT [=[${line.replace(/^@/, '')}]=] ${line.startsWith('@') ? 'TARGET ex' : ''})\n`,
  );
  const { files } = sameProject(PROJECT + calls.join(''), {
    files: { 'a.c': '', 'a.h': '' },
    args: ['-DCMAKE_BUILD_TYPE=Debug'],
  });
  assert.equal(files.filter((file) => file.startsWith('build/out')).length, lines.length);
});

test('every documented expression is known', () => {
  const documented = JSON.parse(readFileSync('dist/reference/genex.json', 'utf8')).flatMap(({ usage }) => usage);
  const isKnown = (usage) => {
    const [, name, word] = /^\$<([\w-]+):?(\w*)/.exec(usage);
    const definition = EXPRESSIONS.get(name === 'condition' ? '1' : name);
    return definition && (definition.operations?.some((operation) => operation.startsWith(word)) ?? true);
  };
  assert.ok(documented.length > 100);
  assert.deepEqual(
    documented.filter((usage) => !isKnown(usage)),
    [],
  );
});

test('the parser gives each level with its place', () => {
  const text = 'a$<$<CONFIG:Debug,x>:b:c>,';
  const levels = expressionsAt(parseExpressions(text).parts, text.indexOf('Debug'));
  const pieces = levels.map(({ name, parameters }) =>
    [name, ...parameters].map(({ start, end }) => text.slice(start, end)),
  );
  assert.deepEqual(pieces, [
    ['$<CONFIG:Debug,x>', 'b:c'],
    ['CONFIG', 'Debug', 'x'],
  ]);
});

test('an unclosed expression is text around the complete ones', () => {
  const { parts, unclosed } = parseExpressions('$<IF:$<BOOL:1>,a');
  assert.deepEqual(
    parts.map(({ kind, text }) => `${kind} ${text}`),
    ['text $<IF:', 'expression $<BOOL:1>', 'text ,a'],
  );
  assert.equal(unclosed[0].parameters.length, 2);
  assert.deepEqual(splitOutsideExpressions('a;;$<1:b;c>d;$<1:e;f'), ['a', '$<1:b;c>d', '$<1:e', 'f']);
});

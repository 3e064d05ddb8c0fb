// What is made of a profile's events, and of files that are no good profiles.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { BadProfile } from '../../server/src/engine/run/profile/events';
import { summariseProfile } from '../../server/src/engine/run/profile/summary';
import { product, scratchFolder } from '../support/differential';

const MODULE = '/usr/share/cmake-3.25/Modules/CheckThing.cmake';

/** A command is `[name, arguments, location, own milliseconds, ...commands that it runs]`. */
function eventsOf(...commands) {
  const events = [];
  let ts = 5_000_000;
  const add = ([name, functionArgs, location, own, ...inner]) => {
    events.push({
      ph: 'B',
      cat: location ? 'script' : 'project',
      name,
      ts,
      args: location && { functionArgs, location },
    });
    inner.forEach(add);
    events.push({ ph: 'E', ts: (ts += own * 1000) });
  };
  commands.forEach(add);
  return events;
}

const fileWith = (text) => path.join(scratchFolder({ 'profile.json': text }), 'profile.json');
const summarise = (events) => summariseProfile(fileWith(JSON.stringify(events)));
const rows = ({ entries }) => entries.map(({ name, time, count }) => [name, time, count]);

test('the time of a recursive function is counted once', () => {
  const { rankings, lines, root } = summarise(
    eventsOf(
      ['function', 'Walk n', '/a:1', 0],
      ['walk', '3', '/a:9', 1, ['walk', '${n}', '/a:2', 2, ['walk', '${n}', '/a:2', 4]]],
    ),
  );
  assert.deepEqual(rows(rankings.functions), [['walk', 7, 3]]);
  assert.equal(rankings.functions.entries[0].location.line, 1);
  assert.deepEqual(
    lines.map(({ location, time, count }) => [location.line, time, count]),
    [
      [9, 7, 1],
      [2, 6, 2],
    ],
  );
  assert.deepEqual([root.time, root.count], [7, 4]);
});

test('checks, programs and generating are kept apart, and ranked under the call in the project', () => {
  const testProject = ['execute_process', 'COMMAND inner', '/b/CMakeFiles/CMakeScratch/CMakeLists.txt:1', 30];
  const { root, rankings, generating, files } = summarise(
    eventsOf(
      [
        'configure',
        '',
        undefined,
        1,
        [
          'check_thing',
          'HAVE_IT',
          'C:/p/CMakeLists.txt:4',
          2,
          ['try_compile', '${var}', `${MODULE}:7`, 70, testProject],
        ],
        ['execute_process', 'COMMAND git', 'C:/p/CMakeLists.txt:5', 20],
        ['file', 'DOWNLOAD x y', 'C:/p/CMakeLists.txt:6', 40],
        ['file', 'READ x y', 'C:/p/CMakeLists.txt:7', 3],
      ],
      ['generate', '', undefined, 9],
    ),
  );
  assert.deepEqual([root.time, root.checks, root.programs, generating], [175, 100, 60, 9]);
  assert.deepEqual(rows(rankings.checks), [['check_thing(HAVE_IT)', 100, 1]]);
  assert.deepEqual(rankings.checks.entries[0].location, { file: 0, line: 4 });
  assert.deepEqual(rows(rankings.programs), [
    ['file(DOWNLOAD x y)', 40, 1],
    ['execute_process(COMMAND git)', 20, 1],
  ]);
  assert.deepEqual(files, ['C:/p/CMakeLists.txt', MODULE]);
});

test('a package or function with a computed name is named after what it runs', () => {
  const { rankings } = summarise(
    eventsOf(
      ['find_package', '${name}', '/a:1', 1, ['set', 'a', '/x/FindZLIB.cmake:1', 5]],
      ['find_package', 'ZLIB REQUIRED', '/a:2', 2],
      ['find_package', '${name}', '/a:3', 1, ['set', 'a', '/x/fmt-config-version.cmake:1', 1]],
      ['made_up', '', '/a:4', 1, ['set', 'a', '/a:20', 1]],
      ['include', 'other', '/a:5', 1, ['set', 'a', '/other:1', 1]],
    ),
  );
  assert.deepEqual(rows(rankings.packages), [
    ['ZLIB', 8, 2],
    ['fmt', 2, 1],
  ]);
  assert.deepEqual(rows(rankings.functions), [['made_up', 2, 1]]);
});

test('evaluated code counts toward the line that evaluates it', () => {
  const { lines } = summarise(eventsOf(['cmake_language', 'EVAL', '/a:3', 1, ['set', 'a', '/a:3:EVAL:1', 2]]));
  assert.deepEqual(
    lines.map(({ location, time, count }) => [location.line, time, count]),
    [[3, 3, 1]],
  );
});

test('the flame graph merges equal calls, and keeps the widest frames', () => {
  const narrow = Array.from({ length: 6000 }, (_, index) => ['set', 'a', `/a:${index + 10}`, 1]);
  const { root } = summarise(eventsOf(...narrow, ['wide', '', '/a:1', 5], ['wide', '', '/a:1', 6]));
  assert.deepEqual(rows({ entries: root.children }), [['wide()', 11, 2]]);
  assert.equal(root.time, 6011);
});

test('a profile that is cut off is shown as far as it goes', () => {
  const text = JSON.stringify(eventsOf(['set', 'a', '/a:1', 2], ['set', 'b', '/a:2', 3]));
  const { root, notes } = summariseProfile(fileWith(text.slice(0, -10)));
  assert.equal(root.time, 2);
  assert.match(notes[0], /cut off/);
  assert.deepEqual(summariseProfile(fileWith(`${text}\n`)).notes, []);
});

const BEGIN = '{"ph":"B","name":"set","ts":5,"args":{"location":"/a:1"}}';
for (const [text, message] of [
  ['', /is empty/],
  ['[]', /holds no CMake commands/],
  ['set(a 1)', /not a profile/],
  ['{"name": "package"}', /not a profile/],
  ['[null]', /not a profile/],
  ['[{"ph":"X","name":"paint","ts":1,"dur":1}]', /holds no CMake commands/],
  [`[${BEGIN},\0\0\0]`, /damaged after event 1: .* not valid JSON/],
  [`[${BEGIN},{"ph":"E","ts":"soon"}]`, /damaged after event 1: .* not a trace event/],
  [`[${BEGIN},{"ph":"E","ts":4}]`, /event 2 is earlier/],
  ['[{"ph":"E","ts":4}]', /event 1 ends a command that never began/],
]) {
  test(`${JSON.stringify(text.replace(BEGIN, 'event'))} is refused with a reason`, () => {
    assert.throws(
      () => summariseProfile(fileWith(text)),
      (error) => error instanceof BadProfile && message.test(error.message),
    );
  });
}

test('a missing file, a folder and an oversized file are refused with a reason', () => {
  const file = fileWith('[');
  truncateSync(file, 600 << 20);
  assert.throws(() => summariseProfile(file), /It has 600 MB, and the limit is 512 MB/);
  assert.throws(() => summariseProfile(`${file}.missing`), /does not exist/);
  assert.throws(() => summariseProfile(path.dirname(file)), /not a file/);
});

for (const [writer, [program, ...prefix]] of Object.entries({
  CMake: [referenceCMake],
  'CMake Lens': [process.execPath, product],
})) {
  test(`a profile that ${writer} wrote names the project's functions, packages, checks and programs`, () => {
    const root = scratchFolder({
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.20)
        project(p C)
        include(CheckIncludeFile)
        check_include_file(stdio.h HAVE_STDIO_H)
        function(nap)
          execute_process(COMMAND \${CMAKE_COMMAND} -E sleep 0.1)
        endfunction()
        nap()
        nap()
        find_package(Thing PATHS \${CMAKE_SOURCE_DIR})\n`,
      'ThingConfig.cmake': 'set(Thing_FOUND ON)\n',
    });
    const args = ['-S.', '-Bbuild', '--profiling-format=google-trace', '--profiling-output=profile.json'];
    const env = { ...process.env, CMAKE_LENS_CMAKE: referenceCMake };
    assert.equal(spawnSync(program, [...prefix, ...args], { cwd: root, env }).status, 0);
    const { rankings, root: all, notes } = summariseProfile(path.join(root, 'profile.json'));
    const entry = (list, pattern) => rankings[list].entries.find(({ name }) => pattern.test(name));
    assert.equal(entry('functions', /^nap$/).count, 2);
    assert.ok(entry('functions', /^nap$/).programs >= 200);
    assert.equal(entry('programs', /sleep 0\.1/).location.line, 6);
    assert.equal(entry('checks', /^check_include_file\(stdio\.h HAVE_STDIO_H\)$/).location.line, 4);
    assert.equal(entry('packages', /^Thing$/).count, 1);
    assert.ok(all.checks > 0 && all.checks + all.programs < all.time);
    assert.deepEqual(notes, []);
  });
}

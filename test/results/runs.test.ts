// What a run teaches analysis, and for how long.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { test } from 'node:test';
import { scratchFolder } from '../support/differential';
import { HEAD, linesOf, open, skip, storedFiles, TOP, writeProgram } from './support';

const shell = (code, variable) =>
  `execute_process(COMMAND sh -c "${code}" OUTPUT_VARIABLE ${variable} OUTPUT_STRIP_TRAILING_WHITESPACE)\n`;
const show = (...names) => `message(STATUS ${names.map((name) => `"\${${name}}"`).join(' ')})\n`;

test(
  'a program has its output and files from a run, in the build folder, until its inputs change',
  { skip },
  async (t) => {
    const root = scratchFolder({
      'input.txt': 'one',
      [TOP]:
        HEAD +
        'execute_process(COMMAND ${CMAKE_SOURCE_DIR}/tool ${CMAKE_SOURCE_DIR}/input.txt fast\n' +
        '  WORKING_DIRECTORY ${CMAKE_BINARY_DIR} OUTPUT_VARIABLE OUT RESULT_VARIABLE CODE)\n' +
        'include(${CMAKE_BINARY_DIR}/made/values.cmake)\nstring(TOUPPER "${OUT}" LOUD)\nset(PLAIN 1)\n' +
        show('OUT', 'CODE', 'WHERE', 'LOUD', 'PLAIN'),
    });
    const log = path.join(scratchFolder(), 'log');
    const code = `echo >> ${log}; mkdir made; echo "set(WHERE $(pwd))" > made/values.cmake; printf "$(cat $1) $2"; exit 3`;
    writeProgram(root, 'tool', code);
    const project = await open(t, root);
    assert.deepEqual(await project.values('OUT', 'WHERE'), ['open', 'open']);
    assert.match(await project.hover('OUT'), /\[Run the project\]\(command:cmakeLens\.runForValues\?/);
    assert.equal((await project.server.request('cmakeLens/runResults', TOP)).wouldSettle, true);

    await project.run();
    assert.deepEqual(await project.values('OUT', 'CODE', 'WHERE'), ['one fast', '3', `${root}/build`]);
    for (const name of ['OUT', 'LOUD', 'WHERE'])
      assert.match(await project.hover(name), /From a run on \d{4}-\d\d-\d\d at/);
    assert.doesNotMatch(await project.hover('PLAIN'), /a run/);
    assert.equal((await project.server.request('cmakeLens/runResults', TOP)).wouldSettle, false);

    await project.edit('fast', 'slow');
    assert.equal(await project.value('OUT'), 'open');
    await project.edit('slow', 'fast');
    assert.equal(await project.value('OUT'), 'one fast');
    await project.save({ 'input.txt': 'two' });
    assert.equal(await project.value('OUT'), 'open');
    await project.run();
    assert.equal(await project.value('OUT'), 'two fast');
    await project.save({ tool: '#!/bin/sh\n' });
    assert.equal(await project.value('OUT'), 'open');
    assert.equal(readFileSync(log, 'utf8'), '\n\n');
    assert.equal(existsSync(`${root}/build`), false);
  },
);

test('results outlast a restart, are private, and hold nothing of the environment', { skip }, async (t) => {
  const root = scratchFolder({ [TOP]: HEAD + shell('echo a', 'A') + shell('echo b', 'B') + show('A', 'B') });
  const env = { API_TOKEN: 'very-secret' };
  const first = await open(t, root, { env: { ...env, VSCODE_PID: '1' } });
  await first.run();
  const { storage } = first;
  const files = storedFiles(storage);
  assert.notDeepEqual(files, []);
  for (const file of files) {
    assert.match(readFileSync(file, 'utf8'), /^cmake-lens-results 1 /);
    assert.doesNotMatch(readFileSync(file, 'utf8'), /very-secret|API_TOKEN/);
    assert.deepEqual([statSync(file).mode & 0o77, statSync(path.dirname(file)).mode & 0o77], [0, 0]);
  }
  const second = await open(t, root, { storage, env: { ...env, VSCODE_PID: '2' } });
  assert.deepEqual(await second.values('A', 'B'), ['a', 'b']);
  assert.deepEqual(await (await open(t, root, { storage, env: { API_TOKEN: 'other' } })).values('A'), ['open']);

  const ofA = files.find((file) => readFileSync(file, 'utf8').includes('"a\\n"'));
  writeFileSync(ofA, readFileSync(ofA, 'utf8').replace('"a\\n"', '"x\\n"'));
  const third = await open(t, root, { storage, env });
  assert.deepEqual(await third.values('A', 'B'), ['open', 'b']);
  assert.equal(storedFiles(storage).length, files.length - 1);

  assert.equal(await third.server.connection.sendRequest('cmakeLens/forgetRunResults', {}), files.length - 1);
  assert.equal(await third.value('B'), 'open');
  assert.deepEqual(storedFiles(storage), []);
});

test('what differs from run to run, or tells of the scratch folder, stays unknown', { skip }, async (t) => {
  const root = scratchFolder({
    [TOP]:
      HEAD +
      shell('date +%N', 'NOW') +
      shell('basename ${CMAKE_BINARY_DIR}', 'NAME') +
      shell('echo k', 'KEPT') +
      show('NOW', 'NAME', 'KEPT'),
  });
  const project = await open(t, root);
  await project.run();
  assert.deepEqual(await project.values('NOW', 'NAME', 'KEPT'), ['open', 'open', 'k']);
  assert.doesNotMatch(await project.hover('NOW'), /Run the project/);
});

test('random text from an alphabet of one letter needs no run', async (t) => {
  const text = `string(RANDOM LENGTH 3 ALPHABET . ONE)\nstring(RANDOM LENGTH 3 ALPHABET .- TWO)\n${show('ONE', 'TWO')}`;
  const project = await open(t, scratchFolder({ 'a.cmake': text }), { file: 'a.cmake' });
  assert.deepEqual(await project.values('ONE', 'TWO'), ['...', 'open']);
});

test('a program that runs twice has both of its results', { skip }, async (t) => {
  const count = (name) =>
    `execute_process(COMMAND \${CMAKE_SOURCE_DIR}/count WORKING_DIRECTORY \${CMAKE_BINARY_DIR} OUTPUT_VARIABLE ${name})\n`;
  const root = scratchFolder({ [TOP]: HEAD + count('A') + count('B') + show('A', 'B') });
  writeProgram(root, 'count', 'printf x >> marks; cat marks');
  const project = await open(t, root);
  await project.run();
  assert.deepEqual(await project.values('A', 'B'), ['x', 'xx']);
});

test('a commit outdates what Git said', { skip }, async (t) => {
  const root = scratchFolder({
    [TOP]: `${HEAD}execute_process(COMMAND git log -1 --format=%s WORKING_DIRECTORY \${CMAKE_SOURCE_DIR} OUTPUT_VARIABLE S)\n${show('S')}`,
  });
  const git = (...args) => execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@t', ...args], { cwd: root });
  git('init', '-q');
  git('commit', '--allow-empty', '-m', 'first');
  const project = await open(t, root);
  await project.run();
  assert.equal(await project.value('S'), 'first\n');
  git('commit', '--allow-empty', '-m', 'second');
  assert.equal(await (await open(t, root, { storage: project.storage })).value('S'), 'open');
});

test('a script learns from its run, with the files that a program changed', { skip }, async (t) => {
  const text = `file(WRITE note.txt old)\n${shell('printf new > note.txt', 'OUT')}file(READ note.txt NOTE)\n${show('NOTE')}`;
  const project = await open(t, scratchFolder({ 'a.cmake': text }), { file: 'a.cmake' });
  assert.equal(await project.value('NOTE'), 'open');
  await project.run();
  assert.equal(await project.value('NOTE'), 'new');
});

test('a compiler check is known until its flags or a header of the project change', { skip }, async (t) => {
  const root = scratchFolder({
    'include/own.h': '#define ANSWER 0',
    [TOP]: `cmake_minimum_required(VERSION 3.25)
project(p C)
set(CMAKE_INSTALL_PREFIX /first)
set(CMAKE_C_FLAGS -O1)
include(CheckCSourceCompiles)
set(CMAKE_REQUIRED_INCLUDES \${CMAKE_SOURCE_DIR}/include)
check_c_source_compiles("#include <own.h>\\nint main(void) { return ANSWER; }" WORKS)
try_compile(BROKEN SOURCE_FROM_CONTENT b.c "no C" OUTPUT_VARIABLE LOG)
${show('WORKS', 'BROKEN', 'LOG')}`,
  });
  const project = await open(t, root);
  assert.match(await project.hover('WORKS'), /Run the project/);
  await project.run();
  assert.deepEqual(await project.values('WORKS', 'BROKEN', 'LOG'), ['1', 'FALSE', 'open']);
  assert.match(await project.hover('WORKS'), /From a run on .* a compiler check/);
  await project.edit('/first', '/second');
  assert.equal(await project.value('WORKS'), '1');
  await project.edit('-O1', '-O2');
  assert.deepEqual(await project.values('WORKS', 'BROKEN'), ['open', 'open']);
  await project.edit('-O2', '-O1');
  await project.save({ 'include/own.h': '' });
  assert.deepEqual(await project.values('WORKS', 'BROKEN'), ['open', 'FALSE']);
});

test('a download is known after a run, and analysis never connects', { skip }, async (t) => {
  const log = [];
  const web = createServer(({ url }, response) => (log.push(url), response.end('set(FETCHED yes)')));
  await new Promise((resolve) => web.listen(0, '127.0.0.1', resolve));
  t.after(() => web.close());
  const root = scratchFolder({
    [TOP]:
      `${HEAD}file(DOWNLOAD http://127.0.0.1:${web.address().port}/v1 \${CMAKE_BINARY_DIR}/got.cmake STATUS STATE\n` +
      `  HTTPHEADER "Authorization: very-secret")\ninclude(\${CMAKE_BINARY_DIR}/got.cmake)\n${show('STATE', 'FETCHED')}`,
  });
  const env = Object.fromEntries(
    ['http_proxy', 'https_proxy', 'HTTPS_PROXY', 'all_proxy', 'ALL_PROXY'].map((name) => [name, '']),
  );
  const project = await open(t, root, { env });
  assert.equal(await project.value('FETCHED'), 'open');
  await project.run();
  assert.deepEqual(await project.values('STATE', 'FETCHED'), ['0;"No error"', 'yes']);
  assert.doesNotMatch(storedFiles(project.storage).flatMap(linesOf).join(), /very-secret/);
  await project.edit('/v1', '/v2');
  assert.equal(await project.value('FETCHED'), 'open');
  assert.deepEqual(log, ['/v1']);
});

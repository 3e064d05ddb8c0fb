// --profiling-format and --profiling-output, compared with real CMake.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake } from '../../scripts/reference.mjs';
import { product, sameAsCMake, scratchFolder } from '../support/differential';

const PROFILING = ['--profiling-format=google-trace', '--profiling-output=profile.json'];

/** The events as indented lines, without times. */
function outline([program, ...prefix], files, args) {
  const root = scratchFolder(files);
  const env = { ...process.env, CMAKE_LENS_CMAKE: referenceCMake };
  spawnSync(program, [...prefix, ...PROFILING, ...args], { cwd: root, env });
  const events = JSON.parse(readFileSync(path.join(root, 'profile.json'), 'utf8'));
  const lines = [];
  let depth = 0;
  for (const [index, { ph, cat, name, args: details, ts, pid, tid }] of events.entries()) {
    assert.ok(Number.isInteger(ts) && ts >= (events[index - 1]?.ts ?? 0) && pid > 0 && tid === 0);
    if (ph === 'E') depth--;
    if (ph === 'B') lines.push(`${' '.repeat(depth++)}${cat} ${name} ${JSON.stringify(details)}`.replaceAll(root, ''));
  }
  assert.equal(depth, 0);
  return lines;
}

function assertSameEvents(files, args, isCompared = (_line) => true) {
  const expected = outline([referenceCMake], files, args).filter(isCompared);
  assert.deepEqual(outline([process.execPath, product], files, args).filter(isCompared), expected);
  return expected;
}

const SCRIPTS = {
  'functions and macros': `
    function(Outer a)
      SET(x "\${a} b;c" "" é [[q"\\]])
      return()
    endfunction()
    macro(wrapper value)
      outer(\${value} "\${ARGN}")
    endmacro()
    wrapper(1 2 3)
    wrapper(4)
    message("" "" a "")
    include(\${CMAKE_CURRENT_LIST_DIR}/other.cmake)`,
  'branches and loops': `
    if(0)
    elseif(1)
      set(a 1)
    else()
    endif()
    if(0)
    else()
      set(b 1)
    endif()
    foreach(i 1 2 3)
      if(i EQUAL 2)
        continue()
      endif()
      set(c \${i})
    endforeach()
    foreach(i)
    endforeach()
    while(NOT z STREQUAL "xx")
      string(APPEND z x)
    endwhile()
    block()
      set(d 1)
    endblock()`,
  'evaluated code and programs': `
    cmake_language(EVAL CODE "set(e 1)")
    cmake_language(CALL set e 1)
    execute_process(COMMAND \${CMAKE_COMMAND} -E true)`,
  'a fatal error in a function': 'function(f)\nforeach(i 1)\nmessage(FATAL_ERROR x)\nendforeach()\nendfunction()\nf()',
  'a bad condition': 'if(a b c)\nset(a 1)\nendif()',
  'an unknown command': 'set(a 1)\nno_such(1)',
  'an exit': 'function(f)\ncmake_language(EXIT 3)\nendfunction()\nf()\nset(a 1)',
};

for (const [name, script] of Object.entries(SCRIPTS)) {
  test(`the events of ${name} are those of CMake`, () => {
    const files = { 'script.cmake': `${script}\n`, 'other.cmake': 'set(other 1)\n' };
    assert.ok(assertSameEvents(files, ['-P', 'script.cmake']).length > 0);
  });
}

test("a project's events lie in the configure step, also with a preset", () => {
  const files = {
    'CMakePresets.json': JSON.stringify({ version: 3, configurePresets: [{ name: 'p', binaryDir: 'build' }] }),
    'CMakeLists.txt':
      'cmake_minimum_required(VERSION 3.20)\nproject(p NONE)\nadd_subdirectory(sub)\ncmake_language(DEFER CALL set d 1)\n',
    'sub/CMakeLists.txt': 'set(a 1)\n',
  };
  const events = assertSameEvents(files, ['--preset=p'], (line) => /^project configure|CMakeLists\.txt:/.test(line));
  assert.equal(events.length, 7);
});

for (const args of [
  ['--profiling-format=google-trace'],
  ['--profiling-output=out.json'],
  ['--profiling-format=other'],
  ['--profiling-format=other', '--profiling-output=out.json'],
  ['--profiling-format=', '--profiling-output=out.json'],
  ['--profiling-format=google-trace', '--profiling-output='],
  ['--profiling-format', 'google-trace', '--profiling-output', 'missing/out.json'],
  ['--profiling-format=google-trace', '--profiling-output=.'],
  ['--profiling-output'],
]) {
  test(`${args.join(' ')} is refused as by CMake`, () => {
    const { status } = sameAsCMake({ files: { 's.cmake': 'message(ran)' }, args: [...args, '-P', 's.cmake'] });
    assert.equal(status, 1);
  });
}

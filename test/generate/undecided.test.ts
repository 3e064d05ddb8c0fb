// Origins, and what is told where analysis could not decide a branch or does not know a value.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { compileCommands } from '../../server/src/features/compile-commands';
import { targets } from '../../server/src/features/target-data';
import { analyse } from '../support/fixture';

const START =
  'cmake_minimum_required(VERSION 3.25)\nproject(Demo C)\n' +
  'include(CheckIncludeFile)\nforeach(n RANGE 1 12)\ncheck_include_file(${n}.h HAVE_${n})\nendforeach()\n' +
  'execute_process(COMMAND tool OUTPUT_VARIABLE OUT)\n';
// Lines are counted from the start of each test's own code.
const OFFSET = START.split('\n').length - 1;

function open(code) {
  return analyse({ 'CMakeLists.txt': START + code, 'a.c': '', 'b.c': '' });
}

const byName = (code) => Object.fromEntries(targets(open(code).context).map((target) => [target.name, target]));

/** Each item with the lines of its origins. `?` marks what is conditional, and `*` stands for what is unknown. */
const shortly = (items) =>
  items.map(({ value, conditional, origins }) =>
    value === undefined ? '*' : `${value}${conditional ? '?' : ''} ${origins.map(({ line }) => line - OFFSET)}`.trim(),
  );

test('an item names its writer and then each link that carried it', () => {
  const { app } = byName(`set(CMAKE_C_STANDARD 99)
    string(APPEND CMAKE_C_FLAGS " -Wall")
    add_library(base INTERFACE)
    target_compile_definitions(base INTERFACE BASE)
    add_library(core INTERFACE)
    target_link_libraries(core INTERFACE base)
    link_libraries(core)
    add_executable(app a.c)
    set_property(TARGET app PROPERTY COMPILE_DEFINITIONS REPLACED)
    set_property(TARGET app PROPERTY COMPILE_DEFINITIONS OWN)`);
  assert.deepEqual(shortly(app.compile[0].definitions), ['BASE 4,6,7,8', 'OWN 10']);
  assert.deepEqual(shortly(app.compile[0].flags), ['-Wall 2', '-std=gnu99 1,8']);
});

test('entries keep their origins and their order through undecided branches', () => {
  const { app } = byName(`add_executable(app a.c)
    if(HAVE_1)
      target_compile_options(app PRIVATE -one)
      if(HAVE_2)
        target_compile_options(app BEFORE PRIVATE -first)
      endif()
    else()
      target_compile_options(app PRIVATE -other)
    endif()
    target_compile_options(app PRIVATE -always \${OUT} -last)`);
  assert.deepEqual(shortly(app.compile[0].flags), ['-first? 5', '-one? 3', '-other? 8', '-always 10', '*', '-last 10']);
});

test('many independent checks do not make a list unknown', () => {
  const { app } = byName(`add_executable(app a.c)
    set(CMAKE_C_FLAGS -Wall)
    foreach(n RANGE 1 12)
      if(HAVE_\${n})
        target_compile_definitions(app PRIVATE D\${n})
        string(APPEND CMAKE_C_FLAGS " -W\${n}")
      endif()
    endforeach()
    string(APPEND CMAKE_C_FLAGS " -g\${HAVE_1}")`);
  const numbers = Array.from({ length: 12 }, (_, at) => at + 1);
  const [{ definitions, flags }] = app.compile;
  assert.deepEqual(
    shortly(definitions),
    numbers
      .map((n) => `D${n}`)
      .sort()
      .map((name) => `${name}? 5`),
  );
  assert.deepEqual(shortly(flags).sort(), ['-Wall 9', ...numbers.map((n) => `-W${n}? 9`), '-g? 9', '-g1? 9'].sort());
});

test('a conditional link makes all that comes through it conditional, but not within its own branch', () => {
  const { app, extra } = byName(`add_library(core INTERFACE)
    target_compile_definitions(core INTERFACE CORE)
    target_link_libraries(core INTERFACE m)
    add_executable(app a.c)
    if(HAVE_1)
      add_executable(extra b.c)
      target_link_libraries(extra core)
      target_link_libraries(app core)
    endif()`);
  assert.deepEqual([app.compile[0].definitions, app.links].map(shortly), [['CORE? 2,8'], ['-lm? 3,8']]);
  assert.deepEqual([extra.compile[0].definitions, extra.links].map(shortly), [['CORE 2,7'], ['-lm 3,7']]);
  assert.deepEqual([app.conditional, extra.conditional], [undefined, true]);
});

test('a command that could not be run may add items, or replace them', () => {
  const { adding, replacing } = byName(`add_executable(adding a.c)
    add_executable(replacing a.c)
    target_link_libraries(adding m)
    target_link_libraries(replacing m)
    target_link_libraries(adding \${OUT})
    set_property(TARGET replacing PROPERTY LINK_\${OUT} "")`);
  assert.deepEqual(shortly(adding.links), ['-lm 3', '*']);
  assert.ok(!shortly(replacing.links).includes('-lm 4') && shortly(replacing.links).includes('*'));
});

test('an undecided build type or library type leaves open only what depends on it', () => {
  const { lib } = byName(`if(HAVE_1)
      set(CMAKE_BUILD_TYPE Debug)
      set(BUILD_SHARED_LIBS ON)
    endif()
    add_library(lib a.c)
    target_compile_definitions(lib PRIVATE $<$<CONFIG:Debug>:DEBUGGING> $<1:ALWAYS>)`);
  assert.deepEqual(shortly(lib.compile[0].definitions), ['ALWAYS 6', 'DEBUGGING? 6', 'lib_EXPORTS? 5']);
  assert.deepEqual(lib.output.map(({ value }) => value.replace(/.*\//, '')).sort(), ['liblib.a', 'liblib.so']);
});

test('after code that could not be read, no list is complete', () => {
  const { app } = byName('add_executable(app a.c)\ninclude(${OUT})');
  const reasons = app.compile[0].definitions.map(({ unknown }) => unknown);
  assert.match(reasons.at(-1), /^include\(\) at .*CMakeLists\.txt:\d+ runs code that could not be read$/);
});

test('the compilation database has only what is certain, and says what it lacks', () => {
  const { commands, leftOut } = compileCommands(
    open(`add_executable(app a.c)
      target_compile_definitions(app PRIVATE SURE $<$<BOOL:\${HAVE_1}>:MAYBE>)
      target_compile_options(app PRIVATE \${OUT})`).context,
  );
  assert.deepEqual(commands[0].arguments.slice(1, -1), ['-DSURE', '-o', 'CMakeFiles/app.dir/a.c.o', '-c']);
  assert.deepEqual(leftOut, [
    'Left out -DMAYBE for app, because it is the result of a compiler check.',
    'Left out unknown arguments for app, because it is the output of tool, and analysis starts no programs.',
  ]);
});

test('an unknown library may raise the standard, but the database keeps the one that is known', () => {
  const { context } = open(
    'set(CMAKE_C_STANDARD 99)\nadd_executable(app a.c)\ntarget_link_libraries(app PRIVATE ${OUT})',
  );
  assert.deepEqual(shortly(targets(context)[0].compile[0].flags), ['-std=gnu99? 1,2', '*']);
  assert.ok(compileCommands(context).commands[0].arguments.includes('-std=gnu99'));
});

test('while the link language is open, no runtime library is stated', () => {
  const { app } = byName('enable_language(CXX)\nadd_executable(app a.c)\ntarget_link_libraries(app PRIVATE m ${OUT})');
  assert.deepEqual(shortly(app.links), ['-lm 3', '*']);
});

test('an edit gives new answers', () => {
  const code = 'add_executable(app a.c)\ntarget_compile_definitions(app PRIVATE ONE)\n';
  const project = open(code);
  const definitions = () => shortly(targets(project.context)[0].compile[0].definitions);
  assert.deepEqual(definitions(), ['ONE 2']);
  project.engine.setText(project.uri, `${START}\n${code}add_compile_definitions(TWO)`);
  assert.deepEqual(definitions(), ['ONE 3', 'TWO 4']);
});

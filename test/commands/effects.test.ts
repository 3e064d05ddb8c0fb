// Runs a call of each built-in command, and holds what it really does to the effects that it declares.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { referenceCMake, referenceRoot } from '../../scripts/reference.mjs';
import { builtInCommands } from '../../server/src/commands';
import { RealHost } from '../../server/src/host/real';
import { Scope, Variable } from '../../server/src/interpreter/bindings';
import { Call } from '../../server/src/interpreter/call';
import { effectsOf } from '../../server/src/interpreter/command';
import { Flow } from '../../server/src/interpreter/frames';
import { Interpreter } from '../../server/src/interpreter/interpreter';
import { runDirectory } from '../../server/src/interpreter/run-file';
import { Cell, UndoLog } from '../../server/src/interpreter/undo-log';
import { Project } from '../../server/src/project/model';
import { defineStandardVariables } from '../../server/src/project/session';
import { scratchFolder } from '../support/differential';

const SAMPLES = `cmake_minimum_required(VERSION 3.25)
project(Demo NONE)
cmake_policy(SET CMP0153 OLD)
set(items b a c)
set(entry 1 CACHE STRING "")
set(CACHE{other} VALUE 1)
set(ENV{NAME} 1)
unset(other CACHE)
unset(ENV{NAME})
option(choice "" ON)
mark_as_advanced(choice)
list(SORT items)
list(TRANSFORM items TOUPPER)
remove(items A)
math(EXPR out "1 + 1")
string(REGEX MATCH "(a)" out abc)
string(RANDOM out)
string(TIMESTAMP out)
separate_arguments(out UNIX_COMMAND "a b")
separate_arguments(out UNIX_COMMAND PROGRAM "a.c b")
cmake_parse_arguments(arg A B C B 1)
set(path a/b.c)
cmake_path(GET path STEM out)
cmake_path(ABSOLUTE_PATH path)
cmake_path(RELATIVE_PATH path)
get_filename_component(out a/b.c NAME)
get_filename_component(out a.c REALPATH)
get_filename_component(name a/b.c NAME CACHE)
message(STATUS text)
message(CHECK_START check)
message(CHECK_PASS done)
message(CONFIGURE_LOG text)
foreach(once 1)
  continue()
endforeach()
foreach(once 1)
  break()
endforeach()
function(leave)
  return()
endfunction()
leave()
include_guard(GLOBAL)
file(WRITE out.txt text)
file(READ out.txt out)
file(GLOB out *.c)
file(INSTALL a.c DESTINATION installed)
file(GENERATE OUTPUT generated.txt CONTENT text)
file(LOCK lock.txt)
file(LOCK lock.txt RELEASE)
configure_file(a.c b.c)
make_directory(\${CMAKE_BINARY_DIR}/folder)
write_file(\${CMAKE_BINARY_DIR}/written.txt text)
execute_process(COMMAND \${CMAKE_COMMAND} -E echo text)
exec_program(\${CMAKE_COMMAND} ARGS -E echo text)
site_name(site)
find_file(file a.c PATHS .)
find_path(folder a.c PATHS .)
find_library(library absent)
find_program(program absent)
cmake_pkg_config(EXTRACT \${CMAKE_SOURCE_DIR}/a.pc)
add_compile_definitions(A)
add_compile_options(-a)
add_link_options(-a)
add_definitions(-DB)
remove_definitions(-DB)
include_directories(include)
link_directories(lib)
link_libraries(m)
include_regular_expression(.*)
add_library(lib STATIC a.c)
add_executable(app a.c)
add_custom_target(step)
add_custom_command(OUTPUT made.c COMMAND tool)
add_dependencies(app step)
target_link_libraries(app PRIVATE lib)
target_compile_definitions(lib PUBLIC C)
target_compile_features(lib INTERFACE c_std_99)
target_compile_options(lib PUBLIC -c)
target_include_directories(lib PUBLIC include)
target_link_directories(lib PUBLIC lib)
target_link_options(lib PUBLIC -c)
target_precompile_headers(lib PRIVATE a.h)
target_sources(lib PRIVATE b.c)
include_external_msproject(external a.vcxproj)
enable_testing()
add_test(NAME check COMMAND app)
define_property(TARGET PROPERTY P)
set_property(GLOBAL PROPERTY P 1)
set_property(CACHE entry PROPERTY STRINGS 1 2)
set_directory_properties(PROPERTIES P 1)
set_target_properties(app PROPERTIES P 1)
set_source_files_properties(a.c PROPERTIES P 1)
set_tests_properties(check PROPERTIES P 1)
get_property(out CACHE entry PROPERTY TYPE)
get_cmake_property(out P)
get_directory_property(out P)
get_target_property(out app P)
get_source_file_property(out a.c P)
get_test_property(check P out)
aux_source_directory(. out)
create_test_sourcelist(out driver.c a.c)
source_group(group FILES a.c)
install(TARGETS lib EXPORT all)
export(TARGETS lib FILE exported.cmake)
install_files(/share FILES a.c)
install_programs(/bin FILES a.c)
install_targets(/bin app)
set(QT_MOC_EXECUTABLE moc)
set(QT_UIC_EXECUTABLE uic)
set(FLTK_FLUID_EXECUTABLE fluid)
qt_wrap_cpp(lib out a.h)
qt_wrap_ui(lib headers out a.ui)
fltk_wrap_ui(lib a.fl)
build_command(out)
load_cache(\${CMAKE_SOURCE_DIR}/other INCLUDE_INTERNALS KEPT)
cmake_file_api(QUERY API_VERSION 1 CODEMODEL 2)
cmake_instrumentation(API_VERSION 1 DATA_VERSION 1)
`;
const FILES = {
  'CMakeLists.txt': SAMPLES,
  'a.c': '',
  'a.pc': 'Name: a\nDescription: a\nVersion: 1\n',
  'other/CMakeCache.txt': 'KEPT:INTERNAL=1\n',
};
/** These need a compiler, or another release of CMake than the reference. */
const WITHOUT_SAMPLE = `build_name cmake_diagnostic discover_tests export_library_dependencies output_required_files
  subdir_depends try_compile try_run use_mangled_mesa utility_source variable_requires`.split(/\s+/);

const runsCode = (effects) => effects.includes('code') || effects.includes('subdirectory');

function effectOfHostMethod(name) {
  if (['run', 'transfer'].includes(name)) return 'programs';
  return ['now', 'randomBytes', 'system', 'hardware', 'availableMemory'].includes(name) ? 'machine' : 'files';
}

/** The cells that these objects hold, without those of variables, or of the interpreter that they point back to. */
function cellsIn(...roots) {
  const reached = new Set(roots);
  for (const object of reached) {
    const parts = object instanceof Map ? object.values() : Object.values(object);
    for (const part of parts) {
      const isOutside = [Interpreter, UndoLog, Variable, Scope, Call].some((type) => part instanceof type);
      if (typeof part === 'object' && part !== null && !isOutside) reached.add(part);
    }
  }
  return [...reached].filter((object) => object instanceof Cell);
}

/** The effect that a change to each cell is. Null where any command may change it. */
function effectsByCell(cmake) {
  const variables = [...cmake.variables.all()];
  const kinds = [
    ['project', cellsIn(cmake.state(Project), cmake.globalProperties, cmake.topDirectory)],
    ['policies', cellsIn(cmake.policies)],
    ['code', cellsIn(cmake.commands)],
    ['cache', [...cellsIn(cmake.cache), ...variables.map(({ cached }) => cached)]],
    ['environment', variables.map(({ environment }) => environment)],
    [null, variables.map(({ normal }) => normal)],
    // Reading a cache entry, a line number or the state of a kind of command leaves a note of that.
    [null, [...cellsIn(cmake.cache.used, cmake.linesRead), ...cmake.holders.states.cells.values()]],
    [null, [cmake.log.kept, cmake.log.made]],
  ];
  return new Map(kinds.flatMap(([effect, cells]) => cells.map((cell) => [cell, effect])));
}

/** Each call in the samples, with the effects that it declares and those that it was seen to have. */
function observe(commands) {
  const root = scratchFolder(FILES).replaceAll('\\', '/');
  const calls = [];
  let open;
  const watched = (name, command) => ({
    signature: command.signature,
    effects: command.effects,
    run(_, args) {
      const declared = effectsOf(command, args);
      if (open || runsCode(declared) || cmake.call.file.path !== `${root}/CMakeLists.txt`)
        return command.run(cmake, args);
      const { directory, log } = cmake;
      const call = (open = { name, first: args[0] ?? '', declared, seen: new Set(), start: log.now });
      const readDirectory = () => (call.seen.add(declared.includes('files') ? 'files' : 'project'), directory);
      Object.defineProperty(cmake, 'directory', { get: readDirectory });
      command.run(cmake, args);
      Object.defineProperty(cmake, 'directory', { value: directory, writable: true });
      if (cmake.flow !== Flow.Next) call.seen.add('control');
      calls.push({ ...call, end: log.now });
      open = undefined;
    },
  });
  const withoutPrograms = { run: () => ({ exits: [0], timedOut: false }), lock: () => () => {} };
  const host = new Proxy(Object.assign(new RealHost(), withoutPrograms), {
    get(real, name) {
      if (typeof real[name] !== 'function') return real[name];
      open?.seen.add(effectOfHostMethod(name));
      return real[name].bind(real);
    },
  });
  const message = ({ type, kind, text }) => {
    assert.notEqual(kind, 'error', text);
    if (type !== 'problem') open?.seen.add('output');
  };
  const cmake = new Interpreter({
    mode: 'project',
    host,
    observer: { message },
    commands: Object.fromEntries(
      Object.entries(commands).map(([name, each]) => [name, each.expandsItself ? each : watched(name, each)]),
    ),
    installation: {
      version: '4.3.1',
      root: referenceRoot.replaceAll('\\', '/'),
      command: referenceCMake,
      bundled: false,
    },
    sourceDirectory: root,
    binaryDirectory: `${root}/build`,
    log: new UndoLog(true),
  });
  // What a directory notes of its variables is part of writing them.
  cmake.variables.options.beforeDirectoryChange = undefined;
  defineStandardVariables(cmake);
  runDirectory(cmake);
  const byCell = effectsByCell(cmake);
  for (const { start, end, seen } of calls) {
    for (let time = start; time < end; time++) {
      const effect = byCell.get(cmake.log.cellChangedAt(time));
      if (effect !== null) seen.add(effect ?? 'own state');
    }
  }
  return calls;
}

const undeclared = (calls) =>
  calls.flatMap(({ name, first, declared, seen }) =>
    [...seen].filter((effect) => !declared.includes(effect)).map((effect) => `${name}(${first}): ${effect}`),
  );

const calls = observe(builtInCommands);

test('a command has only the effects that it declares', () => {
  assert.deepEqual(undeclared(calls), []);
});

test('each command that runs no code has a sample', () => {
  const sampled = new Set(calls.map(({ name }) => name));
  const names = Object.keys(builtInCommands).filter((name) => !runsCode(effectsOf(builtInCommands[name], [])));
  assert.deepEqual(names.filter((name) => !sampled.has(name)).sort(), WITHOUT_SAMPLE);
});

test('the samples show each kind of effect, so a missing declaration of any is noticed', () => {
  const kinds = new Set(calls.flatMap(({ seen }) => [...seen]));
  const all = [
    'cache',
    'control',
    'environment',
    'files',
    'machine',
    'output',
    'own state',
    'policies',
    'programs',
    'project',
  ];
  assert.deepEqual([...kinds].sort(), all);
});

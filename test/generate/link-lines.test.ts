// Output files and the libraries of link lines, against what CMake generates.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { sameAsGenerated } from '../support/code-model';

const project = (body, minimum = '3.31') => ({
  'CMakeLists.txt': `cmake_minimum_required(VERSION ${minimum})\nproject(Demo C CXX)\n${body}\n`,
});

test('output names, imported files and the kinds of link items', () => {
  const { app } = sameAsGenerated(
    project(`
      set(CMAKE_DEBUG_POSTFIX _d)
      set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY archives)
      set(CMAKE_C_STANDARD_LIBRARIES "-lstandard")
      add_library(versioned SHARED a.c)
      set_target_properties(versioned PROPERTIES VERSION 1.2.3 SOVERSION 1 OUTPUT_NAME v$<CONFIG> LIBRARY_OUTPUT_DIRECTORY_DEBUG d)
      add_library(renamed STATIC a.c)
      set_target_properties(renamed PROPERTIES PREFIX "" SUFFIX .x.a ARCHIVE_OUTPUT_NAME other)
      add_library(cxx STATIC a.cpp)
      add_library(objects OBJECT a.c)
      target_link_libraries(objects PRIVATE from_objects)
      add_library(mapped SHARED IMPORTED)
      set_target_properties(mapped PROPERTIES IMPORTED_CONFIGURATIONS "A;B" IMPORTED_LOCATION_A /x/liba.so
        IMPORTED_LOCATION_B /x/libb.so MAP_IMPORTED_CONFIG_DEBUG B IMPORTED_LINK_INTERFACE_LIBRARIES_B old_style)
      add_library(nameless SHARED IMPORTED)
      set_target_properties(nameless PROPERTIES IMPORTED_LOCATION /x/libnameless.so IMPORTED_NO_SONAME ON)
      add_library(by_name INTERFACE IMPORTED)
      set_target_properties(by_name PROPERTIES IMPORTED_LIBNAME rt INTERFACE_LINK_OPTIONS "LINKER:-z,now")
      add_executable(app a.c)
      target_link_libraries(app PRIVATE versioned renamed objects mapped nameless by_name m libz.a libdl.so
        "-framework-like x" -lpthread /x/libpath.a debug only_debug optimized only_release LINKER:-z,defs)
      target_link_options(app PRIVATE -s "SHELL:-u main")
      target_link_directories(app PRIVATE /x)
      add_executable(mixed a.c)
      target_link_libraries(mixed PRIVATE cxx $<$<LINK_LANGUAGE:CXX>:for_cxx> $<$<LINK_LANGUAGE:C>:for_c> liblast.a)
      add_executable(forced a.c)
      target_link_libraries(forced PRIVATE cxx)
      set_target_properties(forced PROPERTIES LINKER_LANGUAGE C VERSION 2)`),
    { args: ['-DCMAKE_BUILD_TYPE=Debug'] },
  );
  assert.deepEqual(
    [app.linkOptions, app.linkDirectories].map((items) => items.map(({ value }) => value)),
    [['-s', '-u', 'main', '-Wl,-z,now'], ['/x']],
  );
});

test('link features, groups, direct dependencies and strategies', () => {
  sameAsGenerated(
    project(`
      foreach(name a b c d plugin excluded)
        add_library(\${name} STATIC a.c)
      endforeach()
      target_link_libraries(a PRIVATE c)
      target_link_libraries(d PRIVATE a)
      add_executable(whole a.c)
      target_link_libraries(whole PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,a> b)
      add_executable(grouped a.c)
      target_link_libraries(grouped PRIVATE d "$<LINK_GROUP:RESCAN,a,b>")
      add_library(host STATIC a.c)
      set_target_properties(host PROPERTIES INTERFACE_LINK_LIBRARIES_DIRECT plugin INTERFACE_LINK_LIBRARIES_DIRECT_EXCLUDE excluded)
      add_executable(direct a.c)
      target_link_libraries(direct PRIVATE excluded host)
      add_executable(free a.c)
      target_link_libraries(free PRIVATE c a d b c)
      set_property(TARGET free PROPERTY LINK_LIBRARIES_STRATEGY REORDER_FREELY)
      add_executable(unquoted a.c)
      target_link_libraries(unquoted PRIVATE $<1:b;c>)
      add_library(passes_on INTERFACE)
      target_link_libraries(passes_on INTERFACE $<1:b;c> $<0:d;a>)
      add_executable(user a.c)
      target_link_libraries(user PRIVATE passes_on)`),
  );
});

/** Libraries that link each other at random. Only static ones may form cycles. */
function randomGraph(seed) {
  let state = seed;
  const below = (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
  const lines = [];
  for (let graph = 0; graph < 25; graph++) {
    const hasCycles = graph % 2 === 0;
    const kinds = hasCycles ? ['STATIC', 'STATIC', 'INTERFACE'] : ['STATIC', 'STATIC', 'SHARED', 'INTERFACE'];
    const types = Array.from({ length: 6 }, () => kinds[below(kinds.length)]);
    const items = (from) =>
      Array.from({ length: below(5) }, () => {
        const other = hasCycles ? below(6) : from + 1 + below(6);
        return other < 6 && other !== from && below(4) > 0
          ? `g${graph}_${other}`
          : ['x', 'y', 'z', '-pthread'][below(4)];
      }).join(' ');
    types.forEach((type, at) =>
      lines.push(`add_library(g${graph}_${at} ${type} ${type === 'INTERFACE' ? '' : 'a.c'})`),
    );
    types.forEach((type, at) => {
      const visibility = type === 'INTERFACE' ? type : ['PUBLIC', 'PRIVATE'][below(2)];
      lines.push(`target_link_libraries(g${graph}_${at} ${visibility} ${items(at)})`);
    });
    lines.push(`add_executable(g${graph} a.c)`, `target_link_libraries(g${graph} g${graph}_${below(3)} ${items(-1)})`);
  }
  return lines.join('\n');
}

test('the order of libraries in random graphs', () => {
  sameAsGenerated(project(randomGraph(20240), '3.20'));
});

test('the same for a linker that needs no repeats', () => {
  const abilities = 'set(CMAKE_C_LINK_LIBRARIES_PROCESSING ORDER=REVERSE DEDUPLICATION=ALL)';
  sameAsGenerated(project(`${abilities}\n${randomGraph(977)}`));
});

const MINGW = '/usr/bin/x86_64-w64-mingw32-gcc';

test('on Windows, a shared library is linked through its import library', { skip: !existsSync(MINGW) }, () => {
  const code = `cmake_minimum_required(VERSION 3.27)
    project(Demo C)
    add_library(dll SHARED a.c)
    set_target_properties(dll PROPERTIES VERSION 1.2 SOVERSION 1 DLL_NAME_WITH_SOVERSION ON RUNTIME_OUTPUT_DIRECTORY bin)
    add_library(imported SHARED IMPORTED)
    set_target_properties(imported PROPERTIES IMPORTED_LOCATION /x/i.dll IMPORTED_IMPLIB /x/libi.dll.a)
    add_executable(app a.c)
    set_target_properties(app PROPERTIES ENABLE_EXPORTS ON POSITION_INDEPENDENT_CODE ON)
    target_link_libraries(app PRIVATE dll imported ws2_32 other.lib)
    add_library(plugin MODULE a.c)
    target_link_libraries(plugin PRIVATE app)`;
  sameAsGenerated({ 'CMakeLists.txt': code }, { args: ['-DCMAKE_SYSTEM_NAME=Windows', `-DCMAKE_C_COMPILER=${MINGW}`] });
});

test('the link interfaces of very old projects', { skip: !existsSync('/usr/bin/cmake') }, (t) => {
  if (!/version 3\./.test(execFileSync('/usr/bin/cmake', ['--version'], { encoding: 'utf8' }))) return t.skip();
  const code = `
    add_library(archive STATIC a.c)
    add_library(all SHARED a.c)
    add_library(some SHARED a.c)
    target_link_libraries(archive m)
    target_link_libraries(all archive)
    target_link_libraries(some dl rt)
    set_property(TARGET some PROPERTY LINK_INTERFACE_LIBRARIES rt)
    set_property(DIRECTORY PROPERTY COMPILE_DEFINITIONS_DEBUG IN_DEBUG)
    add_executable(app a.c)
    target_link_libraries(app all some /usr/lib/libimplicit.so)`;
  sameAsGenerated(project(code, '2.8.10'), { cmake: '/usr/bin/cmake', args: ['-DCMAKE_BUILD_TYPE=Debug'] });
});

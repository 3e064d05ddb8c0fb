// Definitions, include directories and flags, against what CMake generates.
import { existsSync } from 'node:fs';
import { test } from 'node:test';
import { sameAsGenerated } from '../support/code-model';

const project = (body, minimum = '3.28') =>
  `cmake_minimum_required(VERSION ${minimum})\nproject(Demo C CXX)\n${body}\n`;

const GRAPH = {
  'CMakeLists.txt': project(`
    set(CMAKE_CXX_FLAGS "-Wall -DIN_FLAGS='a b'")
    add_compile_options(-Wextra)
    add_definitions(-DOLD=1 -DGONE -fno-common -fno-builtin)
    remove_definitions(-DGONE -fno-builtin)
    add_library(early INTERFACE IMPORTED)
    set_property(TARGET early PROPERTY INTERFACE_COMPILE_DEFINITIONS EARLY)
    add_subdirectory(core)
    add_subdirectory(vendor SYSTEM)
    add_library(late INTERFACE IMPORTED)
    set_property(TARGET late PROPERTY INTERFACE_COMPILE_DEFINITIONS LATE)
    add_executable(app main.cpp helper.c sub/more.cpp)
    target_link_libraries(app PRIVATE demo::core vendor late $<$<CONFIG:Debug>:objects>)
    target_compile_options(app PRIVATE "SHELL:-include a.h" "SHELL:-include b.h" -Wextra $<$<COMPILE_LANGUAGE:C>:-Wundef>)
    target_compile_options(app BEFORE PRIVATE -Wshadow)
    target_compile_definitions(app PRIVATE [[TEXT="a b"]] "LIST=a\\\\;b" "F(x)=1" $<$<CONFIG:Debug>:ONE;TWO>)
    target_include_directories(app PRIVATE /usr/include own/ SYSTEM_NOT)
    target_include_directories(app SYSTEM BEFORE PRIVATE own_system)
    set_target_properties(app PROPERTIES COMPILE_FLAGS "-g1 -g1" COMPILE_WARNING_AS_ERROR ON KIND app)
    include_directories(SYSTEM afterwards)
    add_compile_definitions(AFTERWARDS)
    set_source_files_properties(sub/more.cpp PROPERTIES COMPILE_DEFINITIONS "MORE;AFTERWARDS" COMPILE_FLAGS -O1
      COMPILE_OPTIONS "-Wextra;-O2" INCLUDE_DIRECTORIES \${CMAKE_SOURCE_DIR}/more COMPILE_DEFINITIONS_DEBUG IN_DEBUG)`),
  'core/CMakeLists.txt': `
    set(CMAKE_INCLUDE_CURRENT_DIR ON)
    set(CMAKE_INCLUDE_CURRENT_DIR_IN_INTERFACE ON)
    add_library(base STATIC base.c ../shared.c)
    target_compile_definitions(base PUBLIC BASE PRIVATE IN_BASE INTERFACE KIND=$<TARGET_PROPERTY:KIND>)
    add_library(hidden STATIC hidden.c)
    target_compile_definitions(hidden INTERFACE HIDDEN)
    add_library(core-lib SHARED core.cpp)
    add_library(demo::core ALIAS core-lib)
    target_link_libraries(core-lib PUBLIC base PRIVATE hidden early late)
    target_sources(core-lib PUBLIC FILE_SET HEADERS BASE_DIRS include FILES include/core.h INTERFACE inline.cpp)
    add_library(objects OBJECT object.c)
    target_compile_options(objects PUBLIC -Wcast-qual)
    target_link_libraries(base PUBLIC $<COMPILE_ONLY:objects>)`,
  'vendor/CMakeLists.txt': `
    add_library(vendor STATIC vendor.c as_cxx.c not_compiled.c)
    target_include_directories(vendor PUBLIC $<BUILD_INTERFACE:\${CMAKE_CURRENT_SOURCE_DIR}> $<INSTALL_INTERFACE:x>)
    set_source_files_properties(as_cxx.c PROPERTIES LANGUAGE CXX)
    set_source_files_properties(not_compiled.c PROPERTIES HEADER_FILE_ONLY ON)
    add_custom_command(OUTPUT made_later.cc COMMAND true)
    target_sources(vendor PRIVATE made_later.cc)
    add_library(local INTERFACE IMPORTED)
    target_compile_definitions(local INTERFACE LOCAL)
    target_link_libraries(hidden PRIVATE local)`,
};

test('usage requirements follow the link graph', () => {
  sameAsGenerated(GRAPH, { args: ['-DCMAKE_BUILD_TYPE=Debug'] });
});

test('with Makefiles, each directory compiles in its own folder', () => {
  sameAsGenerated(GRAPH, { generator: 'Unix Makefiles' });
});

test('a multi-config generator has a folder for each configuration', () => {
  sameAsGenerated(GRAPH, { generator: 'Ninja Multi-Config' });
});

const STANDARDS = `
  foreach(standard none 11 17 20 26)
    foreach(extensions none ON OFF)
      foreach(also none required cxx_std_14 cxx_std_20 cxx_generic_lambdas)
        set(name t_\${standard}_\${extensions}_\${also})
        add_library(\${name} OBJECT a.cpp)
        if(NOT standard STREQUAL "none")
          set_property(TARGET \${name} PROPERTY CXX_STANDARD \${standard})
        endif()
        if(NOT extensions STREQUAL "none")
          set_property(TARGET \${name} PROPERTY CXX_EXTENSIONS \${extensions})
        endif()
        if(also STREQUAL "required" AND NOT standard EQUAL 26)
          set_property(TARGET \${name} PROPERTY CXX_STANDARD_REQUIRED ON)
        elseif(also MATCHES "^cxx")
          target_compile_features(\${name} PRIVATE \${also})
        endif()
      endforeach()
    endforeach()
  endforeach()`;

for (const minimum of ['3.10', '3.28']) {
  test(`language standards, for a project of CMake ${minimum}`, () => {
    sameAsGenerated({ 'CMakeLists.txt': project(STANDARDS, minimum) });
  });
}

const FEATURES = `
  set(CMAKE_CXX_VISIBILITY_PRESET hidden)
  set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
  set(CMAKE_COLOR_DIAGNOSTICS ON)
  set(CMAKE_C_STANDARD 99)
  set(CMAKE_C_STANDARD_INCLUDE_DIRECTORIES /standard)
  set(CMAKE_INCLUDE_DIRECTORIES_PROJECT_BEFORE ON)
  include_directories(/outside inside)
  add_library(needs_pic INTERFACE)
  set_property(TARGET needs_pic PROPERTY INTERFACE_POSITION_INDEPENDENT_CODE ON)
  add_library(imported INTERFACE IMPORTED)
  target_include_directories(imported INTERFACE \${CMAKE_BINARY_DIR})
  add_executable(program a.cpp a.c)
  target_link_libraries(program PRIVATE needs_pic imported)
  target_compile_options(program PRIVATE -Wall)
  set_target_properties(program PROPERTIES ENABLE_EXPORTS ON INTERPROCEDURAL_OPTIMIZATION ON COMPILE_WARNING_AS_ERROR ON)
  add_library(3d.plugin MODULE a.cpp)
  target_link_libraries(3d.plugin PRIVATE imported)
  set_property(TARGET 3d.plugin PROPERTY NO_SYSTEM_FROM_IMPORTED ON)
  add_library(named SHARED a.c)
  set_target_properties(named PROPERTIES DEFINE_SYMBOL MAKING POSITION_INDEPENDENT_CODE OFF)
  add_library(precompiled STATIC a.cpp a.c skipped.cpp)
  target_precompile_headers(precompiled PRIVATE $<$<COMPILE_LANGUAGE:CXX>:\${CMAKE_SOURCE_DIR}/all.hpp>)
  set_source_files_properties(skipped.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
  add_library(reusing STATIC a.cpp)
  target_precompile_headers(reusing REUSE_FROM precompiled)`;

test('position-independent code, visibility, export macros and precompiled headers', () => {
  sameAsGenerated({ 'CMakeLists.txt': project(FEATURES, '3.20'), 'all.hpp': '' });
});

test('the standard follows the policies of the directory, and sources may have computed names', () => {
  const code = `
    function(make name)
      add_library(\${name} a.cpp)
      set_property(TARGET \${name} PROPERTY CXX_STANDARD \${CMAKE_CXX_STANDARD_DEFAULT})
    endfunction()
    cmake_policy(VERSION 3.25)
    make(lib)
    add_custom_command(OUTPUT for_$<CONFIG>.cc COMMAND true)
    target_sources(lib PRIVATE for_$<CONFIG>.cc)`;
  sameAsGenerated({ 'CMakeLists.txt': project(code, '3.10') }, { args: ['-DCMAKE_BUILD_TYPE=Release'] });
});

test('unity builds', () => {
  const code = `
    set(CMAKE_UNITY_BUILD ON)
    add_library(batches a.c b.c c.c own.c skipped.c a.cpp)
    set_property(TARGET batches PROPERTY UNITY_BUILD_BATCH_SIZE 2)
    set_property(SOURCE own.c PROPERTY COMPILE_DEFINITIONS OWN)
    set_property(SOURCE skipped.c PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
    add_library(groups a.c b.c c.c)
    set_property(TARGET groups PROPERTY UNITY_BUILD_MODE GROUP)
    set_property(SOURCE a.c c.c PROPERTY UNITY_GROUP odd)`;
  sameAsGenerated({ 'CMakeLists.txt': project(code) });
});

test('flags with the CMake of the system', { skip: !existsSync('/usr/bin/cmake') }, () => {
  sameAsGenerated({ 'CMakeLists.txt': project(FEATURES, '3.20'), 'all.hpp': '' }, { cmake: '/usr/bin/cmake' });
});

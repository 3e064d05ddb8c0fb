import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hover } from '../../server/src/features/hover';
import { linkGraph } from '../../server/src/features/targets/graph';
import { compilationRows, targetRows } from '../../server/src/features/targets/rows';
import { analyse } from '../support/fixture';

const TOP = `cmake_minimum_required(VERSION 3.25)
project(Demo C CXX)
set(CMAKE_BUILD_TYPE Debug)
add_subdirectory(core)
find_package(Dep CONFIG REQUIRED PATHS \${CMAKE_SOURCE_DIR}/dep NO_DEFAULT_PATH)
set(NAME app)
add_executable(app main.cpp)
target_link_libraries(app PRIVATE demo::core Dep::dep)
`;
const FILES = {
  'main.cpp': '',
  'core/core.c': '',
  'core/CMakeLists.txt': `function(library name)
  add_library(\${name} STATIC \${name}.c)
  target_compile_definitions(\${name} PUBLIC USE_CORE PRIVATE INSIDE)
endfunction()
library(core)
add_library(demo::core ALIAS core)
target_link_libraries(core PUBLIC m)`,
  'dep/libdep.a': '',
  'dep/DepConfig.cmake': `add_library(Dep::dep STATIC IMPORTED)
set_target_properties(Dep::dep PROPERTIES IMPORTED_LOCATION \${CMAKE_CURRENT_LIST_DIR}/libdep.a INTERFACE_COMPILE_DEFINITIONS DEP)`,
};

const demo = (code = '') => analyse({ 'CMakeLists.txt': TOP + code, ...FILES });

/** The hover at the cursor, with its links relative to the project. */
function said(code) {
  const { context, position, tidy } = demo(code);
  return tidy(hover(context, position).contents.value);
}

function has(text, ...parts) {
  for (const part of parts) assert.ok(text.includes(part), `no "${part}" in:\n${text}`);
}

const outline = (rows, indent = '') =>
  rows
    .map(({ label, description, children = [] }) => {
      return `${indent}${label}${description ? ` | ${description}` : ''}\n${outline(children, `${indent}  `)}`;
    })
    .join('');

test('the hover of a target links each effective setting to the command that wrote it', () => {
  for (const name of ['a‸pp', '${NA‸ME}']) {
    has(
      said(`target_compile_options(${name} PRIVATE -Wall)`),
      '**`app`** is an executable, made at [CMakeLists.txt:7]',
      '[`USE_CORE`](core/CMakeLists.txt#L3) (from core)',
      '[`DEP`](dep/DepConfig.cmake#L2) (from Dep::dep)',
      '[`-Wall`](CMakeLists.txt#L9)',
      'libcore.a`]',
    );
  }
  assert.doesNotMatch(said('add_dependencies(a‸pp core)'), /INSIDE/);
  has(said('list(APPEND LIBRARIES co‸re)'), '**`core`** is a static library');
});

test('an alias shows its target, and an imported target its location and package', () => {
  has(
    said('add_dependencies(app demo::co‸re)'),
    'is an alias of the static library `core`, made at [core/CMakeLists.txt:5]',
    '`INSIDE`',
  );
  has(
    said('add_dependencies(app Dep::d‸ep)'),
    'From the package `Dep`',
    '- Location: [`dep/libdep.a`]',
    'Its users get:',
  );
});

test('what is undecided about a target is marked, with the reason', () => {
  const code =
    'execute_process(COMMAND x OUTPUT_VARIABLE U)\nif(U)\ntarget_compile_definitions(app PRIVATE MAYBE)\nendif()';
  assert.match(
    said(`${code}\nadd_dependencies(a‸pp core)`),
    /\[`MAYBE`\]\([^)]*\)\?[^]*is not known, because it is .*program/,
  );
});

test('each level of an expression has its own value, by configuration and language', () => {
  const options = (text) => said(`target_compile_options(app PRIVATE ${text})`).split('\n\n---')[0];
  assert.equal(
    options('$<$<CONFIG:Debug>:-O‸0>'),
    'Its value here is `-O0`, with `Debug`. By configuration:\n- `-O0` for `Debug`\n- empty for `Release`, `RelWithDebInfo`, `MinSizeRel`',
  );
  has(options('$<$<CON‸FIG:Release>:-O3>'), 'Its value here is `0`', '- `1` for `Release`');
  assert.equal(
    options('"$<$<COMPILE_LANGUAGE:CXX>:-fno-‸rtti>"'),
    'Its value depends on the language:\n- empty for `C`\n- `-fno-rtti` for `C++`',
  );
  assert.equal(options('$<UPPER_‸CASE:${NAME}>'), 'Its value is `APP`.');
  has(options('$<$<CON‸FG:Debug>:a>'), 'an **error** (Expression did not evaluate to a known generator expression)');
});

test('an expression is evaluated for the use that its command gives it', () => {
  has(said('target_link_libraries(app PRIVATE $<LINK_‸ONLY:z>)'), 'Its value is `z`.');
  has(said('set(LATER $<LINK_‸ONLY:z>)'), 'Its value is `z`.');
  has(said('add_custom_target(t COMMAND $<TARGET_FILE_NAME:co‸re>)'), 'Its value is `libcore.a`.', '**`core`** is a');
  has(said('add_custom_target(t COMMAND $<COMPILE_‸LANGUAGE>)'), 'an **error**');
  has(
    said('add_compile_definitions($<TARGET_‸PROPERTY:TYPE>)'),
    '`STATIC_LIBRARY` for `core`',
    '`EXECUTABLE` for `app`',
  );
  has(
    said('execute_process(COMMAND x OUTPUT_VARIABLE U)\nadd_compile_options($<UPPER_‸CASE:${U}>)'),
    'Its value is unknown, since',
  );
});

test('an expression for the users of a library is evaluated for them', () => {
  const passed = (keyword) => said(`target_compile_definitions(core ${keyword} $<TARGET_‸PROPERTY:TYPE>)`);
  has(passed('INTERFACE'), 'Its value is `EXECUTABLE`, for `app`.');
  has(passed('PRIVATE'), 'Its value is `STATIC_LIBRARY`, for `core`.');
  has(passed('PUBLIC'), '`STATIC_LIBRARY` for `core`', '`EXECUTABLE` for `app`');
  has(
    said('add_library(unused INTERFACE)\ntarget_compile_definitions(unused INTERFACE $<TARGET_‸PROPERTY:TYPE>)'),
    'depends on the target that links',
  );
});

test('a row of the Targets view opens to its chain of origins', () => {
  const { context, root } = demo('add_custom_target(docs)');
  const { rows, title } = targetRows(context, `${root}/CMakeLists.txt`);
  assert.equal(title, 'Demo (Debug)');
  assert.equal(
    outline(rows),
    'app | executable\ncore | static library\nCustom targets | 1\n  docs | custom target\nImported targets | 1\n  Dep::dep | imported static library\n',
  );
  has(
    outline(targetRows(context, `${root}/CMakeLists.txt`, rows[0].target).rows),
    `  USE_CORE | ← core, core/CMakeLists.txt:3
    INTERFACE_COMPILE_DEFINITIONS of core | core/CMakeLists.txt:3
      library(core) | core/CMakeLists.txt:5
    app links demo::core | CMakeLists.txt:8
`,
  );
});

test('a source file shows the command that compiles it, or why there is none', () => {
  const { context, root } = demo();
  const [row, other] = compilationRows(context, `${root}/core/core.c`).rows;
  assert.equal(`${row.label} ${row.description} ${other}`, 'core compiles it as C undefined');
  assert.match(row.children[0].copy, / -DINSIDE -DUSE_CORE .*-g .*-c \S*core\/core\.c$/);
  assert.match(
    compilationRows(context, `${root}/core/core.h`).note,
    /^No target is known to compile core.h.* A header/,
  );
});

test('the link graph has an edge for each link, through aliases', () => {
  const { context, root } = demo('add_custom_target(docs)');
  const { nodes, edges } = linkGraph(context, `${root}/main.cpp`);
  assert.deepEqual(nodes.map(({ name, kind }) => `${name} ${kind}`).sort(), [
    'Dep::dep imported',
    'app executable',
    'core library',
    'm plain',
  ]);
  assert.deepEqual(
    edges.map(({ from, to, visibility }) => `${nodes[from].name} ${visibility} ${nodes[to].name}`).sort(),
    ['app PRIVATE Dep::dep', 'app PRIVATE core', 'core PUBLIC m'],
  );
  assert.equal(nodes.find(({ name }) => name === 'core').location.range.start.line, 4);
});

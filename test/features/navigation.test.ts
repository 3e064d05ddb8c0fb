import assert from 'node:assert/strict';
import { test } from 'node:test';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { definition } from '../../server/src/features/navigation/definition';
import { documentLinks } from '../../server/src/features/navigation/links';
import { highlights, references } from '../../server/src/features/navigation/references';
import { prepareRename, rename } from '../../server/src/features/navigation/rename';
import { workspaceSymbols } from '../../server/src/features/navigation/workspace-symbols';
import { analyse, CURSOR, PROJECT } from '../support/fixture';

const filesOf = (input) => (typeof input === 'string' ? { 'script.cmake': input } : input);
const mapFiles = (input, change) =>
  Object.fromEntries(Object.entries(filesOf(input)).map(([name, text]) => [name, change(text, name)]));
const unmarked = (input) => mapFiles(input, (text) => text.replace(/[«»]/g, ''));

/** `«` and `»` enclose the ranges that `find` must give. */
function check(title, find, input) {
  test(title, () => {
    const fixture = analyse(unmarked(input));
    const locations = find(fixture.context, fixture.position);
    const actual = mapFiles(unmarked(input), (marked, name) => {
      const document = TextDocument.create('', 'cmake', 0, marked.replace(CURSOR, ''));
      const ranges = locations.filter(({ uri = fixture.uri }) => uri === fixture.uriOf(name)).map(({ range }) => range);
      return TextDocument.applyEdits(
        document,
        ranges.map((range) => ({ range, newText: `«${document.getText(range)}»` })),
      );
    });
    assert.deepEqual(
      actual,
      mapFiles(input, (text) => text.replace(CURSOR, '')),
    );
  });
}

check(
  'definition: the write that reaches the line',
  definition,
  'set(A 1)\nset(«A» 2)\nif(NO)\nset(A 3)\nendif()\nmessage(${‸A})\nset(A 4)',
);
check('definition: through a computed name', definition, 'set(P x)\nset(«${P}_dir» 1)\nmessage(${‸x_dir})');
check('definition: of a computed name', definition, 'set(P x)\nset(«x_dir» 1)\nmessage(${${P}_‸dir})');
check(
  'definition: a write to the parent scope',
  definition,
  'function(f out)\nset(«${out}» 1 PARENT_SCOPE)\nendfunction()\nf(A)\nmessage(${‸A})',
);
check('definition: a parameter', definition, 'set(p 0)\nfunction(f «p»)\nmessage(${‸p})\nendfunction()\nf(1)');
check('definition: a macro’s parameter', definition, 'set(p 0)\nmacro(m «p»)\nmessage(${‸p})\nendmacro()\nm(1)');
check('definition: on a line never reached', definition, 'set(«A» 1)\nif(NO)\nmessage(${‸A})\nendif()');
check(
  'definition: both undecided branches',
  definition,
  'string(RANDOM U)\nif(U)\nset(«A» 1)\nelse()\nset(«A» 2)\nendif()\nmessage(${‸A})',
);
check('definition: in half-typed text', definition, 'set(«A» 1)\nmessage(${‸A}\nset(B 2)');
check('definition: a function in another file', definition, {
  'CMakeLists.txt': `${PROJECT}include(m.cmake)\nF‸oo()`,
  'm.cmake': 'function(«foo»)\nendfunction()',
});
check('definition: a target made by a function', definition, {
  'CMakeLists.txt': `${PROJECT}function(lib n)\nadd_library(«\${n}» INTERFACE)\nendfunction()\nlib(a)\nlib(b)\ntarget_link_libraries(b INTERFACE ‸a)`,
});
check('definition: an included file', definition, { 'a.cmake': 'include(‸b.cmake)', 'b.cmake': '«»set(A 1)' });

check(
  'references: a function’s own variable',
  references,
  'set(A 1)\nfunction(f)\nset(«‸A» 2)\nif(«A»)\nmessage(${«A»})\nendif()\nendfunction()\nf()\nmessage(${A})',
);
check(
  'references: not those of a function’s own',
  references,
  'set(«‸A» 1)\nfunction(f A)\nmessage(${A})\nendfunction()\nfunction(g)\nlist(APPEND «A» x)\nendfunction()\nmessage(${«A»} A)',
);
check(
  'references: with computed ones',
  references,
  'set(«‸x_dir» 1)\nforeach(p x y)\nmessage("${«${p}_dir»}")\nendforeach()',
);
check(
  'highlights',
  highlights,
  'function(«f»)\nendfunction(«f»)\n«‸F»()\nif(COMMAND «f»)\ncmake_language(CALL «f»)\nendif()\nmessage(f)',
);

const renamed = (context, position) =>
  Object.entries(rename(context, position, 'renamed').changes).flatMap(([uri, edits]) =>
    edits.map(({ range }) => ({ uri, range })),
  );

check('rename: across files, reached or not, but not in other scripts or projects', renamed, {
  'CMakeLists.txt': `${PROJECT}option(«‸A» "A" OFF)\ninclude(m.cmake)\nif(«A»)\nadd_subdirectory(sub)\nendif()`,
  'm.cmake': 'message("${«A»} $CACHE{«A»} $ENV{A}")',
  'sub/CMakeLists.txt': 'include(n.cmake)\nif(DEFINED «A»)\nendif()',
  'sub/n.cmake': 'message(${«A»})',
  'tool.cmake': 'set(A 1)',
  'other/CMakeLists.txt': `${PROJECT}set(A 1)`,
});
check('rename: a directory’s own variable', renamed, {
  'CMakeLists.txt': `${PROJECT}add_subdirectory(a)\nadd_subdirectory(b)`,
  'a/CMakeLists.txt': 'set(«‸S» 1)\nmessage(${«S»})',
  'b/CMakeLists.txt': 'set(S 2)\nmessage(${S})',
});
check(
  'rename: a name that is passed to a function',
  renamed,
  'function(f out)\nset(${out} 1 PARENT_SCOPE)\nendfunction()\nf(«A»)\nf(B)\nmessage(${«‸A»})',
);
check(
  'rename: PARENT_SCOPE leads to the caller’s variable',
  renamed,
  'function(f)\nset(A 0)\nset(«A» ${A} PARENT_SCOPE)\nendfunction()\nf()\nmessage(${«‸A»})',
);
check(
  'rename: PROPAGATE joins two scopes',
  renamed,
  'block(PROPAGATE «A»)\nset(«A» 1)\nendblock()\nblock()\nset(A 2)\nendblock()\nmessage(${«‸A»})',
);
check(
  'rename: a caller’s variable that a function reads',
  renamed,
  'function(f)\nmessage(${«A»})\nendfunction()\nfunction(g)\nset(«‸A» 1)\nf()\nendfunction()\ng()',
);
check('rename: a macro’s parameter', renamed, 'set(p 1)\nmacro(m «‸p»)\nmessage(${«p»})\nendmacro()\nm(${p})');
check('rename: the result of a standard module', renamed, {
  'CMakeLists.txt': `${PROJECT}include(CMakeDependentOption)\ncmake_dependent_option(«A» "" ON TRUE OFF)\nif(«‸A»)\nendif()`,
});
check('rename: in templates', renamed, {
  'CMakeLists.txt': `${PROJECT}set(«‸V» 1)\nconfigure_file(a.in a)\nconfigure_file(b.in b @ONLY)\nstring(CONFIGURE "@«V»@" out)`,
  'a.in': '@«V»@ ${«V»} V',
  'b.in': '@«V»@ ${V}',
});
check('rename: a target', renamed, {
  'CMakeLists.txt': `${PROJECT}add_library(«‸core» INTERFACE)\nadd_library(my::core ALIAS «core»)\nfunction(f t)\nset_target_properties(\${t} PROPERTIES A 1)\nendfunction()\nf(«core»)\nif(TARGET «core»)\nmessage(core "$<TARGET_PROPERTY:«core»,A>")\nendif()`,
});

for (const [input, newName, reason] of [
  ['set(‸x_dir 1)\nset(p x)\nmessage(${${p}_dir})', 'y', 'message(${${p}_dir}) at script.cmake:3 computes its name'],
  ['set(‸x_dir 1)\nif(NO)\nset(${p}_dir 2)\nendif()', 'y', 'set(${p}_dir 2) at script.cmake:3 may compute its name'],
  ['cmake_parse_arguments(arg "" A "" A 1)\nmessage(${‸arg_A})', 'y', 'sets it without naming it'],
  ['function(‸f)\nendfunction()\nset(n f)\ncmake_language(CALL ${n})', 'y', 'computes its name'],
  ['set(‸CMAKE_CXX_STANDARD 17)', 'y', 'CMake gives that name a meaning'],
  ['message($ENV{‸HOME})', 'y', 'environment variable'],
  ['mes‸sage(a)', 'y', 'built into CMake'],
  ['message(‸a)', 'y', 'Only a variable, function, macro or target'],
  ['set(‸A 1)\nset(B 2)', 'B', 'that name is in use at script.cmake:2'],
  ['set(‸A 1)', 'a b', 'is not a name for a variable'],
  ['function(‸f)\nendfunction()', 'list', 'built into CMake'],
  [
    { 'CMakeLists.txt': `${PROJECT}set(‸V 1)\nconfigure_file(a.in a)`, 'a.in': '#cmakedefine V' },
    'W',
    'makes a C macro',
  ],
]) {
  test(`rename refuses: ${reason}`, () => {
    const { context, position } = analyse(input);
    assert.throws(
      () => rename(context, position, newName),
      ({ message }) => (assert.ok(message.includes(reason), message), true),
    );
  });
}

test('prepareRename offers the name alone', () => {
  const { context, position } = analyse('set(AB 1)\nmessage("${A‸B}")');
  assert.deepEqual(prepareRename(context, position), {
    placeholder: 'AB',
    range: { start: { line: 1, character: 11 }, end: { line: 1, character: 13 } },
  });
});

test('links lead to modules, subdirectories, packages and sources that exist', () => {
  const { context, tidy } = analyse({
    'CMakeLists.txt': `${PROJECT}list(APPEND CMAKE_MODULE_PATH \${PROJECT_SOURCE_DIR}/cmake)
include(Own)
include(CMakeDependentOption)
find_package(Thing)
set(S main.c missing.c \${PROJECT_SOURCE_DIR}/sub/a.c)
if(NO)
  add_subdirectory(\${CMAKE_CURRENT_SOURCE_DIR}/sub)
endif()`,
    ...Object.fromEntries(
      ['cmake/Own.cmake', 'cmake/FindThing.cmake', 'main.c', 'sub/a.c', 'sub/CMakeLists.txt'].map((name) => [name, '']),
    ),
  });
  const { document } = context;
  const text = ({ start, end }) => document.tree.text.slice(document.offsetAt(start), document.offsetAt(end));
  assert.deepEqual(
    documentLinks(context).map(({ range, target }) => `${text(range)} -> ${tidy(target).replace(/.*\/Modules\//, '')}`),
    [
      'Own -> cmake/Own.cmake',
      'CMakeDependentOption -> CMakeDependentOption.cmake',
      'Thing -> cmake/FindThing.cmake',
      'main.c -> main.c',
      '/sub/a.c -> sub/a.c',
      '/sub -> sub/CMakeLists.txt',
    ],
  );
});

test('workspace symbols cover closed files and computed targets, but not locals or build folders', () => {
  const { context, tidy } = analyse({
    'CMakeLists.txt': `${PROJECT}function(add_part n)\nset(part_local 1)\nadd_library(part_\${n} INTERFACE)\nendfunction()\nadd_part(one)`,
    'cmake/m.cmake': 'option(WITH_PART "" ON)',
    'build/CMakeCache.txt': '',
    'build/generated.cmake': 'set(part_generated 1)',
  });
  const found = workspaceSymbols(context, 'part').map(
    ({ name, location }) => `${name} ${tidy(location.uri)}:${location.range.start.line + 1}`,
  );
  assert.deepEqual(found.sort(), [
    'WITH_PART cmake/m.cmake:1',
    'add_part CMakeLists.txt:3',
    'part_${n} CMakeLists.txt:5',
    'part_one CMakeLists.txt:7',
  ]);
});

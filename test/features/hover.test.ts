// The hovers of everything but a variable's value.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { hover } from '../../server/src/features/hover';
import { analyse, PROJECT } from '../support/fixture';

const project = (text) => ({ 'CMakeLists.txt': PROJECT + text });

/** The hover must hold each text, and match each pattern. */
function check(input, ...expected) {
  test(
    (input['CMakeLists.txt'] ?? input).split('\n').find((line) => line.includes('‸')),
    () => {
      const { context, position, tidy } = analyse(input);
      const text = tidy(hover(context, position)?.contents.value ?? 'no hover').replace(/\]\([^)]*\)/g, ']');
      for (const each of expected) assert.ok(each instanceof RegExp ? each.test(text) : text.includes(each), text);
    },
  );
}

check('mes‸sage(a)', /^```cmake\nmessage\(/, '[CMake documentation]');
check('string(REGEX REP‸LACE a b c d)', /^```cmake\nstring\(REGEX REPLACE/);
check(
  'set_target_pro‸perties()',
  /^```cmake\nset_target_properties\((?![^]*```cmake\nset_target_properties\(<targets>)/,
);
check('STR‸ING(TOUPPER a', /^```cmake\nstring\(TOUPPER/);
check('execute_process(COMMAND a TIME‸OUT 1)', 'After the specified number of seconds');
check('message(STATUS TIME‸OUT)', /^no hover$/);
check(
  'message("${CMAKE_CXX_‸FLAGS}")',
  /^\*\*`CMAKE_CXX_FLAGS`\*\* is \*\*unset/,
  '**`CMAKE_<LANG>_FLAGS`** (variable)',
);
check('set(BUILD_SHARED‸_LIBS ON)', '**`BUILD_SHARED_LIBS`** (variable)');
check('if(NO)\nset_target_properties(a PROPERTIES CXX_STA‸NDARD 17)\nendif()', '**`CXX_STANDARD`** (property)');
check('cmake_policy(SET CMP00‸77 NEW)', '**`CMP0077`** (policy)');
check('include(CMakePrint‸Helpers)', '**`CMakePrintHelpers`** (module)');
check(
  'include(CMakePrintHelpers)\ncmake_print_var‸iables(A)',
  /^```cmake\ncmake_print_variables\(/,
  'From `CMakePrintHelpers`',
);
check('if(NO)\nfind_package(ZL‸IB)\nendif()', '**`ZLIB`** (package)');
check('message("$<$<CON‸FIG:Debug>:a>")', /^```cmake\n\$<CONFIG>/);
check(
  '# Adds a part.\n# It *stays* text.\nfunction(part name)\ncmake_parse_arguments(arg "STATIC" "FOLDER" "SOURCES" ${ARGN})\nendfunction()\npa‸rt(a)',
  '```cmake\npart(<name> [STATIC] [FOLDER <value>] [SOURCES <value>...])\n```\n\n```text\nAdds a part.\nIt *stays* text.\n```\n\nA function, defined at [script.cmake:3].',
);
check(
  project('add_library(base INTERFACE)\nadd_library(core STATIC a.c b.c)\ntarget_link_libraries(co‸re PRIVATE base m)'),
  '**`core`** is a static library, made at [CMakeLists.txt:4].',
  '- Sources: [`a.c`], [`b.c`]\n- Links: [`base`], [`m`]',
);
check(
  project('add_library(base INTERFACE)\nadd_library(my::‸base ALIAS base)'),
  'is an alias of the interface library `base`',
);
check('set(A 1)\ni‸f(A GREATER 0)\nendif()', /^This condition is \*\*true\*\*, where `A` is "1"\./);
check(
  'foreach(i 1 2 3)\nif(i EQ‸UAL 2)\nendif()\nendforeach()',
  'This condition is **true** 1 time and **false** 2 times.',
  'EQUAL',
);
check(
  'string(RANDOM U)\nwh‸ile(U)\nendwhile()',
  /^This condition is \*\*undecided\*\*, where `U` is unknown\.\n\nUndecided because/,
);
check('set(L a b)\nmessage(x${L}y‸z)', /^The argument expands to 2 arguments: `xa`, `byz`\.$/);
check('set(V 2)\nmessage("lib-${‸V}.so")', 'The argument expands to `lib-2.so`.');

check('if($<CON‸FIG:Debug>)\nendif()', /^`if\(\)` does not evaluate generator expressions/);
check('if($<CONFIG:De‸bug>)\nendif()', /^`if\(\)` does not evaluate generator expressions[^]*is \*\*false\*\*\.$/);
check('i‸f($<CONFIG:Debug>)\nendif()', /^This condition is \*\*false\*\*\./);

// Each file in cases/ is the body of a project, which real CMake and the product must configure alike.
import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { referenceCMake } from '../../../scripts/reference.mjs';
import { builtInCommands } from '../../../server/src/commands';
import { parseForm } from '../../../server/src/interpreter/signature';
import { sameProject, sameScript } from '../../support/differential';
import { needsOldCMake, OLD_CMAKE } from '../../support/old-cmake';

const read = (name) => fs.readFileSync(path.resolve('test/project/model', name), 'latin1');
const PRELUDE = read('prelude.cmake');
/** Keeps real CMake from generating, and CMake 3.25 from pointing to its log. */
const END = 'file(REMOVE ${CMAKE_BINARY_DIR}/CMakeFiles/CMakeOutput.log)\nmessage(SEND_ERROR "The end.")\n';

function configures(name, options = {}) {
  const { stderr } = sameProject(PRELUDE + read(`cases/${name}.cmake`) + END, options);
  assert.match(stderr, /The end\./);
}

for (const name of ['properties', 'sources', 'targets', 'usage', 'custom', 'install', 'policies', 'initializers']) {
  test(name, () => configures(name));
  // These stop a configure step, so each needs a run of its own, after the lines before it.
  const text = read(`cases/${name}.cmake`);
  for (const { 1: line, index } of text.matchAll(/^#fatal (.*)$/gm)) {
    test(line, () =>
      assert.doesNotMatch(sameProject(`${PRELUDE}${text.slice(0, index)}${line}\n${END}`).stderr, /The end/),
    );
  }
}

for (const name of ['properties', 'targets', 'usage', 'legacy']) {
  test(`${name} in CMake 3.25`, needsOldCMake, () => configures(name, { cmake: OLD_CMAKE }));
}

test('names that CMake needs for its own targets', () => {
  sameProject(`${PRELUDE}
    add_custom_target(codegen)
    add_custom_target(test)
    add_custom_target(package)
    enable_testing()
    file(TOUCH \${CMAKE_BINARY_DIR}/CPackConfig.cmake)`);
});

test('subdirs() runs a directory after the current one', () => {
  const files = {
    'a/CMakeLists.txt': 'subdirs(b)\nmessage("a ${LATE}")\nset(LATE again)',
    'a/b/CMakeLists.txt': 'message("b ${LATE}")',
  };
  const { stderr } = sameProject(`${PRELUDE}subdirs(a)\nset(LATE yes)\nmessage(top)`, { files });
  assert.equal(stderr, 'top\na yes\nb again\n');
});

test('the properties of installed files are written for CPack', () => {
  const { files } = sameProject(`${PRELUDE}
    set_property(INSTALL z "a b" PROPERTY quoted "x\\"y" "$z" "")
    set_property(INSTALL z APPEND PROPERTY quoted "1;2")`);
  assert.ok(files.some((file) => file.includes('# CPack properties')));
});

test('properties in a script', () => {
  sameScript(`
    foreach(value a "" "b;c" APPEND)
      set_property(GLOBAL APPEND PROPERTY list \${value})
      set_property(GLOBAL PROPERTY one "\${value}")
      get_property(list GLOBAL PROPERTY list)
      get_property(one GLOBAL PROPERTY one)
      message("\${list} \${one}")
    endforeach()
    foreach(name CMAKE_ROLE ENABLED_LANGUAGES COMPONENTS CMAKE_CXX_KNOWN_FEATURES CMAKE_C99_KNOWN_FEATURES)
      get_cmake_property(value \${name})
      message("\${value}")
    endforeach()
    add_library(a)`);
});

test("CMake's modules for tests, packages and other projects run unmodified", () => {
  const files = {
    'Config.cmake.in': '@PACKAGE_INIT@\nset(DIR @PACKAGE_DIR@)\n',
    'dependency/CMakeLists.txt': 'add_library(dependency INTERFACE)',
  };
  const { stderr } = sameProject(`${PRELUDE}${read('cases/modules.cmake')}${END}`, { files });
  assert.match(stderr, /TARGET;dependency: TYPE=\[INTERFACE_LIBRARY\]/);
});

test('every documented project command is there, with a signature that parses', () => {
  const manual = path.resolve(
    fs.realpathSync(referenceCMake),
    '../../share/cmake-4.3/Help/manual/cmake-commands.7.rst',
  );
  const names = [
    ...fs
      .readFileSync(manual, 'utf8')
      .split('Project Commands')[1]
      .matchAll(/\/command\/(?!ctest_)(\w+)/g),
  ];
  assert.ok(names.length > 60);
  for (const [, name] of names) assert.ok(builtInCommands[name]?.signature.map(parseForm).length, name);
});

// Compares the file commands with the reference. Each section of a file in cases/ is one run, and starts with a line
// such as `#--- project: name` or `#--- script: name`. `3.x` before the colon compares it with an installed 3.x too.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { sameProject, sameScript } from '../support/differential';
import { needsOldCMake, OLD_CMAKE } from '../support/old-cmake';

const SHOW = `function(show)
  foreach(name \${ARGN})
    if(DEFINED \${name})
      message("\${name}=[\${\${name}}]")
    else()
      message("\${name} is unset")
    endif()
    unset(\${name} PARENT_SCOPE)
  endforeach()
endfunction()
# Or else CMake 3.x ends a failed run by pointing at it.
file(REMOVE \${CMAKE_BINARY_DIR}/CMakeFiles/CMakeOutput.log)
`;
const files = { 'show.cmake': SHOW, 'a.txt': 'one\ntwo\n', 'dir/b.txt': 'b', 'dir/sub/c.h': 'c' };

const folder = path.join(__dirname, 'cases');
for (const file of readdirSync(folder)) {
  describe(file, { skip: process.platform === 'win32' }, () => {
    for (const section of readFileSync(path.join(folder, file), 'utf8')
      .split(/^#--- /m)
      .slice(1)) {
      const [, mode, old, name, body] = /^(project|script)( 3\.x)?: (.*)\n([^]*)$/.exec(section);
      const start = `cmake_minimum_required(VERSION 3.20)\n${mode === 'project' ? 'project(P NONE)' : ''}\n`;
      const text = `${start}include(show.cmake)\n${body}`;
      const compare = mode === 'project' ? sameProject : sameScript;
      test(name, () => void compare(text, { files }));
      if (old) test(`${name}, in 3.x`, needsOldCMake, () => void compare(text, { files, cmake: OLD_CMAKE }));
    }
  });
}

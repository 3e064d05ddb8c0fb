// What the file and process commands mean in analysis.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { valueAt } from '../../server/src/features/value-at';
import { analyse, CURSOR, PROJECT } from '../support/fixture';

const posixOnly = { skip: process.platform === 'win32' };
const UNKNOWN = 'execute_process(COMMAND git describe OUTPUT_VARIABLE unknown)\n';
const FILES = { 'a.txt': 'one', 'dir/b.txt': 'two', 'dir/sub/c.txt': 'three' };

function snapshot(folder) {
  return fs.readdirSync(folder).flatMap((name) => {
    const stats = fs.lstatSync(path.join(folder, name));
    const below = stats.isDirectory() ? snapshot(path.join(folder, name)) : [];
    return [`${name} ${stats.mode} ${stats.size} ${stats.mtimeMs}`, ...below];
  });
}

/** Each line `?name expected` asks for a variable there. A regular expression between slashes matches a reason. */
function check(text, prepare = (_root) => {}) {
  const expected = [];
  const listFile = text.replace(/^\s*\?(\w+) ?(.*)$/gm, (_, name, answer) => {
    expected.push(answer);
    return `set(shown "\${${CURSOR}${name}}")`;
  });
  const fixture = analyse({ 'CMakeLists.txt': `${PROJECT}set(bin \${CMAKE_BINARY_DIR})\n${listFile}\n`, ...FILES });
  prepare(fixture.root);
  const before = snapshot(fixture.root);
  const { context, positions, tidy } = fixture;
  positions.forEach((position, index) => {
    const values = valueAt(context, position).values.map(({ state, value, reason }) => value ?? `${state}: ${reason}`);
    const actual = tidy(values.sort().join(' | '));
    const [, pattern] = /^\/(.*)\/$/.exec(expected[index]) ?? [];
    if (pattern) assert.match(actual, new RegExp(`unknown: .*${pattern}`));
    else assert.equal(actual, expected[index]);
  });
  assert.deepEqual(
    fixture.diagnostics().filter(({ severity }) => severity === 1),
    [],
  );
  assert.deepEqual(snapshot(fixture.root), before);
  return fixture;
}

const LIST = (folder) => `file(GLOB_RECURSE all RELATIVE \${CMAKE_SOURCE_DIR} ${folder}/*)`;
const EXISTS = (file) => `if(EXISTS ${file})\nset(there yes)\nelse()\nset(there no)\nendif()`;

test('written files can be read, included and globbed', () => {
  check(`file(WRITE new/x.cmake "set(v 1)\\n")
    file(APPEND new/x.cmake "string(APPEND v 2)")
    include(new/x.cmake)
    ?v 12
    file(APPEND a.txt " more")
    file(READ a.txt v)
    ?v one more
    file(SIZE \${CMAKE_SOURCE_DIR}/a.txt v)
    ?v 8
    file(TOUCH dir/d.txt)
    ${LIST('dir')}
    ?all dir/b.txt;dir/d.txt;dir/sub/c.txt`);
});

test('a removed directory stays empty when it is made again', () => {
  check(`file(WRITE dir/sub/own "")
    file(REMOVE_RECURSE dir)
    ${EXISTS('${CMAKE_SOURCE_DIR}/dir/b.txt')}
    ?there no
    file(WRITE dir/sub/fresh "")
    ${LIST('dir')}
    ?all dir/sub/fresh`);
});

test('copies, renames, links and permissions', posixOnly, () => {
  check(`file(COPY dir/ DESTINATION \${CMAKE_SOURCE_DIR}/copy PATTERN b.* EXCLUDE)
    file(RENAME copy moved)
    file(CREATE_LINK ../dir \${CMAKE_SOURCE_DIR}/moved/link SYMBOLIC)
    file(WRITE moved/link/b.txt changed)
    ${LIST('m*')}
    ?all moved/link;moved/sub/c.txt
    file(READ dir/b.txt v)
    ?v changed
    file(READ moved/sub/c.txt v)
    ?v three
    file(REAL_PATH moved/link/b.txt v)
    ?v <root>/dir/b.txt
    file(COPY_FILE a.txt no/x RESULT v)
    ?v No such file or directory (output)
    file(CHMOD \${CMAKE_SOURCE_DIR}/a.txt PERMISSIONS OWNER_READ OWNER_EXECUTE)
    find_program(tool a.txt PATHS \${CMAKE_SOURCE_DIR} NO_DEFAULT_PATH)
    ?tool <root>/a.txt
    file(LOCK dir DIRECTORY RESULT_VARIABLE v)
    ?v 0`);
});

test('a path is looked up afresh once a directory on it changes', posixOnly, () => {
  check(`file(READ dir/sub/c.txt v)
    ?v three
    file(WRITE other/sub/c.txt replaced)
    file(READ dir/sub/c.txt v)
    file(REMOVE_RECURSE dir)
    file(CREATE_LINK other \${CMAKE_SOURCE_DIR}/dir SYMBOLIC)
    file(READ dir/sub/c.txt v)
    ?v replaced`);
});

test('undecided branches join their files', () => {
  check(`${UNKNOWN}if(unknown)
      file(WRITE a.txt changed)
      file(REMOVE dir/b.txt)
    else()
      file(READ a.txt v)
      ?v one
    endif()
    file(READ a.txt v)
    ?v changed | one
    ${LIST('dir')}
    ?all dir/b.txt;dir/sub/c.txt | dir/sub/c.txt`);
});

test('a file with unknown content is known to exist', () => {
  for (const write of [
    'file(WRITE ${bin}/out "a ${unknown}")',
    'file(WRITE ${bin}/out a)\nfile(APPEND ${bin}/out ${unknown})',
    'file(WRITE in "@unknown@")\nconfigure_file(in out)',
    'file(CONFIGURE OUTPUT out CONTENT "${unknown}")',
    'execute_process(COMMAND git describe OUTPUT_FILE ${bin}/out)',
  ]) {
    check(`${UNKNOWN}${write}
      file(COPY_FILE \${bin}/out \${bin}/copy)
      ${EXISTS('${bin}/copy')}
      ?there yes
      file(READ \${bin}/copy v)
      ?v /git/`);
  }
});

test('what only a run could tell is unknown, with the reason', posixOnly, () => {
  check(`execute_process(COMMAND touch \${CMAKE_SOURCE_DIR}/started RESULT_VARIABLE v)
    ?v /output of touch, and analysis starts no programs/
    cmake_policy(SET CMP0153 OLD)
    exec_program(touch ARGS \${CMAKE_SOURCE_DIR}/started RETURN_VALUE v)
    ?v /analysis starts no programs/
    file(DOWNLOAD http://user:secret@127.0.0.1:1/x \${CMAKE_SOURCE_DIR}/fetched STATUS v)
    ?v /downloading http://127.0.0.1:1/x, and analysis opens no connections/
    file(WRITE new "")
    file(TIMESTAMP new v)
    ?v /when <root>/new is written/
    file(READ_ELF a.txt CAPTURE_ERROR v)
    ?v /READ_ELF/
    cmake_host_system_information(RESULT v QUERY AVAILABLE_PHYSICAL_MEMORY)
    ?v /memory/`);
});

test("CMake's file tools and uname need no program", posixOnly, () => {
  check(`execute_process(COMMAND \${CMAKE_COMMAND} -E copy_directory dir copy WORKING_DIRECTORY \${CMAKE_SOURCE_DIR})
    execute_process(COMMAND \${CMAKE_COMMAND} -E echo a b OUTPUT_FILE \${CMAKE_SOURCE_DIR}/copy/echo)
    execute_process(COMMAND \${CMAKE_COMMAND} -E rm -r \${CMAKE_SOURCE_DIR}/copy/sub RESULT_VARIABLE v)
    ?v 0
    ${LIST('copy')}
    ?all copy/b.txt;copy/echo
    execute_process(COMMAND uname -m -s OUTPUT_VARIABLE v OUTPUT_STRIP_TRAILING_WHITESPACE)
    ?v ${execFileSync('uname', ['-m', '-s'], { encoding: 'utf8' }).trim()}`);
});

test('a file that a program may have made is no false error', () => {
  check(`execute_process(COMMAND generator)
    ${EXISTS('${bin}/made.cmake')}
    ?there no | yes
    configure_file(a.txt configured COPYONLY)
    file(READ \${bin}/configured v)
    ?v one
    include(\${bin}/made.cmake)`);
  check(`execute_process(COMMAND generator --out=\${CMAKE_SOURCE_DIR}/dir/made OUTPUT_VARIABLE log)
    file(READ dir/made v)
    ?v /generator/
    ${LIST('dir')}
    ?all /generator/`);
  check(`file(ARCHIVE_EXTRACT INPUT a.tar DESTINATION \${bin}/unpacked)
    file(READ \${bin}/unpacked/x v)
    ?v /ARCHIVE_EXTRACT/`);
});

test('other missing files stay missing after a program', () => {
  check(`execute_process(COMMAND git -C \${CMAKE_SOURCE_DIR} log OUTPUT_VARIABLE log)
    execute_process(COMMAND git diff --quiet WORKING_DIRECTORY \${CMAKE_SOURCE_DIR})
    ${EXISTS('${bin}/x')}
    ?there no
    ${EXISTS('${CMAKE_SOURCE_DIR}/x')}
    ?there no
    execute_process(COMMAND generator)
    find_package(NoSuchPackage QUIET)
    ?NoSuchPackage_FOUND 0`);
});

const IN_SOURCE = 'WORKING_DIRECTORY ${CMAKE_SOURCE_DIR}';

test('a program may change the files that it is given', () => {
  check(`file(WRITE \${bin}/made.cmake "set(v old)")
    file(COPY_FILE \${CMAKE_SOURCE_DIR}/a.txt \${bin}/copy.txt)
    execute_process(COMMAND sh -c "echo new > \${CMAKE_SOURCE_DIR}/a.txt; echo >> made.cmake" OUTPUT_VARIABLE log)
    file(READ a.txt v)
    ?v /output of sh/
    file(SIZE \${CMAKE_SOURCE_DIR}/a.txt v)
    ?v /output of sh/
    file(READ \${bin}/made.cmake v)
    ?v /output of sh/
    file(READ \${bin}/copy.txt v)
    ?v /output of sh/
    configure_file(a.txt later.txt COPYONLY)
    file(READ \${bin}/later.txt v)
    ?v /output of sh/
    file(READ dir/b.txt v)
    ?v two
    file(WRITE a.txt again)
    file(READ a.txt v)
    ?v again`);
});

test('a program may remove the files that it is given', () => {
  check(`execute_process(COMMAND rm a.txt ${IN_SOURCE})
    ${EXISTS('${CMAKE_SOURCE_DIR}/a.txt')}
    ?there no | yes
    ${EXISTS('${CMAKE_SOURCE_DIR}/dir/b.txt')}
    ?there yes`);
});

test('a program may write in the folder that it runs in, but leaves the list files and modules alone', () => {
  check(
    `set(CMAKE_MODULE_PATH \${CMAKE_SOURCE_DIR}/dir)
    execute_process(COMMAND ./generate.sh WORKING_DIRECTORY \${CMAKE_SOURCE_DIR}/dir OUTPUT_VARIABLE log)
    ${EXISTS('${CMAKE_SOURCE_DIR}/dir/made.c')}
    ?there no | yes
    ${LIST('dir')}
    ?all /generate.sh/
    file(READ dir/sub/c.txt v)
    ?v /generate.sh/
    file(READ a.txt v)
    ?v one
    enable_language(C)
    ?CMAKE_C_COMPILER_LOADED 1
    configure_file(dir/text.in text)
    file(STRINGS \${bin}/text v)
    ?v Demo
    include(Mine)
    include(FindPackageHandleStandardArgs)
    find_package(NoSuchPackage QUIET)
    ?NoSuchPackage_FOUND 0
    ?v mine
    include(\${CMAKE_SOURCE_DIR}/dir/made.cmake)`,
    (root) => {
      fs.writeFileSync(`${root}/dir/Mine.cmake`, 'set(v mine)');
      fs.writeFileSync(`${root}/dir/text.in`, '@PROJECT_NAME@\n');
    },
  );
});

test('what a program wrote in the build folder last time, it may write anew', () => {
  const prepare = (root) => {
    fs.mkdirSync(`${root}/build`);
    fs.writeFileSync(`${root}/build/version.cmake`, 'set(version 1)');
  };
  check('include(${bin}/version.cmake)\n?version 1', prepare);
  check('execute_process(COMMAND generator)\ninclude(${bin}/version.cmake)\n?version /generator/', prepare);
});

test('a program may write below CMakeFiles if it runs there', () => {
  check(`file(MAKE_DIRECTORY \${bin}/CMakeFiles/inner)
    execute_process(COMMAND \${CMAKE_COMMAND} . WORKING_DIRECTORY \${bin}/CMakeFiles/inner OUTPUT_VARIABLE log)
    ${EXISTS('${bin}/CMakeFiles/inner/result')}
    ?there no | yes
    ${EXISTS('${bin}/CMakeFiles/other')}
    ?there no`);
});

test('programs that only answer a question touch nothing', () => {
  const questions = [
    'git describe --tags',
    'tool --version',
    'llvm-config --libdir OUTPUT_VARIABLE v',
    'arm-none-eabi-readelf -d a.txt OUTPUT_VARIABLE v',
    'python3 -c "import sys; print(sys.prefix)" OUTPUT_VARIABLE v',
    'sh -c "cat a.txt 2>/dev/null | grep one" OUTPUT_VARIABLE v',
    'cat a.txt COMMAND sort OUTPUT_VARIABLE v',
  ];
  check(`${questions.map((question) => `execute_process(COMMAND ${question} ${IN_SOURCE})`).join('\n')}
    file(READ a.txt v)
    ?v one
    ${LIST('dir')}
    ?all dir/b.txt;dir/sub/c.txt`);
});

test('a compiler check may fill the folder of a project that it builds', () => {
  check(`try_compile(R PROJECT P SOURCE_DIR \${CMAKE_SOURCE_DIR}/dir BINARY_DIR \${bin}/inner)
    try_run(CODE BUILT SOURCES a.c ARGS \${bin}/facts.txt)
    file(READ \${bin}/inner/result v)
    ?v /compiler check/
    file(READ \${bin}/facts.txt v)
    ?v /compiler check/
    ${EXISTS('${bin}/other')}
    ?there no`);
});

test('updating submodules may fill those that are empty', () => {
  check(
    `execute_process(COMMAND git submodule update --init WORKING_DIRECTORY \${CMAKE_SOURCE_DIR})
    ${EXISTS('${CMAKE_SOURCE_DIR}/vendor/CMakeLists.txt')}
    ?there no | yes
    ${EXISTS('${CMAKE_SOURCE_DIR}/dir/CMakeLists.txt')}
    ?there no`,
    (root) =>
      fs.writeFileSync(`${root}/.gitmodules`, '[submodule "v"]\n\tpath = vendor\n[submodule "d"]\n\tpath = dir\n'),
  );
});

test('pipes, large files and link cycles end quickly', posixOnly, () => {
  check(
    `file(READ pipe v)
    ?v /device or a pipe/
    file(WRITE pipe ignored)
    file(STRINGS large v)
    ?v /larger than 32 MB/
    file(READ large v LIMIT 2 HEX)
    ?v 0000
    file(READ loop v)
    ?v /more than 40 symbolic links/`,
    (root) => {
      execFileSync('mkfifo', [`${root}/pipe`]);
      fs.writeFileSync(`${root}/large`, '');
      fs.truncateSync(`${root}/large`, 100 << 20);
      fs.symlinkSync('loop', `${root}/loop`);
    },
  );
});

test('a search or a copy of too many files stops at the limit', posixOnly, () => {
  // Each level links twice to the next, so there are a million paths.
  const prepare = (root) => {
    for (let level = 0; level <= 20; level++) fs.mkdirSync(`${root}/level${level}`);
    for (let level = 0; level < 20; level++) {
      for (const name of ['x', 'y']) fs.symlinkSync(`../level${level + 1}`, `${root}/level${level}/${name}`);
    }
  };
  check(
    `file(GLOB_RECURSE v FOLLOW_SYMLINKS level0/*)
    ?v /more than 100000 files/
    execute_process(COMMAND \${CMAKE_COMMAND} -E copy_directory \${CMAKE_SOURCE_DIR}/level0 \${bin}/all RESULT_VARIABLE v)
    ?v /more than 20000 files/`,
    prepare,
  );
});

test('the outputs of file(GENERATE) are noted', () => {
  const { context } = check(`file(GENERATE OUTPUT plain.c CONTENT "")
    file(GENERATE OUTPUT gen/$<CONFIG>/x.c CONTENT "")
    ${EXISTS('${bin}/plain.c')}
    ?there no`);
  const { final, configuration } = context.evaluation;
  const generated = (name) => final.mayHaveFile(`${configuration.buildDirectory}/${name}`);
  assert.deepEqual(['plain.c', 'gen/Debug/x.c', 'gen/Debug/y.c', 'other.c'].map(generated), [true, true, false, false]);
});

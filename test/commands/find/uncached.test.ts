// A result that goes to a normal variable is not tidied as one in the cache is.
import { test } from 'node:test';
import { sameProject } from '../../support/differential';
import { needsOldCMake, OLD_CMAKE } from '../../support/old-cmake';

const files = { 'inc/b.h': '', 'inc/sub/a.h': '', 'lib/libq.a': '', 'Q.framework/Headers/q.h': '' };
const SEARCHES = [
  'find_path(R b.h PATHS inc',
  'find_path(R sub/a.h PATHS ${P}/inc//',
  'find_path(R a.h PATHS ${P}/lib/../inc PATH_SUFFIXES sub',
  'find_path(R Q/q.h PATHS ${P}',
  'find_path(R q.h PATHS ${P}',
  'find_file(R sub/ PATHS ${P}/inc',
  'find_file(R sub//a.h PATHS ${P}/inc',
  'find_library(R q PATHS ${P}/inc/../lib/',
  'find_library(R .//libq.a PATHS ${P}/lib/',
  'find_library(R Q PATHS ${P}',
  'find_program(R .//sh PATHS /bin//',
];

function listFile() {
  const searches = SEARCHES.flatMap((search) =>
    ['NO_CACHE', ''].map(
      (option) => `unset(R CACHE)\nset(R R-NOTFOUND)\n${search} ${option})\nmessage("\${R} $CACHE{R}")\n`,
    ),
  );
  return `cmake_minimum_required(VERSION 3.21)
    project(A NONE)
    set(P \${CMAKE_SOURCE_DIR})
    set(CMAKE_FIND_FRAMEWORK LAST)
    foreach(consistent OLD NEW)
      foreach(keeps OLD NEW)
        cmake_policy(SET CMP0125 \${consistent})
        cmake_policy(SET CMP0126 \${keeps})
        ${searches.join('')}
      endforeach()
    endforeach()`;
}

const args = ['-Wno-deprecated'];
test('results in normal variables', () => void sameProject(listFile(), { files, args }));
test('results in normal variables, in CMake 3', needsOldCMake, () => {
  sameProject(listFile(), { files, args, cmake: OLD_CMAKE });
});

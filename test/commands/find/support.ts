// Each case is a project that the reference CMake and the product both configure.
import { test } from 'node:test';
import { sameProject } from '../../support/differential';
import { needsOldCMake, OLD_CMAKE } from '../../support/old-cmake';

/** `show(REGEX)` prints the variables whose names match, with their cache entries. */
const prelude = (minimum) => `cmake_minimum_required(VERSION ${minimum})
project(Test NONE)
set(S \${CMAKE_SOURCE_DIR})
function(show _pattern)
  get_cmake_property(_names VARIABLES)
  list(FILTER _names INCLUDE REGEX "^(\${_pattern})")
  list(REMOVE_DUPLICATES _names)
  foreach(_name IN LISTS _names)
    get_property(_type CACHE \${_name} PROPERTY TYPE)
    get_property(_help CACHE \${_name} PROPERTY HELPSTRING)
    message("\${_name}=\${\${_name}} [$CACHE{\${_name}}:\${_type} \${_help}]")
  endforeach()
  message("--")
endfunction()
function(show_target target)
  foreach(property IN LISTS ARGN)
    get_property(value TARGET \${target} PROPERTY \${property})
    message("\${target} \${property}=\${value}")
  endforeach()
endfunction()
`;

/** Empty files at the paths, which white space divides. */
export function empty(paths) {
  return Object.fromEntries(
    paths
      .trim()
      .split(/\s+/)
      .map((path) => [path, '']),
  );
}

/** With `also3`, it is compared with the system's CMake too, where there is one. */
export function check(title, code, { minimum = '3.25...4.3', also3 = false, ...input } = {}) {
  test(title, () => void sameProject(prelude(minimum) + code, input));
  if (!also3) return;
  test(`${title}, as the system's CMake`, needsOldCMake, () => {
    sameProject(prelude(minimum) + code, { ...input, cmake: OLD_CMAKE });
  });
}

/** Generated CMake code of any size, in the style of a large project. */

const DIRECTORIES_PER_GROUP = 50;
const LINES_PER_SECTION = 10;
const SECTIONS_PER_DIRECTORY = 10;

function section(name: string): string {
  return `# The sources and flags of ${name}.
set(${name}_sources src/${name}.c src/${name}_io.c "include/\${PROJECT_NAME}/${name}.h")
string(TOUPPER "${name}" upper)
if(WITH_EXTRAS AND NOT upper MATCHES "^TEST_")
  list(APPEND ${name}_sources src/${name}_extra.c)
endif()
foreach(flag IN ITEMS FAST SMALL)
  list(APPEND definitions "\${upper}_\${flag}=\${LEVEL}")
endforeach()
list(LENGTH ${name}_sources count)
`;
}

function sections(prefix: string, count: number): string {
  return Array.from({ length: count }, (_, index) => section(`${prefix}_${index}`)).join('');
}

export function longFile(lines: number): string {
  return sections('unit', lines / LINES_PER_SECTION);
}

/** A script without loops or functions, as a generator writes one. */
export function straightScript(lines: number): string {
  const section = (at: number): string => `set(name_${at} "unit ${at}")
list(APPEND sources src/unit${at}.c)
string(TOUPPER "\${name_${at}}" upper)
math(EXPR total "\${total} + ${at}")
if(total GREATER ${at * 50} AND NOT skip)
  set(last \${upper})
endif()
get_filename_component(stem src/unit${at}.c NAME_WE)
`;
  const body = Array.from({ length: lines / 8 }, (_, at) => section(at)).join('');
  return `cmake_minimum_required(VERSION 3.25)\nset(total 0)\n${body}message(STATUS "\${total} \${last} \${stem}")\n`;
}

const TOP = `cmake_minimum_required(VERSION 3.25)
project(Large NONE)
option(WITH_EXTRAS "Build the extras" ON)
set(LEVEL 2)
function(add_component name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "DEFINITIONS")
  add_library(\${name} INTERFACE)
  target_compile_definitions(\${name} INTERFACE \${arg_DEFINITIONS})
  set_property(GLOBAL APPEND PROPERTY components \${name})
endfunction()
`;

/** Text by relative path, with 100 lines for each directory. */
export function project(directories: number): Record<string, string> {
  const files: Record<string, string> = { 'CMakeLists.txt': TOP };
  for (let index = 0; index < directories; index++) {
    const [group, name] = [`group${Math.floor(index / DIRECTORIES_PER_GROUP)}`, `part${index}`];
    if (index % DIRECTORIES_PER_GROUP === 0) {
      files['CMakeLists.txt'] += `add_subdirectory(${group})\n`;
      files[`${group}/CMakeLists.txt`] = '';
    }
    files[`${group}/CMakeLists.txt`] += `add_subdirectory(${name})\n`;
    files[`${group}/${name}/CMakeLists.txt`] =
      `${sections(name, SECTIONS_PER_DIRECTORY)}add_component(${name} DEFINITIONS \${definitions})\n`;
  }
  return files;
}

import { check, empty } from './support';

const PATHS = 'set(CMAKE_MODULE_PATH ${S}/m)\nset(CMAKE_PREFIX_PATH ${S}/p)\n';

/** A package that is compatible with its own major version. */
const versioned = (folder, name, version, code = '') => ({
  [`${folder}/${name}Config.cmake`]: code,
  [`${folder}/${name}ConfigVersion.cmake`]: `set(PACKAGE_VERSION ${version})
if(PACKAGE_FIND_VERSION_MAJOR EQUAL ${parseInt(version)})
  set(PACKAGE_VERSION_COMPATIBLE 1)
endif()
if(PACKAGE_FIND_VERSION STREQUAL PACKAGE_VERSION)
  set(PACKAGE_VERSION_EXACT 1)
endif()`,
});

check(
  'misuse',
  `
find_package()
find_package(Z 1 2)
find_package(Z 1.x)
find_package(Z 1. QUIET)
find_package(Z "")
find_package(Z 3...2)
find_package(Z 3...<3)
find_package(Z 1...2 EXACT)
find_package(Z EXACT QUIET)
find_package(Z CONFIGS a/b.cmake)
find_package(Z CONFIGS a)
find_package(Z MODULE NAMES a NO_CMAKE_PATH NO_MODULE HINTS x NO_CMAKE_BUILDS_PATH)
find_package(Z COMPONENTS b a OPTIONAL_COMPONENTS a b c)
find_package(Z REGISTRY_VIEW)
find_package(Z REGISTRY_VIEW 16)
find_package(Z QUIET REGISTRY_VIEW HOST extra)
find_package(Z COMPONENTS a REGISTRY_VIEW HOST b QUIET)
find_package(Z UNWIND_INCLUDE)
set(CMAKE_DISABLE_FIND_PACKAGE_D 1)
find_package(D)
find_package(D REQUIRED)
set(CMAKE_REQUIRE_FIND_PACKAGE_D 1)
find_package(D)
find_package(D REQUIRED)
show("[ZD]_")`,
  { also3: true },
);

check(
  'what a find module and a version file are told',
  `${PATHS}
set(M_FIND_QUIETLY before)
find_package(M)
find_package(M 1.02...<3 QUIET REQUIRED a OPTIONAL_COMPONENTS b REGISTRY_VIEW 32)
find_package(M 1.2.3.4.5 EXACT COMPONENTS b a)
show("M_|CMAKE_FIND_PACKAGE_NAME")
set(PACKAGE_VERSION outer)
find_package(N)
find_package(N 1...2 COMPONENTS a OPTIONAL_COMPONENTS b)
find_package(N 1 EXACT)
show("N_|PACKAGE_")`,
  {
    also3: true,
    files: {
      'm/FindM.cmake': 'show("M_|CMAKE_FIND_PACKAGE_NAME|CMAKE_(PARENT|CURRENT)_LIST")',
      'm/FindN.cmake': 'find_package(N CONFIG)\nshow(N_FIND)',
      'p/N/n-config.cmake': 'show(N_)',
      'p/N/n-config-version.cmake': 'show(PACKAGE_)\nset(PACKAGE_VERSION 1.5x)\nset(PACKAGE_VERSION_EXACT 1)',
    },
  },
);

check(
  'packages that are not found',
  `${PATHS}
macro(try name)
  message("# \${ARGV}")
  find_package(\${ARGV})
  show("\${name}_(FOUND|DIR|CONFIG|VERSION|NOT)")
  unset(\${name}_DIR CACHE)
endmacro()
try(Z)
try(Z QUIET)
try(Z CONFIG)
try(Z MODULE)
try(Z 1.0)
try(U)
try(F)
try(F QUIET)
try(V 3)
try(V 1...2)
try(V 1 EXACT)
try(Y)
try(Bad)
try(S)
find_package(E)
set(CMAKE_FIND_PACKAGE_WARN_NO_MODULE 1)
find_package(V)
find_package(Z 1...2 REQUIRED CONFIGS a.cmake)`,
  {
    also3: true,
    files: {
      'p/U/UConfig.cmake': '',
      'p/U/UConfigVersion.cmake': 'set(PACKAGE_VERSION_UNSUITABLE 1)',
      'p/F/FConfig.cmake': 'set(F_FOUND OFF)\nset(F_NOT_FOUND_MESSAGE "two\nlines")',
      'p/V/VConfig.cmake': '',
      'p/E/EConfig.cmake': 'open(',
      'p/Y/YConfig.cmake': '',
      'p/Y/YConfigVersion.cmake': 'open(',
      'p/S/SConfig.cmake': 'list(GET)\nmessage(after)',
      'm/FindBad.cmake': 'open(',
    },
  },
);

check(
  'OPTIONAL and CMAKE_FIND_REQUIRED',
  `
find_package(Z REQUIRED OPTIONAL)
set(CMAKE_FIND_REQUIRED 1)
find_package(Z OPTIONAL a)
find_package(Z OPTIONAL MODULE)
set(CMAKE_DISABLE_FIND_PACKAGE_D 1)
find_package(D)
find_package(Z NAMES a B)`,
);

check(
  'versions, sorting and <Name>_DIR',
  `${PATHS}
macro(try)
  unset(A_DIR CACHE)
  find_package(A \${ARGV})
  show(A_)
endmacro()
try()
try(1)
try(1.2 EXACT)
try(3)
foreach(CMAKE_FIND_PACKAGE_SORT_ORDER NAME NATURAL)
  foreach(CMAKE_FIND_PACKAGE_SORT_DIRECTION ASC DEC other)
    try()
  endforeach()
endforeach()
set(A_DIR p/lib/cmake/A-1.2/)
try(1)
try(2)`,
  {
    files: {
      ...versioned('p/lib/cmake/A-1.2', 'A', '1.2'),
      ...versioned('p/lib/cmake/A-1.10', 'A', '1.10'),
      ...versioned('p/lib/cmake/A-2', 'A', '2.0.1.7'),
      ...versioned('p/lib/cmake/A-10', 'A', '10'),
    },
  },
);

const LAYOUTS = `. cmake ab-1 ab-1/CMake ab-1/CMake/AB2 lib/arch/cmake/Ab lib64/cmake/ab lib/cmake/ab lib/ab lib/ab/cmake
  share/cmake/ab share/ab share/ab/s ab-1/lib/cmake/ab ab-1/share/ab ab-1/lib/ab/cmake lib/CMake/ab lib32/ab other
  Ab.framework/Resources Ab.framework/Resources/CMake Ab.framework/Versions/A/Resources Ab.framework/Versions/A/Resources/CMake
  Ab.app/Contents/Resources Ab.app/Contents/Resources/CMake`;
check(
  'the directories below a prefix',
  `${PATHS}
set(CMAKE_LIBRARY_ARCHITECTURE arch)
set(CMAKE_SIZEOF_VOID_P 8)
set(CMAKE_FIND_PACKAGE_SORT_ORDER NAME)
set(CMAKE_FIND_PACKAGE_SORT_DIRECTION ASC)
set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB64_PATHS TRUE)
foreach(CMAKE_FIND_FRAMEWORK NEVER FIRST LAST ONLY)
  foreach(CMAKE_FIND_APPBUNDLE NEVER LAST)
    find_package(Ab 1 QUIET PATH_SUFFIXES s)
    string(REPLACE ";" "\\n" files "\${Ab_CONSIDERED_CONFIGS}")
    message("# \${CMAKE_FIND_FRAMEWORK} \${CMAKE_FIND_APPBUNDLE}\\n\${files}")
  endforeach()
endforeach()`,
  { files: empty(LAYOUTS.replace(/\S+/g, 'p/$&/AbConfig.cmake')), also3: true },
);

check(
  'the order of the prefixes, and their switches',
  `
set(P_ROOT \${S}/root)
set(ENV{P_ROOT} envroot)
set(CMAKE_PREFIX_PATH prefix)
set(CMAKE_APPBUNDLE_PATH bundle)
set(ENV{P_DIR} envdir)
set(ENV{CMAKE_PREFIX_PATH} envprefix)
set(ENV{PATH} path/sbin)
set(CMAKE_SYSTEM_PREFIX_PATH system)
file(WRITE .cmake/packages/P/entry "\${S}/registry/PConfig.cmake\\n")
macro(try)
  find_package(P 1 QUIET HINTS hint PATHS guess \${ARGV})
  string(REPLACE \${S} "" files "\${P_CONSIDERED_CONFIGS}")
  message("\${ARGV}: \${files}")
endmacro()
foreach(switch "" NO_DEFAULT_PATH NO_PACKAGE_ROOT_PATH NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH
    NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_PACKAGE_REGISTRY NO_CMAKE_SYSTEM_PATH)
  try(\${switch})
endforeach()
set(CMAKE_FIND_PACKAGE_NO_PACKAGE_REGISTRY 1)
set(CMAKE_IGNORE_PATH \${S}/root)
set(CMAKE_IGNORE_PREFIX_PATH \${S}/hint)
try()
set(CMAKE_FIND_USE_PACKAGE_REGISTRY 1)
set(CMAKE_FIND_ROOT_PATH \${S}/prefix)
try(PATHS /inner)
try(PATHS /inner ONLY_CMAKE_FIND_ROOT_PATH)`,
  {
    also3: true,
    files: empty(
      'root envroot prefix prefix/inner bundle envdir envprefix hint path registry system guess'.replace(
        /\S+/g,
        '$&/PConfig.cmake',
      ),
    ),
  },
);

check(
  '<PackageName>_ROOT under CMP0074 and CMP0144',
  `
set(Ab_ROOT one)
set(AB_ROOT two)
set(ENV{Ab_ROOT} three)
set(ENV{AB_ROOT} four)
foreach(version 3.11 3.11 3.26 3.26 3.27)
  cmake_policy(VERSION \${version})
  find_package(Ab 1 QUIET)
  show(Ab_CONSIDERED_CONFIGS)
endforeach()
cmake_policy(VERSION 3.11)
set(Cd_ROOT same)
set(CD_ROOT same)
set(EF_ROOT two)
find_package(Ef QUIET)
cmake_policy(SET CMP0144 NEW)
set(GH_ROOT two)
find_package(Gh QUIET)
cmake_policy(VERSION 3.26)
find_package(Cd QUIET)`,
  { files: empty('one two three four'.replace(/\S+/g, '$&/AbConfig.cmake')) },
);

check(
  'redirection, PREFER_CONFIG, links and policy scopes',
  `${PATHS}
file(WRITE \${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/r-config.cmake "message(redirected)")
find_package(R MODULE)
find_package(Other NAMES X R)
find_package(B)
set(CMAKE_FIND_PACKAGE_PREFER_CONFIG 1)
find_package(B)
find_package(B 9)
find_package(B MODULE)
find_package(Z)
file(CREATE_LINK p/B link SYMBOLIC)
set(CMAKE_FIND_PACKAGE_RESOLVE_SYMLINKS 1)
find_package(L CONFIGS BConfig.cmake PATHS link)
show("(R|Other|B|L|Z)_")
foreach(option "" NO_POLICY_SCOPE)
  find_package(P \${option})
  cmake_policy(GET CMP0125 state)
  message(\${state})
endforeach()`,
  {
    also3: true,
    args: ['-Wno-deprecated'],
    files: {
      'm/FindR.cmake': 'message(module)',
      'm/FindB.cmake': 'message(module)',
      'p/B/BConfig.cmake': 'message(config)',
      'p/PConfig.cmake': 'cmake_policy(SET CMP0125 OLD)',
    },
  },
);

check(
  'GLOBAL, and the properties for FeatureSummary',
  `${PATHS}
find_package(G 1...2 GLOBAL REQUIRED)
set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL 1)
find_package(H)
unset(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL)
find_package(Upper 2 EXACT QUIET)
find_package(Z 1 QUIET)
add_library(after INTERFACE IMPORTED)
foreach(target G H I after)
  show_target(\${target} IMPORTED_GLOBAL)
endforeach()
find_package(H 1 QUIET)
include(FeatureSummary)
feature_summary(WHAT ALL INCLUDE_QUIET_PACKAGES)`,
  {
    also3: true,
    files: {
      'm/FindG.cmake': 'add_library(G INTERFACE IMPORTED)\nfind_package(I)\nset(G_FOUND TRUE)',
      'm/FindUpper.cmake': 'set(UPPER_FOUND 1)',
      'p/HConfig.cmake': 'add_library(H INTERFACE IMPORTED)',
      'p/IConfig.cmake': 'add_executable(I IMPORTED)',
    },
  },
);

check(
  'a dependency provider',
  `${PATHS}
find_package(Provided 1 QUIET)
find_package(B COMPONENTS "a b")
find_package(Bypassed)
find_package(Failing)
get_property(found GLOBAL PROPERTY PACKAGES_FOUND)
message("\${found}")
set(CMAKE_FIND_DEBUG_MODE 1)
find_package(Provided)`,
  {
    also3: true,
    args: ['-DCMAKE_PROJECT_TOP_LEVEL_INCLUDES=provider.cmake'],
    files: {
      ...empty('p/BConfig.cmake p/BypassedConfig.cmake'),
      'provider.cmake': `macro(provide method name)
  message(WARNING "\${ARGV}")
  if("\${name}" STREQUAL Provided)
    set(Provided_FOUND 1)
  elseif("\${name}" STREQUAL Bypassed)
    find_package(Bypassed BYPASS_PROVIDER)
  elseif("\${name}" STREQUAL Failing)
    list(GET)
  endif()
endmacro()
cmake_language(SET_DEPENDENCY_PROVIDER provide SUPPORTED_METHODS FIND_PACKAGE)`,
    },
  },
);

check(
  'UNWIND_INCLUDE',
  `${PATHS}
find_package(Outer)
find_package(Again)
show("(Outer|Again)_FOUND")`,
  {
    files: {
      'p/OuterConfig.cmake': 'include(${S}/p/first.cmake)\nmessage(skipped)',
      'p/first.cmake': 'include(${S}/p/second.cmake)\nmessage(skipped)',
      'p/second.cmake': 'find_package(Z QUIET UNWIND_INCLUDE)\nmessage(reached)',
      'p/AgainConfig.cmake': 'find_package(Z QUIET UNWIND_INCLUDE)\nfind_package(Z QUIET)\ninclude(${S}/p/first.cmake)',
    },
  },
);

check('endless nesting', `${PATHS}\nset(CMAKE_MAXIMUM_RECURSION_DEPTH 150)\nfind_package(R)`, {
  files: { 'm/FindR.cmake': 'message(in)\nfind_package(R)' },
});

check(
  'the debug log',
  `${PATHS}
set(ENV{PATH} /first/bin:/second/)
set(CMAKE_SYSTEM_PREFIX_PATH /system)
find_package(A 1 PATH_SUFFIXES s HINTS /hint)
find_package(A NO_DEFAULT_PATH)
find_package(N)
find_package(Silent QUIET)
set(CMAKE_FIND_ROOT_PATH \${S}/p)
set(R_ROOT /r)
set(CMAKE_FRAMEWORK_PATH /frameworks)
find_package(R NO_CMAKE_SYSTEM_PATH NO_CMAKE_PACKAGE_REGISTRY)
unset(CMAKE_FRAMEWORK_PATH)
set(CMAKE_FIND_PACKAGE_PREFER_CONFIG 1)
find_package(R REQUIRED)`,
  {
    also3: true,
    args: ['--debug-find-pkg=A,N,R'],
    files: {
      ...versioned('p/lib/cmake/A', 'A', '1'),
      'm/FindN.cmake': 'find_file(N_FILE none NO_DEFAULT_PATH)\nfind_package(Inner)\nset(N_FOUND 0)',
      'm/FindInner.cmake': 'find_file(INNER_FILE none NO_DEFAULT_PATH)',
    },
  },
);

check(
  'the debug log lists no file as a version folder',
  'set(CMAKE_FIND_DEBUG_MODE 1)\nfind_package(A NO_DEFAULT_PATH PATHS ${S}/p)',
  { files: empty('p/A/1/cps/other p/A/cps/file p/A/cps/1/other') },
);

import { check, empty } from './support';

const executable = (paths) => `file(CHMOD ${paths} PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)`;

check(
  'misuse',
  `
macro(m)
endmacro()
find_program(R)
find_file()
find_program(R NAMES x VALIDATOR)
find_program(R NAMES x VALIDATOR missing)
find_program(R NAMES x VALIDATOR m)
find_program(R NAMES x VALIDATOR message)
find_library(R NAMES x REGISTRY_VIEW)
find_library(R NAMES x REGISTRY_VIEW 16)
find_path(R NAMES x NAMES_PER_DIR)
show(R)
find_path(R NAMES no such REQUIRED)
message(unreached)`,
  { also3: true },
);

check(
  'REQUIRED, OPTIONAL and CMAKE_FIND_REQUIRED',
  `
find_file(R1 NAMES none OPTIONAL REQUIRED)
set(CMAKE_FIND_REQUIRED 1)
find_file(R2 NAMES none OPTIONAL)
show(R)
find_library(R3 none NO_CACHE)
message(unreached)`,
);

check(
  'argument forms',
  `
set(ENV{MORE} /none:\${S}/b)
find_file(R1 f a b)
find_file(R2 f ENV MORE DOC "Some text")
find_file(R3 f g PATHS b)
find_file(R4 g a b NO_DEFAULT_PATH)
find_file(R5 g NO_DEFAULT_PATH b)
find_file(R6 g b NO_CACHE)
find_file(R7 NAMES none f HINTS ENV MORE PATHS a)
find_path(R8 NAMES s/h PATHS \${S}/a/../b/)
find_path(R9 h PATHS b PATH_SUFFIXES /x/ /s/)
find_path(R10 h PATHS \${S}/*/s)
find_path(R11 s PATHS b)
find_file(R12 ../a/f PATHS b)
find_file(R13 NAMES)
find_path(R14 h PATHS b PATH_SUFFIXES s/../s)
find_path(R15 "" b)
find_file(R16 \${S}/a/f PATHS /)
find_file(R17 f b)
find_path(R18 f PATHS "" "[HKEY_USERS\\\\x;y]/z" a)
find_file(R19 ./f PATHS a)
find_library(R20 ../a/libl.a PATHS b)
find_file(R21 NO_CACHE)
show(R)`,
  { files: empty('a/f a/libl.a b/f b/g b/s/h'), also3: true },
);

const SOURCES = 'root prefix own bundle envprefix envown hint env path system systemown guess';
check(
  'the order of the sources, and their switches',
  `
set(CMAKE_MODULE_PATH \${S})
set(P_ROOT root)
set(CMAKE_PREFIX_PATH prefix)
set(CMAKE_INCLUDE_PATH own)
set(CMAKE_FRAMEWORK_PATH bundle)
set(ENV{CMAKE_PREFIX_PATH} envprefix)
set(ENV{CMAKE_INCLUDE_PATH} envown)
set(ENV{INCLUDE} env)
set(ENV{PATH} path)
set(CMAKE_SYSTEM_PREFIX_PATH system)
set(CMAKE_SYSTEM_INCLUDE_PATH systemown)
function(list_all result path)
  message(\${path})
  set(\${result} FALSE PARENT_SCOPE)
endfunction()
find_package(P)`,
  {
    also3: true,
    files: {
      ...empty(SOURCES.replace(/\w+/g, '$&/f $&/include/f')),
      'FindP.cmake': `
foreach(switch "" NO_DEFAULT_PATH NO_PACKAGE_ROOT_PATH NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH
    NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_SYSTEM_PATH)
  message("# \${switch}")
  find_file(R f HINTS hint PATHS guess prefix VALIDATOR list_all \${switch})
endforeach()
foreach(source PACKAGE_ROOT CMAKE CMAKE_ENVIRONMENT SYSTEM_ENVIRONMENT CMAKE_SYSTEM)
  message("# \${source}")
  set(CMAKE_FIND_USE_\${source}_PATH OFF)
  find_path(R f VALIDATOR list_all)
endforeach()`,
    },
  },
);

check(
  'the install and staging prefixes',
  `
set(CMAKE_FIND_DEBUG_MODE 1)
find_program(R none NO_SYSTEM_ENVIRONMENT_PATH NO_CMAKE_INSTALL_PREFIX)
set(CMAKE_FIND_NO_INSTALL_PREFIX 1)
set(CMAKE_SYSTEM_PREFIX_PATH /system)
find_program(R none NO_SYSTEM_ENVIRONMENT_PATH)
set(CMAKE_FIND_USE_INSTALL_PREFIX 1)
find_program(R none NO_SYSTEM_ENVIRONMENT_PATH)`,
  { args: ['-DCMAKE_INSTALL_PREFIX=/install', '-DCMAKE_STAGING_PREFIX=/stage'] },
);

check(
  'roots and ignored paths',
  `
set(CMAKE_SYSTEM_PREFIX_PATH /system)
set(CMAKE_PREFIX_PATH /one /two /r1/inside /stage/x)
set(ENV{PATH} /path)
set(CMAKE_FIND_DEBUG_MODE 1)
set(CMAKE_IGNORE_PATH /one/bin /path/s)
set(CMAKE_SYSTEM_IGNORE_PREFIX_PATH /two/)
find_program(R none PATH_SUFFIXES s)
set(CMAKE_FIND_ROOT_PATH /r1 /r2/)
set(CMAKE_SYSROOT /sysroot)
set(CMAKE_STAGING_PREFIX /stage)
find_program(R none PATHS / ~/x)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
find_path(R none)
find_path(R none NO_CMAKE_FIND_ROOT_PATH)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY NEVER)
find_library(R none)
find_library(R none ONLY_CMAKE_FIND_ROOT_PATH)`,
  { also3: true },
);

check(
  'programs',
  `
${executable('a/y b/x b/y c/bin/z c/sbin/w')}
find_program(R1 NAMES x y PATHS a b)
find_program(R2 NAMES x y NAMES_PER_DIR PATHS a b)
find_program(R4 \${S}/b/../b/x NO_DEFAULT_PATH)
find_program(R5 bin PATHS c NO_DEFAULT_PATH)
set(CMAKE_PREFIX_PATH c)
find_program(R6 z)
find_program(R7 w NO_SYSTEM_ENVIRONMENT_PATH)
find_program(R8 ../x PATHS b/missing NO_DEFAULT_PATH)
cmake_policy(SET CMP0109 OLD)
find_program(R9 x PATHS a NO_DEFAULT_PATH)
cmake_policy(VERSION 3.18)
find_program(R10 x PATHS a NO_DEFAULT_PATH)
show(R)`,
  { files: empty('a/x a/y b/x b/y c/bin/z c/sbin/w'), also3: true },
);

check(
  'libraries',
  `
find_library(R1 x PATHS a)
find_library(R2 libx.a PATHS a)
find_library(R3 libv.so.1 PATHS a)
find_library(R4 NAMES y x PATHS a b)
find_library(R5 NAMES y x NAMES_PER_DIR PATHS a b)
find_library(R6 d PATHS a)
find_library(R7 \${S}/a/libx.a)
find_library(R8 plain PATHS a)
set(CMAKE_FIND_LIBRARY_SUFFIXES .a .so)
find_library(R9 x PATHS a)
set(CMAKE_FIND_LIBRARY_PREFIXES "" lib)
find_library(R10 x PATHS a)
set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_OPENBSD_VERSIONING TRUE)
find_library(R11 o PATHS a)
show(R)`,
  {
    files: empty('a/libx.so a/libx.a a/x.so a/libv.so.1 a/libd.so/f a/plain a/libo.so.2.9 a/libo.so.2.10 b/liby.a'),
    also3: true,
  },
);

check(
  'the debug log of find_library',
  `
set(CMAKE_FIND_DEBUG_MODE 1)
set(CMAKE_FIND_LIBRARY_PREFIXES "" lib lib)
find_library(R1 NAMES c++ libz.a NAMES_PER_DIR PATHS a NO_DEFAULT_PATH)
find_library(R2 NAMES libx.a PATHS b a NO_DEFAULT_PATH)
set(CMAKE_FIND_LIBRARY_SUFFIXES .a)
set(CMAKE_FIND_LIBRARY_PREFIXES "")
find_library(R3 x PATHS b NO_DEFAULT_PATH)`,
  { files: empty('a/libx.a') },
);

check(
  'a relative <PackageName>_ROOT',
  'set(CMAKE_MODULE_PATH ${S})\nset(P_ROOT root)\nfind_package(P)\nshow("R[0-9]|P_DIR")',
  {
    also3: true,
    files: {
      ...empty('root/include/f root/lib/libx.a root/PConfig.cmake'),
      'FindP.cmake': 'find_file(R1 f)\nfind_path(R2 f)\nfind_library(R3 x)\nfind_package(P CONFIG)',
    },
  },
);

check(
  'architecture directories',
  `
set(CMAKE_SYSTEM_PREFIX_PATH \${S}/p)
set(ENV{PATH} "")
set(CMAKE_FIND_DEBUG_MODE 1)
set(CMAKE_LIBRARY_ARCHITECTURE x-unknown-linux)
find_path(R none)
unset(CMAKE_LIBRARY_ARCHITECTURE)
set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB64_PATHS TRUE)
set_property(GLOBAL PROPERTY FIND_LIBRARY_USE_LIB32_PATHS TRUE)
foreach(CMAKE_SIZEOF_VOID_P 4 8)
  find_library(R none PATHS p/lib/q/lib)
  find_library(R\${CMAKE_SIZEOF_VOID_P} x)
endforeach()
set(CMAKE_FIND_LIBRARY_CUSTOM_LIB_SUFFIX qq)
find_library(Rq x)
show(R)`,
  { files: empty('p/lib/libx.a p/lib64/libx.a p/lib/32/libx.a p/libqq/libx.a p/lib/q/lib64/f p/lib64/q/lib/f') },
);

check(
  'frameworks',
  `
set(CMAKE_FRAMEWORK_PATH f)
foreach(CMAKE_FIND_FRAMEWORK FIRST LAST ONLY NEVER)
  set(R R_\${CMAKE_FIND_FRAMEWORK})
  find_library(\${R}_1 A)
  find_path(\${R}_2 A/a.h)
  find_file(\${R}_3 A/a.h)
  find_path(\${R}_4 a.h)
  find_file(\${R}_5 sub/s.h)
  find_path(\${R}_6 sub/s.h)
  find_library(\${R}_7 X)
endforeach()
show(R_)`,
  {
    files: empty('f/A.framework/Headers/a.h f/A.framework/Headers/sub/s.h f/libA.so f/A/a.h f/X.xcframework/f'),
    also3: true,
  },
);

check(
  'validators',
  `
function(second result item)
  message("\${result}=\${\${result}} \${item}")
  set(leaked 1 PARENT_SCOPE)
  if(item MATCHES /a)
    set(\${result} 0 PARENT_SCOPE)
  endif()
endfunction()
function(failing result item)
  list(GET)
endfunction()
find_file(R1 f PATHS a b VALIDATOR Second)
find_path(R2 f PATHS a b VALIDATOR second)
find_library(R3 x PATHS a b VALIDATOR second)
find_file(R4 f PATHS a b VALIDATOR failing)
show("R|leaked")`,
  { files: empty('a/f b/f a/libx.so b/libx.a'), also3: true },
);

for (const [cmp0125, cmp0126] of [
  ['OLD', 'OLD'],
  ['OLD', 'NEW'],
  ['NEW', 'OLD'],
  ['NEW', 'NEW'],
]) {
  const entries = ['=a/f', '=none', '=x-NOTFOUND', ':STRING=a/f', ':STRING=x-NOTFOUND', ':PATH=', '='];
  const cases = ['found', 'missing', 'uncached'].flatMap((search) =>
    ['', 'a/f', 'NOTFOUND'].flatMap((normal) => [undefined, ...entries].map((entry) => ({ search, normal, entry }))),
  );
  const call = ({ search, normal }, at) =>
    `set(R${at} ${normal})\nfind_file(R${at} ${search === 'missing' ? 'none' : 'f'} PATHS a ${search === 'uncached' ? 'NO_CACHE' : ''})`;
  check(
    `earlier values with CMP0125 ${cmp0125} and CMP0126 ${cmp0126}`,
    `cmake_policy(SET CMP0125 ${cmp0125})\ncmake_policy(SET CMP0126 ${cmp0126})\n${cases.map(call).join('\n')}\nshow(R)`,
    {
      files: empty('a/f'),
      args: ['-Wno-deprecated', ...cases.flatMap(({ entry }, at) => (entry ? [`-DR${at}${entry}`] : []))],
    },
  );
}

check(
  '--debug-find-var',
  `
find_file(R1 f PATHS a NO_DEFAULT_PATH DOC Text)
find_file(R2 f PATHS a NO_DEFAULT_PATH)
find_path(R3 NAMES g f PATHS a NO_DEFAULT_PATH)
find_path(R3 NAMES g f PATHS a)
find_library(R4 x PATHS a NO_DEFAULT_PATH REQUIRED)`,
  { files: empty('a/f'), args: ['--debug-find-var=R1,R3,R4'] },
);

check(
  'the keywords of a search that is not needed are not read',
  `
set(CMAKE_FIND_DEBUG_MODE 1)
set(KEPT /given)
find_file(KEPT a NO_DEFAULT_PATH DOC text)
find_path(KEPT a NAMES_PER_DIR VALIDATOR none REGISTRY_VIEW)
find_file(KEPT DOC text)
show(KEPT)`,
);

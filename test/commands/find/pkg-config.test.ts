import { check } from './support';

const pc = (name, version, rest = '') => ({
  [`pc/${name}.pc`]: `Name: ${name}\nDescription: Text\nVersion: ${version}\n${rest}`,
});

const TRY = `set(CMAKE_PKG_CONFIG_PC_PATH \${S}/pc)
function(try shown)
  message("# \${ARGN}")
  cmake_pkg_config(\${ARGN})
  show("(CMAKE_PKG_CONFIG|PKGCONFIG)_(\${shown})")
endfunction()
`;

const FULL = String.raw`# A comment
prefix=/usr
include=${'${prefix}'}/include # trailing
twice=1
twice=2
Name: A  a
Description: ${'${twice} ${undefined} ${pc_sysrootdir} ${pc_top_builddir}'} $$x \# \
   continued
Version: 1.2.3
Requires: b >= 1.0, c,d=2 e >3
Requires.private: p < 2
Conflicts: x != 1
Provides: y = 3
CFlags: -I${'${include}'}  -I/opt/i -I /apart -DA="a b" -I/usr/include/
Cflags: -DMORE
Cflags.private: -I/p -DP
Libs: -L/opt/l -la -pthread /x.a -L/usr/lib
Libs.private: -lm
`;

check(
  'EXTRACT',
  `${TRY}
try(. EXTRACT a)
set(flags "CFLAGS$|LIBS$|DESCRIPTION")
try(\${flags} EXTRACT a PC_SYSROOT_DIR /root TOP_BUILD_DIR /top)
try(\${flags} EXTRACT a SYSTEM_INCLUDE_DIRS /opt/i SYSTEM_LIBRARY_DIRS /opt/l)
try(\${flags} EXTRACT a ALLOW_SYSTEM_INCLUDES OFF)
try(\${flags} EXTRACT a ALLOW_SYSTEM_LIBS ON ENV_MODE FDO)
try(\${flags} EXTRACT a ENV_MODE IGNORE PC_LIBDIR pc)`,
  { files: { 'pc/a.pc': FULL } },
);

check('the environment', `${TRY}try(. EXTRACT u)`, {
  files: { ...pc('u', '1', 'Cflags: -I/a -I/i\nLibs: -L/l'), ...pc('u-uninstalled', '2') },
  env: {
    CPATH: '/a:/b',
    C_INCLUDE_PATH: '/c',
    LIBRARY_PATH: '/l',
    PKG_CONFIG_LIBDIR: '/none',
    PKG_CONFIG_SYSTEM_INCLUDE_PATH: '/root/i',
    PKG_CONFIG_SYSTEM_LIBRARY_PATH: '/x:/y',
    PKG_CONFIG_ALLOW_SYSTEM_LIBS: '',
    PKG_CONFIG_DISABLE_UNINSTALLED: '0',
    PKG_CONFIG_SYSROOT_DIR: '/root',
    PKG_CONFIG_TOP_BUILD_DIR: '/top',
  },
});

check(
  'versions, strictness and misuse',
  `${TRY}
foreach(requirement 1.10a =1.010.a >1.9 ">= 1.10" <1.10 <=1.10b !=1.10a >1.10a~rc <1.10.1 "1.1;EXACT" ">1.10a;EXACT" EXACT)
  try(VERSION EXTRACT v \${requirement})
endforeach()
foreach(name a partial malformed open)
  foreach(mode STRICT PERMISSIVE BEST_EFFORT other)
    try(VERSION EXTRACT \${name} STRICTNESS \${mode})
  endforeach()
endforeach()
try(VERSION EXTRACT u)
try(VERSION EXTRACT u DISABLE_UNINSTALLED ON)
try(VERSION EXTRACT pc/v.pc)
try(VERSION EXTRACT none)
try(VERSION EXTRACT none QUIET)
try(VERSION EXTRACT)
try(VERSION OTHER v)
try(VERSION EXTRACT REQUIRED QUIET)
try(VERSION EXTRACT v 2 REQUIRED)`,
  {
    files: {
      ...pc('v', '1.10a'),
      ...pc('u', '1'),
      ...pc('u-uninstalled', '2'),
      ...pc('malformed', '1', 'no separator here\n'),
      ...pc('open', '1', 'Libs: ${open\n'),
      'pc/a.pc': FULL,
      'pc/partial.pc': 'Name: x\n',
    },
  },
);

check(
  'POPULATE and IMPORT',
  `${TRY}
try(.*FOUND IMPORT b 2)
try(.*FOUND IMPORT b)
try(.*FOUND IMPORT b 2)
try(.*FOUND IMPORT b NAME other PREFIX q)
try(.*FOUND POPULATE c)
try(.*FOUND IMPORT lacking)
try(.*FOUND IMPORT demanding)
try(.*FOUND IMPORT lacking BIND_PC_REQUIRES none=PkgConfig::b)
foreach(target b other lacking)
  show_target(PkgConfig::\${target} TYPE IMPORTED_GLOBAL INTERFACE_LINK_LIBRARIES)
endforeach()
try(.*FOUND IMPORT demanding BIND_PC_REQUIRES c)`,
  {
    files: {
      ...pc('b', '1', 'Requires: c'),
      ...pc('c', '1'),
      ...pc('lacking', '1', 'Requires: none'),
      ...pc('demanding', '1', 'Requires: c > 1'),
    },
  },
);

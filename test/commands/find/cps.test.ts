import { check } from './support';

const PREFIX = 'set(CMAKE_PREFIX_PATH ${S}/p)\n';

const cps = (name, attributes = {}, file = name) => ({
  [`p/lib/cps/${file}.cps`]: JSON.stringify({
    cps_version: '0.13',
    name,
    cps_path: '@prefix@/lib/cps',
    components: {},
    ...attributes,
  }),
});

const TRY = `macro(try name)
  message("# \${ARGV}")
  find_package(\${ARGV})
  show(\${name}_)
  unset(\${name}_DIR CACHE)
endmacro()
`;

check(
  'which files are accepted',
  `${PREFIX}${TRY}
foreach(call "V;1.1" "V;2" "V;0.5" "V;1.1;EXACT" "V;1...1.1" "V;1...2" "V;COMPONENTS;r;q" "bare;1" bare "fixed;1" "fixed;1.5"
    "custom;1" "custom;1.0" junk newer wrong noprefix elsewhere "V;CONFIGS;VConfig.cmake" "W;NAMES;V")
  try(\${call})
endforeach()`,
  {
    files: {
      ...cps('V', { version: '1.2.3.4.5-x', compat_version: '1.0' }, 'v'),
      ...cps('bare'),
      ...cps('fixed', { version: '1.5.0' }),
      ...cps('custom', { version: '1.0', version_schema: 'custom' }),
      ...cps('newer', { cps_version: '1.0' }),
      ...cps('other', {}, 'wrong'),
      ...cps('noprefix', { cps_path: undefined }),
      ...cps('elsewhere', { cps_path: '@prefix@/share' }),
      'p/lib/cps/junk.cps': '{',
    },
  },
);

check('the directories below a prefix', `${PREFIX}find_package(Ab)`, {
  files: Object.fromEntries(
    [
      'ab/cps',
      'ab/1/CPS',
      'cps/AB',
      'cps/AB/1',
      'cps/AB/2',
      'cps',
      '.',
      'lib/cps/ab',
      'lib/cps/ab/1',
      'lib/cps',
      'share/cps',
      'ab-1/cps',
    ].map((folder) => [`p/${folder}/Ab.cps`, '']),
  ),
});

check(
  'targets',
  `${PREFIX}
add_library(Threads::Threads INTERFACE IMPORTED)
find_package(T)
find_package(T)
foreach(target T T::a T::i T::s T::y)
  show_target(\${target} TYPE SYMBOLIC SPDX_LICENSE IMPORTED_CONFIGURATIONS IMPORTED_LOCATION IMPORTED_LOCATION_DEBUG
    IMPORTED_LOCATION_RELEASE IMPORTED_IMPLIB IMPORTED_SONAME IMPORTED_LINK_DEPENDENT_LIBRARIES INTERFACE_COMPILE_DEFINITIONS
    INTERFACE_COMPILE_FEATURES INTERFACE_INCLUDE_DIRECTORIES INTERFACE_LINK_LANGUAGES INTERFACE_LINK_LIBRARIES)
endforeach()`,
  {
    files: {
      ...cps('T', {
        license: 'MIT',
        configurations: ['release', 'debug'],
        default_components: ['a'],
        components: {
          a: {
            type: 'archive',
            license: 'Zlib',
            location: '@prefix@/lib/é.a',
            includes: ['@prefix@/include', '../relative'],
            definitions: { '*': { A: null, B: 1 }, cpp: { A: '1', C: 'x' }, cuda: { A: '' } },
            compile_features: ['c99', 'c++17', 'threads', 'gnu'],
            link_languages: ['c', 'cpp'],
            link_libraries: ['m'],
            requires: [':i'],
            link_requires: [':s'],
            compile_requires: [':y'],
            dyld_requires: [':s'],
            configurations: { debug: { location: '/d.a', includes: ['/d'], definitions: { '*': { D: '1' } } } },
          },
          i: { type: 'interface', includes: { c: ['/c'], '*': ['/all'], fortran: ['/f'] }, link_features: ['thread'] },
          s: { type: 'dylib', location: 's.so', link_location: '@prefix@/s.lib', link_name: 's' },
          y: { type: 'symbolic' },
          j: { type: 'jar' },
        },
      }),
      'p/lib/cps/T@release.cps': JSON.stringify({
        name: 'T',
        configuration: 'Release',
        components: { a: { location: '/r.a' } },
      }),
    },
  },
);

const component = (name) => ({ components: { [name]: { type: 'interface' } } });

check(
  'requirements and appendices',
  `${PREFIX}
macro(try)
  message("# \${ARGV}")
  find_package(\${ARGV})
  get_directory_property(targets IMPORTED_TARGETS)
  get_property(found GLOBAL PROPERTY PACKAGES_FOUND)
  message("\${targets} \${found}")
  show("[A-Za-z]+_FOUND")
endmacro()
try(A COMPONENTS a)
try(A COMPONENTS extra)
try(A)
try(A COMPONENTS needy)
try(Partial)
try(Cycle)
try(Lacking QUIET)
try(Lacking REQUIRED)`,
  {
    files: {
      ...cps('A', {
        ...component('a'),
        requires: { B: { version: '1.0', components: ['b'] }, Old: { components: ['o'] } },
      }),
      ...cps('A', component('extra'), 'A-extra'),
      ...cps('A', { ...component('needy'), requires: { Z: null } }, 'A-needy'),
      ...cps('B', { ...component('b'), version: '1.0' }),
      ...cps('Partial', { requires: { Old: { components: ['q', 'r'] } } }),
      ...cps('Cycle', { requires: { Cycle: null } }),
      ...cps('Lacking', { requires: { Z: null } }),
      'p/OldConfig.cmake': 'show(Old_FIND)\nif(NOT TARGET Old::o)\n  add_library(Old::o INTERFACE IMPORTED)\nendif()',
    },
  },
);

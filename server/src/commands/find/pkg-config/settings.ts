/** Where `cmake_pkg_config()` gets what its options leave out: variables, the environment, and pkg-config itself. */
import type { CacheType } from '../../../interpreter/cache';
import type { Interpreter } from '../../../interpreter/interpreter';
import { joinPath } from '../../../interpreter/paths';
import { setCacheEntry } from '../../language/variables';
import { isFile, pathsInEnvironment, splitEntries } from '../locations';
import { runProgram } from '../../files/run-program';

interface Setting {
  readonly type: CacheType;
  readonly help: string;
  readonly environment: readonly string[];
  /** The variable of the package `pkg-config` that holds it. */
  readonly query?: string;
  readonly onUnix?: string;
  readonly pkgconfOnly?: boolean;
}

const FILTERED = 'filtered by flag mangling';

/** Each is kept in the cache entry CMAKE_PKG_CONFIG_<name>. */
const SETTINGS = {
  PC_LIB_DIRS: {
    type: 'STRING',
    help: 'Default search locations for package files',
    environment: ['PKG_CONFIG_LIBDIR'],
    query: 'pc_path',
    onUnix: '/usr/lib/pkgconfig;/usr/share/pkgconfig',
  },
  PC_PATH: { type: 'STRING', help: 'Additional search locations for package files', environment: ['PKG_CONFIG_PATH'] },
  DISABLE_UNINSTALLED: {
    type: 'BOOL',
    help: 'Disable search for `-uninstalled` (build tree) packages',
    environment: ['PKG_CONFIG_DISABLE_UNINSTALLED'],
  },
  SYSROOT_DIR: {
    type: 'FILEPATH',
    help: 'System root used for re-rooting package includes and library directories',
    environment: ['PKG_CONFIG_SYSROOT_DIR'],
  },
  TOP_BUILD_DIR: {
    type: 'FILEPATH',
    help: 'Package file top_build_dir variable default value',
    environment: ['PKG_CONFIG_TOP_BUILD_DIR'],
  },
  SYS_INCLUDE_DIRS: {
    type: 'STRING',
    help: `System include directories ${FILTERED}`,
    environment: ['PKG_CONFIG_SYSTEM_INCLUDE_PATH'],
    query: 'pc_system_includedirs',
    onUnix: '/usr/include',
  },
  SYS_LIB_DIRS: {
    type: 'STRING',
    help: `System library directories ${FILTERED}`,
    environment: ['PKG_CONFIG_SYSTEM_LIBRARY_PATH'],
    query: 'pc_system_libdirs',
    onUnix: '/lib;/usr/lib',
  },
  PKGCONF_INCLUDES: {
    type: 'STRING',
    help: `Additional system include directories ${FILTERED} in PKGCONF mode`,
    environment: ['CPATH', 'C_INCLUDE_PATH', 'CPLUS_INCLUDE_PATH', 'OBJC_INCLUDE_PATH'],
    onUnix: '',
    pkgconfOnly: true,
  },
  PKGCONF_LIB_DIRS: {
    type: 'STRING',
    help: `Additional system library directories ${FILTERED} in PKGCONF mode`,
    environment: ['LIBRARY_PATH'],
    pkgconfOnly: true,
  },
  ALLOW_SYS_INCLUDES: {
    type: 'BOOL',
    // The misspelling is CMake's.
    help: 'Allow system include paths during flag manglging',
    environment: ['PKG_CONFIG_ALLOW_SYSTEM_CFLAGS'],
  },
  ALLOW_SYS_LIBS: {
    type: 'BOOL',
    help: 'Allow system library directories during flag mangling',
    environment: ['PKG_CONFIG_ALLOW_SYSTEM_LIBS'],
  },
} satisfies Record<string, Setting>;

export type Settings = Partial<Record<keyof typeof SETTINGS, string>>;

function remembered(
  cmake: Interpreter,
  name: string,
  { type, help }: Pick<Setting, 'type' | 'help'>,
  compute: () => string | undefined,
): string | undefined {
  const variable = `CMAKE_PKG_CONFIG_${name}`;
  const known = cmake.get(variable);
  if (known !== undefined) return known;
  const value = compute();
  if (value !== undefined) setCacheEntry(cmake, variable, value, type, help, false);
  return value;
}

function findProgram(cmake: Interpreter): string | undefined {
  const extension = cmake.host.platform === 'win32' ? '.exe' : '';
  return remembered(cmake, 'BIN', { type: 'FILEPATH', help: 'Location of pkg-config or pkgconf binary' }, () =>
    ['pkgconf', 'pkg-config']
      .flatMap((name) => pathsInEnvironment(cmake, 'PATH').map((directory) => joinPath(directory, name + extension)))
      .find((path) => isFile(cmake, path)),
  );
}

function askProgram(cmake: Interpreter, variable: string): string | undefined {
  const program = findProgram(cmake);
  if (program === undefined) return undefined;
  let output = '';
  const { exits } = runProgram(cmake, {
    commands: [[program, `--variable=${variable}`, 'pkg-config']],
    workingDirectory: cmake.host.workingDirectory,
    environment: () => cmake.environment.all(),
    onOutput: (stream, text) => (output += stream === 'stdout' ? text : ''),
  });
  return exits[0] === 0 && output.trim() !== '' ? splitEntries(cmake, output.trim()).join(';') : undefined;
}

function compute(cmake: Interpreter, { type, environment, query, onUnix }: Setting): string | undefined {
  const values = environment.flatMap((variable) => cmake.environment.get(variable) ?? []);
  if (values.length > 0 && type === 'STRING') return values.flatMap((value) => splitEntries(cmake, value)).join(';');
  if (values.length > 0) return type === 'BOOL' ? 'ON' : values[0];
  return (query && askProgram(cmake, query)) ?? (cmake.host.platform === 'win32' ? undefined : onUnix);
}

/** `mode` is the value of ENV_MODE. */
export function readSettings(cmake: Interpreter, mode: string): Settings {
  if (mode === 'IGNORE') return { ALLOW_SYS_INCLUDES: 'ON', ALLOW_SYS_LIBS: 'ON' };
  return Object.fromEntries(
    Object.entries<Setting>(SETTINGS)
      .filter(([, { pkgconfOnly }]) => !pkgconfOnly || mode === 'PKGCONF')
      .map(([name, setting]) => [name, remembered(cmake, name, setting, () => compute(cmake, setting))]),
  );
}

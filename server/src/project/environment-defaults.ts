/** The cache entries that CMake itself fills from environment variables of the same name. Its modules fill others. */
import type { CacheType } from '../interpreter/cache';
import type { Interpreter } from '../interpreter/interpreter';

interface EnvironmentDefault {
  readonly name: string;
  readonly since: string;
  readonly type: CacheType;
  readonly help: string;
  /** An empty environment variable makes an entry too. */
  readonly mayBeEmpty?: boolean;
  /** It counts only in a build folder that has no cache yet. */
  readonly isForFirstRun?: boolean;
}

const DEFAULTS: readonly EnvironmentDefault[] = [
  {
    name: 'CMAKE_TOOLCHAIN_FILE',
    since: '3.21',
    type: 'FILEPATH',
    help: 'The CMake toolchain file',
    isForFirstRun: true,
  },
  {
    name: 'CMAKE_CROSSCOMPILING_EMULATOR',
    since: '3.28',
    type: 'STRING',
    help: 'Emulator to run executables and tests when cross compiling.',
  },
  { name: 'CMAKE_TEST_LAUNCHER', since: '3.29', type: 'STRING', help: 'Test launcher to run tests executable.' },
  {
    name: 'CMAKE_INTERMEDIATE_DIR_STRATEGY',
    since: '4.2',
    type: 'INTERNAL',
    help: 'Select the intermediate directory strategy',
    mayBeEmpty: true,
  },
  {
    name: 'CMAKE_AUTOGEN_INTERMEDIATE_DIR_STRATEGY',
    since: '4.2',
    type: 'INTERNAL',
    help: 'Select the intermediate directory strategy for Autogen',
    mayBeEmpty: true,
  },
  {
    name: 'CMAKE_DISABLE_PRECOMPILE_HEADERS',
    since: '4.4',
    type: 'BOOL',
    help: 'Default value for the DISABLE_PRECOMPILE_HEADERS property of targets.',
  },
];

/** Call it once the cache and the definitions are loaded, because those take precedence. */
export function applyEnvironmentDefaults(cmake: Interpreter): void {
  const { cache, environment } = cmake;
  for (const { name, since, type, help, mayBeEmpty, isForFirstRun } of DEFAULTS) {
    if (!cmake.isAtLeast(since) || cache.mayHave(name) || (isForFirstRun && cache.has('CMAKE_CACHEFILE_DIR'))) continue;
    const value = environment.raw(name);
    if (value || (value === '' && mayBeEmpty)) cache.put(name, value, type, help);
  }
}

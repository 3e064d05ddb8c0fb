/** The generator, as far as configuring can observe it. */
import { PlainError } from '../interpreter/errors';
import type { Interpreter } from '../interpreter/interpreter';
import { directoryOf, joinPath } from '../interpreter/paths';
import { Recorded } from '../interpreter/recorded';
import { applyEnvironmentDefaults } from './environment-defaults';
import { reportBareError } from './modules';
import { otherPlatformOf } from './other-platform';

export interface Generator {
  readonly name: string;
  /** The module that finds CMAKE_MAKE_PROGRAM, unless CMake does that itself. */
  readonly findMake?: string;
  /** What it defines from what CMake finds out about an IDE, with `*` for any text. */
  readonly detects?: readonly string[];
  /** Those that it has by default. Only a multi-config generator has any. */
  readonly configurations?: string;
  /** CMAKE_CFG_INTDIR, where it is not `.`. */
  readonly configurationFolder?: string;
  /** It takes CMAKE_GENERATOR_INSTANCE, `-A` or `-T`. */
  readonly takes?: ReadonlyArray<'instance' | 'platform' | 'toolset'>;
  /** What it defines before the first list file is read. */
  readonly variables?: Readonly<Record<string, string>>;
  /** The one system on which CMake offers it. */
  readonly host?: NodeJS.Platform;
}

const IDE_CONFIGURATIONS = 'Debug;Release;MinSizeRel;RelWithDebInfo';

function visualStudio(release: string): Generator {
  return {
    name: `Visual Studio ${release}`,
    detects: ['CMAKE_VS_*', 'CMAKE_MAKE_PROGRAM'],
    configurations: IDE_CONFIGURATIONS,
    configurationFolder: '$(Configuration)',
    takes: ['instance', 'platform', 'toolset'],
    host: 'win32',
  };
}

const GENERATORS: readonly Generator[] = [
  { name: 'Unix Makefiles', findMake: 'CMakeUnixFindMake' },
  { name: 'Ninja', findMake: 'CMakeNinjaFindMake' },
  {
    name: 'Ninja Multi-Config',
    findMake: 'CMakeNinjaFindMake',
    configurations: 'Debug;Release;RelWithDebInfo',
    configurationFolder: '${CONFIGURATION}',
  },
  { name: 'FASTBuild', findMake: 'CMakeFastbuildFindMake' },
  { name: 'Watcom WMake', findMake: 'CMakeFindWMake', variables: { WATCOM: '1' } },
  { name: 'Green Hills MULTI', takes: ['platform', 'toolset'] },
  { name: 'NMake Makefiles', findMake: 'CMakeNMakeFindMake', host: 'win32' },
  { name: 'NMake Makefiles JOM', findMake: 'CMakeJOMFindMake', host: 'win32' },
  { name: 'MinGW Makefiles', findMake: 'CMakeMinGWFindMake', host: 'win32' },
  { name: 'MSYS Makefiles', findMake: 'CMakeMSYSFindMake', variables: { MSYS: '1' }, host: 'win32' },
  { name: 'Borland Makefiles', findMake: 'CMakeBorlandFindMake', variables: { BORLAND: '1' }, host: 'win32' },
  ...['18 2026', '17 2022', '16 2019', '15 2017', '14 2015', '12 2013'].map(visualStudio),
  {
    name: 'Xcode',
    findMake: 'CMakeFindXCode',
    detects: ['XCODE_VERSION', 'CMAKE_XCODE_BUILD_SYSTEM', 'CMAKE_XCODE_PLATFORM_TOOLSET'],
    configurations: IDE_CONFIGURATIONS,
    configurationFolder: '$(CONFIGURATION)$(EFFECTIVE_PLATFORM_NAME)',
    takes: ['toolset'],
    variables: { XCODE: '1' },
    host: 'darwin',
  },
];

/** `-G`, `-A` and `-T`, or a preset's fields for them. */
export interface GeneratorChoice {
  readonly name?: string;
  readonly platform?: string;
  readonly toolset?: string;
}

/** The generator of one evaluation. */
export class ChosenGenerator extends Recorded<Generator> {
  constructor(cmake: Interpreter) {
    super(cmake, GENERATORS[0]);
  }
}

export function generatorOf(cmake: Interpreter): Generator {
  return cmake.state(ChosenGenerator).value;
}

/** On Windows CMake prefers the newest Visual Studio that is installed. On another machine, Ninja stands in for it. */
function defaultName(cmake: Interpreter): string {
  const { host, environment } = cmake;
  if (host.platform !== 'win32') return GENERATORS[0].name;
  if (otherPlatformOf(cmake)) return 'Ninja';
  const roots = ['ProgramFiles', 'ProgramFiles(x86)'].flatMap((name) => environment.get(name) ?? []);
  const isInstalled = ({ name }: Generator): boolean => {
    const releases = /^Visual Studio (\d+) (\d+)$/.exec(name)?.slice(1) ?? [];
    const folders = roots.flatMap((root) => releases.map((release) => `${root}/Microsoft Visual Studio/${release}`));
    return folders.some((folder) => host.readDirectory(folder.replaceAll('\\', '/')).length > 0);
  };
  return GENERATORS.find(isInstalled)?.name ?? 'NMake Makefiles';
}

const SETTINGS = [
  { entry: 'CMAKE_GENERATOR', field: 'name', label: 'Error: generator ', help: 'Name of generator.' },
  {
    entry: 'CMAKE_GENERATOR_PLATFORM',
    field: 'platform',
    label: 'Error: generator platform',
    help: 'Name of generator platform.',
  },
  {
    entry: 'CMAKE_GENERATOR_TOOLSET',
    field: 'toolset',
    label: 'Error: generator toolset',
    help: 'Name of generator toolset.',
  },
] as const;

function putDefault(cmake: Interpreter, name: string, value: string, help: string): void {
  cmake.cache.put(name, cmake.cache.rawValue(name) ?? value, 'INTERNAL', help);
}

/** Whether the environment names a generator that exists. CMake reports any other, and goes on with its default. */
function hasEnvironmentGenerator(cmake: Interpreter): boolean {
  const name = cmake.environment.get('CMAKE_GENERATOR');
  if (!name) return false;
  if (GENERATORS.some((generator) => generator.name === name.replace(/^.* - /, ''))) return true;
  reportBareError(cmake, "CMAKE_GENERATOR was set but the specified generator doesn't exist. Using CMake default.");
  return false;
}

/** CMake prints this before it reads any file. */
export function warnOfIgnoredEnvironment({ environment, observer }: Interpreter): void {
  if (environment.get('CMAKE_GENERATOR') !== undefined) return;
  for (const name of ['INSTANCE', 'PLATFORM', 'TOOLSET'].map((option) => `CMAKE_GENERATOR_${option}`)) {
    if (environment.get(name) === undefined) continue;
    const text = `Warning: Environment variable ${name} will be ignored, because CMAKE_GENERATOR is not set.\n`;
    observer.message({ type: 'output', stream: 'stderr', text });
  }
}

/**
 * Chooses the generator and makes the cache entries that exist before a project's first list file is read. Call it
 * after the cache and the definitions are loaded. False if it reported an error that prevents configuring.
 */
export function selectGenerator(cmake: Interpreter, choice: GeneratorChoice = {}): boolean {
  const { cache, environment } = cmake;
  // The environment's platform, toolset and instance count only together with its generator.
  const fromEnvironment = !choice.name && !cache.has('CMAKE_GENERATOR') && hasEnvironmentGenerator(cmake);
  // An earlier run, an initial cache or PreLoad.cmake made the entry, and CMake leaves it as it is.
  const isChosen = cache.type('CMAKE_GENERATOR') === 'INTERNAL';
  const isDefault = !choice.name && !cache.mayHave('CMAKE_GENERATOR');
  for (const { entry, field, label, help } of SETTINGS) {
    const [wanted, previous] = [choice[field], cache.value(entry)];
    if (wanted && previous !== undefined && wanted !== previous && cache.type(entry) !== 'UNINITIALIZED') {
      const noun = field === 'name' ? 'generator' : field;
      const advice =
        'Either remove the CMakeCache.txt file and CMakeFiles directory or choose a different binary directory.';
      reportBareError(cmake, `${label}: ${wanted}\nDoes not match the ${noun} used previously: ${previous}\n${advice}`);
      return false;
    }
    if (field === 'name' && isChosen) continue;
    const fallback = (fromEnvironment && environment.get(entry)) || (field === 'name' ? defaultName(cmake) : '');
    cache.put(entry, wanted || (previous ?? fallback), 'INTERNAL', help);
  }
  // An extra generator is written before the real one: "CodeBlocks - Ninja".
  const [, extra = '', name] = /^(?:(.*) - )?([^]*)$/.exec(cache.value('CMAKE_GENERATOR')!)!;
  const generator = GENERATORS.find((candidate) => candidate.name === name);
  // Analysis may be shown a build folder that was configured on another system.
  if (!generator || (generator.host && generator.host !== cmake.host.platform && !cmake.analyst)) {
    reportBareError(cmake, `Could not create named generator ${name}`);
    return false;
  }
  cmake.state(ChosenGenerator).set(generator);
  if (isDefault && cmake.host.platform === 'win32') {
    cmake.observer.message({ type: 'output', stream: 'stdout', text: `-- Building for: ${name}\n` });
  }
  cache.setValue('CMAKE_GENERATOR', name);
  if (!isChosen) putDefault(cmake, 'CMAKE_EXTRA_GENERATOR', extra, 'Name of external makefile project generator.');
  const instance = (fromEnvironment && environment.get('CMAKE_GENERATOR_INSTANCE')) || '';
  putDefault(cmake, 'CMAKE_GENERATOR_INSTANCE', instance, 'Generator instance identifier.');
  for (const [variable, value] of Object.entries(generator.variables ?? {})) cmake.set(variable, value);
  cmake.globalProperties.put('GENERATOR_IS_MULTI_CONFIG', generator.configurations ? '1' : '0');
  defineBuildFolder(cmake);
  return true;
}

/**
 * The same in analysis, where a PreLoad.cmake may have chosen the generator in a way that is not known. Evaluation then
 * goes on as with the default one, and the name and the build tool stay unknown.
 */
export function selectPossibleGenerator(cmake: Interpreter, choice: GeneratorChoice): boolean {
  const { cache } = cmake;
  const undecided = SETTINGS.flatMap((setting) => {
    const raw = cache.rawValue(setting.entry);
    return cmake.isPartial(raw) ? [{ ...setting, raw: raw! }] : [];
  });
  for (const { entry } of undecided) cache.remove(entry);
  if (!selectGenerator(cmake, choice)) return false;
  for (const { entry, field, help, raw } of undecided) {
    if (choice[field]) continue;
    const fallback = cache.value(entry);
    cache.put(
      entry,
      cmake.analyst!.lift(() => cmake.known(raw) ?? fallback),
      'INTERNAL',
      help,
    );
    if (field !== 'name' || cache.mayHave('CMAKE_MAKE_PROGRAM')) continue;
    const program = cmake.analyst!.unknown('it depends on the generator that PreLoad.cmake chooses', { single: true });
    cache.put('CMAKE_MAKE_PROGRAM', program, 'FILEPATH', 'Path to a program.');
  }
  return true;
}

/** Makefile generators do this before configuring, and Ninja after it. */
export function findCacheEditor(cmake: Interpreter): void {
  if (otherPlatformOf(cmake)) return;
  const { host, installation } = cmake;
  const names = host.platform === 'win32' ? ['cmake-gui.exe'] : ['ccmake', 'cmake-gui'];
  const editor = names
    .map((name) => joinPath(directoryOf(installation.command), name))
    .find((path) => host.kindOf(path));
  if (editor) putDefault(cmake, 'CMAKE_EDIT_COMMAND', editor, 'Path to cache edit program executable.');
}

function defineBuildFolder(cmake: Interpreter): void {
  const { cache, host } = cmake;
  const { source, binary } = cmake.topDirectory;
  const home = 'Source directory with the top level CMakeLists.txt file for this project';
  cache.put('CMAKE_HOME_DIRECTORY', source, 'INTERNAL', home);
  if (cmake.isAtLeast('4.0'))
    putDefault(cmake, 'CMAKE_LIST_FILE_NAME', 'CMakeLists.txt', 'Name of CMakeLists files to read');
  if (cmake.isAtLeast('3.24')) {
    const redirects = joinPath(binary, 'CMakeFiles/pkgRedirects');
    cache.put('CMAKE_FIND_PACKAGE_REDIRECTS_DIR', redirects, 'STATIC', 'Value Computed by CMake.');
    host.remove(redirects, true);
    host.makeDirectory(redirects);
  }
  if (generatorOf(cmake).name.includes('Make')) findCacheEditor(cmake);
  applyEnvironmentDefaults(cmake);
}

/** What the generator adds each time that languages are enabled. */
export function prepareGenerator(cmake: Interpreter): void {
  const { configurations, configurationFolder = '.' } = generatorOf(cmake);
  cmake.set('CMAKE_CFG_INTDIR', configurationFolder);
  const name = configurations ? 'CMAKE_CONFIGURATION_TYPES' : 'CMAKE_BUILD_TYPE';
  if (cmake.getRaw(name) !== undefined) return;
  const value = (cmake.isAtLeast('3.22') && cmake.environment.get(name)) || configurations;
  const help = configurations
    ? 'Semicolon separated list of supported configuration types, only supports Debug, Release, MinSizeRel, and RelWithDebInfo, anything else will be ignored.'
    : 'Choose the type of build.  Options include: empty, Debug, Release, RelWithDebInfo, MinSizeRel.';
  if (value) cmake.cache.put(name, value, 'STRING', help);
}

/** Applies `-A` and `-T`, which a toolchain file may have set too. */
export function checkGeneratorOptions(cmake: Interpreter): void {
  const { name, takes = [], detects = [] } = generatorOf(cmake);
  const { analyst } = cmake;
  for (const pattern of analyst ? detects : []) {
    analyst!.mayHaveWritten('variable', pattern, analyst!.unknown(`CMake asks ${name} for it`));
  }
  for (const option of ['instance', 'platform', 'toolset'] as const) {
    const value = cmake.getRaw(`CMAKE_GENERATOR_${option.toUpperCase()}`);
    if (!value || cmake.isPartial(value)) continue;
    if (!takes.includes(option)) {
      const text = `Generator\n  ${name}\ndoes not support ${option} specification, but ${option}\n  ${value}\nwas specified.`;
      throw new PlainError(text, true);
    }
    const [chosen] = value.split(',');
    if (name.startsWith('Visual Studio') && option !== 'instance' && chosen && !chosen.includes('=')) {
      cmake.set(option === 'platform' ? 'CMAKE_VS_PLATFORM_NAME' : 'CMAKE_VS_PLATFORM_TOOLSET', chosen);
    }
  }
}

/**
 * What stands in for compiler detection on another machine. It gives CMake's own compiler modules the facts that every
 * current release of the platform's compiler has. They run for the oldest and the newest release at once, so whatever
 * they make of the version comes out undecided.
 */
import type { Interpreter } from '../interpreter/interpreter';
import { fileNameOf } from '../interpreter/paths';
import { OTHER_PLATFORMS, type OtherPlatformName } from '../platforms';
import { BuildFolder } from './build-folder';
import { generatorOf } from './generator';
import { locateModule, runFile, standardModule } from './modules';
import { dependsOnMachine } from './other-platform';
import { makeLanguageUnknown } from './unknown-language';

interface Compiler {
  readonly id: string;
  /** The names under which a project or preset may ask for it. */
  readonly program: RegExp;
  /** The languages that it serves, each with the usual name of its program. */
  readonly programs: Readonly<Record<string, string>>;
  /** The oldest and the newest release that are allowed for. */
  readonly versions: readonly [string, string];
  /** The default standards of those two. */
  readonly standards: Readonly<Record<'C' | 'CXX', readonly [string, string]>>;
  /** Without their `CMAKE_<LANG>_`. */
  readonly facts: Readonly<Record<string, string>>;
  /** Without their `CMAKE_`. */
  readonly tools: readonly string[];
}

const BINARY_TOOLS = ['AR', 'RANLIB', 'LINKER', 'NM', 'OBJDUMP', 'OBJCOPY', 'STRIP', 'READELF', 'ADDR2LINE'];

const COMPILERS: Readonly<Record<OtherPlatformName, Compiler>> = {
  linux: {
    id: 'GNU',
    program: /^(?:gcc|g\+\+|cc|c\+\+)(?:-\d+)?$/,
    programs: { C: 'gcc', CXX: 'g++', ASM: 'gcc' },
    versions: ['9.1.0', '15.2.0'],
    standards: { C: ['17', '23'], CXX: ['14', '17'] },
    facts: {
      PLATFORM_ID: 'Linux',
      COMPILER_ABI: 'ELF',
      COMPILER_FRONTEND_VARIANT: 'GNU',
      COMPILER_LINKER_ID: 'GNU',
      COMPILER_LINKER_FRONTEND_VARIANT: 'GNU',
      EXTENSIONS_COMPUTED_DEFAULT: 'ON',
    },
    tools: BINARY_TOOLS,
  },
  windows: {
    id: 'MSVC',
    program: /^cl(?:\.exe)?$/i,
    programs: { C: 'cl', CXX: 'cl', ASM: 'cl', ASM_MASM: 'ml64', RC: 'rc' },
    versions: ['19.29.30129.0', '19.50.35717.0'],
    standards: { C: ['90', '90'], CXX: ['14', '14'] },
    facts: {
      PLATFORM_ID: 'Windows',
      COMPILER_FRONTEND_VARIANT: 'MSVC',
      COMPILER_LINKER_ID: 'MSVC',
      COMPILER_LINKER_FRONTEND_VARIANT: 'MSVC',
      EXTENSIONS_COMPUTED_DEFAULT: 'OFF',
    },
    tools: ['AR', 'LINKER', 'LINKER_LINK', 'LINKER_LLD', 'MT'],
  },
  macos: {
    id: 'AppleClang',
    program: /^(?:clang|clang\+\+|cc|c\+\+)$/,
    programs: { C: 'cc', CXX: 'c++', OBJC: 'cc', OBJCXX: 'c++', ASM: 'cc' },
    versions: ['14.0.0.14000029', '17.0.0.17000319'],
    standards: { C: ['17', '17'], CXX: ['98', '14'] },
    facts: {
      PLATFORM_ID: 'Darwin',
      COMPILER_FRONTEND_VARIANT: 'GNU',
      COMPILER_LINKER_ID: 'AppleClang',
      COMPILER_LINKER_FRONTEND_VARIANT: 'GNU',
      EXTENSIONS_COMPUTED_DEFAULT: 'ON',
    },
    tools: [...BINARY_TOOLS, 'INSTALL_NAME_TOOL', 'TAPI'],
  },
};

/** Without their `CMAKE_<LANG>_`. */
const OF_THE_INSTALLATION = `COMPILER_AR COMPILER_RANLIB COMPILER_LINKER COMPILER_LINKER_VERSION COMPILER_APPLE_SYSROOT
  CL_SHOWINCLUDES_PREFIX STANDARD_LATEST IMPLICIT_INCLUDE_DIRECTORIES IMPLICIT_LINK_LIBRARIES IMPLICIT_LINK_DIRECTORIES
  IMPLICIT_LINK_FRAMEWORK_DIRECTORIES`.split(/\s+/);
/** Releases between the oldest and the newest have other values for these. */
const OF_THE_RELEASE =
  /^MSVC_(?:TOOLSET_)?VERSION$|^CMAKE_\w+_(?:COMPILER_VERSION|STANDARD_LATEST|CREATE_SHARED_\w+|LINK_EXECUTABLE)$/;
/** By `-A`, or else by the machine's processor. */
const MSVC_ARCHITECTURES: Readonly<Record<string, string | undefined>> = {
  WIN32: 'X86',
  X64: 'x64',
  AMD64: 'x64',
  ARM: 'ARMV7',
};

/** The compilers of one `project()` or `enable_language()` call. */
export class OtherCompiler {
  private readonly compiler: Compiler;
  private readonly described: string[] = [];
  /** A placeholder for the index into `versions`. */
  private release: string | undefined = undefined;

  constructor(
    private readonly cmake: Interpreter,
    private readonly platform: OtherPlatformName,
  ) {
    this.compiler = COMPILERS[platform];
  }

  /** Defines what the language's compiler file defines. */
  determine(language: string): void {
    const { cmake, compiler } = this;
    const obstacle = this.obstacleFor(language);
    if (obstacle) return makeLanguageUnknown(cmake, language, obstacle, { settledByConfiguring: false });
    const set = (suffix: string, value: string | undefined): void => cmake.set(`CMAKE_${language}_${suffix}`, value);
    // The modules choose others by the program's name. Its path becomes unknown once they have run.
    set('COMPILER', compiler.programs[language]);
    this.described.push(language);
    for (const name of compiler.tools.map((tool) => `CMAKE_${tool}`)) {
      if (cmake.getRaw(name) === undefined)
        cmake.cache.put(name, this.unknown('the tools', true), 'FILEPATH', 'Path to a program.');
    }
    if (language === 'RC') {
      set('OUTPUT_EXTENSION', '.res');
      return this.runCompilerFile(language);
    }
    set('COMPILER_ID', compiler.id);
    set('COMPILER_VERSION', this.byRelease(compiler.versions));
    if (language.startsWith('ASM')) return set('COMPILER_LOADED', '1');

    for (const [suffix, value] of Object.entries(compiler.facts)) set(suffix, value);
    for (const suffix of OF_THE_INSTALLATION) set(suffix, this.unknown('the compiler'));
    set('STANDARD_COMPUTED_DEFAULT', this.byRelease(compiler.standards[language.endsWith('CXX') ? 'CXX' : 'C']));
    set('BYTE_ORDER', 'LITTLE_ENDIAN');
    set('COMPILER_WORKS', 'TRUE');
    set('ABI_COMPILED', 'TRUE');
    this.describeArchitecture(language);
    this.runCompilerFile(language);
  }

  /** Call it once the languages' information is loaded. */
  finish(): void {
    const { cmake } = this;
    for (const language of this.described) {
      if (language === 'C' || language === 'CXX') this.recordFeatures(language);
      cmake.set(`CMAKE_${language}_COMPILER`, this.unknown('the compiler', true));
    }
    // MSVC's module enables RC while those for C++ have yet to run.
    if (this.release === undefined) return;
    for (const name of cmake.variables.names('variable').filter((each) => OF_THE_RELEASE.test(each))) {
      if (cmake.isPartial(cmake.getRaw(name)))
        cmake.set(name, this.unknown('the compiler version', name.endsWith('VERSION')));
    }
  }

  /** Why the platform's own compiler is not the one for this language. */
  private obstacleFor(language: string): string | undefined {
    const { cmake, compiler, platform } = this;
    const { title } = OTHER_PLATFORMS[platform];
    const system = cmake.getRaw('CMAKE_SYSTEM_NAME');
    if (system !== cmake.getRaw('CMAKE_HOST_SYSTEM_NAME')) return dependsOnMachine(platform, 'the cross compiler');
    if (!Object.hasOwn(compiler.programs, language)) return dependsOnMachine(platform, `the ${language} compiler`);
    if (language === 'RC' || language.startsWith('ASM')) return undefined;
    const named = cmake.getRaw(`CMAKE_${language}_COMPILER`) || cmake.environment.raw(language.replace(/^C$/, 'CC'));
    const isOther = named
      ? !compiler.program.test(fileNameOf(named))
      : /MinGW|MSYS|Borland|Watcom/.test(generatorOf(cmake).name);
    const isOtherToolset = /clang|llvm|intel/i.test(cmake.getRaw('CMAKE_GENERATOR_TOOLSET') ?? '');
    return isOther || isOtherToolset
      ? `the configuration chooses another compiler than ${OTHER_PLATFORMS[platform].compiler} on ${title}`
      : undefined;
  }

  private describeArchitecture(language: string): void {
    const { cmake, platform } = this;
    const analyst = cmake.analyst!;
    const set = (suffix: string, value: string | undefined): void => cmake.set(`CMAKE_${language}_${suffix}`, value);
    if (platform !== 'windows') {
      set('SIZEOF_DATA_PTR', /-mx?32\b/.test(cmake.getRaw(`CMAKE_${language}_FLAGS`) ?? '') ? '4' : '8');
      set('COMPILER_ARCHITECTURE_ID', this.unknown('the processor'));
      if (platform !== 'linux') return;
      set('LIBRARY_ARCHITECTURE', this.unknown('the distribution'));
      cmake.cache.put('CMAKE_EXECUTABLE_FORMAT', 'ELF', 'INTERNAL', 'Executable file format');
      return cmake.set(`CMAKE_COMPILER_IS_GNU${language === 'C' ? 'CC' : language}`, '1');
    }
    const architecture = (): string => {
      const name = (cmake.get('CMAKE_GENERATOR_PLATFORM') || cmake.get('CMAKE_HOST_SYSTEM_PROCESSOR')!)
        .split(',')[0]
        .toUpperCase();
      return MSVC_ARCHITECTURES[name] ?? name;
    };
    const id = analyst.lift(architecture);
    set('COMPILER_ARCHITECTURE_ID', id);
    set(
      'SIZEOF_DATA_PTR',
      analyst.lift(() => (architecture().includes('64') ? '8' : '4')),
    );
    cmake.set(`MSVC_${language}_ARCHITECTURE_ID`, id);
    this.describeMsvcRelease();
  }

  /** CMake's module takes these from the version with a regular expression, whose groups would be wholly unknown. */
  private describeMsvcRelease(): void {
    const { cmake } = this;
    if (cmake.getRaw('MSVC_VERSION') !== undefined) return;
    const [oldest, newest] = this.compiler.versions.map((version) => version.split('.').slice(0, 2).join(''));
    cmake.set('MSVC_VERSION', this.byRelease([oldest, newest]));
    cmake.set('MSVC_TOOLSET_VERSION', this.unknown('the compiler version', true));
    cmake.set('MSVC14', '1');
    cmake.cache.put('CMAKE_RANLIB', ':', 'INTERNAL', 'noop for ranlib');
  }

  /** CMake's template for the file, reading each fact from its variable: a file cannot hold unknown values. */
  private runCompilerFile(language: string): void {
    const { cmake } = this;
    const name = `CMake${language}Compiler`;
    const template = cmake.host.readFile(`${standardModule(cmake, name)}.in`);
    this.runCode(name, template.replace(/^[ \t]*@\w+@[ \t]*\r?$/gm, '').replace(/@(\w+)@/g, '$${$1}'));
  }

  /** For these compilers CMake's module takes the features from the version, and compiles nothing. */
  private recordFeatures(language: string): void {
    const hasNewName = locateModule(this.cmake, 'CMakeDetermineCompilerSupport') !== undefined;
    const [module, command] = hasNewName
      ? ['CMakeDetermineCompilerSupport', 'cmake_determine_compiler_support']
      : ['CMakeDetermineCompileFeatures', 'cmake_determine_compile_features'];
    this.runCode(`CMake${language}Features`, `include(${module})\n${command}(${language})\n`);
  }

  private runCode(name: string, code: string): void {
    const { cmake } = this;
    const folder = cmake.state(BuildFolder).outputFolder;
    cmake.host.makeDirectory(folder);
    cmake.host.writeFile(`${folder}/${name}.cmake`, code);
    runFile(cmake, `${folder}/${name}.cmake`);
  }

  private byRelease(values: readonly [string, string]): string | undefined {
    const { cmake } = this;
    const release = (this.release ??= cmake.analyst!.oneOf(dependsOnMachine(this.platform, 'the compiler version'), [
      '0',
      '1',
    ]));
    return cmake.analyst!.lift(() => values[Number(cmake.known(release))]);
  }

  private unknown(what: string, single = false): string {
    return this.cmake.analyst!.unknown(dependsOnMachine(this.platform, what), { single });
  }
}

/** Gathers what a probe has to know to find the same compilers as CMake would for this project. */
import { attempt } from '../interpreter/host';
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { collapsePath } from '../interpreter/paths';
import { policyName } from '../interpreter/policies';
import { Registry } from '../interpreter/tables';
import { generatorOf } from './generator';
import type { NoFacts, ProbeRequest, ProbeStep, Setting } from './toolchain';

const words = (text: string): string[] => text.split(/\s+/);

/** Without their `CMAKE_`. */
const SYSTEM_VARIABLES = `SYSTEM_NAME SYSROOT SYSROOT_COMPILE SYSROOT_LINK MAKE_PROGRAM GENERATOR_PLATFORM
  GENERATOR_TOOLSET GENERATOR_INSTANCE AR RANLIB LINKER NM OBJCOPY OBJDUMP STRIP`;
/** Portable projects set these everywhere, but they count only on one host, or when cross compiling. */
const PLATFORM_VARIABLES: Readonly<Record<string, string | undefined>> = {
  darwin: 'OSX_SYSROOT OSX_ARCHITECTURES OSX_DEPLOYMENT_TARGET APPLE_SILICON_PROCESSOR',
  win32: 'SYSTEM_VERSION MT RC_COMPILER',
  cross: `SYSTEM_PROCESSOR TRY_COMPILE_PLATFORM_VARIABLES ANDROID_NDK ANDROID_API ANDROID_ARCH_ABI ANDROID_STL_TYPE
    ANDROID_STANDALONE_TOOLCHAIN`,
};
const BUILD_VARIABLES = 'EXE_LINKER_FLAGS EXE_LINKER_FLAGS_INIT LINKER_TYPE TRY_COMPILE_TARGET_TYPE';
/** Without their `CMAKE_<LANG>_`. */
const LANGUAGE_VARIABLES = `COMPILER COMPILER_ARG1 COMPILER_TARGET COMPILER_EXTERNAL_TOOLCHAIN COMPILER_FORCED
  COMPILER_WORKS FLAGS FLAGS_INIT HOST_COMPILER ARCHITECTURES PLATFORM`;
const BUILD_ENVIRONMENT = `PATH LDFLAGS CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH COMPILER_PATH GCC_EXEC_PREFIX
  LD_LIBRARY_PATH SDKROOT DEVELOPER_DIR MACOSX_DEPLOYMENT_TARGET CMAKE_OSX_ARCHITECTURES CMAKE_APPLE_SILICON_PROCESSOR
  INCLUDE LIB LIBPATH`;
const COMPILER_ENVIRONMENT: Readonly<Record<string, string | undefined>> = {
  C: 'CC CFLAGS',
  Fortran: 'FC FFLAGS',
  CUDA: 'CUDACXX CUDAFLAGS CUDAHOSTCXX CUDAARCHS CUDA_PATH',
  HIP: 'HIPCXX HIPFLAGS HIPHOSTCXX',
  Swift: 'SWIFTC SWIFTFLAGS',
  OBJC: 'OBJC OBJCFLAGS CC',
  OBJCXX: 'OBJCXX OBJCXXFLAGS CXX',
};
/** They change how a compiler is identified, or which is chosen. */
const POLICIES = [25, 47, 89, 104, 123, 129, 149, 194];
/** Warnings, optimization, debugging and macros change nothing that CMake finds out. */
const INERT_FLAG =
  /(?<=^|\s)(?:-W[\w+=-]+|-w|-O\w*|-g\w*|-D\w+(?:=[\w.]*)?|-pedantic[\w-]*|-pipe|-f(?:no-)?(?:PI[CE]|pi[ce]|exceptions|rtti|omit-frame-pointer|strict-aliasing|visibility=\w+|diagnostics-[\w=-]+)|\/W\w+|\/wd\d+)(?=\s|$)/g;

function environmentOf(language: string): string[] {
  return words(COMPILER_ENVIRONMENT[language] ?? `${language} ${language}FLAGS`);
}

/** The history of `project()` and `enable_language()` calls. Values in it may hold placeholders. */
export class ProbeSteps {
  /** Its one entry is replaced by each step, so that undecided branches each have their own. */
  private readonly history: Registry<readonly ProbeStep[]>;

  constructor(private readonly cmake: Interpreter) {
    this.history = new Registry(cmake);
  }

  private get steps(): readonly ProbeStep[] {
    return this.history.get('') ?? [];
  }

  /** Call it before the toolchain file has run, which the probe runs for itself. */
  noteSystem(): void {
    if (this.history.has('')) return;
    const file = this.toolchainFile();
    const isCross = file !== undefined || this.cmake.getRaw('CMAKE_SYSTEM_NAME') !== undefined;
    const groups = isCross ? Object.values(PLATFORM_VARIABLES) : [PLATFORM_VARIABLES[this.cmake.host.platform]];
    const names = [SYSTEM_VARIABLES, ...groups]
      .flatMap((group) => (group ? words(group) : []))
      .map((name) => `CMAKE_${name}`);
    if (file === undefined) return this.note([], names, words(BUILD_ENVIRONMENT));
    const text = this.cmake.isPartial(file) ? '' : attempt(() => this.cmake.host.readFile(file));
    const read = typeof text === 'string' ? text : '';
    const environment = [...read.matchAll(/ENV\{(\w+)\}/g)].map(([, name]) => name);
    const settings = [{ name: 'CMAKE_TOOLCHAIN_FILE', value: file }];
    this.note([], [...names, ...this.inputsOf(read)], [...words(BUILD_ENVIRONMENT), ...environment], settings);
  }

  noteLanguages(languages: readonly string[]): void {
    const added = languages.filter((language) => !this.steps.some((step) => step.languages.includes(language)));
    if (added.length === 0) return;
    const own = added.flatMap((language) => words(LANGUAGE_VARIABLES).map((name) => `${language}_${name}`));
    // After the first language these hold what its modules put there, which the probe's will too.
    const shared = this.steps.length === 1 ? words(BUILD_VARIABLES) : [];
    const names = [...own, ...shared].map((name) => `CMAKE_${name}`);
    this.note(added, names, [...words(BUILD_ENVIRONMENT), ...added.flatMap(environmentOf)]);
  }

  /** The steps up to the one that has the language. */
  request(language: string): ProbeRequest | NoFacts {
    const { cmake } = this;
    const steps = this.steps.slice(0, this.steps.findIndex(({ languages }) => languages.includes(language)) + 1);
    for (const { settings, environment } of steps) {
      const inputs = [...settings.map(({ name, value }) => [name, value]), ...Object.entries(environment)];
      const unknown = inputs.find(([, value]) => cmake.isPartial(value));
      if (unknown) return { reason: `the compiler depends on ${unknown[0]}, which is not known` };
    }
    const old = POLICIES.filter((policy) => policy < cmake.policies.known && !cmake.policies.isNew(policy));
    return { generator: generatorOf(cmake).name, oldPolicies: old.map(policyName), steps };
  }

  private toolchainFile(): string | undefined {
    const { cmake } = this;
    const file = cmake.getRaw('CMAKE_TOOLCHAIN_FILE');
    if (!file || cmake.isPartial(file)) return file || undefined;
    const inBuildFolder = collapsePath(file, cmake.topDirectory.binary);
    return cmake.host.kindOf(inBuildFolder) ? inBuildFolder : collapsePath(file, cmake.topDirectory.source);
  }

  /** What a toolchain file may read: the names in it, and the user's definitions, which files that it includes see. */
  private inputsOf(text: string): string[] {
    const { cache, variables } = this.cmake;
    const named = new Set([...text.matchAll(/\w+/g)].map(([word]) => word));
    const isDefinition = (name: string): boolean =>
      cache.property('HELPSTRING').peek(name)?.startsWith('No help,') === true;
    const defined = [...variables.names(variables.normal), ...variables.names(variables.cached)];
    const inputs = defined.filter(
      (name) => (named.has(name) || isDefinition(name)) && !/^(?:CMAKE|PROJECT)_/.test(name),
    );
    const listed = this.cmake.getRaw('CMAKE_TRY_COMPILE_PLATFORM_VARIABLES') ?? '';
    return [...inputs.sort(), ...(this.cmake.isPartial(listed) ? [] : expandList(listed))];
  }

  private note(languages: string[], names: string[], environmentNames: string[], given: Setting[] = []): void {
    const { cmake } = this;
    const { environment } = cmake;
    const settings = [...new Set(names)].flatMap((name): Setting[] => {
      const raw = cmake.getRaw(name);
      const value = raw && this.withoutInertFlags(name, raw);
      // Any build tool will do for a probe.
      if (!value || (name === 'CMAKE_MAKE_PROGRAM' && cmake.isPartial(value))) return [];
      const isCached = !cmake.isPartial(value) && cmake.cache.rawValue(name) === raw;
      return [{ name, value, type: isCached ? cmake.cache.type(name) : undefined }];
    });
    const values = environmentNames.map((name) => [name, environment.raw(environment.idOf(name)) ?? '']);
    const step = { languages, settings: [...given, ...settings], environment: Object.fromEntries(values) };
    this.history.put('', [...this.steps, step]);
  }

  /** Editing such flags then costs no new probe. In a run they stay, because a wrong one fails CMake's checks. */
  private withoutInertFlags(name: string, value: string): string | undefined {
    const { cmake } = this;
    if (!cmake.analyst || !/_FLAGS(?:_INIT)?$/.test(name)) return value;
    return cmake.analyst.lift(() => (cmake.known(value) ?? '').replace(INERT_FLAG, '').trim());
  }
}

/** Gathers what a probe has to know to find the same compilers as CMake would for this project. */
import { IncludeLog } from '../interpreter/include-log';
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { isInside } from '../interpreter/paths';
import { policyName } from '../interpreter/policies';
import { Registry } from '../interpreter/tables';
import { generatorOf } from './generator';
import type { NoFacts, ProbeRequest, ProbeStep, Setting } from './toolchain';
import {
  bearsOnDetection,
  environmentNamedIn,
  moduleFolders,
  platformModules,
  rulesFileOf,
  textOf,
  toolchainFileOf,
  ToolchainFiles,
  variablesNamedIn,
} from './toolchain-files';
import { VariableSnapshot } from './variable-snapshot';

const words = (text: string): string[] => text.split(/\s+/);

/** Without their `CMAKE_`. */
const SYSTEM_VARIABLES = `SYSTEM_NAME SYSROOT SYSROOT_COMPILE SYSROOT_LINK MAKE_PROGRAM GENERATOR_PLATFORM
  GENERATOR_TOOLSET GENERATOR_INSTANCE AR RANLIB LINKER NM OBJCOPY OBJDUMP STRIP`;
/** Portable projects set these everywhere, but they count only on one host, or when cross compiling. */
const PLATFORM_VARIABLES: Readonly<Record<string, string | undefined>> = {
  darwin: 'OSX_SYSROOT OSX_ARCHITECTURES OSX_DEPLOYMENT_TARGET APPLE_SILICON_PROCESSOR',
  win32: 'SYSTEM_VERSION MT RC_COMPILER',
  cross: 'SYSTEM_PROCESSOR TRY_COMPILE_PLATFORM_VARIABLES TRY_COMPILE_CONFIGURATION',
};
/** When cross compiling, the modules for the target system and the search for tools read these too. */
const CROSS_VARIABLE =
  /^(?:CMAKE_)?ANDROID_|^CMAKE_(?:FIND_ROOT_PATH|(?:PREFIX|PROGRAM)_PATH$|\w+_(?:COMPILER_ID(?:_RUN)?|COMPILER_VERSION|STANDARD_LIBRARIES)$)/;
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
/** Warnings, optimization, debugging and macros change nothing that CMake finds out. */
const INERT_FLAG =
  /(?<=^|\s)(?:-W[\w+=-]+|-w|-O\w*|-g\w*|-D\w+(?:=[\w.]*)?|-pedantic[\w-]*|-pipe|-f(?:no-)?(?:PI[CE]|pi[ce]|exceptions|rtti|omit-frame-pointer|strict-aliasing|visibility=\w+|diagnostics-[\w=-]+)|\/W\w+|\/wd\d+)(?=\s|$)/g;

function environmentOf(language: string): string[] {
  const excluded = ['DIRECTORIES', 'LIBRARIES'].map((kind) => `CMAKE_${language}_IMPLICIT_LINK_${kind}_EXCLUDE`);
  return [...words(COMPILER_ENVIRONMENT[language] ?? `${language} ${language}FLAGS`), ...excluded];
}

type Inputs = Pick<ProbeStep, 'settings' | 'environment' | 'files'>;

const NO_INPUTS: Inputs = { settings: [], environment: {} };

/** Of two settings of one variable, the first counts. */
function merge(...parts: readonly Inputs[]): Inputs {
  const all = parts.flatMap(({ settings }) => settings);
  return {
    settings: all.filter(({ name }, index) => all.findIndex((other) => other.name === name) === index),
    environment: Object.assign({}, ...parts.map(({ environment }) => environment)) as Inputs['environment'],
    files: Object.assign({}, ...parts.map(({ files }) => files)) as Inputs['files'],
  };
}

function changes(before: Inputs, now: Inputs): Inputs {
  const isNew = ({ name, value }: Setting): boolean =>
    !before.settings.some((old) => old.name === name && old.value === value);
  const exported = Object.entries(now.environment).filter(([name, value]) => before.environment[name] !== value);
  return { settings: now.settings.filter(isNew), environment: Object.fromEntries(exported), files: now.files };
}

/** What CMake code may read: the variables that it names, apart from those that match `except`, and `others`. */
function readBy(text: string, snapshot: VariableSnapshot, others: readonly string[], except?: RegExp): Inputs {
  const named = variablesNamedIn(text).filter((name) => !except?.test(name));
  // A probe defines the project's variables only together with its name.
  const project = named.some((name) => name.startsWith('PROJECT_')) ? ['PROJECT_NAME'] : [];
  const exported = environmentNamedIn(text).map((name) => [name, snapshot.exported(name)]);
  return { settings: snapshot.settings([...named, ...project, ...others]), environment: Object.fromEntries(exported) };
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

  private setSteps(steps: readonly ProbeStep[]): void {
    this.history.put('', this.cmake.log.keep(steps));
  }

  /**
   * Notes a call that enables `languages`, around the two parts of it that run the project's code. A probe runs the
   * toolchain file for itself, so it gets what held before `loadSystem`. It does not run the top-level includes, so it
   * gets what `runIncludes` changes. Returns what `runIncludes` does.
   */
  noteCall(languages: readonly string[], loadSystem: () => void, runIncludes: () => boolean): boolean {
    const added = languages.filter((language) => !this.steps.some((step) => step.languages.includes(language)));
    const isFirst = !this.history.has('');
    // After the first language these hold what its modules put there, which the probe's will too.
    const shared = this.steps.length <= 1 ? words(BUILD_VARIABLES) : [];
    const inputs = (): Inputs => (added.length > 0 ? this.languageInputs(added, shared) : NO_INPUTS);
    if (isFirst) this.noteSystem(inputs(), loadSystem);
    else loadSystem();
    const before = isFirst ? inputs() : NO_INPUTS;
    const succeeded = runIncludes();
    if (added.length > 0) this.setSteps([...this.steps, { languages: added, ...changes(before, inputs()) }]);
    return succeeded;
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
    // Policies change how a compiler is chosen and identified, and which flags its test gets.
    const { policies } = cmake;
    const all = Array.from({ length: policies.known }, (_, policy) => policy);
    const old = all.filter((policy) => policy >= policies.firstOptional && !policies.isNew(policy));
    return { generator: generatorOf(cmake).name, oldPolicies: old.map(policyName), steps };
  }

  private noteSystem(ofLanguages: Inputs, loadSystem: () => void): void {
    const { cmake } = this;
    const file = toolchainFileOf(cmake);
    const isCross = file !== undefined || cmake.getRaw('CMAKE_SYSTEM_NAME') !== undefined;
    const groups = isCross ? Object.values(PLATFORM_VARIABLES) : [PLATFORM_VARIABLES[cmake.host.platform]];
    const names = [SYSTEM_VARIABLES, ...groups].flatMap((group) => (group ? words(group) : []));
    const system = this.current(names, words(BUILD_ENVIRONMENT));
    const given = {
      settings: file === undefined ? [] : [{ name: 'CMAKE_TOOLCHAIN_FILE', value: file }],
      environment: {},
    };
    const first = { languages: [], ...merge(given, system, ofLanguages) };
    const snapshot = new VariableSnapshot(cmake);
    const folders = moduleFolders(cmake);
    this.setSteps([first]);

    const included = cmake.state(IncludeLog).during(loadSystem);
    const own = included.filter(
      (path) => !isInside(path, cmake.installation.root) && !path.endsWith('/CMakeSystem.cmake'),
    );
    for (const path of own) cmake.state(ToolchainFiles).put(path, '');
    const files = Object.fromEntries(
      [...own, ...platformModules(cmake, isCross)].map((path) => [path, textOf(cmake, path)]),
    );
    const text = Object.values(files).join('\n');
    const search = {
      settings: folders.length > 0 ? [{ name: 'CMAKE_MODULE_PATH', value: folders.join(';') }] : [],
      environment: {},
      files,
    };
    const others = isCross ? this.crossVariables(snapshot) : [];
    const inputs = isCross || bearsOnDetection(text) ? merge(first, search, readBy(text, snapshot, others)) : first;
    const otherEnvironment = Object.fromEntries(
      [...snapshot.environment].filter(([, value]) => !cmake.isPartial(value)),
    );
    this.setSteps([{ languages: [], ...inputs, otherEnvironment }, ...this.steps.slice(1)]);
  }

  /** What a toolchain may read under names that its files do not spell out. That includes the user's definitions. */
  private crossVariables(snapshot: VariableSnapshot): string[] {
    const { cmake } = this;
    const isDefinition = (name: string): boolean =>
      !name.startsWith('CMAKE_') && cmake.cache.property('HELPSTRING').peek(name)?.startsWith('No help,') === true;
    const listed = expandList(cmake.getRaw('CMAKE_TRY_COMPILE_PLATFORM_VARIABLES') ?? '');
    return [...snapshot.names().filter((name) => CROSS_VARIABLE.test(name) || isDefinition(name)), ...listed];
  }

  private languageInputs(languages: readonly string[], shared: readonly string[]): Inputs {
    const { cmake } = this;
    const own = languages.flatMap((language) => words(LANGUAGE_VARIABLES).map((name) => `${language}_${name}`));
    const environment = [...words(BUILD_ENVIRONMENT), ...languages.flatMap(environmentOf)];
    const rules = ['', ...languages.map((language) => `_${language}`)].flatMap((suffix): Inputs[] => {
      const name = `CMAKE_USER_MAKE_RULES_OVERRIDE${suffix}`;
      const value = rulesFileOf(cmake, name);
      if (value === undefined) return [];
      const text = textOf(cmake, value);
      if (!cmake.isPartial(value) && !bearsOnDetection(text)) return [];
      return [
        { settings: [{ name, value }], environment: {}, files: { [value]: text } },
        readBy(text, new VariableSnapshot(cmake), [], /^CMAKE_/),
      ];
    });
    return merge(this.current([...own, ...shared], environment), ...rules);
  }

  /** `names` are without their `CMAKE_`. */
  private current(names: readonly string[], environmentNames: readonly string[]): Inputs {
    const { cmake } = this;
    const { environment } = cmake;
    const settings = [...new Set(names)].flatMap((suffix): Setting[] => {
      const name = `CMAKE_${suffix}`;
      const raw = cmake.getRaw(name);
      const value = raw && this.withoutInertFlags(name, raw);
      // Any build tool will do for a probe.
      if (!value || (name === 'CMAKE_MAKE_PROGRAM' && cmake.isPartial(value))) return [];
      const isCached = !cmake.isPartial(value) && cmake.cache.rawValue(name) === raw;
      return [{ name, value, type: isCached ? cmake.cache.type(name) : undefined }];
    });
    const values = environmentNames.map((name) => [name, environment.raw(name) ?? '']);
    return { settings, environment: Object.fromEntries(values) };
  }

  /** Editing such flags then costs no new probe. In a run they stay, because a wrong one fails CMake's checks. */
  private withoutInertFlags(name: string, value: string): string | undefined {
    const { cmake } = this;
    if (!cmake.analyst || !/_FLAGS(?:_INIT)?$/.test(name)) return value;
    return cmake.analyst.lift(() => (cmake.known(value) ?? '').replace(INERT_FLAG, '').trim());
  }
}

/** The properties that a new target takes from variables, as observed for each kind of target. */
import type { Variable } from '../../interpreter/bindings';
import type { Interpreter } from '../../interpreter/interpreter';
import { expandList } from '../../interpreter/lists';
import { generatorOf } from '../generator';
import type { TargetType } from './target';
import { lift, orElse, type Raw } from './unknowns';

type Applies = (type: TargetType, imported: boolean) => boolean;

const hasFile: Applies = (type) => type !== 'INTERFACE_LIBRARY' && type !== 'UTILITY';
const compiles: Applies = (type, imported) => !imported && hasFile(type, imported);

/**
 * Each word is a property that CMAKE_<property> initializes. `{A,B}` gives one for each, `=` a default, and `@` the
 * release that began to initialize it. `*` stands for each configuration.
 */
const GROUPS: ReadonlyArray<readonly [Applies, string]> = [
  [() => true, 'FOLDER VERIFY_INTERFACE_HEADER_SETS@3.24 VERIFY_PRIVATE_HEADER_SETS@4.3'],
  [(_type, imported) => !imported, 'DOTNET_SDK VS_USE_DEBUG_LIBRARIES@3.30'],
  [(type) => type !== 'UTILITY', 'EXPORT_FIND_PACKAGE_NAME@3.29 MAP_IMPORTED_CONFIG_*'],
  [(type, imported) => type !== 'UTILITY' && !imported, 'LINK_LIBRARIES_ONLY_TARGETS LINK_LIBRARIES_STRATEGY@3.31'],
  [(type) => type !== 'INTERFACE_LIBRARY' && type !== 'UNKNOWN_LIBRARY', 'DOTNET_TARGET_FRAMEWORK{,_VERSION}'],
  [hasFile, '{ARCHIVE,LIBRARY,RUNTIME,PDB,COMPILE_PDB}_OUTPUT_DIRECTORY_* INTERPROCEDURAL_OPTIMIZATION_*'],
  [(type, imported) => hasFile(type, imported) && type !== 'EXECUTABLE', '*_POSTFIX'],
  [(type) => type === 'STATIC_LIBRARY' || type === 'SHARED_LIBRARY', 'FRAMEWORK_MULTI_CONFIG_POSTFIX_*'],
  [(type) => type === 'EXECUTABLE' || type === 'SHARED_LIBRARY', '{AIX,WINDOWS}_EXPORT_ALL_SYMBOLS'],
  [(type) => type === 'SHARED_LIBRARY', 'DLL_NAME_WITH_SOVERSION@3.27'],
  [(type, imported) => type === 'SHARED_LIBRARY' && !imported, 'AIX_SHARED_LIBRARY_ARCHIVE@3.31'],
  [
    (type) => type === 'EXECUTABLE',
    `ANDROID_GUI CROSSCOMPILING_EMULATOR ENABLE_EXPORTS DEBUGGER_WORKING_DIRECTORY@4.0 TEST_LAUNCHER@3.29
    VS_DEBUGGER_{COMMAND,COMMAND_ARGUMENTS,ENVIRONMENT,WORKING_DIRECTORY}@3.27`,
  ],
  [
    compiles,
    `ANDROID_{ANT_ADDITIONAL_OPTIONS,API,API_MIN,ARCH,ASSETS_DIRECTORIES,JAR_DEPENDENCIES,JAR_DIRECTORIES}
    ANDROID_{JAVA_SOURCE_DIR,NATIVE_LIB_DEPENDENCIES,NATIVE_LIB_DIRECTORIES,PROCESS_MAX,PROGUARD,PROGUARD_CONFIG_PATH}
    ANDROID_{SECURE_PROPS_PATH,SKIP_ANT_STEP,STL_TYPE} {ARCHIVE,LIBRARY,RUNTIME,PDB,COMPILE_PDB}_OUTPUT_DIRECTORY
    AUTOGEN_{ORIGIN_DEPENDS,PARALLEL} AUTOGEN_{BETTER_GRAPH_MULTI_CONFIG,COMMAND_LINE_LENGTH_MAX}@3.29
    AUTOGEN_USE_SYSTEM_INCLUDE@3.27 AUTO{MOC,RCC,UIC} AUTO{MOC,RCC,UIC}_EXECUTABLE@3.27 AUTO{RCC,UIC}_OPTIONS
    AUTOMOC_{COMPILER_PREDEFINES,DEPEND_FILTERS,MACRO_NAMES,MOC_OPTIONS,PATH_PREFIX} AUTOMOC_INCLUDE_DIRECTORIES@4.1
    AUTOUIC_SEARCH_PATHS BUILD_RPATH{,_USE_ORIGIN} BUILD_WITH_INSTALL_NAME_DIR BUILD_WITH_INSTALL_RPATH=OFF
    {C,CXX,CUDA,HIP,OBJC,OBJCXX}_{EXTENSIONS,STANDARD,STANDARD_REQUIRED}
    {C,CXX,CUDA,HIP,OBJC,OBJCXX,Fortran}_{COMPILER_LAUNCHER,VISIBILITY_PRESET} {CUDA,HIP,Fortran}_LINKER_LAUNCHER@4.1
    {C,CXX,OBJC,OBJCXX}_{CLANG_TIDY,LINKER_LAUNCHER} {C,CXX,OBJC,OBJCXX}_CLANG_TIDY_EXPORT_FIXES_DIR@3.26
    {C,CXX}_{CPPCHECK,CPPLINT,INCLUDE_WHAT_YOU_USE} {C,CXX}_ICSTAT@4.1 {C,CXX}_PVS_STUDIO@4.3
    COMPILE_WARNING_AS_ERROR {CUDA,HIP,OSX}_ARCHITECTURES CUDA_{RESOLVE_DEVICE_SYMBOLS,RUNTIME_LIBRARY}
    CUDA_SEPARABLE_COMPILATION CXX_MODULE_STD@3.30 CXX_SCAN_FOR_MODULES@3.28 DISABLE_PRECOMPILE_HEADERS
    EXPORT_BUILD_DATABASE@3.31 EXPORT_COMPILE_COMMANDS FRAMEWORK Fortran_{FORMAT,MODULE_DIRECTORY,PREPROCESS} GNUtoMS
    INSTALL_{NAME_DIR,REMOVE_ENVIRONMENT_RPATH} INSTALL_OBJECT_{NAME_STRATEGY,ONLY_USE_DESTINATION}@4.2 INSTALL_RPATH=
    INSTALL_RPATH_USE_LINK_PATH=OFF INTERPROCEDURAL_OPTIMIZATION IOS_INSTALL_COMBINED
    ISPC_{COMPILER_LAUNCHER,HEADER_DIRECTORY,INSTRUCTION_SETS} ISPC_HEADER_SUFFIX=_ispc.h
    JOB_POOL_{COMPILE,LINK,PRECOMPILE_HEADER} LINKER_TYPE@3.29 LINK_WARNING_AS_ERROR@4.0
    LINK_{DEPENDS_NO_SHARED,INTERFACE_LIBRARIES,SEARCH_END_STATIC,SEARCH_START_STATIC,WHAT_YOU_USE}
    MACOSX_{BUNDLE,RPATH} MSVC_{DEBUG_INFORMATION_FORMAT,RUNTIME_LIBRARY} MSVC_RUNTIME_CHECKS@4.0
    NO_SYSTEM_FROM_IMPORTED OPTIMIZE_DEPENDENCIES PCH_{INSTANTIATE_TEMPLATES,WARN_INVALID}=ON POSITION_INDEPENDENT_CODE
    SKIP_BUILD_RPATH=OFF SKIP_LINTING@4.2 Swift_COMPILATION_MODE@3.29 Swift_{LANGUAGE_VERSION,MODULE_DIRECTORY}
    Rust_EDITION@4.4 Swift_SEPARATE_MODULE_EMISSION@4.4
    UNITY_BUILD{,_UNIQUE_ID} UNITY_BUILD_BATCH_SIZE=8 UNITY_BUILD_MODE=BATCH UNITY_BUILD_RELOCATABLE@4.0
    VISIBILITY_INLINES_HIDDEN VS_{JUST_MY_CODE_DEBUGGING,NO_COMPILE_BATCHING}
    VS_WINDOWS_TARGET_PLATFORM_MIN_VERSION@3.27 WATCOM_RUNTIME_LIBRARY WIN32_EXECUTABLE`,
  ],
];
/** The configurations that are tried where analysis does not know which there are. */
const USUAL_CONFIGURATIONS = 'DEBUG;RELEASE;MINSIZEREL;RELWITHDEBINFO';

interface Initializer {
  readonly property: string;
  readonly variable: Variable;
  readonly fallback: string | undefined;
  /** The configuration that it is for, in upper case. */
  readonly configuration: string | undefined;
}

function expandBraces(word: string): string[] {
  const [, before, choices, after] = /^([^{]*)\{([^}]*)\}(.*)$/.exec(word) ?? [];
  return choices === undefined ? [word] : choices.split(',').flatMap((choice) => expandBraces(before + choice + after));
}

function listInitializers(
  cmake: Interpreter,
  type: TargetType,
  imported: boolean,
  configurations: string,
): Initializer[] {
  const initializers: Initializer[] = [];
  const add = (property: string, name: string, fallback?: string, configuration?: string): void =>
    void initializers.push({ property, variable: cmake.variable(name), fallback, configuration });
  const words = GROUPS.flatMap(([applies, text]) => (applies(type, imported) ? text.split(/\s+/) : []));
  for (const word of words) {
    const [definition, since] = word.split('@');
    if (since && !cmake.isAtLeast(since)) continue;
    const [names, fallback] = definition.split('=');
    for (const name of expandBraces(names)) {
      for (const configuration of name.includes('*') ? expandList(configurations) : [undefined]) {
        const property = name.replace('*', () => configuration!);
        add(property, `CMAKE_${property}`, fallback, configuration);
      }
    }
  }
  if ((type === 'EXECUTABLE' || type === 'SHARED_LIBRARY') && cmake.isAtLeast('3.27')) {
    add('ENABLE_EXPORTS', `CMAKE_${type}_ENABLE_EXPORTS`);
  }
  return initializers;
}

/** By the kind of target and the configurations. */
class KnownInitializers {
  readonly lists = new Map<string, readonly Initializer[]>();
}

/** The properties that a target would get if it were made now. */
export function initialProperties(cmake: Interpreter, type: TargetType, imported: boolean): Map<string, Raw> {
  const held = cmake.getRaw(generatorOf(cmake).configurations ? 'CMAKE_CONFIGURATION_TYPES' : 'CMAKE_BUILD_TYPE');
  const undecided = cmake.isPartial(held);
  const configurations = undecided ? USUAL_CONFIGURATIONS : (held?.toUpperCase() ?? '');
  const key = `${type} ${imported} ${configurations}`;
  const { lists } = cmake.memo(KnownInitializers);
  let initializers = lists.get(key);
  if (!initializers) lists.set(key, (initializers = listInitializers(cmake, type, imported, configurations)));

  const properties = new Map<string, Raw>();
  for (const { property, variable, fallback, configuration } of initializers) {
    let value = fallback;
    if (variable.normal.value !== undefined || variable.cached?.value !== undefined) {
      value = orElse(cmake, cmake.getRaw(variable.name), fallback ?? properties.get(property));
      if (undecided && configuration) value = inConfiguration(cmake, held, configuration, value);
    }
    if (value !== undefined) properties.set(property, value);
  }
  return properties;
}

function inConfiguration(cmake: Interpreter, configurations: Raw, configuration: string, value: Raw): Raw {
  const isUsed = (): boolean => expandList(cmake.known(configurations)?.toUpperCase() ?? '').includes(configuration);
  return lift(cmake, () => (isUsed() ? value : undefined));
}

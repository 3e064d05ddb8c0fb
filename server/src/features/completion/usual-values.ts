/** The values that CMake's documentation lists for some variables, properties and parameters. */

const words = (text: string): readonly string[] => text.split(/\s+/);

export const BOOLEANS = words('ON OFF TRUE FALSE');
export const BUILD_TYPES = words('Debug Release RelWithDebInfo MinSizeRel');
export const LANGUAGES = words(
  'C CXX CUDA HIP OBJC OBJCXX Fortran ISPC Swift CSharp ASM ASM_NASM ASM_MASM ASM_MARMASM ASM-ATT RC',
);
export const COMPILERS = words(
  `GNU Clang AppleClang MSVC Intel IntelLLVM NVIDIA NVHPC ARMClang ARMCC IAR Cray CrayClang Flang LLVMFlang Fujitsu
  FujitsuClang GHS HP IBMClang LCC OpenWatcom PGI QCC SDCC SunPro Tasking TI TIClang TinyCC XL XLClang`,
);
export const SYSTEMS = words(
  `Linux Windows Darwin Android iOS tvOS watchOS visionOS FreeBSD NetBSD OpenBSD DragonFly Emscripten WASI Generic
  Generic-ELF AIX CYGWIN MSYS Haiku HP-UX QNX SunOS WindowsStore WindowsCE`,
);

/** The patterns fit a variable's name without `CMAKE_`, which is mostly the name of the property that it initialises. */
const BY_SETTING: ReadonlyArray<[RegExp, readonly string[]]> = [
  [/^(?:BUILD_TYPE|CONFIGURATION_TYPES|DEFAULT_BUILD_TYPE|TRY_COMPILE_CONFIGURATION)$/, BUILD_TYPES],
  [/^(?:IMPORTED_CONFIGURATIONS|MAP_IMPORTED_CONFIG_\w+)$/, BUILD_TYPES],
  [/^(?:CXX|OBJCXX|HIP)_STANDARD$/, words('98 11 14 17 20 23 26')],
  [/^CUDA_STANDARD$/, words('03 11 14 17 20 23 26')],
  [/^(?:C|OBJC)_STANDARD$/, words('90 99 11 17 23')],
  [/^\w+_(?:COMPILER|SIMULATE)_ID$/, COMPILERS],
  [/^\w+_COMPILER_FRONTEND_VARIANT$/, words('GNU MSVC')],
  [/^(?:HOST_)?SYSTEM_NAME$/, SYSTEMS],
  [/^(?:HOST_)?SYSTEM_PROCESSOR$/, words('x86_64 AMD64 aarch64 arm64 ARM64 arm i686 x86 riscv64 ppc64le')],
  [/^OSX_ARCHITECTURES$/, words('arm64 x86_64')],
  [/^(?:LINKER_)?LANGUAGE$/, LANGUAGES],
  [/^\w+_VISIBILITY_PRESET$/, words('default hidden protected internal')],
  [/^MSVC_RUNTIME_LIBRARY$/, words('MultiThreaded MultiThreadedDLL MultiThreadedDebug MultiThreadedDebugDLL')],
  [/^MSVC_DEBUG_INFORMATION_FORMAT$/, words('Embedded ProgramDatabase EditAndContinue')],
  [/^FIND_ROOT_PATH_MODE_\w+$/, words('NEVER ONLY BOTH')],
  [/^TRY_COMPILE_TARGET_TYPE$/, words('EXECUTABLE STATIC_LIBRARY')],
  [/^POLICY_DEFAULT_CMP\d+$/, words('NEW OLD')],
  [/^MESSAGE_LOG_LEVEL$/, words('ERROR WARNING NOTICE STATUS VERBOSE DEBUG TRACE')],
  [/^INSTALL_MESSAGE$/, words('ALWAYS LAZY NEVER')],
  [/^CUDA_ARCHITECTURES$/, words('native all all-major')],
  [/^LINKER_TYPE$/, words('DEFAULT SYSTEM LLD BFD GOLD MOLD SOLD APPLE_CLASSIC MSVC')],
  [/^GENERATOR$/, ['Ninja', 'Ninja Multi-Config', 'Unix Makefiles', 'MinGW Makefiles', 'NMake Makefiles', 'Xcode']],
];

export function valuesOfProperty(name: string): readonly string[] | undefined {
  return BY_SETTING.find(([pattern]) => pattern.test(name))?.[1];
}

export function valuesOfVariable(name: string): readonly string[] | undefined {
  return name.startsWith('CMAKE_') ? valuesOfProperty(name.slice('CMAKE_'.length)) : undefined;
}

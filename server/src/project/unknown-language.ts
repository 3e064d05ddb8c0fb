/** What analysis says of a language whose compiler it cannot learn about. */
import type { Interpreter } from '../interpreter/interpreter';
import { generatorOf } from './generator';

/** `@` is the language. */
const DETECTED = `CMAKE_@_* CMAKE_@9* CMAKE_@0* CMAKE_@1* CMAKE_@2* CMAKE_*_@_* CMAKE_*_@ CMAKE_COMPILER_IS_* CMAKE_SIZEOF_VOID_P
  CMAKE_LIBRARY_ARCHITECTURE CMAKE_INTERNAL_PLATFORM_ABI CMAKE_EXECUTABLE_FORMAT CMAKE_BASE_NAME CMAKE_*_LINKER_FLAGS*
  CMAKE_LINKER CMAKE_LINKER_L* CMAKE_LINKER_PUSHPOP_* CMAKE_AR CMAKE_RANLIB CMAKE_NM CMAKE_OBJCOPY CMAKE_OBJDUMP CMAKE_STRIP
  CMAKE_READELF CMAKE_ADDR2LINE CMAKE_DLLTOOL CMAKE_TAPI CMAKE_MT CMAKE_INSTALL_NAME_TOOL CMAKE_PCH_* CMAKE_LINK_WHAT_YOU_USE_*`;
/** Only the modules for Windows targets set these. */
const DETECTED_FOR_WINDOWS = `MSVC* MINGW BORLAND WATCOM CMAKE_CL_* CMAKE_MSVC_*_DEFAULT CMAKE_RC_* CMAKE_GNUtoMS*
  CMAKE_*_LIBRARY_PREFIX CMAKE_*_LIBRARY_SUFFIX CMAKE_SHARED_MODULE_PREFIX CMAKE_FIND_LIBRARY_PREFIXES CMAKE_FIND_LIBRARY_SUFFIXES`;
/** Without their `CMAKE_<LANG>_`. They are the project's to set, and enabling the language leaves them alone. */
const CHOSEN = `STANDARD STANDARD_REQUIRED EXTENSIONS VISIBILITY_PRESET CLANG_TIDY CPPCHECK CPPLINT INCLUDE_WHAT_YOU_USE
  SCAN_FOR_MODULES MODULE_STD`;

export function makeLanguageUnknown(cmake: Interpreter, language: string, reason: string): void {
  const analyst = cmake.analyst!;
  const { cache, variables } = cmake;
  const unknown = analyst.unknown(reason, { settledByConfiguring: true });
  const mayBeWindows = ['WIN32', 'CYGWIN'].some((name) => cmake.getRaw(name) !== undefined);
  const chosen = CHOSEN.split(/\s+/).map((suffix) => `CMAKE_${language}_${suffix}`);
  // Flags are only given a default, so those that have a value keep it.
  const flags = [...variables.names(variables.normal), ...variables.names(variables.cached)].filter((name) =>
    /^CMAKE_\w+_FLAGS(?:_(?:DEBUG|RELEASE|MINSIZEREL|RELWITHDEBINFO))?$/.test(name),
  );
  const kept = [...chosen, ...flags].map((name) => [name, cmake.getRaw(name)] as const);

  const patterns = mayBeWindows ? `${DETECTED} ${DETECTED_FOR_WINDOWS}` : DETECTED;
  for (const pattern of patterns.replaceAll('@', language).split(/\s+/)) {
    analyst.mayHaveWritten('variable', pattern, unknown);
  }
  for (const [name, value] of kept) if (cmake.getRaw(name) !== value) cmake.set(name, value);
  cmake.set(`CMAKE_${language}_COMPILER_LOADED`, '1');
  cmake.set(`CMAKE_${language}_INFORMATION_LOADED`, '1');
  cmake.set(`CMAKE_${language}_USE_LINKER_INFORMATION`, undefined);
  if (!generatorOf(cmake).configurations && !cache.mayHave('CMAKE_BUILD_TYPE')) {
    const buildType = mayBeWindows ? analyst.oneOf(reason, ['', 'Debug'], { settledByConfiguring: true }) : '';
    cache.put('CMAKE_BUILD_TYPE', buildType, 'STRING', 'Choose the type of build.');
  }
}

/** What analysis says of a language whose compiler it cannot learn about. */
import type { Interpreter } from '../interpreter/interpreter';
import type { UnknownShape } from '../interpreter/unknown';
import { generatorOf } from './generator';

/** `@` is the language. A pattern has at most one `*`. */
const DETECTED = `CMAKE_@_* CMAKE_@*_COMPILE_FEATURES CMAKE_@*_COMPILE_OPTION CMAKE_*_@_FLAGS CMAKE_*_@_FLAG CMAKE_*_@
  CMAKE_COMPILER_IS_* CMAKE_EXE_LINKER_FLAGS* CMAKE_SHARED_LINKER_FLAGS* CMAKE_MODULE_LINKER_FLAGS*
  CMAKE_STATIC_LINKER_FLAGS* CMAKE_LINKER_L* CMAKE_PCH_*`;
const DETECTED_FOR_ANY = `SIZEOF_VOID_P LIBRARY_ARCHITECTURE INTERNAL_PLATFORM_ABI EXECUTABLE_FORMAT LINKER AR RANLIB NM
  OBJCOPY OBJDUMP STRIP READELF ADDR2LINE DLLTOOL TAPI MT INSTALL_NAME_TOOL`;
/** Only the modules for Windows targets set these. */
const DETECTED_FOR_WINDOWS = `MSVC* MINGW BORLAND WATCOM CMAKE_CL_* CMAKE_MSVC_*_DEFAULT CMAKE_RC_* CMAKE_GNUtoMS*
  CMAKE_*_LIBRARY_PREFIX CMAKE_*_LIBRARY_SUFFIX CMAKE_SHARED_MODULE_PREFIX CMAKE_FIND_LIBRARY_*IXES`;
/** Without their `CMAKE_<LANG>_`. They are the project's to set, and enabling the language leaves them alone. */
const CHOSEN = `STANDARD STANDARD_REQUIRED EXTENSIONS VISIBILITY_PRESET CLANG_TIDY CPPCHECK CPPLINT INCLUDE_WHAT_YOU_USE
  SCAN_FOR_MODULES MODULE_STD`;

export function makeLanguageUnknown(
  cmake: Interpreter,
  language: string,
  reason: string,
  shape: UnknownShape = { settledByConfiguring: true },
): void {
  const analyst = cmake.analyst!;
  const { cache, variables } = cmake;
  const unknown = analyst.unknown(reason, shape);
  const mayBeWindows = ['WIN32', 'CYGWIN'].some((name) => cmake.getRaw(name) !== undefined);
  const chosen = CHOSEN.split(/\s+/).map((suffix) => `CMAKE_${language}_${suffix}`);
  // Flags are only given a default, so those that have a value keep it.
  const flags = [...variables.names('variable'), ...variables.names('cache')].filter((name) =>
    /^CMAKE_\w+_FLAGS(?:_(?:DEBUG|RELEASE|MINSIZEREL|RELWITHDEBINFO))?$/.test(name),
  );
  const kept = [...chosen, ...flags].map((name) => [name, cmake.getRaw(name)] as const);

  const patterns = mayBeWindows ? `${DETECTED} ${DETECTED_FOR_WINDOWS}` : DETECTED;
  for (const pattern of patterns.replaceAll('@', language).split(/\s+/)) {
    analyst.mayHaveWritten('variable', pattern, unknown);
  }
  for (const name of DETECTED_FOR_ANY.split(/\s+/).map((suffix) => `CMAKE_${suffix}`)) {
    if (cmake.getRaw(name) === undefined) cmake.set(name, analyst.unknown(reason, shape));
  }
  for (const [name, value] of kept) if (cmake.getRaw(name) !== value) cmake.set(name, value);
  cmake.set(`CMAKE_${language}_COMPILER_LOADED`, '1');
  cmake.set(`CMAKE_${language}_INFORMATION_LOADED`, '1');
  cmake.set(`CMAKE_${language}_USE_LINKER_INFORMATION`, undefined);
  if (!generatorOf(cmake).configurations && !cache.mayHave('CMAKE_BUILD_TYPE')) {
    const buildType = mayBeWindows ? analyst.oneOf(reason, ['', 'Debug'], shape) : '';
    cache.put('CMAKE_BUILD_TYPE', buildType, 'STRING', 'Choose the type of build.');
  }
}

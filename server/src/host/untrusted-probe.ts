/** What a probe may be told in a workspace that is not trusted. */
import { toBytes } from '../interpreter/bytes';
import type { NoFacts, ProbeRequest, Setting } from '../project/toolchain';
import { inheritedVariable } from './installation-storage';

/** Other languages' compilers read the same words in other ways. */
const FLAG_VARIABLE = /^(?:CMAKE_(?:C|CXX|OBJC|OBJCXX|EXE_LINKER)_FLAGS(?:_INIT)?|(?:C|CXX|OBJC|OBJCXX|LD)FLAGS)$/;

/** None of these can name a program or a file, or make an argument of the word after it. */
const HARMLESS_FLAGS = [
  /^-(?:ansi|pthread|static|static-libgcc|static-libstdc\+\+)$/,
  /^-std=(?:c|gnu|iso)[\w+:]+$/,
  /^-stdlib=lib(?:std)?c\+\+$/,
  /^-m(?:32|64|x32|arm|thumb)$/,
  /^-m(?:arch|tune|cpu|abi|fpu|fpmath|float-abi|macosx-version-min)=\w[\w+.-]*$/,
  /^-m(?:no-)?(?:mmx|s?sse|avx|fma|bmi|aes|f16c|lzcnt|pclmul|popcnt)[\w.]*$/,
  /^-f(?:no-)?(?:openmp|fast-math|permissive|signed-char|unsigned-char|function-sections|data-sections)$/,
  /^-f(?:no-)?(?:stack-protector(?:-all|-strong)?|visibility-inlines-hidden|unroll-loops|wrapv|builtin|common)$/,
  /^-fsanitize=[a-z,-]+$/,
];
/** Elsewhere than on Windows these are paths. */
const HARMLESS_MSVC_FLAG = /^\/(?:std:[\w+]+|arch:\w+|Zc:\w+-?|EH[acrs-]+|GR-?|MP\d*|utf-8|permissive-?|bigobj)$/;

function isHarmlessFlag(word: string): boolean {
  return (
    HARMLESS_FLAGS.some((flag) => flag.test(word)) || (process.platform === 'win32' && HARMLESS_MSVC_FLAG.test(word))
  );
}

function isHarmless({ name, value }: Setting): boolean {
  return FLAG_VARIABLE.test(name) && value.split(' ').filter(Boolean).every(isHarmlessFlag);
}

/**
 * An untrusted workspace chooses only among CMake's own languages, generators and policies, and harmless flags. Whatever
 * else it sets could name a program, and the facts would be wrong without it. The build tool alone has no bearing on them.
 */
export function untrustedRequest(request: ProbeRequest): ProbeRequest | NoFacts {
  const steps = request.steps.map((step) => ({
    ...step,
    otherEnvironment: undefined,
    settings: step.settings.filter(({ name }) => name !== 'CMAKE_MAKE_PROGRAM'),
  }));
  for (const { settings, environment } of steps) {
    const exported = Object.entries(environment)
      .map(([name, value]) => ({ name, value }))
      .filter(({ name, value }) => value !== toBytes(inheritedVariable(name) ?? ''));
    const refused = [...settings, ...exported].find((setting) => !isHarmless(setting));
    if (refused) {
      return { reason: `the compiler depends on ${refused.name}, which is followed only in a trusted workspace` };
    }
  }
  return { ...request, steps };
}

/** The expressions about the platform, the compilers and the language that is compiled. */
import { expandList } from '../../interpreter/lists';
import { compareVersions } from '../../interpreter/values';
import { knownFeatures } from '../../project/model/compile-features';
import type { Target } from '../../project/model/target';
import { type ExpressionContext, ExpressionError } from './context';
import { ANY_NUMBER, bit, type Definition, type Definitions } from './definition';
import { isEvaluatingLinkLibraries, outermostProperty, requireHead, variableOf } from './lookup';

/** Each language that has expressions of its own, with the release that added them. */
const LANGUAGES: ReadonlyArray<readonly [language: string, since?: string]> = [
  ['C'],
  ['CXX'],
  ['Fortran', '3.1'],
  ['CUDA', '3.15'],
  ['OBJC', '3.16'],
  ['OBJCXX', '3.16'],
  ['ISPC', '3.19'],
  ['HIP', '3.21'],
];

/** Whether the variable's value is one of the identifiers. */
export function isOneOf(context: ExpressionContext, variable: string, identifiers: readonly string[]): boolean {
  const value = variableOf(context, variable);
  if (value === '') return identifiers[0] === '';
  return identifiers.some((identifier) => {
    if (/\W/.test(identifier)) throw new ExpressionError('Expression syntax not recognized.');
    return identifier === value;
  });
}

/** `$<C_COMPILER_ID>` and its kin read the variable of their own name. */
const identity: Definition['evaluate'] = (identifiers, context, { name }) => {
  requireHead(context, `$<${name}>`);
  return identifiers.length === 0
    ? variableOf(context, `CMAKE_${name}`)
    : bit(isOneOf(context, `CMAKE_${name}`, identifiers));
};

const version: Definition['evaluate'] = ([wanted], context, { name }) => {
  requireHead(context, `$<${name}>`);
  if (/[^\d.]/.test(wanted ?? '')) throw new ExpressionError('Expression syntax not recognized.');
  const actual = variableOf(context, `CMAKE_${name}`);
  if (wanted === undefined) return actual;
  return bit(actual === '' ? wanted === '' : compareVersions(actual, wanted) === 0);
};

function expressionsOf([language, since]: (typeof LANGUAGES)[number]): Array<[string, Definition]> {
  const identityFrom = (release: string | undefined): Definition => ({
    since: release,
    parameters: ANY_NUMBER,
    evaluate: identity,
  });
  const ofCompiler: Array<[string, Definition]> = [
    [`${language}_COMPILER_ID`, identityFrom(since)],
    [`${language}_COMPILER_VERSION`, { since, parameters: [0, 1], evaluate: version }],
    [`${language}_COMPILER_FRONTEND_VARIANT`, identityFrom('3.30')],
  ];
  const ofLinker = language === 'ISPC' ? [] : ['ID', 'FRONTEND_VARIANT'];
  return [
    ...ofCompiler,
    ...ofLinker.map((what): [string, Definition] => [`${language}_COMPILER_LINKER_${what}`, identityFrom('4.2')]),
  ];
}

/** Compile properties are also read for no language, as when another target asks for them. */
function hasCompileLanguage(context: ExpressionContext): boolean {
  const property = outermostProperty(context)?.name ?? '';
  return Boolean(context.language) || /^(?:INCLUDE_DIRECTORIES|COMPILE_DEFINITIONS|COMPILE_OPTIONS)$/.test(property);
}

const compileLanguage: Definition['evaluate'] = (languages, context) => {
  const language = context.cmake.known(context.language) ?? '';
  if (hasCompileLanguage(context)) return languages.length === 0 ? language : bit(languages.includes(language));
  throw new ExpressionError(
    '$<COMPILE_LANGUAGE:...> may only be used to specify include directories, compile definitions, compile options, and to evaluate components of the file(GENERATE) command.',
  );
};

const compileLanguageAndId: Definition['evaluate'] = ([language, ...identifiers], context) => {
  if (context.head && hasCompileLanguage(context)) {
    return bit(
      language === context.cmake.known(context.language) &&
        isOneOf(context, `CMAKE_${language}_COMPILER_ID`, identifiers),
    );
  }
  throw new ExpressionError(
    '$<COMPILE_LANG_AND_ID:lang,id> may only be used with binary targets to specify include directories, compile definitions, and compile options.  It may not be used with the add_custom_command, add_custom_target, or file(GENERATE) commands.',
  );
};

/** Standards are named by two digits of their year. */
const yearOf = (standard: string): number => Number(standard) + (Number(standard) >= 90 ? 1900 : 2000);

function hasFeature(feature: string, head: Target, context: ExpressionContext): boolean {
  const { cmake, targets } = context;
  const language = ['C', 'CXX', 'CUDA', 'HIP'].find((each) => knownFeatures(cmake, each)?.includes(feature));
  if (!language) throw new ExpressionError(`specified unknown feature "${feature}" for target "${head.name}".`);
  const variable = (name: string): string => variableOf(context, `CMAKE_${language}${name}`);
  if (!variable('_COMPILER_LOADED'))
    throw new ExpressionError(`cannot use features from non-enabled language ${language}`);
  if (!expandList(variable('_COMPILE_FEATURES')).includes(feature)) return false;
  if (variable('_STANDARD_DEFAULT') === '') return true;
  const needed =
    /_std_(\d+)$/.exec(feature)?.[1] ??
    ['99', '11', '14'].find((each) => knownFeatures(cmake, language, each)?.includes(feature));
  // The standard depends on the libraries, so only the target's own choice counts while those are evaluated.
  const chosen = isEvaluatingLinkLibraries(context)
    ? head.table.get(`${language}_STANDARD`)
    : targets.languageStandard(head, language, context);
  return needed === undefined || yearOf(chosen ?? variable('_STANDARD_DEFAULT')) >= yearOf(needed);
}

export const toolchainExpressions: Definitions = {
  PLATFORM_ID: {
    parameters: ANY_NUMBER,
    evaluate(names, context) {
      const platform = variableOf(context, 'CMAKE_SYSTEM_NAME');
      return names.length === 0 ? platform : bit(platform === '' ? names[0] === '' : names.includes(platform));
    },
  },
  ...Object.fromEntries(LANGUAGES.flatMap(expressionsOf)),
  COMPILE_LANGUAGE: { since: '3.3', parameters: ANY_NUMBER, evaluate: compileLanguage },
  COMPILE_LANG_AND_ID: { since: '3.15', parameters: [2, Infinity], evaluate: compileLanguageAndId },
  COMPILE_FEATURES: {
    since: '3.1',
    parameters: [1, Infinity],
    evaluate(features, context) {
      // CMake's message leaves out the S.
      const head = requireHead(context, '$<COMPILE_FEATURE>');
      return bit(!features.map((feature) => hasFeature(feature, head, context)).includes(false));
    },
  },
};

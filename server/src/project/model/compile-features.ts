/** The compile features that CMake knows by name. */
import type { Interpreter } from '../../interpreter/interpreter';

/** By language: the standards that have a feature such as `cxx_std_17`. */
const STANDARDS: Readonly<Record<string, string>> = {
  C: '90 99 11 17 23',
  CXX: '98 11 14 17 20 23 26',
  CUDA: '03 11 14 17 20 23 26',
  HIP: '98 11 14 17 20 23 26',
};

/** By language and standard: the single features that it brought. */
const FEATURES: Readonly<Record<string, string>> = {
  C90: 'function_prototypes',
  C99: 'restrict variadic_macros',
  C11: 'static_assert',
  CXX98: 'template_template_parameters',
  CXX11: `alias_templates alignas alignof attributes auto_type constexpr decltype decltype_incomplete_return_types
    default_function_template_args defaulted_functions defaulted_move_initializers delegating_constructors
    deleted_functions enum_forward_declarations explicit_conversions extended_friend_declarations extern_templates final
    func_identifier generalized_initializers inheriting_constructors inline_namespaces lambdas local_type_template_args
    long_long_type noexcept nonstatic_member_init nullptr override range_for raw_string_literals
    reference_qualified_functions right_angle_brackets rvalue_references sizeof_member static_assert strong_enums
    thread_local trailing_return_types unicode_literals uniform_initialization unrestricted_unions user_literals
    variadic_macros variadic_templates`,
  CXX14: `aggregate_default_initializers attribute_deprecated binary_literals contextual_conversions decltype_auto
    digit_separators generic_lambdas lambda_init_captures relaxed_constexpr return_type_deduction variable_templates`,
};

/** All of a language's features, or those of one standard. Undefined where CMake has no such list. */
export function knownFeatures(cmake: Interpreter, language: string, standard?: string): string[] | undefined {
  if (language === 'HIP' && !cmake.isAtLeast('3.30')) return undefined;
  const prefix = `${language.toLowerCase()}_`;
  const named = (level: string): string[] =>
    FEATURES[language + level]?.split(/\s+/).map((name) => prefix + name) ?? [];
  if (standard !== undefined) return language + standard in FEATURES ? named(standard) : undefined;
  const levels = STANDARDS[language].split(' ').filter((level) => level !== '26' || cmake.isAtLeast('3.30'));
  return [...levels.map((level) => `${prefix}std_${level}`), ...levels.flatMap(named)];
}

/** Those of all languages, in the newest CMake. */
export function everyFeature(): string[] {
  return Object.entries(STANDARDS).flatMap(([language, levels]) =>
    levels
      .split(' ')
      .flatMap((level) => [`std_${level}`, ...(FEATURES[language + level]?.split(/\s+/) ?? [])])
      .map((name) => `${language.toLowerCase()}_${name}`),
  );
}

/** The arguments of `project()` after its name. */
import { PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { isAtLeast } from '../../project/modules';

export interface ProjectArguments {
  /** By keyword. They may hold placeholders. */
  readonly values: ReadonlyMap<string, string>;
  readonly languages: readonly string[];
}

/** The keywords that take one value and define `PROJECT_<keyword>`. */
export function valueKeywords(cmake: Interpreter): string[] {
  const added = isAtLeast(cmake, '4.3') ? ['COMPAT_VERSION', 'SPDX_LICENSE'] : [];
  return ['VERSION', ...added, 'DESCRIPTION', 'HOMEPAGE_URL'];
}

export function parseProjectArguments(cmake: Interpreter, args: readonly string[]): ProjectArguments {
  const keywords = [...valueKeywords(cmake), 'LANGUAGES'];
  const seen = new Set<string>();
  const values = new Map<string, string>();
  const languages: string[] = [];
  let misplaced = 0;
  let awaited: string | undefined;
  const warnOfMissingValue = (): void => {
    if (awaited === undefined) return;
    values.set(awaited, '');
    cmake.report(
      'warning',
      `${awaited} keyword not followed by a value or was followed by a value that expanded to nothing.`,
    );
  };

  for (const argument of args) {
    if (keywords.includes(argument)) {
      if (seen.has(argument)) throw new PlainError(`${argument} may be specified at most once.`, true);
      seen.add(argument);
      warnOfMissingValue();
      awaited = argument === 'LANGUAGES' ? undefined : argument;
      if (argument === 'LANGUAGES' && languages.length > 0) {
        misplaced = languages.length;
        cmake.report(
          'warning',
          `the following parameters must be specified after LANGUAGES keyword: ${languages.join(', ')}.`,
        );
      }
    } else if (awaited === undefined) languages.push(cmake.known(argument));
    else {
      values.set(awaited, argument);
      awaited = undefined;
    }
  }
  warnOfMissingValue();

  const needsKeyword = ['VERSION', 'DESCRIPTION', 'HOMEPAGE_URL'].some((keyword) => seen.has(keyword));
  if (needsKeyword && !seen.has('LANGUAGES') && languages.length > 0) {
    throw new PlainError(
      'project with VERSION, DESCRIPTION or HOMEPAGE_URL must use LANGUAGES before language names.',
      true,
    );
  }
  if (values.has('COMPAT_VERSION') && !values.has('VERSION')) {
    throw new PlainError('project with COMPAT_VERSION must also provide VERSION.', true);
  }
  // Since 4.3 a language may stand both before and after the keyword without a second warning.
  const isRepeat = (language: string, at: number): boolean => at < misplaced && languages.includes(language, misplaced);
  const enabled = isAtLeast(cmake, '4.3') ? languages.filter((language, at) => !isRepeat(language, at)) : languages;
  if (enabled.length > 0) return { values, languages: enabled };
  return { values, languages: seen.has('LANGUAGES') ? ['NONE'] : ['C', 'CXX'] };
}

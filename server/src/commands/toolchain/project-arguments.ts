/** The arguments of `project()` after its name. */
import { PlainError } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';

export interface ProjectArguments {
  /** By keyword. They may hold placeholders. */
  readonly values: ReadonlyMap<string, string>;
  /** The languages of a group are enabled together. */
  readonly languageGroups: ReadonlyArray<readonly string[]>;
}

/** The keywords that take one value and define `PROJECT_<keyword>`. */
export function valueKeywords(cmake: Interpreter): string[] {
  const added = cmake.isAtLeast('4.3') ? ['COMPAT_VERSION', 'SPDX_LICENSE'] : [];
  return ['VERSION', ...added, 'DESCRIPTION', 'HOMEPAGE_URL'];
}

export function parseProjectArguments(cmake: Interpreter, args: readonly string[]): ProjectArguments {
  const keywords = [...valueKeywords(cmake), 'LANGUAGES'];
  const seen = new Set<string>();
  const values = new Map<string, string>();
  const languages: string[] = [];
  /** Those that do not follow the keyword. Before 4.3 it held for all the later arguments. */
  const misplaced: string[] = [];
  let isInLanguages = false;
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
      isInLanguages = argument === 'LANGUAGES' || (isInLanguages && !cmake.isAtLeast('4.3'));
    } else if (awaited === undefined) (isInLanguages ? languages : misplaced).push(cmake.known(argument));
    else {
      values.set(awaited, argument);
      awaited = undefined;
    }
  }
  warnOfMissingValue();
  if (seen.has('LANGUAGES') && misplaced.length > 0) {
    const text = `the following parameters must be specified after LANGUAGES keyword: ${misplaced.join(', ')}.`;
    cmake.report('warning', text);
  }

  const needsKeyword = ['VERSION', 'DESCRIPTION', 'HOMEPAGE_URL'].some((keyword) => seen.has(keyword));
  if (needsKeyword && !seen.has('LANGUAGES') && misplaced.length > 0) {
    throw new PlainError(
      'project with VERSION, DESCRIPTION or HOMEPAGE_URL must use LANGUAGES before language names.',
      true,
    );
  }
  if (values.has('COMPAT_VERSION') && !values.has('VERSION')) {
    throw new PlainError('project with COMPAT_VERSION must also provide VERSION.', true);
  }
  // Since 4.3 a language may stand both before and after the keyword without a second warning.
  // Since 4.3 the misplaced ones are enabled first, by themselves.
  const given = cmake.isAtLeast('4.3') ? [misplaced, languages] : [[...misplaced, ...languages]];
  const languageGroups = given.filter((group) => group.length > 0);
  if (languageGroups.length === 0) languageGroups.push(seen.has('LANGUAGES') ? ['NONE'] : ['C', 'CXX']);
  return { values, languageGroups };
}

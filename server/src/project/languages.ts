/** Enables languages, in the order in which CMake reads its modules for that. */
import { PlainError } from '../interpreter/errors';
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { prepareGenerator } from './generator';
import { runModule } from './modules';
import { loadSystem } from './system';

export function enabledLanguages(cmake: Interpreter): string[] {
  return expandList(cmake.globalProperties.get('ENABLED_LANGUAGES') ?? '');
}

export function enableLanguages(cmake: Interpreter, languages: readonly string[]): void {
  prepareGenerator(cmake);
  loadSystem(cmake);
  if (!cmake.isOn('CMAKE_SYSTEM_SPECIFIC_INFORMATION_LOADED')) runModule(cmake, 'CMakeSystemSpecificInformation');
  const compiled = languages.find((language) => language !== 'NONE');
  if (compiled) throw new PlainError(`The language ${compiled} cannot be enabled yet.`, true);
  cmake.globalProperties.put(
    'ENABLED_LANGUAGES',
    [...new Set([...enabledLanguages(cmake), ...languages])].sort().join(';'),
  );
}

/** Enables languages, in the order in which CMake reads its modules for that. */
import type { Interpreter } from '../interpreter/interpreter';
import { expandList } from '../interpreter/lists';
import { BuildFolder, cacheEntryOf } from './build-folder';
import { compilerFile, Detection } from './detection';
import { prepareGenerator } from './generator';
import { lift } from './model/unknowns';
import { hasStopped, isStandardLanguage, reportBareError, runFile, runModule } from './modules';
import { OtherCompiler } from './other-compiler';
import { otherPlatformOf } from './other-platform';
import { ProbeSteps } from './probe-request';
import { isSystemLoaded, loadSystem, loadTopLevelIncludes } from './system';

export function enabledLanguages(cmake: Interpreter): string[] {
  return expandList(cmake.globalProperties.get('ENABLED_LANGUAGES') ?? '');
}

function withoutDuplicates(cmake: Interpreter, given: readonly string[]): string[] {
  const repeated = [...new Set(given.filter((language, index) => given.indexOf(language) < index))].sort();

  if (repeated.length > 0 && cmake.isAtLeast('3.20')) {
    const subject = repeated.length === 1 ? 'language has' : 'languages have';
    const text = `Languages to be enabled may not be specified more than once at the same time. The following ${subject} been specified multiple times: ${repeated.join(', ')}`;
    cmake.report('dev-warning', text);
  }
  return [...new Set(given)];
}

/** Whether a definition has replaced the compiler that the build folder describes. */
function hasNewCompiler(cmake: Interpreter, language: string): boolean {
  const name = `CMAKE_${language}_COMPILER`;
  const previous = cmake.state(BuildFolder).loaded.value?.entries.get(name)?.value;
  const wanted = cmake.cache.rawValue(name)?.replaceAll('\\', '/').split(';')[0];
  if (!previous || !wanted) return false;
  return ![wanted, `${wanted}.exe`].some((program) => previous === program || previous.endsWith(`/${program}`));
}

/** A run goes on with the old compiler, as CMake does before it starts again. Analysis turns to the new one at once. */
function findCompilerFile(cmake: Interpreter, language: string): string | undefined {
  const folder = cmake.state(BuildFolder);
  const path = folder.find(compilerFile(language));
  if (path === undefined || !hasNewCompiler(cmake, language)) return path;
  if (cmake.analyst) return undefined;
  const name = `CMAKE_${language}_COMPILER`;
  folder.changedCompilers.set(name, cacheEntryOf(cmake, name));
  return path;
}

function loadInformation(cmake: Interpreter, language: string, detection: Detection): void {
  const prefix = `CMAKE_${language}`;
  if (cmake.getRaw(`${prefix}_INFORMATION_LOADED`) === undefined) runModule(cmake, `CMake${language}Information`);
  detection.test(language, `CMakeTest${language}Compiler`);
  if (cmake.getRaw(`${prefix}_USE_LINKER_INFORMATION`) !== 'TRUE') return;
  if (cmake.getRaw(`${prefix}_LINKER_INFORMATION_LOADED`) === undefined) {
    runModule(cmake, `Internal/CMake${language}LinkerInformation`, { optional: true });
  }
  detection.test(language, `Internal/CMakeInspect${language}Linker`);
}

export function enableLanguages(cmake: Interpreter, given: readonly string[]): void {
  if (cmake.directory.deferred.isRunning.value) {
    return cmake.report('error', 'Languages may not be enabled during deferred execution.');
  }
  const requested = withoutDuplicates(cmake, given);
  // RC's modules need to know the other compilers.
  const languages = requested.filter((name) => name !== 'NONE').sort((a, b) => Number(a === 'RC') - Number(b === 'RC'));
  const [folder, steps] = [cmake.state(BuildFolder), cmake.state(ProbeSteps)];
  const added = languages.filter((language) => !cmake.isDefined(cmake.getRaw(`CMAKE_${language}_COMPILER_LOADED`)));
  const standard = added.filter((language) => isStandardLanguage(cmake, language));
  const hadSystem = isSystemLoaded(cmake);
  prepareGenerator(cmake);
  if (
    !steps.noteCall(
      standard,
      () => loadSystem(cmake),
      () => hadSystem || loadTopLevelIncludes(cmake),
    )
  )
    return;
  const enabled = lift(cmake, () => [...new Set([...enabledLanguages(cmake), ...requested])].sort().join(';'));
  cmake.globalProperties.put('ENABLED_LANGUAGES', enabled);

  const detection = new Detection(cmake);
  const otherPlatform = otherPlatformOf(cmake);
  const otherCompiler = otherPlatform && new OtherCompiler(cmake, otherPlatform);
  for (const language of added) {
    if (hasStopped(cmake)) return;
    const name = compilerFile(language);
    const path = folder.files.get(name) ?? findCompilerFile(cmake, language);
    if (otherCompiler && isStandardLanguage(cmake, language)) otherCompiler.determine(language);
    else if (path === undefined) detection.determine(language);
    else if (runFile(cmake, path)) folder.files.put(name, path);
  }
  if (!cmake.isOn('CMAKE_SYSTEM_SPECIFIC_INFORMATION_LOADED')) runModule(cmake, 'CMakeSystemSpecificInformation');
  let areFound = true;
  for (const language of added) {
    areFound = detection.check(language) && areFound;
    loadInformation(cmake, language, detection);
  }
  detection.finish();
  otherCompiler?.finish();
  if (areFound) return;
  for (const language of added.filter((name) => cmake.get(`CMAKE_${name}_COMPILER`) === undefined)) {
    reportBareError(cmake, `CMAKE_${language}_COMPILER not set, after EnableLanguage`);
  }
  cmake.fail(true);
}

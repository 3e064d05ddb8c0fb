/** Checks what a target's sources are compiled with. */
import { isAbsolute } from '../../interpreter/paths';
import type { Target } from '../../project/model';
import { knownFeatures } from '../../project/model/compile-features';
import { type Build, hasNewPolicy } from '../build';
import { certainValues, uncertaintyOf } from '../items';
import { sourcesOf } from '../sources';
import { checkRequirements, isWorthEvaluating, type Reached, reachedFrom } from './requirements';
import { inheritedScope, ownScope, type Step, type Value } from './step';

const FEATURE_LANGUAGES = ['C', 'CXX', 'CUDA', 'HIP'];
const MISSING_PATH_REASONS =
  'Possible reasons include:\n* The path was deleted, renamed, or moved to another location.\n* An install or uninstall procedure did not complete successfully.\n* The installation package was faulty and references files it does not provide.\n';

/** Where analysis knows none of them, a placeholder stands for the language that the target must have. */
function compiledLanguages(step: Step, build: Build, target: Target): string[] {
  const sources = sourcesOf(build, target);
  const languages = new Set(certainValues(sources).flatMap(({ language }) => language ?? []));
  const reason = languages.size === 0 ? uncertaintyOf(sources) : undefined;
  return reason === undefined ? [...languages].sort() : [step.cmake.analyst!.unknown(reason)];
}

function checkInheritedIncludes(step: Step, head: Target, { direct }: Reached, folders: readonly Value[]): boolean {
  for (const { text, origin } of folders) {
    const isMissing =
      direct.imported &&
      hasNewPolicy(head, 27) &&
      step.attempt(() => step.cmake.host.kindOf(text) === undefined && !step.missing());
    if (isMissing) {
      const message = `Imported target "${direct.name}" includes non-existent path\n  "${text}"\nin its INTERFACE_INCLUDE_DIRECTORIES.  ${MISSING_PATH_REASONS}`;
      step.error(message, head.owner, origin);
      return false;
    }
    if (!isAbsolute(text)) {
      step.error(
        `Target "${direct.name}" contains relative path in its INTERFACE_INCLUDE_DIRECTORIES:\n  "${text}"`,
        head.owner,
        origin,
      );
      return false;
    }
  }
  return true;
}

function checkIncludes(step: Step, build: Build, target: Target, language: string): void {
  const name = 'INCLUDE_DIRECTORIES';
  const { values } = step.values(build, target, name, ownScope(target, name, language));
  const relative = hasNewPolicy(target, 21) ? values.find(({ text }) => !isAbsolute(text)) : undefined;
  if (relative) {
    const text = `Found relative path while evaluating include directories of "${target.name}":\n  "${relative.text}"\n`;
    return step.error(text, target.owner, relative.origin);
  }
  for (const reached of reachedFrom(build, target, 'compile')) {
    if (!isWorthEvaluating(step, build, reached.target, `INTERFACE_${name}`, `${language} ${reached.direct.imported}`))
      continue;
    const scope = inheritedScope(target, reached.target, name, language);
    const inherited = step.values(build, reached.target, `INTERFACE_${name}`, scope, () => reached.linkedAt);
    if (!checkInheritedIncludes(step, target, reached, inherited.values)) return;
  }
}

/** Returns whether CMake goes on. */
export function checkFeatures(step: Step, build: Build, target: Target): boolean {
  const { cmake } = step;
  const { values } = step.values(build, target, 'COMPILE_FEATURES', ownScope(target, 'COMPILE_FEATURES'));
  const isKnown = (feature: string): boolean =>
    FEATURE_LANGUAGES.some((language) => knownFeatures(cmake, language)?.includes(feature));
  // A newer CMake has more features, and 3.25 has those of HIP without listing them.
  const unknown = cmake.newer ? undefined : values.find(({ text }) => !/^hip_std_/.test(text) && !isKnown(text));
  if (unknown)
    step.error(
      `Specified unknown feature "${unknown.text}" for target "${target.name}".`,
      target.owner,
      unknown.origin,
    );
  return unknown === undefined;
}

function checkStandard(step: Step, target: Target, language: string): void {
  const { cmake, generation } = step;
  const property = `${language}_STANDARD`;
  const standard = language === 'C' || language === 'CXX' ? generation.property(target, property) : undefined;
  if (!standard || cmake.newer || !generation.variable(target.owner, `CMAKE_${property}_DEFAULT`)) return;
  // CMake 3.25 accepts C++26 here before it has a feature for it.
  const isValid =
    knownFeatures(cmake, language)!.includes(`${language.toLowerCase()}_std_${standard}`) || standard === '26';
  if (isValid || generation.isOn(target, `${property}_REQUIRED`)) return;
  step.error(
    `${property} is set to invalid value '${standard}'`,
    target.origin,
    target.lastWriter(property) ?? target.origin,
  );
}

export function checkCompiling(step: Step, build: Build, target: Target): void {
  for (const language of compiledLanguages(step, build, target)) {
    checkRequirements(step, build, target, 'COMPILE_DEFINITIONS', language);
    step.check(build, target.owner, 'COMPILE_DEFINITIONS', ownScope(target, 'COMPILE_DEFINITIONS', language));
    checkIncludes(step, build, target, language);
    step.attempt(() => checkStandard(step, target, language));
    checkRequirements(step, build, target, 'COMPILE_OPTIONS', language);
    checkRequirements(step, build, target, 'PRECOMPILE_HEADERS', language);
  }
  for (const { path, language } of certainValues(sourcesOf(build, target))) {
    const file = language && target.owner.sources.find(path);
    if (!file) continue;
    for (const name of ['COMPILE_FLAGS', 'COMPILE_OPTIONS', 'INCLUDE_DIRECTORIES', 'COMPILE_DEFINITIONS']) {
      step.check(build, file, name, ownScope(target, name, language), () => undefined);
    }
  }
}

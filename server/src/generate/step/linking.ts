/** Checks what a program or library needs to be linked: a language, and the files of its imported libraries. */
import { Policy } from '../../interpreter/policies';
import { policyWarning } from '../../interpreter/policy-warning';
import { isOn } from '../../interpreter/values';
import type { Target } from '../../project/model';
import type { Build } from '../build';
import { importedProperty } from '../imported';
import { isCertain } from '../items';
import { directLinks } from '../link-graph';
import { linkLanguage } from '../link-language';
import { warnOfImportedConfiguration } from './policy-warnings';
import { checkRequirements, reachedFrom } from './requirements';
import { ownScope, type Step } from './step';

/** The properties with expressions that are evaluated once for a target that is linked. */
const SINGLE_PROPERTIES = [
  'OUTPUT_NAME',
  'RUNTIME_OUTPUT_DIRECTORY',
  'LIBRARY_OUTPUT_DIRECTORY',
  'ARCHIVE_OUTPUT_DIRECTORY',
];

/** Returns false if the target certainly has no link language. */
export function requireLinkLanguage(step: Step, build: Build, target: Target): boolean {
  const lacksLanguage = step.attempt(() => linkLanguage(build, target) === undefined && !step.missing());
  if (!lacksLanguage) return true;
  if (step.isRun) step.error(`Cannot determine link language for target "${target.name}".`, 'bare', target.origin);
  step.error(`CMake can not determine linker language for target: ${target.name}`, 'bare', target.origin);
  return false;
}

export function checkLinkOptions(step: Step, build: Build, target: Target): void {
  const language = step.attempt(() => linkLanguage(build, target));
  const kind = step.attempt(() => step.generation.typeOf(target));
  const unused =
    kind === 'STATIC_LIBRARY'
      ? /^(?:RUNTIME|LIBRARY)_/
      : kind === 'EXECUTABLE'
        ? /^(?:LIBRARY|ARCHIVE)_/
        : /^(?:RUNTIME|ARCHIVE)_/;
  for (const name of SINGLE_PROPERTIES) {
    if (!unused.test(name)) step.check(build, target, name, { directory: target.owner }, () => undefined);
  }
  if (language === undefined || kind === undefined) return;
  if (kind === 'STATIC_LIBRARY')
    return step.check(build, target, 'STATIC_LIBRARY_OPTIONS', ownScope(target, 'STATIC_LIBRARY_OPTIONS', language));
  for (const name of ['LINK_DIRECTORIES', 'LINK_OPTIONS', 'LINK_DEPENDS'])
    checkRequirements(step, build, target, name, language);
  step.attempt(() => checkLibraryFeatures(step, build, target, language));
}

function checkLibraryFeatures(step: Step, build: Build, target: Target, language: string): void {
  for (const { value, steps } of directLinks(build, target, 'link').filter(isCertain)) {
    const { feature } = value;
    if (
      !feature ||
      feature === 'DEFAULT' ||
      /^(?:OBJECT|INTERFACE)/.test(value.target?.type ?? '') ||
      !step.isFirst(target, `feature ${feature}`)
    )
      continue;
    const isSupported = (prefix: string): boolean =>
      isOn(step.generation.variable(target.owner, `${prefix}_LINK_LIBRARY_USING_${feature}_SUPPORTED`));
    if (isSupported(`CMAKE_${language}`) || isSupported('CMAKE') || target.held('LINK_LIBRARY_OVERRIDE') !== undefined)
      continue;
    const text = `Feature '${feature}', specified through generator-expression '$<LINK_LIBRARY>' to link target '${target.name}', is not supported for the '${language}' link language.`;
    step.error(text, target.origin, steps[0].origin);
  }
}

function checkLocation(step: Step, build: Build, head: Target, library: Target): void {
  const policy = library.policies[111];
  const hasFile = ['IMPORTED_LOCATION', 'IMPORTED_IMPLIB'].some((name) => importedProperty(build, library, name));
  if (hasFile || policy === Policy.Old) return;
  step.missing();
  const either = library.type === 'SHARED_LIBRARY' && step.cmake.isAtLeast('3.28') ? ' or IMPORTED_IMPLIB' : '';
  const where = build.config && ` configuration "${build.config}"`;
  const text = `IMPORTED_LOCATION${either} not set for imported target "${library.name}"${where}.`;
  if (policy === Policy.New) step.error(text, library.owner, library.origin);
  else step.report('dev-warning', `${policyWarning(111)}\n${text}`, head.owner, library.origin);
}

export function checkImportedLibraries(step: Step, build: Build, head: Target): void {
  for (const { target } of reachedFrom(build, head, 'link')) {
    if (!target.imported || /^(?:OBJECT|INTERFACE)/.test(target.type)) continue;
    if (step.isRun) warnOfImportedConfiguration(step, build, target, head);
    if (step.isRun || step.isFirst(target, `location ${build.config}`))
      step.attempt(() => checkLocation(step, build, head, target));
  }
}

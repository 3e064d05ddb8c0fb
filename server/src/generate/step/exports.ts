/** Checks that what `install(EXPORT)` and `export()` describe can be used by another project. */
import { isAbsolute, isInside } from '../../interpreter/paths';
import type { Given } from '../../project/generate-inputs';
import type { Target } from '../../project/model';
import type { DirectoryModel } from '../../project/model/directory-model';
import { fileSetsOf } from '../../project/model/file-sets';
import { hasNewPolicy } from '../build';
import { piecesOf } from '../entries';
import { literalName, parseExpressions, splitOutsideExpressions } from '../expressions/parser';
import type { Step, Value } from './step';

type Export = Given<'installed export' | 'build export'>;
type Member = Given<'exported target'>;

const PATH_PROPERTIES = [
  'INTERFACE_SOURCES',
  'INTERFACE_INCLUDE_DIRECTORIES',
  'INTERFACE_LINK_DIRECTORIES',
  'INTERFACE_LINK_DEPENDS',
];

/** If the item is just one expression with one of these names, the items in it. */
function contentOf(item: string, names: readonly string[]): string[] | undefined {
  const [only, other] = parseExpressions(item).parts;
  if (other || only?.kind !== 'expression' || !names.includes(literalName(only) ?? '')) return undefined;
  return splitOutsideExpressions(item.slice(only.name.end + 1, -1));
}

function certainItems(step: Step, target: Target, property: string): Value[] {
  if (target.held(property) !== target.table.peek(property)) return [];
  return piecesOf(step.generation, target, property).filter(
    ({ text, conditions }) => !conditions?.length && !step.cmake.isPartial(text),
  );
}

/** An installed package must not point into the source or build folder, which its users do not have. */
function checkPaths(step: Step, target: Target, property: string): void {
  const { source, binary } = step.cmake.topDirectory;
  for (const { text, origin } of certainItems(step, target, property)) {
    // A relative path in $<INSTALL_INTERFACE> starts at the install prefix.
    for (const path of contentOf(text, ['INSTALL_INTERFACE'])?.filter(isAbsolute) ?? [text]) {
      if (path.startsWith('$<') || (path.includes('$<') && !hasNewPolicy(target, 41))) continue;
      const subject = `Target "${target.name}" ${property} property contains`;
      if (!isAbsolute(path)) step.error(`${subject} relative path:\n  "${path}"`, target.owner, origin);
      const trees = [binary, ...(source === binary ? [] : [source])].filter(
        (tree) => isAbsolute(path) && isInside(path, tree),
      );
      const prefix = trees.length > 0 ? step.generation.variable(target.owner, 'CMAKE_INSTALL_PREFIX') : undefined;
      if (
        prefix &&
        isInside(path, prefix) &&
        (!hasNewPolicy(target, 52) || trees.every((tree) => isInside(prefix, tree)))
      )
        continue;
      for (const tree of trees) {
        step.error(
          `${subject} path:\n  "${path}"\nwhich is prefixed in the ${tree === binary ? 'build' : 'source'} directory.`,
          target.owner,
          origin,
        );
      }
    }
  }
}

function checkMember(step: Step, { target, includes, origin }: Member): void {
  for (const property of PATH_PROPERTIES) step.attempt(() => checkPaths(step, target, property));
  if (includes.some((path) => /^(?:[^$]|\$(?!<))*\$<(?:\$<)?(?:CONFIG|TARGET_POLICY)/.test(path))) {
    const text = `Target "${target.name}" is installed with INCLUDES DESTINATION set to a context sensitive path.  Paths which depend on the configuration, policy values or the link interface are not supported.  Consider using target_include_directories instead.`;
    step.error(text, target.owner, origin);
  }
}

/** A file set that was added after `install(TARGETS)` is missing from the export. Returns whether CMake goes on. */
export function checkExportedFileSets(step: Step): boolean {
  const installed = step
    .given('installed export')
    .flatMap(({ exportSet, isCertain }) => (isCertain ? membersOf(step, exportSet) : []));
  return installed.every(({ target, fileSets, origin, isCertain }) => {
    const left = step.attempt(() =>
      fileSetsOf(target).find(({ name, visibility }) => visibility !== 'PRIVATE' && !fileSets.includes(name)),
    );
    if (!left || !isCertain || fileSets.some((name) => step.cmake.isPartial(name))) return true;
    step.error(
      `File set "${left.name}" is listed in interface file sets of ${target.name} but has not been exported`,
      target.owner,
      origin,
    );
    return false;
  });
}

/** The targets of this project that a target's link interface names, as it is exported. */
function requiredTargets(step: Step, target: Target, kept: string): Array<{ required: Target } & Value> {
  const namesIn = (item: string): string[] =>
    contentOf(item, [kept, 'LINK_ONLY', 'COMPILE_ONLY'])?.flatMap(namesIn) ?? [item];
  return certainItems(step, target, 'INTERFACE_LINK_LIBRARIES').flatMap(({ text, origin }) =>
    namesIn(text).flatMap((name) => {
      const required = step.attempt(() => step.generation.findTarget(name, target.owner));
      return required && !required.imported ? [{ required, text, origin }] : [];
    }),
  );
}

function membersOf(step: Step, exportSet: string | undefined): Member[] {
  return step.given('exported target').filter((member) => member.exportSet === exportSet);
}

/** Whether a command whose arguments were not known may have exported more. */
function mayExportMore(step: Step): boolean {
  const hasUnknownExport = step
    .given('build export')
    .some(({ targets, exportSet }) => !targets && exportSet === undefined);
  return (
    hasUnknownExport ||
    !step.generation.project.uncertainNames['export set'].isEmpty ||
    step.cmake.analyst?.hasRunUnknownCode === true
  );
}

/** `exported` are the targets of every export of the same kind. */
function checkRequired(step: Step, file: Export, target: Target, exported: ReadonlySet<Target>): void {
  const isInstalled = file.kind === 'installed export';
  const subject = isInstalled ? `install(EXPORT "${file.exportSet}" ...) includes` : 'export called with';
  for (const { required, origin } of mayExportMore(step)
    ? []
    : requiredTargets(step, target, isInstalled ? 'INSTALL_INTERFACE' : 'BUILD_INTERFACE')) {
    if (exported.has(required)) continue;
    const text = `${subject} target "${target.name}" which requires target "${required.name}" that is not in any export set.`;
    step.error(text, step.directoryOf(file.origin), origin);
  }
}

export function checkInstalledExports(step: Step, directory: DirectoryModel): void {
  for (const file of step.given('installed export')) {
    if (!file.isCertain || file.origin.directory !== directory.directory) continue;
    const members = membersOf(step, file.exportSet);
    if (members.length === 0 && !mayExportMore(step))
      step.error(`INSTALL(EXPORT) given unknown export "${file.exportSet}"`, 'bare', file.origin);
    const certain = members.filter(({ isCertain }) => isCertain);
    const repeated = certain.find(({ target }, at) => certain.findIndex((other) => other.target === target) < at);
    if (repeated) {
      const text = `install(EXPORT "${file.exportSet}" ...) includes target "${repeated.target.name}" more than once in the export set.`;
      step.error(text, directory, repeated.origin);
      continue;
    }
    const exported = new Set(step.given('exported target').map(({ target }) => target));
    for (const member of certain) {
      checkMember(step, member);
      checkRequired(step, file, member.target, exported);
    }
  }
}

export function checkBuildExports(step: Step): void {
  const files = step.given('build export');
  const exported = new Set(
    files.flatMap(({ targets, exportSet }) => targets ?? membersOf(step, exportSet).map(({ target }) => target)),
  );
  for (const file of files.filter(({ isCertain, mayBeIncomplete }) => isCertain && !mayBeIncomplete)) {
    const certain =
      file.targets ?? membersOf(step, file.exportSet).flatMap(({ target, isCertain }) => (isCertain ? target : []));
    for (const target of certain) checkRequired(step, file, target, exported);
  }
}

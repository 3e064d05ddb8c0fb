/** Something that the version in `cmake_minimum_required()` does not have yet. */
import { compareVersions } from '../../../interpreter/values';
import { isCondition } from '../../occurrences';
import { isWrite } from '../../samples';
import { type DocumentedUse, documentedUses, isReplaced } from '../documented';
import { type Explanation, type Finding, type Fix, replace } from '../finding';
import type { LintedFile } from '../linted-file';
import { type Minimum, minimumOf, versionsAt } from '../version-guards';

/** The variables that CMake provides in every project. Without any other one, a project just does without a feature. */
const PROVIDED = /^PROJECT_|^CMAKE_(?:CURRENT_|PROJECT_VERSION)/;

/** An old CMake ignores a property or a setting that it does not know, and fails on the rest. */
function breaksOldVersions(file: LintedFile, use: DocumentedUse): boolean {
  if (use.kind !== 'variable') return use.kind !== 'property' && !isReplaced(file, use);
  const { corpus } = file;
  const isHandled = (): boolean =>
    corpus.tests('DEFINED', use.label) || corpus.usesOf(use.label).some(({ occurrence }) => isWrite(occurrence));
  return PROVIDED.test(use.label) && !isHandled();
}

/** The series before a version. Not its last patch, since `VERSION_GREATER 3.19` is taken to mean 3.20. */
function justBefore(version: string): string {
  const [major, minor] = version.split('.').map(Number);
  return minor > 0 ? `${major}.${minor - 1}` : `${major - 1}.99`;
}

/** An installed CMake that is too old rejects the command; and a policy keeps a new operator from an old project. */
function explanationOf({ kind, node }: DocumentedUse, note: string): Explanation | undefined {
  if (kind === 'command') return { words: /^Unknown CMake command/, note };
  if (kind !== 'keyword' || !isCondition(node)) return undefined;
  return { words: /Unknown arguments/, note, echo: /will be interpreted as an operator/ };
}

function raising({ path, node, version }: Minimum, needed: string): Fix[] {
  const { text, offset, delimiter } = node.args[1];
  const [, most] = text.split('...');
  if (delimiter !== 'unquoted' || (most && compareVersions(most, needed) < 0)) return [];
  const edit = { ...replace(node, { offset, length: text.split('...')[0].length }, needed), path };
  return [{ title: `Require CMake ${needed} instead of ${version}`, edit }];
}

export function* newerThanMinimum(file: LintedFile): Iterable<Finding> {
  const minimum = minimumOf(file);
  if (!minimum) return;
  const uses = documentedUses(file).filter(
    ({ entry }) => entry.added && compareVersions(entry.added, minimum.version) > 0,
  );
  let last: DocumentedUse | undefined;
  for (const use of uses) {
    const { node, span, label, entry } = use;
    const added = entry.added!;
    // The keywords of a new command are as new as it is.
    if (last?.node === node && compareVersions(added, last.entry.added!) <= 0) continue;
    if (!breaksOldVersions(file, use)) continue;
    const isTooOld = (version: string): boolean =>
      compareVersions(version, minimum.version) >= 0 && compareVersions(version, added) < 0;
    if (!versionsAt(file, node, [minimum.version, justBefore(added)]).some(isTooOld)) continue;
    last = use;
    const message = `${label} needs CMake ${added}, but the minimum required version is ${minimum.version}.`;
    yield {
      node,
      span,
      message,
      explains: explanationOf(use, message),
      related: [{ path: minimum.path, node: minimum.node, message: `the minimum is ${minimum.version}` }],
      fixes: raising(minimum, added),
      url: entry.url,
    };
  }
}

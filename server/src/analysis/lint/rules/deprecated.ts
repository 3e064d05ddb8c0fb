/** Something that CMake's documentation marks as deprecated. */
import { compareVersions } from '../../../interpreter/values';
import { type DocumentedUse, documentedUses, isReplaced } from '../documented';
import { type Finding, type Fix, replace } from '../finding';
import type { LintedFile } from '../linted-file';
import { minimumOf, versionsAt } from '../version-guards';

const REFUSED = /Policy CMP\d+|should not be called|deprecated/;

/** What replaces the name and the parenthesis of a command whose successor takes the same arguments. */
const SUCCESSORS = new Map([['make_directory', 'file(MAKE_DIRECTORY ']]);

/** Its command is built in now, so including it does nothing. */
function isEmptyModule({ entry }: DocumentedUse): boolean {
  return entry.name === 'CMakeParseArguments';
}

function replacing(use: DocumentedUse): Fix[] {
  const { kind, node } = use;
  if (isEmptyModule(use) && node.args.length === 1)
    return [
      { title: 'Remove the include()', edit: replace(node, { offset: 0, length: node.length }, ''), isPreferred: true },
    ];
  const successor = kind === 'command' ? SUCCESSORS.get(node.lowerName) : undefined;
  if (!successor) return [];
  const edit = replace(node, { offset: 0, length: node.open + 1 }, successor);
  return [{ title: `Change to ${successor.trim()})`, edit, isPreferred: true }];
}

export function* deprecated(file: LintedFile): Iterable<Finding> {
  const installed = file.evaluation.configuration.installation.version;
  for (const use of documentedUses(file)) {
    const { kind, node, span, label, entry } = use;
    // What is merely discouraged is no mistake.
    if (!entry.deprecated || entry.deprecated.note.startsWith('Discouraged')) continue;
    const { version = '0', note } = entry.deprecated;
    const isDue = (other: string): boolean => compareVersions(other, version) >= 0;
    // A project that supports older versions may have no successor to use.
    const isAvoidable = isDue(minimumOf(file)?.version ?? installed);
    const isCode = kind === 'command' || kind === 'module';
    if (!isDue(installed) || (!isCode && !isAvoidable) || isReplaced(file, use)) continue;
    if (!versionsAt(file, node, [installed]).includes(installed)) continue;
    yield {
      node,
      span,
      severity: isCode && isAvoidable && version !== '0' && !isEmptyModule(use) ? 'warning' : 'hint',
      message: `${label} is deprecated${version === '0' ? '' : ` since CMake ${version}`}. ${note}`.trim(),
      explains: isCode ? { words: REFUSED, note: '' } : undefined,
      fixes: replacing(use),
      url: entry.url,
    };
  }
}

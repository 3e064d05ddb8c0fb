/** A name that must be a target's, or very nearly is one, and that no target has. */
import { fromBytes, toBytes } from '../../../interpreter/bytes';
import { isError } from '../../../interpreter/messages';
import { Policy } from '../../../interpreter/policies';
import { Target } from '../../../project/model';
import type { CommandNode } from '../../../syntax/tree';
import type { Moment } from '../../moment';
import { matchBuiltIn, wordsOf } from '../../occurrences';
import { type Finding, renameTo, suggestion } from '../finding';
import { type LintedFile, perFile } from '../linted-file';
import { type Item, itemsAt, MOST_CALLS, spanOf, takesRole } from '../roles';
import { intendedName, nearestName } from '../spelling';
import { ownersAt, targetsOf } from '../targets';

const ROLES = ['target', 'link'] as const;
const NAME = /^[\w.+][\w.+:-]*$/;
const IN_EXPRESSION = /\$<TARGET_(?:OBJECTS|(?:LINKER_|SONAME_|PDB_)?FILE(?:_NAME|_DIR)?):([\w.+:-]+)>/g;
/** The generators make these. */
const BUILT_IN = /^(?:all|clean|install|test|package|help|ALL_BUILD|ZERO_CHECK)$/;

/** In a script no target is made, so those that its text names count. */
const targetNames = perFile((file) => {
  if (file.evaluation.configuration.kind === 'project') return [...targetsOf(file).keys()].map(fromBytes);
  return file.calls('add_library', 'add_executable', 'add_custom_target').flatMap((node) => wordsOf(node)[0] ?? []);
});

/** After an error, such as a package that is not found, more is missing than is wrong. */
const isComplete = perFile((file) => {
  const { configuration, cutShort, problems } = file.evaluation;
  const hasOtherError = problems.some(({ problem }) => isError(problem.kind) && !/target/i.test(problem.text));
  return configuration.kind === 'project' && !file.evaluation.hasRunUnknownCode && !cutShort && !hasOtherError;
});

function exists(file: LintedFile, name: string): boolean {
  const bytes = toBytes(name);
  return targetsOf(file).has(bytes) || file.evaluation.final.mayBeUnnamedTarget(bytes) || BUILT_IN.test(name);
}

/** Whether generating fails if the target that the command changes depends on one that is missing. */
function isResolved(moment: Moment, { role, keyword }: Item): boolean {
  const [owner, other] = ownersAt(moment);
  if (!owner || other || owner.imported || owner.type === 'INTERFACE_LIBRARY') return false;
  return !keyword?.includes('INTERFACE') && owner.policies[role === 'link' ? 28 : 46] === Policy.New;
}

function report(file: LintedFile, node: CommandNode, index: number, name: string, meant?: string): Finding {
  const span = spanOf(file.tree.text, node, index, name);
  return {
    node,
    span: span ?? node.args[index],
    message: `There is no target "${name}".${suggestion(meant)}`,
    fixes: span && meant ? [renameTo(node, span, meant)] : [],
  };
}

/** Where only a likely typo is worth telling. */
function misspelled(
  file: LintedFile,
  node: CommandNode,
  index: number,
  name: string,
  isLink: boolean,
): Finding | undefined {
  if (!NAME.test(name) || exists(file, name) || file.hasUnreadProjectCode()) return undefined;
  const isLinkable = (other: string): boolean =>
    (targetsOf(file).get(toBytes(other)) ?? []).every(
      (each) => !(each instanceof Target) || each.type.endsWith('LIBRARY'),
    );
  // The library of an imported `Foo` may well be `foo`, and `food` may be its debug build.
  const isOtherLibrary = (other: string): boolean =>
    !isLinkable(other) || (!name.includes('::') && name === `${other}d`);
  const meant = intendedName(name, targetNames(file), (other) => !isLink || !isOtherLibrary(other));
  if (!meant || file.corpus.mayDefine('targets', name) || file.corpus.tests('TARGET', name)) return undefined;
  return report(file, node, index, name, meant);
}

function check(file: LintedFile, moment: Moment, item: Item): Finding | undefined {
  const { visit } = moment;
  const { node } = visit.call;
  const name = fromBytes(item.value);
  if (!NAME.test(name)) return undefined;
  const isMissing = !exists(file, name);
  const missing = (): Finding => ({
    ...report(file, node, item.index, name, nearestName(name, targetNames(file))),
    related: file.callerOf(visit),
  });
  if (visit.failed && item.role === 'target') {
    const note = isMissing
      ? suggestion(nearestName(name, targetNames(file))).trim()
      : 'It is not defined yet, or not in this directory.';
    const quoted = name.replace(/[.+]/g, '\\$&');
    const words = new RegExp(
      `^(?=[^]*(?:not built by|non-?existent|not (?:already )?exist|not find|not created|No TARGET|invalid target))[^]*(?<![\\w:-])${quoted}(?![\\w:-])`,
      'i',
    );
    const standsAlone = isMissing && isComplete(file) && !file.corpus.mayDefine('targets', name);
    return {
      ...missing(),
      ...(!standsAlone && { message: undefined }),
      ...(!isMissing && { fixes: [] }),
      explains: { words, note },
    };
  }
  // CMake looks these up only when it generates.
  const mustExist = item.role === 'link' ? name.includes('::') : node.lowerName === 'add_dependencies';
  if (!isMissing || !mustExist || visit.conditional || !isComplete(file))
    return misspelled(file, node, item.index, name, item.role === 'link');
  return { ...missing(), severity: isResolved(moment, item) && !visit.failed ? 'error' : 'warning' };
}

function* checkCommand(file: LintedFile, node: CommandNode): Iterable<Finding | undefined> {
  const moments = file.momentsOf(node, MOST_CALLS);
  for (const moment of moments) for (const item of itemsAt(moment, ROLES)) yield check(file, moment, item);
  if (moments.length > 0) return;
  const words = wordsOf(node);
  for (const [index, { parameter }] of matchBuiltIn(node)?.args.entries() ?? []) {
    const isLink = parameter?.role === 'link';
    if (words[index] && (isLink || parameter?.role === 'target'))
      yield misspelled(file, node, index, words[index], isLink);
  }
}

export function* unknownTarget(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands) {
    const findings = takesRole(node, ROLES) ? [...checkCommand(file, node)] : [];
    for (const [index, { text }] of node.args.entries()) {
      for (const [, name] of text.includes('$<') ? text.matchAll(IN_EXPRESSION) : [])
        findings.push(misspelled(file, node, index, name, false));
    }
    yield* new Map(
      findings.flatMap((each) => (each ? [[`${each.span.offset} ${each.message}`, each] as const] : [])),
    ).values();
  }
}

/** A call of a command that nothing defines. */
import { builtInCommands } from '../../../commands';
import { fromBytes } from '../../../interpreter/bytes';
import { isFlowControl } from '../../../syntax/blocks';
import type { CommandNode } from '../../../syntax/tree';
import { occurrencesIn } from '../../occurrences';
import { enclosingBlocks } from '../../reachability';
import { type Finding, type Fix, nameSpan, renameTo, replace, suggestion } from '../finding';
import { lineBreakAt, type LintedFile, perFile } from '../linted-file';
import { intendedName, nearestName } from '../spelling';

const UNKNOWN = /^Unknown CMake command/;
/** What may bring in code from outside the workspace. */
const LOADERS = ['find_package', 'find_dependency', 'fetchcontent_makeavailable', 'include', 'add_subdirectory'];

const knownCommands = perFile(({ evaluation, reference, corpus }) => [
  ...reference.commands().flatMap(({ name, modules }) => (modules ? [] : name)),
  ...corpus.defined('commands'),
  ...reference.commands().map(({ name }) => name),
  ...evaluation.final.commandNames().flatMap((name) => (name.startsWith('_') ? [] : fromBytes(name))),
]);

/** Whether some configuration may load code that this one does not have. */
const mayLoadMore = perFile((file) => {
  const { corpus, reference } = file;
  const places = LOADERS.flatMap((name) => corpus.calls(name));
  return places.some((place) => {
    const { lowerName, args } = place.node;
    if (lowerName === 'include' && reference.module(args[0]?.text ?? '')) return false;
    return !file.isReached(place) || lowerName.startsWith('f') || args.some(({ text }) => text === 'OPTIONAL');
  });
});

/** Whether it stands under a switch that the project never sets, as `if(ESP_PLATFORM)` is set by a framework. */
function isForHost(file: LintedFile, node: CommandNode): boolean {
  return enclosingBlocks(file.placeOf(node)).some(({ block, clause }) =>
    block.clauses
      .slice(0, clause + 1)
      .some(({ head }) =>
        occurrencesIn(file.tree, head).some(
          ({ name, access }) =>
            access === 'read' && name && !file.reference.variable(name) && !file.corpus.mayDefine('variables', name),
        ),
      ),
  );
}

function isDefinedSomewhere(
  { corpus, survey, reference, evaluation }: LintedFile,
  { name, lowerName }: CommandNode,
): boolean {
  // A command that is replaced stays available with a leading underscore.
  return [lowerName, lowerName.replace(/^_+/, '')].some(
    (each) =>
      evaluation.final.command(each) ||
      reference.command(each) ||
      [corpus, survey.workspace].some((files) => files.mayDefine('commands', each) || files.tests('COMMAND', name)),
  );
}

function including(file: LintedFile, node: CommandNode, module: string): [advice: string, fix: Fix] {
  const isPackage = file.reference.package(module.slice(4)) !== undefined && module.startsWith('Find');
  const command = isPackage ? `find_package(${module.slice(4)})` : `include(${module})`;
  const edit = replace(node, { offset: 0, length: 0 }, command + lineBreakAt(file.tree, node));
  // Searching for a package does much more than define the command.
  return [` It needs ${command} first.`, { title: `Add ${command}`, edit, isPreferred: !isPackage }];
}

function renaming(node: CommandNode, meant: string | undefined): [advice: string, fix: Fix | undefined] {
  if (meant === undefined) return ['', undefined];
  const name = node.name === node.name.toUpperCase() ? meant.toUpperCase() : meant;
  return [suggestion(name), renameTo(node, nameSpan(node), name)];
}

/** For a call that evaluation reached and could not make. */
function adviceFor(file: LintedFile, node: CommandNode): [advice: string, fix: Fix | undefined] {
  const module = file.reference.command(node.lowerName)?.modules?.[0];
  if (module) return including(file, node, module);
  if (file.corpus.defined('commands').includes(node.lowerName)) return [' Its definition has not run yet.', undefined];
  return renaming(node, nearestName(node.lowerName, knownCommands(file)));
}

function check(file: LintedFile, node: CommandNode): Finding | undefined {
  const { evaluation } = file;
  const hasFailed = file.runsOf(node).some(({ failed }) => failed);
  const isDefined = isDefinedSomewhere(file, node);
  if (isDefined && !hasFailed) return undefined;
  const typo = isDefined ? undefined : intendedName(node.lowerName, knownCommands(file));
  // Without the Help of a newer CMake, only a near miss of one of the project's own commands is surely a mistake.
  const mayBeBuiltIn = evaluation.final.mayHaveUnlistedCommands && !hasFailed;
  if (mayBeBuiltIn && (typo === undefined || !file.corpus.defined('commands').includes(typo))) return undefined;
  const isPlain = !isDefined && file.absenceCounts() && (hasFailed || !(mayLoadMore(file) || isForHost(file, node)));
  const lacksModule = hasFailed && !evaluation.final.command(node.lowerName) && file.absenceCounts();
  const standsAlone = typo !== undefined || isPlain || (lacksModule && file.reference.command(node.lowerName)?.modules);
  if (!standsAlone && !hasFailed) return undefined;
  const [advice, fix] = adviceFor(file, node);
  return {
    node,
    span: nameSpan(node),
    message: standsAlone ? `Unknown CMake command "${node.name}".${advice}` : undefined,
    explains: { words: UNKNOWN, note: advice.trim() },
    fixes: fix ? [fix] : [],
  };
}

export function* unknownCommand(file: LintedFile): Iterable<Finding> {
  for (const node of file.commands) {
    if (Object.hasOwn(builtInCommands, node.lowerName) || isFlowControl(node.lowerName)) continue;
    const finding = check(file, node);
    if (finding) yield finding;
  }
}

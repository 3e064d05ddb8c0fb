/** The `-D` and preset variables that nothing reads. They are reported in the first file, since they have no line. */
import { firstOf } from '../../commands/find/first';
import { fromBytes } from '../../interpreter/bytes';
import { joinPath } from '../../interpreter/paths';
import type { Configuration } from '../configuration';
import { occurrencesIn } from '../occurrences';
import { givenDefinitions, howGiven } from '../sources';
import { type Finding, nameSpan } from './finding';
import { type LintedFile } from './linted-file';
import { intendedName } from './spelling';

interface Given {
  readonly name: string;
  /** Completes "X is ...". */
  readonly how: string;
  /** It may be left from an earlier version of the project, so only a likely typo is worth telling. */
  readonly mayBeStale?: boolean;
}

function givenVariables(configuration: Configuration): Given[] {
  const { cache, cmakeTools } = configuration;
  // With --no-warn-unused-cli, CMake Tools excuses what a kit or the user's settings define for all projects alike.
  const excuses = cmakeTools?.commandLine.some(({ options }) => options.ignoresUnused);
  const untyped = [...(cache?.entries.values() ?? [])].filter(({ type }) => type === 'UNINITIALIZED');
  const given: Given[] = [
    ...untyped.map(({ name }) => ({ name, how: 'in the build folder’s cache, from a -D', mayBeStale: true })),
    ...givenDefinitions(configuration).map(({ name, source }) => {
      const how = howGiven(configuration, source);
      return {
        name,
        how: `${how.startsWith('by') ? 'set' : 'defined'} ${how}`,
        mayBeStale: excuses && typeof source === 'object',
      };
    }),
  ];
  return [...new Map(given.map((each) => [each.name, each])).values()];
}

/** The cache entries that are declared or read, and the names that the file itself reads. */
function usedNames({ evaluation, commands, tree, reference }: LintedFile): string[] {
  return [
    ...evaluation.final.usedCacheEntries().map(fromBytes),
    ...commands.flatMap((node) => occurrencesIn(tree, node).flatMap(({ name }) => name ?? [])),
    ...reference.variables().flatMap(({ name, modules }) => (modules ? [] : name)),
  ];
}

export function* unusedDefinitions(file: LintedFile): Iterable<Finding> {
  const { evaluation, commands, tree } = file;
  const { configuration } = evaluation;
  const top = configuration.kind === 'script' ? configuration.root : joinPath(configuration.root, 'CMakeLists.txt');
  if (file.path !== top || commands.length === 0 || evaluation.cutShort || evaluation.stoppedAt) return;
  for (const given of givenVariables(configuration)) {
    const name = fromBytes(given.name);
    if (evaluation.final.wasUsed(given.name) || !file.absenceCounts()) continue;
    const documented = file.reference.variable(name);
    if (documented && !documented.modules) continue;
    // The settings apply to every script and project of the workspace, and any one of them may be meant.
    if (file.corpus.mentions(name).length > 0 || file.survey.workspace.mentions(name).length > 0) continue;
    const meant = intendedName(name, usedNames(file));
    if (!meant && given.mayBeStale) continue;
    const use = firstOf(commands, (node) => {
      const span = meant && occurrencesIn(tree, node).find((occurrence) => occurrence.name === meant);
      return span ? { node, span } : undefined;
    });
    const node = file.calls('project')[0] ?? commands[0];
    yield {
      ...(use ?? { node, span: nameSpan(node) }),
      message: `${name} is ${given.how}, but nothing reads it.${meant ? ` Did you mean ${meant}?` : ''}`,
    };
  }
}

/** Completes the variables that are in scope, with their values. */
import { CompletionItemKind, type Position } from 'vscode-languageserver-types';
import type { Moment } from '../../analysis/moment';
import { occurrencesIn } from '../../analysis/occurrences';
import { enclosingBlocks } from '../../analysis/reachability';
import { isWrite } from '../../analysis/samples';
import { recorded } from '../../analysis/visit';
import { fromBytes } from '../../interpreter/bytes';
import { structureOf } from '../../syntax/blocks';
import { commandsOf } from '../../syntax/lookup';
import type { Namespace } from '../../syntax/references';
import type { CommandNode, Tree } from '../../syntax/tree';
import type { FeatureContext } from '../context';
import { momentsAt } from '../scopes';
import { brief } from '../wording';
import { concrete, documented, item, Rank, type Suggestion } from './items';

const MOST_VARIABLES = 10_000;
const USABLE_NAME = /^(?!__)[\w./+-]+$/;

export function variableNames(
  context: FeatureContext,
  node: CommandNode,
  position: Position,
  namespace: Namespace,
): Suggestion[] {
  const { reference } = context;
  const [moment] = momentsAt(context, position);
  // On a line that never ran, the names that were set last in the file are likely, but their values are not.
  const last = moment
    ? undefined
    : context.evaluation?.visitsIn(context.path).findLast(({ scope }) => scope.kind === 'directory');
  const entries = namespace === 'environment' ? reference.environmentVariables() : reference.variables();
  const summaries = new Map(concrete(entries).map((entry) => [entry.name, entry]));
  // CPack's variables are set before its module is included. Those of other modules count once the file names the module.
  const mentioned = new Set(
    commandsOf(context.document.tree).flatMap(({ lowerName, args: [first] }) =>
      lowerName === 'include' ? first?.text : lowerName === 'find_package' ? `Find${first?.text}` : [],
    ),
  );
  const isMentioned = (module: string): boolean => mentioned.has(module);
  const evaluated = moment ?? (last && context.evaluation!.after(last));
  return [
    ...(evaluated ? inScope(evaluated, namespace, moment !== undefined) : []).map((each) => ({
      ...each,
      documentation: summaries.get(each.label)?.summary,
      // A package's own files may set a module's variable in any version.
      added: summaries.get(each.label)?.modules ? undefined : summaries.get(each.label)?.added,
    })),
    ...(namespace === 'variable' ? inText(context, node, moment === undefined) : []),
    ...[...summaries.values()]
      .filter(({ name, modules }) => !modules || name.startsWith('CPACK_') || modules.some(isMentioned))
      .map((entry) => documented(entry, CompletionItemKind.Variable)),
  ];
}

function inScope(moment: Moment, namespace: Namespace, withValues: boolean): Suggestion[] {
  const { evaluation } = moment;
  const inherited = {
    variable: moment.names('cache'),
    cache: [],
    environment: [...evaluation.configuration.environment.keys()],
  };
  const pasted = namespace === 'variable' ? moment.macroParameters() : [];
  const names = new Set([...pasted, ...moment.names(namespace), ...inherited[namespace]]);
  return [...names]
    .filter((name) => USABLE_NAME.test(name))
    .slice(0, MOST_VARIABLES)
    .map((name) => {
      const origin = recorded((moment.binding(namespace, name) ?? moment.binding('cache', name))?.origin);
      const isOwn =
        pasted.includes(name) ||
        (origin && !evaluation.isCMakesOwn(origin.call.file.path) && !name.startsWith('CMAKE_'));
      const value = withValues
        ? brief(moment, pasted.includes(name) ? moment.macroArgument(name) : moment.value(namespace, name), 60)
        : undefined;
      return item(fromBytes(name), CompletionItemKind.Variable, isOwn ? Rank.Own : Rank.Known, {
        detail: value,
        labelDetails: { description: value },
      });
    });
}

/** The parameters of the functions around a command, and if `all`, whatever the file sets outside other functions. */
function inText({ document: { tree } }: FeatureContext, node: CommandNode, all: boolean): Suggestion[] {
  const around = enclosingBlocks({ tree, node }).flatMap(({ block }) =>
    block.kind === 'function' || block.kind === 'macro' ? [block.clauses[0].head] : [],
  );
  const names = around.flatMap(({ args }) => [...args.slice(1).map(({ text }) => text), 'ARGN', 'ARGC', 'ARGV']);
  const foreign = all ? otherFunctions(tree, around) : [];
  for (const other of all ? tree.nodes : []) {
    if (
      other.kind !== 'command' ||
      other === node ||
      foreign.some(([from, to]) => from < other.start && other.start < to)
    )
      continue;
    for (const occurrence of occurrencesIn(tree, other)) {
      if (isWrite(occurrence) && occurrence.name && occurrence.namespace !== 'environment') names.push(occurrence.name);
    }
  }
  return names.slice(0, MOST_VARIABLES).map((name) => item(name, CompletionItemKind.Variable, Rank.Own));
}

/** From where to where the functions reach that are not among `around`. */
function otherFunctions(tree: Tree, around: readonly CommandNode[]): Array<[number, number]> {
  return structureOf(tree).blocks.flatMap(({ kind, clauses: [{ head }], end }): Array<[number, number]> =>
    kind === 'function' && end && !around.includes(head) ? [[head.start, end.start]] : [],
  );
}

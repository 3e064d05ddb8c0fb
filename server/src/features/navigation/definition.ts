/** Go to definition. For a variable, that is the write whose value reaches the line. */
import { type Location, type Position, Range } from 'vscode-languageserver-types';
import type { Evaluation } from '../../analysis/evaluation';
import { occurrencesIn } from '../../analysis/occurrences';
import { isWrite, samplesOf } from '../../analysis/samples';
import { recorded } from '../../analysis/visit';
import { arrivingWrites } from '../../analysis/writes';
import type { Binding } from '../../interpreter/bindings';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import { Callable } from '../../interpreter/statements/callables';
import { hasUnknown } from '../../interpreter/unknown';
import type { FeatureContext } from '../context';
import { placeOf, usersVisit } from '../phrases';
import { corpusOf } from './corpus';
import { linkedFileAt } from './links';
import type { Named } from './named-uses';
import { locationsOf } from './references';
import { symbolAt, usesOf } from './symbol';
import { argumentUse, type Use } from './uses';
import type { Variable } from './variable-uses';

const SAMPLES = 500;

export function definition(context: FeatureContext, position: Position): Location[] {
  const symbol = symbolAt(context, position);
  const { evaluation, files } = context;
  let found: Use[] = [];
  if (symbol && evaluation)
    found = symbol.kind === 'variable' ? reachingWrites(evaluation, symbol) : creators(evaluation, symbol);
  if (symbol && found.length === 0) {
    found = usesOf(context, corpusOf(context), symbol, false).written.filter(({ writes }) => writes);
  }
  const locations = locationsOf(
    context,
    found.filter((use, index) => found.findIndex(({ node }) => node === use.node) === index),
  );
  const file = locations.length === 0 && symbol?.kind !== 'variable' ? linkedFileAt(context, position) : undefined;
  return file ? [{ uri: files.uriOf(file), range: Range.create(0, 0, 0, 0) }] : locations;
}

function reachingWrites(evaluation: Evaluation, variable: Variable): Use[] {
  const writes = new Map<unknown, Use>();
  for (const { moment, before, namespace, name, isPasted } of samplesOf(
    evaluation,
    variable,
    variable.occurrence,
    SAMPLES,
  ).samples) {
    if (isPasted || hasUnknown(name)) continue;
    // From a command that changes the variable, the way leads to the write before it.
    for (const binding of arrivingWrites(before ?? moment, namespace, name)) {
      const key = recorded(binding.origin)?.call;
      const use = writes.has(key) ? undefined : writeOf(evaluation, binding, fromBytes(name));
      if (use) writes.set(key, use);
    }
  }
  return [...writes.values()];
}

function writeOf(evaluation: Evaluation, { origin, scope }: Binding, name: string): Use | undefined {
  const visit = recorded(origin);
  if (!visit) return undefined;
  const callee =
    scope.opener === visit && scope.kind === 'function'
      ? evaluation.final.command(scope.name.toLowerCase())
      : undefined;
  const head = callee instanceof Callable ? callee.body.head : undefined;
  const parameter = head?.node.args.findLastIndex(({ text }) => text === name) ?? -1;
  if (head && parameter > 0)
    return argumentUse({ path: head.file.path, tree: head.file.tree, node: head.node }, parameter, true);

  const place = placeOf(usersVisit(evaluation, visit));
  const outputs = occurrencesIn(place.tree, place.node).filter(isWrite);
  const occurrence = outputs.find((each) => each.name === name) ?? outputs.find((each) => each.name === undefined);
  const argument = place.node.args.find(({ text }) => text === name);
  return { ...place, span: occurrence ?? argument ?? { offset: 0, length: place.node.name.length }, writes: true };
}

/** The commands that evaluation saw define it, also under a computed name or in a standard module. */
function creators({ final }: Evaluation, { kind, name }: Named): Use[] {
  const command = kind === 'command' ? final.command(toBytes(name.toLowerCase())) : undefined;
  const targets = kind === 'target' ? (final.targetsByName().get(toBytes(name)) ?? []) : [];
  const calls = command instanceof Callable ? [command.body.head] : targets.map(({ origin }) => origin.call);
  return calls
    .filter(({ node }) => node.args.length > 0)
    .map(({ file, node }) => argumentUse({ path: file.path, tree: file.tree, node }, 0, true));
}

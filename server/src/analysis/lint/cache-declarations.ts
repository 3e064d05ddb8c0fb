/** The commands that declare a cache entry. With a configured build folder they write nothing, so no binding names them. */
import { fromBytes } from '../../interpreter/bytes';
import { hasUnknown } from '../../interpreter/unknown';
import { isOff, isOn } from '../../interpreter/values';
import type { CommandNode, Tree } from '../../syntax/tree';
import type { Evaluation } from '../evaluation';
import type { Moment } from '../moment';
import type { RecordedVisit } from '../visit';
import { compareVisits } from './order';

export interface Declaration {
  readonly visit: RecordedVisit;
  readonly name: string;
  /** What it would put in the cache. Undefined where that is not known. */
  readonly value: string | undefined;
  /** It replaces whatever is there. */
  readonly forces: boolean;
}

export function declaresCache({ lowerName, args }: CommandNode): boolean {
  if (lowerName !== 'set') return lowerName === 'option' && args.length >= 2;
  return args.length > 3 && args.at(args.at(-1)!.text === 'FORCE' ? -4 : -3)!.text === 'CACHE';
}

export function declarationAt(moment: Moment): Declaration | undefined {
  const { visit } = moment;
  const [name, ...rest] = moment.arguments().map(({ value }) => value);
  if (name === undefined || hasUnknown(name) || visit.failed) return undefined;
  const known = (text: string): string | undefined => (hasUnknown(text) ? undefined : text);
  if (visit.call.node.lowerName === 'option') {
    const initial = known(rest[1] ?? '');
    return { visit, name, value: initial === undefined ? undefined : isOn(initial) ? 'ON' : 'OFF', forces: false };
  }
  const hasForce = rest.at(-1) === 'FORCE';
  const end = rest.length - (hasForce ? 4 : 3);
  if (rest[end] !== 'CACHE') return undefined;
  return { visit, name, value: known(rest.slice(0, end).join(';')), forces: hasForce || rest[end + 1] === 'INTERNAL' };
}

/** The key of the commands that compute the entry's name. */
const COMPUTED = '${}';
const declaringNodes = new WeakMap<Tree, Map<string, CommandNode[]>>();

function declaringNodesIn(tree: Tree): Map<string, CommandNode[]> {
  let byName = declaringNodes.get(tree);
  if (byName) return byName;
  declaringNodes.set(tree, (byName = new Map()));
  for (const node of tree.nodes) {
    if (node.kind !== 'command' || !declaresCache(node)) continue;
    const key = node.args[0].text.includes('${') ? COMPUTED : node.args[0].text;
    (byName.get(key) ?? byName.set(key, []).get(key)!).push(node);
  }
  return byName;
}

function visitsOfDeclaring(evaluation: Evaluation, key: string): RecordedVisit[] {
  return evaluation
    .listFiles()
    .flatMap(({ path, tree }) =>
      (declaringNodesIn(tree).get(key) ?? []).flatMap((node) => evaluation.visitsOf(path, node)),
    );
}

const computedDeclarations = new WeakMap<Evaluation, Map<string, RecordedVisit[]>>();

function computedDeclarationsIn(evaluation: Evaluation): Map<string, RecordedVisit[]> {
  let byName = computedDeclarations.get(evaluation);
  if (byName) return byName;
  byName = new Map();
  for (const visit of visitsOfDeclaring(evaluation, COMPUTED)) {
    const name = evaluation.before(visit).argument(0);
    (byName.get(name) ?? byName.set(name, []).get(name)!).push(visit);
  }
  // Only now, since the watchdog may interrupt the loop.
  computedDeclarations.set(evaluation, byName);
  return byName;
}

/** In the user's files and in CMake's. */
export function firstDeclaration(evaluation: Evaluation, name: string): Declaration | undefined {
  const visits = [
    ...visitsOfDeclaring(evaluation, fromBytes(name)),
    ...(computedDeclarationsIn(evaluation).get(name) ?? []),
  ];
  if (visits.length === 0) return undefined;
  return declarationAt(evaluation.before(visits.reduce((a, b) => (compareVisits(a, b) <= 0 ? a : b))));
}

/** The first declaration of each entry, in order. */
export function allDeclarations(evaluation: Evaluation): Declaration[] {
  const visits = evaluation
    .listFiles()
    .flatMap(({ path, tree }) =>
      [...declaringNodesIn(tree).values()].flat().flatMap((node) => evaluation.visitsOf(path, node)),
    );
  const byName = new Map<string, Declaration>();
  for (const visit of visits.sort(compareVisits)) {
    const declaration = declarationAt(evaluation.before(visit));
    if (declaration && !byName.has(declaration.name)) byName.set(declaration.name, declaration);
  }
  return [...byName.values()];
}

/** `ON` and `TRUE` are the same to whoever sets a switch. */
export function meansTheSame(a: string, b: string): boolean {
  return a === b || (isOn(a) && isOn(b)) || (isOff(a) && isOff(b));
}

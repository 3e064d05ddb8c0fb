/**
 * Tells when a cache entry still holds the value that it was given before evaluation began. `option()`, `set(CACHE)` and
 * the `find_*` commands write such an entry anew to give it a type, but the value remains the user's.
 */
import type { Binding } from '../interpreter/bindings';
import { fromBytes } from '../interpreter/bytes';
import { type Namespace, parseTemplate } from '../syntax/references';
import type { CommandNode } from '../syntax/tree';
import type { Evaluation } from './evaluation';
import { declarationAt, declaresCache, firstDeclaration } from './lint/cache-declarations';
import type { Moment } from './moment';
import { enclosingBlocks } from './reachability';
import { recorded, type RecordedVisit } from './visit';
import { arrivingWrites, writesBehind } from './writes';

/** A loop may rewrite an entry thousands of times. Beyond this many, the last write is taken as its origin. */
const MOST_REWRITES = 50;

/** Whether an argument of the command is just the entry's own value, as in `set(X "${X}" CACHE BOOL "" FORCE)`. */
function passesOn(moment: Moment, name: string): boolean {
  return moment.visit.call.args.slice(1).some(({ text, delimiter }) => {
    const [only, ...others] = delimiter === 'bracket' ? [] : parseTemplate(text).parts.filter((part) => part !== '');
    return typeof only === 'object' && others.length === 0 && moment.expand(only.name, 1) === name;
  });
}

/** The entry as it was before a write, if the write left its value alone. */
function keptBy(evaluation: Evaluation, name: string, write: Binding): Binding | undefined {
  const visit = recorded(write.origin)!;
  const moment = evaluation.before(visit);
  const before = moment.binding('cache', name);
  if (before?.value === undefined || write.value === undefined) return undefined;
  const isSame = before.value === write.value;
  const { node } = visit.call;
  // A search and a declaration may both make a relative path absolute.
  if (node.lowerName.startsWith('find_'))
    return !before.value.endsWith('NOTFOUND') && write.value.endsWith(before.value) ? before : undefined;
  const declaration = declaresCache(node) ? declarationAt(moment) : undefined;
  return declaration && (!declaration.forces || (isSame && passesOn(moment, name))) ? before : undefined;
}

/** The initial binding whose value all of these writes hold, if there is one. */
export function initialBehind(evaluation: Evaluation, name: string, writes: readonly Binding[]): Binding | undefined {
  const chain = new Set(writes);
  const initial = new Set<Binding>();
  for (const write of chain) {
    if (write.scope.kind !== 'cache' || chain.size > MOST_REWRITES) return undefined;
    const earlier = write.origin ? writesBehind(keptBy(evaluation, name, write)) : [];
    if (!write.origin) initial.add(write);
    else if (earlier.length === 0) return undefined;
    for (const each of earlier) chain.add(each);
  }
  return initial.size === 1 ? [...initial][0] : undefined;
}

/** The initial binding whose value a read at this moment gets, if there is one. */
export function initialReadAt(moment: Moment, namespace: Namespace, name: string): Binding | undefined {
  return initialBehind(moment.evaluation, name, arrivingWrites(moment, namespace, name));
}

/** Whether a condition asks if the variable was left without a value: `NOT X`, `DEFINED X` or `X STREQUAL ""`. */
function asksIfMissing({ args }: CommandNode, name: string): boolean {
  return args.some(({ text }, index) => {
    if (![name, `\${${name}}`, `CACHE{${name}}`].includes(text)) return false;
    const isComparedWithNothing = args[index + 1]?.text === 'STREQUAL' && args[index + 2]?.text === '';
    return isComparedWithNothing || /^(?:NOT|DEFINED)$/.test(args[index - 1]?.text ?? '');
  });
}

/** Whether the given value kept the project from a default of its own, as in `if(NOT X) set(X ...)`. */
function skippedFallback(evaluation: Evaluation, name: string): boolean {
  return evaluation.listFiles().some(({ path, tree }) => {
    if (evaluation.isCMakesOwn(path) || !tree.text.includes(name)) return false;
    return tree.nodes.some((node) => {
      if (node.kind !== 'command' || /^(?:else)?if$/.test(node.lowerName)) return false;
      if (!node.args.some(({ text }) => text === name) || evaluation.visitsOf(path, node).length > 0) return false;
      return enclosingBlocks({ tree, node }).some(({ block }) =>
        block.clauses.some(({ head }) => asksIfMissing(head, name)),
      );
    });
  });
}

/** The command that declares an entry, and the value that the entry has if none is given, where that is certain. */
export function defaultOf(
  evaluation: Evaluation,
  name: string,
): { visit: RecordedVisit; value: string | undefined } | undefined {
  const declaration = firstDeclaration(evaluation, name);
  if (!declaration || declaration.forces) return undefined;
  const { visit, value } = declaration;
  const isInDoubt = passesOn(evaluation.before(visit), name) || skippedFallback(evaluation, fromBytes(name));
  return { visit, value: isInDoubt ? undefined : value };
}

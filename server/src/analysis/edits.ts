/** Compares two versions of a list file, to find how much of an evaluation an edit leaves standing. */
import type { Compiler } from '../interpreter/compiler';
import { type Block, headOf, type Item } from '../syntax/blocks';
import type { CommandNode } from '../syntax/tree';
import { type RecordedVisit, visitsTo } from './visit';

/**
 * The time of the undo log from which the evaluation would have gone differently with the items `now`. Infinite if it
 * never came to anything that changed. `entered` is a time no later than the one at which it first came to the items.
 */
export function firstAffectedTime(
  compiler: Compiler,
  before: readonly Item[],
  now: readonly Item[],
  entered: number,
): number {
  const visitsOf = (node: CommandNode): RecordedVisit[] => visitsTo(compiler.findCall(node));
  const firstStart = (node: CommandNode): number => visitsOf(node)[0]?.start ?? Infinity;

  /** Just before control first came out of the item, so that the steps around it count as still open. */
  function firstExit(item: Item): number {
    const heads = item.kind === 'command' ? [item] : item.clauses.map(({ head }) => head);
    let earliest = Infinity;
    for (const head of heads) {
      for (const { end, result, iteration } of visitsOf(head)) {
        const triesNextClause = result === false && head !== heads.at(-1);
        if (end >= 0 && iteration === 0 && !triesNextClause) earliest = Math.min(earliest, end - 1);
      }
    }
    return earliest;
  }

  function inBody(old: readonly Item[], edited: readonly Item[], whenEntered: () => number): number {
    let earliest = Infinity;
    for (let index = 0; index < old.length; index++) {
      const [item, other] = [old[index], edited[index]];
      // Whatever follows in the body runs later than this item.
      if (!other || headOf(item) !== headOf(other)) return Math.min(earliest, firstStart(headOf(item)));
      if (item.kind !== 'command') earliest = Math.min(earliest, inBlock(item, other as Block));
    }
    if (edited.length === old.length) return earliest;
    return Math.min(earliest, old.length > 0 ? firstExit(old.at(-1)!) : whenEntered());
  }

  function inBlock(old: Block, edited: Block): number {
    if (!isSameEnd(old.end, edited.end)) return firstStart(old.clauses[0].head);
    let earliest = Infinity;
    for (const [index, { head, body }] of old.clauses.entries()) {
      if (head !== edited.clauses[index]?.head) return Math.min(earliest, firstStart(head));
      earliest = Math.min(
        earliest,
        inBody(body, edited.clauses[index].body, () => firstStart(head)),
      );
    }
    const gainedClause = edited.clauses.length > old.clauses.length;
    return gainedClause ? Math.min(earliest, firstStart(old.clauses.at(-1)!.head)) : earliest;
  }

  return inBody(before, now, () => entered);
}

/** An `endif()` without arguments does nothing, so it does not matter that it was parsed again. */
function isSameEnd(old: CommandNode | undefined, edited: CommandNode | undefined): boolean {
  const isBare = (node: CommandNode | undefined): boolean => node?.args.length === 0 && node.problems.length === 0;
  return old === edited || (isBare(old) && isBare(edited));
}

export type Replacement = readonly [old: CommandNode, edited: CommandNode];

/** The commands whose arguments were edited. Undefined if the edit did more: added, removed, renamed or nested any. */
export function replacementsIn(before: readonly Item[], now: readonly Item[]): Replacement[] | undefined {
  const found: Replacement[] = [];
  const pair = (old: CommandNode, edited: CommandNode): boolean => {
    if (old !== edited) found.push([old, edited]);
    return old.lowerName === edited.lowerName;
  };
  const pairItems = (old: Item, edited: Item): boolean => {
    if (old.kind === 'command' || edited.kind === 'command') {
      return old.kind === 'command' && edited.kind === 'command' && pair(old, edited);
    }
    // An endif() that repeats the condition is compared with it.
    const repeatsEditedHead = headOf(old) !== headOf(edited) && old.end?.args.length !== 0;
    return (
      !repeatsEditedHead &&
      isSameEnd(old.end, edited.end) &&
      old.clauses.length === edited.clauses.length &&
      old.clauses.every(
        ({ head, body }, index) => pair(head, edited.clauses[index].head) && pairAll(body, edited.clauses[index].body),
      )
    );
  };
  const pairAll = (old: readonly Item[], edited: readonly Item[]): boolean =>
    old.length === edited.length && old.every((item, index) => pairItems(item, edited[index]));
  return pairAll(before, now) ? found : undefined;
}

/** The files that an evaluation has read, and which of its checkpoints an edit to one of them leaves standing. */
import type { Lasting } from '../interpreter/lasting';
import type { ListFile } from '../interpreter/list-file';
import { type Item, structureOf } from '../syntax/blocks';
import { sharedPrefix } from '../syntax/reparse';
import type { Tree } from '../syntax/tree';
import type { Checkpoint, Place } from './checkpoints';

interface Loading {
  /** As it was when the checkpoints were last compared with it. */
  tree: Tree;
  decoded: boolean;
  /** The project wrote it, so its text does not depend on edits. */
  readonly isGenerated: boolean;
  /** How many checkpoints came before it was first loaded, and before it was loaded again. */
  readonly first: number;
  second: number;
}

export class LoadedFiles {
  private readonly loadings = new Map<ListFile, Loading>();
  /** For each path, how often its content was asked for, for anything but running it. */
  private readonly reads = new Map<string, number>();

  constructor(
    private readonly lasting: Lasting,
    private readonly checkpoints: Checkpoint[],
  ) {}

  /** In the order of their first loading. */
  all(): Iterable<ListFile> {
    return this.loadings.keys();
  }

  /** Each path whose content was asked for, as it was spelt. */
  paths(): Iterable<string> {
    return this.reads.keys();
  }

  /** What the evaluation did with the content at the path. */
  useOf(path: string): 'run' | 'read' | undefined {
    const reads = this.reads.get(path);
    return reads === undefined ? undefined : reads === 0 ? 'run' : 'read';
  }

  noteRead(path: string): void {
    this.lasting.set(this.reads, path, (this.reads.get(path) ?? 0) + 1);
  }

  /** Follows the `noteRead` that gave its content. */
  noteLoaded(file: ListFile, isGenerated: boolean): void {
    const { lasting, loadings, reads } = this;
    const { length } = this.checkpoints;
    if (!isGenerated) lasting.set(reads, file.path, reads.get(file.path)! - 1);
    const loading = loadings.get(file);
    if (!loading)
      lasting.set(loadings, file, {
        tree: file.tree,
        decoded: file.decoded,
        isGenerated,
        first: length,
        second: Infinity,
      });
    else if (loading.second === Infinity) lasting.assign(loading, 'second', length);
  }

  /** Drops the checkpoints that come after anything that has changed. `isCurrent` is false for a file that was replaced. */
  dropOutdated(isCurrent: (file: ListFile) => boolean): void {
    const { checkpoints } = this;
    for (const [file, loading] of this.loadings) {
      const isKept = isCurrent(file) && file.decoded === loading.decoded;
      if (loading.isGenerated || (isKept && file.tree === loading.tree)) continue;
      const unchanged = isKept ? unchangedItems(loading.tree, file.tree) : -1;
      const end = Math.min(checkpoints.length, loading.second);
      let count = Math.min(loading.first, end);
      while (count < end && comesBefore(checkpoints[count], file, unchanged)) count++;
      checkpoints.length = count;
      Object.assign(loading, { tree: file.tree, decoded: file.decoded });
    }
  }
}

/** Whether the checkpoint lies in a run of the file, and before the item at `index`. */
function comesBefore(checkpoint: Checkpoint, file: ListFile, index: number): boolean {
  let place: Place | undefined = checkpoint;
  while (place && place.run.file !== file) place = place.run.outer;
  return place !== undefined && (place === checkpoint ? place.index <= index : place.index < index);
}

/** How many of the top-level commands and blocks are the same from the start on, in the same places. */
function unchangedItems(before: Tree, now: Tree): number {
  const end = sharedPrefix(before.text, now.text);
  const { items } = structureOf(now);
  const changed = structureOf(before).items.findIndex((item, index) => !isSame(item, items[index], end));
  return changed < 0 ? structureOf(before).items.length : changed;
}

/** Reparsing keeps the nodes that it did not touch, but an edit further down can nest them in another way. */
function isSame(before: Item, now: Item | undefined, end: number): boolean {
  if (before.kind === 'command') return before === now && before.start + before.length <= end;
  if (now?.kind !== before.kind || before.clauses.length !== now.clauses.length || !before.end) return false;
  return (
    isSame(before.end, now.end, end) &&
    before.clauses.every(({ head, body }, index) => {
      const other = now.clauses[index];
      return (
        head === other.head &&
        body.length === other.body.length &&
        body.every((item, at) => isSame(item, other.body[at], end))
      );
    })
  );
}

/**
 * The one owner of an engine's memory. Evaluations, parsed files and what was read from disk have no caps of their own.
 * They stay while their project or script is in use, and this decides when they go.
 */
import type { Machine } from './machine';

export const MOST_MEMORY_MB = 1280;
/** A project that no open document needs is kept this long, since the user may only be going to another of its files. */
export const KEEP_UNUSED_MS = 60_000;
/** With more than this in use, it is not kept at all. */
const COMFORTABLE_MB = 512;
/** Below this it is not worth collecting garbage more often than V8 likes to. */
const LARGE_MB = 40;
/** Saving the code cache puts V8's flags back, so they are set again this often. */
const RETUNE_MS = 1000;

/** What holds the memory. */
export interface MemoryHolder {
  /** Drops the evaluations that were last used before the time. Returns how many. It is safe at any moment. */
  dropEvaluations(usedBefore: number): number;
  /** Drops what was cached for evaluations that are gone. Nothing may be running. */
  dropCaches(): void;
}

export class Memory {
  /** Running out in the middle of a large allocation would end the whole server, so much is left to spare. */
  readonly mostMegabytes: number;
  private hasUnusedCaches = false;
  private hasGarbage = false;
  private lastTuned = -Infinity;

  constructor(
    private readonly machine: Pick<Machine, 'clock' | 'heap'>,
    private readonly holder: MemoryHolder,
  ) {
    this.mostMegabytes = Math.min(MOST_MEMORY_MB, Math.round(machine.heap.limitMegabytes() / 2));
  }

  /**
   * Whether work that is under way must end, because it cannot stay within the megabytes. The evaluations that it has
   * not used since `workStarted` go first.
   */
  isExhausted(megabytes: number, workStarted: number): boolean {
    const used = this.machine.heap.usedMegabytes();
    if (used > LARGE_MB) this.keepHeapTight(used);
    const isStillFull = (): boolean => this.collect() > megabytes * 0.9;
    if (used <= megabytes || !isStillFull()) return false;
    return !this.dropEvaluations(workStarted) || isStillFull();
  }

  /**
   * For when nothing is running. All that open documents need has been used since `neededSince`. Returns whether
   * anything was released, in which case the evaluations that remain read their files again when they are next used.
   */
  releaseUnused(neededSince: number): boolean {
    const { clock, heap } = this.machine;
    const isTight = heap.usedMegabytes() > COMFORTABLE_MB;
    this.dropEvaluations(isTight ? neededSince : Math.min(neededSince, clock() - KEEP_UNUSED_MS));
    if (!this.hasUnusedCaches) return false;
    this.holder.dropCaches();
    this.hasUnusedCaches = false;
    this.hasGarbage = true;
    return true;
  }

  /** V8 collects garbage only while it allocates. This cannot be interrupted, so it is for when nobody is waiting. */
  collectReleased(): void {
    if (this.hasGarbage) this.collect();
    this.hasGarbage = false;
  }

  private keepHeapTight(megabytes: number): void {
    const { clock, heap } = this.machine;
    if (clock() - this.lastTuned < RETUNE_MS) return;
    this.lastTuned = clock();
    heap.growSlowly(megabytes);
  }

  private dropEvaluations(usedBefore: number): boolean {
    const hasDropped = this.holder.dropEvaluations(usedBefore) > 0;
    this.hasUnusedCaches ||= hasDropped;
    return hasDropped;
  }

  /** Returns how many megabytes are in use afterwards. */
  private collect(): number {
    const { heap } = this.machine;
    heap.collectGarbage();
    return heap.usedMegabytes();
  }
}

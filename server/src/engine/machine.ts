/** What an engine is given of the computer that it runs on. Tests pass another disk, clock or heap. */
import * as realDisk from '../host/disk';
import type { DiskReader } from '../host/disk-view';
import * as realHeap from '../host/heap';

/** Gives the milliseconds since some fixed time. */
export type Clock = () => number;

export interface Machine {
  /** The folder that holds the built product. */
  readonly bundles: string;
  /** Every file of a project is read through this. */
  readonly disk: DiskReader;
  readonly clock: Clock;
  readonly heap: typeof realHeap;
}

export function localMachine(bundles: string): Machine {
  return { bundles, disk: realDisk, clock: () => performance.now(), heap: realHeap };
}

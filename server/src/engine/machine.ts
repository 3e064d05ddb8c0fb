/** What an engine is given of the computer that it runs on. Tests pass another disk or clock. */
import * as realDisk from '../host/disk';
import type { DiskReader } from '../host/disk-view';

/** Gives the milliseconds since some fixed time. */
export type Clock = () => number;

export interface Machine {
  /** The folder that holds the built product. */
  readonly bundles: string;
  /** Every file of a project is read through this. */
  readonly disk: DiskReader;
  readonly clock: Clock;
}

export function localMachine(bundles: string): Machine {
  return { bundles, disk: realDisk, clock: () => performance.now() };
}

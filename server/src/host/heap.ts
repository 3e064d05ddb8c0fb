/** The memory of the thread that this runs in. */
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

export { tuneV8ForLargeHeap as growSlowly } from './v8-flags';

const MEGABYTE = 2 ** 20;

/** Garbage included. Long strings that were read from files lie outside the heap, and count too. */
export function usedMegabytes(): number {
  const { used_heap_size: inside, external_memory: outside } = getHeapStatistics();
  return (inside + outside) / MEGABYTE;
}

/** With more than this, V8 ends the thread. */
export function limitMegabytes(): number {
  return getHeapStatistics().heap_size_limit / MEGABYTE;
}

export function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  // The code cache fits only the flags that it was made with.
  setFlagsFromString('--no-expose-gc');
  collect();
}

/**
 * V8 is set up for programs that run for long and have memory to spare. In a script, or in a server's first evaluation,
 * its optimizing compiler takes more processor time than it saves, so these flags hold it back. Another keeps the heap
 * of a large project small. docs/performance.md has the measured gains.
 */

interface Flag {
  readonly name: string;
  /** The versions of V8 that have the flag. Any other would print an error. */
  readonly versions: RegExp;
  readonly tuned: number;
  readonly default: number;
}

/**
 * The size of the largest function that is compiled into its callers. Lowering it while any thread is being optimized
 * aborts the process, so the server, which has two threads, leaves it alone.
 */
const INLINING: Flag = { name: 'max-inlined-bytecode-size', versions: /^1[1-3]\./, tuned: 60, default: 460 };
/** How many bytes of its bytecode a function runs before V8 considers optimizing it. */
const PATIENCE: Flag = { name: 'interrupt-budget', versions: /^11\.3\./, tuned: 1_000_000, default: 67_584 };
/** By how many percent the heap may grow before the next full collection. By default that is up to 300. */
const HEAP_GROWTH: Flag = { name: 'heap-growing-percent', versions: /^1[1-4]\./, tuned: 10, default: 0 };
/** Each collection of a heap this large takes a good part of a second, so it may grow faster. */
const HUGE_HEAP_MB = 240;
const HUGE_HEAP_GROWTH: Flag = { ...HEAP_GROWTH, tuned: 70 };

/** The flags are shared by all threads of the process. */
function setFlags(flags: readonly Flag[], value: 'tuned' | 'default'): void {
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  for (const flag of flags) {
    if (flag.versions.test(process.versions.v8)) setFlagsFromString(`--${flag.name}=${flag[value]}`);
  }
}

export function tuneV8ForRun(): void {
  setFlags([INLINING], 'tuned');
}

export function tuneV8ForServerStart(): void {
  setFlags([PATIENCE], 'tuned');
}

export function tuneV8ForLargeHeap(megabytes = 0): void {
  setFlags([megabytes > HUGE_HEAP_MB ? HUGE_HEAP_GROWTH : HEAP_GROWTH], 'tuned');
}

export function endV8StartTuning(): void {
  setFlags([PATIENCE], 'default');
}

export function restoreV8Defaults(): void {
  setFlags([INLINING, PATIENCE, HEAP_GROWTH], 'default');
}

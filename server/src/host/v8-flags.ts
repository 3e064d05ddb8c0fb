/**
 * Sets V8 up for a script, which usually ends within a second: too soon for the optimizing compiler to earn back the
 * time that it spends on inlining large functions, and with a heap too small to be worth collecting on several threads.
 * docs/performance.md has the measured gain.
 */
export function tuneV8ForScripts(): void {
  // V8 prints an error for a flag that it does not have, so this is limited to versions that have both.
  if (!/^1[1-3]\./.test(process.versions.v8)) return;
  const { setFlagsFromString } = require('node:v8') as typeof import('node:v8');
  setFlagsFromString('--max-inlined-bytecode-size=60');
  setFlagsFromString('--no-parallel-scavenge');
}

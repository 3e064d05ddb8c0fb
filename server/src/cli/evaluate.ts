/** `cmake-lens -P script` and `cmake-lens source`, on the real disk and the console. */
import { RealHost } from '../host/real';
import { tuneV8ForRun } from '../host/v8-flags';
import { toBytes } from '../interpreter/bytes';
import { ConsoleObserver } from './output';
import { run } from '../engine/run/command-line';

export function main(args: string[]): never {
  // This has to come before V8 optimizes anything: lowering the flag meanwhile can abort the process.
  if (args.includes('-P')) tuneV8ForRun();
  const observer = new ConsoleObserver();
  let code: number;
  try {
    code = run(args.map(toBytes), new RealHost(), observer);
  } finally {
    observer.flush();
  }
  // All output is written, and taking the heap apart would only cost time.
  process.exit(code);
}

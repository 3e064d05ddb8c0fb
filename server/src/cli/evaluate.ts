/** `cmake-lens -P script` and `cmake-lens source`, on the real disk and the console. */
import { RealHost } from '../host/real';
import { toBytes } from '../interpreter/bytes';
import { ConsoleObserver } from './output';
import { run } from './run';

export function main(args: string[]): number {
  const observer = new ConsoleObserver();
  try {
    return run(args.map(toBytes), new RealHost(), observer);
  } finally {
    observer.flush();
  }
}

/** `cmake-lens forget`: removes the stored results of runs. */
import { forgetResults } from '../host/results/store';

const HELP = `Usage: cmake-lens forget

Removes the results that --run has stored, and the answers of pkg-config and Python, for every project.
`;

/** Returns the exit code. */
export function forget(args: readonly string[]): number {
  if (args.length > 0) {
    const wantsHelp = args.includes('--help') || args.includes('-h');
    (wantsHelp ? process.stdout : process.stderr).write(HELP);
    return wantsHelp ? 0 : 2;
  }
  try {
    const count = forgetResults('');
    process.stdout.write(`Removed ${count} stored result${count === 1 ? '' : 's'}.\n`);
    return 0;
  } catch (error) {
    process.stderr.write(`cmake-lens forget: ${(error as Error).message}\n`);
    return 1;
  }
}

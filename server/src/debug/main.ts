/** `cmake-lens dap`: the debug adapter, on standard input and output. */
import { Session } from './session';

export function main(args: string[]): number {
  const unknown = args.find((argument) => argument !== '--stdio');
  if (unknown === undefined) {
    new Session(__dirname).start(process.stdin, process.stdout);
    return 0;
  }
  const usage =
    'Usage: cmake-lens dap\nStarts a debug adapter on standard input and output, for an editor to talk to.\n';
  const wantsHelp = unknown === '--help' || unknown === '-h';
  if (wantsHelp) process.stdout.write(usage);
  else process.stderr.write(`cmake-lens dap: unknown argument "${unknown}".\n${usage}`);
  return wantsHelp ? 0 : 2;
}

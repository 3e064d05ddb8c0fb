/** `cmake-lens lsp`: the language server, which is a bundle of its own so that a script's run need not load it. */
import { createRequire } from 'node:module';
import path from 'node:path';

export function main(args: string[]): number {
  const unknown = args.find((argument) => !/^--(?:stdio$|clientProcessId\b)|^\d+$/.test(argument));
  if (unknown !== undefined) {
    process.stderr.write(`cmake-lens lsp: unknown argument "${unknown}". Usage: cmake-lens lsp --stdio\n`);
    return 2;
  }
  if (!args.includes('--stdio')) process.argv.push('--stdio');
  createRequire(__filename)(path.join(__dirname, 'server.js'));
  return 0;
}

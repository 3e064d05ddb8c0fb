#!/usr/bin/env node
/** The cmake-lens command. Each subcommand is loaded only when it is asked for. */

interface Subcommand {
  main(args: string[]): number | Promise<number>;
}

const SUBCOMMANDS = new Map<string, () => Promise<Subcommand>>([
  ['-E', async () => ({ main: (await import('./tools')).runTool })],
  ['forget', async () => ({ main: (await import('./forget')).forget })],
  ['lsp', () => import('./lsp')],
  ['dap', () => import('../debug/main')],
  ['check', async () => ({ main: (await import('./inspect')).check })],
  ['diff', async () => ({ main: (await import('./inspect')).diff })],
  ['format', async () => ({ main: (await import('./inspect')).format })],
  ['explain', async () => ({ main: (await import('./inspect')).explain })],
  ['targets', async () => ({ main: (await import('./inspect')).targets })],
  ['compile-commands', async () => ({ main: (await import('./inspect')).compileCommands })],
]);

async function main(args: string[]): Promise<number> {
  const load = SUBCOMMANDS.get(args[0]);
  return load ? (await load()).main(args.slice(1)) : (await import('./evaluate')).main(args);
}

void main(process.argv.slice(2)).then((code) => (process.exitCode = code));

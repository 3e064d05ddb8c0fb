/** Times whole processes. */
import { spawnSync } from 'node:child_process';
import { referenceCMake } from '../scripts/reference.mjs';
import { product } from '../test/support/differential';
import { median } from './figure';

export const CMAKE = [referenceCMake];
export const PRODUCT = [process.execPath, product];
export const EMPTY_NODE = [process.execPath, '-e', '0'];

/** Node reads extra certificates at each start. That would slow it down, and so flatter every ratio to its start. */
export const ENVIRONMENT = { NODE_EXTRA_CA_CERTS: undefined, CMAKE_LENS_CMAKE: referenceCMake };

export interface Timed {
  readonly ms: number;
  readonly output: string;
}

/** Throws if the program fails. */
export function timed([program, ...args]: readonly string[], env = {}, cwd?: string): Timed {
  const options = { env: { ...process.env, ...ENVIRONMENT, ...env }, cwd, maxBuffer: 2 ** 28 };
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, options);
  const ms = performance.now() - started;
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed: ${error ?? `${stdout}${stderr}`}`);
  return { ms, output: `${stdout}${stderr}` };
}

/** The median of each command's times. They take turns, so that a change in the machine's load meets them alike. */
export function timedInTurn(commands: ReadonlyArray<readonly string[]>, rounds: number, cwd?: string): Timed[] {
  const runs = Array.from({ length: rounds }, () => commands.map((command) => timed(command, {}, cwd)));
  return runs[0].map(({ output }, index) => ({ ms: median(runs.map((round) => round[index].ms)), output }));
}

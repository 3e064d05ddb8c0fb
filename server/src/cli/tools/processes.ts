/** The tools of `-E` that wait or start programs. */
import { delimiter } from 'node:path';
import { exitOf, startFailure } from '../../host/exits';
import { launchOf } from '../../host/processes';
import { load, sleep } from '../../host/system-calls';
import type { Tool, ToolRun } from '../../host/tools';
import { fromBytes, upperCase } from '../../interpreter/bytes';

function runProgram(
  tool: ToolRun,
  command: readonly string[],
  environment = tool.host.environment,
  directory = '.',
): void {
  const { program, args, env } = launchOf(command, environment);
  const cwd = fromBytes(tool.path(directory));
  const { error, status, signal } = load.processes().spawnSync(program, args, { cwd, env, stdio: 'inherit' });
  const exit = error ? startFailure(error) : exitOf(status, signal);
  if (typeof exit === 'string') tool.fail(exit);
  else tool.exitCode = exit;
}

type Modifier = (current: string | undefined, value: string) => string | undefined;

const appending =
  (separator: string): Modifier =>
  (current, value) =>
    current ? current + separator + value : value;
const prepending =
  (separator: string): Modifier =>
  (current, value) =>
    current ? value + separator + current : value;

const MODIFIERS = new Map<string, Modifier>([
  ['set', (_, value) => value],
  ['unset', () => undefined],
  ['string_append', appending('')],
  ['string_prepend', prepending('')],
  ['path_list_append', appending(delimiter)],
  ['path_list_prepend', prepending(delimiter)],
  ['cmake_list_append', appending(';')],
  ['cmake_list_prepend', prepending(';')],
]);

function env(tool: ToolRun, args: readonly string[]): void {
  const environment = new Map(tool.host.environment);
  // Windows takes `PATH` for the `Path` that it has.
  const ignoresCase = tool.host.platform === 'win32';
  const nameIn = (variables: ReadonlyMap<string, string>, name: string): string =>
    (ignoresCase && [...variables.keys()].find((other) => upperCase(other) === upperCase(name))) || name;
  const put = (name: string, value: string | undefined): void => {
    if (value === undefined) environment.delete(nameIn(environment, name));
    else environment.set(nameIn(environment, name), value);
  };
  let at = 0;
  for (; at < args.length && args[at] !== '--'; at++) {
    const word = args[at];
    if (word.startsWith('--unset=')) put(word.slice('--unset='.length), undefined);
    else if (word === '--modify') {
      if (++at === args.length) return tool.fail('cmake -E env: --modify missing a parameter');
      const [, name, operation, value] = /^([^=]*)=([^:]*):([^]*)$/.exec(args[at]) ?? [];
      const modify =
        operation === 'reset'
          ? () => tool.host.environment.get(nameIn(tool.host.environment, name))
          : MODIFIERS.get(operation);
      if (!modify) return tool.fail(`cmake -E env: invalid parameter to --modify: ${args[at]}`);
      put(name, modify(environment.get(nameIn(environment, name)), value));
    } else if (word.startsWith('-')) return tool.fail(`cmake -E env: unknown option '${word}'`);
    else if (word.includes('=')) put(word.slice(0, word.indexOf('=')), word.slice(word.indexOf('=') + 1));
    else break;
  }
  const command = args.slice(args[at] === '--' ? at + 1 : at);
  if (command.length === 0) tool.fail('cmake -E env: no command given');
  else runProgram(tool, command, environment);
}

function chdir(tool: ToolRun, [directory, ...command]: readonly string[]): void {
  if (tool.host.isDirectory(tool.path(directory))) runProgram(tool, command, undefined, directory);
  else tool.fail(`CMake Error: Directory does not exist for chdir command: ${directory}`);
}

function time(tool: ToolRun, command: readonly string[]): void {
  const start = performance.now();
  runProgram(tool, command);
  tool.print(`Elapsed time (seconds): ${Number(((performance.now() - start) / 1000).toPrecision(6))}\n`);
}

function wait(tool: ToolRun, args: readonly string[]): void {
  const invalid = args.find((word) => !(Number.parseFloat(word) >= 0));
  if (invalid !== undefined) return tool.fail(`Unknown sleep time format "${invalid}".`);
  sleep(1000 * args.reduce((total, word) => total + Number.parseFloat(word), 0));
}

function printEnvironment(tool: ToolRun): void {
  tool.print([...tool.host.environment].map(([name, value]) => `${name}=${value}\n`).join(''));
}

export const processTools: Readonly<Record<string, Tool>> = {
  env: {
    usage: '[--unset=NAME]... [NAME=VALUE]... [--modify NAME=OP:VALUE]... [--] <command>...',
    fewest: 0,
    run: env,
  },
  environment: { usage: '', fewest: 0, run: printEnvironment },
  chdir: { usage: '<directory> <command>...', fewest: 2, run: chdir },
  time: { usage: '<command>...', fewest: 1, run: time },
  sleep: { usage: '<seconds>...', fewest: 1, run: wait },
};

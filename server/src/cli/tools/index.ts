/** `cmake-lens -E`, which stands in for `cmake -E` where no CMake is installed, and hands it the tools that we lack. */
import { readFileSync } from 'node:fs';
import { findInstallation } from '../../host/installation';
import { RealHost } from '../../host/real';
import { load } from '../../host/system-calls';
import { fileTools, runOneOf } from '../../host/tools';
import { fromBytes, toBytes } from '../../interpreter/bytes';
import type { Stream } from '../../interpreter/host';
import { writeBytes } from '../../host/descriptors';
import { processTools } from './processes';

const tools = { ...fileTools, ...processTools };

function print(stream: Stream, text: string): void {
  writeBytes(stream === 'stdout' ? 1 : 2, text);
}

function usage(): string {
  const lines = Object.entries(tools).map(([name, tool]) => `  ${name} ${tool.usage}`.trimEnd());
  return `Usage: cmake-lens -E <command> [arguments...]\nAvailable commands:\n${lines.sort().join('\n')}\nThe other commands need CMake to be installed.\n`;
}

function installedCMake(): string | undefined {
  const { bundled, command } = findInstallation({ bundledRoot: '', standIn: process.argv[1] });
  return bundled ? undefined : fromBytes(command);
}

function handOver(cmake: string, args: readonly string[]): number {
  const { error, status } = load.processes().spawnSync(cmake, ['-E', ...args], { stdio: 'inherit' });
  if (error) print('stderr', toBytes(`${error.message}\n`));
  return status ?? 1;
}

/** Takes the arguments after `-E`, and returns the exit code. */
export function runTool(args: readonly string[]): number {
  const cmake = Object.hasOwn(tools, args[0]) ? undefined : installedCMake();
  if (cmake !== undefined) return handOver(cmake, args);
  const host = new RealHost();
  const exitCode = runOneOf(tools, args.map(toBytes), {
    host,
    directory: host.workingDirectory,
    print,
    readInput: () => readFileSync(0, 'latin1'),
  });
  if (exitCode === undefined) print('stderr', usage());
  return exitCode ?? 1;
}

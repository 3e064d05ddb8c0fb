/** `cmake-lens -E`, which stands in for `cmake -E` where no CMake is installed. */
import { readFileSync } from 'node:fs';
import { RealHost } from '../../host/real';
import { fileTools, runOneOf } from '../../host/tools';
import { toBytes } from '../../interpreter/bytes';
import type { Stream } from '../../interpreter/host';
import { writeBytes } from '../output';
import { processTools } from './processes';

const tools = { ...fileTools, ...processTools };

function print(stream: Stream, text: string): void {
  writeBytes(stream === 'stdout' ? 1 : 2, text);
}

function usage(): string {
  const lines = Object.entries(tools).map(([name, tool]) => `  ${name} ${tool.usage}`.trimEnd());
  return `Usage: cmake-lens -E <command> [arguments...]\nAvailable commands:\n${lines.sort().join('\n')}\nThe other commands need CMake to be installed.\n`;
}

/** Takes the arguments after `-E`, and returns the exit code. */
export function runTool(args: readonly string[]): number {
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

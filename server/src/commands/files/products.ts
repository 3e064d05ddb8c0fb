/**
 * Tells the sandbox where a program that analysis did not run may have made or changed files. It could have done so
 * anywhere, but then nothing after it would be known. So this takes the paths that it is given, the folder that it
 * runs in, and the build folder.
 */
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, isInside } from '../../interpreter/paths';
import { hasUnknown } from '../../interpreter/unknown';
import { effectsOf, pathIn } from './program-effects';

export interface Invocation {
  readonly commands: ReadonlyArray<readonly string[]>;
  readonly directory: string | undefined;
  /** The script wants what it prints. */
  readonly isQuery: boolean;
}

function workingFolder({ host }: Interpreter, directory: string | undefined): string {
  return directory && !hasUnknown(directory) ? collapsePath(directory, host.workingDirectory) : host.workingDirectory;
}

/** The programs of CMake's modules ask questions, or fill a folder once and leave it alone when they run again. */
function noteForStandardModule(
  cmake: Interpreter,
  { commands, directory, isQuery }: Invocation,
  unknown: string,
): void {
  const { host } = cmake;
  const build = cmake.topDirectory.binary;
  const here = workingFolder(cmake, directory);
  for (const path of commands.flatMap((command) => command.slice(1)).flatMap((argument) => pathIn(argument) ?? [])) {
    const full = collapsePath(path, here);
    host.mayHaveCreated?.(full, unknown, isInside(full, build) ? 'anything' : 'if missing');
  }
  if (directory === undefined ? isQuery : !isInside(here, build)) return;
  host.mayHaveCreated?.(here.includes('/CMakeFiles/') ? here : build, unknown);
}

function noteFolder({ host, topDirectory }: Interpreter, folder: string, unknown: string): void {
  const isForBuild = isInside(folder, topDirectory.binary) && !isInside(topDirectory.source, folder);
  // Package managers put modules in the build folder, even where that is the source folder too.
  host.mayHaveCreated?.(folder, unknown, isInside(folder, topDirectory.binary) ? 'anything' : 'no modules');
  host.mayHaveChanged?.(folder, unknown, isForBuild ? 'data and scripts' : 'data');
}

function noteOperand(cmake: Interpreter, path: string, removes: boolean, unknown: string): void {
  const { host, topDirectory } = cmake;
  if (removes) return host.mayHaveChanged?.(path, unknown, 'existence');
  if (!host.isDirectory(path)) {
    host.mayHaveCreated?.(path, unknown);
    host.mayHaveChanged?.(path, unknown, 'data and scripts');
  } else if (isInside(path, topDirectory.source) || isInside(path, topDirectory.binary))
    noteFolder(cmake, path, unknown);
}

export function notePossibleProducts(cmake: Interpreter, invocation: Invocation, unknown: string): void {
  const { host, topDirectory, installation } = cmake;
  const { commands, directory, isQuery } = invocation;
  if (isInside(cmake.call!.file.path, installation.root)) return noteForStandardModule(cmake, invocation, unknown);
  const here = workingFolder(cmake, directory);
  commands.forEach((command, index) => {
    if (command.includes('submodule')) return host.mayHaveCreated?.(here, unknown, 'submodules');
    const { writes, removes, operands } = effectsOf(command, isQuery || index < commands.length - 1);
    if (!writes) return;
    for (const operand of operands) {
      const path = pathIn(operand) ?? (/^\w[\w-]*$/.test(operand) ? operand : undefined);
      if (path !== undefined) noteOperand(cmake, collapsePath(path, here), removes, unknown);
    }
    noteFolder(cmake, here, unknown);
    if (here !== topDirectory.binary && isInside(here, topDirectory.binary))
      host.mayHaveCreated?.(topDirectory.binary, unknown);
  });
}

/**
 * What a program that analysis did not run may have made. A file that is missing there is unknown rather than
 * missing. Too wide a guess would make every search for a module or a package unknown, so it is kept narrow.
 */
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, isInside } from '../../interpreter/paths';
import { hasUnknown } from '../../interpreter/unknown';

export interface Invocation {
  readonly commands: ReadonlyArray<readonly string[]>;
  readonly directory: string | undefined;
  /** The script wants what it prints. */
  readonly isQuery: boolean;
}

/** `dir/file`, `file.ext`, `--out=dir/file` or `-o/dir/file`. */
function pathIn(argument: string): string | undefined {
  const path = argument.replace(/^[^=/]*=|^-\w(?=\/|[A-Za-z]:\/)/, '');
  return /^[^-\n][^\n]*$/.test(path) && /\/|\.\w+$/.test(path) && !hasUnknown(path) ? path : undefined;
}

export function notePossibleProducts(
  cmake: Interpreter,
  { commands, directory, isQuery }: Invocation,
  unknown: string,
): void {
  const { host } = cmake;
  const build = cmake.topDirectory.binary;
  const here =
    directory && !hasUnknown(directory) ? collapsePath(directory, host.workingDirectory) : host.workingDirectory;
  const args = commands.flatMap((command) => command.slice(1));
  if (args.includes('submodule')) host.mayHaveCreated?.(here, unknown, 'submodules');
  for (const path of args.flatMap((argument) => pathIn(argument) ?? [])) {
    const full = collapsePath(path, here);
    host.mayHaveCreated?.(full, unknown, isInside(full, build) ? 'anything' : 'if missing');
  }
  if (directory === undefined ? !isQuery : isInside(here, build)) host.mayHaveCreated?.(build, unknown);
}

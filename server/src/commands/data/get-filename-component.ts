/** `get_filename_component()`. */
import type { Command } from '../../interpreter/command';
import { CommandError, wrongArgumentCount } from '../../interpreter/errors';
import type { Interpreter } from '../../interpreter/interpreter';
import { collapsePath, directoryOf, fileNameOf, toForwardSlashes } from '../../interpreter/paths';

function splitName(path: string, last: boolean): [stem: string, extension: string] {
  const name = fileNameOf(path);
  const dot = last ? name.lastIndexOf('.') : name.indexOf('.');
  return dot < 0 ? [name, ''] : [name.slice(0, dot), name.slice(dot)];
}

function absolute(path: string, cmake: Interpreter, args: readonly string[]): string {
  const source = cmake.get('CMAKE_CURRENT_SOURCE_DIR')!;
  return collapsePath(path, args[3] === 'BASE_DIR' && args.length > 4 ? collapsePath(args[4], source) : source);
}

const MODES = new Map<string, typeof absolute>([
  ['DIRECTORY', (path) => directoryOf(toForwardSlashes(path))],
  ['PATH', (path) => directoryOf(toForwardSlashes(path))],
  ['NAME', fileNameOf],
  ['EXT', (path) => splitName(path, false)[1]],
  ['NAME_WE', (path) => splitName(path, false)[0]],
  ['LAST_EXT', (path) => splitName(path, true)[1]],
  ['NAME_WLE', (path) => splitName(path, true)[0]],
  ['ABSOLUTE', absolute],
  ['REALPATH', (path, cmake, args) => cmake.host.realPath(absolute(path, cmake, args))],
]);

export const getFilenameComponent: Command = {
  signature: ['<variable:write> <path> {DIRECTORY|NAME|EXT|NAME_WE|LAST_EXT|NAME_WLE|PATH|ABSOLUTE|REALPATH}'],
  run(cmake, args) {
    if (args.length < 3) throw wrongArgumentCount();
    const mode = MODES.get(args[2]);
    if (!mode) throw new CommandError(`unknown component ${args[2]}`);
    cmake.set(args[0], mode(args[1], cmake, args));
  },
};

/** The subcommands of `cmake_path()` that make a new path. */
import type { Interpreter } from '../../../interpreter/interpreter';
import type { Handler, Subcommand, Subcommands } from '../subcommands';
import { PathArguments, readPath, requireCount, requireName } from './arguments';
import { type PathSyntax, pathSyntax } from './syntax';

interface Change {
  /** The arguments between the variable and OUTPUT_VARIABLE. It names their keywords. */
  readonly notation: string;
  readonly mostInputs?: number;
  /** The variable need not be set. */
  readonly startsEmpty?: boolean;
  readonly effects?: Subcommand['effects'];
  apply(syntax: PathSyntax, path: string, parsed: PathArguments, cmake: Interpreter): string;
}

function change({ notation, mostInputs = 0, startsEmpty, effects, apply }: Change): Subcommand {
  const keywords = [...(notation.match(/[A-Z_]+/g) ?? []), 'OUTPUT_VARIABLE'];
  return {
    forms: [
      `<path-var:update> ${notation}`.trimEnd(),
      `${`<path-var:read> ${notation}`.trimEnd()} OUTPUT_VARIABLE <out-var:write>`,
    ],
    effects,
    run(cmake, args) {
      if (startsEmpty) requireName(args[1], 'path');
      const parsed = new PathArguments(args, 2, keywords);
      parsed.requireValues(cmake);
      parsed.requireInputs(0, mostInputs);
      const path = startsEmpty ? (cmake.get(args[1]) ?? '') : readPath(cmake, args[1]);
      const syntax = pathSyntax(cmake.host.platform);
      cmake.set(parsed.options.OUTPUT_VARIABLE ?? args[1], apply(syntax, path, parsed, cmake));
    },
  };
}

function baseDirectory(cmake: Interpreter, { options }: PathArguments): string {
  return options.BASE_DIRECTORY ?? cmake.directory.source;
}

const set: Handler = (cmake, args) => {
  requireCount(args, 2, 3, 'two or three');
  requireName(args[1], 'path');
  const parsed = new PathArguments(args, 2, ['NORMALIZE']);
  const syntax = pathSyntax(cmake.host.platform);
  const path = syntax.fromNative(parsed.requireInputs(1)[0]);
  cmake.set(args[1], parsed.options.NORMALIZE !== undefined ? syntax.normal(path) : path);
};

export const changeSubcommands: Subcommands = {
  SET: { forms: ['<path-var:write> [NORMALIZE] <input>'], run: set },
  APPEND: change({
    notation: '[<input>...]',
    mostInputs: Infinity,
    startsEmpty: true,
    apply: (syntax, path, { inputs }) =>
      inputs.reduce((joined, input) => syntax.generic(syntax.append(joined, input)), path),
  }),
  APPEND_STRING: change({
    notation: '[<input>...]',
    mostInputs: Infinity,
    apply: (_, path, { inputs }) => path + inputs.join(''),
  }),
  REMOVE_FILENAME: change({ notation: '', apply: (syntax, path) => syntax.removeFileName(path) }),
  REPLACE_FILENAME: change({
    notation: '<input>',
    mostInputs: 1,
    apply: (syntax, path, { inputs: [name = ''] }) =>
      syntax.fileName(path) === '' ? path : syntax.append(syntax.removeFileName(path), name),
  }),
  REMOVE_EXTENSION: change({
    notation: '[LAST_ONLY]',
    apply: (syntax, path, { options }) => syntax.removeExtension(path, options.LAST_ONLY !== undefined),
  }),
  REPLACE_EXTENSION: change({
    notation: '[LAST_ONLY] <input>',
    mostInputs: 1,
    apply: (syntax, path, { options, inputs: [extension = ''] }) =>
      syntax.removeExtension(path, options.LAST_ONLY !== undefined) + extension.replace(/^[^.]/, '.$&'),
  }),
  NORMAL_PATH: change({ notation: '', apply: (syntax, path) => syntax.normal(path) }),
  RELATIVE_PATH: change({
    effects: ['project'],
    notation: '[BASE_DIRECTORY <base:directory>]',
    apply: (syntax, path, parsed, cmake) => syntax.relative(path, baseDirectory(cmake, parsed)),
  }),
  ABSOLUTE_PATH: change({
    effects: ['project'],
    notation: '[BASE_DIRECTORY <base:directory>] [NORMALIZE]',
    apply(syntax, path, parsed, cmake) {
      const absolute = syntax.isAbsolute(path)
        ? path
        : syntax.generic(syntax.append(baseDirectory(cmake, parsed), path));
      return parsed.options.NORMALIZE !== undefined ? syntax.normal(absolute) : absolute;
    },
  }),
};

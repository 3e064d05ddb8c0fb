/** The subcommands of `cmake_path()` that take a path apart, test it or convert it. */
import { CommandError } from '../../../interpreter/errors';
import type { Interpreter } from '../../../interpreter/interpreter';
import { expandList } from '../../../interpreter/lists';
import type { Handler, Subcommand, Subcommands } from '../subcommands';
import { PathArguments, readPath, requireCount, requireName } from './arguments';
import { hashElements } from './hash';
import { type PathSyntax, pathSyntax } from './syntax';

type Component = (syntax: PathSyntax, path: string, lastOnly: boolean) => string;

export const PATH_COMPONENTS = new Map<string, Component>([
  // The parts of a root keep their backslashes.
  ['ROOT_NAME', (syntax, path) => path.slice(0, syntax.rootName(path).length)],
  ['ROOT_DIRECTORY', (syntax, path) => path.slice(syntax.rootName(path).length, syntax.rootPath(path).length)],
  ['ROOT_PATH', (syntax, path) => path.slice(0, syntax.rootPath(path).length)],
  ['FILENAME', (syntax, path) => syntax.fileName(path)],
  ['EXTENSION', (syntax, path, lastOnly) => syntax.extension(path, lastOnly)],
  ['STEM', (syntax, path, lastOnly) => syntax.stem(path, lastOnly)],
  ['RELATIVE_PART', (syntax, path) => syntax.relativePart(path)],
  ['PARENT_PATH', (syntax, path) => syntax.parent(path)],
]);

const takesLastOnly = (component: string): boolean => component === 'EXTENSION' || component === 'STEM';
const truth = (holds: boolean): string => (holds ? 'ON' : 'OFF');

function normalizer(syntax: PathSyntax, parsed: PathArguments): (path: string) => string {
  return (path) => (parsed.options.NORMALIZE !== undefined ? syntax.normal(path) : path);
}

const get: Handler = (cmake, args) => {
  requireCount(args, 3, Infinity, 'at least three');
  const component = PATH_COMPONENTS.get(args[2]);
  if (!component) throw new CommandError(`GET called with an unknown action: ${args[2]}.`);
  const parsed = new PathArguments(args, 3, takesLastOnly(args[2]) ? ['LAST_ONLY'] : []);
  const result = requireName(parsed.requireInputs(1)[0], 'output');
  const syntax = pathSyntax(cmake.host.platform);
  cmake.set(result, component(syntax, readPath(cmake, args[1]), parsed.options.LAST_ONLY !== undefined));
};

function query(answer: (syntax: PathSyntax, path: string, cmake: Interpreter) => string): Subcommand {
  return {
    forms: ['<path-var:read> <out-var:write>'],
    run(cmake, args) {
      requireCount(args, 2, 2, 'two');
      const path = readPath(cmake, args[1]);
      cmake.set(requireName(args[2], 'output'), answer(pathSyntax(cmake.host.platform), path, cmake));
    },
  };
}

function hash(syntax: PathSyntax, path: string, cmake: Interpreter): string {
  if (cmake.host.platform !== 'linux') cmake.requireRun('the hash depends on how CMake was built');
  return hashElements(syntax.elements(syntax.normal(path)));
}

const isPrefix: Handler = (cmake, args) => {
  requireCount(args, 3, 4, 'three or four');
  const parsed = new PathArguments(args, 2, ['NORMALIZE']);
  const [input, result] = parsed.requireInputs(2);
  const syntax = pathSyntax(cmake.host.platform);
  const [prefix, path] = [readPath(cmake, args[1]), input].map(normalizer(syntax, parsed));
  cmake.set(requireName(result, 'output'), truth(syntax.isPrefix(prefix, path)));
};

const compare: Handler = (cmake, args) => {
  requireCount(args, 4, 4, 'four');
  const [, left, operator, right, result] = args;
  if (operator !== 'EQUAL' && operator !== 'NOT_EQUAL') {
    throw new CommandError(`COMPARE called with an unknown comparison operator: ${operator}.`);
  }
  const equal = pathSyntax(cmake.host.platform).areEqual(left, right);
  cmake.set(requireName(result, 'output'), truth(equal === (operator === 'EQUAL')));
};

const nativePath: Handler = (cmake, args) => {
  requireCount(args, 2, 3, 'two or three');
  const parsed = new PathArguments(args, 2, ['NORMALIZE']);
  const result = requireName(parsed.requireInputs(1)[0], 'output');
  const syntax = pathSyntax(cmake.host.platform);
  cmake.set(result, syntax.native(normalizer(syntax, parsed)(readPath(cmake, args[1]))));
};

/** A separator right after another starts the next entry. */
function splitSearchPath(text: string, separator: string): string[] {
  const entries: string[] = [];
  let from = 0;
  for (let at = text.indexOf(separator); at >= 0; at = text.indexOf(separator, from + 1)) {
    entries.push(text.slice(from, at));
    from = at + 1;
  }
  return [...entries, text.slice(from)];
}

const convert: Handler = (cmake, args) => {
  requireCount(args, 3, 4, 'three or four');
  const [, input, action, result] = args;
  if (action !== 'TO_CMAKE_PATH_LIST' && action !== 'TO_NATIVE_PATH_LIST') {
    throw new CommandError(`CONVERT called with an unknown action: ${action}.`);
  }
  requireName(result, 'output');
  const parsed = new PathArguments(args, 4, ['NORMALIZE']);
  parsed.requireInputs(0);
  const syntax = pathSyntax(cmake.host.platform);
  const separator = syntax.windows ? ';' : ':';
  const normalize = normalizer(syntax, parsed);
  if (action === 'TO_CMAKE_PATH_LIST') {
    const entries = splitSearchPath(input, separator);
    const listed = cmake.isAtLeast('3.27') ? entries.flatMap((entry) => expandList(entry)) : entries;
    cmake.set(result, listed.map((path) => normalize(syntax.fromNative(path))).join(';'));
  } else {
    const paths = expandList(input).map((path) => syntax.native(normalize(path)));
    cmake.set(result, paths.join(separator));
  }
};

export const querySubcommands: Subcommands = {
  GET: {
    forms: [...PATH_COMPONENTS.keys()]
      .flatMap((name) => (takesLastOnly(name) ? [name, `${name} LAST_ONLY`] : [name]))
      .map((component) => `<path-var:read> ${component} <out-var:write>`),
    run: get,
  },
  ...Object.fromEntries(
    [...PATH_COMPONENTS].map(([name, component]) => [
      `HAS_${name}`,
      query((syntax, path) => truth(component(syntax, path, true) !== '')),
    ]),
  ),
  IS_ABSOLUTE: query((syntax, path) => truth(syntax.isAbsolute(path))),
  IS_RELATIVE: query((syntax, path) => truth(!syntax.isAbsolute(path))),
  IS_PREFIX: { forms: ['<path-var:read> <input> [NORMALIZE] <out-var:write>'], run: isPrefix },
  COMPARE: { forms: ['<input1> {EQUAL|NOT_EQUAL} <input2> <out-var:write>'], run: compare },
  NATIVE_PATH: { forms: ['<path-var:read> [NORMALIZE] <out-var:write>'], run: nativePath },
  CONVERT: { forms: ['<input> {TO_CMAKE_PATH_LIST|TO_NATIVE_PATH_LIST} <out-var:write> [NORMALIZE]'], run: convert },
  HASH: { ...query(hash), effects: ['machine'] },
};
